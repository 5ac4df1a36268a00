package localpg

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// holdVariable makes the test binary a second user of a folder.
const holdVariable = "LOCALPG_TEST_HOLD"

func TestMain(m *testing.M) {
	dir := os.Getenv(holdVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	server, err := Open(context.Background(), Config{Dir: dir, Temporary: true})
	fmt.Fprintln(os.Stdout, err)
	_, _ = io.Copy(io.Discard, os.Stdin)
	server.Close()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, config Config) *Server {
	t.Helper()
	server, err := Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return server
}

func temporary(t *testing.T) Config {
	t.Helper()
	return Config{Dir: filepath.Join(t.TempDir(), "server"), Temporary: true}
}

// ask runs statements, and returns the first value of the last one that has rows.
func ask(t *testing.T, url, sql string) string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if rows := results[len(results)-1].Rows; len(rows) > 0 {
		return string(rows[0][0])
	}
	return ""
}

func postmaster(s *Server) int {
	text, _ := os.ReadFile(s.folder.path(clusterDir, dataDir, "postmaster.pid"))
	line, _, _ := strings.Cut(string(text), "\n")
	pid, _ := strconv.Atoi(line)
	return pid
}

// running does not count a dead process that nobody has reaped, as in a container with no init.
func running(pid int) bool {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	return pid > 0 && syscall.Kill(pid, 0) == nil && !strings.Contains(string(status), "zombie")
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for !holds() {
		if pause(ctx) != nil {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func kill(t *testing.T, pid int) {
	t.Helper()
	if pid <= 0 {
		t.Fatalf("there is no process to kill")
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
}

func TestDataOutlivesTheServerInAnAwkwardFolder(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	if err := os.Chmod(home, 0o700); err != nil { // as /root is
		t.Fatal(err)
	}
	config := Config{Dir: filepath.Join(home, "Βόλος, a + b & 'c' %41", strings.Repeat("long", 30))}
	first := open(t, config)
	url := must(first.Database(t.Context(), "fuel"))
	ask(t, url, "CREATE TABLE kept AS SELECT 'Βόλος' AS name")
	if got := ask(t, url, "SHOW listen_addresses"); got != "" {
		t.Errorf("the server listens on %q", got)
	}
	pid := postmaster(first)
	first.Close()
	eventually(t, "the server stops", func() bool { return !running(pid) && !first.folder.supervised() })
	if _, err := os.Lstat(first.folder.socketDir()); err == nil {
		t.Error("the link to the socket is left behind")
	}

	url = must(open(t, config).Database(t.Context(), "fuel"))
	if got := ask(t, url, "SELECT length(name) FROM kept"); got != "5" {
		t.Errorf("the name has %s letters", got)
	}
}

func TestConcurrentUsersShareOneServer(t *testing.T) {
	t.Parallel()
	dir := must(os.MkdirTemp("/tmp", "a b+")) // short, so that the URL has to carry it
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	servers := make([]*Server, 6)
	var group sync.WaitGroup
	for i := range servers {
		group.Go(func() {
			servers[i] = must(Open(t.Context(), Config{Dir: dir, Temporary: true}))
			must(servers[i].Database(t.Context(), "fuel"))
		})
	}
	group.Wait()
	const started = "SELECT pg_postmaster_start_time()"
	want := ask(t, servers[0].URL("fuel"), started)
	for _, server := range servers {
		if got := ask(t, server.URL("fuel"), started); got != want {
			t.Errorf("a server started at %s, and another at %s", got, want)
		}
		server.Close()
	}
	eventually(t, "the folder is removed", func() bool { _, err := os.Stat(dir); return err != nil })
}

func TestUsersThatComeAndGoAlwaysFindAServer(t *testing.T) {
	t.Parallel()
	config := Config{Dir: t.TempDir(), Parameters: []string{"fsync=off"}}
	var group sync.WaitGroup
	for user := range 3 {
		group.Go(func() {
			for range 5 {
				server, err := Open(t.Context(), config)
				if err == nil {
					_, err = server.Database(t.Context(), "fuel")
					server.Close()
				}
				if err != nil {
					t.Error(err)
				}
				time.Sleep(time.Duration(user) * 7 * time.Millisecond) // to meet the stop at different points
			}
		})
	}
	group.Wait()
	eventually(t, "the server stops", func() bool { return !folder(config.Dir).supervised() })
}

func startHolder(t *testing.T, dir string) *exec.Cmd {
	t.Helper()
	holder := exec.CommandContext(t.Context(), must(os.Executable()))
	holder.Env = append(os.Environ(), holdVariable+"="+dir)
	must(holder.StdinPipe())
	said := bufio.NewReader(must(holder.StdoutPipe()))
	if err := holder.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = holder.Wait() })
	if line, _ := said.ReadString('\n'); line != "<nil>\n" {
		t.Fatalf("the holder said %q", line)
	}
	return holder
}

func TestTheServerOutlivesItsStarterButNotItsLastUser(t *testing.T) {
	t.Parallel()
	config := temporary(t)
	starter := startHolder(t, config.Dir)
	second := open(t, config)
	pid, supervisor := postmaster(second), must(second.folder.supervisorPID())
	kill(t, starter.Process.Pid)
	_ = starter.Wait()
	ask(t, second.URL(adminDatabase), "SELECT 1")

	last := startHolder(t, config.Dir)
	second.Close()
	if postmaster(second) != pid || !running(pid) {
		t.Fatal("the server stopped under a user")
	}
	kill(t, last.Process.Pid)
	eventually(t, "nothing is left", func() bool { return !running(pid) && !running(supervisor) })
}

func TestAKilledServerIsStartedAgainWithItsData(t *testing.T) {
	t.Parallel()
	server := open(t, temporary(t))
	url := must(server.Database(t.Context(), "fuel"))
	ask(t, url, "CREATE TABLE kept AS SELECT 42 AS n")
	old := postmaster(server)
	kill(t, old)
	eventually(t, "the supervisor starts a new server", func() bool { return postmaster(server) != old && running(postmaster(server)) })
	if err := server.awaitReady(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got := ask(t, url, "SELECT n FROM kept"); got != "42" {
		t.Errorf("got %s", got)
	}
}

func TestAKilledSupervisorIsReplacedAndLeavesNoStrayServer(t *testing.T) {
	t.Parallel()
	server := open(t, temporary(t))
	old := postmaster(server)
	kill(t, must(server.folder.supervisorPID()))
	eventually(t, "a new server runs in its place", func() bool { return !running(old) && running(postmaster(server)) })
	if err := server.awaitReady(t.Context()); err != nil {
		t.Error(err)
	}
}

func TestAFreshDatabaseWaitsForItsLastClaimant(t *testing.T) {
	t.Parallel()
	config := temporary(t)
	first, second := open(t, config), open(t, config)
	ask(t, must(first.FreshDatabase(t.Context(), "demo")), "CREATE TABLE old ()")
	emptied := make(chan string)
	go func() { emptied <- must(second.FreshDatabase(t.Context(), "demo")) }()
	eventually(t, "the second waits", func() bool {
		return ask(t, first.URL(adminDatabase), "SELECT count(*) FROM pg_locks WHERE NOT granted") == "1"
	})
	ask(t, first.URL("demo"), "TABLE old")
	first.Close()
	if got := ask(t, <-emptied, "SELECT to_regclass('old') IS NULL"); got != "t" {
		t.Error("the old table is still there")
	}
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	t.Parallel()
	config := temporary(t)
	config.Parameters = []string{"no_such_setting=1"}
	if _, err := Open(t.Context(), config); !errors.Is(err, errStopped) || !strings.Contains(err.Error(), "no_such_setting") {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptedFirstStartIsMadeGood(t *testing.T) {
	t.Parallel()
	config := Config{Dir: t.TempDir()}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	drafts := func() []string { return must(filepath.Glob(config.Dir + "/cluster/new-*/PG_VERSION")) }
	go func() {
		for len(drafts()) == 0 && ctx.Err() == nil {
			_ = pause(ctx)
		}
		cancel()
	}()
	if _, err := Open(ctx, config); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	ask(t, open(t, config).URL(adminDatabase), "SELECT 1")
	if left := drafts(); len(left) > 0 {
		t.Errorf("%s is left", left)
	}
}

func TestTheDataFolderFollowsTheEnvironment(t *testing.T) {
	t.Setenv("HOME", "/home/someone")
	t.Setenv("XDG_DATA_HOME", "relative")
	if got := must(DataFolder()); !strings.HasPrefix(got, "/home/someone/") {
		t.Errorf("got %s", got)
	}
	t.Setenv("XDG_DATA_HOME", "/data")
	if got := must(DataFolder()); got != "/data/fuelplan" {
		t.Errorf("got %s", got)
	}
}
