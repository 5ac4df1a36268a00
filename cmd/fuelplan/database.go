package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/service/localpg"
)

// The local servers, by their folders in the user's data folder. The demo has a
// server of its own, so that nothing it does can reach real data.
const (
	realServerFolder = "postgres"
	demoServerFolder = "demo"
	localDatabase    = "fuelplan"
)

// database is where a command finds its data.
type database struct {
	URL string
	// Local says that the server is the program's own.
	Local bool

	server *localpg.Server
}

// Close lets go of a local server, which stops once no command uses it.
func (d *database) Close() {
	if d.server != nil {
		d.server.Close()
	}
}

// openDatabase gives the demo's database under --demo, else the configured one,
// else that of the local server, which it starts or joins.
func openDatabase(cmd *cobra.Command, settings *configs.Settings) (*database, error) {
	folder := realServerFolder
	switch demo, _ := cmd.Flags().GetBool("demo"); {
	case demo && cmd.Flags().Changed("database-url"):
		return nil, badInput(errors.New("--demo and --database-url name two databases: give one"))
	case demo:
		folder = demoServerFolder
	case settings.Database.URL != "":
		return &database{URL: settings.Database.URL}, nil
	}
	return openLocal(cmd, folder, (*localpg.Server).Database)
}

// openLocalOnly is openDatabase for a command that runs one of PostgreSQL's programs.
// Handing that a configured URL would show its password in the list of processes.
func openLocalOnly(cmd *cobra.Command, program string) (*database, error) {
	settings, err := loadSettings(cmd)
	if err != nil {
		return nil, err
	}
	db, err := openDatabase(cmd, settings)
	if err == nil && !db.Local {
		return nil, badInput(fmt.Errorf("database.url is set, and this command opens only the local server: run %s on that database yourself", program))
	}
	return db, err
}

// openFreshDemo gives the demo's database, emptied.
func openFreshDemo(cmd *cobra.Command) (*database, error) {
	return openLocal(cmd, demoServerFolder, (*localpg.Server).FreshDatabase)
}

func openLocal(cmd *cobra.Command, folder string, open func(*localpg.Server, context.Context, string) (string, error)) (*database, error) {
	home, err := localpg.DataFolder()
	if err != nil {
		return nil, err
	}
	server, err := localpg.Open(cmd.Context(), localpg.Config{
		Dir: filepath.Join(home, folder), Notices: cmd.ErrOrStderr(),
		// The service unit forbids the executable memory that compiled queries need.
		Parameters: []string{"jit=off"},
	})
	if err != nil {
		return nil, err
	}
	url, err := open(server, cmd.Context(), localDatabase)
	if err != nil {
		server.Close()
		return nil, err
	}
	return &database{URL: url, Local: true, server: server}, nil
}
