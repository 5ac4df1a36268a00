package anneal

// The search's constants. They were chosen by factorial experiments over fuel
// days and VRPLIB files together; near these values the results are flat.

// The ruin.
const (
	// It cuts fewestStrings and up to moreStrings more, rounded down.
	fewestStrings, moreStrings = 1.5, 2.7
	// A string is at most shorterBy stops under the mean trip, within these bounds.
	shorterBy, leastLongest, longestString = 1.5, 2.5, 15
	// A string spares about meanSpared stops in its middle at the splitRate.
	splitRate, meanSpared = 0.6, 100
	// The sweep stays dwell moves at a visit, and starts a ruin at one of the next stray.
	dwell, stray = 2, 32
)

// The placing of visits.
const (
	// One position in blinkEvery is overlooked.
	blinkEvery = 100
	// Beyond fewRoutes routes, a visit looks at those of its nearby nearest visits.
	fewRoutes, nearby = 16, 28
	// openRate is the chance that a move starts a route for its first visit.
	openRate = 0.02
	// The chances of the three shakes of shakeClasses.
	cheapenRate, reclassRate, tradeRate = 0.3, 0.15, 0.15
	// A move displaces up to longestChain visits. Each is among the displaceable
	// nearest to the one that takes its place, and the best displaceTries are tested.
	longestChain, displaceable, displaceTries = 5, 24, 3
	// In that choice, a whole truck's litres are worth so many mean legs.
	truckloadLegs = 4
)

// The cooling.
const (
	epochs = 60
	// The temperatures, as shares of the mean leg's cost.
	hot, firm, cold = 0.4, 0.05, 0.008
	// firmAt is the share of the epochs that leads from hot to firm.
	firmAt = 0.8
)

// The population.
const (
	// A day of n visits gets one replica for every replicaMoves times n squared moves.
	replicaMoves, mostReplicas = 4, 64
	// From cullFrom to firmAt the population shrinks to the share of survivors.
	cullFrom, survivors = 0.1, 0.2
	// copyRate is the share of the replicas that each of those epochs replaces.
	copyRate = 0.12
)
