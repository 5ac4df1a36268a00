package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/pace"
)

// Restricted returns a master, ready to branch on, with those of the columns
// that can be in a solution under the cut-off. It starts from m's cuts and adds
// more while they pay. It returns nil if the meter runs out.
func (m *Master) Restricted(columns []Column, cutoff float64, meter *pace.Meter) *Master {
	r := &Master{visits: m.visits, trucks: m.trucks, cuts: m.cuts, fewest: m.fewest, most: m.most, standIn: m.standIn}
	batch := 3 * m.visits
	r.layOut(append(r.standIns(), columns[:min(len(columns), 4*batch)]...), nil)
	type priced struct {
		at      int
		reduced float64
	}
	var negatives []priced
	for lastGap, slow := math.Inf(1), 0; ; {
		prices := r.Relax(meter)
		if prices == nil || !meter.Spend(int64(1+len(columns)*(10+len(prices.Cuts))/4000)) {
			return nil
		}
		reduced := make([]float64, len(columns))
		negatives = negatives[:0]
		var least float64
		for at := range columns {
			if reduced[at] = prices.Reduced(&columns[at]); reduced[at] < -1e-6 {
				negatives = append(negatives, priced{at, reduced[at]})
			}
			least = min(least, reduced[at])
		}
		slices.SortStableFunc(negatives, func(a, b priced) int { return cmp.Compare(a.reduced, b.reduced) })
		added := 0
		for _, p := range negatives {
			if added += r.Add(columns[p.at : p.at+1]); added == batch {
				break
			}
		}
		if added > 0 {
			continue
		}

		gap := cutoff - prices.Bound - least*float64(m.visits)
		var kept []Column
		for at, c := range columns {
			if reduced[at] < gap {
				kept = append(kept, c)
			}
		}
		if columns = kept; gap > 0.97*lastGap {
			slow++
		}
		if lastGap = gap; len(columns) < 4*m.visits || slow >= 3 || !r.Tighten() {
			r.layOut(columns, r.tightCuts())
			return r
		}
	}
}
