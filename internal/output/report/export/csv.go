package export

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// byteOrderMark is what makes Excel read a CSV file as UTF-8.
const byteOrderMark = "\uFEFF"

// WriteCSV writes one of the report's Tables. A file that is not plain ASCII starts with a byte order mark.
func WriteCSV(w io.Writer, r *report.Report, name string) error {
	table, known := findTable(name)
	if !known || table.whole && !r.Whole {
		return fmt.Errorf("this report has no table %q; it has: %s", name, strings.Join(Tables(r.Whole), ", "))
	}
	records, mark := [][]string{table.header()}, ""
	for _, cells := range table.cells(r) {
		record := make([]string, len(cells))
		for i, cell := range cells {
			if record[i] = csvText(cell); utf8.RuneCountInString(record[i]) != len(record[i]) {
				mark = byteOrderMark
			}
		}
		records = append(records, record)
	}
	if _, err := io.WriteString(w, mark); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(records)
}

// plainValue turns the model's quantities into numbers in the units of the column's name.
func plainValue(cell any) any {
	switch v := cell.(type) {
	case model.Money:
		return v.Float()
	case model.Metres:
		return v.Km()
	case model.Seconds:
		return math.Round(v.Minutes()*10) / 10
	case model.Litres:
		return int64(v)
	}
	return cell
}

func csvText(cell any) string {
	switch v := plainValue(cell).(type) {
	case nil:
		return ""
	case string:
		return inert(v)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case time.Time:
		return v.Format(time.DateTime)
	default:
		return fmt.Sprint(v)
	}
}

// formulaStarts are the characters with which a spreadsheet takes a cell for a formula.
const formulaStarts = "=+-@＝＋－＠"

// inert puts an apostrophe before what a spreadsheet would run. Where the list
// separator is a semicolon, Excel starts a new cell at one even inside quotes, so
// what follows a semicolon is guarded too.
func inert(text string) string {
	var out strings.Builder
	cellStart := true
	for _, r := range show.Plain(text) {
		if cellStart && strings.ContainsRune(formulaStarts, r) {
			out.WriteByte('\'')
		}
		out.WriteRune(r)
		cellStart = r == ';' || cellStart && (unicode.IsSpace(r) || r == '"')
	}
	return out.String()
}
