package dayfile

import (
	"cmp"
	"slices"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/internal/input/table"
)

// dateColumns lists the columns that no heading has claimed and that hold dates.
func (s *source) dateColumns(h *header) []int {
	return where(h.others, func(at int) bool {
		dates, others := 0, 0
		for _, row := range s.top()[h.index+1:] {
			if at >= len(row.Cells) || row.Cells[at] == "" {
				continue
			}
			// A bare number is more often a quantity or a document's number than a count of days.
			if dayFirst, monthFirst := parseDate(row.Cells[at], false); dayFirst+monthFirst != "" && !serialDate.MatchString(row.Cells[at]) {
				dates++
			} else {
				others++
			}
		}
		return dates > others
	})
}

// hasEarlierDate reports whether one of the first rows has an earlier date in column a than in b, with the day or the month first.
func (s *source) hasEarlierDate(h *header, a, b int) bool {
	return slices.ContainsFunc(s.top()[h.index+1:], func(row sheet.Row) bool {
		if max(a, b) >= len(row.Cells) {
			return false
		}
		aDay, aMonth := parseDate(row.Cells[a], false)
		bDay, bMonth := parseDate(row.Cells[b], false)
		aDay, aMonth, bDay, bMonth = cmp.Or(aDay, aMonth), cmp.Or(aMonth, aDay), cmp.Or(bDay, bMonth), cmp.Or(bMonth, bDay)
		return aDay != "" && aDay < bDay && aMonth < bMonth
	})
}

// takeDeliveryDate lets a column such as "Req. delivery" or "Liefertermin" give the
// date. A bare "date" beside it is then the date of ordering.
func (r *reader) takeDeliveryDate(s *source, h *header) {
	bare := h.field("date")
	if s.kind != orders && s.kind != deliveries || bare != nil && (bare.own || deliveryDates[squash(bare.heading)]) {
		return
	}
	// Nothing is delivered before it is ordered.
	possible := where(s.dateColumns(h), func(at int) bool {
		return !ofOtherDay.MatchString(fold(h.Cells[at])) && (bare == nil || !s.hasEarlierDate(h, at, bare.at))
	})
	found := where(possible, func(at int) bool { return ofDelivery.MatchString(fold(h.Cells[at])) })
	if len(found) > 1 {
		r.fail(Place{File: s.name, Line: h.Line}, "both %s and %s may be the delivery date; name it in the setting headings.%s.date",
			quote(h.Cells[found[0]]), quote(h.Cells[found[1]]), s.kind.name)
	}
	if len(found) == 0 {
		if bare != nil && len(possible) > 0 && s.hasEarlierDate(h, bare.at, possible[0]) {
			r.note("%s: %s is taken for the delivery date, though %s has later dates; if that is it, name it in the setting headings.%s.date",
				s.name, quote(bare.heading), quote(h.Cells[possible[0]]), s.kind.name)
		}
		return
	}
	date := s.matchColumn(s.kind, "date")
	date.at, date.heading = found[0], h.Cells[found[0]]
	h.others = slices.DeleteFunc(h.others, func(at int) bool { return at == date.at })
	if bare != nil {
		h.others, *bare = append(h.others, bare.at), *date
	} else {
		h.fields = append(h.fields, date)
	}
	r.note("%s: the column %s is taken for the delivery date", s.name, quote(date.heading))
}

// takeDateOfTime finds the date of a table's moments where it has a column of its own,
// beside the time of day or in the place of it.
func (s *source) takeDateOfTime(h *header) {
	at := slices.IndexFunc(s.kind.columns, func(c column) bool { return c.Measure == table.Moment })
	if at < 0 {
		return
	}
	dates := s.dateColumns(h)
	if len(dates) != 1 {
		return
	}
	h.others = slices.DeleteFunc(h.others, func(at int) bool { return at == dates[0] })
	moment := &field{column: &s.kind.columns[at], at: dates[0], heading: h.Cells[dates[0]]}
	if clock := h.field(moment.Name); clock == nil {
		h.fields = append(h.fields, moment)
	} else {
		clock.day = newField(table.Column{Name: moment.heading, Measure: table.Date, Required: true}, moment.at, 1)
		h.fields = append(h.fields, clock.day)
	}
}
