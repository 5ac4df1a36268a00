package main

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(versionsCommand) }

const minuteLayout = "2006-01-02 15:04"

func versionsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "versions", Short: "List a date's stored plans and their alternatives", Args: cobra.NoArgs}
	date, region := requireDateFlag(cmd), addRegionFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return withStore(cmd, func(st *store.Store, settings *configs.Settings) (err error) {
			zone := settings.Location()
			day := store.Day{Date: date.in(zone)}
			if day.Region, err = st.Region(cmd.Context(), *region); err != nil {
				return err
			}
			versions, err := st.PlanVersions(cmd.Context(), day)
			if err != nil {
				return err
			}
			if len(versions) == 0 {
				fmt.Fprintf(cmd.OutOrStdout(), "%s has no plan yet.\n", dayName(day.Date, day.Region))
				return nil
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "version\talternative\tplanned\tcost\ttrips\tunserved\tstate")
			for _, v := range versions {
				fmt.Fprintf(table, "%d\t%d\t%s\t%s\t%d\t%d\t%s\n", v.Version, v.Alternative,
					v.PlannedAt.In(zone).Format(minuteLayout), units(settings).Money(v.Cost), v.Trips, v.Unserved, versionState(v, zone))
			}
			return table.Flush()
		})
	}
	return cmd
}

func versionState(v store.PlanVersion, zone *time.Location) string {
	var state []string
	if v.Current {
		state = append(state, "current")
	}
	if v.Stale {
		state = append(state, "stale")
	}
	if v.ChosenAt != nil {
		state = append(state, fmt.Sprintf("chosen by %s at %s", v.ChosenBy, v.ChosenAt.In(zone).Format(minuteLayout)))
	}
	if v.ApprovedAt != nil {
		state = append(state, fmt.Sprintf("approved by %s at %s", v.ApprovedBy, v.ApprovedAt.In(zone).Format(minuteLayout)))
	}
	return oneLine(strings.Join(state, ", "))
}

// oneLine keeps stored text inside its cell of a table.
func oneLine(text string) string { return printable(strings.Join(strings.Fields(text), " ")) }
