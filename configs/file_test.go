package configs

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

func TestFaultsOfAFileNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"rules:\n  max_stop: 4":                  `s.yaml line 2: "rules.max_stop" is not a setting (did you mean rules.max_stops?)`,
		"rules:\nmax_stops: 4":                   `line 2: "max_stops" is not a setting (did you mean rules.max_stops?)`,
		"solver:\n  min_fill: 0.8":               "did you mean rules.min_fill?",
		"rulez:\n":                               `line 1: "rulez" is not a setting`,
		"rules:\n  max_stops: 4\n  MAX_STOPS: 3": "line 3: rules.max_stops is set twice", // viper keeps either
		"rules:\n  max_stops: [4]":               "line 2: rules.max_stops takes one plain value",
		"rules:\n  max_stops:4":                  "rules is a section",
		"rules:\n  max_stops:\n    of: 4":        "rules.max_stops takes one plain value",
		"rules:\n\tmax_stops: 4":                 "indent with spaces",
		"schedule:\n  cron: @daily":              "quote a value that starts with @",
		"max_stops=4":                            "line 1: expected settings as YAML",
		"log: {level: info}\n---\nlogs: 1":       `line 3: "logs" is not a setting`,
		strings.Repeat("#\n", maxFileBytes):      "over the limit of 1 MB",
	} {
		refused(t, fileOf(t, text), want)
	}
}

func TestFilesAreReadAsPeopleSaveThem(t *testing.T) {
	const plain = "rules:\n  max_stops: 4\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		plain, utf16, "\ufeff" + plain, "rules:\r\n  max_stops: 4\r\n", "Rules:\n  Max_Stops: '4'", "rules.max_stops: 4",
		"---\n" + plain + "solver:\nlog:\n  level:\n---\n", "solver: {seed: &n 4}\nrules: {max_stops: *n}",
	} {
		if got := mustLoad(t, fileOf(t, text)).Rules().MaxStops; got != 4 {
			t.Errorf("%q gives %d stops", text, got)
		}
	}
	mustLoad(t, fileOf(t, ""))
}

func TestValuesKeepTheirSpelling(t *testing.T) {
	for _, password := range []string{"0123", "1e3", "TRUE", "MiXed", "2024-03-01"} {
		if got := mustLoad(t, fileOf(t, "http:\n  password: "+password)).HTTP.Password; got != password {
			t.Errorf("the password %s became %s", password, got)
		}
	}
}

func TestTheExampleFileIsInStep(t *testing.T) {
	shipped, err := os.ReadFile("fuelplan.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(Example(), string(shipped)); diff != "" {
		t.Errorf("run: go run ./cmd/fuelplan settings --example > configs/fuelplan.yaml\n%s", diff)
	}
}

func TestTheExampleHasEverySettingAtItsDefault(t *testing.T) {
	mustLoad(t, fileOf(t, Example()))
	uncommented := regexp.MustCompile(`(?m)^( +)#(\w)`).ReplaceAllString(Example(), "$1$2")
	defaults := Default().Values()
	for i, v := range mustLoad(t, fileOf(t, uncommented)).Values() {
		if v.Source == byDefault || v.Text != defaults[i].Text {
			t.Errorf("the example gives %+v, and the default is %q", v, defaults[i].Text)
		}
	}
}

func TestTheManualListsEverySetting(t *testing.T) {
	page, err := os.ReadFile("../docs/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	declared := slices.DeleteFunc(declare(&Settings{}), func(s setting) bool { return s.unlisted })
	for _, s := range declared {
		fallback := ""
		if s.fallback != "" {
			fallback = "`" + s.fallback + "`"
		}
		if row := "| `" + s.key + "` | " + fallback + " | " + s.help + " |\n"; !strings.Contains(string(page), row) {
			t.Errorf("docs/settings.md lacks the row\n%s", row)
		}
	}
	if rows := regexp.MustCompile("(?m)^\\| `[a-z]+\\.[a-z_.]+` \\|").FindAll(page, -1); len(rows) != len(declared) {
		t.Errorf("docs/settings.md has %d settings, and %d are declared", len(rows), len(declared))
	}
}

func FuzzSettingsFile(f *testing.F) {
	f.Add("rules:\n  max_stops: 4\nschedule: {cron: '0 20 * * *'}\n")
	f.Add("a: &a {b: *a}\n---\nsolver.time: 5s")
	f.Fuzz(func(t *testing.T, text string) {
		if settings, err := Load(fileOf(t, text)); err == nil {
			if err := settings.Rules().Validate(); err != nil {
				t.Errorf("accepted rules that the model refuses: %v", err)
			}
		}
	})
}
