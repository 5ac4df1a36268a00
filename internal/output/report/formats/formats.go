// Package formats writes a report in the format that a user names.
package formats

import (
	"fmt"
	"io"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/export"
	"github.com/fuelplan/fuelplan/internal/output/report/page"
	"github.com/fuelplan/fuelplan/internal/output/report/terminal"
)

// Format is a way of writing a report.
type Format string

// The formats.
const (
	Terminal Format = "table"
	CSV      Format = "csv"
	JSON     Format = "json"
	XLSX     Format = "xlsx"
	HTML     Format = "html"
	// Sheets is an HTML file with a printable page for each trip and round.
	Sheets Format = "sheets"
)

// All lists the formats.
func All() []Format { return []Format{Terminal, CSV, JSON, XLSX, HTML, Sheets} }

// Write writes the report. A CSV file holds the first of export.Tables.
func Write(w io.Writer, r *report.Report, format Format) error {
	switch format {
	case Terminal:
		return terminal.PrintReport(w, r)
	case CSV:
		return export.WriteCSV(w, r, export.Tables(false)[0])
	case JSON:
		return export.WriteJSON(w, r)
	case XLSX:
		return export.WriteXLSX(w, r)
	case HTML:
		return page.WriteReport(w, r)
	case Sheets:
		return page.WriteSheets(w, r)
	}
	return fmt.Errorf("there is no format %q", format)
}
