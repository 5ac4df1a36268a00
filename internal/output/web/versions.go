package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/web/board"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// decisionsShown bounds the record on the page; the table decisions has all of it.
const decisionsShown = 100

type versionsPage struct {
	datedPage
	// Versions has the newest first.
	Versions  []version
	Decisions []store.Decision
	// Old and New are the two plans that are compared, if the date has two.
	Old, New    *report.Day
	Differences []board.Difference
}

type version struct {
	store.PlanVersion
	// Key is the version as a form sends it.
	Key      string
	Edit     *store.PlanEdit
	Old, New bool
}

// versionKey names a plan as a form sends it.
func versionKey(version, alternative int) string { return fmt.Sprintf("%d.%d", version, alternative) }

func (s *site) versions(w http.ResponseWriter, r *http.Request) error {
	f, ctx := readForm(r), r.Context()
	head, err := s.datedPage(r, f, "Versions of ", "board")
	if err != nil {
		return err
	}
	page := versionsPage{datedPage: head}
	if page.Versions, err = s.listVersions(ctx, page.Day); err != nil {
		return err
	}
	if page.Decisions, err = s.store.Decisions(ctx, page.Day, decisionsShown); err != nil {
		return err
	}
	if len(page.Versions) > 1 {
		// Unless two are named, the current plan is held against the one listed after it.
		current := max(slices.IndexFunc(page.Versions, func(v version) bool { return v.Current }), 0)
		other := page.Versions[(current+1)%len(page.Versions)]
		oldKey, newKey := cmp.Or(f.Get("old"), other.Key), cmp.Or(f.Get("new"), page.Versions[current].Key)
		for i := range page.Versions {
			v := &page.Versions[i]
			v.Old, v.New = v.Key == oldKey, v.Key == newKey
		}
		if page.Old, err = s.loadVersion(ctx, page.Day, oldKey); err != nil {
			return err
		}
		if page.New, err = s.loadVersion(ctx, page.Day, newKey); err != nil {
			return err
		}
		page.Differences = board.Compare(page.Old, page.New)
	}
	return s.render(w, r, "versions page", page)
}

func (s *site) listVersions(ctx context.Context, day store.Day) ([]version, error) {
	stored, err := s.store.PlanVersions(ctx, day)
	if err != nil {
		return nil, err
	}
	edits, err := s.store.PlanEdits(ctx, day)
	list := make([]version, len(stored))
	for i, v := range stored {
		list[i] = version{PlanVersion: v, Key: versionKey(v.Version, v.Alternative)}
		if at := slices.IndexFunc(edits, func(e store.PlanEdit) bool { return e.Version == v.Version }); at >= 0 {
			list[i].Edit = &edits[at]
		}
	}
	slices.SortStableFunc(list, func(a, b version) int { return b.Version - a.Version })
	return list, err
}

func (s *site) loadVersion(ctx context.Context, day store.Day, key string) (*report.Day, error) {
	named, err := parseVersion(key)
	if err != nil {
		return nil, err
	}
	stored, err := s.store.StoredPlan(ctx, day, named.Version, named.Alternative)
	if err != nil {
		return nil, err
	} else if stored == nil {
		return nil, store.Refusal(day.Date + " has no " + versionName(named.Version, named.Alternative))
	}
	loaded := report.NewDay(stored.Problem, stored.Plan, s.Units)
	loaded.Stored = &report.Stored{Day: day, Version: stored.Version, Alternative: stored.Alternative}
	return loaded, nil
}

// Compared lists the two plans, for the table of their figures.
func (p versionsPage) Compared() []*report.Day { return []*report.Day{p.Old, p.New} }

// Extra is how much more the new plan costs than the old.
func (p versionsPage) Extra() model.Money { return p.New.Plan.Cost.Total - p.Old.Plan.Cost.Total }
