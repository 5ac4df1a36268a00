package scheduler

import (
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func TestTheClockCountsOnlyWhileTheDayIsDriven(t *testing.T) {
	clock := func(day, hour int) time.Time { return time.Date(2027, 3, day, hour, 0, 0, 0, time.UTC) }
	hour := func(h model.Clock) *model.Clock { return new(h * 3600) }
	for name, c := range map[string]struct {
		loaded bool
		now    time.Time
		from   *model.Clock
		want   model.Seconds
	}{
		"the evening before":              {true, clock(1, 20), nil, 0},
		"on the day, with nothing loaded": {false, clock(2, 11), nil, 0},
		"on the day":                      {true, clock(2, 11), nil, 11},
		"a time that is given":            {true, clock(2, 23), hour(10), 10},
		"after midnight":                  {true, clock(3, 1), nil, 25},
		"a time given after midnight":     {true, clock(3, 1), hour(2), 26},
		"one given for before midnight":   {true, clock(3, 1), hour(23), 23},
		"a week later":                    {true, clock(9, 1), hour(2), 2},
	} {
		current := &store.Dispatch{Day: store.Day{Date: "2027-03-02"}}
		current.Plan = &model.Plan{Trips: []model.Trip{{ReturnsAt: clock(3, 4)}}}
		if c.loaded {
			current.Loaded = []model.LoadedTrip{{Truck: "T1", Trip: 1}}
		}
		if got := moment(current, c.from, c.now); got != c.want*3600 {
			t.Errorf("%s: the rest starts at %v hours, want %d", name, got.Minutes()/60, c.want)
		}
	}
}

func TestAScheduledRunKeepsMovesAndLoadedTrips(t *testing.T) {
	t.Parallel()
	day := store.Day{Region: store.DefaultRegion, Date: "2027-03-02"}
	db := storetest.New(t, storetest.Network, storetest.Orders(day.Date))
	p := Planner{Store: db.Store, Rules: model.DefaultRules(), Options: model.Options{Iterations: 300, Threads: 1}}
	scheduled := func() *Outcome {
		out, err := p.run(t.Context(), &store.Run{Day: day, Kind: store.Scheduled}, "")
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	scheduled()
	if _, err := p.Move(t.Context(), store.Seen{Day: day}, model.Pick{Station: "A"}, model.Place{Truck: "T3"}, ""); err != nil {
		t.Fatal(err)
	}
	if out := scheduled(); out.Plan != nil {
		t.Errorf("with the same input, a scheduled run replaced the move by version %d", out.Version)
	}
	// Planned afresh, A and C would share a truck.
	db.SQL(`SELECT record_loaded('2027-03-02', 'T3'); SELECT add_order('2027-03-02', 'C', 'diesel', 2000)`)
	scheduled()
	db.Want(`SELECT version, station, status, truck = 'T3' FROM stop_progress ORDER BY 2`, "3|A|aboard|t", "3|B|planned|f", "3|C|planned|f")
}
