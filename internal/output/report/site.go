package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Site is a depot or a station.
type Site struct {
	Code, Name string
	Position   *model.Position

	bays  int
	hours []model.Hours
}

func (d *Day) nameSites() {
	d.sites = map[string]*Site{}
	for _, depot := range d.Problem.Depots {
		d.sites[depot.Code] = &Site{Code: depot.Code, Name: depot.Name, Position: depot.Position, bays: depot.Bays}
	}
	for _, s := range d.Problem.Stations {
		d.sites[s.Code] = &Site{Code: s.Code, Name: s.Name, Position: s.Position}
	}
	for _, row := range d.Problem.Hours {
		site := d.Site(row.Site)
		site.hours = append(site.hours, row)
	}
	for _, s := range d.Problem.Stations {
		if site := d.sites[s.Code]; !slices.ContainsFunc(site.hours, func(row model.Hours) bool { return window(row.Opens, row.Closes) != "" }) {
			site.hours = append(site.hours, model.Hours{Opens: s.Opens, Closes: s.Closes})
		}
	}
}

// Site finds a depot or a station. One that is gone, as in a change, is its bare code.
func (d *Day) Site(code string) *Site {
	return cmp.Or(d.sites[code], &Site{Code: code})
}

// String names the site, with its code unless the name has it already.
func (s *Site) String() string {
	switch {
	case s.Name == "":
		return s.Code
	case s.Name == s.Code, slices.ContainsFunc(strings.Fields(s.Name), func(word string) bool { return strings.EqualFold(word, s.Code) }):
		return s.Name
	}
	return fmt.Sprintf("%s (%s)", s.Name, s.Code)
}

// hoursOn lists the openings that start on a date: its own rows, or else its weekday's.
func (s *Site) hoursOn(date string) string {
	day, _ := time.Parse(time.DateOnly, date)
	dated := slices.ContainsFunc(s.hours, func(row model.Hours) bool { return row.Date == date })
	var windows []string
	for _, row := range s.hours {
		applies := dated && row.Date == date || !dated && row.Date == "" && row.Days.Has(day.Weekday())
		if w := window(row.Opens, row.Closes); applies && w != "" {
			windows = append(windows, w)
		}
	}
	slices.Sort(windows)
	return strings.Join(windows, ", ")
}

func window(from, to *model.Clock) string {
	switch {
	case from != nil && to != nil:
		return from.String() + "–" + to.String()
	case from != nil:
		return "from " + from.String()
	case to != nil:
		return "until " + to.String()
	}
	return ""
}
