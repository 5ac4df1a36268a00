package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func init() { register(migrateCommand) }

func migrateCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "migrate",
		Short: "Create or upgrade the database schema",
		Long: `Create or upgrade the schema fuelplan, and the database roles where the user may
create roles. It is safe to repeat, and to run from several machines at once.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			st, closeStore, err := connect(cmd, settings, true)
			if err != nil {
				return err
			}
			defer closeStore()
			version, _, err := st.SchemaVersion(cmd.Context())
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "The schema is up to date, at version %d.\n", version)
			granted, err := st.RolesGranted(cmd.Context())
			if err == nil && !granted {
				newLogger(cmd, settings).Warn("the fuelplan roles were not created, since this user may not create roles; " +
					"an administrator can run: SELECT fuelplan.grant_roles()")
			}
			return err
		},
	}
}
