package assemble

import (
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/routing"
	"github.com/fuelplan/fuelplan/solver/model"
)

// tidier changes the visits of split stations where that costs nothing.
type tidier struct {
	in     *routing.Instance
	e      *routing.Evaluator
	routes []routing.Route
	ledger *routing.Ledger
}

// spot is a visit among the routes.
type spot struct{ route, at int }

// tidyPieces joins a trip's stops that follow each other at one station, and makes the shares of a split order round.
func tidyPieces(in *routing.Instance, e *routing.Evaluator, routes []routing.Route) {
	if !in.Day.Rules.SplitOrders {
		return
	}
	t := tidier{in, e, routes, in.NewLedger(routes...)}
	pieces := make([][]spot, in.N)
	for r := range routes {
		for at := len(routes[r].Visits) - 1; at > 0; at-- {
			t.join(r, at)
		}
		for at, v := range routes[r].Visits {
			if v.Piece {
				pieces[v.Node] = append(pieces[v.Node], spot{r, at})
			}
		}
	}
	for _, spots := range pieces {
		for i, s := range spots {
			for item := range t.visit(s).Items {
				t.round(s, item, spots[i+1:])
			}
		}
	}
}

func (t *tidier) visit(s spot) *routing.Visit { return t.routes[s.route].Visits[s.at] }

// remade is a visit to the same station with other items.
func (t *tidier) remade(v *routing.Visit, items []model.Item) *routing.Visit {
	made := t.in.NewVisit(v.Node, items, false)
	made.Piece, made.Locked, made.Pin, made.Was = v.Piece, v.Locked, v.Pin, v.Was
	return made
}

func (t *tidier) join(route, at int) {
	visits := t.routes[route].Visits
	a, b := visits[at-1], visits[at]
	if a.Role != routing.Deliver || b.Role != routing.Deliver || a.Node != b.Node || a.Locked || b.Locked {
		return
	}
	if b.Pin != routing.NoTruck || len(b.Was) > 0 {
		a, b = b, a
	}
	items := slices.Clone(a.Items)
	for _, item := range b.Items {
		switch same := slices.IndexFunc(items, func(other model.Item) bool { return other.Product == item.Product && other.Tank == item.Tank }); {
		case same < 0:
			items = append(items, item)
		case slices.Equal(items[same].Rows, item.Rows):
			items[same] = withLitres(item, items[same].Litres+item.Litres)
		case a.Piece || b.Piece:
			return // Other stops may share the rows of one and not of the other.
		default:
			items[same] = t.in.Day.Items(slices.Sorted(slices.Values(slices.Concat(items[same].Rows, item.Rows))))[0]
		}
	}
	joined := t.remade(a, items)
	joined.Piece = a.Piece && b.Piece
	t.adopt([]int{route}, [][]*routing.Visit{slices.Replace(slices.Clone(visits), at-1, at+1, joined)})
}

func withLitres(item model.Item, litres model.Litres) model.Item {
	item.Least, item.Litres, item.Most = litres, litres, litres
	return item
}

// round passes the odd litres of a share to another of the same rows, or takes from that what makes it round.
func (t *tidier) round(s spot, item int, others []spot) {
	share, step := t.visit(s).Items[item], t.in.Day.Rules.RackStep()
	odd := share.Litres % step
	for _, other := range others {
		match := slices.IndexFunc(t.visit(other).Items, func(o model.Item) bool { return slices.Equal(o.Rows, share.Rows) })
		if odd == 0 || match < 0 {
			continue
		}
		for more := range model.Litres(3) {
			if t.pass(s, item, other, match, odd+more*step) || t.pass(other, match, s, item, step-odd+more*step) {
				return
			}
		}
	}
}

// pass moves litres from one visit's item to another's.
func (t *tidier) pass(from spot, fromItem int, to spot, toItem int, litres model.Litres) bool {
	if t.visit(from).Items[fromItem].Litres <= litres {
		return false
	}
	routes := slices.Compact([]int{from.route, to.route})
	visits := make([][]*routing.Visit, len(routes))
	for i, r := range routes {
		visits[i] = slices.Clone(t.routes[r].Visits)
	}
	add := func(route []*routing.Visit, at, item int, litres model.Litres) {
		items := slices.Clone(route[at].Items)
		items[item] = withLitres(items[item], items[item].Litres+litres)
		route[at] = t.remade(route[at], items)
	}
	add(visits[0], from.at, fromItem, -litres)
	add(visits[len(visits)-1], to.at, toItem, litres)
	return t.adopt(routes, visits)
}

// adopt gives some routes other visits, if they are then legal and cost no more together.
func (t *tidier) adopt(routes []int, visits [][]*routing.Visit) bool {
	var before []routing.Route
	var rise float64
	for i, index := range routes {
		r := &t.routes[index]
		if !t.e.FitsRoute(r.Type, visits[i]) {
			break
		}
		price, ok := t.e.Evaluate(r.Type, visits[i], routing.Beside{Ledger: t.ledger, Own: r.Use})
		if !ok || t.in.Balance > 0 && price.Work != r.Work {
			break
		}
		t.ledger.Replace(r.Use, price.Use)
		before, rise = append(before, *r), rise+price.Cost-r.Cost
		r.Visits, r.Price = visits[i], price
	}
	if len(before) == len(routes) && rise <= routing.Tolerance {
		return true
	}
	for i, was := range before {
		t.ledger.Replace(t.routes[routes[i]].Use, was.Use)
		t.routes[routes[i]] = was
	}
	return false
}
