// Package vrplib reads the public routing benchmarks as planning problems, and
// writes and prices their solutions.
package vrplib

import (
	"math"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The types of instance.
const (
	cvrp   = "CVRP"
	hfvrp  = "HFVRP"
	vrptw  = "VRPTW"
	vrpspd = "VRPSPD"
	// mdvrptw has several depots and a longest duty; mtvrptwr has reloads and release times.
	mdvrptw  = "MDVRPTW"
	mtvrptwr = "MTVRPTWR"
)

// Types lists the types of instance that can be read.
func Types() []string { return []string{cvrp, hfvrp, vrptw, vrpspd, mdvrptw, mtvrptwr} }

// Instance is one benchmark file. Its nodes count from 0, as they do in a
// solution, and the depots come first.
type Instance struct {
	// Type is one of Types.
	Type string
	// Problem has node n as depot or station "n" and vehicle k as truck "k". Its money is
	// the file's cost, but for the rounding of distances to whole metres.
	Problem *model.Problem

	nodes    []node
	depots   int
	vehicles []vehicle
	// matrix is nil where coordinates give the distances.
	matrix []float64
}

type node struct {
	x, y                   float64
	delivery, pickup       float64
	opens, closes, service float64
	// release is when its goods may first leave the depot.
	release float64
}

type vehicle struct {
	capacity, fixedCost, unitCost float64
	// longest caps the time from setting out to the last return; 0 is no cap.
	longest float64
	depot   int
	reloads bool
}

// distance follows the convention of the type's published costs.
func (in *Instance) distance(from, to int) float64 {
	if in.matrix != nil {
		return in.matrix[from*len(in.nodes)+to]
	}
	dx, dy := in.nodes[from].x-in.nodes[to].x, in.nodes[from].y-in.nodes[to].y
	exact := math.Sqrt(dx*dx + dy*dy)
	switch in.Type {
	case cvrp:
		return math.Floor(exact + 0.5)
	case vrptw, mtvrptwr:
		return math.Floor(10*exact) / 10
	case mdvrptw:
		return math.Round(1000*exact) / 1000
	default:
		return exact
	}
}

// costUnit is how much of the file's own cost makes 1 in the published ones.
func (in *Instance) costUnit() float64 {
	switch in.Type {
	case hfvrp:
		return 100
	case vrpspd:
		return 10_000
	default:
		return 1
	}
}
