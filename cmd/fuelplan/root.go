package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

// The exit statuses.
const (
	statusPlanned  = 0
	statusFailed   = 1
	statusBadInput = 2
	statusUnserved = 3
)

// errUnserved ends a command that has made and shown a plan with orders left out.
var errUnserved = errors.New("the plan leaves orders unserved")

// inputError is a fault in what the user gave, not in the program or its surroundings.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks an error for exit status 2. It passes nil through.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

var commandBuilders []func() *cobra.Command

// register adds a command. Call it from the init function of the command's file.
func register(build func() *cobra.Command) { commandBuilders = append(commandBuilders, build) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "fuelplan",
		Short: "Plan fuel deliveries for a fleet of compartmented tankers",
		Long: `fuelplan decides which tanker takes which orders, in which compartments and in
what order of stops, and compares the cost with the dispatchers' own plans.

To see it work on a real day, run "fuelplan demo".

Exit status: 0 all is planned, 1 failure, 2 bad usage or input, 3 a plan was
made but leaves orders unserved.`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("fuelplan {{.Version}}\n")
	flags := root.PersistentFlags()
	flags.String("config", "", "Settings `file` (or "+configs.FileVariable+")")
	flags.StringArray("set", nil, "Override one `setting=value`; may be repeated")
	flags.Bool("demo", false, "Use the demo's database")
	configs.AddFlags(flags, "database.url", "log.format", "log.level")
	for _, build := range commandBuilders {
		root.AddCommand(build())
	}
	return root
}

// invocation is what the last words of a command need to know of its course.
type invocation struct {
	// started is false while cobra is still judging the command line.
	started bool
	// settings is nil until they are loaded.
	settings *configs.Settings
}

type invocationKey struct{}

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	var call invocation
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	call.watch(root)
	cmd, err := root.ExecuteContextC(context.WithValue(ctx, invocationKey{}, &call))
	switch {
	case err == nil:
		return statusPlanned
	case !call.started:
		fmt.Fprintf(stderr, "fuelplan: %s\nRun \"%s --help\" for usage.\n", printable(strings.TrimSpace(err.Error())), cmd.CommandPath())
		return statusBadInput
	case call.settings == nil:
		fmt.Fprintln(stderr, "fuelplan:", printable(err.Error()))
	case call.settings.Log.Format == "json":
		newLogger(cmd, call.settings).Error("command ended", "command", cmd.Name(), "status", exitStatus(err), "error", err)
	default:
		fmt.Fprintln(stderr, "fuelplan:", printable(call.settings.Redact(err.Error())))
	}
	return exitStatus(err)
}

func (call *invocation) watch(cmd *cobra.Command) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			call.started = true
			return run(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		call.watch(child)
	}
}

func exitStatus(err error) int {
	_, marked := errors.AsType[inputError](err)
	_, senseless := errors.AsType[model.Faults](err)
	switch {
	case errors.Is(err, errUnserved):
		return statusUnserved
	case marked, senseless, errors.Is(err, solver.ErrOutOfReach):
		return statusBadInput
	default:
		return statusFailed
	}
}

// printable keeps the user's text in a message from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// programName is how the user would start this program again.
func programName() string {
	if strings.Contains(filepath.ToSlash(os.Args[0]), "/go-build") {
		return "go run ./cmd/fuelplan"
	}
	return os.Args[0]
}
