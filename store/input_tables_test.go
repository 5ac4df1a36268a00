package store_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// typesFor lists the SQL types that can hold a column.
func typesFor(c table.Column) []string {
	switch m := c.Measure; {
	case m == table.Flag:
		return []string{"bool"}
	case m == table.Date:
		return []string{"date"}
	case m == table.Moment:
		return []string{"timestamp"}
	case m == table.Clock:
		return []string{"time"}
	case !m.IsNumber(), c.AsText:
		return []string{"text"}
	case m == table.Count, m == table.Volume, m == table.Weight:
		return []string{"int4"}
	case m == table.Amount, m == table.PerDistance, m == table.PerVolume, m == table.Share, m == table.Density:
		return []string{"numeric"}
	}
	return []string{"numeric", "float8"}
}

func TestTheDeclaredTablesAreThoseOfTheSchema(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	var names []string
	for _, declared := range table.All {
		names = append(names, declared.Name)
		stored := map[string][]string{}
		for line := range strings.Lines(db.SQL(`SELECT column_name, udt_name, is_nullable = 'NO' AND column_default IS NULL
			FROM information_schema.columns WHERE table_schema = 'fuelplan' AND table_name = '` + declared.Name + `'
				AND column_name NOT IN ('id', 'source', 'created_at')`)) {
			parts := strings.Split(strings.TrimSpace(line), "|")
			stored[parts[0]] = parts[1:]
		}
		var key []string
		for _, c := range declared.Columns {
			got, name := stored[c.SQL], declared.Name+"."+c.SQL
			if delete(stored, c.SQL); got == nil {
				t.Errorf("%s is declared, but no migration adds it", name)
				continue
			}
			if element, isList := strings.CutPrefix(got[0], "_"); isList != c.List || !slices.Contains(typesFor(c), element) {
				t.Errorf("%s has the type %s, not one of %v with list %v", name, got[0], typesFor(c), c.List)
			}
			if required := got[1] == "t"; required != c.Required {
				t.Errorf("%s: the schema requires it: %v; the declaration: %v", name, required, c.Required)
			}
			if c.Key {
				key = append(key, c.SQL)
			}
		}
		if len(stored) > 0 {
			t.Errorf("%s has columns that are not declared: %v", declared.Name, stored)
		}
		if slices.Sort(key); declared.Repeats || declared.Log {
			key = nil
		}
		unique := db.SQL(fmt.Sprintf(`SELECT attname FROM pg_attribute WHERE attrelid = 'fuelplan.%s'::regclass AND attnum > 0 AND attname <> 'id'
			AND EXISTS (SELECT FROM pg_index WHERE indrelid = attrelid AND indisunique AND pg_get_indexdef(indexrelid) ~ ('USING .*[( "]' || attname || '[,)"]'))
			ORDER BY attname COLLATE "C"`, declared.Name))
		if diff := cmp.Diff(strings.Join(key, " "), strings.Join(strings.Fields(unique), " ")); diff != "" {
			t.Errorf("the key of %s (-declared +schema): %s", declared.Name, diff)
		}
	}
	// An input table is one that files can fill.
	db.Want(`SELECT relname FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
		WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'r' AND attname = 'source' ORDER BY relname COLLATE "C"`,
		slices.Sorted(slices.Values(names))...)
}
