package configs

import (
	"fmt"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

const headingsExample = `
# Your own headings for the columns of day files, by table and column. Separate several
# with |, and add the unit where the file's heading has none.
#headings:
#  orders:
#    station: Kunde
#    litres: Menge (m3)
`

// headingSettings has a setting for each column of each input table.
func headingSettings(s *Settings) (all []setting) {
	for _, t := range table.All {
		for _, c := range t.Columns {
			name := t.Name + "." + c.Name
			all = append(all, setting{key: "headings." + name, unlisted: true, set: func(text string) error {
				if strings.Contains(text, "=") {
					return fmt.Errorf("%q is not a heading: write the file's heading alone", text)
				}
				if text != "" {
					s.Headings[name] = text
				}
				return nil
			}})
		}
	}
	return all
}
