package configs

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// SolverFlags are the settings that every planning command takes as flags.
var SolverFlags = []string{"solver.time", "solver.iterations", "solver.seed", "solver.threads", "solver.method", "solver.alternatives"}

// settingOfFlag annotates a flag with its key, so that a command's own flag of
// the same name is never taken for a setting.
const settingOfFlag = "setting"

// AddFlags defines the flags of the settings with these keys, for Load to read.
// It panics on a key that has no flag, which is a fault of the program.
func AddFlags(flags *pflag.FlagSet, keys ...string) {
	settings := declare(&Settings{})
	for _, key := range keys {
		at := slices.IndexFunc(settings, func(s setting) bool { return s.key == key && s.flag != "" })
		if at < 0 {
			panic("configs: no flag is declared for " + key)
		}
		s := settings[at]
		flags.String(s.flag, s.fallback, strings.TrimSuffix(s.help, "."))
		flags.Lookup(s.flag).Annotations = map[string][]string{settingOfFlag: {key}}
	}
}
