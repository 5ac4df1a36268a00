package web

import (
	"bytes"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/internal/output/report/formats"
)

func (s *site) load(r *http.Request) (*report.Report, error) {
	f := readForm(r)
	q := f.query(s.Options)
	if f.err != nil {
		return nil, f.err
	}
	return report.Load(r.Context(), s.store, q)
}

func (s *site) period(w http.ResponseWriter, r *http.Request) error {
	loaded, err := s.load(r)
	if err != nil {
		return err
	}
	names := loaded.Period.Names
	if loaded.Manual != "" && !slices.Contains(names, loaded.Manual) {
		names = append(names, loaded.Manual)
	}
	return s.render(w, r, "period page", struct {
		frame
		Report *report.Report
		Names  []string
	}{frame{Title: "Costs, " + loaded.Span(), Section: "period", Region: loaded.Region}, loaded, names})
}

var downloadTypes = map[formats.Format]string{
	formats.CSV:  "text/csv; charset=utf-8",
	formats.JSON: "application/json",
	formats.XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

func (s *site) download(w http.ResponseWriter, r *http.Request) error {
	format := formats.Format(r.PathValue("format"))
	if downloadTypes[format] == "" {
		return errNoPage
	}
	loaded, err := s.load(r)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := formats.Write(&body, loaded, format); err != nil {
		return err
	}
	w.Header().Set("Content-Type", downloadTypes[format])
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="fuelplan-%s.%s"`, strings.ReplaceAll(loaded.Span(), " ", "-"), format))
	_, _ = body.WriteTo(w) // fails only when the reader has left
	return nil
}
