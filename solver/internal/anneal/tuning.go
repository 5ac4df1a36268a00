package anneal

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

func newTuning() tuning {
	return tuning{
		meanRemoved: 10, longestString: 10, splitRate: 0.5, meanSpared: 100,
		blinkEvery: 100, dwell: 8, stray: 32, openRate: 0.02,
		cheapenRate: 0.3, reclassRate: 0.15, tradeRate: 0.15,
		fewRoutes: 16, nearby: 32,
		hot: 0.5, cold: 0.01,
	}
}
