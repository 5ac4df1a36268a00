package localpg

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// DataFolder is fuelplan's place in the user's data folder.
func DataFolder() (string, error) {
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "fuelplan"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		// Service managers and cron may leave HOME out.
		account, lookupErr := user.Current()
		if lookupErr != nil || account.HomeDir == "" {
			return "", fmt.Errorf("find a folder for the local PostgreSQL: %w; set HOME or XDG_DATA_HOME, or set database.url", err)
		}
		home = account.HomeDir
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "fuelplan"), nil
	}
	return filepath.Join(home, ".local", "share", "fuelplan"), nil
}

// folder is a server's folder, by its real path. Only its owner can enter it,
// which is what guards the socket: the server asks for no password.
type folder string

const (
	// clusterDir belongs to the account that runs the server, and holds dataDir and the socket.
	clusterDir = "cluster"
	dataDir    = "data"
	logFile    = "server.log"
)

func openFolder(dir string) (folder, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", fmt.Errorf("%w; set XDG_DATA_HOME to a folder you can write, or set database.url", err)
	}
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err == nil {
		err = keepPrivate(dir)
	}
	return folder(dir), err
}

// keepPrivate refuses another user's folder, and closes our own to others.
func keepPrivate(dir string) error {
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if owner := ownerOf(info).Uid; !info.IsDir() || int(owner) != os.Geteuid() {
		return fmt.Errorf("%s is not a folder of yours: it belongs to user %d, so run the command as that user", dir, owner)
	}
	return os.Chmod(dir, 0o700)
}

func ownerOf(info fs.FileInfo) *syscall.Credential {
	stat, _ := info.Sys().(*syscall.Stat_t)
	return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
}

func (f folder) path(names ...string) string {
	return filepath.Join(append([]string{string(f)}, names...)...)
}

// socketDir is where clients find the socket: the cluster's folder, or a short
// link to it. A socket's path has at most 103 bytes on some systems, and a comma
// in it would be read as a list.
func (f folder) socketDir() string {
	const longest = 103 - len("/.s.PGSQL."+port)
	if dir := f.path(clusterDir); len(dir) <= longest && !strings.Contains(dir, ",") {
		return dir
	}
	sum := sha256.Sum256([]byte(f))
	return fmt.Sprintf("/tmp/fuelplan-%d/%x", os.Geteuid(), sum[:8])
}

// linkSocketDir makes the short link, where one is needed and is missing.
func (f folder) linkSocketDir() error {
	link := f.socketDir()
	if link == f.path(clusterDir) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(link), 0o700); err != nil {
		return err
	}
	if err := keepPrivate(filepath.Dir(link)); err != nil {
		return err
	}
	if err := os.Symlink(f.path(clusterDir), link); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

func (f folder) unlinkSocketDir() {
	if link := f.socketDir(); link != f.path(clusterDir) {
		_ = os.Remove(link)
	}
}

// dataVersion is the major version that wrote the data, or 0 if there is none yet.
func (f folder) dataVersion() int {
	text, _ := os.ReadFile(f.path(clusterDir, dataDir, "PG_VERSION"))
	major, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	return major
}

func (f folder) supervisorPID() (int, error) {
	text, _ := os.ReadFile(f.path(supervisorLock))
	pid, err := strconv.Atoi(string(text))
	if err != nil || pid <= 0 || !f.supervised() {
		return 0, errStopped
	}
	return pid, nil
}

func (f folder) logTail() string {
	text, err := os.ReadFile(f.path(logFile))
	if err != nil {
		return err.Error()
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(lines[max(0, len(lines)-6):], "\n")
}
