package pgtest

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/service/localpg"
)

// OverTCP gives a loopback address that leads to the server of a database until the
// test ends. The servers themselves listen only on Unix sockets.
func OverTCP(tb testing.TB, database string) (address string) {
	tb.Helper()
	config, err := pgx.ParseConfig(database)
	if err != nil {
		tb.Fatal(err)
	}
	listener := listen(tb)
	tb.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go relay(client, fmt.Sprintf("%s/.s.PGSQL.%d", config.Host, config.Port))
		}
	}()
	return listener.Addr().String()
}

func listen(tb testing.TB) net.Listener {
	tb.Helper()
	listener, err := new(net.ListenConfig).Listen(tb.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	return listener
}

func relay(client net.Conn, socket string) {
	defer client.Close()
	server, err := new(net.Dialer).DialContext(context.Background(), "unix", socket)
	if err != nil {
		return
	}
	go func() {
		defer server.Close()
		_, _ = io.Copy(server, client)
	}()
	_, _ = io.Copy(client, server)
}

// Standby starts a streaming replica of the server.
func (s *Server) Standby() *Server {
	s.tb.Helper()
	ctx, dir := s.tb.Context(), s.tb.TempDir()
	program, err := s.server.Program(ctx, "pg_basebackup")
	s.must(err)
	cluster := filepath.Join(dir, "cluster")
	copying := exec.CommandContext(ctx, program, "--pgdata", filepath.Join(cluster, "data"), "--write-recovery-conf", "--checkpoint", "fast", "--no-sync",
		"--dbname", "postgres://postgres@"+OverTCP(s.tb, s.URL)+"?sslmode=disable")
	if output, err := copying.CombinedOutput(); err != nil {
		s.tb.Fatalf("pg_basebackup: %v\n%s", err, output)
	}
	if os.Geteuid() == 0 {
		s.must(filepath.WalkDir(cluster, func(path string, _ fs.DirEntry, _ error) error { return os.Lchown(path, nobody, nobody) })) //nolint:gosec // The folder is the test's own.
	}
	server, err := localpg.Open(ctx, localpg.Config{Dir: dir, Temporary: true, Parameters: []string{"fsync=off"}})
	s.must(err)
	s.tb.Cleanup(server.Close)
	return &Server{URL: server.URL(privateDatabase), tb: s.tb, server: server}
}

// nobody runs the servers that refuse to run as root.
const nobody = 65534

// BehindPgBouncer gives the URL of a database through a real PgBouncer that pools by
// transaction, and hands each transaction another of its few connections.
func BehindPgBouncer(tb testing.TB, database string) string {
	tb.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			tb.Fatal("this test needs PgBouncer: run the tests with .ci/test, or run `apt-get install pgbouncer`")
		}
	}
	// Its account could not enter the test's own folders.
	dir, err := os.MkdirTemp("", "fuelplan-pgbouncer-")
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = os.RemoveAll(dir) })
	host, port, _ := net.SplitHostPort(OverTCP(tb, database))
	settings := fmt.Sprintf("[databases]\n* = host=%s port=%s user=postgres\n[pgbouncer]\nunix_socket_dir = %s\nlisten_port = 6432\n"+
		"auth_type = any\npool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\nlog_connections = 0\nlog_disconnections = 0\n", host, port, dir)
	cmd := exec.CommandContext(tb.Context(), program, filepath.Join(dir, "pgbouncer.ini"))
	cmd.Stderr = tb.Output()
	err = os.WriteFile(cmd.Args[1], []byte(settings), 0o644)
	if err == nil && os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		err = os.Chown(dir, nobody, nobody)
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = cmd.Wait() })

	pooled, _ := url.Parse(database) // OverTCP has read it
	pooled.RawQuery = "port=6432&host=" + dir
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		conn, err := pgx.Connect(tb.Context(), pooled.String())
		if err == nil {
			_ = conn.Close(tb.Context())
			return pooled.String()
		}
		if time.Now().After(deadline) {
			tb.Fatal(err)
		}
	}
}
