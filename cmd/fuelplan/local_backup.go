package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/internal/service/localpg"
	"github.com/fuelplan/fuelplan/store"
)

func init() {
	register(backupCommand)
	register(restoreCommand)
}

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the local server's database to a file",
		Long: `Write everything in the local database to FILE, in pg_dump's custom format. The
daemon may keep running. If anything fails, the exit status is not 0 and an
earlier FILE stays as it was.`,
		Example: "  fuelplan backup fuelplan.dump",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			db, err := openLocalOnly(cmd, "pg_dump")
			if err != nil {
				return err
			}
			defer db.Close()
			// A job that runs as the wrong user finds a new, empty server, and must not call that a backup.
			if err := withSchema(cmd.Context(), db.URL, nil); err != nil {
				return fmt.Errorf("back up the local database of this user: %w", err)
			}
			if err := db.server.Backup(cmd.Context(), localDatabase, args[0]); err != nil {
				return fmt.Errorf("back up to %s: %w", args[0], err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "The backup is in %s.\n", printable(args[0]))
			return nil
		},
	}
}

func restoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Put a backup into the local server",
		Long: `Make the local database what it was when FILE was written, and upgrade its schema
if need be. Stop the daemon first. If anything fails, nothing is changed.`,
		Example: "  fuelplan restore fuelplan.dump",
		Args:    cobra.ExactArgs(1),
	}
	const setAside = localDatabase + localpg.SetAside
	replace := cmd.Flags().Bool("replace", false, "Restore over existing data, which is kept as the database "+setAside)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		db, err := openLocalOnly(cmd, "pg_restore")
		if err != nil {
			return err
		}
		defer db.Close()
		err = db.server.Restore(cmd.Context(), localpg.Restoring{
			Path: args[0], Database: localDatabase, Replace: *replace,
			Accept: func(url string) error { return withSchema(cmd.Context(), url, (*store.Store).Migrate) },
		})
		if err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "%s is restored. What was there before is in the database %s.\n", printable(args[0]), setAside)
			return nil
		}
		err = fmt.Errorf("restore %s: %w", args[0], err)
		switch {
		case errors.Is(err, localpg.ErrNotEmpty):
			return badInput(fmt.Errorf("%w; add --replace to set its data aside", err))
		case errors.Is(err, localpg.ErrInUse):
			return fmt.Errorf("%w; stop the daemon and any other fuelplan command first", err)
		case errors.Is(err, localpg.ErrNotABackup), errors.Is(err, errNoSchema):
			return badInput(err)
		}
		return err
	}
	return cmd
}

var errNoSchema = errors.New("it holds no fuelplan data")

// withSchema refuses a database that fuelplan has never used. On any other it does the work, if there is some.
func withSchema(ctx context.Context, url string, work func(*store.Store, context.Context) error) error {
	st, err := store.Open(ctx, url)
	if err != nil {
		return err
	}
	defer st.Close()
	switch version, _, err := st.SchemaVersion(ctx); {
	case err != nil:
		return err
	case version == 0:
		return errNoSchema
	case work == nil:
		return nil
	}
	return work(st, ctx)
}
