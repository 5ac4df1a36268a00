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

// supervisorName as the program's name makes any program that links this package act
// as a supervisor, so that neither an installed binary nor a test needs a second file.
const supervisorName = "fuelplan-postgres-supervisor"

func init() {
	if len(os.Args) < 4 || os.Args[0] != supervisorName {
		return
	}
	// Package initialisation runs on the main thread, which lives as long as the
	// process, as stopWithParent needs.
	s := supervisor{folder: folder(os.Args[1]), programs: os.Args[2], temporary: os.Args[3] == "true", parameters: os.Args[4:]}
	if err := s.run(); err != nil {
		fmt.Fprintln(os.Stderr, "supervisor:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

// startSupervisor hands supervisorLock to the new process already locked, so that there
// is no moment at which it lives unseen.
func startSupervisor(f folder, programs string, config Config) error {
	self, err := ownProgram()
	if err != nil {
		return err
	}
	lock, err := takeLock(f.path(supervisorLock), syscall.LOCK_EX)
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
		Path: self, Args: append([]string{supervisorName, string(f), programs, strconv.FormatBool(config.Temporary)}, config.Parameters...),
		Dir: "/", Stdout: log, Stderr: log, ExtraFiles: []*os.File{lock.file},
		// In a session of its own, Ctrl-C reaches the command but not its database.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("start the supervisor: %w", err)
	}
	pid := strconv.Itoa(cmd.Process.Pid)
	go func() { _ = cmd.Wait() }()
	return os.WriteFile(f.path(supervisorLock), []byte(pid), 0o600)
}

// supervisor runs the server for as long as it has users.
type supervisor struct {
	folder     folder
	programs   string
	temporary  bool
	parameters []string
}

func (s supervisor) run() error {
	const inherited = 3
	syscall.CloseOnExec(inherited)
	ownLock := &fileLock{os.NewFile(inherited, supervisorLock)}

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGINT, syscall.SIGQUIT)
	unused := make(chan *fileLock, 1)
	go func() {
		lock, _ := takeLock(s.folder.path(usersLock), syscall.LOCK_EX)
		unused <- lock
	}()

	c, err := s.folder.openCluster()
	if err != nil {
		return err
	}
	s.stopOrphan(c)
	for failures := 0; ; {
		server, began := c.command(context.Background(), s.programs, "postgres", s.arguments()...), time.Now()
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
			s.stop(server, ended)
			// In this order, a newcomer that passes the gate finds no supervisor.
			ownLock.release()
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
			ownLock.release()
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

func (s supervisor) arguments() []string {
	args := []string{
		"-D", filepath.Join(s.folder.clusterAsSeen(), dataDir), "-p", port,
		"-c", "listen_addresses=", "-c", `unix_socket_directories="` + s.folder.socketDirAsSeen() + `"`,
		"-c", "log_checkpoints=off",
	}
	for _, parameter := range s.parameters {
		args = append(args, "-c", parameter)
	}
	return args
}

func (s supervisor) stop(server *exec.Cmd, ended <-chan struct{}) {
	how := syscall.SIGINT
	if s.temporary {
		how = syscall.SIGQUIT // no checkpoint for data that is about to go
	}
	_ = server.Process.Signal(how)
	<-ended
	s.folder.unlinkSocketDir()
	if s.temporary {
		_ = os.RemoveAll(s.folder.path(clusterDir))
		_ = os.RemoveAll(string(s.folder))
	}
}

// stopOrphan ends a server whose supervisor was killed. Only a socket that answers
// shows that the process id in the data folder is still the server's.
func (s supervisor) stopOrphan(c *cluster) {
	ctx, cancel := context.WithTimeout(context.Background(), startTimeout)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "unix", filepath.Join(s.folder.socketDir(), ".s.PGSQL."+port))
	if err == nil {
		_ = conn.Close()
		_ = c.command(ctx, s.programs, "pg_ctl", "stop", "--mode", "fast", "--pgdata", filepath.Join(s.folder.clusterAsSeen(), dataDir)).Run()
	}
}
