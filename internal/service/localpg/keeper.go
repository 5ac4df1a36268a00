package localpg

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

// keeperName as the program's name makes any program that links this package act
// as a keeper, so that neither an installed binary nor a test needs a second file.
const keeperName = "fuelplan-postgres-keeper"

func init() {
	if len(os.Args) < 4 || os.Args[0] != keeperName {
		return
	}
	// Package initialisation runs on the main thread, which lives as long as the
	// process, as stopWithParent needs.
	k := keeper{folder: folder(os.Args[1]), programs: os.Args[2], temporary: os.Args[3] == "true", parameters: os.Args[4:]}
	if err := k.run(); err != nil {
		fmt.Fprintln(os.Stderr, "keeper:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

// startKeeper hands keeperLock to the new process already locked, so that there
// is no moment at which it lives unseen.
func startKeeper(f folder, programs string, config Config) error {
	self, err := ownProgram()
	if err != nil {
		return err
	}
	lock, err := takeLock(f.path(keeperLock), syscall.LOCK_EX)
	if err != nil {
		return err
	}
	defer lock.file.Close()
	_ = os.Rename(f.path(logFile), f.path(logFile+".1"))
	log, err := os.OpenFile(f.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()

	cmd := &exec.Cmd{
		Path: self, Args: append([]string{keeperName, string(f), programs, strconv.FormatBool(config.Temporary)}, config.Parameters...),
		Dir: "/", Stdout: log, Stderr: log, ExtraFiles: []*os.File{lock.file},
		// In a session of its own, Ctrl-C reaches the command but not its database.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("start the keeper: %w", err)
	}
	pid := strconv.Itoa(cmd.Process.Pid)
	go func() { _ = cmd.Wait() }()
	return os.WriteFile(f.path(keeperLock), []byte(pid), 0o600)
}

// keeper runs the server for as long as it has users.
type keeper struct {
	folder     folder
	programs   string
	temporary  bool
	parameters []string
}

func (k keeper) run() error {
	const inherited = 3
	syscall.CloseOnExec(inherited)
	life := &fileLock{os.NewFile(inherited, keeperLock)}

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGINT, syscall.SIGQUIT)
	unused := make(chan *fileLock, 1)
	go func() {
		lock, _ := takeLock(k.folder.path(usersLock), syscall.LOCK_EX)
		unused <- lock
	}()

	c, err := k.folder.openCluster()
	if err != nil {
		return err
	}
	k.stopStray(c)
	for failures := 0; ; {
		server, began := c.command(context.Background(), k.programs, "postgres", k.arguments()...), time.Now()
		server.Stdout, server.Stderr = os.Stdout, os.Stderr
		if err := server.Start(); err != nil {
			return err
		}
		ended := make(chan struct{})
		go func() {
			_ = server.Wait()
			close(ended)
		}()

		select {
		case gate := <-unused:
			k.stop(server, ended)
			// In this order, a newcomer that passes the gate finds no keeper.
			life.release()
			if gate != nil {
				gate.release()
			}
			return nil
		case received := <-signals:
			if received != syscall.SIGQUIT {
				received = syscall.SIGINT // PostgreSQL's fast shutdown
			}
			_ = server.Process.Signal(received)
			<-ended
			life.release()
			return nil
		case <-ended:
			// A server that dies under its users is started again. One that cannot
			// start gets a few seconds, in which a dead server's backends may leave.
			if failures++; time.Since(began) > time.Minute {
				failures = 1
			}
			if failures > 5 {
				return fmt.Errorf("the server keeps stopping: %s", server.ProcessState)
			}
			time.Sleep(time.Duration(failures) * 200 * time.Millisecond)
		}
	}
}

func (k keeper) arguments() []string {
	args := []string{
		"-D", filepath.Join(k.folder.clusterAsSeen(), dataDir), "-p", port,
		"-c", "listen_addresses=", "-c", `unix_socket_directories="` + k.folder.socketDirAsSeen() + `"`,
		"-c", "log_checkpoints=off",
	}
	for _, parameter := range k.parameters {
		args = append(args, "-c", parameter)
	}
	return args
}

func (k keeper) stop(server *exec.Cmd, ended <-chan struct{}) {
	how := syscall.SIGINT
	if k.temporary {
		how = syscall.SIGQUIT // no checkpoint for data that is about to go
	}
	_ = server.Process.Signal(how)
	<-ended
	k.folder.unlinkSocketDir()
	if k.temporary {
		_ = os.RemoveAll(k.folder.path(clusterDir))
		_ = os.RemoveAll(string(k.folder))
	}
}

// stopStray ends a server whose keeper was killed. Only a socket that answers
// shows that the process id in the data folder is still the server's.
func (k keeper) stopStray(c *cluster) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "unix", filepath.Join(k.folder.socketDir(), ".s.PGSQL."+port))
	if err == nil {
		_ = conn.Close()
		_ = c.command(ctx, k.programs, "pg_ctl", "stop", "--mode", "fast", "--pgdata", filepath.Join(k.folder.clusterAsSeen(), dataDir)).Run()
	}
}
