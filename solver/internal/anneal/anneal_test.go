package anneal

import (
	"flag"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/internal/assemble"
	"github.com/fuelplan/fuelplan/solver/internal/compile"
	"github.com/fuelplan/fuelplan/solver/internal/pace"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

// hotThread is a replica that is ready to step, or nil if nothing can be served.
func hotThread(t testing.TB, p *model.Problem, moves model.Moves) *state {
	t.Helper()
	for i := range p.Trucks {
		p.Trucks[i].RecentTrips = 0 // or the printed plan might take a cheaper idle truck
	}
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	in := compile.Day(day)
	if in.N == 0 {
		return nil
	}
	search := New(in, model.Options{Threads: 1, Moves: moves}, [][]routing.Route{nil}, pace.New(t.Context(), time.Time{}, 0, nil).Meter())
	search.populate(1, schedule{hot: search.meanLeg})
	return search.replicas[0]
}

func (s *state) hotStep() { s.step(s.temperature * s.random.Exponential()) }

// The running cost is only ever changed by what each move predicts, so comparing
// it after every move, kept or undone, holds every prediction.
func TestEveryMovesPredictedCostIsTheChecks(t *testing.T) {
	for name, moves := range map[string]model.Moves{
		"ruin and recreate": {RuinRecreate: 1},
		"swap trucks":       {SwapTrucks: 1},
		"swap neighbours":   {SwapNeighbours: 1},
		"swap cells":        {SwapCells: 1},
		"all":               {RuinRecreate: 1, SwapTrucks: 1, SwapNeighbours: 1, SwapCells: 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			changes := 0
			for seed := range uint64(*days) {
				size := 6 + int(seed%4)*int(seed%4)*3
				p := sample.Mixed(seed, size, size/2)
				if seed%3 > 0 {
					p = sample.Working(seed, size, size/2)
				}
				s := hotThread(t, p, moves)
				for move := 0; s != nil && move < 30; move++ {
					before := s.score.Cost
					if s.hotStep(); math.Abs(s.score.Cost-before) > 0.001 {
						changes++
					}
					day, fresh := s.in.Day, s.in.NewSolution(s.current(nil))
					plan, broken := day.CheckTimetable(assemble.Plan(s.in, fresh).Trips)
					// The printed timetable may wait less than the search's, where trucks compete for a bay.
					got, want := s.in.Total(s.score.Cost).Float(), day.Rank(&plan).Objective.Float()-s.unservable()
					slack := 0.001
					if day.Rules.SplitOrders {
						// Pieces are printed in round litres, which can move a second of pumping on each trip.
						slack += s.in.Classes[0].PerSecond * float64(len(plan.Trips))
					}
					if len(broken) > 0 || got < want-slack || got > want+slack && (!s.in.Coupled || !day.Rules.PayWaiting) {
						t.Fatalf("day %d, move %d: the search says %.4f, the check %.4f and %v", seed, move, got, want, broken)
					}
					if !slices.Equal(fresh.Missed, s.score.Missed) || len(fresh.Out) != len(s.out) {
						t.Fatalf("day %d, move %d: the search misses %v, its routes %v", seed, move, s.score.Missed, fresh.Missed)
					}
				}
			}
			if changes < 20 {
				t.Errorf("only %d moves changed the cost", changes)
			}
		})
	}
}

var days = flag.Int("days", 60, "random days on which to hold each move against the check")

// unservable is the price of leaving for later the rows that the search never sees.
func (s *state) unservable() (cost float64) {
	for row, o := range s.in.Day.Orders {
		if o.LaterCost != nil && !slices.ContainsFunc(s.in.Stations, func(st routing.Station) bool { return slices.Contains(st.Rows, row) }) {
			cost += o.LaterCost.Float()
		}
	}
	return cost
}

func TestAnEmptiedTruckIsNotStartedAgain(t *testing.T) {
	emptied := 0
	for seed := range uint64(*days) {
		p := sample.Mixed(seed, 12, 8)
		for i := range p.Trucks {
			p.Trucks[i].FixedCost = model.MoneyOf(50)
		}
		s := hotThread(t, p, model.Moves{})
		if s == nil {
			continue
		}
		before := len(s.active)
		if !s.emptyTruck() {
			continue
		}
		emptied++
		for move := range 200 {
			fresh := s.in.NewSolution(s.current(nil))
			plan, broken := s.in.Day.CheckTimetable(assemble.Plan(s.in, fresh).Trips)
			trucks := map[string]bool{}
			for _, trip := range plan.Trips {
				trucks[trip.Truck] = true
			}
			if len(broken) > 0 || len(trucks) >= before || !slices.Equal(fresh.Missed, s.score.Missed) {
				t.Fatalf("day %d, move %d: %d trucks after %d, missing %v and by the search %v; %v", seed, move, len(trucks), before, fresh.Missed, s.score.Missed, broken)
			}
			s.hotStep()
		}
	}
	if emptied < 10 {
		t.Errorf("only %d days had a truck to empty", emptied)
	}
}

func TestTheSearchLoopAllocatesNothing(t *testing.T) {
	days := []*model.Problem{sample.Fuel(1, 100)}
	for seed := range uint64(8) {
		p := sample.Mixed(seed, 20, 10)
		p.Orders = slices.CompactFunc(p.Orders, func(a, b model.Order) bool { return a.Station == b.Station })
		days = append(days, p)
	}
	for i, p := range days {
		s := hotThread(t, p, model.Moves{})
		if s == nil || s.in.Nonlinear || len(s.out) > 0 {
			continue // Priced loadings and parts of a station are made as they are met.
		}
		steps := func() {
			for range 500 {
				s.hotStep()
			}
		}
		for range 20 {
			steps() // scratch space grows to its size
		}
		if allocs := testing.AllocsPerRun(10, steps); allocs != 0 {
			t.Errorf("day %d: %v allocations in 500 moves", i, allocs)
		}
	}
}

func BenchmarkMove(b *testing.B) {
	s := hotThread(b, sample.Fuel(1, 200), model.Moves{})
	s.temperature /= 20
	b.ReportAllocs()
	for b.Loop() {
		s.hotStep()
	}
}
