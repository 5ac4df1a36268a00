package table

import (
	"os"
	"regexp"
	"testing"
)

func TestTheManualListsEveryColumn(t *testing.T) {
	for page, nameOf := range map[string]func(Column) string{
		"files.md": func(c Column) string {
			if c.Required {
				return `\*\*` + c.Name + `\*\*`
			}
			return c.Name
		},
		"database.md": func(c Column) string { return c.SQL },
	} {
		text, err := os.ReadFile("../../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		for _, table := range All {
			row := regexp.MustCompile("(?m)^\\| `" + table.Name + "` .*").Find(text)
			for _, c := range table.Columns {
				if !regexp.MustCompile(`[|,] ` + nameOf(c) + `[ ,;]`).Match(row) {
					t.Errorf("docs/%s lacks %s in its row for %s", page, nameOf(c), table.Name)
				}
			}
		}
	}
}
