package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"syscall"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
)

func init() { register(settingsCommand) }

func settingsCommand() *cobra.Command {
	var example, asJSON bool
	cmd := &cobra.Command{
		Use:   "settings",
		Short: "Check the settings, and show each with where it comes from",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			out := cmd.OutOrStdout()
			if example {
				_, err := io.WriteString(out, configs.Example())
				return err
			}
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(out).Encode(settings.Values())
			}
			table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "setting\tvalue\tsource")
			for _, v := range settings.Values() {
				fmt.Fprintf(table, "%s\t%s\t%s\n", v.Key, printable(v.Text), printable(v.Source))
			}
			return table.Flush()
		},
	}
	cmd.Flags().BoolVar(&example, "example", false, "Print an annotated settings file")
	cmd.Flags().BoolVar(&asJSON, "json", false, "Print JSON")
	cmd.MarkFlagsMutuallyExclusive("example", "json")
	return cmd
}

// loadSettings reads the command's settings. The optional files, such as a day
// folder's fuelplan.yaml, need not exist, and --config overrides them.
func loadSettings(cmd *cobra.Command, optional ...string) (*configs.Settings, error) {
	from := configs.Sources{Flags: cmd.Flags()}
	if demo, _ := cmd.Flags().GetBool("demo"); demo {
		if path, err := demoSettingsPath(); err == nil {
			optional = append([]string{path}, optional...)
		}
	}
	for _, path := range optional {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
			from.Files = append(from.Files, path)
		}
	}
	named, _ := cmd.Flags().GetString("config")
	if path := cmp.Or(named, os.Getenv(configs.FileVariable)); path != "" {
		from.Files = append(from.Files, path)
	}
	from.Overrides, _ = cmd.Flags().GetStringArray("set")
	settings, err := configs.Load(from)
	if err != nil {
		return nil, badInput(err)
	}
	if call, ok := cmd.Context().Value(invocationKey{}).(*invocation); ok {
		call.settings = settings
	}
	return settings, nil
}

// newLogger logs to standard error, with the secrets masked.
func newLogger(cmd *cobra.Command, settings *configs.Settings) *slog.Logger {
	options := &slog.HandlerOptions{
		Level: settings.Log.Level,
		ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
			if kind := attr.Value.Kind(); kind == slog.KindString || kind == slog.KindAny {
				text := attr.Value.String()
				if masked := settings.Redact(text); masked != text {
					return slog.String(attr.Key, masked)
				}
			}
			return attr
		},
	}
	if settings.Log.Format == "json" {
		return slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), options))
	}
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), options))
}
