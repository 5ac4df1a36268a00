package vrplib

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// route is a vehicle, counted from 0, and its customers in order.
type route struct {
	vehicle   int
	customers []int
}

// WriteSolution prints a plan of the instance's Problem. The cost is worked out
// from the file's own distances, not from the plan's rounded ones.
func (in *Instance) WriteSolution(w io.Writer, plan *model.Plan) error {
	routes := make([]route, len(plan.Trips))
	for i, trip := range plan.Itineraries() {
		var err error
		if routes[i], err = in.parseRoute(trip.Truck, trip.Stations); err != nil {
			return fmt.Errorf("the plan is not of this instance: %w", err)
		}
	}
	slices.SortFunc(routes, func(a, b route) int { return cmp.Compare(a.vehicle, b.vehicle) })
	alike := !slices.ContainsFunc(in.vehicles, func(v vehicle) bool { return v != in.vehicles[0] })

	var out strings.Builder
	for i, r := range routes {
		if !alike {
			i = r.vehicle
		}
		fmt.Fprintf(&out, "Route #%d:", i+1)
		for _, customer := range r.customers {
			fmt.Fprintf(&out, " %d", customer)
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
		for _, customer := range r.customers {
			if visited[customer] {
				return 0, fmt.Errorf("customer %d is visited twice", customer)
			}
			visited[customer] = true
		}
		if err := in.check(r); err != nil {
			return 0, err
		}
		routes = append(routes, r)
	}
	if at := slices.Index(visited[1:], false); at >= 0 {
		return 0, fmt.Errorf("customer %d is not visited", at+1)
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
		customer, err := column{"customer", 1, float64(len(in.nodes) - 1), true}.parse(text)
		if err != nil {
			return route{}, err
		}
		r.customers = append(r.customers, int(customer))
	}
	return r, nil
}

// check follows the load and the clock from the depot and back.
func (in *Instance) check(r route) error {
	var load float64
	for _, customer := range r.customers {
		load += in.nodes[customer].delivery
	}
	here, now := 0, in.nodes[0].opens
	for _, next := range append(slices.Clip(r.customers), 0) {
		if load > in.vehicles[r.vehicle].capacity {
			return fmt.Errorf("route %d is overloaded after node %d", r.vehicle+1, here)
		}
		n := in.nodes[next]
		if now = max(n.opens, now+in.distance(here, next)); now > n.closes+noise {
			return fmt.Errorf("route %d is late at node %d", r.vehicle+1, next)
		}
		here, now, load = next, now+n.service, load-n.delivery+n.pickup
	}
	return nil
}

func (in *Instance) cost(routes []route) float64 {
	var total float64
	for _, r := range routes {
		var length float64
		here := 0
		for _, next := range r.customers {
			length, here = length+in.distance(here, next), next
		}
		v := in.vehicles[r.vehicle]
		total += v.fixedCost + v.unitCost*(length+in.distance(here, 0))
	}
	return total / in.costUnit()
}
