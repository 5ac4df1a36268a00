package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestAnErrorKeepsItsExitStatusWhenWrapped(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		err  error
		want int
	}{
		{errors.New("the disk is full"), 1},
		{badInput(errors.New("no such station")), 2},
		{model.Faults{{Message: "no length"}}, 2},
		{solver.ErrOutOfReach, 2},
		{errUnserved, 3},
	} {
		if got := exitStatus(fmt.Errorf("plan: %w", c.err)); got != c.want {
			t.Errorf("%v gives status %d, want %d", c.err, got, c.want)
		}
	}
}

func TestTheLogMasksSecretsInEveryPartOfARecord(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"text", "json"} {
		settings, err := configs.Load(configs.Sources{Overrides: []string{"http.password=hunter2secret", "log.format=" + format}})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		cmd := &cobra.Command{}
		cmd.SetErr(&out)
		newLogger(cmd, settings).With("early", "hunter2secret").WithGroup("run").
			Info("got hunter2secret", "error", errors.New("refused hunter2secret"), "list", []string{"hunter2secret"})
		if strings.Count(out.String(), "***") != 4 || strings.Contains(out.String(), "hunter2") {
			t.Errorf("the %s log is %s", format, out.String())
		}
	}
}

func TestAFailureIsOneJSONRecordWithoutThePassword(t *testing.T) {
	t.Parallel()
	// The server quotes the unknown role back, and here the role holds the password.
	url := strings.Replace(pgtest.URL(t), "postgres@", "not-hunter2secret:hunter2secret@", 1)
	got := runFuelplan(t, []string{"FUELPLAN_DATABASE_URL=" + url}, "migrate", "--log-format", "json")
	var record struct{ Level, Error string }
	if err := json.Unmarshal([]byte(got.stderr), &record); err != nil {
		t.Fatalf("%v: %s", err, got.stderr)
	}
	if got.status != 1 || record.Level != "ERROR" || !strings.Contains(record.Error, `"not-***"`) || strings.Contains(got.stderr, "hunter2") {
		t.Errorf("got %+v", got)
	}
}

func TestAnErrorCannotSteerTheTerminal(t *testing.T) {
	t.Parallel()
	got := runFuelplan(t, nil, "settings", "--config", "\x1b[2Jmissing.yaml")
	if got.status != 2 || strings.Contains(got.stderr, "\x1b") || !strings.Contains(got.stderr, "missing.yaml") {
		t.Errorf("got %+v", got)
	}
}
