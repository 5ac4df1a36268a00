// Package importer loads day files into the database.
package importer

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/solver"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Request names the files to import, and says how.
type Request struct {
	// Paths are folders, workbooks and single files. With FS set, there is one, and it lies there.
	Paths   []string
	FS      fs.FS
	Reading dayfile.Options
	// DryRun, Replace and Add are those of store.ImportOptions.
	DryRun, Replace, Add bool
}

// Result is what an import did, or would do.
type Result struct {
	Changes []store.ImportChange
	// Dates are those of the files' orders.
	Dates []string
	Notes []string
}

// Import checks the files against each other and against the database, and loads
// them in one transaction. Bad input is a dayfile.Faults, or wraps store.ErrImportRefused.
func Import(ctx context.Context, st *store.Store, request Request) (*Result, error) {
	if request.FS != nil && len(request.Paths) != 1 {
		return nil, errors.New("an import from a file system takes one path")
	}
	result := &Result{}
	options := store.ImportOptions{DryRun: request.DryRun, Replace: request.Replace, Add: request.Add, Date: request.Reading.Date}
	changes, err := st.ImportAndInspect(ctx, options, func(codes store.ImportCodes) ([]store.ImportFile, error) {
		request.Reading.Known = new(dayfile.Known(codes))
		tables, err := request.read()
		if err != nil {
			return nil, err
		}
		result.Dates, result.Notes = tables.Dates(), tables.Notes
		result.screenRows(tables)
		files := make([]store.ImportFile, len(tables.Parts))
		for i, part := range tables.Parts {
			files[i] = importFile(part)
		}
		return files, nil
	}, func(network *model.Problem) { result.screen("", network) })
	if err != nil {
		return nil, err
	}
	result.Changes = changes
	return result, nil
}

// screenRows looks over the files' trucks, tanks and supply, and their orders date by date.
func (r *Result) screenRows(tables *dayfile.Tables) {
	r.screen("", &model.Problem{Trucks: tables.Trucks.Rows, Tanks: tables.Tanks.Rows, Supply: tables.Supply.Rows})
	byDate := map[string][]model.Order{}
	for _, o := range tables.Orders.Rows {
		byDate[o.Date] = append(byDate[o.Date], o.Order)
	}
	for _, date := range slices.Backward(r.Dates) {
		r.screen(date, &model.Problem{Orders: byDate[date], Products: tables.Products.Rows})
	}
}

// mostNotes bounds the notes of an import, which may hold years of orders.
const mostNotes = 200

// screen notes what is legal but absurd in part of a problem. The date is empty for rows that have none.
func (r *Result) screen(date string, p *model.Problem) {
	p.Date = cmp.Or(date, "any") // a problem with no date is a benchmark, and is not judged
	for _, doubt := range solver.Screen(p).Doubts {
		if len(r.Notes) < mostNotes {
			r.Notes = append(r.Notes, strings.TrimPrefix(date+": "+doubt.Text, ": "))
		}
	}
}

func (r Request) read() (*dayfile.Tables, error) {
	if r.FS != nil {
		return dayfile.ReadFS(r.FS, r.Paths[0], r.Reading)
	}
	return dayfile.Read(r.Reading, r.Paths...)
}
