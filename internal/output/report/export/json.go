package export

import (
	"encoding/json"
	"io"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
)

// jsonRow is an object that keeps its table's order of columns.
type jsonRow struct {
	names []string
	cells []any
}

func (row jsonRow) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, name := range row.names {
		value, err := json.Marshal(plainValue(row.cells[i]))
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(out, `"`+name+`":`...), value...)
	}
	return append(out, '}'), nil
}

type jsonPlan struct {
	*model.Plan
	Region      string `json:"region"`
	Version     int    `json:"version"`
	Alternative int    `json:"alternative"`
	Current     bool   `json:"current"`
}

// WriteJSON gives the plans as `solve --json` does, in place of the tables that are drawn from them.
func WriteJSON(w io.Writer, r *report.Report) error {
	var document jsonRow
	for _, name := range Tables(false) {
		table, _ := findTable(name)
		rows := []jsonRow{}
		for _, cells := range table.cells(r) {
			rows = append(rows, jsonRow{table.header(), cells})
		}
		var value any = rows
		if name == "summary" {
			value = rows[0]
		}
		document.names, document.cells = append(document.names, name), append(document.cells, value)
	}
	if r.Whole {
		plans := []jsonPlan{}
		for _, d := range r.Plans {
			plans = append(plans, jsonPlan{d.Plan, d.Stored.Region, d.Stored.Version, d.Stored.Alternative, d.Stored.Current})
		}
		document.names, document.cells = append(document.names, "plans"), append(document.cells, plans)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
