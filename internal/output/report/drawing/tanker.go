package drawing

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Cell is a part of a truck's drawing.
type Cell struct {
	// Portion is nil where the cell is empty.
	Portion      *report.Portion
	Title        string
	Above, Below string
	// Width is in eighths of the widest cell, and Level is how high it is filled, in percent.
	Width int
	Level float64
}

// Cells draws each compartment. A bulk hold is drawn as its products side by side, and then its free room.
func Cells(t *report.Cargo, units show.Units) []Cell {
	var cells []Cell
	var sizes []model.Litres
	for _, c := range t.Compartments {
		if t.Bulk() {
			for _, p := range c.Portions {
				cells = append(cells, Cell{Portion: p, Title: "In the hold", Below: show.Percent(report.Ratio(p.Litres, c.Size)), Level: 100})
				sizes = append(sizes, p.Litres)
			}
			if free := c.Size - c.Litres; free > 0 {
				cells, sizes = append(cells, Cell{Title: units.Volume(free) + " of the hold", Below: "free"}), append(sizes, free)
			}
			continue
		}
		drawn := Cell{Title: fmt.Sprintf("Compartment %d of %s", c.Number, units.Volume(c.Size)), Above: strconv.Itoa(c.Number), Below: "–"}
		if len(c.Portions) > 0 {
			drawn.Portion, drawn.Below, drawn.Level = c.Portions[0], show.Percent(c.Fill()), 100*c.Fill()
		}
		cells, sizes = append(cells, drawn), append(sizes, c.Size)
	}
	for i, size := range sizes {
		cells[i].Width = max(int(math.Round(8*report.Ratio(size, slices.Max(sizes)))), 1)
	}
	return cells
}
