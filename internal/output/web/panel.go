package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/web/board"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// panel shows what a dispatcher has picked, and all that can be done with it.
type panel struct {
	Page *boardPage
	// One of Stop and Waiting is set.
	Stop    *board.Stop
	Waiting *board.Waiting
	// Offers has every place, the legal ones first and the cheapest of them first.
	Offers []offer
	// Unmovable says why there are none.
	Unmovable string
}

// offer is a model.Offer in words. Its JSON is for the script, which shows it during a drag.
type offer struct {
	Truck   string `json:"truck"`
	Trip    int    `json:"trip"`
	NewTrip bool   `json:"newTrip"`
	Stop    int    `json:"stop"`
	// To is the place as a form sends it.
	To     string `json:"to"`
	Where  string `json:"where"`
	Price  string `json:"price"`
	Saves  bool   `json:"saves"`
	Broken string `json:"broken"`
}

func (f *form) pick() model.Pick {
	return model.Pick{Station: f.text("station"), Truck: f.text("truck"), Trip: f.number("trip"), Unplanned: f.Get("truck") == "", Product: f.text("product")}
}

// formatPlace puts the truck last, because its code may hold any character.
func formatPlace(p model.Place) string {
	return fmt.Sprintf("%d,%d,%t,%s", p.Trip, p.Stop, p.NewTrip, p.Truck)
}

func parsePlace(text string) (model.Place, error) {
	if parts := strings.SplitN(text, ",", 4); len(parts) == 4 {
		trip, errTrip := strconv.ParseUint(parts[0], 10, 16)
		stop, errStop := strconv.ParseUint(parts[1], 10, 16)
		if errTrip == nil && errStop == nil {
			return model.Place{Trip: int(trip), Stop: int(stop), NewTrip: parts[2] == "true", Truck: parts[3]}, nil
		}
	}
	return model.Place{}, store.Refusal("choose a place to move it to")
}

// newPanel is nil if the form picks nothing that is on the board.
func (s *site) newPanel(ctx context.Context, page *boardPage, f *form) (*panel, error) {
	pick := f.pick()
	p := &panel{Page: page}
	if p.Stop, p.Waiting = page.Find(pick); f.err != nil || p.Stop == nil && p.Waiting == nil {
		return nil, f.err
	}
	if !page.Edits || s.Editor == nil || p.Stop != nil && !p.Stop.Movable() || p.Waiting != nil && p.Waiting.TopUp {
		return p, nil
	}
	offers, err := s.Editor.Offers(ctx, store.Seen{Day: page.Stored.Day, Version: page.Stored.Version, Alternative: page.Stored.Alternative}, pick)
	if isRefusal(err) {
		p.Unmovable = err.Error()
		return p, nil
	}
	slices.SortStableFunc(offers, func(a, b model.Offer) int {
		return cmp.Or(cmp.Compare(min(len(a.Broken), 1), min(len(b.Broken), 1)), cmp.Compare(a.Extra, b.Extra))
	})
	for _, o := range offers {
		p.Offers = append(p.Offers, offer{
			Truck: o.Truck, Trip: o.Trip, NewTrip: o.NewTrip, Stop: o.Stop, To: formatPlace(o.Place), Where: page.PlaceName(o.Place),
			Price: s.signedMoney(o.Extra), Saves: o.Extra < 0, Broken: s.Units.Sentence(o.Broken),
		})
	}
	return p, err
}

// Legal lists the places on a truck that break no rule.
func (p *panel) Legal() []offer {
	return slices.DeleteFunc(slices.Clone(p.Offers), func(o offer) bool { return o.Broken != "" || o.Truck == "" })
}

// Best has the cheapest place on each of a few trips.
func (p *panel) Best() []offer {
	const most = 4
	best := slices.DeleteFunc(p.perTrip(), func(o offer) bool { return o.Broken != "" })
	return best[:min(len(best), most)]
}

// Forbidden has a broken rule for each trip that has no legal place.
func (p *panel) Forbidden() []offer {
	return slices.DeleteFunc(p.perTrip(), func(o offer) bool { return o.Broken == "" })
}

// perTrip has the first offer of each trip. A truck's new trips count as one.
func (p *panel) perTrip() (first []offer) {
	seen := map[model.Place]bool{}
	for _, o := range p.Offers {
		trip := model.Place{Truck: o.Truck}
		if !o.NewTrip {
			trip.Trip = o.Trip
		}
		if o.Truck != "" && !seen[trip] {
			first, seen[trip] = append(first, o), true
		}
	}
	return first
}

// TakeOff is the offer to take the stop off the plan, or nil.
func (p *panel) TakeOff() *offer {
	if at := slices.IndexFunc(p.Offers, func(o offer) bool { return o.Truck == "" && o.Broken == "" }); at >= 0 {
		return &p.Offers[at]
	}
	return nil
}

// OffersJSON is the offers for the script.
func (p *panel) OffersJSON() (string, error) {
	text, err := json.Marshal(append([]offer{}, p.Offers...))
	return string(text), err
}

// panel sends the panel alone, for the script to put on a board that is already open.
func (s *site) panel(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	page, err := s.loadBoard(r, f)
	if err != nil {
		return err
	}
	var p *panel
	if page.Board != nil {
		page.Post = link(page.Path, "region", page.Region)
		if p, err = s.newPanel(r.Context(), page, f); err != nil {
			return err
		}
	}
	if p == nil {
		return errNoPage
	}
	var body bytes.Buffer
	if err := s.templates.ExecuteTemplate(&body, "panel", p); err != nil {
		return err
	}
	writeHTML(w, http.StatusOK, &body)
	return nil
}
