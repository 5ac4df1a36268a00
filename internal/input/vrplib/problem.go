package vrplib

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	product = "goods"
	// metreASecond is the speed, in km/h, at which time equals distance.
	metreASecond = 3.6
	// noise is what floating point may add to a number that is meant to be whole.
	noise = 1e-6
)

// problem states the instance in the model's whole metres and seconds.
func (in *Instance) problem() (*model.Problem, error) {
	scale, longest, err := in.scale()
	if err != nil {
		return nil, err
	}
	timed := !math.IsInf(in.nodes[0].closes, 1)
	p := &model.Problem{Rules: model.DefaultRules(), Matrix: in.metres(scale, timed)}
	p.Rules.MaxStops, p.Rules.MinFill, p.Rules.DayStart, p.Rules.SpeedKmh = model.NoStopLimit, 0, 0, metreASecond
	if !timed && longest*scale*float64(len(in.nodes)) >= float64(model.Never) {
		// Time means nothing here, but the longest route must end before model.Never.
		p.Rules.SpeedKmh = 200
	}

	for i := range in.depots {
		p.Depots = append(p.Depots, model.Depot{Code: strconv.Itoa(i)})
	}
	for i, n := range in.nodes[in.depots:] {
		station := model.Station{Code: strconv.Itoa(in.depots + i)}
		if timed {
			service := model.Seconds(math.Ceil(n.service*scale - noise))
			station.Service = &service
			station.Opens, station.Closes = n.window(scale)
		}
		order := model.Order{Station: station.Code, Product: product, Litres: model.Litres(n.delivery), ReturnLitres: model.Litres(n.pickup)}
		if n.release > 0 {
			order.ReadyAt = new(model.Clock(math.Ceil(n.release*scale - noise)))
		}
		p.Stations, p.Orders = append(p.Stations, station), append(p.Orders, order)
	}
	for k, v := range in.vehicles {
		perKm := model.MoneyOf(v.unitCost * 1000 / scale / in.costUnit())
		truck := model.Truck{
			Code: strconv.Itoa(k + 1), Depot: strconv.Itoa(v.depot), Loading: model.Bulk, Compartments: []model.Litres{model.Litres(v.capacity)},
			CostPerKm: &perKm, FixedCost: model.MoneyOf(v.fixedCost / in.costUnit()),
		}
		if timed {
			truck.ShiftStart, truck.ShiftEnd = in.nodes[v.depot].window(scale)
			truck.MaxDuty = model.Seconds(math.Floor(v.longest*scale + noise))
		}
		if v.reloads {
			truck.MaxTrips = model.MaxTrips
		}
		p.Trucks = append(p.Trucks, truck)
	}
	if _, err := model.NewDay(p); err != nil {
		return nil, err
	}
	return p, nil
}

// window rounds inwards, so that what is on time in whole seconds is on time in the file.
func (n node) window(scale float64) (opens, closes *model.Clock) {
	from, to := model.Clock(math.Ceil(n.opens*scale-noise)), model.Clock(math.Floor(n.closes*scale+noise))
	if to >= model.Clock(model.Never) {
		return &from, nil
	}
	return &from, &to
}

// metres rounds up where distance is also time, for the same reason as window.
func (in *Instance) metres(scale float64, timed bool) []int32 {
	n := len(in.nodes)
	matrix := make([]int32, n*n)
	for from := range n {
		for to := range n {
			switch exact := in.distance(from, to) * scale; {
			case from == to:
			case timed:
				matrix[from*n+to] = int32(math.Ceil(exact - noise))
			default:
				matrix[from*n+to] = int32(exact + 0.5)
			}
		}
	}
	return matrix
}

// scale is the metres in one unit of the file: the least power of ten that makes
// every distance and time whole, or else 1,000, or less if the longest distance needs it.
func (in *Instance) scale() (scale, longest float64, err error) {
	const finest = 1000
	scale = 1
	refine := func(x float64) {
		for scale < finest && math.Abs(x*scale-math.Round(x*scale)) > noise {
			scale *= 10
		}
	}
	for _, v := range in.vehicles {
		refine(v.longest)
	}
	for from, n := range in.nodes {
		if !math.IsInf(n.closes, 1) {
			refine(n.opens)
			refine(n.closes)
			refine(n.service)
			refine(n.release)
		}
		for to := range in.nodes {
			if to != from {
				d := in.distance(from, to)
				longest = max(longest, d)
				refine(d)
			}
		}
	}
	if longest > float64(model.MaxDistance) {
		return 0, 0, fmt.Errorf("a distance of %.0f is over the limit of %d", longest, model.MaxDistance)
	}
	for longest*scale > float64(model.MaxDistance) {
		scale /= 10
	}
	return scale, longest, nil
}
