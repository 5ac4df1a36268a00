package store

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// takeOver makes the file the source of the rows that it now answers for. Rows
// written by SQL never get a source, so no file can remove them.
func (m *importMerge) takeOver(ctx context.Context) error {
	if m.declared.Log {
		return nil
	}
	other, err := m.texts(ctx, `SELECT source FROM {table} t WHERE source <> @source`)
	if m.shared = len(other) > 0; err != nil || !m.shared && !m.file.Routed {
		return err
	}
	if !m.declared.Repeats {
		// A row may move between two files of one import, and a typed road replaces a routed one.
		_, err := m.exec(ctx, `UPDATE {table} t SET source = @source FROM {file} s WHERE {same} AND t.source <> @source AND NOT {foreign}`)
		if err != nil {
			return err
		}
	}
	if m.file.Routed {
		return m.giveWay(ctx)
	}
	taken := `{foreign} AND {dates}`
	if !m.options.Replace && !m.declared.Whole {
		if m.options.Add {
			return nil
		}
		taken = m.copies()
	}
	before := len(m.Notes)
	err = m.noteIf(ctx, `SELECT DISTINCT source FROM {table} t WHERE `+taken, "it takes the place of %s")
	if err != nil || len(m.Notes) == before {
		return err
	}
	_, err = m.exec(ctx, `UPDATE {table} t SET source = @source WHERE `+taken)
	return err
}

// giveWay drops the routed roads of pairs that the database has a typed road for.
func (m *importMerge) giveWay(ctx context.Context) error {
	for _, ends := range []string{`{same}`, `t.from_site = s.to_site AND t.to_site = s.from_site`} {
		_, err := m.exec(ctx, `DELETE FROM {staged} s USING {table} t WHERE s.source = @source AND `+ends+` AND (t.source IS NULL OR {foreign})`)
		if err != nil {
			return err
		}
	}
	return nil
}

// copies is the condition for the rows of a file that this one is a copy of: one
// of the same name in another folder, most of whose rows are here too, or one
// with the very same orders. It is judged date by date.
func (m *importMerge) copies() string {
	day, sameDay := "", ""
	if m.dated {
		day, sameDay = ", t.delivery_date", " WHERE f.delivery_date = t.delivery_date"
	}
	enough := `count(s.source) * 2 > count(*)`
	if m.declared.Lasting {
		enough = `count(s.source) = count(*)`
	}
	likeness := `(` + enough + ` AND regexp_replace(t.source, '^.*/|\.\w+$', '', 'g') = regexp_replace(@source, '^.*/|\.\w+$', '', 'g'))`
	keys := `{file}`
	if m.declared.Repeats {
		keys = `(SELECT DISTINCT source, ` + strings.Join(m.key, ", ") + ` FROM {file} f)`
		content := func(row string) string {
			text := `ROW(` + importColumns(slices.Concat(m.key, m.values), row+".#", ", ") + `)::text`
			return `array_agg(` + text + ` ORDER BY ` + text + `)`
		}
		// Where this file has its own rows already, the other's were added on purpose.
		likeness = `(` + likeness + ` OR ` + content("t") + ` = (SELECT ` + content("f") + ` FROM {file} f` + sameDay + `))
			AND NOT EXISTS (SELECT FROM {table} f` + sameDay + ` AND f.source = @source)`
	}
	return `(t.source` + day + `) IN (SELECT t.source` + day + ` FROM {table} t LEFT JOIN ` + keys + ` s ON {same}
		WHERE {foreign} AND {dates} GROUP BY t.source` + day + ` HAVING ` + likeness + `)`
}

// pair gives the file's rows the ids of the rows they were before: first the equal
// ones, then those of the same date, station and product.
func (m *importMerge) pair(ctx context.Context) error {
	if err := m.refuseOverlap(ctx); err != nil {
		return err
	}
	if err := m.pairBy(ctx, slices.Concat(m.key, m.values)); err != nil {
		return err
	}
	return m.pairBy(ctx, m.key)
}

func (m *importMerge) pairBy(ctx context.Context, columns []string) error {
	row := `ROW(` + strings.Join(columns, ", ") + `)::text`
	_, err := m.exec(ctx, `WITH fresh AS MATERIALIZED (
			SELECT line, `+row+` || row_number() OVER (PARTITION BY `+row+` ORDER BY line) AS content FROM {file} s WHERE id IS NULL
		), stored AS MATERIALIZED (
			SELECT id, `+row+` || row_number() OVER (PARTITION BY `+row+` ORDER BY id) AS content
			FROM {table} t WHERE source = @source AND {dates} AND NOT EXISTS (SELECT FROM {staged} s WHERE {paired})
		)
		UPDATE {staged} u SET id = stored.id FROM fresh JOIN stored USING (content) WHERE u.line = fresh.line`)
	return err
}

// refuseOverlap stops at a row that may either correct another file's or add to it.
func (m *importMerge) refuseOverlap(ctx context.Context) error {
	if m.options.Add {
		return nil
	}
	// Another file of this import counts by what it has now, not by what it had.
	others := `(SELECT ` + strings.Join(m.key, ", ") + `, litres, source FROM {table} t WHERE {foreign} AND {dates}
		UNION ALL SELECT ` + strings.Join(m.key, ", ") + `, litres, source FROM {staged} WHERE source <> @source)`
	overlap, err := m.texts(ctx, `SELECT `+m.label("t")+` || ' (' || t.source || ')' FROM `+others+` t
		WHERE EXISTS (SELECT FROM {file} s WHERE {same})
		AND NOT EXISTS (SELECT FROM {table} s WHERE {same} AND s.source = @source) ORDER BY 1`)
	if err != nil || len(overlap) == 0 {
		return err
	}
	return fmt.Errorf("%w: %s has %s for a date, station and product that another file has too:\n  %s\n"+
		"Pass --replace if it takes that file's place on its dates, or --add if both count",
		ErrImportRefused, m.Name, m.declared.Name, strings.Join(overlap, "\n  "))
}
