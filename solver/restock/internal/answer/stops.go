package answer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/card"
	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
	"github.com/fuelplan/fuelplan/solver/model"
)

// stopAnswer is the policy after one stop. Under the heuristic for a hold, its
// critical numbers are those of the aggregate product.
type stopAnswer struct {
	// Customer counts from 1, in the file's order.
	Customer int    `json:"customer"`
	Name     string `json:"name,omitempty"`
	// Threshold is set where one stock decides: the truck goes on with this much.
	Threshold *int          `json:"threshold,omitempty"`
	GoOn      []policy.Step `json:"go_on,omitempty"`
	// RestockUnder is the heuristic's for compartments: see policy.Line.
	RestockUnder [][]int     `json:"restock_under,omitempty"`
	RestockLoad  []int       `json:"restock_load,omitempty"`
	TwoTripsFrom []int       `json:"two_trips_from,omitempty"`
	OneTripLoads []tripLoad  `json:"one_trip_loads,omitempty"`
	Card         []string    `json:"card"`
	States       []stateLine `json:"states,omitempty"`
}

// tripLoad is what to load beside what is owed, for one trip to the depot and back.
type tripLoad struct {
	Owed       int   `json:"owed"`
	LeftBehind int   `json:"left_behind"`
	Load       []int `json:"load"`
}

type stateLine struct {
	Stock  []int  `json:"stock"`
	Space  *int   `json:"space,omitempty"`
	Action string `json:"action"`
	// LeavesWith is the stock on the way to the next customer.
	LeavesWith []int `json:"leaves_with"`
}

// mostPhrases is how many cases one sentence of a card lists.
const mostPhrases = 12

// wording adds the words for a hold to those of a card.
type wording struct{ card.Wording }

func (a *Answer) wording() wording {
	w := wording{card.Wording{Products: a.spec.ProductNames, Litres: model.Litres(a.spec.UnitLitres), Refill: "fill up"}}
	if w.Products == nil {
		w.Products = make([]string, a.spec.Products)
		for product := 0; len(w.Products) > 1 && product < len(w.Products); product++ {
			w.Products[product] = fmt.Sprint("product ", product+1)
		}
	}
	return w
}

// describe condenses a round's policy, stop by stop.
func (a *Answer) describe(round *roundAnswer, customers []int, withStates bool) {
	r, w := round.round, a.wording()
	// Critical numbers come from an optimal policy: the round's own, or its aggregate's.
	best, _ := round.policy.(*policy.Optimal)
	short, _ := round.policy.(*policy.Card)
	if shared, is := round.policy.(*policy.Shared); is {
		best = shared.Total
	} else if best != nil && r.Tanks != nil && r.Horizon == policy.Finite {
		var tally policy.Tally
		if short, tally = best.Card(); tally.Total(r.Prices) > round.ExpectedCost+0.001 {
			round.CardCost = tally.Total(r.Prices)
		}
	}
	for stop, customer := range customers {
		line := stopAnswer{Customer: customer + 1, Name: a.spec.Names[customer]}
		switch {
		case stop == r.Decisions():
			line.Card = []string{card.RoundDone}
		case best == nil:
			line.Threshold, line.RestockUnder, line.RestockLoad = &short.Stops[stop].Total, short.Stops[stop].Corners, r.Tanks
		default:
			c := best.Critical(stop)
			if !c.Exact {
				a.notes = append(a.notes, "after "+a.customer(customer)+" the costs reward running out, so thresholds do not tell the whole policy; list the states")
			}
			line.fill(round, stop, c)
			line.Card = w.critical(r, line, c, round.Method == policy.HeuristicMethod)
		}
		if short != nil {
			line.Card = w.After(r, short, stop)
		}
		if withStates && stop < r.Decisions() {
			line.States = listStates(round, stop)
		}
		round.Stops = append(round.Stops, line)
	}
}

func (line *stopAnswer) fill(round *roundAnswer, stop int, c policy.Critical) {
	r := round.round
	if line.GoOn, line.TwoTripsFrom = c.GoOn, c.TwoTripsFrom; len(c.GoOn[0].Stock) == 0 {
		line.GoOn, line.Threshold = nil, &c.GoOn[0].From
	}
	switch p := round.policy.(type) {
	case *policy.Optimal:
		line.RestockLoad = p.Reload(stop)
	case *policy.Shared:
		line.RestockLoad = p.Load((stop+1)%len(r.Demands), p.Total.Reload(stop)[0])
	}
	if r.Tanks != nil {
		return
	}
	try := func(owed, left int) {
		stock, load := make([]int, r.Products), make([]int, r.Products)
		if stock[0] = -owed; round.policy.Decide(stop, stock, -left, load) == policy.OneTrip {
			line.OneTripLoads = append(line.OneTripLoads, tripLoad{owed, left, load})
		}
	}
	for owed := range min(r.Demands[stop].Most(0, r.Products-1), r.Capacity) {
		try(owed+1, 0)
	}
	for left := range min(r.Demands[stop].Most(r.Products, r.Products), r.Capacity) {
		try(0, left+1)
	}
}

func listStates(round *roundAnswer, stop int) []stateLine {
	var lines []stateLine
	round.round.EachState(stop, func(stock []int, space int) {
		line := stateLine{Stock: slices.Clone(stock), LeavesWith: make([]int, len(stock))}
		if line.Action = round.policy.Decide(stop, stock, space, line.LeavesWith).String(); round.round.Returns {
			line.Space = &space
		}
		lines = append(lines, line)
	})
	return lines
}

// load is short, for lists: the products' quantities in their order.
func (w wording) load(units []int) string {
	parts := make([]string, len(units))
	for i, n := range units {
		parts[i] = w.Amount(n)
	}
	return strings.Join(parts, " + ")
}

func phrases(list []string, between string) string {
	if len(list) > mostPhrases {
		list = append(list[:mostPhrases:mostPhrases], fmt.Sprintf("%d more cases (see --json)", len(list)-mostPhrases))
	}
	return strings.Join(list, between)
}

// critical puts a stop's critical numbers into words.
func (w wording) critical(r *policy.Round, line stopAnswer, c policy.Critical, inAll bool) []string {
	restock := "return to the depot and load " + w.load(line.RestockLoad)
	if r.Tanks != nil {
		restock = "return to the depot and " + w.Refill
	}
	var cases []string
	for _, least := range c.Least {
		stock, space := least, 0
		if r.Returns {
			stock, space = least[:len(least)-1], least[len(least)-1]
		}
		text := w.load(stock)
		if inAll {
			text += " in all"
		}
		if space > 0 {
			text += " and room for " + w.Amount(space)
		}
		cases = append(cases, text)
	}
	var sentences []string
	switch {
	case cases == nil:
		sentences = []string{restock}
	case policy.Sum(c.Least[0]) == 0:
		if sentences = []string{"go on"}; r.Tanks == nil {
			sentences[0] += "; after two trips, load " + w.load(line.RestockLoad)
		}
	case len(c.Least[0]) == 1 && inAll:
		sentences = []string{"under " + cases[0] + ", " + restock}
	case len(c.Least[0]) == 1:
		sentences = []string{"under " + w.Of(c.Least[0][0], 0) + ", " + restock}
	default:
		sentences = []string{"go on with at least " + phrases(cases, ", or "), "otherwise " + restock}
	}
	if r.Tanks != nil {
		return sentences
	}
	return append(sentences, w.oneTrips(r, line)...)
}

// oneTrips lists the debts that one trip settles, with runs of like loads merged.
func (w wording) oneTrips(r *policy.Round, line stopAnswer) []string {
	var owing, leaving []string
	text := func(t tripLoad) string {
		if len(t.Load) == 1 && t.Load[0] == r.Capacity-max(t.Owed, t.LeftBehind) {
			return "all that fits"
		}
		return w.load(t.Load)
	}
	for loads := line.OneTripLoads; len(loads) > 0; {
		first, run := loads[0], 1
		for run < len(loads) && text(loads[run]) == text(first) && loads[run].Owed+loads[run].LeftBehind == first.Owed+first.LeftBehind+run {
			run++
		}
		span := w.Amount(first.Owed + first.LeftBehind)
		if run > 1 {
			span += " to " + w.Amount(first.Owed+first.LeftBehind+run-1)
		}
		if loads = loads[run:]; first.Owed > 0 {
			owing = append(owing, span+": "+text(first))
		} else {
			leaving = append(leaving, span+": "+text(first))
		}
	}
	var sentences []string
	if owing != nil {
		sentences = append(sentences, "one trip if short by "+phrases(owing, "; "))
	}
	if leaving != nil {
		sentences = append(sentences, "one trip if leaving behind "+phrases(leaving, "; "))
	}
	if owing != nil && leaving != nil {
		var both []string
		for left, from := range line.TwoTripsFrom[1:] {
			if from > 0 && from < line.TwoTripsFrom[left] {
				both = append(both, fmt.Sprintf("short by %s or more and leaving %s or more", w.Amount(from), w.Amount(left+1)))
			}
		}
		if both != nil {
			sentences = append(sentences, "but two trips if "+phrases(both, ", or "))
		}
	}
	return sentences
}
