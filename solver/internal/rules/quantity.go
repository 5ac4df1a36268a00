package rules

import (
	"fmt"
	"slices"

	"github.com/fuelplan/fuelplan/solver/internal/loading"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Quantity is the rule that the litres fill compartments of the truck as the fill rule asks.
var Quantity = Rule{Holds: (*Fleet).fills, Explain: (*Fleet).explainQuantity}

// QuantityInCompany is Quantity for a call that may share its trip. A compartment that may not
// travel half full can take two stations' litres where it cannot take one's.
var QuantityInCompany = Rule{Explain: Quantity.Explain, Holds: func(f *Fleet, c *Call) bool {
	least, _ := litresOf(c.Items)
	return f.fills(c) || f.Hold(c.Truck).Surges() && least <= f.Hold(c.Truck).Room()
}}

func (f *Fleet) fills(c *Call) bool {
	// Where another rule has the reason, this one speaks only of what would be left.
	if !Returns.Holds(f, c) {
		least, _ := litresOf(c.Items)
		return least <= f.Hold(c.Truck).Room()
	}
	if f.anyBarred(c) {
		return f.fillsUndedicated(c)
	}
	build := f.Build(c.Truck)
	if f.weightless[build] == nil {
		f.weightless[build] = f.newHold(c.Truck, 0, nil)
	}
	return f.loader.Fits(f.weightless[build], f.LoadingItems(0, c.Items))
}

func (f *Fleet) fillsUndedicated(c *Call) bool {
	return f.loader.Fits(loading.NewHold(f.Terms[c.Truck], 0), f.LoadingItems(0, c.Items))
}

func litresOf(items []model.Item) (least, ordered model.Litres) {
	for i := range items {
		least, ordered = least+items[i].Least, ordered+items[i].Litres
	}
	return least, ordered
}

func (f *Fleet) explainQuantity(c *Call) []Obstacle {
	least, ordered := litresOf(c.Items)
	if len(c.Items) > 1 {
		return obstacle(model.CauseTogether, "move one to another day", "the station's %d orders (%s in all) fit no single truck together", len(c.Items), ordered)
	}
	nearest := f.nearestLoadable(c)
	o := Obstacle{Cause: model.CauseQuantity, Size: int64(max(nearest-ordered, ordered-nearest)), Remedy: fmt.Sprintf("the nearest loadable quantity is %s", nearest)}
	if nearest == 0 {
		o.Size, o.Remedy = int64(model.MaxLitres), "add a truck that can load it"
	}
	if room := f.Hold(c.Truck).Room(); least > room {
		truck := "truck " + f.Trucks[c.Truck].Code
		if f.everyTruck(func(other int) bool { return f.Hold(other).Room() <= room }) {
			truck = "the largest available truck"
		}
		o.Fault = fmt.Sprintf("%s is more than %s holds (%s)", ordered, truck, room)
		return append([]Obstacle{o}, f.obstaclesWith(c, nearest)...)
	}
	if t := &f.Trucks[c.Truck]; len(t.Dedicated) > 0 && f.fillsUndedicated(c) {
		o.Fault = fmt.Sprintf("%s would fit truck %s only with a compartment that is dedicated to another product", ordered, t.Code)
		return append([]Obstacle{o}, f.obstaclesWith(c, nearest)...)
	}
	what, rule := "compartment", "to "+f.Rules.MinFill.String()
	if slices.ContainsFunc(f.Terms[c.Truck].Fills, func(fill model.Fill) bool { return fill.Most < ordered }) {
		what = "set of compartments"
	}
	if f.Rules.FillRule == model.ADRRule || f.Trucks[c.Truck].MinFill != nil {
		rule = "as the fill rule asks"
	}
	trucks := "an available truck"
	if f.Able(f.Working, c.Site, c.Rows, []Rule{{Holds: (*Fleet).fills}}) {
		trucks = "a truck that could bring it"
	}
	o.Fault = fmt.Sprintf("%s fills no %s of %s %s", ordered, what, trucks, rule)
	return append([]Obstacle{o}, f.obstaclesWith(c, nearest)...)
}

// obstaclesWith lists what would newly stand in the way of a call's one item, if it were for other litres.
func (f *Fleet) obstaclesWith(c *Call, litres model.Litres) (found []Obstacle) {
	other := *c
	other.Items = slices.Clone(c.Items)
	other.Items[0].Least, other.Items[0].Litres, other.Items[0].Most = litres, litres, litres
	for _, rule := range []Rule{Supply, Time, ChangeoversAfter(nil)} {
		if litres > 0 && rule.Holds(f, c) && !rule.Holds(f, &other) {
			found = append(found, rule.Explain(f, &other)...)
		}
	}
	if len(found) > 0 {
		found[0].Fault = fmt.Sprintf("with %s, %s", litres, found[0].Fault)
	}
	return found
}

// nearestLoadable is the quantity nearest to a call's one item that its truck can load, or 0.
func (f *Fleet) nearestLoadable(c *Call) model.Litres {
	items := f.LoadingItems(0, c.Items)
	items[0].Least, items[0].Most, items[0].Short, items[0].Over = 1, model.MaxLitres, 1, 1
	if stock := f.Stock(c.Depot, c.Items[0].Product); stock.Limited && stock.Available >= items[0].Want {
		items[0].Most = stock.Available
	}
	return f.litresLoaded(c.Truck, items)
}

// litresLoaded is what the first item gets in the cheapest loading of a clean truck, or 0.
func (f *Fleet) litresLoaded(truck int, items []loading.Item) model.Litres {
	loaded, ok := f.loader.Cheapest(f.CleanHold(truck), [][]loading.Item{items})
	if !ok {
		return 0
	}
	return loaded[0].Litres[0]
}
