package configs

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// suggest offers the known name that the given one most likely stands for: one
// that ends the same way, as when a section is missing, or else a near spelling.
func suggest(name string, known []string) string {
	const longest = 100
	if len(name) <= longest {
		last := strings.TrimPrefix(name[strings.LastIndex(name, ".")+1:], variablePrefix)
		best, least := "", max(2, len(strings.TrimPrefix(name, variablePrefix))/4)+1
		for _, candidate := range known {
			distance := levenshtein.ComputeDistance(name, candidate)
			if distance > 2 && (strings.HasSuffix(candidate, "."+last) || strings.HasSuffix(candidate, "_"+last) || strings.HasPrefix(candidate, name)) {
				distance = 2
			}
			if distance < least {
				best, least = candidate, distance
			}
		}
		if best != "" {
			return fmt.Sprintf(" (did you mean %s?)", best)
		}
	}
	return " (`fuelplan settings` lists them)"
}
