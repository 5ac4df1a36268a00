// Package page writes reports and loading sheets as HTML, and lends its templates to the server.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/drawing"
	"github.com/fuelplan/fuelplan/internal/output/report/show"
)

//go:embed templates/*.html
var templateFiles embed.FS

var (
	//go:embed templates/page.css
	pageStyle string
	//go:embed templates/drawings.css
	drawingStyle string
	//go:embed templates/print.css
	printStyle string
)

func styleSheet() string { return pageStyle + drawingStyle + printStyle }

// ContentPolicy is a Content-Security-Policy that allows the pages' one style
// sheet and their icon: no script, and no request of any kind.
func ContentPolicy() string {
	return "default-src 'none'; style-src " + StyleSource() + "; img-src data:; base-uri 'none'; form-action 'self'"
}

// StyleSource names the style sheet in a Content-Security-Policy.
func StyleSource() string {
	sum := sha256.Sum256([]byte(styleSheet()))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Templates gives a new set of the parts that pages are made of: "head" takes a
// title, "day" one of Report.Plans, "period" and "sheets" a Report, and "runs" a Runs.
// A server may redefine the parts named "… link", which are plain text in a file.
func Templates(units show.Units) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":          func() template.CSS { return template.CSS(styleSheet()) }, //nolint:gosec // It is embedded, and holds no input.
		"policy":         ContentPolicy,
		"units":          func() show.Units { return units },
		"money":          units.Money,
		"volume":         units.Volume,
		"volumeFigure":   units.VolumeFigure,
		"distance":       units.Distance,
		"distanceFigure": units.DistanceFigure,
		"sentence":       units.Sentence,
		"hours":          show.Duration,
		"number":         show.Number,
		"percent":        show.Percent,
		"finePercent":    show.FinePercent,
		"count":          show.Count,
		"longDate":       show.LongDate,
		"shortDate":      show.ShortDate,
		"spell":          show.Date,
		"truckOrNone":    report.TruckOrNone,
		"xy":             drawing.Coordinate,
		"span":           func(share float64) string { return drawing.Coordinate(100*min(max(share, 0), 1)) + "%" },
		"timeline":       drawing.NewTimeline,
		"routeMap":       drawing.NewMap,
		"cells":          drawing.Cells,
		"costChart":      drawing.CostChart,
		"savingChart":    drawing.SavingChart,
		"slotDays":       drawing.SlotDays,
		"convergence":    drawing.Convergence,
		"cooling":        drawing.Cooling,
		"plusOne":        func(n int) int { return n + 1 },
	}).ParseFS(templateFiles, "templates/*.html"))
}

// WriteReport writes a report as one file that needs nothing from outside.
func WriteReport(w io.Writer, r *report.Report) error {
	return Templates(r.Units).ExecuteTemplate(w, "report file", r)
}

// WriteSheets writes a file with a printable page for each trip and round.
func WriteSheets(w io.Writer, r *report.Report) error {
	return Templates(r.Units).ExecuteTemplate(w, "sheets file", r)
}
