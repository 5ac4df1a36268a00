package rules

import (
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Access is the rule that the station admits the truck.
var Access = Rule{
	Holds: func(f *Fleet, c *Call) bool { return f.MayEnter(c.Truck, c.Site) },
	Explain: func(f *Fleet, c *Call) []Obstacle {
		gate, remedy := strings.Join(f.Station(c.Site).Trucks, ", "), "admit truck "+f.Trucks[c.Truck].Code
		if f.everyTruck(func(truck int) bool { return !f.MayEnter(truck, c.Site) }) {
			return obstacle(model.CauseAccess, remedy, "none of the trucks that can enter the station (%s) is available", gate)
		}
		return obstacle(model.CauseAccess, remedy, "no available truck that can enter the station (%s) can bring it", gate)
	},
}
