package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// importShown is how many rows a detail or a note names.
const importShown = 10

// importMerge brings one file into its table.
type importMerge struct {
	ImportChange
	importTable
	tx      pgx.Tx
	options ImportOptions
	file    ImportFile
	// sources are all the files of this import that go to the table.
	sources []string
	rows    int64
	// shared says the table has rows of other files. Mostly it has none, which spares several joins.
	shared bool
}

// expand fills in a statement. Only names from the tables' declarations go into its text.
//
//	{table} {staged}  the table, and the rows of all its files; {file} has this file's
//	{same}            t and s have one key; {paired} says they are one row
//	{span}            t is of a date that the file speaks for; {dates} of one that it names
//	{foreign}         t came from a file that is not being imported
func (m *importMerge) expand(sql string) (string, pgx.NamedArgs) {
	paired, span, dates := m.same, "true", "true"
	if m.declared.Repeats {
		paired = "t.id = s.id"
	}
	if m.dated {
		const asked = ` OR t.delivery_date = nullif(@date, '')::date) IS TRUE`
		span = `(t.delivery_date BETWEEN (SELECT min(delivery_date) FROM {file} f) AND (SELECT max(delivery_date) FROM {file} f)` + asked
		dates = `(t.delivery_date IN (SELECT delivery_date FROM {file} f)` + asked
	}
	sql = strings.NewReplacer("{span}", span, "{dates}", dates).Replace(sql)
	return strings.NewReplacer(
		"{table}", "fuelplan."+m.declared.Name, "{staged}", "pg_temp.staged_"+m.declared.Name,
		"{file}", "(SELECT * FROM pg_temp.staged_"+m.declared.Name+" WHERE source = @source)",
		"{same}", m.same, "{paired}", paired,
		"{foreign}", "(t.source <> ALL (@sources::text[]) AND t.source <> '"+routedSource+"')",
	).Replace(sql), pgx.NamedArgs{"source": m.file.Source, "sources": m.sources, "date": m.options.Date}
}

func (m *importMerge) exec(ctx context.Context, sql string) (int64, error) {
	sql, args := m.expand(sql)
	// The temporary tables are new in each import, so no statement is kept.
	tag, err := m.tx.Exec(ctx, sql, pgx.QueryExecModeExec, args)
	return tag.RowsAffected(), err
}

// texts gives the first few values of a query of one text column.
func (m *importMerge) texts(ctx context.Context, sql string) ([]string, error) {
	sql, args := m.expand(fmt.Sprintf("%s LIMIT %d", sql, importShown+1))
	rows, _ := m.tx.Query(ctx, sql, pgx.QueryExecModeExec, args)
	texts, err := pgx.CollectRows(rows, pgx.RowTo[string])
	// A database in an encoding such as LATIN1 has no arrow, so queries write chr(31) for it.
	for i := range texts {
		texts[i] = strings.ReplaceAll(texts[i], "\x1f", " → ")
	}
	if len(texts) > importShown {
		texts[importShown] = "…"
	}
	return texts, err
}

// noteIf adds a note that names what a query finds, if it finds anything.
func (m *importMerge) noteIf(ctx context.Context, sql, format string) error {
	found, err := m.texts(ctx, sql)
	if len(found) > 0 {
		m.Notes = append(m.Notes, fmt.Sprintf(format, strings.Join(found, "; ")))
	}
	return err
}

// label is the SQL for a row's key as people read it.
func (m *importMerge) label(row string) string {
	columns := m.key
	if m.declared.Repeats {
		columns = append(slices.Clip(columns), "litres")
	}
	return "concat_ws(', ', " + importColumns(columns, "to_jsonb("+row+".#) ->> 0", ", ") + ")"
}

// apply describes the rows that a query finds, and changes them if there are any.
func (m *importMerge) apply(ctx context.Context, verb, query, change string) (int64, error) {
	rows, err := m.texts(ctx, query)
	if err != nil || len(rows) == 0 {
		return 0, err
	}
	for _, row := range rows {
		m.Details = append(m.Details, verb+" "+row)
	}
	return m.exec(ctx, change)
}

type sourcedRows struct {
	pgx.CopyFromSource
	source string
}

func (r sourcedRows) Values() ([]any, error) {
	values, err := r.CopyFromSource.Values()
	return append(values, r.source), err
}

func (m *importMerge) stage(ctx context.Context, create bool) (err error) {
	var statements []string
	if create {
		statements = append(statements, `CREATE TEMPORARY TABLE {staged} (LIKE {table} INCLUDING DEFAULTS) ON COMMIT DROP`)
		if m.declared.Repeats {
			statements = append(statements, `ALTER TABLE {staged} ALTER id DROP NOT NULL, ADD line bigint GENERATED ALWAYS AS IDENTITY`)
		} else {
			statements = append(statements, `ALTER TABLE {staged} DROP IF EXISTS id`)
		}
	}
	for _, sql := range statements {
		if _, err := m.exec(ctx, sql); err != nil {
			return err
		}
	}
	m.rows, err = m.tx.CopyFrom(ctx, pgx.Identifier{"pg_temp", "staged_" + m.declared.Name},
		append(slices.Clip(m.file.Columns), "source"), sourcedRows{m.file.Rows, m.file.Source})
	if err != nil {
		return err
	}
	_, err = m.exec(ctx, `ANALYZE {staged}`)
	return err
}

// write changes and adds rows. Of a row that exists, it leaves alone the columns
// that the file lacks; but an order is wholly its file's.
func (m *importMerge) write(ctx context.Context) (err error) {
	if err := m.takeOver(ctx); err != nil {
		return err
	}
	given := m.values
	if m.declared.Repeats {
		err = m.pair(ctx)
	} else {
		given = slices.DeleteFunc(slices.Clone(given), func(column string) bool { return !slices.Contains(m.file.Columns, column) })
		err = m.noteKept(ctx, given)
	}
	if err != nil {
		return err
	}
	if len(given) > 0 {
		differs := `{paired} AND (` + importColumns(given, "t.# IS DISTINCT FROM s.#", " OR ") + `)`
		changes := importColumns(given,
			`CASE WHEN t.# IS DISTINCT FROM s.# THEN concat('? ', coalesce(t.#::text, 'empty'), chr(31), coalesce(s.#::text, 'empty')) END`, ", ")
		m.Changed, err = m.apply(ctx, "change",
			`SELECT `+m.label("t")+` || ': ' || concat_ws(', ', `+changes+`) FROM {table} t, {file} s WHERE `+differs,
			`UPDATE {table} t SET `+importColumns(given, "# = s.#", ", ")+` FROM {file} s WHERE `+differs)
		if err != nil {
			return err
		}
	}
	fresh, order := ` FROM {file} s WHERE NOT EXISTS (SELECT FROM {table} t WHERE {paired})`, ""
	if m.declared.Repeats {
		order = " ORDER BY line"
	}
	all := importColumns(slices.Concat(m.key, m.values, []string{"source"}), "#", ", ")
	if m.Added, err = m.apply(ctx, "add", `SELECT `+m.label("s")+fresh+order, `INSERT INTO {table} (`+all+`) SELECT `+all+fresh+order); err != nil {
		return err
	}
	m.Unchanged = m.rows - m.Added - m.Changed
	if m.declared.Repeats && m.Added > 0 {
		// The file's rows learn their new ids, or remove would take them for dropped ones.
		return m.pairBy(ctx, slices.Concat(m.key, m.values))
	}
	return nil
}

func (m *importMerge) noteKept(ctx context.Context, given []string) error {
	absent := slices.DeleteFunc(slices.Clone(m.values), func(column string) bool { return slices.Contains(given, column) })
	if len(absent) == 0 {
		return nil
	}
	return m.noteIf(ctx, `SELECT kept FROM (SELECT concat_ws(', ', `+
		importColumns(absent, `CASE WHEN bool_or(t.# IS DISTINCT FROM s.#) THEN '?' END`, ", ")+
		`) AS kept FROM {table} t JOIN {file} s ON {same}) k WHERE kept <> ''`,
		"the file has no column for %s, so the database keeps what it has there; to clear a column, import it with empty cells")
}

// remove deletes the file's own rows that it no longer has.
func (m *importMerge) remove(ctx context.Context) error {
	if m.file.Routed || m.declared.Log {
		return nil // a router's source is that of every routed road
	}
	const unlisted = `NOT EXISTS (SELECT FROM {staged} s WHERE {paired})`
	dropped := []string{`t.source = @source AND {span} AND ` + unlisted}
	if m.inUse != "" {
		err := m.noteIf(ctx, `SELECT `+m.label("t")+` FROM {table} t WHERE `+dropped[0]+` AND `+m.inUse,
			"these are no longer in the file, but stay because "+m.because+": %s")
		if err != nil {
			return err
		}
		dropped[0] += ` AND NOT ` + m.inUse
	}
	if m.displaced != "" && m.shared {
		dropped = append(dropped, `EXISTS (SELECT FROM {file} s WHERE `+m.displaced+`) AND `+unlisted)
	}
	for _, condition := range dropped {
		removed, err := m.apply(ctx, "remove", `SELECT `+m.label("t")+` FROM {table} t WHERE `+condition, `DELETE FROM {table} t WHERE `+condition)
		if err != nil {
			return err
		}
		m.Removed += removed
	}
	return m.noteLeftOver(ctx, unlisted)
}

// noteLeftOver tells of the rows that will be planned together with the file's.
func (m *importMerge) noteLeftOver(ctx context.Context, unlisted string) error {
	var err error
	if m.shared {
		err = m.noteIf(ctx, `SELECT count(*) || ' from ' || source FROM {table} t WHERE {foreign} AND {dates} AND `+unlisted+` GROUP BY source ORDER BY source`,
			"rows of other files stay beside these (%s); --replace would remove them")
	}
	if err != nil || !m.declared.Repeats {
		return err
	}
	err = m.noteIf(ctx, `SELECT `+m.label("t")+` FROM {table} t WHERE t.source IS NULL AND EXISTS (SELECT FROM {file} s WHERE {same}) ORDER BY id`,
		"these rows were written by SQL, and count on top of the file's for the same station and product: %s")
	if err != nil || m.declared.Name != "orders" {
		return err
	}
	return m.noteIf(ctx, `SELECT DISTINCT to_char(delivery_date, 'YYYY-MM-DD') FROM {table} t
		WHERE t.source = @source AND delivery_date >= current_date AND NOT {span} ORDER BY 1`,
		"the orders that this file once had for %s stay; to withdraw them, import it with --date and that date")
}
