package model

import (
	"cmp"
	"slices"
	"time"
)

// Openings lists when work may start at a site, in order; nil is always, and an
// empty list never. Those that begin at NextMidnight or later serve only overnight shifts.
func (d *Day) Openings(site int) []Span { return d.openings[site] }

// opening is when work can start at a site for a truck that is there from a time,
// and whether it ever can. So much of the work must fit before closing.
func (t *tripCheck) opening(site int, window Span, from, mustFit Seconds) (Seconds, bool) {
	from = max(from, window.From)
	if t.openings[site] == nil {
		return from, from <= window.To
	}
	for _, open := range t.openings[site] {
		if start := max(from, open.From); start+mustFit <= open.To && start <= window.To && (t.turn.Overnight || open.From < t.NextMidnight()) {
			return start, true
		}
	}
	return from, false
}

func (d *Day) listOpenings() {
	d.openings = make([][]Span, len(d.points))
	rows := map[int][]Hours{}
	for _, row := range d.Hours {
		rows[d.sites[row.Site]] = append(rows[d.sites[row.Site]], row)
	}
	for site := range d.openings {
		var usual Hours
		if site >= len(d.Depots) {
			usual.Opens, usual.Closes = d.Station(site).Opens, d.Station(site).Closes
		}
		switch {
		case len(rows[site]) > 0:
			d.openings[site] = d.calendar.weekly(rows[site], usual)
		case !usual.closed():
			d.openings[site] = d.calendar.openings(usual.Opens, usual.Closes)
		}
	}
}

func (h Hours) closed() bool { return h.Opens == nil && h.Closes == nil }

// weekly lists the hours that a site's rows give it, from the night before to the
// day after. Rows that only name closed days leave it its usual hours on the others.
func (c calendar) weekly(rows []Hours, usual Hours) []Span {
	if !slices.ContainsFunc(rows, func(h Hours) bool { return !h.closed() }) {
		rows = append(slices.Clip(rows), Hours{Opens: cmp.Or(usual.Opens, new(Clock)), Closes: usual.Closes})
	}
	var spans []Span
	for days := -1; days <= 1; days++ {
		today := c.rowsOn(days, rows)
		if slices.ContainsFunc(today, Hours.closed) {
			for i := range spans {
				spans[i].To = min(spans[i].To, c.elapsed(days, 0))
			}
			continue
		}
		for _, h := range today {
			if h.Closes == nil && c.dated {
				h.Closes = new(Clock(fullDay))
			}
			spans = append(spans, c.span(days, h.Opens, h.Closes))
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	joined := []Span{}
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && s.From <= joined[last].To {
			joined[last].To = max(joined[last].To, s.To)
		} else if s.To > 0 {
			joined = append(joined, s)
		}
	}
	return joined
}

// rowsOn picks the rows that hold so many days after the delivery date.
func (c calendar) rowsOn(days int, rows []Hours) []Hours {
	day := c.wall.AddDate(0, 0, days)
	var dated, weekly []Hours
	for _, h := range rows {
		switch {
		case h.Date == day.Format(time.DateOnly):
			dated = append(dated, h)
		case h.Date == "" && (!c.dated || h.Days.Has(day.Weekday())):
			weekly = append(weekly, h)
		}
	}
	if len(dated) > 0 {
		return dated
	}
	return weekly
}
