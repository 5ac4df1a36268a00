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
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "The schema is up to date, at version %d.\n", version)
			}
			return err
		},
	}
}
