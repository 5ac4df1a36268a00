package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// ErrImportRefused marks an import that the database's present content does not allow.
var ErrImportRefused = errors.New("nothing was imported")

// ImportFile is the rows that one file gives to one input table.
type ImportFile struct {
	Table string
	// Name is the file as messages call it. Source identifies it from one import
	// to the next, and is stored with its rows.
	Name, Source string
	// Routed says the rows are a router's roads, which give way to all others.
	Routed bool
	// Columns are the table's columns that the file has.
	Columns []string
	Rows    pgx.CopyFromSource
}

// ImportOptions say how files stand to what other files have brought.
type ImportOptions struct {
	DryRun bool
	// Replace removes other files' rows from the same tables, on the same dates.
	Replace bool
	// Add keeps another file's order for the same date, station and product, so that both count.
	Add bool
	// Date is one that the files speak for even where they have no row of it.
	Date string
}

// ImportCodes has the database's codes, each with its source; that is empty for rows written by SQL.
type ImportCodes struct {
	Depots, Stations, Trucks, Products map[string]string
	// Shifts has the trucks that have shifts.
	Shifts map[string]string
	// Spellings has the products that other tables than their own name, orders and deliveries apart.
	Spellings map[string]string
}

// ImportChange is what importing one file did, or would do.
type ImportChange struct {
	Table, Name                        string
	Added, Changed, Removed, Unchanged int64
	// Details describe the first few rows of each kind of change.
	Details []string
	Notes   []string
}

// Import makes the input tables agree with files, in one transaction. read is
// called once inside it, and gives the files.
func (s *Store) Import(ctx context.Context, options ImportOptions, read func(ImportCodes) ([]ImportFile, error)) ([]ImportChange, error) {
	return s.ImportAndInspect(ctx, options, read, nil)
}

// ImportAndInspect is Import. Where the files have depots, stations or roads, it also shows
// inspect those of each region as the import leaves them, or would leave them.
func (s *Store) ImportAndInspect(
	ctx context.Context, options ImportOptions, read func(ImportCodes) ([]ImportFile, error), inspect func(*model.Problem),
) ([]ImportChange, error) {
	tx, err := s.pool.Begin(ctx)
	if err != nil {
		return nil, fmt.Errorf("start the import: %w", err)
	}
	defer tx.Rollback(context.WithoutCancel(ctx))
	codes, err := lockImports(ctx, tx)
	if err != nil {
		return nil, fmt.Errorf("start the import: %w", err)
	}
	files, err := read(codes)
	if err != nil {
		return nil, err
	}
	merges, err := stageImport(ctx, tx, options, files)
	if err != nil {
		return nil, err
	}
	// Rows are written after those they refer to, and removed before them.
	for _, m := range merges {
		if err := m.write(ctx); err != nil {
			return nil, m.explain(err)
		}
	}
	changes := make([]ImportChange, len(merges))
	for i, m := range slices.Backward(merges) {
		if err := m.remove(ctx); err != nil {
			return nil, m.explain(err)
		}
		changes[i] = m.ImportChange
	}
	network := []string{table.Depots.Name, table.Stations.Name, table.Roads.Name}
	if inspect != nil && slices.ContainsFunc(files, func(f ImportFile) bool { return slices.Contains(network, f.Table) }) {
		if err := inspectNetworks(ctx, tx, inspect); err != nil {
			return nil, fmt.Errorf("look over the imported sites and roads: %w", err)
		}
	}
	if options.DryRun {
		return changes, nil
	}
	if err := tx.Commit(ctx); err != nil {
		return nil, fmt.Errorf("commit the import: %w", err)
	}
	return changes, nil
}

func inspectNetworks(ctx context.Context, tx pgx.Tx, inspect func(*model.Problem)) error {
	regions, err := scanAll(ctx, tx, oneColumn[string], `SELECT region FROM fuelplan.depots UNION SELECT region FROM fuelplan.stations ORDER BY 1`)
	if err != nil {
		return err
	}
	if err := planEachQuery(ctx, tx); err != nil {
		return err
	}
	for _, region := range regions {
		r := inputReader{tx: tx, Day: Day{Region: region}, Input: &Input{Problem: &model.Problem{}}}
		if err := errors.Join(r.depots(ctx), r.stations(ctx)); err != nil {
			return err
		}
		if r.Problem.Roads, err = r.roadsAmong(ctx, siteCodes(r.Problem)); err != nil {
			return err
		}
		inspect(r.Problem)
	}
	return nil
}

// lockImports makes imports take turns; two at once would each add the same orders.
func lockImports(ctx context.Context, tx pgx.Tx) (ImportCodes, error) {
	var codes ImportCodes
	// The tables change under the planner's statistics here, and a nested loop that it
	// chose for an empty table would take hours over a million roads.
	_, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock(hashtext('fuelplan.import')),
		set_config('jit', 'off', true), set_config('enable_nestloop', 'off', true), set_config('work_mem', '64MB', true)`)
	if err != nil {
		return codes, err
	}
	lists := map[*table.Table]*map[string]string{
		table.Depots.Table: &codes.Depots, table.Stations.Table: &codes.Stations, table.Trucks.Table: &codes.Trucks,
		table.Products.Table: &codes.Products, table.Shifts.Table: &codes.Shifts,
	}
	// The role that writes orders may read the stations and products only, and needs no more.
	readable, err := scanAll(ctx, tx, oneColumn[string], `
		SELECT relname::text FROM pg_class WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'r' AND has_table_privilege(oid, 'SELECT')`)
	gather := func(into *map[string]string, t *table.Table, code string) {
		if err == nil && slices.Contains(readable, t.Name) {
			var found map[string]string
			if err = tx.QueryRow(ctx, `SELECT coalesce(json_object_agg(code, coalesce(source, '')), '{}')
				FROM (SELECT `+code+` AS code, source FROM fuelplan.`+t.Name+`) AS codes`).Scan(&found); err == nil {
				maps.Copy(found, *into)
				*into = found
			}
		}
	}
	for _, t := range table.All {
		if into := lists[t]; into != nil {
			gather(into, t, t.Columns[0].SQL)
		}
		for _, c := range t.Columns {
			switch {
			case c.Refers != table.ProductCodes || t.Repeats:
			case c.List:
				gather(&codes.Spellings, t, `regexp_replace(unnest(`+c.SQL+`), '^ *\d+ *= *', '')`)
			default:
				gather(&codes.Spellings, t, c.SQL)
			}
		}
	}
	return codes, err
}

// stageImport copies the files into temporary tables, one for each input table.
func stageImport(ctx context.Context, tx pgx.Tx, options ImportOptions, files []ImportFile) ([]*importMerge, error) {
	var merges []*importMerge
	for _, t := range table.All {
		first := len(merges)
		var sources []string
		for _, file := range files {
			if file.Table != t.Name {
				continue
			}
			if file.Routed {
				file.Source = routedSource
			}
			m := &importMerge{tx: tx, importTable: newImportTable(t), options: options, file: file}
			m.Table, m.Name = file.Table, file.Name
			if err := m.stage(ctx, len(merges) == first); err != nil {
				return nil, m.explain(err)
			}
			merges, sources = append(merges, m), append(sources, file.Source)
		}
		for _, m := range merges[first:] {
			m.sources = sources
		}
	}
	if len(merges) != len(files) {
		return nil, errors.New("import: a file names no input table")
	}
	return merges, nil
}

func (m *importMerge) explain(err error) error {
	if errors.Is(err, ErrImportRefused) {
		return err
	}
	// Classes 22 and 23 are bad data and broken constraints.
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && (strings.HasPrefix(refusal.Code, "22") || strings.HasPrefix(refusal.Code, "23")) {
		return fmt.Errorf("%w: %s, with what the database has already: %s. %s", ErrImportRefused, m.Name, refusal.Message, refusal.Detail)
	}
	return fmt.Errorf("import %s: %w", m.Name, err)
}
