package restock

import (
	"github.com/fuelplan/fuelplan/solver/internal/rounds/planner"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Stage is a kind of work that a Planner asks leave for.
type Stage int

// The stages.
const (
	// Build puts top-ups on rounds. Without it they are left unserved.
	Build = Stage(planner.Build)
	// Improve searches for better rounds.
	Improve = Stage(planner.Improve)
	// Refine solves a round of several products exactly, not by the heuristic.
	Refine = Stage(planner.Refine)
)

// Planner puts the top-ups of one day on rounds. It remembers the rounds that it
// has priced, so planning again with other trucks is cheaper. It is not safe for
// concurrent use.
type Planner struct {
	planner *planner.Planner
	orders  []model.Order
}

// NewPlanner reads the day's top-ups. The planner asks inTime before each piece
// of work, and its results depend only on the day and on those answers. Once an
// answer for a stage is false, it must stay so until Plan returns.
func NewPlanner(day *model.Day, inTime func(Stage) bool) *Planner {
	return &Planner{planner.New(day, func(stage planner.Stage) bool { return inTime(Stage(stage)) }), day.Orders}
}

// Trucks lists, by their index in the day, the trucks that could serve some top-up.
func (p *Planner) Trucks() []int { return p.planner.Trucks() }

// Plan shares the top-ups among some of Trucks, and explains those it leaves
// out. Effort is the share of a full search to spend, up to 1.
func (p *Planner) Plan(trucks []int, effort float64) ([]model.Round, []model.Unserved) {
	topUp := func(row int) bool { return p.orders[row].TopUp }
	rounds, hurried := p.planner.Plan(planner.Request{Trucks: trucks, Wanted: topUp, Effort: effort})
	plan := &model.Plan{Rounds: p.planner.Finish(nil, rounds)}
	return plan.Rounds, p.planner.Explain(plan, hurried)
}
