package localpg

import "syscall"

// clusterAsSeen is the cluster's folder for PostgreSQL's programs. Through the
// inherited descriptor, the account that stands in for root reaches it even under
// a home that only root may enter, and the path is short enough for a socket.
func (folder) clusterAsSeen() string { return "/proc/self/fd/3" }

func (f folder) socketDirAsSeen() string { return f.clusterAsSeen() }

// stopWithParent has the kernel ask for a fast shutdown if the parent is killed.
func stopWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGINT }

// ownProgram stays valid when the file is replaced by an upgrade or removed by "go run".
func ownProgram() (string, error) { return "/proc/self/exe", nil }
