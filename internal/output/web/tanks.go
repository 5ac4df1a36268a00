package web

import (
	"cmp"
	"context"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/drawing"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	tanksPerPage = 100
	// A chart reaches so far back and ahead.
	chartReach = 7 * model.LocalDay
)

type tanksPage struct {
	datedPage
	// At is the moment that the levels speak of: now or, for a date that is past, its start.
	At       model.LocalTime
	Station  string
	Stations []model.Station
	// Plan is nil for a date that has none.
	Plan  *report.Day
	Tanks []*tankCard
	// Total counts the tanks of all pages, and Next is the offset of the next page, or 0.
	Total, Next int
}

type tankCard struct {
	*store.TankCurve
	Site  *report.Site
	Chart *drawing.Chart
	// Litres and RunsOut are what is expected if nothing more is delivered. RunsOut may be nil.
	Litres  model.Litres
	RunsOut *model.LocalTime
	// Risk is set if it could be dry by the end of the date in spite of its deliveries.
	Risk *model.LocalTime
	// Coming has the deliveries from the page's moment on, and Why the reason of our order for the date.
	Coming []model.Inflow
	Why    string
	// Own has the orders that people have placed for the date.
	Own []store.BookedOrder
}

func (s *site) tanks(w http.ResponseWriter, r *http.Request) error {
	f, ctx := readForm(r), r.Context()
	head, err := s.datedPage(r, f, "Tanks for ", "tanks")
	if err != nil {
		return err
	}
	page := tanksPage{datedPage: head, At: model.LocalTimeOf(time.Now().In(s.Location)), Station: f.text("only")}
	if start := model.LocalDate(page.Date); start < page.At.Midnight() {
		page.At = start
	}
	offset, midnight := f.number("offset"), page.At.Midnight()
	loaded, err := s.loadDay(r, f)
	if err != nil {
		return err
	}
	if len(loaded.Plans) > 0 {
		page.Plan = loaded.Plans[0]
	}
	curves, total, err := s.store.TankCurves(ctx, store.TankChoice{
		Day: page.Day, Station: page.Station, Offset: offset, Limit: tanksPerPage, At: page.At, Since: midnight - chartReach,
	})
	if err != nil {
		return err
	}
	if page.Total = total; offset+tanksPerPage < total {
		page.Next = offset + tanksPerPage
	}
	catalogue, err := s.store.Catalogue(ctx, page.Day)
	if err != nil {
		return err
	}
	book, err := s.store.OrderBook(ctx, page.Day)
	if err != nil {
		return err
	}
	page.Stations = catalogue.Stations
	for i := range curves {
		card := page.newCard(&curves[i], book)
		card.Chart = drawing.TankChart(card.TankCurve, midnight-chartReach, midnight+chartReach, s.Units)
		page.Tanks = append(page.Tanks, card)
	}
	slices.SortStableFunc(page.Tanks, func(a, b *tankCard) int { return cmp.Compare(a.rank(), b.rank()) })
	return s.render(w, r, "tanks page", page)
}

func (p *tanksPage) newCard(tank *store.TankCurve, book []store.BookedOrder) *tankCard {
	card := &tankCard{TankCurve: tank, Site: &report.Site{Code: tank.Station}}
	if at := slices.IndexFunc(p.Stations, func(s model.Station) bool { return s.Code == tank.Station }); at >= 0 {
		card.Site.Name = p.Stations[at].Name
	}
	for _, o := range book {
		if o.Station == tank.Station && tank.Takes(o.Fields["tank"], o.Product) {
			card.Own = append(card.Own, o)
		}
	}
	if p.Plan != nil {
		if at := slices.IndexFunc(p.Plan.Plan.Tanks, func(o model.TankOutlook) bool { return o.Station == tank.Station && o.Tank == tank.Code }); at >= 0 {
			card.Why = p.Plan.Plan.Tanks[at].Why
		}
	}
	if tank.Forecast == nil {
		return card
	}
	card.Litres, card.RunsOut, _ = tank.Unsupplied(p.At)
	card.Coming = slices.DeleteFunc(slices.Clone(tank.Forecast.Deliveries), func(d model.Inflow) bool { return d.At <= p.At })
	heel, _ := tank.Limits()
	_, card.Risk = tank.Levels(min(model.LocalDate(p.Date)+model.LocalDay, p.At+chartReach)).RunsOut(heel, p.At)
	return card
}

func (c *tankCard) rank() model.LocalTime {
	if c.RunsOut == nil {
		return math.MaxInt64
	}
	return *c.RunsOut
}

// Doubt says what is wrong with the tank's readings, if anything is.
func (c *tankCard) Doubt() string {
	if c.Forecast == nil {
		return model.NoReading
	}
	return c.Forecast.Doubt
}

func skipTank(skip bool) func(context.Context, decision) (string, error) {
	return func(ctx context.Context, d decision) (string, error) {
		return d.SkipTank(ctx, d.Date, d.Get("station"), d.Get("tank"), skip, d.who)
	}
}
