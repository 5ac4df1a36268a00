package restock

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/solver/restock/internal/spec"
)

// printed is the JSON as a user's program reads it.
type printed struct {
	ExpectedCost float64 `json:"expected_cost"`
	Margin       float64 `json:"expected_cost_margin"`
	ExpectedTime float64 `json:"expected_time"`
	WhenEmpty    float64 `json:"when_empty_cost"`
	Method       string
	FirstLoad    []int `json:"first_load"`
	Simulation   struct{ Mean, Margin float64 }
	Stops        []struct {
		Customer  int
		Threshold int
		States    []struct {
			Stock  []int
			Space  int
			Action string
		}
	}
	Rounds   []printed
	Unserved []struct {
		Customer int
		Reason   string
	}
	Notes []string
}

func solveText(t testing.TB, text string, options Options) printed {
	t.Helper()
	answer, err := Solve([]byte(text), options)
	if err != nil {
		t.Fatal(err)
	}
	out, err := json.Marshal(answer)
	if err != nil {
		t.Fatal(err)
	}
	var p printed
	if err := json.Unmarshal(out, &p); err != nil {
		t.Fatal(err)
	}
	return p
}

func example(t testing.TB, name string) string {
	t.Helper()
	text, err := fs.ReadFile(examples.FS, "restock/"+name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const networkA = `"depot_costs": [6, 7, 8, 7, 5, 4, 8, 6, 5, 8], "next_costs": [9, 6, 9, 5, 7, 10, 9, 8, 9]`

func TestFilesGiveTheCostsOfThePapersAndOfArithmetic(t *testing.T) {
	const one = `{"capacity": 2, "depot_costs": [5], `
	for text, want := range map[string]float64{
		example(t, "returns.json"):      65.2915,
		example(t, "two-products.json"): 114.2697,
		example(t, "repeating.json"):    44.6653,
		`{"capacity": 10, "penalty": 5, ` + networkA + `, "demand": [{"binomial": {"n": 10, "p": 0.4}}]}`: 109.2392,
		// One-way: 5 out and 1 back, and again half the time.
		one + `"return_costs": [1], "demand": [{"history": [1, 3]}]}`: 9,
		// 5 units take three loads.
		one + `"demand": [{"uniform": {"min": 5, "max": 5}}]}`: 30,
		// Either product takes 2, never both: the hold is right half the time, compartments always.
		one + `"joint": [[0, 0, 0.5], [], [0.5]]}`: 15,
		`{"compartments": [2, 2], "depot_costs": [5], "joint": [{"demand": [2, 0], "p": 0.5}, {"demand": [0, 2], "p": 0.5}]}`: 10,
		// Returns of 3 overflow the hold one time in four.
		one + `"joint": [{"demand": [1], "returns": 3, "p": 0.25}, {"demand": [2], "p": 0.75}]}`: 12.5,
		// The second customer's own demand needs a full truck: 1 + 1 + 1 + 1.
		`{"capacity": 2, "depot_costs": [1, 1], "next_costs": [1], "demand": [{"pmf": [0, 1]}], "customers": [{}, {"demand": [{"estimate": {"mean": 2, "spread": 0}}]}]}`: 4,
		// Nobody takes anything: 5 to get there, then 1 + 1/2 + 1/4…
		one + `"horizon": "discounted", "discount": 0.5, "next_costs": [1], "demand": [{"pmf": [1]}]}`: 7,
	} {
		got := solveText(t, text, Options{Runs: 2000})
		if math.Abs(got.ExpectedCost-want) > 0.001 || got.Method != "exact" || math.Abs(got.Simulation.Mean-want) > 2*got.Simulation.Margin+0.001 {
			t.Errorf("%s: %v by %s, simulated %+v; want %v", text, got.ExpectedCost, got.Method, got.Simulation, want)
		}
	}
}

func TestTheJSONHasThresholdsFirstLoadAndStates(t *testing.T) {
	var thresholds []int
	for _, stop := range solveText(t, `{"capacity": 10, `+networkA+`, "demand": [{"binomial": {"n": 10, "p": 0.4}}]}`, Options{Runs: 2}).Stops[:9] {
		thresholds = append(thresholds, stop.Threshold)
	}
	if want := []int{8, 4, 5, 3, 5, 8, 4, 6, 5}; !slices.Equal(thresholds, want) {
		t.Errorf("thresholds %v, want %v", thresholds, want)
	}
	got := solveText(t, example(t, "returns.json"), Options{Runs: 2, States: true})
	actions := map[[2]int]string{}
	for _, state := range got.Stops[0].States {
		actions[[2]int{state.Stock[0], state.Space}] = state.Action
	}
	for state, want := range map[[2]int]string{{-5, 4}: "one_trip", {-5, -7}: "two_trips", {1, 4}: "go_on", {1, 3}: "restock", {6, 5}: ""} {
		if actions[state] != want {
			t.Errorf("state %v: %q, want %q", state, actions[state], want)
		}
	}
	if !slices.Equal(got.FirstLoad, []int{7}) {
		t.Errorf("first load %v, want 7", got.FirstLoad)
	}
}

func TestTheHeuristicTakesOverPastTheLimitAndSaysSo(t *testing.T) {
	for _, truck := range []string{`"capacity": 60`, `"capacity": 60, "returns": {"uniform": {"max": 9}}`, `"compartments": [20, 20, 20, 20, 20, 20]`} {
		text := `{` + truck + `, ` + networkA + `, "demand": [` + strings.Repeat(`{"uniform": {"max": 6}}, `, 5) + `{"uniform": {"max": 9}}]}`
		got := solveText(t, text, Options{Runs: 2000})
		if got.Method != "heuristic" || got.Margin == 0 || len(got.FirstLoad) != 6 || math.Abs(got.Simulation.Mean-got.ExpectedCost) > 3*got.Margin {
			t.Errorf("%s: %+v", truck, got)
		}
		if _, err := Solve([]byte(text), Options{Method: "exact"}); err == nil || !strings.Contains(err.Error(), "too large for the exact method") {
			t.Errorf("%s: the exact method gave %v", truck, err)
		}
	}
	if got := solveText(t, example(t, "two-products.json"), Options{Method: "heuristic", Runs: 2}); got.Method != "heuristic" || got.Margin != 0 || got.ExpectedCost < 114.2697 {
		t.Errorf("asked for, the heuristic gave %v ± %v by %s", got.ExpectedCost, got.Margin, got.Method)
	}
}

func TestWhatIsMendedOrAssumedIsNoted(t *testing.T) {
	got := solveText(t, `{"capacity": 1, "horizon": "discounted", "depot_costs": [5], "next_costs": [1], "demand": [{"pmf": [0.333, 0.333, 0.333]}]}`, Options{Runs: 2})
	for _, want := range []string{"no discount is given", "demand[0].pmf sum to 0.999", "beyond the truck's capacity, and then takes several trips: customer 1"} {
		if !strings.Contains(strings.Join(got.Notes, "\n"), want) {
			t.Errorf("no note of %q in %q", want, got.Notes)
		}
	}
}

// scatter is a file of customers at random places, whose stops are to be ordered.
func scatter(seed uint64, customers int, rest string) (text string, costs [][]float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	x, y := make([]float64, customers+1), make([]float64, customers+1)
	for i := 1; i <= customers; i++ {
		x[i], y[i] = 100*random.Float64()-50, 100*random.Float64()-50
	}
	for i := range x {
		costs = append(costs, nil)
		for j := range x {
			costs[i] = append(costs[i], math.Round(math.Hypot(x[i]-x[j], y[i]-y[j])+max(0, y[j]-y[i])/5))
		}
	}
	matrix, _ := json.Marshal(costs)
	return fmt.Sprintf(`{"costs": %s, "times": %s, %s}`, matrix, matrix, rest), costs
}

const tenOfB = `"capacity": 10, "demand": [{"binomial": {"n": 10, "p": 0.4}}]`

func TestTheChosenOrderIsTheBestOfAllOrders(t *testing.T) {
	for seed := range uint64(3) {
		text, costs := scatter(seed, 5, tenOfB+`, "trucks": 1`)
		best := math.Inf(1)
		var try func(order []int)
		try = func(order []int) {
			for next := 1; next <= 5; next++ {
				if !slices.Contains(order, next) {
					try(append(slices.Clone(order), next))
				}
			}
			if len(order) < 5 {
				return
			}
			var legs [3][]float64
			for at, customer := range order {
				legs[0], legs[1], legs[2] = append(legs[0], costs[0][customer]), append(legs[1], costs[customer][0]), append(legs[2], costs[customer][order[(at+1)%5]])
			}
			fixed := strings.ReplaceAll(fmt.Sprintf(`{"depot_costs":%v,"return_costs":%v,"next_costs":%v,`, legs[0], legs[1], legs[2][:4]), " ", ",")
			best = min(best, solveText(t, fixed+tenOfB+"}", Options{Runs: 2}).ExpectedCost)
		}
		try(nil)
		if got := solveText(t, text, Options{Runs: 2}).ExpectedCost; math.Abs(got-best) > 1e-5 {
			t.Errorf("seed %d: %v, and the best order costs %v", seed, got, best)
		}
	}
}

func TestSharedRoundsKeepTheirCaps(t *testing.T) {
	const two = `"demand": [{"uniform": {"max": 4}}, {"uniform": {"max": 3}}]`
	for _, c := range []struct {
		rest       string
		cost, time float64
		why        string
	}{
		{tenOfB + `, "max_cost": 200`, 200, math.Inf(1), ""},
		{`"capacity": 8, "returns": {"uniform": {"max": 2}}, "max_time": 220, ` + two, math.Inf(1), 220, ""},
		{`"compartments": [6, 5], "max_cost": 200, "trucks": 1, ` + two, 200, math.Inf(1), "raise trucks from 1"},
		{tenOfB + `, "max_cost": 80`, 80, math.Inf(1), "even alone its expected cost"},
	} {
		text, _ := scatter(1, 9, c.rest)
		got := solveText(t, text, Options{Runs: 2})
		var customers []int
		for _, round := range got.Rounds {
			if round.ExpectedCost > c.cost || round.ExpectedTime > c.time {
				t.Errorf("%s: a round costs %v and takes %v", c.rest, round.ExpectedCost, round.ExpectedTime)
			}
			for _, stop := range round.Stops {
				customers = append(customers, stop.Customer)
			}
		}
		for _, left := range got.Unserved {
			if customers = append(customers, left.Customer); c.why == "" || !strings.Contains(left.Reason, c.why) {
				t.Errorf("%s: customer %d is left out: %s", c.rest, left.Customer, left.Reason)
			}
		}
		if slices.Sort(customers); !slices.Equal(customers, []int{1, 2, 3, 4, 5, 6, 7, 8, 9}) || c.why != "" && len(got.Unserved) == 0 {
			t.Errorf("%s: it accounts for %v, and leaves out %d", c.rest, customers, len(got.Unserved))
		}
	}
}

func TestAFaultIsNamedByItsPlaceAndCause(t *testing.T) {
	const start = `{"capacity": 5, "depot_costs": [1, 2], "next_costs": [1],` + "\n"
	const demand = `"demand": [{"pmf": [1]}]`
	for text, want := range map[string]string{
		"":                                       "line 1: the file is empty",
		"[1]":                                    "line 1: expected an object with capacity",
		start + demand + ",\n}":                  "line 3: this is not JSON: invalid character '}' looking for beginning of object key string (remove the comma",
		start + demand:                           "line 2: this is not JSON: unexpected end",
		start + demand + "}\n{}":                 "line 3: this is not JSON",
		start + "\"\xe9\": 1}":                   "line 2: the text is not UTF-8",
		start + demand + `, "capacty": 1}`:       "line 2: capacty: unknown key; the keys here are capacity,",
		start + demand + `, "capacity": 1}`:      "line 2: capacity: the key is given twice",
		start + demand + `, "penalty": -1}`:      "penalty: -1 is not from 0 to",
		start + demand + `, "penalty": 1e999}`:   "penalty: 1e999 is not from 0 to",
		start + demand + `, "penalty": "3"}`:     `penalty: expected a number, found the text "3"`,
		start + demand + `, "horizon": "x"}`:     `horizon: "x" is none of finite, average and discounted`,
		start + demand + `, "discount": 0.9}`:    `discount: it needs the horizon "discounted"`,
		start + demand + `, "trucks": 2}`:        "trucks: it needs the matrix costs",
		start + demand + `, "customers": [{}]}`:  "customers: the list has 1 entries, and needs 2",
		start + demand + `, "compartments": []}`: "capacity: it is one hold",
		start + demand + `, "joint": [[1]]}`:     "joint: give demand or joint, not both",
		start + `"horizon": "average"}`:          "next_costs: the list has 1 entries, and 2 customers need 2: a repeating round has one from the last",
		start + `"penalty": 1}`:                  "demand is missing",
		start + `"demand": [{}]}`:                "demand[0]: a distribution is exactly one of",
		start + `"joint": [[0.5], [0.1]]}`:       "joint: the probabilities sum to 0.6, not 1",

		start + demand + `, "products": ["\u001b[2J"]}`:                                     "products[0]: a name may not hold control characters",
		start + `"demand": [{"pmf": [0.5, 0.4]}]}`:                                          "line 2: demand[0].pmf: the probabilities sum to 0.9, not 1",
		start + `"demand": [{"uniform": {"max": 2000}}]}`:                                   "customer 1: the demand may be 400 times the truck's capacity",
		start + `"demand": [{"pmf": [1.5, -0.5]}]}`:                                         "demand[0].pmf[0]: 1.5 is not from 0 to 1",
		start + `"demand": [{"binomial": {"n": 2.5, "p": 1}}]}`:                             "demand[0].binomial.n: 2.5 is not a whole number",
		start + `"demand": [{"binomial": {"n": 2}}]}`:                                       "demand[0].binomial: p is missing",
		start + `"demand": [{"uniform": {"min": 3, "max": 2}}]}`:                            "demand[0].uniform.max: 2 is not from 3 to",
		start + demand + `, "customers": [{}, {"joint": [[1]]}]}`:                           "customers[1].joint[0]: this has 2 products, and an earlier demand has 1",
		start + `"demand": ` + strings.Repeat("[", 50) + strings.Repeat("]", 50) + "}":      "nested more than 12 deep",
		`{"depot_costs": [1], ` + demand + `}`:                                              "capacity is missing",
		`{"capacity": 0, "depot_costs": [1], ` + demand + `}`:                               "capacity: 0 is not from 1 to 100000",
		`{"capacity": 1, "costs": [[0, null], [1, 0]], ` + demand + `}`:                     "costs[0][1]: the truck may have to reload",
		`{"capacity": 1, "costs": [[0, 1], [1]], ` + demand + `}`:                           "costs[1]: the list has 1 entries, and needs 2",
		`{"compartments": [1], "depot_costs": [1], "returns": {"pmf": [1]},` + demand + `}`: "compartments: returns need one hold",
		`{"capacity": 100000, "depot_costs": [1], "returns": {"pmf": [1]},` + demand + `}`:  "1e+10 states, and the limit is 2e+07; count in a larger unit",
	} {
		if _, err := Solve([]byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s:\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func FuzzSolve(f *testing.F) {
	for _, name := range []string{"returns.json", "two-products.json", "repeating.json", "heating-oil.json"} {
		f.Add(example(f, name))
	}
	f.Add(`{"compartments":[2,2],"costs":[[0,1,2],[1,0,null],[2,1,0]],"max_cost":9,"joint":[{"demand":[2,0],"p":0.5},{"demand":[0,3],"p":0.5}]}`)
	f.Add(`{"capacity":3,"horizon":"discounted","depot_costs":[1],"next_costs":[0],"joint":[[0.5],[0,0.5]],"returns":{"history":[1.5,4]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := spec.Read([]byte(text)); err == nil && s.Size().Work > 2e5 {
			t.Skip("valid, and too large to solve many times a second")
		}
		for _, method := range []string{"exact", "heuristic"} {
			answer, err := Solve([]byte(text), Options{Method: method, Runs: 2, States: true})
			if err != nil {
				if !strings.HasPrefix(err.Error(), "line ") && !strings.Contains(err.Error(), "and the limit is") {
					t.Fatalf("the error names no place: %v", err)
				}
				return
			}
			if out, err := json.Marshal(answer); err != nil || strings.Contains(string(out), `"expected_cost":-`) || answer.String() == "" {
				t.Fatalf("%s, %v", out, err)
			}
		}
	})
}

func BenchmarkHundredCustomersInAFile(b *testing.B) {
	text, _ := scatter(1, 100, `"capacity": 40, "demand": [{"binomial": {"n": 10, "p": 0.4}}], "max_cost": 250`)
	for b.Loop() {
		got := solveText(b, text, Options{})
		b.ReportMetric(got.ExpectedCost, "expected-cost")
		b.ReportMetric(float64(len(got.Unserved)), "unserved")
	}
}
