package model

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// Tank is a station's tank that fuelplan keeps filled.
type Tank struct {
	Station  string `json:"station"`
	Code     string `json:"tank"`
	Product  string `json:"product"`
	Capacity Litres `json:"capacity_litres"`
	// SafeFill is the most that the tank may hold; 0 is 95% of Capacity.
	SafeFill Litres `json:"safe_fill_litres,omitempty"`
	// Heel is the level below which the pump draws nothing; nil is 5% of Capacity.
	Heel *Litres `json:"heel_litres,omitempty"`
	// Daily is what the tank is said to sell a day, until its readings tell.
	Daily Litres `json:"daily_litres,omitempty"`
	// Skip says that a dispatcher wants no order made for the tank on the date.
	Skip bool `json:"skip,omitempty"`
	// Forecast is nil for a tank with no usable reading, which gets no order.
	Forecast *Forecast `json:"forecast,omitempty"`
}

// Limits gives the heel and the safe fill, with the defaults applied.
func (t *Tank) Limits() (heel, safeFill Litres) {
	return or(t.Heel, t.Capacity/20), cmp.Or(t.SafeFill, t.Capacity-t.Capacity/20)
}

// Takes reports whether an order or a load at its station is for this tank: it names
// the tank, or it names none and is of the tank's product.
func (t *Tank) Takes(tank, product string) bool {
	return tank == t.Code || tank == "" && product == t.Product
}

// NoReading is the doubt about a tank that has no Forecast.
const NoReading = "it has no usable reading, so no order is made for it"

// Forecast is all that planning knows of a tank's readings and deliveries.
type Forecast struct {
	// ReadAt and Litres are the last reading that is believed.
	ReadAt LocalTime `json:"read_at"`
	Litres Litres    `json:"litres"`
	// Unconfirmed is the part of Litres that may not be there: a rise that
	// neither a delivery nor a second reading bears out.
	Unconfirmed Litres `json:"unconfirmed_litres,omitempty"`
	// Deliveries are those after ReadAt, made or planned, in order of time.
	Deliveries []Inflow `json:"deliveries,omitempty"`

	// An hour sells Daily times its weekday's factor, from Sunday, times its share of the day.
	Daily    Litres    `json:"daily_litres"`
	Weekdays [7]Share  `json:"weekdays"`
	Hours    [24]Share `json:"hours"`
	// Spread is the standard deviation of a day's sales around the forecast, as a share of Daily.
	Spread Share `json:"spread"`
	// Doubt says what is wrong with the readings. Spread is widened for it.
	Doubt string `json:"doubt,omitempty"`
}

// Inflow is a delivery into a tank.
type Inflow struct {
	At     LocalTime `json:"at"`
	Litres Litres    `json:"litres"`
}

// TankOutlook is how a plan leaves a tank.
type TankOutlook struct {
	Station string `json:"station"`
	Tank    string `json:"tank"`
	Product string `json:"product"`
	// Litres is the level that is expected at the start of the date.
	Litres Litres `json:"litres"`
	// RunsOutAt is when it is expected to be dry without this plan; nil is not within two weeks.
	RunsOutAt *time.Time `json:"runs_out_at,omitempty"`
	// The plan brings Delivered litres, the first of them at NextDelivery.
	NextDelivery *time.Time `json:"next_delivery,omitempty"`
	Delivered    Litres     `json:"delivered_litres,omitempty"`
	// Why is the reason of the order that was made for it.
	Why string `json:"why,omitempty"`
	// AtRisk says that it could be dry before this delivery or, with none, before the next chance.
	AtRisk bool   `json:"at_risk,omitempty"`
	Doubt  string `json:"doubt,omitempty"`
}

// Absence is a stretch of dates, ends included, on which a truck does not work.
type Absence struct {
	Truck string `json:"truck"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// LooksAhead reports whether the days after the date bear on its plan: it has tanks,
// or orders that can wait. Only then are Absences needed.
func (p *Problem) LooksAhead() bool {
	return p.Date != "" && (len(p.Tanks) > 0 || slices.ContainsFunc(p.Orders, func(o Order) bool { return o.LatestDate > p.Date }))
}

func (d *Day) validateTanks(f *Faults) {
	listed := make(map[[2]string]bool, len(d.Tanks))
	for i := range d.Tanks {
		t := &d.Tanks[i]
		at := f.row("tanks", i, "station", t.Station)
		station := at.subject
		at.subject = func() string { return "tank " + t.Code + " of " + station() }
		_, known := d.StationSite(t.Station)
		at.require(known, "station", "the station is not among the stations")
		at.require(t.Code != "", "tank", "the code is empty")
		at.require(!listed[[2]string{t.Station, t.Code}], "tank", "it is listed twice")
		listed[[2]string{t.Station, t.Code}] = true
		at.require(t.Product != "", "product", "the product is empty")
		at.require(t.Daily >= 0 && t.Daily <= MaxLitres, "daily_litres", "daily_litres must be from 0 to %s", MaxLitres)
		switch heel, safeFill := t.Limits(); {
		case t.Capacity < 1 || t.Capacity > MaxLitres:
			at.fail("capacity_litres", "capacity_litres must be from 1 l to %s", MaxLitres)
		case safeFill < 1 || safeFill > t.Capacity:
			at.fail("safe_fill_litres", "safe_fill_litres must be from 1 l to the capacity of %s", t.Capacity)
		case heel < 0 || heel >= safeFill:
			at.fail("heel_litres", "the heel of %s must be below the safe fill of %s", heel, safeFill)
		}
		if t.Forecast != nil {
			at.require(t.Forecast.sound(), "", "its forecast has a figure out of range, or deliveries out of order")
			at.require(d.Date != "", "", "a tank needs a problem with a date")
			at.require(math.Abs(float64(LocalDate(d.Date)-t.Forecast.ReadAt)) <= float64(oldestReading) || d.Date == "",
				"", "its reading is more than a year from the date")
		}
	}
}

const oldestReading = 366 * LocalDay

func (f *Forecast) sound() bool {
	litres := []Litres{f.Litres, f.Unconfirmed, f.Daily}
	for _, d := range f.Deliveries {
		litres = append(litres, d.Litres)
	}
	shares := slices.Concat(f.Weekdays[:], f.Hours[:], []Share{f.Spread})
	return slices.Min(litres) >= 0 && slices.Max(litres) <= MaxLitres && slices.Min(shares) >= 0 && slices.Max(shares) <= 100*Whole &&
		slices.IsSortedFunc(f.Deliveries, func(a, b Inflow) int { return cmp.Compare(a.At, b.At) })
}
