package vrplib

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// counts are the headers that hold numbers; 0 is not given.
type counts struct{ dimension, vehicles, capacity, service, longest float64 }

// header refuses what it does not know, since an ignored rule would make the
// solution illegal and its cost misleading.
func (p *parser) header(key, value string) (err error) {
	switch key {
	case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE":
		return nil
	}
	if _, twice := p.headers[key]; twice {
		return fmt.Errorf("%s is given twice", key)
	}
	value = strings.ToUpper(value)
	if key == "TYPE" && value == "CVRPTW" {
		value = vrptw
	}
	p.headers[key] = value
	choose := func(choices ...string) error {
		if !slices.Contains(choices, value) {
			return fmt.Errorf("%s %s is not supported: only %s", key, quote(value), strings.Join(choices, ", "))
		}
		return nil
	}
	switch key {
	case "TYPE":
		return choose(Types()...)
	case "EDGE_WEIGHT_TYPE":
		return choose("EUC_2D", "EXPLICIT")
	case "EDGE_WEIGHT_FORMAT":
		return choose("FULL_MATRIX", "LOWER_ROW", "LOWER_DIAG_ROW", "UPPER_ROW", "UPPER_DIAG_ROW")
	case "DIMENSION":
		p.numbers.dimension, err = column{key, 1, model.MaxStations + 1, true}.parse(value)
	case "VEHICLES":
		p.numbers.vehicles, err = column{key, 1, model.MaxTrucks, true}.parse(value)
	case "CAPACITY":
		p.numbers.capacity, err = capacityColumn.parse(value)
	case "SERVICE_TIME":
		p.numbers.service, err = serviceColumn.parse(value)
	case "VEHICLES_MAX_DURATION":
		p.numbers.longest, err = column{key, 1, far, false}.parse(value)
	case "DISTANCE":
		if limit, _ := strconv.ParseFloat(value, 64); limit != 0 {
			return fmt.Errorf("DISTANCE %s limits a route's length, which is not supported", quote(value))
		}
	default:
		return fmt.Errorf("the header %s is not supported", quote(key))
	}
	return err
}

// column is a number of the file, with its limits.
type column struct {
	name        string
	least, most float64
	whole       bool
}

func (c column) parse(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || x < c.least || x > c.most || c.whole && x != math.Trunc(x) {
		kind := "number"
		if c.whole {
			kind = "whole number"
		}
		return 0, fmt.Errorf("%s %s is not a %s from %.0f to %.0f", c.name, quote(text), kind, c.least, c.most)
	}
	return x, nil
}
