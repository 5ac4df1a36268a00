// Package dayfile reads day folders, workbooks and single files into checked
// tables, and makes a model.Problem of one date in them. It reads files as people
// save them, and refuses what could be read in two ways.
package dayfile

import (
	"slices"
	"sort"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Tables is all that was read. Dates are YYYY-MM-DD.
type Tables struct {
	Depots      Table[table.Depot]
	Stations    Table[table.Station]
	Products    Table[model.Product]
	Trucks      Table[model.Truck]
	Unavailable Table[table.Absence]
	Roads       Table[model.Road]
	Zones       Table[model.Zone]
	Supply      Table[model.Supply]
	Hours       Table[model.Hours]
	Shifts      Table[model.Shift]
	Changeovers Table[model.Changeover]
	Orders      Table[table.Order]
	Deliveries  Table[table.Delivery]
	ManualPlans Table[table.ManualStop]
	Pins        Table[table.Pin]
	Tanks       Table[model.Tank]
	Readings    Table[table.Reading]

	// Parts has the files of all the tables.
	Parts []*Part
	// Routed is the roads of RoutedFile, with those that the user's own roads hide.
	Routed []model.Road
	// Notes tell what was passed over or inferred, for the user to see.
	Notes []string

	byName map[string]anyTable
}

func newTables() *Tables {
	t := &Tables{byName: map[string]anyTable{}}
	t.Depots.declare(t, table.Depots)
	t.Stations.declare(t, table.Stations)
	t.Products.declare(t, table.Products)
	t.Trucks.declare(t, table.Trucks)
	t.Unavailable.declare(t, table.Unavailable)
	t.Roads.declare(t, table.Roads)
	t.Zones.declare(t, table.Zones)
	t.Supply.declare(t, table.Supply)
	t.Hours.declare(t, table.Hours)
	t.Shifts.declare(t, table.Shifts)
	t.Changeovers.declare(t, table.Changeovers)
	t.Orders.declare(t, table.Orders)
	t.Deliveries.declare(t, table.Deliveries)
	t.ManualPlans.declare(t, table.ManualPlans)
	t.Pins.declare(t, table.Pins)
	t.Tanks.declare(t, table.Tanks)
	t.Readings.declare(t, table.Readings)
	return t
}

// Table is the rows of one table, from any number of files.
type Table[T any] struct {
	Rows  []T
	Parts []*Part
	of    *table.Of[T]
	all   *Tables
	lines []int32
}

// anyTable is a Table, whatever the type of its rows.
type anyTable interface {
	read(c *cursor)
	checkKeys(r *reader)
	place(row int, column string) Place
	size() int
}

// Part is the rows that one file or sheet gave to a table.
type Part struct {
	Table *table.Table
	// Name is the file as messages call it, and Source its full path.
	Name, Source string
	// Columns are the table's columns that the file has, by their standard names.
	Columns []string
	// Routed says the file is a RoutedFile.
	Routed bool
	// From and To bound the part in Table.Rows.
	From, To int
	// Row gives the columns of one of those rows. They are valid until the next call.
	Row func(int) []table.Column
}

// Dates lists the dates that have orders, earliest first.
func (t *Tables) Dates() []string {
	return distinct(t.Orders.Rows, func(o table.Order) string { return o.Date })
}

func distinct[T any](rows []T, key func(T) string) []string {
	var keys []string
	seen := map[string]bool{}
	for _, row := range rows {
		if k := key(row); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	slices.Sort(keys)
	return keys
}

func (t *Table[T]) declare(all *Tables, of *table.Of[T]) {
	t.of, t.all, all.byName[of.Name] = of, all, t
}

func (t *Table[T]) size() int { return len(t.Rows) }

// open starts a part, to which add then adds rows.
func (t *Table[T]) open(src *source, names []string) {
	row, columns := t.of.Bind()
	part := &Part{
		Table: t.of.Table, Name: src.name, Source: src.path, Columns: names, Routed: src.kind == routed, From: len(t.Rows), To: len(t.Rows),
		Row: func(i int) []table.Column { *row = t.Rows[i]; return columns },
	}
	t.Parts, t.all.Parts = append(t.Parts, part), append(t.all.Parts, part)
	t.grow(src.Size)
}

func (t *Table[T]) grow(rows int) {
	t.Rows, t.lines = slices.Grow(t.Rows, rows), slices.Grow(t.lines, rows)
}

func (t *Table[T]) add(line int, row T) {
	t.Rows, t.lines = append(t.Rows, row), append(t.lines, int32(line))
	t.Parts[len(t.Parts)-1].To++
}

// place is where a row stands in its file.
func (t *Table[T]) place(row int, column string) Place {
	part := t.Parts[sort.Search(len(t.Parts), func(i int) bool { return t.Parts[i].To > row })]
	return Place{File: part.Name, Line: int(t.lines[row]), Column: column}
}
