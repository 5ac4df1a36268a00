package main

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"
)

func init() { register(psqlCommand) }

func psqlCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "psql [-- PSQL ARGUMENTS]",
		Short: "Open the local or the demo's database in psql",
		Long: `Starts the local server if need be, and runs psql on it with the schema fuelplan
on the search path. The server stops when the last command that uses it ends.`,
		Example: `  fuelplan psql --demo
  fuelplan psql -- -c 'SELECT * FROM cost_report'`,
		RunE: runPsql,
	}
}

func runPsql(cmd *cobra.Command, args []string) error {
	db, err := openLocalOnly(cmd, "psql")
	if err != nil {
		return err
	}
	defer db.Close()
	path, err := db.server.Program(cmd.Context(), "psql")
	if err != nil {
		return err
	}
	psql := exec.Command(path, append([]string{"--dbname", db.URL}, args...)...) //nolint:noctx // Ctrl-C cancels a query, not psql.
	// The variables also lead pg_dump and the like, run through \!, to the server.
	psql.Env = append(append(os.Environ(), db.server.Environment(localDatabase)...),
		"PGOPTIONS=-c search_path=fuelplan,public "+os.Getenv("PGOPTIONS"),
		"PATH="+filepath.Dir(path)+string(os.PathListSeparator)+os.Getenv("PATH"))
	psql.Stdin, psql.Stdout, psql.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	if err := psql.Start(); err != nil {
		return fmt.Errorf("start psql: %w", err)
	}
	ended := make(chan error, 1)
	go func() { ended <- psql.Wait() }()
	for {
		select {
		case received := <-signals:
			// The terminal sends Ctrl-C to psql itself.
			if received == syscall.SIGTERM {
				_ = psql.Process.Signal(received)
			}
		case err := <-ended:
			if err != nil {
				return fmt.Errorf("psql: %w", err)
			}
			return nil
		}
	}
}
