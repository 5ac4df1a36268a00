// Package restock plans rounds on which each customer's quantity is known only
// on arrival: what to load, in which order to drive, and after each stop whether
// to go on or return for more.
//
// A Planner does this for the top-up orders of a day. Solve does it for a round
// described in JSON, in any of the models of the literature.
package restock

import "github.com/fuelplan/fuelplan/solver/restock/internal/policy"

// The methods by which a policy is found.
const (
	exact     = "exact"
	heuristic = "heuristic"
)

// The largest rounds that are solved exactly. A day has many rounds to try, and
// a file has one.
var (
	exactInDay  = policy.Size{States: 2e6, Work: 2e8}
	exactInFile = policy.Size{States: 2e7, Work: 4e9}
)

// mostStops bounds a round whose stops the search chooses.
const mostStops = 200

// searchWork bounds one search for rounds, in priced states and stops. As it is
// counted and not timed, the search gives the same result on any machine.
const searchWork = 400_000_000

// searchStates is about the most states in which the search prices a round.
const searchStates = 48

// Stage is a kind of work that a Planner asks leave for.
type Stage int

// The stages.
const (
	// Build puts top-ups on rounds. Without it they are left unserved.
	Build Stage = iota
	// Improve searches for better rounds.
	Improve
	// Refine solves a round of several products exactly, not by the heuristic.
	Refine
)
