package dayfile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/input/forecast"
	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// momentIn reads a date with a time of day, or the days that a spreadsheet stores
// for one. A time that states its zone is put on the local clock.
func (c *cursor) momentIn(f *field, cell string) any {
	var at model.LocalTime
	if at.UnmarshalText([]byte(cell+":00")) == nil && cell > "1970" && cell < "2200" {
		return at
	}
	var date, zone string
	var clock any
	if parts := timeOfDate.FindStringSubmatch(cell); parts != nil {
		date, clock, zone = c.dateIn(f, strings.TrimSuffix(cell, parts[0])), c.clockIn(f, parts[1]+parts[2]), parts[3]
	} else if f.day != nil && !serialDate.MatchString(cell) {
		date, _ = c.value(f.day).(string)
		clock = c.clockIn(f, cell)
	} else if serialDate.MatchString(cell) {
		days, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		date, clock = c.dateIn(f, cell), model.Clock(math.Round(math.Mod(days, 1)*24*60)*60)
	} else {
		c.failAt(f, "%s is not a date with a time; write it as YYYY-MM-DD HH:MM", quote(cell))
	}
	if date == "" || clock == nil {
		return nil
	}
	if at = model.LocalDate(date) + model.LocalTime(clock.(model.Clock)); zone == "" {
		return at
	}
	var offset int
	if stated, err := time.Parse("-0700", (strings.ReplaceAll(zone, ":", "") + "0000")[:5]); err == nil {
		_, offset = stated.Zone()
	}
	return model.LocalTimeOf(at.In(time.FixedZone(zone, offset)).In(cmp.Or(c.options.Zone, time.UTC)))
}

// checkTanks gives the rows that name a tank its code as the tanks spell it. Where
// the tanks are in the database alone, the database judges the readings.
func (r *reader) checkTanks() {
	t := r.tables
	if len(t.Tanks.Parts) == 0 || r.unread[tanks] {
		if len(t.Readings.Parts) > 0 && r.options.Known == nil && !r.unread[tanks] {
			r.fail(Place{File: t.Readings.Parts[0].Name}, "readings need tanks.csv, tanks.xlsx or a sheet named tanks")
		}
		return
	}
	byStation := t.tanksByStation()
	find := func(station string, code *string) (found *model.Tank) {
		for _, tank := range byStation[station] {
			if tank.Code == *code {
				return tank
			}
		}
		for _, tank := range byStation[station] {
			if plainCode(tank.Code) == plainCode(*code) {
				*code = tank.Code
				return tank
			}
		}
		return nil
	}
	told := map[[2]string]bool{}
	for i := range t.Readings.Rows {
		reading := &t.Readings.Rows[i]
		if key := [2]string{reading.Station, reading.Tank}; find(reading.Station, &reading.Tank) == nil && r.options.Known == nil && !told[key] {
			if at := t.Readings.place(i, "tank"); !r.failedLine(at) && !r.excused[Place{File: at.File, Line: at.Line}] {
				r.fail(at, "station %s has no tank %s in %s", quote(reading.Station), quote(reading.Tank), t.Tanks.Parts[0].Name)
				told[key] = true
			}
		}
	}
	// A station may have tanks that are not listed, and order for them.
	holds := func(station string, code *string, product string, at Place) {
		if tank := find(station, code); tank != nil && tank.Product != product && !r.failedLine(at) {
			r.note("%s: tank %s of station %s holds %s, not %s", at, quote(*code), quote(station), quote(tank.Product), quote(product))
		}
	}
	for i := range t.Orders.Rows {
		o := &t.Orders.Rows[i]
		holds(o.Station, &o.Tank, o.Product, t.Orders.place(i, ""))
	}
	for i := range t.Deliveries.Rows {
		d := &t.Deliveries.Rows[i]
		holds(d.Station, &d.Tank, d.Product, t.Deliveries.place(i, ""))
	}
}

func (t *Tables) tanksByStation() map[string][]*model.Tank {
	byStation := map[string][]*model.Tank{}
	for i := range t.Tanks.Rows {
		tank := &t.Tanks.Rows[i]
		byStation[tank.Station] = append(byStation[tank.Station], tank)
	}
	return byStation
}

// forecastTanks gives the tanks at the chosen stations, forecast from the readings
// before the date. The orders of later dates count as deliveries to come.
func (t *Tables) forecastTanks(date string, here map[string]bool) []model.Tank {
	type key struct{ station, tank string }
	readings, deliveries, byStation := map[key][]forecast.Reading{}, map[key][]forecast.Delivery{}, t.tanksByStation()
	for _, r := range t.Readings.Rows {
		at := key{r.Station, r.Tank}
		readings[at] = append(readings[at], forecast.Reading{At: r.Time, Litres: float64(r.Litres)})
	}
	deliver := func(d table.Delivery) {
		if filled := where(byStation[d.Station], func(tank *model.Tank) bool { return tank.Takes(d.Tank, d.Product) }); len(filled) == 1 {
			delivery, at := forecast.Delivery{At: model.LocalDate(d.Date), Untimed: d.Time == nil, Litres: float64(d.Litres)}, key{d.Station, filled[0].Code}
			if d.Time != nil {
				delivery.At += model.LocalTime(*d.Time)
			}
			deliveries[at] = append(deliveries[at], delivery)
		}
	}
	for _, d := range t.Deliveries.Rows {
		deliver(d)
	}
	for _, o := range t.Orders.Rows {
		if o.Date > date {
			deliver(table.Delivery{Date: o.Date, Station: o.Station, Product: o.Product, Litres: o.Litres, Tank: o.Tank})
		}
	}
	chosen := where(t.Tanks.Rows, func(tank model.Tank) bool { return here[tank.Station] })
	for i := range chosen {
		at := key{chosen[i].Station, chosen[i].Code}
		chosen[i].Forecast = forecast.Tank(&chosen[i], readings[at], deliveries[at], model.LocalDate(date))
	}
	return chosen
}

// stillGood lists the orders of earlier dates that are good on a date. Files keep no
// plans, so an order is done once the deliveries have a row for it that no other order claims.
func (t *Tables) stillGood(date string) (open []table.Order) {
	if !slices.ContainsFunc(t.Orders.Rows, func(o table.Order) bool { return o.Date < date && date <= o.LatestDate }) {
		return nil
	}
	delivered := map[[2]string][]table.Delivery{}
	for _, d := range t.Deliveries.Rows {
		if key := [2]string{d.Station, d.Product}; d.Date != date {
			delivered[key] = append(delivered[key], d)
		}
	}
	lastDay := func(o table.Order) string { return max(o.Date, o.LatestDate) }
	for _, o := range slices.SortedStableFunc(slices.Values(t.Orders.Rows), func(a, b table.Order) int { return strings.Compare(lastDay(a), lastDay(b)) }) {
		key := [2]string{o.Station, o.Product}
		if at := slices.IndexFunc(delivered[key], func(d table.Delivery) bool {
			return o.Date <= d.Date && d.Date <= lastDay(o) && d.Litres > 0 && (d.Tank == o.Tank || d.Tank == "" || o.Tank == "")
		}); at >= 0 {
			delivered[key] = slices.Delete(delivered[key], at, at+1)
		} else if o.Date < date && date <= o.LatestDate {
			open = append(open, o)
		}
	}
	return open
}

// ordersOn gives a date's own orders, and those of earlier dates that are still good.
func (t *Tables) ordersOn(date string) []table.Order {
	return append(where(t.Orders.Rows, func(o table.Order) bool { return o.Date == date }), t.stillGood(date)...)
}

// PlansWithoutOwnOrders reports whether a date has work besides the orders that are dated for it.
func (t *Tables) PlansWithoutOwnOrders(date string) bool {
	return len(t.Tanks.Rows) > 0 || len(t.stillGood(date)) > 0
}
