package configs

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"
)

// FileVariable names the settings file where no flag does.
const FileVariable = variablePrefix + "CONFIG"

const (
	variablePrefix = "FUELPLAN_"
	byDefault      = "default"
)

// Sources says where to look besides the environment.
type Sources struct {
	// Files are YAML files; a later one overrides an earlier one.
	Files []string
	// Flags holds the flags that AddFlags defined, if any.
	Flags *pflag.FlagSet
	// Overrides are key=value pairs from the command line.
	Overrides []string
	// NoEnvironment leaves the environment unread.
	NoEnvironment bool
}

// Load reads the settings: a flag overrides the environment, which overrides the
// files, which override the default. Its error lists every unknown or senseless
// setting, a line each, and holds no secret.
func Load(from Sources) (*Settings, error) {
	l := newLoader()
	for _, path := range from.Files {
		l.addFile(path)
	}
	if !from.NoEnvironment {
		l.addEnvironment()
	}
	if from.Flags != nil {
		from.Flags.VisitAll(l.addFlag)
	}
	for _, pair := range from.Overrides {
		l.addOverride(pair)
	}
	return l.finish()
}

// Default gives the settings with nothing set, whatever the environment holds.
func Default() *Settings {
	settings, err := newLoader().finish()
	if err != nil {
		panic("configs: a default is not valid: " + err.Error())
	}
	return settings
}

// loader lets viper choose among the layers, and remembers what it cannot tell:
// where each value came from. Layers are added from the weakest up.
type loader struct {
	settings *Settings
	declared []setting
	viper    *viper.Viper
	sources  map[string]string // by key; it has every declared key
	faults   []error
}

func newLoader() *loader {
	l := &loader{settings: &Settings{Headings: map[string]string{}}, viper: viper.New(), sources: map[string]string{}}
	l.declared = declare(l.settings)
	for _, s := range l.declared {
		l.viper.SetDefault(s.key, s.fallback)
		l.sources[s.key] = byDefault
	}
	return l
}

func (l *loader) note(err error) {
	if err != nil {
		l.faults = append(l.faults, err)
	}
}

func (l *loader) refuse(source, format string, args ...any) {
	l.note(fmt.Errorf("%s: %s", source, fmt.Sprintf(format, args...)))
}

func (l *loader) addFile(path string) {
	entries, err := readFile(path)
	l.note(err)
	values, first := map[string]any{}, map[string]string{}
	for _, e := range entries {
		_, known := l.sources[e.key]
		section := slices.ContainsFunc(l.declared, func(s setting) bool { return strings.HasPrefix(s.key, e.key+".") })
		switch {
		case e.blank && (known || section):
		case section:
			l.refuse(e.source, "%s is a section: write its settings below it, indented, as `name: value`", e.key)
		case !known:
			l.refuseKey(e.source, e.key)
		case e.markup:
			l.refuse(e.source, "%s takes one plain value (quote one that starts with [, {, ! or &)", e.key)
		case first[e.key] != "":
			l.refuse(e.source, "%s is set twice; the first is at %s", e.key, first[e.key])
		default:
			values[e.key], first[e.key], l.sources[e.key] = e.text, e.source, e.source
		}
	}
	l.note(l.viper.MergeConfigMap(values))
}

func variableOf(key string) string {
	return variablePrefix + strings.ToUpper(strings.ReplaceAll(key, ".", "_"))
}

// addEnvironment binds every key by name, since viper's automatic lookup misses
// keys that are in no file. An empty variable counts as unset.
func (l *loader) addEnvironment() {
	known := []string{FileVariable}
	for _, s := range l.declared {
		name := variableOf(s.key)
		known = append(known, name)
		l.note(l.viper.BindEnv(s.key, name))
		if os.Getenv(name) != "" {
			l.sources[s.key] = name
		}
	}
	for _, pair := range slices.Sorted(slices.Values(os.Environ())) {
		name, _, _ := strings.Cut(pair, "=")
		if strings.HasPrefix(name, variablePrefix) && !slices.Contains(known, name) && !isServiceLink(name) {
			l.refuse("environment", "%s is not a setting%s", name, suggest(name, known))
		}
	}
}

// isServiceLink recognises what Kubernetes sets for a service called fuelplan.
func isServiceLink(name string) bool {
	return os.Getenv("KUBERNETES_SERVICE_HOST") != "" && (strings.Contains(name, "_SERVICE_HOST") || strings.Contains(name, "_PORT"))
}

func (l *loader) addFlag(flag *pflag.Flag) {
	if keys := flag.Annotations[settingOfFlag]; flag.Changed && len(keys) == 1 {
		l.note(l.viper.BindPFlag(keys[0], flag))
		l.sources[keys[0]] = "--" + flag.Name
	}
}

func (l *loader) addOverride(pair string) {
	const source = "--set"
	key, text, found := strings.Cut(pair, "=")
	key = strings.ToLower(strings.TrimSpace(key))
	switch _, known := l.sources[key]; {
	case !found || strings.Contains(key, ":"):
		l.refuse(source, "write setting=value, such as rules.max_stops=4")
	case !known:
		l.refuseKey(source, key)
	default:
		l.viper.Set(key, text)
		l.sources[key] = source
	}
}

func (l *loader) refuseKey(source, key string) {
	keys := make([]string, len(l.declared))
	for i, s := range l.declared {
		keys[i] = s.key
	}
	// A value written against its colon becomes part of the key, and may be a secret.
	key, _, _ = strings.Cut(key, ":")
	l.refuse(source, "%q is not a setting%s", key, suggest(key, keys))
}

func (l *loader) finish() (*Settings, error) {
	s := l.settings
	for _, d := range l.declared {
		text := l.viper.GetString(d.key)
		if d.key != "http.password" {
			text = strings.TrimSpace(text)
		}
		if err := d.set(text); err != nil {
			l.refuse(l.sources[d.key], "%s: %v", d.key, err)
		}
		switch {
		case d.unlisted && text == "":
			continue
		case d.secret && text != "":
			text = mask
		case d.key == "schedule.timezone":
			text = cmp.Or(text, s.Schedule.Timezone)
		}
		s.values = append(s.values, Value{Key: d.key, Text: text, Source: l.sources[d.key]})
	}
	if len(l.faults) == 0 {
		l.checkConflicts()
	}
	if len(l.faults) > 0 {
		return nil, errors.Join(l.faults...)
	}
	if s.options.Iterations > 0 && l.sources["solver.time"] == byDefault {
		// A clock that cut the search short would make the run unrepeatable.
		s.options.Time = 0
	}
	s.secrets = s.findSecrets()
	return s, nil
}
