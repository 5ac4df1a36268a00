package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// decision is a form that a dispatcher has sent.
type decision struct {
	*form
	site *site
	// Store refuses the decision if the form names a version that is no longer current.
	*store.Store
	store.Seen
	who string
}

// decisions are the things that a form can ask for, by the value of its field "do".
var decisions = map[string]func(context.Context, decision) (string, error){
	"move": func(ctx context.Context, d decision) (string, error) {
		place, err := parsePlace(d.Get("place"))
		if err != nil {
			return "", err
		}
		return d.site.Editor.Move(ctx, d.Seen, d.pick(), place, d.who)
	},
	"pin": func(ctx context.Context, d decision) (string, error) {
		return d.Pin(ctx, d.Date, d.Get("station"), d.Get("truck"), d.who)
	},
	"unpin": func(ctx context.Context, d decision) (string, error) {
		return d.Unpin(ctx, d.Date, d.Get("station"), d.who)
	},
	"lock": func(ctx context.Context, d decision) (string, error) {
		return d.Lock(ctx, d.Date, d.Get("truck"), d.number("trip"), d.who)
	},
	"unlock": func(ctx context.Context, d decision) (string, error) {
		return d.Unlock(ctx, d.Date, d.Get("truck"), d.number("trip"), d.who)
	},
	"approve": func(ctx context.Context, d decision) (string, error) {
		return d.Approve(ctx, d.Day, d.Version, d.who)
	},
	"unapprove": func(ctx context.Context, d decision) (string, error) { return d.Unapprove(ctx, d.Day, d.who) },
	"choose": func(ctx context.Context, d decision) (string, error) {
		plan, err := parseVersion(d.Get("plan"))
		if err != nil {
			return "", err
		}
		return d.Choose(ctx, d.Day, plan.Version, plan.Alternative, d.who)
	},
	"replan": func(ctx context.Context, d decision) (string, error) { return d.AskForPlan(ctx, d.Day, false, d.who) },
	"afresh": func(ctx context.Context, d decision) (string, error) { return d.AskForPlan(ctx, d.Day, true, d.who) },
	"rest": func(ctx context.Context, d decision) (string, error) {
		from, err := model.ParseClock(d.Get("time"))
		if err != nil {
			return "", store.Refusal(err.Error())
		}
		return d.AskForRest(ctx, d.Day, from, d.who)
	},

	"loaded": func(ctx context.Context, d decision) (string, error) {
		return d.RecordLoaded(ctx, d.Date, d.Get("truck"), d.visit().Trip, nil, d.who)
	},
	"delivered": recordDelivered,
	"failed": func(ctx context.Context, d decision) (string, error) {
		return d.RecordFailed(ctx, d.visit(), d.Get("reason"), nil, d.who)
	},
	"undo": func(ctx context.Context, d decision) (string, error) { return d.UndoRecord(ctx, d.visit(), d.who) },

	"add order":    addOrder,
	"change order": changeOrder,
	"cancel order": func(ctx context.Context, d decision) (string, error) {
		return d.CancelOrder(ctx, d.orderID(), d.Get("stamp"), d.who)
	},
	"skip tank":   skipTank(true),
	"unskip tank": skipTank(false),
	"out of service": func(ctx context.Context, d decision) (string, error) {
		return d.TakeOutOfService(ctx, d.Date, d.Get("truck"), d.Get("reason"), d.who)
	},
	"in service": func(ctx context.Context, d decision) (string, error) {
		return d.ReturnToService(ctx, d.Date, d.Get("truck"), d.who)
	},
}

// deciding carries out a form's decision, and leads back to the page that it came
// from. If the decision is refused, that page is shown at once with the cause and what was typed.
func (s *site) deciding(page handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		f, err := readPost(w, r, formLimit)
		if err != nil {
			return err
		}
		d, err := s.readDecision(r, f)
		if err != nil {
			return err
		}
		decide := decisions[f.Get("do")]
		if decide == nil {
			return store.Refusal(fmt.Sprintf("%.40q is not something that a form can ask for", f.Get("do")))
		}
		done, err := decide(r.Context(), d)
		if isRefusal(err) {
			return page(w, withRefusal(r, err))
		} else if err != nil {
			return err
		}
		redirectDone(w, r, link(r.URL.Path, "region", d.Day.Region), done)
		return nil
	}
}

// readDecision checks the fields that many decisions share, so that each may then take them as they are.
func (s *site) readDecision(r *http.Request, f *form) (d decision, err error) {
	for name := range f.Values {
		f.text(name)
	}
	f.number("trip")
	d = decision{form: f, site: s, Store: s.store, who: visitorOf(r).Name}
	if f.Has("seen") {
		if d.Seen, err = parseVersion(f.Get("seen")); err != nil {
			return d, err
		}
	}
	if d.Day, err = s.namedDay(r, f); err == nil && d.Version > 0 {
		d.Store = s.store.On(d.Seen)
	}
	return d, err
}

// parseVersion reads a version and its alternative, written as 3.0.
func parseVersion(text string) (store.Seen, error) {
	var version, alternative uint16
	if _, err := fmt.Sscanf(text, "%d.%d", &version, &alternative); err != nil {
		return store.Seen{}, store.Refusal(fmt.Sprintf("%.40q is not a version", text))
	}
	return store.Seen{Version: int(version), Alternative: int(alternative)}, nil
}

func (d decision) visit() store.Visit {
	return store.Visit{Date: d.Date, Station: d.Get("station"), Truck: d.Get("truck"), Trip: new(d.number("trip"))}
}

// recordDelivered takes a line of product, tank and litres for each thing that the stop delivers.
func recordDelivered(ctx context.Context, d decision) (string, error) {
	products, tanks, amounts := d.Values["line_product"], d.Values["line_tank"], d.Values["line_litres"]
	if len(tanks) != len(products) || len(amounts) != len(products) {
		return "", store.Refusal("each product needs its litres")
	}
	var lines []store.Delivered
	for i, product := range products {
		litres, err := strconv.ParseUint(strings.TrimSpace(amounts[i]), 10, 31)
		if err != nil {
			return "", store.Refusal(fmt.Sprintf("the litres of %s, %.20q, are not a whole number", product, amounts[i]))
		}
		lines = append(lines, store.Delivered{Product: product, Tank: tanks[i], Litres: model.Litres(litres)})
	}
	var at *time.Time
	if clock := d.Get("time"); clock != "" {
		given, err := time.ParseInLocation("2006-01-02 15:04", d.Get("on")+" "+clock, d.site.Location)
		if err != nil {
			return "", store.Refusal(fmt.Sprintf("%.20q is not a time of day: write HH:MM", clock))
		}
		at = &given
	}
	return d.RecordDelivered(ctx, d.visit(), lines, at, d.who)
}
