package importer

import (
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// importFile gives a file's rows as the database takes them. It has the columns
// that the file has, and those that no row can do without.
func importFile(part *dayfile.Part) store.ImportFile {
	file := store.ImportFile{Table: part.Table.Name, Name: part.Name, Source: part.Source, Routed: part.Routed}
	var given []int
	for i, c := range part.Table.Columns {
		if c.Key || c.Required || part.Table.Whole || slices.Contains(part.Columns, c.Name) {
			file.Columns, given = append(file.Columns, c.SQL), append(given, i)
		}
	}
	file.Rows = pgx.CopyFromSlice(part.To-part.From, func(row int) ([]any, error) {
		columns, values := part.Row(part.From+row), make([]any, len(given), len(given)+1)
		for i, at := range given {
			values[i] = columns[at].Get()
			if clock, ok := values[i].(model.Clock); ok {
				values[i] = pgtype.Time{Microseconds: int64(clock) * 1_000_000, Valid: true}
			} else if at, ok := values[i].(model.LocalTime); ok {
				values[i] = at.In(time.UTC)
			}
		}
		return values, nil
	})
	return file
}
