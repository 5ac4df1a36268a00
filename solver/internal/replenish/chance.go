package replenish

import (
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// chance is from when to when a crew can start to unload at a site, on the shifts
// that start so many days after the date.
func (s *stage) chance(c *crew, site, days int) (widest span, open bool) {
	for _, d := range c.duties[days] {
		switch w, ok := s.window(d, site); {
		case ok && open:
			widest = span{min(widest.from, w.from), max(widest.to, w.to)}
		case ok:
			widest, open = w, true
		}
	}
	return widest, open
}

// nextChance is the first chance after the date that can be relied on, or else the end of the horizon.
func (s *stage) nextChance(c *crew, site int) span {
	for days := 1; days <= horizon; days++ {
		if w, open := s.chance(c, site, days); open && c.atStrength(days) {
			return w
		}
	}
	return span{s.dateOf(horizon), s.dateOf(horizon)}
}

// window is from when to when a duty that drives straight to a site can start to unload there.
func (s *stage) window(d duty, site int) (w span, ok bool) {
	loading, ok := s.openWithin(d.depot, span{d.shift.from + s.drive(d.home, d.depot), d.shift.to})
	if !ok {
		return w, false
	}
	way := s.loadTime(d.depot) + s.drive(d.depot, site)
	return s.openWithin(site, span{loading.from + way, min(loading.to+way, d.shift.to-s.wayHome(d, site))})
}

// wayHome is the time from the start of unloading until the truck is home.
func (s *stage) wayHome(d duty, site int) model.LocalTime {
	return model.LocalTime(s.Service(site)) + s.drive(site, d.home)
}

func (s *stage) drive(from, to int) model.LocalTime {
	leg, _ := s.Leg(from, to)
	return model.LocalTime(leg.Time)
}

// loadTime is the time of loading a usual trip.
func (s *stage) loadTime(site int) model.LocalTime {
	const usualLoad = 30_000
	depot := &s.Depots[site]
	seconds := or(depot.LoadTime, s.Rules.LoadTime)
	if depot.LitresPerMinute > 0 {
		seconds += model.Minutes(usualLoad / depot.LitresPerMinute)
	}
	return model.LocalTime(seconds)
}

// openWithin is the first and the last moment of a stretch at which a site is open.
func (s *stage) openWithin(site int, within span) (w span, ok bool) {
	w = span{within.to + 1, within.from - 1}
	for midnight := within.from.Midnight() - model.LocalDay; midnight <= within.to; midnight += model.LocalDay {
		for _, open := range s.openings(site, midnight) {
			if from, to := max(open.from, within.from), min(open.to, within.to); from <= to {
				w, ok = span{min(w.from, from), max(w.to, to)}, true
			}
		}
	}
	return w, ok
}

// openings lists the hours of a site that start on a day.
func (s *stage) openings(site int, midnight model.LocalTime) (spans []span) {
	var code string
	var opens, closes *model.Clock
	if site < len(s.Depots) {
		code = s.Depots[site].Code
	} else {
		station := s.Station(site)
		code, opens, closes = station.Code, station.Opens, station.Closes
	}
	rows := s.hours[code]
	if len(rows) == 0 {
		return []span{spanOf(midnight, opens, closes)}
	}
	date := midnight.Format(time.DateOnly)
	if !slices.ContainsFunc(rows, func(h model.Hours) bool { return h.Date == date }) {
		date = ""
	}
	for _, h := range rows {
		if h.Date == date && (date != "" || h.Days.Has(midnight.Weekday())) && (h.Opens != nil || h.Closes != nil) {
			spans = append(spans, spanOf(midnight, h.Opens, h.Closes))
		}
	}
	return spans
}
