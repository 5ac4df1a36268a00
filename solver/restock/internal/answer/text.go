package answer

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/solver/internal/rounds/policy"
)

// String gives the driver's card, after the costs.
func (a *Answer) String() string {
	var out strings.Builder
	say := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	if a.spec.Costs != nil {
		say("Expected cost of all rounds: %.3f", a.expectedCost())
	}
	for _, left := range a.unserved {
		say("Unserved: %s: %s.", a.customer(left.Customer-1), left.Reason)
	}
	for i, round := range a.rounds {
		if a.spec.Costs != nil {
			say("\nRound %d of %d", i+1, len(a.rounds))
		}
		a.sayCosts(say, round)
		a.sayCard(say, round)
	}
	a.sayRules(say)
	for _, note := range a.notes {
		say("\nNote: %s.", note)
	}
	return out.String()
}

type sayer func(format string, args ...any)

func (a *Answer) sayCosts(say sayer, round *roundAnswer) {
	what := map[policy.Horizon]string{
		policy.Finite: "Expected cost", policy.Average: "Average cost a visit", policy.Discounted: "Expected discounted cost",
	}[a.spec.Horizon]
	how := "exact"
	if round.Margin > 0 {
		how = "exact method, stopped before it settled"
	}
	if round.Method == policy.HeuristicMethod {
		how = "aggregate-product heuristic"
		if !round.small {
			how += fmt.Sprintf(", as %.3g states are too many to solve exactly", round.States)
		}
	}
	cost := fmt.Sprintf("%.3f", round.ExpectedCost)
	if round.Margin > 0 {
		cost += fmt.Sprintf(" ± %.3f", round.Margin)
	}
	row := func(label, format string, args ...any) { say("%-27s%s", label, fmt.Sprintf(format, args...)) }
	row(what, "%s (%s)", cost, how)
	if round.CardCost > 0 {
		row("By the short card below", "%.3f", round.CardCost)
	}
	if saving := round.WhenEmptyCost - round.ExpectedCost; saving > 0 {
		row("Returning only when empty", "%.3f (the policy saves %.1f%%)", round.WhenEmptyCost, 100*saving/round.WhenEmptyCost)
	} else {
		row("Returning only when empty", "%.3f", round.WhenEmptyCost)
	}
	if a.spec.Times != nil {
		row("Expected time", "%.3f", round.ExpectedTime)
	}
	s := round.Simulation
	row(fmt.Sprintf("Simulated %d times", s.Runs), "%.3f ± %.3f; 9 runs in 10 cost %.3f to %.3f", s.Mean, s.Margin, s.P5, s.P95)
}

func (a *Answer) sayCard(say sayer, round *roundAnswer) {
	w := a.wording()
	var first []string
	for product, units := range round.FirstLoad {
		first = append(first, w.Of(units, product))
	}
	say("\nLoad %s.", strings.Join(first, " + "))
	for stop, line := range round.Stops {
		place := fmt.Sprint("after stop ", stop+1)
		if line.Name != "" || a.spec.Costs != nil {
			place += " (" + a.customer(line.Customer-1) + ")"
		}
		place += ": "
		for _, sentence := range line.Card {
			say("%s%s", place, sentence)
			place = "    "
		}
		for _, state := range line.States {
			space := ""
			if state.Space != nil {
				space = ", room " + w.Amount(*state.Space)
			}
			say("      stock %s%s: %s, leave with %s", w.load(state.Stock), space, strings.ReplaceAll(state.Action, "_", " "), w.load(state.LeavesWith))
		}
	}
}

func (a *Answer) sayRules(say sayer) {
	switch {
	case len(a.rounds) == 0:
	case a.spec.Tanks != nil:
		say("\nIf you run dry, fill up at the depot and come back to finish; the card then\napplies to what is left. Where no line applies, go on.")
	default:
		say("\nOne trip: fetch what is owed, with the load shown on top; finish the stop; go on.")
		say("Two trips, in every other case of a stop left unfinished: fetch only what is\nowed; finish the stop; restock at the depot.")
		if a.spec.Returns {
			say("If both short and leaving returns behind, take the smaller load (--states lists each case).")
		}
	}
}
