//go:build !linux

package localpg

import (
	"os"
	"syscall"
)

func (f folder) clusterAsSeen() string { return f.path(clusterDir) }

func (f folder) socketDirAsSeen() string { return f.socketDir() }

// stopWithParent has no counterpart here; the next supervisor stops a stray server.
func stopWithParent(*syscall.SysProcAttr) {}

func ownProgram() (string, error) { return os.Executable() }
