package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// period adds up plans. Its saving counts only those that have a comparable manual plan.
type period struct {
	totals
	Days   []*periodDay
	Trucks []*truckUse
	// Compared counts the days in the saving. ComparedCost and ManualCost are those days' alone.
	Compared                 int
	ComparedCost, ManualCost model.Money
	// Names lists the manual plans that any day has.
	Names []string

	manual  string
	regions map[string]bool
}

// totals are the sums that a day and a period both have.
type totals struct {
	Cost                      model.Cost
	Distance                  model.Metres
	Litres, Capacity          model.Litres
	Trips, Rounds, Unserved   int
	ExpectedCost, TopUpSaving model.Money
}

func (t *totals) add(o totals) {
	t.Cost, t.Distance, t.Litres, t.Capacity = t.Cost.Plus(o.Cost), t.Distance+o.Distance, t.Litres+o.Litres, t.Capacity+o.Capacity
	t.Trips, t.Rounds, t.Unserved = t.Trips+o.Trips, t.Rounds+o.Rounds, t.Unserved+o.Unserved
	t.ExpectedCost, t.TopUpSaving = t.ExpectedCost+o.ExpectedCost, t.TopUpSaving+o.TopUpSaving
}

func (t *totals) Fill() float64 { return ratio(t.Litres, t.Capacity) }

func (t *totals) PerCubicMetre() model.Money { return perCubicMetre(t.Cost.Total, t.Litres) }

type periodDay struct {
	store.Day
	totals
	Version, Alternative int
	Stale, Approved      bool
	Manual               []*comparison
	// Against is nil on a day that is not in the saving.
	Against *comparison
	// Cumulative is the period's saving up to and with this day.
	Cumulative model.Money
}

// truckUse is a truck's work over the period.
type truckUse struct {
	store.TruckDay
	// Used and Available count days. Carried is its capacity, once for each trip.
	Used, Available int
	Carried         model.Litres
}

func (u *truckUse) Fill() float64 { return ratio(u.Litres, u.Carried) }

func (u *truckUse) Use() float64 { return ratio(u.Used, u.Available) }

func newPeriod(figures []store.DayFigures, manual string) *period {
	p := &period{manual: manual, regions: map[string]bool{}}
	trucks, names := map[string]*truckUse{}, map[string]bool{}
	for _, f := range figures {
		d := &periodDay{Day: f.Day, Version: f.Version, Alternative: f.Alternative, Stale: f.Stale, Approved: f.Approved, totals: totals{
			Cost: f.Cost, Distance: f.Distance, Litres: f.Litres, Trips: f.Trips, Unserved: f.Unserved,
			ExpectedCost: f.ExpectedCost, TopUpSaving: f.TopUpSaving,
		}}
		for _, t := range f.Fleet {
			d.Capacity, d.Rounds = d.Capacity+t.Capacity*model.Litres(t.Trips), d.Rounds+t.Rounds
			if trucks[t.Truck] == nil {
				trucks[t.Truck] = &truckUse{}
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
		p.add(d.totals)
		p.Days, p.regions[f.Region] = append(p.Days, d), true
	}
	p.Names = slices.Sorted(maps.Keys(names))
	p.Trucks = slices.SortedFunc(maps.Values(trucks), func(a, b *truckUse) int { return naturalOrder(a.Truck, b.Truck) })
	return p
}

func (u *truckUse) add(t store.TruckDay) {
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

func (p *period) Saving() model.Money { return p.ManualCost - p.ComparedCost }

func (p *period) SavingShare() float64 { return ratio(p.Saving(), p.ManualCost) }

// SeveralRegions says that a row needs its region to be told from the others.
func (p *period) SeveralRegions() bool { return len(p.regions) > 1 }

// Unit is what a row of Days is.
func (p *period) Unit() string {
	if p.SeveralRegions() {
		return "region-day"
	}
	return "day"
}

// Basis says which days the saving counts, and against what.
func (p *period) Basis() string {
	which := "the cheapest comparable manual plan of each day"
	if p.manual != "" {
		which = fmt.Sprintf("the manual plan “%s”", p.manual)
	}
	planned := count(len(p.Days), "planned "+p.Unit())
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
func (d *periodDay) Why() string {
	switch {
	case d.Against != nil:
		return ""
	case len(d.Manual) == 0:
		return "no manual plan"
	}
	return "none comparable"
}

// Marks lists what a reader should know before trusting the day's figures.
func (d *periodDay) Marks() string {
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
