package drawing

import (
	"fmt"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// slot is a day of a chart, or some weeks in a long period.
type slot struct {
	start string
	// compared and manual are the costs of the plans in the saving; other is that of the rest.
	compared, manual, other model.Money
	planned                 bool
}

// SlotDays is how many days share a pair of bars.
func SlotDays(p *report.Period) int {
	const mostSlots, week = 93, 7
	days := report.DaysBetween(p.Days[0].Date, p.Days[len(p.Days)-1].Date) + 1
	if days <= mostSlots {
		return 1
	}
	return week * ((days + week*mostSlots - 1) / (week * mostSlots))
}

// slotsOf covers the first to the last planned date, gaps included.
func slotsOf(p *report.Period) []slot {
	var slots []slot
	first, size := p.Days[0].Date, SlotDays(p)
	for _, d := range p.Days {
		for at := report.DaysBetween(first, d.Date) / size; len(slots) <= at; {
			slots = append(slots, slot{start: report.AddDays(first, len(slots)*size)})
		}
		s := &slots[len(slots)-1]
		if s.planned = true; d.Against == nil {
			s.other += d.Cost.Total
		} else {
			s.compared, s.manual = s.compared+d.Cost.Total, s.manual+d.Against.Total
		}
	}
	return slots
}

func middle(slot, of int) float64 { return 100 * (float64(slot) + 0.5) / float64(of) }

func dateTicks(slots []slot) []tick {
	const most = 5
	layout := "2 Jan"
	if report.DaysBetween(slots[0].start, slots[len(slots)-1].start) > 300 {
		layout = "Jan 06"
	}
	var ticks []tick
	for i := 0; i < len(slots); i += (len(slots) + most - 1) / most {
		ticks = append(ticks, tick{middle(i, len(slots)), show.Date(layout, slots[i].start)})
	}
	return ticks
}

// CostChart draws planned beside manual cost. The cost of plans with nothing to
// compare is paler, so that bars side by side always cover the same orders.
func CostChart(p *report.Period, units show.Units) *Chart {
	slots := slotsOf(p)
	var high model.Money
	for _, s := range slots {
		high = max(high, s.manual, s.compared+s.other)
	}
	y := newAxis(0, high.Float())
	c := &Chart{Label: "Planned against manual cost; the table of days has the figures", X: dateTicks(slots), Y: y.ticks(y.down)}
	width := min(38/float64(len(slots)), 7)
	for i, s := range slots {
		add := func(class, what string, x float64, from, amount model.Money) {
			if top := y.down((from + amount).Float()); amount > 0 {
				c.Bars = append(c.Bars, bar{class, fmt.Sprintf("%s: %s %s", show.ShortDate(s.start), what, units.Money(amount)), x, top, width, y.down(from.Float()) - top})
			}
		}
		x := middle(i, len(slots))
		if s.manual == 0 {
			x += width / 2
		}
		add("first", "planned", x-width, 0, s.compared)
		add("pale", "planned, not compared", x-width, s.compared, s.other)
		add("second", "manual", x, 0, s.manual)
	}
	return c
}

// SavingChart draws the cumulative saving. It is nil where no day is compared.
func SavingChart(p *report.Period, units show.Units) *Chart {
	if p.Compared == 0 {
		return nil
	}
	const mostDots = 31
	slots := slotsOf(p)
	sums := make([]model.Money, len(slots))
	var sum, low, high model.Money
	for i, s := range slots {
		sum += s.manual - s.compared
		sums[i], low, high = sum, min(low, sum), max(high, sum)
	}
	y := newAxis(low.Float(), high.Float())
	c := &Chart{Label: "Cumulative saving, which ends at " + units.Money(sum), X: dateTicks(slots), Y: y.ticks(y.down)}
	list := []point{{0, y.down(0)}}
	for i, s := range slots {
		at := point{middle(i, len(slots)), y.down(sums[i].Float())}
		if list = append(list, at); s.manual > 0 && (len(slots) <= mostDots || i == len(slots)-1) {
			c.Dots = append(c.Dots, dot{at.X, at.Y, show.ShortDate(s.start) + ": " + units.Money(sums[i])})
		}
	}
	c.Lines = []line{{"area", points(append(list, point{list[len(list)-1].X, y.down(0)}))}, {"gain", points(list)}}
	return c
}
