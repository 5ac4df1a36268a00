package anneal

// The search's constants. They were chosen by factorial experiments over fuel
// days and VRPLIB files together; near these values the results are flat.

// The ruin.
const (
	// It cuts fewestStrings and up to moreStrings more, rounded down.
	fewestStrings, moreStrings = 1.5, 2.7
	// A string is at most shorterBy stops under the mean trip, within these bounds.
	shorterBy, leastLongest, longestString = 1.5, 2.5, 15.0
	// A string spares about meanSpared stops in its middle at the spareRate.
	spareRate, meanSpared = 0.6, 100
	// The sweep stays dwell moves at a visit, and starts a ruin at one of the next stray.
	dwell, stray = 2, 32
	// At the crossRate a ruin crosses two tails. That share of them starts a route, and that share takes the rest of the day.
	crossRate, newTailRate, dayTailRate = 0.15, 0.1, 0.5
)

// The placing of visits.
const (
	// One position in blinkEvery is overlooked.
	blinkEvery = 100
	// Beyond fewRoutes routes, a visit looks at those of its nearby nearest visits, which are at most the 64 bits of a mask.
	fewRoutes, nearby = 16, 28
	// An offer is taken if its true cost is within nearEnough mean legs of the next.
	nearEnough = 0.002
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

// Whole trips.
const (
	// tripRate is the share of the swaps of trucks that move one trip, where trucks make several.
	tripRate = 0.6
	// depotRate is the chance that a ruined trip is loaded elsewhere before it is filled again.
	depotRate = 0.2
	// swapRate weighs the swaps of trucks and of trips against the ruins, and tripShake is the chance that a ruin moves a trip.
	swapRate, tripShake = 0.6, 0.2
	// A trip is offered to so many trucks, and may cost so many mean legs more on them.
	handOverTries, handOverLegs = 8, 0.5
)

// Stations that are served in part, in pieces, or on a later day.
const (
	// Half the moves recall stations that are left out, and each such station adds this many stations' share.
	recallWeight = 25
	// varyRate is the chance that parts are tried before the whole, where they may well be better.
	varyRate, leastSplitRate = 0.2, 0.02
	// So many sets of rows are tried for a visit, and so many trips for a piece.
	partTries, pieceTries = 3, 4
	// aimLowRate is the chance that a piece takes less than it could.
	aimLowRate, mostPieces = 0.3, 60
	// A ruin recalls stations that can wait from among so many nearest, and serves them at a loss at the eagerRate.
	nearWaiting, eagerRate = 8, 0.25
	// fillPasses bounds the rounds in which a solution is completed.
	fillPasses = 4
	// The price of a litre left out rises by a share each epoch, most when one station is out, and by mostPenalty in all.
	penaltyRise, leastPenaltyRise, mostPenalty = 0.5, 0.12, 1e8
)

// The cooling.
const (
	epochs = 60
	// The temperatures, as shares of the mean leg's cost. The first is for the shortest strings.
	hot, firm, cold = 0.4, 0.05, 0.008
	// firmAt is the share of the epochs that leads from hot to firm.
	firmAt = 0.8
	// Hot and firm grow by shortHeat times the share of the stations left out, up to mostShortHeat times.
	shortHeat, mostShortHeat = 25, 5
)

// The population.
const (
	// A day of n visits gets one replica for every replicaMoves times n squared moves.
	replicaMoves, mostReplicas = 3.0, 64
	// From cullFrom to firmAt the population shrinks to the share of survivors.
	cullFrom, survivors = 0.1, 0.2
	// copyRate is the share of the replicas that each of those epochs replaces.
	copyRate = 0.12
	// Until lastTrial, that share of the replicas tries to do with a truck less, each for so many epochs.
	lastTrial, trialShare, trialEpochs = 0.6, 0.1, 10
)
