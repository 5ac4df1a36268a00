package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/internal/bench"
)

func init() { register(benchCommand) }

type benchFlags struct {
	suite         bench.Suite
	match, format string
	peers         []string
}

func benchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench DIR... [-- SOLVE FLAGS]",
		Short: "Measure the solver over folders of days and VRPLIB files",
		Long: `Solves each day folder and VRPLIB file in DIR with several seeds, each in a process
of its own, and prints the gap to DIR/reference.tsv, the time, the steps a second
and the peak memory.

A peer is another solver of VRPLIB files, run in turn with ours. In its command,
{file}, {seconds}, {seed} and {threads} stand for those values. It prints its
solution or writes it to {solution}, and fuelplan checks and prices it.`,
		Example: `  fuelplan bench examples --time 1s
  fuelplan bench days --match '^fuel-50' --threads 2 -- --method anneal
  fuelplan bench instances --peer 'hgs:CVRP=hgs {file} {solution} -t {seconds} -seed {seed}'`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.IntVar(&f.suite.Seeds, "seeds", 3, "Run with the seeds 1 to `N`")
	flags.DurationVar(&f.suite.Time, "time", 10*time.Second, "Time of each run")
	flags.IntVar(&f.suite.Threads, "threads", 1, "Threads of each run")
	flags.IntVar(&f.suite.Parallel, "parallel", 1, "Runs at the same time")
	flags.StringVar(&f.match, "match", "", "Only the names that match this `regexp`")
	flags.StringArrayVar(&f.peers, "peer", nil, "Another solver, as `NAME[:TYPE,…]=COMMAND`; may be repeated")
	flags.StringVar(&f.format, "format", "markdown", "Format of the table: markdown or tsv")
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, args []string) error {
	if _, err := loadSettings(cmd); err != nil {
		return err
	}
	if err := f.prepare(cmd, args); err != nil {
		return badInput(err)
	}
	results := f.suite.Run(cmd.Context())
	table := results.Markdown()
	if f.format == "tsv" {
		table = results.TSV()
	}
	if _, err := io.WriteString(cmd.OutOrStdout(), printable(table)); err != nil {
		return err
	}
	if cmd.Context().Err() != nil {
		return errors.New("interrupted: the table has only the runs that finished")
	}
	if failed := results.Failed(); failed > 0 {
		return fmt.Errorf("%d of the runs gave no whole, legal plan", failed)
	}
	return nil
}

func (f *benchFlags) prepare(cmd *cobra.Command, args []string) error {
	s := &f.suite
	s.Progress = cmd.ErrOrStderr()
	dirs, solveFlags := args, inheritedSettings(cmd)
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		dirs, solveFlags = args[:dash], append(solveFlags, args[dash:]...)
	}
	match, err := regexp.Compile(f.match)
	switch {
	case err != nil:
		return fmt.Errorf("--match: %w", err)
	case len(dirs) == 0:
		return errors.New("name a folder before the --")
	case s.Seeds < 1 || s.Threads < 1 || s.Parallel < 1 || s.Time <= 0:
		return errors.New("--seeds, --threads, --parallel and --time must be above 0")
	case f.format != "markdown" && f.format != "tsv":
		return fmt.Errorf("--format %q is neither markdown nor tsv", f.format)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	s.Solvers = []bench.Solver{bench.Own(self, solveFlags...)}
	for _, text := range f.peers {
		peer, err := bench.ParsePeer(text)
		if err != nil {
			return err
		}
		s.Solvers = append(s.Solvers, peer)
	}
	for _, dir := range dirs {
		cases, err := bench.Find(dir, match)
		if err != nil {
			return err
		}
		s.Cases = append(s.Cases, cases...)
	}
	if len(s.Cases) == 0 {
		return fmt.Errorf("there is no day folder or VRPLIB file in %s whose name matches %q", strings.Join(dirs, ", "), f.match)
	}
	return nil
}

// inheritedSettings hands --config and --set on to a child process.
func inheritedSettings(cmd *cobra.Command) []string {
	var args []string
	if path, _ := cmd.Flags().GetString("config"); path != "" {
		args = append(args, "--config", path)
	}
	pairs, _ := cmd.Flags().GetStringArray("set")
	for _, pair := range pairs {
		args = append(args, "--set", pair)
	}
	return args
}
