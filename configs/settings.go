// Package configs declares every setting once, with its default, its validator
// and its help, and loads them from flags, the environment and files. The folder
// also holds the example settings, the alert rules and the service files.
package configs

import (
	"log/slog"
	"time"
	_ "time/tzdata" // so that a static binary knows every zone on a bare machine

	"github.com/fuelplan/fuelplan/solver/model"
)

// Settings are the validated settings of one command. Get them from Load or Default.
type Settings struct {
	Database struct {
		// URL is empty for the local server.
		URL      string
		PollOnly bool
	}
	Schedule struct {
		Cron string
		// Timezone is a name that time.LoadLocation knows.
		Timezone  string
		DaysAhead int
	}
	Jobs      struct{ Workers int }
	Retention struct {
		// SnapshotDays is 0 to keep snapshots for ever.
		SnapshotDays int
	}
	HTTP struct {
		// Listen is empty when nothing is to be served.
		Listen   string
		Password string
	}
	Pages   Pages
	Webhook struct{ URL string }
	OSRM    struct{ URL string }
	// Report has the currency and the units that people are shown.
	Report struct{ Currency, VolumeUnit, DistanceUnit string }
	Log    struct {
		Format string
		Level  slog.Level
	}
	// Headings has the user's own headings of day files, by "table.column".
	Headings map[string]string
	// WebhookFormat stands apart from Webhook, whose unnamed type programs may have written out.
	WebhookFormat string
	// ReadingDays is how long the tanks' readings are kept; 0 is for ever.
	ReadingDays int
	// RecentDays is how far back Truck.RecentTrips counts.
	RecentDays int

	rules    model.Rules
	options  model.Options
	location *time.Location
	values   []Value
	secrets  []string
}

// Value is one setting as it is in force, fit to be shown.
type Value struct {
	Key string `json:"setting"`
	// Text is masked where the setting is a secret.
	Text string `json:"value"`
	// Source is the flag, the variable or the file and line that gave it, or "default".
	Source string `json:"source"`
}

// Rules are the settings that shape a plan.
func (s *Settings) Rules() model.Rules { return s.rules }

// Options are the settings that steer the search.
func (s *Settings) Options() model.Options { return s.options }

// Location is the time zone of the schedule and of all times of day.
func (s *Settings) Location() *time.Location { return s.location }

// Values lists every setting in the order of the example file.
func (s *Settings) Values() []Value { return s.values }

// LogValue keeps the secrets out of a log that is handed the whole settings.
func (s *Settings) LogValue() slog.Value {
	attrs := make([]slog.Attr, len(s.values))
	for i, v := range s.values {
		attrs[i] = slog.String(v.Key, v.Text)
	}
	return slog.GroupValue(attrs...)
}
