package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(moveCommand) }

func moveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "move STATION TRUCK",
		Short: "Move a station to a truck, and store that as a new version",
		Long: `Move a station's stop, or its orders that are on no trip, to where it costs least on a truck.
The two trucks are loaded and timed anew, the plan is checked, and it becomes the current version.
A move that breaks a rule stores nothing, and exits with status 2 and the cause.`,
		Example: "  fuelplan move 9 4 --date tomorrow\n  fuelplan move 9 4 --trip 2 --stop 1 --date tomorrow\n  fuelplan move 9 --off --date tomorrow",
		Args:    cobra.RangeArgs(1, 2),
	}
	flags, region := cmd.Flags(), addRegionFlag(cmd)
	trip := flags.Uint16("trip", 0, "The truck's trip (default the cheapest)")
	stop := flags.Uint16("stop", 0, "The number that the stop is to have (default the cheapest)")
	newTrip := flags.Bool("new-trip", false, "Make a trip of it alone, before --trip if that is given")
	off := flags.Bool("off", false, "Take the stop off the plan; no truck is named")
	fromTruck := flags.String("from-truck", "", "The truck that has the stop, where the station has several")
	fromTrip := flags.Uint16("from-trip", 0, "The trip that has the stop, where the station has several")
	unplanned := flags.Bool("unplanned", false, "Move the station's orders that are on no trip, though it has a stop")
	product := flags.String("product", "", "Move only its orders of this product that are on no trip")
	version := flags.Uint16("version", 0, "Refuse unless this version is still the current one")
	alternative := flags.Uint16("alternative", 0, "The alternative of that version")
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		place := model.Place{Trip: int(*trip), Stop: int(*stop), NewTrip: *newTrip}
		if len(d.args) == 2 {
			place.Truck = d.args[1]
		}
		if *off != (place.Truck == "") {
			return "", badInput(errors.New("name a truck after the station, or else give --off"))
		}
		pick := model.Pick{Station: d.args[0], Truck: *fromTruck, Trip: int(*fromTrip), Unplanned: *unplanned || *product != "", Product: *product}
		seen := store.Seen{Day: store.Day{Region: *region, Date: d.date}, Version: int(*version), Alternative: int(*alternative)}
		return newPlanner(d.Store, d.settings, nil).Move(ctx, seen, pick, place, d.who)
	})
}
