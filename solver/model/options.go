package model

import (
	"math"
	"slices"
	"time"
)

// Method is a way of searching.
type Method string

// The methods. The empty value is Auto.
const (
	// Auto anneals, and proves the optimum where the day is small enough.
	Auto    Method = "auto"
	Anneal  Method = "anneal"
	Exact   Method = "exact"
	Genetic Method = "genetic"
)

// Options steer the search. The zero value is ready to use.
type Options struct {
	Method Method `json:"method,omitempty"`
	// Time is an upper bound. With neither Time nor Iterations it is a minute.
	Time time.Duration `json:"time,omitempty"`
	// Iterations, if set, paces the search by moves instead of by the clock, so
	// that a seed and a thread count always give one plan.
	Iterations int64  `json:"iterations,omitempty"`
	Seed       uint64 `json:"seed"`
	// Threads is 0 for all cores.
	Threads int `json:"threads,omitempty"`
	// Alternatives is how many next best plans to return.
	Alternatives int `json:"alternatives,omitempty"`

	Moves   Moves   `json:"moves"`
	Cooling Cooling `json:"cooling"`

	// Pace repeats an earlier search move for move: set it, with Seed and
	// Threads, from that plan's Search.
	Pace []int64 `json:"pace,omitempty"`
	// Progress, if set, is called now and then, from one goroutine at a time.
	Progress func(Progress) `json:"-"`
}

// Moves weighs the annealer's moves. All zero is the default mix.
type Moves struct {
	RuinRecreate   float64 `json:"ruin_recreate,omitempty"`
	SwapTrucks     float64 `json:"swap_trucks,omitempty"`
	SwapNeighbours float64 `json:"swap_neighbours,omitempty"`
	SwapCells      float64 `json:"swap_cells,omitempty"`
}

// Cooling is the annealer's geometric schedule. Temperatures are in currency
// units, and 0 sets them from the day's costs. With a Factor the schedule has a
// length of its own, MovesPerStep moves at each temperature; without one it is
// stretched over the time or the iterations.
type Cooling struct {
	Start        float64 `json:"start,omitempty"`
	End          float64 `json:"end,omitempty"`
	Factor       float64 `json:"factor,omitempty"`
	MovesPerStep int64   `json:"moves_per_step,omitempty"`
}

// The limits of Options.
const (
	MaxThreads      = 256
	MaxAlternatives = 20
)

// Validate lists what is wrong with the options, or returns nil.
func (o Options) Validate() error {
	var f Faults
	at := row{&f, "solver", 0, func() string { return "" }}
	at.require(slices.Contains([]Method{"", Auto, Anneal, Exact, Genetic}, o.Method),
		"method", "method %q is none of auto, anneal, exact and genetic", o.Method)
	at.require(o.Time >= 0, "time", "time must not be negative")
	at.require(o.Iterations >= 0, "iterations", "iterations must not be negative")
	at.require(o.Threads >= 0 && o.Threads <= MaxThreads, "threads", "threads must be from 0 to %d", MaxThreads)
	at.require(o.Alternatives >= 0 && o.Alternatives <= MaxAlternatives, "alternatives", "alternatives must be from 0 to %d", MaxAlternatives)
	sound := func(values ...float64) bool {
		return !slices.ContainsFunc(values, func(x float64) bool { return !(x >= 0) || math.IsInf(x, 1) })
	}
	m, c := o.Moves, o.Cooling
	at.require(sound(m.RuinRecreate, m.SwapTrucks, m.SwapNeighbours, m.SwapCells), "moves", "a move's weight must be 0 or more")
	at.require(sound(c.Start, c.End) && (c.Start == 0 || c.End <= c.Start), "cooling", "temperatures must be 0 or more, and end no higher than start")
	at.require(sound(c.Factor) && c.Factor < 1 && c.MovesPerStep >= 0, "cooling", "factor must be below 1, and moves_per_step not negative")
	if len(f) > 0 {
		return f
	}
	return nil
}

// Progress is the state of a running search.
type Progress struct {
	// Done runs from 0 to 1.
	Done float64
	// Best is the objective of the best plan so far; Unserved counts the visits it leaves out.
	Best     Money
	Unserved int
}

// Search records how a plan was found.
type Search struct {
	// Method is the one that gave the plan.
	Method     Method `json:"method"`
	Seed       uint64 `json:"seed"`
	Threads    int    `json:"threads"`
	Iterations int64  `json:"iterations"`
	// Pace is the work done in each stretch of the search; see Options.Pace.
	Pace []int64 `json:"pace,omitempty"`
	// Unproven says why the optimum was not proven.
	Unproven string       `json:"unproven,omitempty"`
	Trace    []TracePoint `json:"trace,omitempty"`
}

// TracePoint is one point of the convergence chart. Costs include freight.
type TracePoint struct {
	Iteration   int64   `json:"iteration"`
	Current     Money   `json:"current"`
	Best        Money   `json:"best"`
	Temperature float64 `json:"temperature"`
}
