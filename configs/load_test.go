package configs

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestMain(m *testing.M) {
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); strings.HasPrefix(name, variablePrefix) {
			_ = os.Unsetenv(name)
		}
	}
	os.Exit(m.Run())
}

func writeFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func fileOf(t *testing.T, text string) Sources {
	t.Helper()
	return Sources{Files: []string{writeFile(t, text)}}
}

func overrides(pairs ...string) Sources { return Sources{Overrides: pairs} }

func mustLoad(t *testing.T, from Sources) *Settings {
	t.Helper()
	settings, err := Load(from)
	if err != nil {
		t.Fatal(err)
	}
	return settings
}

func refused(t *testing.T, from Sources, wants ...string) string {
	t.Helper()
	_, err := Load(from)
	if err == nil {
		t.Fatalf("%+v is accepted, want an error with %q", from, wants)
	}
	for _, want := range wants {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("the error %q lacks %q", err, want)
		}
	}
	return err.Error()
}

func TestTheDefaultRulesAreTheModels(t *testing.T) {
	if diff := cmp.Diff(model.DefaultRules(), Default().Rules()); diff != "" {
		t.Error(diff)
	}
}

func TestEverySettingReachesItsPlace(t *testing.T) {
	s := mustLoad(t, fileOf(t, `
database: {url: "postgres://127.0.0.1/fuel", poll_only: yes}
schedule: {cron: "@every 5s", timezone: Europe/Athens, days_ahead: 2}
jobs: {workers: 3}
retention: {snapshot_days: 5, reading_days: 70}
http: {listen: "0.0.0.0:80", password: " open sesame", require_sign_in: true, sign_in_hours: 2,
  tls_certificate: a.pem, tls_key: b.pem, tile_url: "http://127.0.0.1/{z}/{x}/{y}", tile_credit: ours}
webhook: {url: "http://127.0.0.1/hook", format: teams}
osrm: {url: "http://127.0.0.1:5000"}
log: {format: JSON, level: debug}
report: {currency: €, volume_unit: us_gallons, distance_unit: miles}
solver:
  time: 1m30s
  iterations: 1_000_000
  seed: 6
  threads: 7
  method: genetic
  alternatives: 8
  moves: {ruin_recreate: 1, swap_trucks: 2, swap_neighbours: 3, swap_cells: 4}
  cooling: {start: 1e9, end: 1e-8, factor: 0.991, moves_per_step: 50}
rules:
  max_stops: none
  fill_rule: adr
  min_fill: 0.7
  max_fill: 0.97
  cost_per_km: 0.6
  cost_per_hour: 20
  balance_weight: 3
  change_cost: 4
  deviation_cost: 0
  pay_waiting: yes
  driver_hours: EU
  finish_by_close: yes
  load_step_litres: 50
  road_factor: 1.4
  speed_kmh: 45
  load_minutes: 30
  service_minutes: 7.5
  day_start: 05:30
  break_after_minutes: 270
  break_minutes: 40
  max_driving_minutes: 540
  split_orders: true
  recent_days: 9
  carry_forward_days: 2
  top_up: {step_litres: 100, spread: 0.1, min_history: 3, run_out_cost: 5, max_cost: 600, max_minutes: 60}
`))
	for _, v := range s.Values() {
		if v.Source == byDefault {
			t.Errorf("this test leaves out %s", v.Key)
		}
	}
	if want := (Pages{true, 2, "a.pem", "b.pem", "http://127.0.0.1/{z}/{x}/{y}", "ours"}); s.Pages != want {
		t.Errorf("the pages' settings are %+v", s.Pages)
	}
	got := []any{
		s.Database.URL, s.Database.PollOnly, s.Schedule.Cron, s.Schedule.Timezone, s.Location().String(), s.Schedule.DaysAhead,
		s.Jobs.Workers, s.Retention.SnapshotDays, s.HTTP.Listen, s.HTTP.Password, s.Webhook.URL, s.WebhookFormat, s.OSRM.URL,
		s.Report.Currency, s.Report.VolumeUnit, s.Report.DistanceUnit,
		s.Log.Format, s.Log.Level, s.RecentDays, s.Options(), s.Rules(),
	}
	want := []any{
		"postgres://127.0.0.1/fuel", true, "@every 5s", "Europe/Athens", "Europe/Athens", 2,
		3, 5, "0.0.0.0:80", " open sesame", "http://127.0.0.1/hook", "teams", "http://127.0.0.1:5000",
		"€", "us_gallons", "miles",
		"json", slog.LevelDebug, 9,
		model.Options{
			Time: 90 * time.Second, Iterations: 1e6, Seed: 6, Threads: 7, Method: model.Genetic, Alternatives: 8,
			Moves:   model.Moves{RuinRecreate: 1, SwapTrucks: 2, SwapNeighbours: 3, SwapCells: 4},
			Cooling: model.Cooling{Start: 1e9, End: 1e-8, Factor: 0.991, MovesPerStep: 50},
		},
		model.Rules{
			MaxStops: model.NoStopLimit, FillRule: model.ADRRule, MinFill: 700_000, MaxFill: 970_000,
			CostPerKm: 600_000, CostPerHour: 20e6, BalanceWeight: 3e6, ChangeCost: 4e6, RoadFactor: 1.4, SpeedKmh: 45,
			LoadTime: 1800, ServiceTime: 450, DayStart: 19_800, BreakAfter: 16_200, BreakTime: 2400, MaxDriving: 32_400, SplitOrders: true, CarryForwardDays: 2,
			DeviationCost: new(model.Money(0)), PayWaiting: true, DriverHours: model.EUHours, FinishByClose: true, LoadStep: 50,
			TopUp: model.TopUpRules{Step: 100, Spread: 100_000, MinHistory: 3, RunOutCost: 5e6, MaxCost: 600e6, MaxTime: 3600},
		},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEachLayerOverridesTheOnesBelow(t *testing.T) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddFlags(flags, SolverFlags...)
	from := Sources{Flags: flags}
	expect := func(seed uint64) {
		t.Helper()
		if got := mustLoad(t, from).Options().Seed; got != seed {
			t.Errorf("the seed is %d, want %d", got, seed)
		}
	}
	expect(1)
	from.Files = append(from.Files, writeFile(t, "solver: {seed: 2, threads: 9}"))
	expect(2)
	from.Files = append(from.Files, writeFile(t, "solver.seed: 3"))
	expect(3)
	t.Setenv("FUELPLAN_SOLVER_SEED", "")
	expect(3)
	t.Setenv("FUELPLAN_SOLVER_SEED", "4")
	expect(4)
	if err := flags.Parse([]string{"--seed", "1"}); err != nil {
		t.Fatal(err)
	}
	expect(1) // a flag counts even when it repeats the default
	from.Overrides = []string{"solver.seed=6"}
	expect(6)
	if got := mustLoad(t, from).Options().Threads; got != 9 {
		t.Errorf("the first file's threads became %d", got)
	}
}

func TestEverySettingIsReadFromTheEnvironmentAlone(t *testing.T) {
	for _, s := range declare(&Settings{}) {
		t.Run(s.key, func(t *testing.T) {
			t.Setenv(variableOf(s.key), "=senseless")
			if s.key != "http.password" && s.key != "http.tile_credit" {
				refused(t, Sources{}, variableOf(s.key)+": "+s.key+": ")
			} else if got := mustLoad(t, Sources{}); got.HTTP.Password != "=senseless" && got.Pages.TileCredit != "=senseless" {
				t.Errorf("%s was not read", s.key)
			}
		})
	}
}

func TestUnknownVariablesAreRefusedWithASuggestion(t *testing.T) {
	t.Setenv("FUELPLAN_DATABSE_URL", "postgres://u:hunter2secret@127.0.0.1/fuel")
	t.Setenv("FUELPLAN_CRON", "@daily")
	t.Setenv("FUELPLAN_PORT", "tcp://127.0.0.1:80")
	text := refused(t, Sources{},
		"FUELPLAN_DATABSE_URL is not a setting (did you mean FUELPLAN_DATABASE_URL?)",
		"FUELPLAN_CRON is not a setting (did you mean FUELPLAN_SCHEDULE_CRON?)",
		"FUELPLAN_PORT is not a setting (`fuelplan settings` lists them)")
	if strings.Contains(text, "hunter2") {
		t.Errorf("the error shows the password: %s", text)
	}
}

func TestKubernetesServiceVariablesAreNotSettings(t *testing.T) {
	for _, name := range []string{"KUBERNETES_SERVICE_HOST", "FUELPLAN_SERVICE_HOST", "FUELPLAN_SERVICE_PORT", "FUELPLAN_PORT_8080_TCP"} {
		t.Setenv(name, "1")
	}
	mustLoad(t, Sources{})
}

func TestSenselessValuesAreRefusedByName(t *testing.T) {
	for pair, cause := range map[string]string{
		"solver.time=30":                  "write a number and its unit", // viper: 30 ns
		"solver.time=0s":                  "is not from 1ms",
		"rules.max_stops=2.9":             "is not a whole number", // viper: 2
		"rules.max_stops=0":               "for no limit write none",
		"rules.max_stops=-1":              "for no limit write none",
		"rules.min_fill=80":               "is not a fraction from 0 to 1",
		"rules.min_fill=NaN":              "is not a fraction",
		"rules.cost_per_km=0,55":          "write a decimal point",
		"rules.cost_per_km=Inf":           "is not an amount",
		"rules.cost_per_km=":              "is not an amount",
		"rules.max_fill=0.5":              "is below min_fill",
		"rules.day_start=6":               "write HH:MM",
		"rules.day_start=24:00":           "from 00:00 to 23:59",
		"rules.split_orders=maybe":        "neither true nor false",
		"solver.method=tabu":              "not one of auto, anneal, exact, genetic",
		"solver.seed=-1":                  "is not a whole number",
		"solver.cooling.factor=1":         "never cools",
		"solver.cooling.moves_per_step=5": "needs solver.cooling.factor",
		"schedule.timezone=Athens":        "is not a time zone",
		"schedule.cron=TZ=UTC":            "schedule.timezone", // cron: a panic
		"schedule.cron=CRON_TZ=UTC 0 1 *": "schedule.timezone",
		"schedule.cron=0 0 30 2 *":        "never runs",
		"schedule.cron=0 0 20 * * *":      "is not a schedule",
		"schedule.cron=":                  "is not a schedule",
		"schedule.cron=@every -5m":        "too often",
		"http.listen=8080":                "is not an address",
		"http.listen=localhost:99999":     "is not an address",
		"http.listen=:8080":               "http.password must be set",
		"http.listen=[::]:8080":           "http.password must be set",
		"http.listen=192.0.2.1:8080":      "http.password must be set",
		"osrm.url=localhost:5000":         "starts with http://",
		"log.level=loud":                  "not one of debug",
	} {
		key, _, _ := strings.Cut(pair, "=")
		refused(t, overrides(pair), "--set: "+key+": ", cause)
	}
	refused(t, overrides("solver.cooling.start=1", "solver.cooling.end=2"), "solver.cooling.end: it is above")
	refused(t, overrides("rules.max_stops"), "write setting=value")
}

func TestSoundEdgeValuesAreAccepted(t *testing.T) {
	for _, pair := range []string{
		"schedule.cron=0 0 29 2 *", "schedule.cron=30 2 * * MON-FRI", "schedule.cron=@daily", "schedule.days_ahead=0",
		"http.listen=localhost:0", "http.listen=[::1]:8080", "http.listen=127.0.0.2:8080", "rules.min_fill=0", "rules.min_fill=1",
		"database.url=host=/run/postgresql dbname=fuel", "database.url=postgres://me%40corp:p%2Fw@127.0.0.1/fuel?application_name=a@b",
	} {
		mustLoad(t, overrides(pair))
	}
	if got := mustLoad(t, overrides("http.listen=off")).HTTP.Listen; got != "" {
		t.Errorf("off listens on %q", got)
	}
}

func TestIterationsLiftOnlyTheDefaultTime(t *testing.T) {
	if got := mustLoad(t, overrides("solver.iterations=5")).Options().Time; got != 0 {
		t.Errorf("with iterations alone the time is %s", got)
	}
	if got := mustLoad(t, overrides("solver.iterations=5", "solver.time=60s")).Options().Time; got != time.Minute {
		t.Errorf("with both the time is %s", got)
	}
}

func TestTheMachinesZoneIsFoundByName(t *testing.T) {
	etc := t.TempDir()
	expect := func(want string) {
		t.Helper()
		if got := machineZone(etc); got != want {
			t.Errorf("the zone is %q, want %q", got, want)
		}
	}
	t.Setenv("TZ", ":Asia/Tokyo")
	expect("Asia/Tokyo")
	_ = os.Unsetenv("TZ")
	if err := os.WriteFile(etc+"/timezone", []byte("Europe/Paris\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expect("Europe/Paris")
	if err := os.Symlink("../usr/share/zoneinfo/Europe/Athens", etc+"/localtime"); err != nil {
		t.Fatal(err)
	}
	expect("Europe/Athens")
}

func TestRulesThatNobodySetLeaveNoMarkOnAPlansInput(t *testing.T) {
	unset := mustLoad(t, Sources{Overrides: []string{"rules.deviation_cost=1000.0", "rules.driver_hours=NONE", "rules.load_step_litres=100"}}).Rules()
	if unset != model.DefaultRules() {
		t.Errorf("the defaults, written out, give %+v", unset)
	}
}
