package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
)

var binaryFolder string

func TestMain(m *testing.M) {
	var err error
	if binaryFolder, err = os.MkdirTemp("", "fuelplan-binary-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	_ = os.RemoveAll(binaryFolder)
	os.Exit(status)
}

var buildBinary = sync.OnceValues(func() ([]byte, error) {
	return exec.CommandContext(context.Background(), "go", "build", "-ldflags=-s -w", "-o", binaryFolder, ".").CombinedOutput()
})

// binary is the path of the built program.
func binary(tb testing.TB) string {
	tb.Helper()
	if output, err := buildBinary(); err != nil {
		tb.Fatalf("build the program: %v\n%s", err, output)
	}
	return filepath.Join(binaryFolder, "fuelplan")
}

var testHomes sync.Map // by testing.TB

// fuelplanCommand prepares the built program, in UTC, with a home folder that
// belongs to the test and with no variables but PATH and the given ones. The
// process is killed when the test ends.
func fuelplanCommand(tb testing.TB, env []string, args ...string) *exec.Cmd {
	tb.Helper()
	home, known := testHomes.Load(tb)
	if !known {
		home, _ = testHomes.LoadOrStore(tb, tb.TempDir())
	}
	cmd := exec.CommandContext(tb.Context(), binary(tb), args...)
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), fmt.Sprint("HOME=", home), "TZ=UTC"}, env...)
	return cmd
}

// outcome is how a run of the program ended.
type outcome struct {
	stdout, stderr string
	status         int
}

// runFuelplan runs fuelplanCommand to its end.
func runFuelplan(tb testing.TB, env []string, args ...string) outcome {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	cmd := fuelplanCommand(tb, env, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		tb.Fatalf("run fuelplan %v: %v", args, err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// TestScripts runs testdata/script. Beyond testscript's own commands there are:
//
//	status N COMMAND…  run a command that must exit with status N
//	database           point FUELPLAN_DATABASE_URL at a new, empty database
//	sql STATEMENTS     run SQL there, and print the rows with | between columns
func TestScripts(t *testing.T) {
	t.Parallel()
	repo, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Dir(binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "PATH="+path, "HOME="+filepath.Join(env.WorkDir, ".home"), "TZ=UTC",
				"REPO="+repo, "EXAMPLES="+filepath.Join(repo, "examples"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"sql":    scriptSQL,
			"database": func(ts *testscript.TestScript, _ bool, _ []string) {
				ts.Setenv("FUELPLAN_DATABASE_URL", pgtest.URL(t))
			},
		},
	})
}

func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND…")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func scriptSQL(ts *testscript.TestScript, negated bool, args []string) {
	ctx := context.Background()
	conn, err := pgconn.Connect(ctx, ts.Getenv("FUELPLAN_DATABASE_URL"))
	ts.Check(err)
	defer conn.Close(ctx)
	results, err := conn.Exec(ctx, strings.Join(args, " ")).ReadAll()
	if (err != nil) != negated {
		ts.Fatalf("the statement ended with error %v", err)
	}
	stdout := ts.Stdout()
	if err != nil {
		fmt.Fprintln(ts.Stderr(), err)
	}
	for _, result := range results {
		for _, row := range result.Rows {
			fmt.Fprintf(stdout, "%s\n", bytes.Join(row, []byte("|")))
		}
	}
}
