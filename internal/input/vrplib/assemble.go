package vrplib

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// instance joins the headers and the sections, once all are read.
func (p *parser) instance() (*Instance, error) {
	if err := p.complete(); err != nil {
		return nil, err
	}
	in := &Instance{Type: p.headers["TYPE"], depots: max(p.depots, 1), nodes: make([]node, int(p.numbers.dimension))}
	for i := range in.nodes {
		point := p.values("NODE_COORD", i, 0, 0)
		window := p.values("TIME_WINDOW", i, 0, math.Inf(1))
		n := node{x: point[0], y: point[1], opens: window[0], closes: window[1]}
		if i >= in.depots {
			n.release = p.values("RELEASE_TIME", i, 0)[0]
			n.service, n.delivery = p.values("SERVICE_TIME", i, p.numbers.service)[0], p.values("DEMAND", i, 0)[0]
			if goods := p.values("PICKUP_AND_DELIVERY", i); goods != nil {
				n.pickup, n.delivery = goods[4], goods[5]
			}
		}
		in.nodes[i] = n
	}
	// With no stated fleet, every customer could have a vehicle of its own.
	in.vehicles = make([]vehicle, cmp.Or(int(p.numbers.vehicles), len(in.nodes)-in.depots))
	for k := range in.vehicles {
		v := vehicle{
			capacity:  p.values("CAPACITY", k, p.numbers.capacity)[0],
			fixedCost: p.values("VEHICLES_FIXED_COST", k, 0)[0],
			unitCost:  p.values("VEHICLES_UNIT_DISTANCE_COST", k, 1)[0],
			longest:   p.numbers.longest,
			depot:     int(p.values("VEHICLES_DEPOT", k, 1)[0]) - 1,
		}
		reload := p.values("VEHICLES_RELOAD_DEPOT", k)
		switch v.reloads = reload != nil; {
		case v.depot >= in.depots:
			return nil, fmt.Errorf("vehicle %d starts at node %d, which is not in DEPOT_SECTION", k+1, v.depot+1)
		case v.reloads && int(reload[0])-1 != v.depot:
			return nil, fmt.Errorf("vehicle %d reloads at node %.0f, and only its own depot is supported", k+1, reload[0])
		}
		in.vehicles[k] = v
	}
	var err error
	if p.tables["EDGE_WEIGHT"] != nil {
		in.matrix, err = fullMatrix(cmp.Or(p.headers["EDGE_WEIGHT_FORMAT"], "FULL_MATRIX"), len(in.nodes), p.weights)
	}
	return in, err
}

// values is a row of a section, or the fallback where the file has no such section.
func (p *parser) values(section string, index int, fallback ...float64) []float64 {
	if t := p.tables[section]; t != nil {
		return t.rows[index]
	}
	return fallback
}

// complete requires what the type needs, and every row of every section.
func (p *parser) complete() error {
	for _, key := range []string{"TYPE", "DIMENSION"} {
		if p.headers[key] == "" {
			return fmt.Errorf("the header %s is missing; is this a VRPLIB file?", key)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p.tables)) {
		t := p.tables[name]
		if at := slices.IndexFunc(t.rows, func(row []float64) bool { return row == nil }); at >= 0 {
			return fmt.Errorf("%s_SECTION has no row for %s %d of %d", name, t.subject, at+1, len(t.rows))
		}
	}
	kind, needed := p.headers["TYPE"], []string{"DEMAND", "NODE_COORD"}
	if p.headers["EDGE_WEIGHT_TYPE"] == "EXPLICIT" || p.tables["EDGE_WEIGHT"] != nil {
		needed[1] = "EDGE_WEIGHT"
	}
	switch kind {
	case vrpspd:
		needed = []string{"PICKUP_AND_DELIVERY", "EDGE_WEIGHT"}
	case vrptw:
		needed = append(needed, "TIME_WINDOW")
	case mdvrptw:
		needed = append(needed, "TIME_WINDOW", "DEPOT")
	case mtvrptwr:
		needed = append(needed, "TIME_WINDOW", "VEHICLES_RELOAD_DEPOT")
	}
	if p.depots > 1 {
		needed = append(needed, "VEHICLES_DEPOT")
	}
	if p.numbers.longest > 0 || p.tables["RELEASE_TIME"] != nil || p.tables["VEHICLES_RELOAD_DEPOT"] != nil {
		needed = append(needed, "TIME_WINDOW")
	}
	for _, name := range needed {
		if p.tables[name] == nil {
			return fmt.Errorf("this %s instance needs a %s_SECTION", kind, name)
		}
	}
	if kind != vrpspd && p.tables["PICKUP_AND_DELIVERY"] != nil {
		return errors.New("PICKUP_AND_DELIVERY_SECTION needs TYPE : VRPSPD")
	}
	if p.numbers.capacity == 0 && p.tables["CAPACITY"] == nil {
		return errors.New("there is neither a header CAPACITY nor a CAPACITY_SECTION")
	}
	return nil
}

// fullMatrix lays out the distances of any format row by row.
func fullMatrix(format string, n int, weights []float64) ([]float64, error) {
	want, columns := n*(n+1)/2, func(row int) (from, to int) { return 0, row + 1 }
	switch format {
	case "FULL_MATRIX":
		want = n * n
	case "LOWER_ROW":
		want, columns = want-n, func(row int) (int, int) { return 0, row }
	case "UPPER_ROW":
		want, columns = want-n, func(row int) (int, int) { return row + 1, n }
	case "UPPER_DIAG_ROW":
		columns = func(row int) (int, int) { return row, n }
	}
	if len(weights) != want {
		return nil, fmt.Errorf("EDGE_WEIGHT_SECTION has %d distances, and a %s of %d nodes has %d", len(weights), format, n, want)
	}
	if format == "FULL_MATRIX" {
		return weights, nil
	}
	matrix := make([]float64, n*n)
	for row := range n {
		for at, to := columns(row); at < to; at++ {
			matrix[row*n+at], matrix[at*n+row] = weights[0], weights[0]
			weights = weights[1:]
		}
	}
	return matrix, nil
}
