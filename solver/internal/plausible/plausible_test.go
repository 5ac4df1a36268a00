package plausible

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// larissa is a depot with stations 3, 16 and 35 km away along the great circle.
func larissa() *model.Problem {
	return &model.Problem{
		Date:   "2026-01-15",
		Depots: []model.Depot{{Code: "D", Position: &model.Position{Lat: 39.639, Lon: 22.4191}}},
		Stations: []model.Station{
			{Code: "A", Position: &model.Position{Lat: 39.6605, Lon: 22.442}},
			{Code: "B", Position: &model.Position{Lat: 39.738, Lon: 22.289}},
			{Code: "C", Position: &model.Position{Lat: 39.894, Lon: 22.188}},
		},
		Trucks: []model.Truck{{Code: "T", Depot: "D", Compartments: []model.Litres{6000, 4000}}},
		Orders: []model.Order{{ID: 1, Station: "A", Product: "diesel", Litres: 6000}, {ID: 2, Station: "B", Product: "diesel", Litres: 4000}},
	}
}

func road(from, to string, km float64, minutes ...float64) model.Road {
	r := model.Road{From: from, To: to, Distance: model.Kilometres(km)}
	for _, m := range minutes {
		r.Time = new(model.Minutes(m))
	}
	return r
}

func move(station int, lat, lon float64) func(*model.Problem) {
	return func(p *model.Problem) { p.Stations[station].Position = &model.Position{Lat: lat, Lon: lon} }
}

func roads(list ...model.Road) func(*model.Problem) { return func(p *model.Problem) { p.Roads = list } }

// left lists the sites that still have coordinates, and the roads.
func left(p *model.Problem) (text string) {
	if p.Depots[0].Position != nil {
		text = "D"
	}
	for _, s := range p.Stations {
		if s.Position != nil {
			text += s.Code
		}
	}
	for _, r := range p.Roads {
		if text += " " + r.From + r.To; r.Time != nil {
			text += fmt.Sprint(r.Time.Minutes())
		}
	}
	return text
}

func TestAbsurdDataIsNamedAndWhatCannotBeRightIsSetAside(t *testing.T) {
	for name, c := range map[string]struct {
		change      func(*model.Problem)
		doubt, left string
	}{
		"a station at 0,0":  {move(1, 0, 0), "station B is at lat 0, lon 0, which is in the Atlantic", "DAC"},
		"swapped":           {move(1, 22.289, 39.738), "its lat and lon look swapped", "DAC"},
		"a lost minus sign": {move(2, 39.894, -22.188), "station C is at lat 39.894, lon -22.188", "DAB"},
		// A degree of latitude is 111.2 km, and D lies at 39.639.
		"a wrong digit": {move(2, 36.639, 22.4191), "station C is 334 km from the nearest depot", "DABC"},
		"most stations wrong": {func(p *model.Problem) {
			move(0, 22.442, 39.66)(p)
			move(1, 22.289, 39.738)(p)
		}, "station A is at", "DC"},
		"a depot at 0,0":  {func(p *model.Problem) { p.Depots[0].Position = &model.Position{} }, "depot D is at lat 0, lon 0", "ABC"},
		"a swapped depot": {func(p *model.Problem) { p.Depots[0].Position = &model.Position{Lat: 22.4191, Lon: 39.639} }, "look swapped", "ABC"},
		"no depot to go by": {func(p *model.Problem) {
			p.Depots[0].Position = nil
			move(0, 3.966, 22.442)(p)
		}, "km from the other stations", "BC"},
		"metres":            {roads(road("D", "A", 4000), road("D", "B", 20.4), road("D", "C", 44900)), "as if given in metres", "DABC DB"},
		"a closed road":     {roads(road("D", "A", 9999), road("D", "B", 20.4)), "D to A has 9999.0 km", "DABC DA DB"},
		"a long way round":  {roads(road("D", "B", 204)), "D to B has 204.0 km against 15.7", "DABC DB"},
		"too short":         {roads(road("D", "C", 4.49)), "shorter than the straight line", "DABC DC"},
		"miles":             {roads(road("D", "A", 2.5), road("D", "B", 12.7), road("D", "C", 27.9)), "are they in miles", "DABC DA DB DC"},
		"a triangle of 0":   {roads(road("D", "B", 20), road("B", "D", 0), road("D", "D", 0)), "taken as not filled in: B to D", "DABC DB DD"},
		"a triangle of 0:0": {roads(road("D", "B", 20, 25), road("B", "D", 20, 0), road("D", "C", 45, 0)), "0 minutes", "DABC DB25 BD25 DC"},
		"seconds":           {roads(road("D", "B", 20, 1500)), "are their minutes seconds", "DABC DB1500"},
		"hours":             {roads(road("D", "B", 20, 0.5)), "are their minutes hours", "DABC DB0.5"},
		"six litres":        {func(p *model.Problem) { p.Orders[0].Litres = 6 }, "station A orders 6 l of diesel", "DABC"},
		"a truck in m3":     {func(p *model.Problem) { p.Trucks[0].Compartments = []model.Litres{6, 4} }, "truck T has a compartment of 4 l", "DABC"},
		"a tank in m3":      {func(p *model.Problem) { p.Tanks = []model.Tank{{Station: "A", Code: "1", Capacity: 30}} }, "tank 1 of station A holds 30 l", "DABC"},
		"an allocation in m3": {func(p *model.Problem) {
			p.Supply = []model.Supply{{Depot: "D", Product: "diesel", Available: new(model.Litres(30))}}
		}, "depot D has 30 l of diesel", "DABC"},
		"a price by the litre": {func(p *model.Problem) {
			p.Supply = []model.Supply{{Depot: "D", Product: "diesel", PerM3: new(model.MoneyOf(1.25))}, {Depot: "E", Product: "diesel", PerM3: new(model.MoneyOf(1260))}}
		}, "diesel costs 1.25 at depot D and 1260.00 at depot E", "DABC"},
		"a payload in tonnes": {func(p *model.Problem) { p.Trucks[0].PayloadKg = 24 }, "truck T carries 24 kg", "DABC"},
		"service in seconds":  {func(p *model.Problem) { p.Stations[0].Service = new(model.Minutes(1800)) }, "station A takes 1800 minutes", "DABC"},
		"loading in days":     {func(p *model.Problem) { p.Depots[0].LoadTime = new(model.Minutes(0.5 / 24)) }, "depot D takes 0.01667 minutes", "DABC"},
		"pasted twice": {func(p *model.Problem) {
			p.Orders = append(p.Orders, p.Orders...)
			p.Orders[2].ID, p.Orders[3].ID = 3, 4
		}, "twice? They are: 6,000 l of diesel for station A; 4,000 l of diesel for station B", "DABC"},
		"two spellings": {func(p *model.Problem) { p.Trucks[0].Products = []string{"Diesel"} }, `"Diesel" and "diesel" differ only`, "DABC"},
	} {
		t.Run(name, func(t *testing.T) {
			given, twin := larissa(), larissa()
			c.change(given)
			c.change(twin)
			got := Screen(given)
			if doubts := fmt.Sprint(got.Doubts); !strings.Contains(doubts, c.doubt) || left(got) != c.left {
				t.Errorf("left %q with the doubts %s", left(got), doubts)
			}
			if !reflect.DeepEqual(given, twin) {
				t.Error("the given problem was changed")
			}
			if again := Screen(got); !reflect.DeepEqual(again, got) {
				t.Errorf("a second screening gives %v", again.Doubts)
			}
			if given.Date = ""; Screen(given) != given {
				t.Error("a problem with no date is judged")
			}
		})
	}
}

// Networks of one to three depots, anywhere on the globe, with stations up to 250 km
// from their depot in every direction and roads of 1.1 to 1.8 times the flat distance.
func TestOrdinaryNetworksRaiseNoDoubt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		p := &model.Problem{Date: "2026-01-15"}
		lat, lon, reach := random.Float64()*110-55, random.Float64()*340-170, 5+random.Float64()*245
		for d := range 1 + random.IntN(3) {
			depot := model.Depot{Code: fmt.Sprint("D", d), Position: &model.Position{Lat: lat + 4*float64(d), Lon: lon}}
			p.Depots = append(p.Depots, depot)
			for s := range 8 + random.IntN(30) {
				km, code := reach*(0.3+0.7*random.Float64()), fmt.Sprint(d, "-", s)
				north, east := math.Sincos(random.Float64() * 2 * math.Pi)
				p.Stations = append(p.Stations, model.Station{Code: code, Position: &model.Position{
					Lat: depot.Position.Lat + km*north/111.2, Lon: lon + km*east/111.2/math.Cos(depot.Position.Lat*math.Pi/180),
				}})
				km *= 1.1 + 0.7*random.Float64()
				p.Roads = append(p.Roads, road(depot.Code, code, km, km*1.2))
			}
		}
		if got := Screen(p); got != p {
			day, _ := json.Marshal(p)
			t.Fatalf("%v in %s", got.Doubts, day)
		}
	}
}

func TestThePlanNamesTheDoubtsAndTheTripsThatLastDays(t *testing.T) {
	given := larissa()
	move(1, 0, 0)(given)
	p, start := Screen(given), time.Date(2026, 1, 15, 6, 0, 0, 0, time.UTC)
	plan := &model.Plan{
		Trips:        []model.Trip{{Truck: "T", Number: 1, Distance: 2_500_000, LoadsAt: start, ReturnsAt: start.Add(50 * time.Hour)}},
		Unserved:     []model.Unserved{{Station: "B", Cause: model.CauseNoRoad}, {Station: "A", Cause: model.CauseFleet, Reason: "full"}},
		Notes:        []string{"a pin"},
		Alternatives: []model.Plan{{}},
	}
	Annotate(p, plan)
	if len(plan.Notes) != 3 || !strings.HasPrefix(plan.Notes[0], "station B") || !strings.HasPrefix(plan.Notes[1], "trip 1 of truck T takes 50 hours for 2500 km") {
		t.Errorf("the notes are %q", plan.Notes)
	}
	if plan.Unserved[0].Reason != plan.Notes[0] || plan.Unserved[1].Reason != "full" || len(plan.Alternatives[0].Notes) != 1 {
		t.Errorf("unserved: %v; the alternative's notes: %q", plan.Unserved, plan.Alternatives[0].Notes)
	}
}

func BenchmarkScreenAMillionRoads(b *testing.B) {
	p := &model.Problem{Date: "2026-01-15"}
	for i := range 1000 {
		p.Stations = append(p.Stations, model.Station{Code: fmt.Sprint("S", i), Position: &model.Position{Lat: 39 + float64(i)/1000, Lon: 22}})
	}
	for i, from := range p.Stations {
		for j, to := range p.Stations {
			p.Roads = append(p.Roads, road(from.Code, to.Code, math.Abs(float64(i-j))*0.15))
		}
	}
	for b.Loop() {
		if got := Screen(p); got != p {
			b.Fatal(got.Doubts)
		}
	}
}
