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

// home leads to the date asked for, or else to the plan that matters most now:
// tomorrow's once it is made, or the latest before it, or the next after it.
func (s *site) home(w http.ResponseWriter, r *http.Request) error {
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
	http.Redirect(w, r, link("/day/"+day.Date, "region", day.Region), http.StatusFound)
	return nil
}

// loadDay reads one region's plan.
func (s *site) loadDay(r *http.Request, f *form) (*report.Report, error) {
	q := f.query(s.Options)
	if f.err == nil && q.Region == "" {
		q.Region, f.err = s.unnamedRegion(r.Context(), q.From)
	}
	if f.err != nil {
		return nil, f.err
	}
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
	page := dayPage{frame: dayFrame("Plan for ", loaded), Report: loaded, Zone: s.Location}
	if page.Around, err = s.store.PlannedAround(r.Context(), day); err != nil {
		return err
	}
	if page.Versions, err = s.store.PlanVersions(r.Context(), day); err != nil {
		return err
	}
	return s.render(w, http.StatusOK, "day page", page)
}

func dayFrame(title string, loaded *report.Report) frame {
	f := frame{Title: title + loaded.From, Section: "day"}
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
	return s.render(w, http.StatusOK, "sheets page", dayPage{frame: dayFrame("Sheets for ", loaded), Report: loaded})
}
