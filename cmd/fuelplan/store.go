package main

import (
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/store"
)

// openStore connects to a database whose schema is this binary's. It migrates the
// program's own server; on any other, that is for `migrate` and `serve` to do.
func openStore(cmd *cobra.Command, settings *configs.Settings) (st *store.Store, closeStore func(), err error) {
	return connect(cmd, settings, false)
}

func connect(cmd *cobra.Command, settings *configs.Settings, migrate bool) (*store.Store, func(), error) {
	db, err := openDatabase(cmd, settings)
	if err != nil {
		return nil, nil, err
	}
	st, err := store.Open(cmd.Context(), db.URL)
	if err != nil {
		db.Close()
		return nil, nil, err
	}
	closeBoth := func() {
		st.Close()
		db.Close()
	}
	prepare := st.CheckSchema
	if migrate || db.Local {
		prepare = st.Migrate
	}
	if err := prepare(cmd.Context()); err != nil {
		closeBoth()
		return nil, nil, err
	}
	return st, closeBoth, nil
}

// withStore runs a command's work on the database. What the store refuses is bad input.
func withStore(cmd *cobra.Command, work func(*store.Store, *configs.Settings) error) error {
	settings, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	st, closeStore, err := openStore(cmd, settings)
	if err != nil {
		return err
	}
	defer closeStore()
	err = work(st, settings)
	if _, refused := errors.AsType[store.Refusal](err); refused {
		return badInput(err)
	}
	return err
}

func newPlanner(st *store.Store, settings *configs.Settings, log *slog.Logger) scheduler.Planner {
	return scheduler.Planner{
		Store: st, Rules: settings.Rules(), Options: settings.Options(),
		TimeZone: settings.Schedule.Timezone, RecentDays: settings.RecentDays, Log: log,
	}
}

func newSchedule(settings *configs.Settings) (*scheduler.Schedule, error) {
	schedule, err := scheduler.NewSchedule(settings.Schedule.Cron, settings.Location(), settings.Schedule.DaysAhead)
	return schedule, badInput(err)
}

// deliveryDate is a flag that takes YYYY-MM-DD, today or tomorrow.
type deliveryDate string

func addDateFlag(cmd *cobra.Command, usage string) *deliveryDate {
	var date deliveryDate
	cmd.Flags().Var(&date, "date", usage+": YYYY-MM-DD, today or tomorrow")
	return &date
}

func requireDateFlag(cmd *cobra.Command) *deliveryDate {
	date := addDateFlag(cmd, "Delivery date")
	cobra.CheckErr(cmd.MarkFlagRequired("date"))
	return date
}

func (d *deliveryDate) String() string { return string(*d) }

func (*deliveryDate) Type() string { return "date" }

func (d *deliveryDate) Set(text string) error {
	if parsed, err := time.Parse(time.DateOnly, text); (err != nil || parsed.Year() < 1) && text != "today" && text != "tomorrow" {
		return fmt.Errorf("%q is not a date: write YYYY-MM-DD, today or tomorrow", text)
	}
	*d = deliveryDate(text)
	return nil
}

// in gives the date as YYYY-MM-DD, or nothing if the flag was not given.
func (d *deliveryDate) in(zone *time.Location) string {
	switch *d {
	case "today":
		return daysFromToday(zone, 0)
	case "tomorrow":
		return daysFromToday(zone, 1)
	}
	return string(*d)
}

func daysFromToday(zone *time.Location, days int) string {
	year, month, day := time.Now().In(zone).Date()
	return time.Date(year, month, day+days, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}
