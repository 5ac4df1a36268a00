package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"strconv"
	"sync"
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
	sum := sha256.Sum256([]byte(styleSheet()))
	return "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) +
		"'; img-src data:; base-uri 'none'; form-action 'self'"
}

// Templates gives a new set of the parts that pages are made of: "head" takes a
// title, "day" one of Report.Plans, "period" and "sheets" a Report, and "runs" a Runs.
// A server may redefine the parts named "… link", which are plain text in a file.
func Templates() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":       func() template.CSS { return template.CSS(styleSheet()) }, //nolint:gosec // It is embedded, and holds no input.
		"policy":      ContentPolicy,
		"money":       money,
		"litres":      litres,
		"km":          km,
		"hours":       hours,
		"number":      number,
		"percent":     percent,
		"finePercent": finePercent,
		"count":       count,
		"longDate":    longDate,
		"shortDate":   shortDate,
		"spell":       spell,
		"orderText":   orderText,
		"truckOrNone": truckOrNone,
		"xy":          coordinate,
		"span":        func(share float64) string { return coordinate(100*min(max(share, 0), 1)) + "%" },
		"plusOne":     func(n int) int { return n + 1 },
	}).ParseFS(templateFiles, "templates/*.html"))
}

var fileTemplates = sync.OnceValue(Templates)

func coordinate(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

// Made is when the report was read from the database.
func (r *Report) Made() string { return r.made.Format(minuteLayout + " MST") }
