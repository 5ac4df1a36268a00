package web

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/store"
)

// home leads a user to the board, and anyone else to the day's report.
func (s *site) home(w http.ResponseWriter, r *http.Request) error {
	if visitorOf(r).Name != "" {
		return s.latest("/board/")(w, r)
	}
	return s.latest("/day/")(w, r)
}

// latest leads to a section's page of the date asked for, or else of the plan that matters
// most now: tomorrow's once it is made, or the latest before it, or the next after it.
func (s *site) latest(section string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		f := readForm(r)
		day := store.Day{Date: f.date("date"), Region: f.text("region")}
		if f.err != nil {
			return f.err
		}
		if day.Date == "" {
			now := time.Now().In(s.Location)
			dates, err := s.store.PlannedAround(r.Context(), store.Day{Date: now.AddDate(0, 0, 2).Format(time.DateOnly), Region: day.Region})
			if err != nil {
				return err
			}
			day.Date = cmp.Or(dates.Before, dates.First, now.Format(time.DateOnly))
		}
		http.Redirect(w, r, link(section+day.Date, "region", day.Region), http.StatusFound)
		return nil
	}
}

// namedDay is the date and the region that a request is about.
func (s *site) namedDay(r *http.Request, f *form) (store.Day, error) {
	day := store.Day{Date: f.date("date"), Region: f.text("region")}
	if f.err == nil && day.Region == "" {
		day.Region, f.err = s.unnamedRegion(r.Context(), day.Date)
	}
	return day, f.err
}

// loadDay reads one region's plan.
func (s *site) loadDay(r *http.Request, f *form) (*report.Report, error) {
	q := f.query(s.Options)
	day, err := s.namedDay(r, f)
	if err != nil {
		return nil, err
	}
	q.Region = day.Region
	return report.Load(r.Context(), s.store, q)
}

// unnamedRegion is the default region while there is one, or where it has a plan
// from before the regions were named. Otherwise it is the first.
func (s *site) unnamedRegion(ctx context.Context, date string) (string, error) {
	regions, err := s.store.Regions(ctx)
	if err != nil || slices.Contains(regions, store.DefaultRegion) {
		return store.DefaultRegion, err
	}
	versions, err := s.store.PlanVersions(ctx, store.Day{Date: date, Region: store.DefaultRegion})
	if len(versions) > 0 {
		return store.DefaultRegion, err
	}
	return regions[0], err
}

type dayPage struct {
	frame
	Report   *report.Report
	Around   store.PlannedDates
	Versions []store.PlanVersion
	Zone     *time.Location
}

func (s *site) day(w http.ResponseWriter, r *http.Request) error {
	loaded, err := s.loadDay(r, readForm(r))
	if err != nil {
		return err
	}
	day := store.Day{Date: loaded.From, Region: loaded.Region}
	page := dayPage{frame: dayFrame("Plan for ", "day", loaded), Report: loaded, Zone: s.Location}
	if page.Around, err = s.store.PlannedAround(r.Context(), day); err != nil {
		return err
	}
	if page.Versions, err = s.store.PlanVersions(r.Context(), day); err != nil {
		return err
	}
	return s.render(w, r, "day page", page)
}

func dayFrame(title, section string, loaded *report.Report) frame {
	f := frame{Title: title + loaded.From, Section: section, Date: loaded.From}
	if len(loaded.Regions) > 1 {
		f.Region = loaded.Region
	}
	return f
}

func (s *site) sheets(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	truck, trip := f.text("truck"), f.number("trip")
	loaded, err := s.loadDay(r, f)
	if err == nil && truck != "" {
		err = loaded.KeepTruck(truck, trip)
	}
	if err != nil {
		return err
	}
	return s.render(w, r, "sheets page", dayPage{frame: dayFrame("Sheets for ", "day", loaded), Report: loaded})
}
