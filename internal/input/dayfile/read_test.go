package dayfile

import (
	"io/fs"
	"path"
	"testing"

	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestEveryExampleDayMakesAValidProblem(t *testing.T) {
	days, err := fs.Glob(examples.FS, "*/orders.csv")
	if err != nil || len(days) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, day := range days {
		tables, err := ReadFS(examples.FS, path.Dir(day), Options{})
		if err != nil {
			t.Fatalf("%s: %v", day, err)
		}
		if len(tables.Notes) > 0 {
			t.Errorf("%s has notes: %q", day, tables.Notes)
		}
		p, err := tables.Problem(Day{Date: tables.Dates()[0], Rules: model.DefaultRules()})
		if err != nil {
			t.Fatalf("%s: %v", day, err)
		}
		if _, err := model.NewDay(p); err != nil {
			t.Errorf("%s: %v", day, err)
		}
	}
}
