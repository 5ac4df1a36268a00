package vrplib

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

const far = 1e12

var (
	capacityColumn = column{"capacity", 1, float64(model.MaxLitres), true}
	serviceColumn  = column{"service time", 0, far, false}
	weightColumn   = column{"distance", 0, float64(model.MaxDistance), false}
	opensColumn    = column{"earliest time", 0, far, false}
	closesColumn   = column{"latest time", 0, far, false}
	depotColumn    = column{"depot", 1, model.MaxStations, true}
	pointColumns   = []column{{"x", -far, far, false}, {"y", -far, far, false}}
)

func goodsColumn(name string) column { return column{name, 0, float64(model.MaxLitres), true} }

// layout describes a section whose rows start with the number of a node or a vehicle.
type layout struct {
	byVehicle bool
	columns   []column
}

var layouts = map[string]layout{
	"NODE_COORD":   {columns: pointColumns},
	"DISPLAY_DATA": {columns: pointColumns},
	"DEMAND":       {columns: []column{goodsColumn("demand")}},
	"TIME_WINDOW":  {columns: []column{opensColumn, closesColumn}},
	"SERVICE_TIME": {columns: []column{serviceColumn}},
	"RELEASE_TIME": {columns: []column{{"release time", 0, far, false}}},
	"PICKUP_AND_DELIVERY": {columns: []column{
		goodsColumn("demand"), opensColumn, closesColumn, serviceColumn, goodsColumn("pickup"), goodsColumn("delivery"),
	}},
	"CAPACITY":                    {byVehicle: true, columns: []column{capacityColumn}},
	"VEHICLES_DEPOT":              {byVehicle: true, columns: []column{depotColumn}},
	"VEHICLES_RELOAD_DEPOT":       {byVehicle: true, columns: []column{depotColumn}},
	"VEHICLES_FIXED_COST":         {byVehicle: true, columns: []column{{"fixed cost", 0, model.MaxMoney.Float(), false}}},
	"VEHICLES_UNIT_DISTANCE_COST": {byVehicle: true, columns: []column{{"unit cost", 0, model.MaxMoney.Float() / 1000, false}}},
}

// table is a section as read. A row is nil until it is given.
type table struct {
	layout
	subject string
	rows    [][]float64
}

func (p *parser) openSection(name string) error {
	shape, listed := layouts[name]
	t, size, header := &table{layout: shape, subject: "node"}, p.numbers.dimension, "DIMENSION"
	if shape.byVehicle {
		t.subject, size, header = "vehicle", p.numbers.vehicles, "VEHICLES"
	}
	switch {
	case !listed && name != "EDGE_WEIGHT" && name != "DEPOT":
		return fmt.Errorf("the section %s is not supported", quote(name+"_SECTION"))
	case p.tables[name] != nil:
		return fmt.Errorf("%s_SECTION is given twice", name)
	case size == 0:
		return fmt.Errorf("%s_SECTION needs the header %s above it", name, header)
	case listed:
		t.rows = make([][]float64, int(size))
	}
	p.section, p.tables[name] = name, t
	return nil
}

func (p *parser) row(text string) error {
	switch p.section {
	case "":
		return fmt.Errorf("%s lies outside any section", quote(text))
	case "DEPOT":
		return p.depotRow(text)
	case "EDGE_WEIGHT":
		return p.weightRow(text)
	default:
		return p.tables[p.section].add(p.section, strings.Fields(text))
	}
}

func (p *parser) depotRow(text string) error {
	for field := range strings.FieldsSeq(text) {
		if field == "-1" {
			continue
		}
		if p.depots++; field != strconv.Itoa(p.depots) || p.depots > int(p.numbers.dimension) {
			return fmt.Errorf("depot %s is not supported: the depots must be the first nodes, in order", quote(field))
		}
	}
	return nil
}

func (p *parser) weightRow(text string) error {
	for field := range strings.FieldsSeq(text) {
		weight, err := weightColumn.parse(field)
		if err != nil {
			return err
		}
		if n := int(p.numbers.dimension); len(p.weights) == n*n {
			return errors.New("EDGE_WEIGHT_SECTION has more distances than DIMENSION allows")
		}
		p.weights = append(p.weights, weight)
	}
	return nil
}

func (t *table) add(section string, fields []string) error {
	if len(fields) != 1+len(t.columns) {
		names := t.subject
		for _, c := range t.columns {
			names += ", " + c.name
		}
		return fmt.Errorf("a row of %s_SECTION has %d numbers separated by spaces (%s), not %d", section, 1+len(t.columns), names, len(fields))
	}
	number, err := column{t.subject, 1, float64(len(t.rows)), true}.parse(fields[0])
	if err != nil {
		return err
	}
	if t.rows[int(number)-1] != nil {
		return fmt.Errorf("%s %.0f is in %s_SECTION twice", t.subject, number, section)
	}
	row := make([]float64, len(t.columns))
	for i, c := range t.columns {
		if row[i], err = c.parse(fields[i+1]); err != nil {
			return err
		}
	}
	if section == "TIME_WINDOW" && row[1] < row[0] {
		return fmt.Errorf("the window of node %.0f closes before it opens", number)
	}
	t.rows[int(number)-1] = row
	return nil
}
