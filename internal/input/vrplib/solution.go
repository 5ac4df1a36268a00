package vrplib

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// route is a vehicle, counted from 0, and the nodes between its first and its
// last call at the depot. The depot among them is a reload.
type route struct {
	vehicle int
	nodes   []int
}

// WriteSolution prints a plan of the instance's Problem. The cost is worked out
// from the file's own distances, not from the plan's rounded ones.
func (in *Instance) WriteSolution(w io.Writer, plan *model.Plan) error {
	byTruck := map[string][]string{}
	for _, trip := range plan.Trips {
		if len(byTruck[trip.Truck]) > 0 {
			byTruck[trip.Truck] = append(byTruck[trip.Truck], trip.Depot)
		}
		for _, stop := range trip.Stops {
			byTruck[trip.Truck] = append(byTruck[trip.Truck], stop.Station)
		}
	}
	var routes []route
	for truck, nodes := range byTruck {
		r, err := in.parseRoute(truck, nodes)
		if err != nil {
			return fmt.Errorf("the plan is not of this instance: %w", err)
		}
		routes = append(routes, r)
	}
	slices.SortFunc(routes, func(a, b route) int { return cmp.Compare(a.vehicle, b.vehicle) })
	alike := !slices.ContainsFunc(in.vehicles, func(v vehicle) bool { return v != in.vehicles[0] })

	var out strings.Builder
	for i, r := range routes {
		if !alike {
			i = r.vehicle
		}
		fmt.Fprintf(&out, "Route #%d:", i+1)
		for _, node := range r.nodes {
			fmt.Fprintf(&out, " %d", node)
		}
		out.WriteString("\n")
	}
	if len(plan.Unserved) > 0 {
		out.WriteString("Unserved")
		for _, left := range plan.Unserved {
			out.WriteString(" " + left.Station)
		}
		out.WriteString("\n")
	}
	cost := strconv.FormatFloat(in.cost(routes), 'f', 2, 64)
	fmt.Fprintf(&out, "Cost %s\n", strings.TrimSuffix(strings.TrimRight(cost, "0"), "."))
	_, err := io.WriteString(w, out.String())
	return err
}

var routeLine = regexp.MustCompile(`(?m)^\s*Route #(\d+)\s*:(.*)$`)

// Price checks a solution, whoever wrote it, and works out its cost. It reads the
// Route lines and nothing else, so a stated cost is never believed.
func (in *Instance) Price(solution string) (float64, error) {
	var routes []route
	visited, used := make([]bool, len(in.nodes)), make([]bool, len(in.vehicles))
	for _, match := range routeLine.FindAllStringSubmatch(solution, -1) {
		customers := strings.Fields(match[2])
		if len(customers) == 0 {
			continue
		}
		r, err := in.parseRoute(match[1], customers)
		if err != nil {
			return 0, err
		}
		if used[r.vehicle] {
			return 0, fmt.Errorf("route %d is given twice", r.vehicle+1)
		}
		used[r.vehicle] = true
		for _, customer := range r.nodes {
			if visited[customer] && customer >= in.depots {
				return 0, fmt.Errorf("customer %d is visited twice", customer)
			}
			visited[customer] = true
		}
		if err := in.check(r); err != nil {
			return 0, err
		}
		routes = append(routes, r)
	}
	if at := slices.Index(visited[in.depots:], false); at >= 0 {
		return 0, fmt.Errorf("customer %d is not visited", in.depots+at)
	}
	return in.cost(routes), nil
}

func (in *Instance) parseRoute(number string, customers []string) (route, error) {
	k, err := column{"route", 1, float64(len(in.vehicles)), true}.parse(number)
	if err != nil {
		return route{}, err
	}
	r := route{vehicle: int(k) - 1}
	for _, text := range customers {
		if v := in.vehicles[r.vehicle]; v.reloads && text == strconv.Itoa(v.depot) {
			r.nodes = append(r.nodes, v.depot)
			continue
		}
		customer, err := column{"customer", float64(in.depots), float64(len(in.nodes) - 1), true}.parse(text)
		if err != nil {
			return route{}, err
		}
		r.nodes = append(r.nodes, int(customer))
	}
	return r, nil
}

// check follows the load and the clock from the depot and back, trip by trip.
func (in *Instance) check(r route) error {
	v := in.vehicles[r.vehicle]
	here, now := v.depot, in.nodes[v.depot].opens
	// The vehicle may set out later by as much as it waits, unless that makes it late somewhere.
	waited, slack := 0.0, math.Inf(1)
	waitUntil := func(moment float64) { waited, now = waited+max(moment-now, 0), max(moment, now) }
	for rest := append(slices.Clip(r.nodes), v.depot); len(rest) > 0; {
		trip := rest[:slices.Index(rest, v.depot)+1]
		rest = rest[len(trip):]
		var load float64
		for _, customer := range trip {
			load += in.nodes[customer].delivery
			waitUntil(in.nodes[customer].release)
		}
		for _, next := range trip {
			if load > v.capacity {
				return fmt.Errorf("route %d is overloaded after node %d", r.vehicle+1, here)
			}
			n := in.nodes[next]
			now += in.distance(here, next)
			if waitUntil(n.opens); now > n.closes+noise {
				return fmt.Errorf("route %d is late at node %d", r.vehicle+1, next)
			}
			slack = min(slack, waited+n.closes-now)
			here, now, load = next, now+n.service, load-n.delivery+n.pickup
		}
	}
	if lasts := now - in.nodes[v.depot].opens - min(waited, slack); v.longest > 0 && lasts > v.longest+noise {
		return fmt.Errorf("route %d lasts %.3f, and may last %g", r.vehicle+1, lasts, v.longest)
	}
	return nil
}

func (in *Instance) cost(routes []route) float64 {
	var total float64
	for _, r := range routes {
		v := in.vehicles[r.vehicle]
		here, length := v.depot, 0.0
		for _, next := range r.nodes {
			length, here = length+in.distance(here, next), next
		}
		total += v.fixedCost + v.unitCost*(length+in.distance(here, v.depot))
	}
	return total / in.costUnit()
}
