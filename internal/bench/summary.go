package bench

import (
	"math"
	"time"
)

// summary is one solver's runs on one case. Its figures leave out failed runs.
type summary struct {
	runs, failed      int
	reached, proven   int
	mean, best, worst float64
	wall              time.Duration
	steps, peak       int64
}

func summarise(c Case, runs []run) summary {
	// References are printed to three decimals for days, and to two for instances.
	rounding := 0.00051
	if c.vrplibType != "" {
		rounding = 0.0051
	}
	s := summary{runs: len(runs), best: math.Inf(1)}
	for _, r := range runs {
		if r.err != nil {
			s.failed++
			continue
		}
		if r.cost <= c.cost+rounding {
			s.reached++
		}
		if r.proven {
			s.proven++
		}
		s.mean += r.cost
		s.best, s.worst = min(s.best, r.cost), max(s.worst, r.cost)
		s.wall += r.wall
		s.steps += r.steps
		s.peak = max(s.peak, r.peak)
	}
	s.mean /= float64(max(1, s.good()))
	return s
}

func (s summary) good() int { return s.runs - s.failed }
