package rules

import "github.com/fuelplan/fuelplan/solver/model"

// Road is the rule that a way leads from the truck to its depot and on to the station.
var Road = Rule{
	Holds: func(f *Fleet, c *Call) bool {
		_, toDepot := f.Leg(c.Turn.Start, c.Depot)
		_, toStation := f.Leg(c.Depot, c.Site)
		return toDepot && toStation
	},
	Explain: func(f *Fleet, c *Call) []Obstacle {
		const remedy = "add the road, or coordinates for both"
		if _, ok := f.Leg(c.Turn.Start, c.Depot); !ok {
			return obstacle(model.CauseNoRoad, remedy, "there is no road between %s and depot %s", f.Code(c.Turn.Start), f.Code(c.Depot))
		}
		return obstacle(model.CauseNoRoad, remedy, "there is no road between depot %s and the station, nor a way through other sites", f.Code(c.Depot))
	},
}
