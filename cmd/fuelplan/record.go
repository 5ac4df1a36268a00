package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func init() {
	register(loadedCommand)
	register(deliveredCommand)
	register(failedCommand)
}

// clockFlag takes a time of day.
type clockFlag struct{ clock *model.Clock }

func (c *clockFlag) String() string {
	if c.clock == nil {
		return ""
	}
	return c.clock.String()
}

func (*clockFlag) Type() string { return "HH:MM" }

func (c *clockFlag) Set(text string) error {
	clock, err := model.ParseClock(text)
	c.clock = &clock
	return err
}

// record is what the commands that record the day are given.
type record struct {
	decision
	// trip and at are nil unless they are given.
	trip *int
	at   *time.Time
}

func recordCommand(cmd *cobra.Command, tripUsage string, write func(context.Context, record) (string, error)) *cobra.Command {
	var at clockFlag
	cmd.Flags().Var(&at, "at", "The local time at which it happened (default now)")
	nextDay := cmd.Flags().Bool("next-day", false, "The time is after midnight, on the day after the delivery date")
	trip := cmd.Flags().Uint16("trip", 0, tripUsage+"; 0 is a top-up round")
	cmd.Args = cobra.ExactArgs(1)
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		r := record{decision: d}
		if cmd.Flags().Changed("trip") {
			r.trip = new(int(*trip))
		}
		if at.clock != nil {
			date, _ := time.Parse(time.DateOnly, d.date) // the flag has checked it
			if *nextDay {
				date = date.AddDate(0, 0, 1)
			}
			r.at = new(time.Date(date.Year(), date.Month(), date.Day(), 0, 0, int(*at.clock), 0, d.settings.Location()))
		}
		return write(ctx, r)
	})
}

// stopCommand is recordCommand for the stop at the station that is named.
func stopCommand(cmd *cobra.Command, write func(context.Context, record, store.Visit) (string, error)) *cobra.Command {
	truck := cmd.Flags().String("truck", "", "The truck, where the station has several visits")
	return recordCommand(cmd, "The truck's trip, where the station has several visits", func(ctx context.Context, r record) (string, error) {
		return write(ctx, r, store.Visit{Date: r.date, Station: r.args[0], Truck: *truck, Trip: r.trip})
	})
}

func loadedCommand() *cobra.Command {
	return recordCommand(&cobra.Command{
		Use:     "loaded TRUCK",
		Short:   "Record that a trip is loaded",
		Long:    "Record that a truck's next trip is loaded. Every later plan of the date keeps that load.",
		Example: "  fuelplan loaded 4 --date today",
	}, "The truck's trip, if not its next one", func(ctx context.Context, r record) (string, error) {
		return r.RecordLoaded(ctx, r.date, r.args[0], r.trip, r.at, r.who)
	})
}

func deliveredCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "delivered STATION",
		Short: "Record a stop as done",
		Long: `Record a stop as done, and write its litres to the table deliveries. They are the planned
ones unless you give others. Run it again for each further product that differed.`,
		Example: "  fuelplan delivered 9 --date today\n  fuelplan delivered 9 --date today --product diesel --litres 2940",
	}
	product := cmd.Flags().String("product", "", "The product whose litres differed, where the stop has several")
	tank := cmd.Flags().String("tank", "", "Its tank, where the stop fills several")
	litres := cmd.Flags().Int32("litres", 0, "The litres that were really delivered")
	return stopCommand(cmd, func(ctx context.Context, r record, visit store.Visit) (string, error) {
		var differing []store.Delivered
		if cmd.Flags().Changed("litres") {
			differing = []store.Delivered{{Product: *product, Tank: *tank, Litres: model.Litres(*litres)}}
		} else if *product != "" || *tank != "" {
			return "", badInput(errors.New("--product and --tank say whose litres differed, so they need --litres"))
		}
		return r.RecordDelivered(ctx, visit, differing, r.at, r.who)
	})
}

func failedCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "failed STATION",
		Short:   "Record that a truck came and could not deliver",
		Example: `  fuelplan failed 9 --date today --reason "gate locked"`,
	}
	reason := cmd.Flags().String("reason", "", "Why the stop failed")
	return stopCommand(cmd, func(ctx context.Context, r record, visit store.Visit) (string, error) {
		return r.RecordFailed(ctx, visit, *reason, r.at, r.who)
	})
}
