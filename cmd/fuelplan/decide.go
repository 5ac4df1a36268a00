package main

import (
	"context"
	"fmt"
	"os/user"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/store"
)

func init() {
	for _, build := range []func() *cobra.Command{
		pinCommand, unpinCommand, lockCommand, unlockCommand, approveCommand, unapproveCommand, chooseCommand,
	} {
		register(build)
	}
}

// decision is what every dispatcher's command is given.
type decision struct {
	*store.Store
	date, who string
	args      []string
	settings  *configs.Settings
}

func addByFlag(cmd *cobra.Command) *string {
	var name string
	if me, err := user.Current(); err == nil {
		name = me.Username
	}
	return cmd.Flags().String("by", name, "Who decides, for the record")
}

// decisionCommand completes a command that calls one of the dispatchers' SQL functions.
func decisionCommand(cmd *cobra.Command, decide func(context.Context, decision) (string, error)) *cobra.Command {
	date, who := requireDateFlag(cmd), addByFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return withStore(cmd, func(st *store.Store, settings *configs.Settings) error {
			d := decision{Store: st, date: date.in(settings.Location()), who: *who, args: args, settings: settings}
			done, err := decide(cmd.Context(), d)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "%s: %s.\n", d.date, printable(done))
			}
			return err
		})
	}
	return cmd
}

func addRegionFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("region", "", "The region, where there are several")
}

func pinCommand() *cobra.Command {
	return decisionCommand(&cobra.Command{
		Use:     "pin STATION TRUCK",
		Short:   "Have one truck serve a station",
		Long:    "Have one truck serve a station in later plans of the date. Run replan or plan to apply it.\nA pin that cannot be kept is explained in the plan's notes.",
		Example: "  fuelplan pin 9 4 --date tomorrow && fuelplan replan --date tomorrow",
		Args:    cobra.ExactArgs(2),
	}, func(ctx context.Context, d decision) (string, error) {
		return d.Pin(ctx, d.date, d.args[0], d.args[1], d.who)
	})
}

func unpinCommand() *cobra.Command {
	return decisionCommand(&cobra.Command{Use: "unpin STATION", Short: "Undo a pin", Args: cobra.ExactArgs(1)},
		func(ctx context.Context, d decision) (string, error) { return d.Unpin(ctx, d.date, d.args[0], d.who) })
}

func lockCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lock TRUCK",
		Short: "Keep a trip of the current plan as it is",
		Long:  "Keep a trip's truck, stations and stop order in later plans of the date.",
		Args:  cobra.ExactArgs(1),
	}
	trip := cmd.Flags().Uint16("trip", 1, "The truck's trip")
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		return d.Lock(ctx, d.date, d.args[0], int(*trip), d.who)
	})
}

func unlockCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "unlock TRUCK", Short: "Undo a lock", Args: cobra.ExactArgs(1)}
	trip := cmd.Flags().Uint16("trip", 0, "The truck's trip (default all)")
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		return d.Unlock(ctx, d.date, d.args[0], int(*trip), d.who)
	})
}

func approveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "approve", Short: "Approve the current plan, so that no scheduled run replaces it", Args: cobra.NoArgs}
	region := addRegionFlag(cmd)
	version := cmd.Flags().Int32("version", 0, "Refuse unless this version is still the current one")
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		return d.Approve(ctx, store.Day{Region: *region, Date: d.date}, int(*version), d.who)
	})
}

func unapproveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "unapprove", Short: "Undo an approval", Args: cobra.NoArgs}
	region := addRegionFlag(cmd)
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		return d.Unapprove(ctx, store.Day{Region: *region, Date: d.date}, d.who)
	})
}

func chooseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "choose",
		Short:   "Make an earlier version or an alternative the current plan",
		Long:    "Make another stored plan of the date current. \"fuelplan versions\" lists them.",
		Example: "  fuelplan choose --date tomorrow --version 1\n  fuelplan choose --date tomorrow --alternative 2",
		Args:    cobra.NoArgs,
	}
	region := addRegionFlag(cmd)
	version := cmd.Flags().Int32("version", 0, "The version (default the current one)")
	alternative := cmd.Flags().Int32("alternative", 0, "The version's alternative; 0 is its best plan")
	cmd.MarkFlagsOneRequired("version", "alternative")
	return decisionCommand(cmd, func(ctx context.Context, d decision) (string, error) {
		return d.Choose(ctx, store.Day{Region: *region, Date: d.date}, int(*version), int(*alternative), d.who)
	})
}
