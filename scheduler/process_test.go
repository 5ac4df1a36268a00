package scheduler

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// recipeVariable makes the test binary a daemon. That is the real Daemon in a real
// process, with a clock that a test can set and a solver that it can hold.
const recipeVariable = "SCHEDULER_TEST_DAEMON"

// recipe describes a daemon's process.
type recipe struct {
	URL, Cron, Zone string
	Skew, Lease     time.Duration
	// Gate is a file. The solver writes Gate+".reached", and then waits while Gate exists.
	Gate string
	// Unfinished makes a cancelled solver leave the orders unserved.
	Unfinished bool
	// Iterations, if set, runs the real solver on one thread.
	Iterations int64
}

func TestMain(m *testing.M) {
	text := os.Getenv(recipeVariable)
	if text == "" {
		os.Exit(m.Run())
	}
	// Standard input closes when the test's process ends, however it ends.
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	if err := runRecipe(text); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func runRecipe(text string) error {
	var r recipe
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	st, err := store.Open(ctx, r.URL)
	if err != nil {
		return err
	}
	if err := st.Migrate(ctx); err != nil {
		return err
	}
	zone, err := time.LoadLocation(r.Zone)
	if err != nil {
		return err
	}
	d := Daemon{
		Planner: Planner{Store: st, Rules: model.DefaultRules(), TimeZone: r.Zone, Solve: r.solve, Log: slog.New(slog.NewTextHandler(os.Stderr, nil))},
		skew:    r.Skew, lease: r.Lease, sweepEvery: 300 * time.Millisecond,
	}
	if r.Iterations > 0 {
		d.Planner.Solve, d.Planner.Options, d.sweepEvery = nil, model.Options{Method: model.Anneal, Iterations: r.Iterations, Threads: 1}, 0
	}
	if d.Schedule, err = NewSchedule(r.Cron, zone, 1); err != nil {
		return err
	}
	return d.Run(ctx)
}

func (r recipe) solve(ctx context.Context, p *model.Problem, o model.Options) (*model.Plan, error) {
	if r.Gate != "" {
		if err := os.WriteFile(r.Gate+".reached", nil, 0o600); err != nil {
			return nil, err
		}
	}
	for exists(r.Gate) && pause(ctx, 50*time.Millisecond) {
		continue
	}
	if r.Unfinished && ctx.Err() != nil {
		plan := &model.Plan{Date: p.Date}
		for _, o := range p.Orders {
			plan.Unserved = append(plan.Unserved, model.Unserved{Station: o.Station, Product: o.Product, Cause: model.CauseCancelled, Reason: "cancelled"})
		}
		return plan, nil
	}
	return storetest.TruckEach(ctx, p, o)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// recipeAt is a nightly daemon in Athens whose clock shows now.
func recipeAt(tb testing.TB, url, now string) recipe {
	tb.Helper()
	return recipe{URL: url, Cron: nightly, Zone: "Europe/Athens", Skew: time.Until(instant(tb, now))}
}

// gate holds a daemon's solver.
type gate struct {
	tb   testing.TB
	path string
}

// gated gives a copy of the recipe whose solver waits at a closed gate.
func (r recipe) gated(tb testing.TB) (recipe, gate) {
	tb.Helper()
	r.Gate = filepath.Join(tb.TempDir(), "gate")
	if err := os.WriteFile(r.Gate, nil, 0o600); err != nil {
		tb.Fatal(err)
	}
	return r, gate{tb, r.Gate}
}

func (g gate) awaitSolver() {
	g.tb.Helper()
	eventually(g.tb, "the solver is reached", func() bool { return exists(g.path + ".reached") })
}

func (g gate) open() {
	g.tb.Helper()
	if err := os.Remove(g.path); err != nil {
		g.tb.Fatal(err)
	}
}

func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatal("still waiting until", what)
		}
	}
}

// process is a running daemon. Its log is shown if the test fails.
type process struct {
	tb  testing.TB
	cmd *exec.Cmd

	mutex sync.Mutex
	log   bytes.Buffer
}

func (r recipe) launch(tb testing.TB) *process {
	tb.Helper()
	text, err := json.Marshal(r)
	if err != nil {
		tb.Fatal(err)
	}
	p := &process{tb: tb, cmd: exec.Command(os.Args[0])}
	p.cmd.Env, p.cmd.Stderr = append(os.Environ(), recipeVariable+"="+string(text)), p
	if _, err := p.cmd.StdinPipe(); err != nil {
		tb.Fatal(err)
	}
	if err := p.cmd.Start(); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		p.kill()
		if tb.Failed() {
			tb.Logf("daemon %d:\n%s", p.cmd.Process.Pid, &p.log)
		}
	})
	return p
}

func (p *process) Write(text []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.log.Write(text)
}

func (p *process) awaitLog(text string) {
	p.tb.Helper()
	eventually(p.tb, "the daemon logs "+text, func() bool {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		return bytes.Contains(p.log.Bytes(), []byte(text))
	})
}

func (p *process) signal(s os.Signal) {
	p.tb.Helper()
	if err := p.cmd.Process.Signal(s); err != nil {
		p.tb.Fatal(err)
	}
}

// kill is kill -9. The process may have ended already.
func (p *process) kill() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

func (p *process) terminate() {
	p.tb.Helper()
	p.signal(syscall.SIGTERM)
	if err := p.cmd.Wait(); err != nil {
		p.tb.Fatalf("after SIGTERM: %v", err)
	}
}
