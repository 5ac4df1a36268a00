// Package answer solves the rounds of a restock file, and prints them as text and as JSON.
package answer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/restock/internal/spec"
)

// exactInFile is the largest round that is solved exactly where it is the only one.
var exactInFile = policy.Size{States: 2e7, Work: 4e9}

// Options are those of restock.Solve.
type Options struct {
	Method string
	Runs   int
	Seed   uint64
	States bool
}

// The limits of what Options may ask.
const (
	mostRuns         = 10_000_000
	mostVisits       = 500_000_000
	mostStatesListed = 500_000
)

// Validate refuses options that make no sense for any round.
func (o Options) Validate() error {
	if !slices.Contains([]string{"", "auto", policy.ExactMethod, policy.HeuristicMethod}, o.Method) {
		return fmt.Errorf("method %q is none of auto, exact and heuristic", o.Method)
	}
	if o.Runs < 0 || o.Runs == 1 || o.Runs > mostRuns {
		return fmt.Errorf("runs must be from 2 to %d", mostRuns)
	}
	return nil
}

// Answer is the best policy for a file's round, or for each of the rounds into
// which its customers were shared.
type Answer struct {
	spec     *spec.Spec
	rounds   []*roundAnswer
	unserved []leftOut
	notes    []string
}

type leftOut struct {
	Customer int    `json:"customer"`
	Name     string `json:"name,omitempty"`
	Reason   string `json:"reason"`
}

// roundAnswer is one round's part of the JSON.
type roundAnswer struct {
	ExpectedCost float64 `json:"expected_cost"`
	// Margin is set where the cost is not exact: simulated, or from an iteration cut short.
	Margin       float64 `json:"expected_cost_margin,omitempty"`
	ExpectedTime float64 `json:"expected_time,omitempty"`
	// CardCost is set where the card is shorter than the policy, and dearer.
	CardCost      float64      `json:"card_cost,omitempty"`
	WhenEmptyCost float64      `json:"when_empty_cost"`
	Method        string       `json:"method"`
	States        float64      `json:"states"`
	FirstLoad     []int        `json:"first_load"`
	Simulation    simulation   `json:"simulation"`
	Stops         []stopAnswer `json:"stops"`

	round  *policy.Round
	policy policy.Policy
	// small says that the round's states can be gone through one by one.
	small bool
}

type simulation struct {
	Runs      int     `json:"runs"`
	Mean      float64 `json:"mean"`
	Margin    float64 `json:"margin"`
	Deviation float64 `json:"deviation"`
	P5        float64 `json:"p5"`
	P50       float64 `json:"p50"`
	P95       float64 `json:"p95"`
}

// Solve reads a round from UTF-8 JSON and finds its policy. Every error is a
// fault of the text or of the options.
func Solve(text []byte, options Options) (*Answer, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	s, err := spec.Read(text)
	if err != nil {
		return nil, err
	}
	if size := s.AggregateSize(); !size.Within(exactInFile) && !s.Size().Within(exactInFile) {
		return nil, fmt.Errorf("even with its products counted as one, the round has %s; count in a larger unit", overLimit(size, exactInFile))
	}
	a := &Answer{spec: s, notes: s.Notes}
	if err := a.checkDemands(); err != nil {
		return nil, err
	}
	if s.Costs != nil {
		err = a.share(options)
	} else {
		err = a.add(&s.Round, count(len(s.Demands)), exactInFile, options)
	}
	if err != nil {
		return nil, err
	}
	return a, nil
}

func overLimit(size, limit policy.Size) string {
	if size.States > limit.States {
		return fmt.Sprintf("%.3g states, and the limit is %.3g", size.States, limit.States)
	}
	return fmt.Sprintf("%.3g states times outcomes, and the limit is %.3g", size.Work, limit.Work)
}

func count(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// checkDemands notes the demands that may be beyond the truck, and refuses those far beyond it.
func (a *Answer) checkDemands() error {
	const mostTrips = 100
	s := a.spec
	var beyond []string
	for customer, demand := range s.Demands {
		loads := 0.0
		if s.Tanks == nil {
			loads = float64(max(demand.Most(0, s.Products-1), demand.Most(s.Products, s.Products))) / float64(s.Capacity)
		}
		for product, size := range s.Tanks {
			loads = max(loads, float64(demand.Most(product, product))/float64(size))
		}
		if loads > mostTrips {
			return fmt.Errorf("%s: the demand may be %.0f times the truck's capacity, and the limit is %d; are both in the same unit?", a.customer(customer), loads, mostTrips)
		}
		if loads > 1 {
			beyond = append(beyond, a.customer(customer))
		}
	}
	if beyond != nil {
		a.notes = append(a.notes, "a demand may be beyond the truck's capacity, and then takes several trips: "+card.SomeOf(beyond))
	}
	return nil
}

func (a *Answer) customer(index int) string {
	return cmp.Or(a.spec.Names[index], fmt.Sprint("customer ", index+1))
}

// solveRound finds a round's policy, and its cost as far as that can be computed.
func solveRound(r *policy.Round, limit policy.Size, options Options) (*roundAnswer, error) {
	size := r.Size()
	round := &roundAnswer{round: r, Method: policy.ExactMethod, States: size.States, small: size.Within(limit)}
	// With one product the aggregate is the round itself.
	round.small = round.small || r.Products == 1 && size.Within(exactInFile)
	switch {
	case options.Method == policy.ExactMethod && !round.small:
		return nil, fmt.Errorf("the round is too large for the exact method: it has %s; use the heuristic, or count in a larger unit", overLimit(size, limit))
	case options.Method == policy.HeuristicMethod || !round.small:
		round.Method, round.policy = policy.HeuristicMethod, policy.Heuristic(r)
		var err error
		round.ExpectedCost, round.Margin, err = round.measure(round.policy, r.Prices, options)
		return round, err
	}
	best := policy.Solve(r)
	round.policy, round.ExpectedCost, round.Margin = best, best.Cost, best.Doubt
	return round, nil
}

// measure prices a policy exactly where it can, and by simulation elsewhere.
func (round *roundAnswer) measure(p policy.Policy, prices []policy.Price, options Options) (mean, margin float64, err error) {
	r := *round.round
	if r.Prices = prices; round.small && r.Horizon == policy.Finite {
		return policy.Evaluate(&r, p).Total(prices), 0, nil
	}
	// With another seed, the simulation that is reported beside it is still a check.
	options.Seed++
	sample, err := simulate(&r, p, options)
	if err != nil {
		return 0, 0, err
	}
	return sample.Mean(), sample.Margin(), nil
}

func simulate(r *policy.Round, p policy.Policy, options Options) (policy.Sample, error) {
	runs := cmp.Or(options.Runs, min(max(2_000_000/r.Products/r.Visits(), 20), 20_000))
	if runs*r.Visits() > mostVisits {
		return policy.Sample{}, fmt.Errorf("%d runs of %d visits are over the limit of %d visits; ask for fewer runs", runs, r.Visits(), mostVisits)
	}
	return policy.Simulate(r, p, runs, options.Seed)
}

// add solves a round of some customers, checks it by simulation, and writes its card.
func (a *Answer) add(r *policy.Round, customers []int, limit policy.Size, options Options) error {
	if states := r.Size().States; options.States && states > mostStatesListed {
		return fmt.Errorf("the round has %.3g states, and at most %d can be listed", states, mostStatesListed)
	}
	round, err := solveRound(r, limit, options)
	if err != nil {
		return err
	}
	sample, err := simulate(r, round.policy, options)
	if err != nil {
		return err
	}
	round.Simulation = simulation{
		len(sample.Costs), tidy(sample.Mean()), tidy(sample.Margin()), tidy(sample.Deviation()),
		tidy(sample.Percentile(5)), tidy(sample.Percentile(50)), tidy(sample.Percentile(95)),
	}
	if round.WhenEmptyCost, _, err = round.measure(policy.WhenEmpty(r), r.Prices, options); err != nil {
		return err
	}
	if a.spec.Times != nil {
		if round.ExpectedTime, _, err = round.measure(round.policy, legs(a.spec.Times, customers, 0), options); err != nil {
			return err
		}
	}
	round.FirstLoad = round.policy.First()
	a.describe(round, customers, options.States)
	for _, x := range []*float64{&round.ExpectedCost, &round.Margin, &round.ExpectedTime, &round.CardCost, &round.WhenEmptyCost} {
		*x = tidy(*x)
	}
	a.rounds = append(a.rounds, round)
	return nil
}

// tidy rounds away the digits that are only noise.
func tidy(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// Unserved counts the customers that fit on no round.
func (a *Answer) Unserved() int { return len(a.unserved) }

func (a *Answer) expectedCost() float64 {
	total := 0.0
	for _, round := range a.rounds {
		total += round.ExpectedCost
	}
	return tidy(total)
}

// MarshalJSON writes a round of fixed order as one object, and chosen rounds as a list in one.
func (a *Answer) MarshalJSON() ([]byte, error) {
	type common struct {
		Horizon  policy.Horizon `json:"horizon"`
		Discount float64        `json:"discount,omitempty"`
		Notes    []string       `json:"notes,omitempty"`
	}
	c := common{a.spec.Horizon, a.spec.Discount, a.notes}
	if a.spec.Costs == nil {
		return json.Marshal(struct {
			*roundAnswer
			common
		}{a.rounds[0], c})
	}
	method := policy.ExactMethod
	if slices.ContainsFunc(a.rounds, func(round *roundAnswer) bool { return round.Method == policy.HeuristicMethod }) {
		method = policy.HeuristicMethod
	}
	return json.Marshal(struct {
		ExpectedCost float64        `json:"expected_cost"`
		Method       string         `json:"method"`
		Rounds       []*roundAnswer `json:"rounds"`
		Unserved     []leftOut      `json:"unserved"`
		common
	}{a.expectedCost(), method, append([]*roundAnswer{}, a.rounds...), append([]leftOut{}, a.unserved...), c})
}
