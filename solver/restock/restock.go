// Package restock plans rounds on which each customer's quantity is known only
// on arrival: what to load, in which order to drive, and after each stop whether
// to go on or return for more.
//
// A Planner does this for the top-up orders of a day. Solve does it for a round
// described in JSON, in any of the models of the literature.
package restock

import "github.com/fuelplan/fuelplan/solver/restock/internal/answer"

// Options steer Solve. The zero value is ready to use.
type Options struct {
	// Method is "exact" or "heuristic". Empty or "auto" is exact where the round is small enough.
	Method string
	// Runs is how many rounds to simulate; 0 chooses by the round's length.
	Runs int
	Seed uint64
	// States asks for the action in every state, beside the critical numbers.
	States bool
}

// Validate refuses options that make no sense for any round.
func (o Options) Validate() error { return answer.Options(o).Validate() }

// Answer is the best policy for a file's round, or for each of the rounds into
// which its customers were shared.
type Answer struct{ answer answer.Answer }

// Solve reads a round from UTF-8 JSON and finds its policy. Every error is a
// fault of the text or of the options.
func Solve(text []byte, options Options) (*Answer, error) {
	a, err := answer.Solve(text, answer.Options(options))
	if err != nil {
		return nil, err
	}
	return &Answer{*a}, nil
}

// Unserved counts the customers that fit on no round.
func (a *Answer) Unserved() int { return a.answer.Unserved() }

// String gives the driver's card, after the costs.
func (a *Answer) String() string { return a.answer.String() }

// MarshalJSON writes a round of fixed order as one object, and chosen rounds as a list in one.
func (a *Answer) MarshalJSON() ([]byte, error) { return a.answer.MarshalJSON() }
