// Package localpg runs a private PostgreSQL server on a Unix socket, for use
// where no database is configured and in tests.
//
// Any number of processes may open one folder. Each holds a shared lock on it,
// and a supervisor process runs the server until the last lock is gone. The kernel
// drops a killed process's lock, so nothing is orphaned, and no user depends on
// the one that happened to start the server.
package localpg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// Config says where a server lives and how it runs.
type Config struct {
	// Dir holds the data, the locks and the log. It is made if need be.
	Dir string
	// Temporary removes Dir when the server stops for want of users.
	Temporary bool
	// Parameters are server settings, as name=value, for when this call starts it.
	Parameters []string
	// Notices, if set, is told of a download.
	Notices io.Writer

	// finder is systemFinder if nil.
	finder *finder
}

// Server is one user's hold on a running server. URL and Database are safe for concurrent use.
type Server struct {
	config Config
	folder folder
	hold   *fileLock
	// claim is the session that keeps others from emptying a database in use.
	claim *pgx.Conn
	// stopWatching ends watch, and waits for it.
	stopWatching func()
}

// Open starts the server of a folder, or joins it if it runs already, and
// returns once it accepts connections.
func Open(ctx context.Context, config Config) (*Server, error) {
	f, err := openFolder(config.Dir)
	if err != nil {
		return nil, fmt.Errorf("prepare the local PostgreSQL: %w", err)
	}
	hold, err := waitForLock(ctx, f.path(usersLock), syscall.LOCK_SH)
	if err != nil {
		return nil, fmt.Errorf("join the local PostgreSQL: %w", err)
	}
	s := &Server{config: config, folder: f, hold: hold, stopWatching: func() {}}
	if err := s.Start(ctx); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Start makes sure that the server accepts connections. Open calls it; it is
// needed again only after Crash.
func (s *Server) Start(ctx context.Context) error {
	s.stopWatching()
	if err := s.start(ctx); err != nil {
		return fmt.Errorf("start the local PostgreSQL in %s: %w", s.folder, err)
	}
	s.watch(context.WithoutCancel(ctx))
	return nil
}

// watch replaces a supervisor that was killed or gave up, and a link to the socket
// that was swept out of /tmp. A daemon holds its server for months.
func (s *Server) watch(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	s.stopWatching = func() {
		cancel()
		<-done
	}
	go func() {
		defer close(done)
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(2 * time.Second):
			}
			// A failure shows as the user's own failure to connect, and in the server's log.
			if s.folder.linkSocketDir() == nil && !s.folder.supervised() {
				_ = s.start(ctx)
			}
		}
	}()
}

func (s *Server) start(ctx context.Context) error {
	starting, err := waitForLock(ctx, s.folder.path(startLock), syscall.LOCK_EX)
	if err != nil {
		return err
	}
	defer starting.release()
	if err := s.folder.linkSocketDir(); err != nil {
		return err
	}
	if s.folder.supervised() {
		if err := s.awaitReady(ctx); !errors.Is(err, errStopped) {
			return err
		}
	}
	programs, err := s.programs(ctx)
	if err != nil {
		return err
	}
	if err := s.folder.initialise(ctx, programs, s.config.Temporary); err != nil {
		return err
	}
	if err := startSupervisor(s.folder, programs, s.config); err != nil {
		return err
	}
	return s.awaitReady(ctx)
}

var errStopped = errors.New("the server stopped")

// startTimeout allows for recovery after a crash, on a busy machine.
const startTimeout = 2 * time.Minute

func (s *Server) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		conn, err := pgx.Connect(ctx, s.URL(adminDatabase))
		if err == nil {
			return conn.Close(ctx)
		}
		if !s.folder.supervised() {
			return fmt.Errorf("%w; its log ends:\n%s", errStopped, s.folder.logTail())
		}
		if pause(ctx) != nil {
			return fmt.Errorf("%w; the last try ended: %w", ctx.Err(), err)
		}
	}
}

// Crash stops the server at once, with no checkpoint, so that Start must recover it.
func (s *Server) Crash(ctx context.Context) error {
	s.stopWatching()
	pid, err := s.folder.supervisorPID()
	if err == nil {
		err = syscall.Kill(pid, syscall.SIGQUIT)
	}
	for err == nil && s.folder.supervised() {
		err = pause(ctx)
	}
	if err != nil {
		return fmt.Errorf("crash the local PostgreSQL: %w", err)
	}
	return nil
}

// Close lets go of the server. The last user waits for it to stop.
func (s *Server) Close() {
	if s.hold == nil {
		return
	}
	s.stopWatching()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if s.claim != nil {
		_ = s.claim.Close(ctx)
	}
	s.hold.release()
	s.hold = nil
	for s.folder.supervised() && !s.folder.used() && pause(ctx) == nil { //nolint:revive // The condition does the waiting.
	}
	if s.config.Temporary && !s.folder.supervised() && !s.folder.used() {
		// After a crash there is no supervisor to do it.
		_ = os.RemoveAll(string(s.folder))
	}
}

// Program is the path of one of PostgreSQL's programs, such as psql, in the server's own version.
func (s *Server) Program(ctx context.Context, name string) (string, error) {
	programs, err := s.programs(ctx)
	if err != nil {
		return "", err
	}
	path := filepath.Join(programs, name)
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%s is not installed (on Debian it is in postgresql-client): %w", name, err)
	}
	return path, nil
}

func (s *Server) programs(ctx context.Context) (string, error) {
	return cmp.Or(s.config.finder, &systemFinder).find(ctx, s.folder.dataVersion(), s.config.Notices)
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(15 * time.Millisecond):
		return nil
	}
}
