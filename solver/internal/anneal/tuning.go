package anneal

import (
	"os"
	"strconv"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
)

// tuning is the search's constants.
type tuning struct {
	// A ruin removes meanRemoved stops on average, in strings up to longestString.
	// A string spares about meanSpared stops in its middle at the splitRate.
	meanRemoved, longestString, splitRate, meanSpared float64
	// One position in blinkEvery is overlooked.
	blinkEvery int
	// The sweep stays dwell moves at a visit, and starts a ruin at one of the next stray.
	dwell, stray int
	// openRate is the chance that a move starts a route for its first visit.
	openRate float64
	// The chances of the three shakes of shakeClasses.
	cheapenRate, reclassRate, tradeRate float64
	// Beyond fewRoutes routes, a visit looks at those of its nearby nearest visits.
	fewRoutes, nearby int
	// The first and the last temperature, as shares of the mean leg's cost.
	hot, cold float64
}

func K(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return x
	}
	return v
}

func tuningFor(in *routing.Instance) tuning {
	return tuning{
		meanRemoved: K("rem", 10), longestString: K("len", 10), splitRate: K("split", 0.5), meanSpared: K("spare", 100),
		blinkEvery: int(K("blink", 100)), dwell: int(K("dwell", 8)), stray: int(K("stray", 32)), openRate: K("open", 0.02),
		cheapenRate: K("cheap", 0.3), reclassRate: K("recl", 0.15), tradeRate: K("trade", 0.15),
		fewRoutes: int(K("few", 16)), nearby: int(K("near", 32)),
		hot: K("hot", 0.5), cold: K("cold", 0.01),
	}
}
