package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelplan/fuelplan/solver/model"
)

// planColumns has each table's columns after plan_id, in the order of planRows.add.
var planColumns = map[string]string{
	"plan_trips":       "truck trip depot stations litres km cost work_minutes loads_at leaves_at returns_at",
	"plan_stops":       "truck trip stop station station_name km litres return_litres arrives_at arrives_local starts_at leaves_at",
	"plan_loads":       "truck trip stop station station_name product compartment compartment_litres litres arrives_at arrives_local order_ids",
	"plan_breaks":      "truck trip after_stop starts_at ends_at",
	"plan_unserved":    "station station_name product litres top_up cause reason order_ids",
	"plan_comparisons": "manual_plan manual_cost manual_km saving broken_rules note",
	"plan_changes":     "station from_truck to_truck",
	"plan_rounds":      "truck depot stations km expected_minutes expected_cost when_empty_cost high_cost expected_reloads method flags",
	"plan_round_loads": "truck compartment product litres",
	"plan_round_stops": "truck stop station station_name products expected_litres card order_ids",
}

// planRows is a plan laid out as the rows behind the views.
type planRows struct {
	id     int64
	tables map[string][][]any

	names  map[string]string
	trucks map[string]*model.Truck
	orders map[summedOrder][]int64
}

// summedOrder names the order rows that are planned as one.
type summedOrder struct {
	station, product string
	topUp            bool
}

func newPlanRows(id int64, p *model.Problem, plan *model.Plan) planRows {
	r := planRows{id, map[string][][]any{}, map[string]string{}, map[string]*model.Truck{}, map[summedOrder][]int64{}}
	for _, station := range p.Stations {
		r.names[station.Code] = station.Name
	}
	for i := range p.Trucks {
		r.trucks[p.Trucks[i].Code] = &p.Trucks[i]
	}
	for _, order := range p.Orders {
		key := summedOrder{order.Station, order.Product, order.TopUp}
		r.orders[key] = append(r.orders[key], order.ID)
	}

	for i, itinerary := range plan.Itineraries() {
		r.trip(plan.Trips[i], itinerary.Stations)
	}
	for _, round := range plan.Rounds {
		r.round(round)
	}
	for _, u := range plan.Unserved {
		r.add("plan_unserved", u.Station, r.names[u.Station], u.Product, int64(u.Litres), u.TopUp, string(u.Cause), u.Reason,
			r.orderIDs(u.Station, u.Product, u.TopUp))
	}
	for _, manual := range plan.Manual {
		var saving pgtype.Numeric
		if manual.Saving != nil {
			saving = sqlMoney(*manual.Saving)
		}
		r.add("plan_comparisons", manual.Name, sqlMoney(manual.Total), sqlKm(manual.Distance), saving, sqlList(manual.BrokenRules), sqlText(manual.Note))
	}
	for _, change := range plan.Changes {
		r.add("plan_changes", change.Station, sqlText(change.FromTruck), sqlText(change.ToTruck))
	}
	return r
}

func (r planRows) add(table string, values ...any) {
	r.tables[table] = append(r.tables[table], append([]any{r.id}, values...))
}

func (r planRows) orderIDs(station, product string, topUp bool) []int64 {
	ids := sqlList(r.orders[summedOrder{station, product, topUp}])
	slices.Sort(ids)
	return ids
}

func deliveredOn(stops ...model.Stop) (litres model.Litres) {
	for _, stop := range stops {
		for _, load := range stop.Loads {
			litres += load.Litres
		}
	}
	return litres
}

// trip relies on pgx writing a time to a timestamp column as its wall clock.
func (r planRows) trip(t model.Trip, stations []string) {
	r.add("plan_trips", t.Truck, t.Number, t.Depot, stations, int64(deliveredOn(t.Stops...)), sqlKm(t.Distance),
		sqlMoney(t.Cost.Total), sqlMinutes(t.Work), t.LoadsAt, t.LeavesAt, t.ReturnsAt)
	truck := r.trucks[t.Truck]
	for i, stop := range t.Stops {
		var returned model.Litres
		for _, back := range stop.Returns {
			returned += back.Litres
		}
		name := r.names[stop.Station]
		r.add("plan_stops", t.Truck, t.Number, i+1, stop.Station, name, sqlKm(stop.Distance), int64(deliveredOn(stop)), int64(returned),
			stop.ArrivesAt, stop.ArrivesAt, stop.StartsAt, stop.LeavesAt)
		for _, load := range stop.Loads {
			size := truck.Compartments[load.Compartment-1]
			if truck.Loading == model.Bulk {
				size = truck.Capacity()
			}
			r.add("plan_loads", t.Truck, t.Number, i+1, stop.Station, name, load.Product, load.Compartment, int64(size), int64(load.Litres),
				stop.ArrivesAt, stop.ArrivesAt, r.orderIDs(stop.Station, load.Product, false))
		}
	}
	for _, rest := range t.Breaks {
		r.add("plan_breaks", t.Truck, t.Number, rest.AfterStop, rest.StartsAt, rest.EndsAt)
	}
}

func (r planRows) round(round model.Round) {
	stations := []string{}
	for i, stop := range round.Stops {
		stations = append(stations, stop.Station)
		products, litres, ids := []string{}, []int64{}, []int64{}
		for _, expected := range stop.Expected {
			products, litres = append(products, expected.Product), append(litres, int64(expected.Litres))
			ids = append(ids, r.orderIDs(stop.Station, expected.Product, true)...)
		}
		r.add("plan_round_stops", round.Truck, i+1, stop.Station, r.names[stop.Station], products, litres, sqlList(stop.Card), ids)
	}
	r.add("plan_rounds", round.Truck, round.Depot, stations, sqlKm(round.Distance), sqlMinutes(round.ExpectedTime),
		sqlMoney(round.ExpectedCost), sqlMoney(round.WhenEmptyCost), sqlMoney(round.HighCost), round.ExpectedReloads, round.Method, sqlList(round.Flags))
	for _, load := range round.Loads {
		r.add("plan_round_loads", round.Truck, load.Compartment, load.Product, int64(load.Litres))
	}
}

func (r planRows) copy(ctx context.Context, tx pgx.Tx) error {
	for table, rows := range r.tables {
		columns := strings.Fields("plan_id " + planColumns[table])
		if _, err := tx.CopyFrom(ctx, pgx.Identifier{schema, table}, columns, pgx.CopyFromRows(rows)); err != nil {
			return fmt.Errorf("%s: %w", table, err)
		}
	}
	return nil
}
