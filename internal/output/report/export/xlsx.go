package export

import (
	"errors"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
	"github.com/fuelplan/fuelplan/solver/model"
)

// workbook writes typed cells. Text is stored as text and formatted as text, so
// that it is no formula even after somebody edits the cell.
type workbook struct {
	*excelize.File
	styles map[string]int // by number format
	header int
	units  show.Units
}

// WriteXLSX writes a workbook with a sheet for each table that has rows.
func WriteXLSX(w io.Writer, r *report.Report) (err error) {
	book := workbook{File: excelize.NewFile(), styles: map[string]int{}, units: r.Units}
	defer func() { err = errors.Join(err, book.Close()) }()
	book.header, err = book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8EDF2"}},
	})
	if err != nil {
		return err
	}
	for i, name := range Tables(r.Whole) {
		table, _ := findTable(name)
		header, rows := table.header(), table.cells(r)
		switch {
		case i == 0:
			err = book.SetSheetName(book.GetSheetName(0), name)
		case len(rows) == 0:
			continue
		default:
			_, err = book.NewSheet(name)
		}
		if err == nil {
			err = book.fill(name, header, rows)
		}
		if err != nil {
			return err
		}
	}
	return book.Write(w)
}

func (b workbook) fill(sheet string, header []string, rows [][]any) error {
	stream, err := b.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	head := make([]any, len(header))
	for i, name := range header {
		head[i] = excelize.Cell{StyleID: b.header, Value: name}
		if err := stream.SetColWidth(i+1, i+1, columnWidth(name, rows, i)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	if err := stream.SetRow("A1", head); err != nil {
		return err
	}
	for i, cells := range rows {
		row := make([]any, len(cells))
		for j, cell := range cells {
			if row[j], err = b.cell(cell); err != nil {
				return err
			}
		}
		at, err := excelize.CoordinatesToCellName(1, i+2)
		if err == nil {
			err = stream.SetRow(at, row)
		}
		if err != nil {
			return err
		}
	}
	return stream.Flush()
}

func columnWidth(name string, rows [][]any, column int) float64 {
	const margin, widest = 3, 70
	width := len(name)
	for _, cells := range rows {
		width = max(width, utf8.RuneCountInString(csvText(cells[column])))
	}
	return float64(min(width+margin, widest))
}

func (b workbook) cell(cell any) (any, error) {
	value, format := plainValue(cell), ""
	switch v := cell.(type) {
	case string:
		value, format = strings.ToValidUTF8(v, "\uFFFD"), "@"
	case date:
		value, format = string(v), "@"
		if day, err := time.Parse(time.DateOnly, string(v)); err == nil {
			value, format = day, "yyyy-mm-dd"
		}
	case time.Time:
		format = "yyyy-mm-dd hh:mm"
	case model.Money:
		format = moneyFormat(b.units)
	case model.Metres:
		format = "#,##0.0"
	case model.Litres:
		format = "#,##0"
	default:
		return value, nil
	}
	style, known := b.styles[format]
	if !known {
		var err error
		if style, err = b.NewStyle(&excelize.Style{CustomNumFmt: &format}); err != nil {
			return nil, err
		}
		b.styles[format] = style
	}
	return excelize.Cell{StyleID: style, Value: value}, nil
}

// moneyFormat shows two decimals and the currency. The cell keeps every decimal.
func moneyFormat(units show.Units) string {
	const amount = "#,##0.00"
	switch {
	case units.Currency == "":
		return amount
	case units.SignLeads():
		return `"` + units.Currency + `"` + amount
	}
	return amount + `" ` + units.Currency + `"`
}
