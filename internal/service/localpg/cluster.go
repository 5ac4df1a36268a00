package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
)

// cluster is the folder in which PostgreSQL's programs work.
type cluster struct {
	dir *os.File
	// account runs the programs in root's place; it is nil for other users.
	account *syscall.Credential
}

func (f folder) openCluster() (*cluster, error) {
	path := f.path(clusterDir)
	if err := os.Mkdir(path, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	var c cluster
	if os.Geteuid() == 0 {
		info, err := os.Lstat(path)
		if err != nil {
			return nil, err
		}
		if c.account = ownerOf(info); c.account.Uid == 0 {
			c.account = unprivilegedAccount()
			if err := os.Lchown(path, int(c.account.Uid), int(c.account.Gid)); err != nil {
				return nil, fmt.Errorf("PostgreSQL does not run as root, and its folder cannot be given to another user: %w", err)
			}
		}
	}
	var err error
	c.dir, err = os.Open(path)
	return &c, err
}

// unprivilegedAccount is the user postgres where there is one, else nobody.
func unprivilegedAccount() *syscall.Credential {
	for _, name := range []string{"postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, _ := strconv.ParseUint(account.Uid, 10, 32)
			gid, _ := strconv.ParseUint(account.Gid, 10, 32)
			if uid != 0 {
				return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
			}
		}
	}
	const nobody = 65534
	return &syscall.Credential{Uid: nobody, Gid: nobody}
}

// command prepares one of PostgreSQL's programs. It inherits the cluster's folder
// as descriptor 3, and none of the user's PG… variables.
func (c *cluster) command(ctx context.Context, programs, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(programs, name), args...)
	cmd.Dir, cmd.Env = "/", plainEnvironment()
	cmd.ExtraFiles = []*os.File{c.dir}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: c.account}
	stopWithParent(cmd.SysProcAttr)
	return cmd
}

func plainEnvironment() []string {
	env := []string{"LC_ALL=C"}
	for _, name := range []string{"PATH", "TZ", "LD_LIBRARY_PATH"} {
		if value, set := os.LookupEnv(name); set {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// initialise creates the data if there is none. It appears whole or not at all.
func (f folder) initialise(ctx context.Context, programs string, temporary bool) error {
	data := f.path(clusterDir, dataDir)
	if _, err := os.Stat(data); err == nil {
		return nil
	}
	c, err := f.openCluster()
	if err != nil {
		return err
	}
	defer c.dir.Close()
	abandoned, _ := fs.Glob(os.DirFS(f.path(clusterDir)), "new-*")
	for _, name := range abandoned {
		_ = os.RemoveAll(f.path(clusterDir, name))
	}

	draft := "new-" + strconv.Itoa(os.Getpid())
	args := []string{"--pgdata", filepath.Join(f.clusterAsSeen(), draft), "--username", superuser, "--auth", "trust", "--encoding", "UTF8", "--locale", "C"}
	if temporary {
		args = append(args, "--no-sync")
	}
	// The signal of a parent's death is tied to the thread that started the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if output, err := c.command(ctx, programs, "initdb", args...).CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", errors.Join(ctx.Err(), err), output)
	}
	return os.Rename(f.path(clusterDir, draft), data)
}
