package anneal

import (
	"math"
	"slices"
	"testing"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/internal/sample"
	"github.com/fuelplan/fuelplan/solver/model"
)

// hotThread is a search's first thread, ready to step, or nil if the day has no truck.
func hotThread(t testing.TB, p *model.Problem, moves model.Moves) *state {
	t.Helper()
	day, err := model.NewDay(p)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(p.Trucks, func(t model.Truck) bool { return !t.Unavailable }) {
		return nil
	}
	var visits []routing.Visit
	for i := range p.Stations {
		site := len(p.Depots) + i
		visits = append(visits, routing.Visit{Site: site, Orders: day.Demand(site), Pin: routing.NoTruck, Was: routing.NoTruck})
	}
	search := New(routing.New(day, visits), model.Options{Threads: 1, Moves: moves}, nil)
	s := search.builder
	s.load(search.whole(search.first))
	s.climate = climate{temperature: search.meanLeg, penalty: search.basePenalty}
	return s
}

// checked puts the thread's routes through the model's check.
func checked(t *testing.T, s *state) (objective float64, broken []string) {
	t.Helper()
	in, day := s.in, s.in.Day
	var trips []model.Trip
	var loader loading.Loader
	taken := map[*routing.Type]int{}
	for _, r := range s.current(nil) {
		if taken[r.Type] == len(r.Type.Trucks) {
			t.Fatalf("type %d drives more routes than it has trucks", r.Type.ID)
		}
		truck := r.Type.Trucks[taken[r.Type]]
		taken[r.Type]++
		for nodes := range in.Trips(r.Nodes) {
			trip := model.Trip{Truck: day.Trucks[truck].Code}
			var items []loading.Item
			var orders []model.Order
			products := map[string]int{}
			for i, v := range nodes {
				visit := in.Visits[v]
				stop := model.Stop{Station: day.Station(visit.Site).Code}
				for _, o := range visit.Orders {
					objective += day.Freight(day.Terms(truck).Depot, visit.Site, o.Litres).Float()
					if o.ReturnLitres > 0 {
						stop.Returns = append(stop.Returns, model.Quantity{Product: o.Product, Litres: o.ReturnLitres})
					}
				}
				trip.Stops, orders = append(trip.Stops, stop), append(orders, visit.Orders...)
				items = routing.AppendItems(items, day, products, i, visit.Orders)
			}
			parts, _, _ := loader.Load(r.Type.Hold, items)
			for _, part := range parts {
				loads := &trip.Stops[items[part.Item].Stop].Loads
				*loads = append(*loads, model.Load{Compartment: part.Compartment + 1, Product: orders[part.Item].Product, Litres: part.Litres})
			}
			trips = append(trips, trip)
		}
	}
	plan, broken := day.Check(trips)
	return objective + (plan.Cost.Routing() + plan.Balance).Float(), broken
}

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
			for seed := range uint64(80) {
				size := 6 + int(seed%4)*int(seed%4)*6
				s := hotThread(t, sample.Mixed(seed, size, size/2), moves)
				for move := 0; s != nil && move < 80; move++ {
					before := s.score.Cost
					if s.step(); math.Abs(s.score.Cost-before) > 0.001 {
						changes++
					}
					want, broken := checked(t, s)
					if got := s.in.Total(s.score.Cost).Float(); len(broken) > 0 || math.Abs(got-want) > 0.001 {
						t.Fatalf("day %d, move %d: the search says %.4f, the check %.4f and %v", seed, move, got, want, broken)
					}
					if fresh := s.in.NewSolution(s.current(nil)); !slices.Equal(fresh.Missed, s.score.Missed) || len(fresh.Out) != len(s.out) {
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

func TestTheSearchLoopAllocatesNothing(t *testing.T) {
	days := []*model.Problem{sample.Fuel(1, 100)}
	for seed := range uint64(8) {
		days = append(days, sample.Mixed(seed, 20, 10))
	}
	for i, p := range days {
		s := hotThread(t, p, model.Moves{})
		steps := func() {
			for range 500 {
				s.step()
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
		s.step()
	}
}
