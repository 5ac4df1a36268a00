package replenish

import (
	"fmt"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// mostNotes is how many tanks a plan's notes name. Its Tanks have them all.
const mostNotes = 20

// Outlook sets the Tanks of a plan and of its alternatives, and adds a note for each
// tank that is at risk or in doubt, or that a person has ordered too much for.
func Outlook(day *model.Day, plan *model.Plan) {
	if len(day.Tanks) == 0 || day.Date == "" {
		return
	}
	s := newStage(day)
	needs := make([]*need, len(day.Tanks))
	for i := range day.Tanks {
		if tank := &day.Tanks[i]; tank.Forecast != nil {
			needs[i] = s.need(tank)
		}
	}
	s.outlook(needs, plan)
	for i := range plan.Alternatives {
		s.outlook(needs, &plan.Alternatives[i])
	}
}

func (s *stage) outlook(needs []*need, plan *model.Plan) {
	type drop struct {
		model.Load
		at time.Time
	}
	drops := map[string][]drop{}
	for _, trip := range plan.Trips {
		for _, stop := range trip.Stops {
			for _, load := range stop.Loads {
				drops[stop.Station] = append(drops[stop.Station], drop{load, stop.StartsAt})
			}
		}
	}
	for _, round := range plan.Rounds {
		for _, stop := range round.Stops {
			for _, row := range stop.Orders {
				o := &s.Orders[row]
				drops[stop.Station] = append(drops[stop.Station], drop{model.Load{Product: o.Product, Tank: o.Tank, Litres: o.Litres}, stop.StartsAt})
			}
		}
	}
	orders := groupBy(s.Orders, func(o model.Order) string { return o.Station })
	alike := groupBy(s.Tanks, func(t model.Tank) string { return t.Station + "\x00" + t.Product })
	var notes []string
	plan.Tanks = nil
	for i, n := range needs {
		tank := &s.Tanks[i]
		o := model.TankOutlook{Station: tank.Station, Tank: tank.Code, Product: tank.Product, Doubt: model.NoReading}
		var own []model.Inflow
		for _, d := range drops[tank.Station] {
			if !tank.Takes(d.Tank, d.Product) {
				continue
			}
			if d.Tank != "" || len(alike[tank.Station+"\x00"+tank.Product]) == 1 {
				own = append(own, model.Inflow{At: model.LocalTimeOf(d.at), Litres: d.Litres})
			}
			if o.Delivered += d.Litres; o.NextDelivery == nil || d.at.Before(*o.NextDelivery) {
				o.NextDelivery = &d.at
			}
		}
		for _, order := range orders[tank.Station] {
			if tank.Takes(order.Tank, order.Product) && (o.Delivered > 0 || order.LaterCost == nil) {
				o.Why = order.Why
			}
		}
		name := fmt.Sprintf("tank %s of station %s (%s)", tank.Code, tank.Station, tank.Product)
		if n != nil {
			s.forecast(&o, n)
			if over := n.overflow(own); over > 0 {
				notes = append(notes, fmt.Sprintf("%s is to get %s more than it is expected to have room for", name, over))
			}
		}
		switch {
		case o.AtRisk && o.Doubt != "":
			notes = append(notes, fmt.Sprintf("%s could be dry by %s, before its next delivery, and %s", name, n.dry, o.Doubt))
		case o.AtRisk:
			notes = append(notes, fmt.Sprintf("%s could be dry by %s, before its next delivery", name, n.dry))
		case o.Doubt != "":
			notes = append(notes, fmt.Sprintf("%s is in doubt: %s", name, o.Doubt))
		case o.Delivered == 0:
			continue
		}
		plan.Tanks = append(plan.Tanks, o)
	}
	if more := len(notes) - mostNotes; more > 1 {
		notes = append(notes[:mostNotes], fmt.Sprintf("%d more notes on tanks are left out", more))
	}
	plan.Notes = append(plan.Notes, notes...)
}

func (s *stage) forecast(o *model.TankOutlook, n *need) {
	o.Litres, o.Doubt = model.Litres(n.levels.At(s.start).Expected), n.Forecast.Doubt
	if n.dryExpected != nil {
		o.RunsOutAt = new(n.dryExpected.In(s.At(0).Location()))
	}
	if o.AtRisk = n.dry < n.relief; o.NextDelivery != nil {
		o.AtRisk = n.dry < model.LocalTimeOf(*o.NextDelivery)
	}
}

// overflow is by how much some deliveries would have the tank over its safe fill when the last of them is made.
func (n *need) overflow(deliveries []model.Inflow) model.Litres {
	if len(deliveries) == 0 {
		return 0
	}
	_, safeFill := n.Limits()
	last, litres := deliveries[0].At, model.Litres(0)
	for _, d := range deliveries {
		last, litres = max(last, d.At), litres+d.Litres
	}
	return model.Litres(n.levels.At(last).Expected) + litres - safeFill
}
