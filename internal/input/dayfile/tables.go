// Package dayfile reads day folders, workbooks and single files into checked
// tables, and makes a model.Problem of one date in them. It reads files as people
// save them, and refuses what could be read in two ways.
package dayfile

import (
	"slices"
	"sort"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Tables is all that was read. Dates are YYYY-MM-DD.
type Tables struct {
	Depots      Table[Depot]
	Stations    Table[Station]
	Products    Table[model.Product]
	Trucks      Table[model.Truck]
	Unavailable Table[Absence]
	Orders      Table[Order]
	Roads       Table[model.Road]
	Zones       Table[model.Zone]
	ManualPlans Table[ManualStop]
	Pins        Table[Pin]
	Deliveries  Table[Delivery]

	// Routed is the roads of RoutedFile, with those that the user's own roads hide.
	Routed []model.Road
	// Notes tell what was passed over or inferred, for the user to see.
	Notes []string
}

// Table is the rows of one kind, from any number of files.
type Table[T any] struct {
	Rows  []T
	Parts []*Part
	lines []int32
}

// Part is the rows that one file or sheet gave to a table.
type Part struct {
	// Name is the file as messages call it, and Source its full path.
	Name, Source string
	// Columns are the table's columns that the file has, by their standard names.
	Columns []string
	// Routed says the file is a RoutedFile.
	Routed bool
	// From and To bound the part in Table.Rows.
	From, To int
}

// Depot is a depot with its region.
type Depot struct {
	model.Depot
	Region string
}

// Station is a station with its region.
type Station struct {
	model.Station
	Region string
}

// Absence keeps a truck off the road from one date to another, both included.
type Absence struct{ Truck, From, To, Reason string }

// Order is an order with its delivery date.
type Order struct {
	Date string
	model.Order
}

// ManualStop is one stop of a dispatcher's own plan.
type ManualStop struct {
	Date, Plan, Truck string
	Trip, Stop        int
	Station           string
}

// Pin is a pin with its delivery date.
type Pin struct {
	Date string
	model.Pin
}

// Delivery is what a station really received.
type Delivery struct {
	Date, Station, Product string
	Litres                 model.Litres
}

// Dates lists the dates that have orders, earliest first.
func (t *Tables) Dates() []string {
	return distinct(t.Orders.Rows, func(o Order) string { return o.Date })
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

// open starts a part, to which add then adds rows.
func (t *Table[T]) open(src *source, columns []string) {
	t.Parts = append(t.Parts, &Part{
		Name: src.name, Source: src.path, Columns: columns, Routed: src.kind == routed, From: len(t.Rows), To: len(t.Rows),
	})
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
