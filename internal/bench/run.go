package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fuelplan/fuelplan/internal/input/vrplib"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Suite is every solver on every case with the seeds 1 to Seeds.
type Suite struct {
	Cases []Case
	// Solvers has Own first.
	Solvers  []Solver
	Seeds    int
	Time     time.Duration
	Threads  int
	Parallel int
	// Progress gets a line a run.
	Progress io.Writer
}

// run is one solver's go at one case.
type run struct {
	usage
	// cost is the routing cost of a day, or the published kind of cost of an instance.
	cost   float64
	steps  int64
	proven bool
	err    error
}

// Results are the runs that finished.
type Results struct {
	suite Suite
	runs  [][][]run // by case and solver
}

// Run takes the solvers in turn on each seed, so that a machine whose speed drifts
// treats them alike. When cancelled it returns what it has.
func (s Suite) Run(ctx context.Context) *Results {
	results := &Results{suite: s, runs: make([][][]run, len(s.Cases))}
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(s.Parallel)
	for i, c := range s.Cases {
		results.runs[i] = make([][]run, len(s.Solvers))
		for seed := 1; seed <= s.Seeds && ctx.Err() == nil; seed++ {
			for j, solver := range s.Solvers {
				if !solver.takes(c) {
					continue
				}
				group.Go(func() error {
					r := s.runOnce(ctx, c, solver, seed)
					mu.Lock()
					defer mu.Unlock()
					if ctx.Err() == nil {
						results.runs[i][j] = append(results.runs[i][j], r)
						fmt.Fprintf(s.Progress, "%s, %s, seed %d: %s\n", c.name, solver.name, seed, r.describe(c))
					}
					return nil
				})
			}
		}
	}
	_ = group.Wait()
	return results
}

// Failed counts fuelplan's own runs that gave no whole, legal plan.
func (r *Results) Failed() int {
	failed := 0
	for _, bySolver := range r.runs {
		failed += summarise(Case{}, bySolver[0]).failed
	}
	return failed
}

func (r run) describe(c Case) string {
	switch {
	case r.err != nil:
		return "failed: " + r.err.Error()
	case c.cost == 0:
		return fmt.Sprintf("%.3f in %.2f s", r.cost, r.wall.Seconds())
	default:
		return fmt.Sprintf("%.3f (%+.3f%%) in %.2f s", r.cost, c.gap(r.cost), r.wall.Seconds())
	}
}

func (s Suite) runOnce(ctx context.Context, c Case, solver Solver, seed int) run {
	scratch, err := os.MkdirTemp("", "fuelplan-bench-")
	if err != nil {
		return run{err: err}
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // It holds one small file at most.
	solution := filepath.Join(scratch, "solution")
	fill := strings.NewReplacer("{file}", c.path, "{solution}", solution, "{seed}", strconv.Itoa(seed),
		"{threads}", strconv.Itoa(s.Threads), "{seconds}", strconv.FormatFloat(s.Time.Seconds(), 'f', -1, 64))
	command := make([]string, len(solver.command))
	for i, word := range solver.command {
		command[i] = fill.Replace(word)
	}

	// A solver that hangs must not cost the whole benchmark.
	ctx, cancel := context.WithTimeout(ctx, 3*s.Time+time.Minute)
	defer cancel()
	var r run
	var output []byte
	if output, r.usage, r.err = measure(ctx, command); r.err != nil {
		return r
	}
	if slices.ContainsFunc(solver.command, func(word string) bool { return strings.Contains(word, "{solution}") }) {
		if output, r.err = os.ReadFile(solution); r.err != nil {
			return r
		}
	}
	r.err = r.judge(c, output, solver.own)
	return r
}

// judge prices every VRPLIB solution anew, ours too. A day's plan has passed the
// model's check before solve prints it.
func (r *run) judge(c Case, output []byte, isPlan bool) error {
	var plan model.Plan
	if isPlan {
		if err := json.Unmarshal(output, &plan); err != nil {
			return fmt.Errorf("the output is not a plan: %w", err)
		}
		if len(plan.Unserved) > 0 {
			return errors.New("orders are left unserved")
		}
		r.cost, r.proven = plan.Cost.Routing().Float(), plan.ProvenOptimal
		if plan.Search != nil {
			r.steps = plan.Search.Iterations
		}
	}
	if c.vrplibType == "" {
		return nil
	}
	in, err := vrplib.ReadFile(c.path)
	if err != nil {
		return err
	}
	if isPlan {
		var text bytes.Buffer
		if err := in.WriteSolution(&text, &plan); err != nil {
			return err
		}
		output = text.Bytes()
	}
	r.cost, err = in.Price(string(output))
	return err
}
