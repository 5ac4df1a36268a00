package model

import "time"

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
