package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/store"
)

// daySettingsFile is the settings file of a day folder.
const daySettingsFile = "fuelplan.yaml"

// addReadingFlags defines the options that settle what day files leave open.
func addReadingFlags(cmd *cobra.Command, options *dayfile.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Decimal, "decimal", "", "The decimal `mark` of numbers such as 2.500, where a file does not show it: point or comma")
	flags.StringVar(&options.DateOrder, "date-order", "", "The `order` of dates such as 03/04/2026, where a file does not show it: dmy or mdy")
	flags.StringVar(&options.Encoding, "encoding", "", "The `encoding` of files that are not Unicode, such as windows-1253")
}

// applySettings gives the reader the settings that bear on files. Headings that it has already stay.
func applySettings(options *dayfile.Options, settings *configs.Settings) {
	headings := maps.Clone(settings.Headings)
	maps.Copy(headings, options.Headings)
	options.Zone, options.VolumeUnit, options.Headings = settings.Location(), settings.Report.VolumeUnit, headings
	options.DriverHours = cmp.Or(options.DriverHours, settings.Rules().DriverHours)
}

var (
	// settingsName matches what an editor or Windows makes of fuelplan.yaml.
	settingsName      = regexp.MustCompile(`(?i)^fuelplan(\.ya?ml)+(\.txt)?$`)
	settingsLookalike = regexp.MustCompile(`(?i)^(fuel.?plan.*|settings|config|rules)\.(ya?ml|yalm|toml|json|ini|conf|cfg|txt)$`)
)

// settingsBeside is where the settings of a day folder or a workbook lie, if it has any.
// It names the other files there that look meant as settings.
func settingsBeside(cmd *cobra.Command, path string) string {
	if dayfile.IsWorkbook(path) && !isFolder(path) {
		path = filepath.Dir(path)
	}
	var meant []string
	entries, _ := os.ReadDir(path) // reading the day reports it
	for _, entry := range entries {
		if settingsLookalike.MatchString(entry.Name()) {
			meant = append(meant, entry.Name())
		}
	}
	used := daySettingsFile
	if at := slices.IndexFunc(meant, settingsName.MatchString); at >= 0 && !slices.Contains(meant, used) {
		used = meant[at]
	}
	named, _ := cmd.Flags().GetString("config")
	for _, name := range meant {
		if name != used && name != filepath.Base(named) {
			printNotes(cmd, fmt.Sprintf("%q: not read; a day's settings are YAML, in %s", name, used))
		}
	}
	return filepath.Join(path, used)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// blameFiles marks the errors that the user's files cause.
func blameFiles(err error) error {
	if _, bad := errors.AsType[dayfile.Faults](err); bad || errors.Is(err, store.ErrImportRefused) {
		return badInput(err)
	}
	return err
}

func printNotes(cmd *cobra.Command, notes ...string) {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", printable(note))
	}
}

var plainArgument = regexp.MustCompile(`^[\pL\pN_./:=+,-]+$`)

// shellArgument quotes a path for a command that the user is to copy.
func shellArgument(text string) string {
	if plainArgument.MatchString(text) {
		return text
	}
	return "'" + printable(strings.ReplaceAll(text, "'", `'\''`)) + "'"
}
