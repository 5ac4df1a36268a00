package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/examples"
)

// starterDate is the date in examples/starter, which init replaces.
const starterDate = "2026-01-15"

func init() { register(initCommand) }

func initCommand() *cobra.Command {
	day := deliveryDate("tomorrow")
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a small day folder to start from",
		Long:  "init writes a synthetic day folder that plans as it is, for you to fill with your\nown depots, stations, trucks and orders. It never overwrites a file.",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			date := day.in(settings.Location())
			if err := writeStarter(args[0], date); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), `Wrote a synthetic day, with orders for %[3]s, to %[2]s.
Put your own rows in its files; its README.md says what each one holds.

Plan it, and see what is wrong in it, with no database:
  %[1]s solve %[2]s

Or keep it in the database, and print the loading sheets from a browser:
  %[1]s import %[2]s
  %[1]s plan --date %[3]s --config %[4]s
  %[1]s report --date %[3]s --format sheets -o sheets.html
`, programName(), shellArgument(args[0]), date, shellArgument(filepath.Join(args[0], daySettingsFile)))
			return err
		},
	}
	cmd.Flags().Var(&day, "date", "The date of the orders: YYYY-MM-DD, today or tomorrow")
	return cmd
}

func writeStarter(folder, date string) error {
	names, err := fs.Glob(examples.FS, "starter/*")
	if err != nil {
		return err
	}
	if _, err := os.Stat(folder); err == nil && !isFolder(folder) {
		return badInput(fmt.Errorf("%s is a file; name a folder", folder))
	}
	var taken []string
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(folder, path.Base(name))); err == nil {
			taken = append(taken, path.Base(name))
		}
	}
	if len(taken) > 0 {
		return badInput(fmt.Errorf("%s has %s already, so nothing was written; name a new folder", folder, strings.Join(taken, ", ")))
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, name := range names {
		content, err := examples.FS.ReadFile(name)
		if err != nil {
			return err
		}
		file, err := os.OpenFile(filepath.Join(folder, path.Base(name)), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		_, err = file.Write(bytes.ReplaceAll(content, []byte(starterDate), []byte(date)))
		if err = errors.Join(err, file.Close()); err != nil {
			return err
		}
	}
	return nil
}
