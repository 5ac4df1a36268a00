package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Period adds up plans. Its saving counts only those that have a comparable manual plan.
type Period struct {
	Totals
	Days   []*PeriodDay
	Trucks []*TruckUse
	// Compared counts the days in the saving. ComparedCost and ManualCost are those days' alone.
	Compared                 int
	ComparedCost, ManualCost model.Money
	// Names lists the manual plans that any day has.
	Names    []string
	Dispatch DispatchTotals

	manual  string
	regions map[string]bool
}

// Totals are the sums that a day and a period both have.
type Totals struct {
	Cost                      model.Cost
	Distance                  model.Metres
	Litres, Capacity          model.Litres
	Trips, Rounds, Unserved   int
	ExpectedCost, TopUpSaving model.Money
}

func (t *Totals) add(o Totals) {
	t.Cost, t.Distance, t.Litres, t.Capacity = t.Cost.Plus(o.Cost), t.Distance+o.Distance, t.Litres+o.Litres, t.Capacity+o.Capacity
	t.Trips, t.Rounds, t.Unserved = t.Trips+o.Trips, t.Rounds+o.Rounds, t.Unserved+o.Unserved
	t.ExpectedCost, t.TopUpSaving = t.ExpectedCost+o.ExpectedCost, t.TopUpSaving+o.TopUpSaving
}

// Fill is the share of the trucks' capacity that the trips load.
func (t *Totals) Fill() float64 { return Ratio(t.Litres, t.Capacity) }

// PerCubicMetre is the cost for each m³ delivered.
func (t *Totals) PerCubicMetre() model.Money { return perCubicMetre(t.Cost.Total, t.Litres) }

// PeriodDay is one date and region of a period.
type PeriodDay struct {
	store.Day
	Totals
	Version, Alternative int
	Stale, Approved      bool
	Deviation            model.Money
	// Bound and GapPercent are nil where no bound was proven.
	Bound      *model.Money
	GapPercent *float64
	Manual     []*Comparison
	// Against is nil on a day that is not in the saving.
	Against *Comparison
	// Cumulative is the period's saving up to and with this day.
	Cumulative model.Money
	// Dispatch is nil for a plan that is not current.
	Dispatch *Dispatch
}

// TruckUse is a truck's work over the period.
type TruckUse struct {
	store.TruckDay
	// Used and Available count days. Carried is its capacity, once for each trip.
	Used, Available int
	Carried         model.Litres
}

// Fill is the share of its capacity that its trips load.
func (u *TruckUse) Fill() float64 { return Ratio(u.Litres, u.Carried) }

// Use is the share of its available days on which it went out.
func (u *TruckUse) Use() float64 { return Ratio(u.Used, u.Available) }

// NewPeriod compares each day with the manual plan of that name or, with no name, its cheapest.
func NewPeriod(figures []store.DayFigures, manual string) *Period {
	p := &Period{manual: manual, regions: map[string]bool{}}
	trucks, names := map[string]*TruckUse{}, map[string]bool{}
	for _, f := range figures {
		d := &PeriodDay{Day: f.Day, Version: f.Version, Alternative: f.Alternative, Stale: f.Stale, Approved: f.Approved, Totals: Totals{
			Cost: f.Cost, Distance: f.Distance, Litres: f.Litres, Trips: f.Trips, Unserved: f.Unserved,
			ExpectedCost: f.ExpectedCost, TopUpSaving: f.TopUpSaving,
		}}
		d.Deviation, d.Bound, d.GapPercent = f.Deviation, f.Bound, f.GapPercent
		if f.Dispatch != nil {
			d.Dispatch = &Dispatch{DispatchFigures: *f.Dispatch, Day: d}
			p.Dispatch.add(d.Dispatch)
		}
		for _, t := range f.Fleet {
			d.Capacity, d.Rounds = d.Capacity+t.Capacity*model.Litres(t.Trips), d.Rounds+t.Rounds
			if trucks[t.Truck] == nil {
				trucks[t.Truck] = &TruckUse{}
			}
			trucks[t.Truck].add(t)
		}
		for _, m := range f.Manual {
			names[m.Name] = true
		}
		if d.Manual, d.Against = compare(f.Manual, manual); d.Against != nil {
			p.Compared, p.ComparedCost, p.ManualCost = p.Compared+1, p.ComparedCost+f.Cost.Total, p.ManualCost+d.Against.Total
		}
		d.Cumulative = p.Saving()
		p.add(d.Totals)
		p.Days, p.regions[f.Region] = append(p.Days, d), true
	}
	p.Names = slices.Sorted(maps.Keys(names))
	p.Trucks = slices.SortedFunc(maps.Values(trucks), func(a, b *TruckUse) int { return naturalOrder(a.Truck, b.Truck) })
	return p
}

func (u *TruckUse) add(t store.TruckDay) {
	u.Truck, u.Capacity, u.Available = t.Truck, t.Capacity, u.Available+1
	if t.Trips+t.Rounds > 0 {
		u.Used++
	}
	u.Trips, u.Rounds, u.Carried = u.Trips+t.Trips, u.Rounds+t.Rounds, u.Carried+t.Capacity*model.Litres(t.Trips)
	u.Litres, u.Distance, u.Work, u.Cost = u.Litres+t.Litres, u.Distance+t.Distance, u.Work+t.Work, u.Cost+t.Cost
}

// naturalOrder puts T2 before T10.
func naturalOrder(a, b string) int {
	split := func(code string) (string, int) {
		stem := strings.TrimRight(code, "0123456789")
		n, _ := strconv.Atoi(code[len(stem):])
		return stem, n
	}
	stemA, numberA := split(a)
	stemB, numberB := split(b)
	return cmp.Or(cmp.Compare(stemA, stemB), cmp.Compare(numberA, numberB), cmp.Compare(a, b))
}

// Saving is the manual cost less the planned cost of the compared days.
func (p *Period) Saving() model.Money { return p.ManualCost - p.ComparedCost }

// SavingShare is the saving as a share of the manual cost.
func (p *Period) SavingShare() float64 { return Ratio(p.Saving(), p.ManualCost) }

// SeveralRegions says that a row needs its region to be told from the others.
func (p *Period) SeveralRegions() bool { return len(p.regions) > 1 }

// Unit is what a row of Days is.
func (p *Period) Unit() string {
	if p.SeveralRegions() {
		return "region-day"
	}
	return "day"
}

// Basis says which days the saving counts, and against what.
func (p *Period) Basis() string {
	which := "the cheapest comparable manual plan of each day"
	if p.manual != "" {
		which = fmt.Sprintf("the manual plan “%s”", p.manual)
	}
	planned := show.Count(len(p.Days), "planned "+p.Unit())
	switch {
	case p.Compared == 0 && p.manual != "":
		return fmt.Sprintf("There is no saving to show: %s is comparable on 0 of %s.", which, planned)
	case p.Compared == 0:
		return fmt.Sprintf("There is no saving to show: a comparable manual plan exists on 0 of %s.", planned)
	}
	basis := fmt.Sprintf("The saving counts %d of %s, against %s.", p.Compared, planned, which)
	if p.Compared < len(p.Days) {
		basis += " The others have none that is a fair comparison."
	}
	return basis
}

// Why says what keeps a day out of the saving.
func (d *PeriodDay) Why() string {
	switch {
	case d.Against != nil:
		return ""
	case len(d.Manual) == 0:
		return "no manual plan"
	}
	return "none comparable"
}

// Marks lists what a reader should know before trusting the day's figures.
func (d *PeriodDay) Marks() string {
	var marks []string
	if d.Unserved > 0 {
		marks = append(marks, fmt.Sprintf("%d unserved", d.Unserved))
	}
	if d.Stale {
		marks = append(marks, "stale")
	}
	if d.Approved {
		marks = append(marks, "approved")
	}
	return strings.Join(marks, ", ")
}
