package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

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

// settingsBeside is where the settings of a day folder or a workbook lie, if it has any.
func settingsBeside(path string) string {
	if dayfile.IsWorkbook(path) && !isFolder(path) {
		path = filepath.Dir(path)
	}
	return filepath.Join(path, daySettingsFile)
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
