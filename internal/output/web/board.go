package web

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/web/board"
	"github.com/fuelplan/fuelplan/store"
)

// datedPage is the head that the board, the orders and the versions of a date share.
type datedPage struct {
	frame
	Day     store.Day
	Regions []string
	// Path is the page's own, and Post is where its forms go.
	Path, Post string
	// Dispatches says that the visitor may change things.
	Dispatches bool
	State      dayState
}

func (s *site) datedPage(r *http.Request, f *form, title, section string) (page datedPage, err error) {
	if page.Day, err = s.namedDay(r, f); err != nil {
		return page, err
	}
	if page.Regions, err = s.store.ReportRegions(r.Context()); err != nil {
		return page, err
	}
	page.frame = frame{Title: title + page.Day.Date, Section: section, Date: page.Day.Date}
	if len(page.Regions) > 1 {
		page.Region = page.Day.Region
	}
	page.Path, page.Post = "/"+section+"/"+page.Date, link(r.URL.Path, "region", page.Region)
	page.Dispatches = visitorOf(r).Dispatches()
	page.State, err = s.dayState(r.Context(), page.Day)
	return page, err
}

// Beside is the date so many days from the page's.
func (p datedPage) Beside(days int) string { return report.AddDays(p.Date, days) }

type boardPage struct {
	datedPage
	// Board is nil on a date with no plan.
	*board.Board
	// Orders counts the date's order rows.
	Orders int
	// Edits says that the plan shown can be changed by this visitor.
	Edits bool
	// Back is the version that the one shown was made out of, or else the one before it.
	Back  *store.PlanVersion
	Panel *panel
	// Clock is the time of day now.
	Clock               string
	TileURL, TileCredit string
}

func (s *site) board(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	page, err := s.loadBoard(r, f)
	if err != nil {
		return err
	}
	if page.Board != nil {
		if page.Back, err = s.versionBefore(r.Context(), page.Stored); err != nil {
			return err
		}
		if page.Panel, err = s.newPanel(r.Context(), page, f); err != nil {
			return err
		}
	}
	return s.render(w, r, "board page", page)
}

// loadBoard reads the state before the plan, so that a version which comes in between is announced.
func (s *site) loadBoard(r *http.Request, f *form) (*boardPage, error) {
	head, err := s.datedPage(r, f, "Board for ", "board")
	if err != nil {
		return nil, err
	}
	loaded, err := s.loadDay(r, f)
	if err != nil {
		return nil, err
	}
	now, ctx := time.Now().In(s.Location), r.Context()
	live := board.Live{Now: now}
	if live.Orders, err = s.store.OrderBook(ctx, head.Day); err != nil {
		return nil, err
	}
	page := &boardPage{datedPage: head, Orders: len(live.Orders), Clock: now.Format("15:04"), TileURL: s.TileURL, TileCredit: s.TileCredit}
	if len(loaded.Plans) == 0 {
		return page, nil
	}
	if live.Catalogue, err = s.store.Catalogue(ctx, head.Day); err != nil {
		return nil, err
	}
	if live.Results, err = s.store.StopResults(ctx, head.Day); err != nil {
		return nil, err
	}
	page.Board = board.New(loaded.Plans[0], live)
	page.Edits = page.Dispatches && page.Stored.Current
	return page, nil
}

// Seen names the version that is shown, for the forms that must not change another.
func (p *boardPage) Seen() string { return versionKey(p.Stored.Version, p.Stored.Alternative) }

func (s *site) versionBefore(ctx context.Context, shown *report.Stored) (*store.PlanVersion, error) {
	edits, err := s.store.PlanEdits(ctx, shown.Day)
	for _, edit := range edits {
		if edit.Version == shown.Version {
			return &store.PlanVersion{Version: edit.BasedOnVersion, Alternative: edit.BasedOnAlternative}, nil
		}
	}
	if shown.Version == 1 {
		return nil, err
	}
	return &store.PlanVersion{Version: shown.Version - 1}, err
}

// dayState is what an open page asks for every few seconds.
type dayState struct {
	// Plan is the current version, and Stamp changes with everything else that the page shows.
	Plan  string `json:"plan"`
	Stamp string `json:"stamp"`
	// News is what to say on a page that shows another version.
	News string `json:"news"`
	// Planning is empty unless a plan is being made, and Done is then how far it is, from 0 to 1.
	Planning string  `json:"planning"`
	Done     float64 `json:"done"`
	Failure  string  `json:"failure"`
}

func (s *site) dayState(ctx context.Context, day store.Day) (dayState, error) {
	a, err := s.store.Activity(ctx, day)
	state := dayState{
		Plan: versionKey(a.Version, a.Alternative), Stamp: fmt.Sprint(a.Decisions, a.Stale),
		News: "The plan is now " + versionName(a.Version, a.Alternative), Failure: a.Failure,
	}
	if a.By != "" {
		state.News += ", by " + a.By
	}
	switch {
	case a.Running != nil && s.SearchTime > 0:
		state.Planning = fmt.Sprintf("Planning for %.0f s, of up to %.0f s", a.Running.Seconds(), s.SearchTime.Seconds())
		state.Done = min(report.Ratio(*a.Running, s.SearchTime), 1)
	case a.Running != nil:
		state.Planning = fmt.Sprintf("Planning for %.0f s", a.Running.Seconds())
	case a.Asked:
		state.Planning = "Waiting for the daemon to start planning"
	}
	return state, err
}

func (s *site) state(w http.ResponseWriter, r *http.Request) error {
	day, err := s.namedDay(r, readForm(r))
	if err != nil {
		return err
	}
	state, err := s.dayState(r.Context(), day)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(state) // fails only when the reader has left
	return nil
}

// PickLink is the board with the panel of a stop or, with no truck, of a station's orders that are on no trip.
func (p *boardPage) PickLink(station, truck string, trip int) string {
	return p.linkWith("station", station, "truck", truck, "trip", trip)
}

// ProductLink is PickLink for the orders of one product.
func (p *boardPage) ProductLink(station, product string) string {
	return p.linkWith("station", station, "product", product)
}

func (p *boardPage) linkWith(pairs ...any) string {
	if !p.Stored.Current {
		pairs = append(pairs, "version", p.Stored.Version, "alternative", p.Stored.Alternative)
	}
	return link(p.Path, append(pairs, "region", p.Region)...)
}
