package configs

import (
	"fmt"
	"strconv"
	"strings"
)

const exampleHeader = `# Settings of fuelplan, each at its default. To change one, remove the # before it.
# A flag overrides the environment, which overrides this file. The variable for
# schedule.cron is FUELPLAN_SCHEDULE_CRON, and so on for all of them.
# "fuelplan settings --config FILE" checks a file and shows what is in force.
`

// Example is an annotated settings file that changes nothing.
func Example() string {
	var out strings.Builder
	out.WriteString(exampleHeader)
	var open []string
	for _, s := range declare(&Settings{}) {
		if s.unlisted {
			continue
		}
		path := strings.Split(s.key, ".")
		sections, name := path[:len(path)-1], path[len(path)-1]
		out.WriteString("\n")
		for depth, section := range sections {
			if depth >= len(open) || open[depth] != section {
				fmt.Fprintf(&out, "%s%s:\n", strings.Repeat("  ", depth), section)
				open = append(open[:depth], section)
			}
		}
		indent := strings.Repeat("  ", len(sections))
		for _, line := range wrap(s.help, 84-len(indent)) {
			fmt.Fprintf(&out, "%s# %s\n", indent, line)
		}
		value := s.fallback
		if value == "" || strings.ContainsAny(value, " :") {
			value = strconv.Quote(value)
		}
		fmt.Fprintf(&out, "%s#%s: %s\n", indent, name, value)
	}
	return out.String() + headingsExample
}

func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
