package store

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelplan/fuelplan/solver/model"
)

// planColumns has each table's columns after plan_id, in the order of planRows.add.
var planColumns = map[string]string{
	"plan_trips":       "truck trip depot stations litres km cost work_minutes loads_at leaves_at returns_at shift driver approach_from approach_km approach_leaves_at returns_to",
	"plan_stops":       "truck trip stop station station_name km litres return_litres arrives_at arrives_local starts_at leaves_at order_ids via",
	"plan_loads":       "truck trip stop station station_name product compartment compartment_litres litres arrives_at arrives_local order_ids tank",
	"plan_breaks":      "truck trip after_stop starts_at ends_at",
	"plan_unserved":    "station station_name product litres top_up cause reason order_ids tank",
	"plan_comparisons": "manual_plan manual_cost manual_km saving broken_rules note",
	"plan_changes":     "station from_truck to_truck",
	"plan_rounds":      "truck depot stations km expected_minutes expected_cost when_empty_cost high_cost expected_reloads method flags round shift driver loads_at leaves_at returns_at",
	"plan_round_loads": "truck compartment product litres round",
	"plan_round_stops": "truck stop station station_name products expected_litres card order_ids round arrives_at leaves_at fixed_products fixed_litres",
}

// planRows is a plan laid out as the rows behind the views, less their plan_id.
type planRows struct {
	tables map[string][][]any

	names  map[string]string
	trucks map[string]*model.Truck
	orders orderTrace
}

func newPlanRows(p *model.Problem, plan *model.Plan) planRows {
	r := planRows{map[string][][]any{}, map[string]string{}, map[string]*model.Truck{}, newOrderTrace(p.Orders)}
	for _, station := range p.Stations {
		r.names[station.Code] = station.Name
	}
	for i := range p.Trucks {
		r.trucks[p.Trucks[i].Code] = &p.Trucks[i]
	}

	for i, itinerary := range plan.Itineraries() {
		r.trip(plan.Trips[i], itinerary.Stations)
	}
	for _, round := range plan.Rounds {
		r.round(round)
	}
	for i, rows := range r.orders.unserved(plan.Unserved) {
		u := plan.Unserved[i]
		r.add("plan_unserved", u.Station, r.names[u.Station], u.Product, int64(u.Litres), u.TopUp, string(u.Cause), u.Reason,
			r.orders.ids(rows), sqlText(u.Tank))
	}
	for _, manual := range plan.Manual {
		r.add("plan_comparisons", manual.Name, sqlMoney(manual.Total), sqlKm(manual.Distance), sqlMoneyOrNull(manual.Saving),
			sqlList(manual.BrokenRules), sqlText(manual.Note))
	}
	for _, change := range plan.Changes {
		r.add("plan_changes", change.Station, sqlText(change.FromTruck), sqlText(change.ToTruck))
	}
	return r
}

func (r planRows) add(table string, values ...any) {
	r.tables[table] = append(r.tables[table], values)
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
	var approachFrom, approachKm, approachLeavesAt any
	if a := t.Approach; a != nil {
		approachFrom, approachKm, approachLeavesAt = a.From, sqlKm(a.Distance), a.LeavesAt
	}
	r.add("plan_trips", t.Truck, t.Number, t.Depot, stations, int64(deliveredOn(t.Stops...)), sqlKm(t.Distance),
		sqlMoney(t.Cost.Total), sqlMinutes(t.Work), t.LoadsAt, t.LeavesAt, t.ReturnsAt,
		max(t.Shift, 1), sqlText(t.Driver), approachFrom, approachKm, approachLeavesAt, cmp.Or(t.ReturnsTo, t.Depot))
	truck := r.trucks[t.Truck]
	for i, stop := range t.Stops {
		var returned model.Litres
		for _, back := range stop.Returns {
			returned += back.Litres
		}
		name, served := r.names[stop.Station], r.orders.stop(stop)
		r.add("plan_stops", t.Truck, t.Number, i+1, stop.Station, name, sqlKm(stop.Distance), int64(deliveredOn(stop)), int64(returned),
			stop.ArrivesAt, stop.ArrivesAt, stop.StartsAt, stop.LeavesAt, r.orders.ids(served), sqlList(stop.Via))
		for _, load := range stop.Loads {
			size := truck.Compartments[load.Compartment-1]
			if truck.Loading == model.Bulk {
				size = truck.Capacity()
			}
			r.add("plan_loads", t.Truck, t.Number, i+1, stop.Station, name, load.Product, load.Compartment, int64(size), int64(load.Litres),
				stop.ArrivesAt, stop.ArrivesAt, r.orders.ids(r.orders.load(served, load)), sqlText(load.Tank))
		}
	}
	for _, rest := range t.Breaks {
		r.add("plan_breaks", t.Truck, t.Number, rest.AfterStop, rest.StartsAt, rest.EndsAt)
	}
}

func (r planRows) round(round model.Round) {
	stations, number := []string{}, max(round.Number, 1)
	for i, stop := range round.Stops {
		stations = append(stations, stop.Station)
		products, litres := sqlQuantities(stop.Expected)
		fixedProducts, fixedLitres := sqlQuantities(stop.Fixed)
		r.add("plan_round_stops", round.Truck, i+1, stop.Station, r.names[stop.Station], products, litres, sqlList(stop.Card),
			r.orders.ids(r.orders.roundStop(stop)), number, expectedAt(stop.ArrivesAt), expectedAt(stop.LeavesAt), fixedProducts, fixedLitres)
	}
	r.add("plan_rounds", round.Truck, round.Depot, stations, sqlKm(round.Distance), sqlMinutes(round.ExpectedTime),
		sqlMoney(round.ExpectedCost), sqlMoney(round.WhenEmptyCost), sqlMoney(round.HighCost), round.ExpectedReloads, round.Method, sqlList(round.Flags),
		number, max(round.Shift, 1), sqlText(round.Driver), expectedAt(round.LoadsAt), expectedAt(round.LeavesAt), expectedAt(round.ReturnsAt))
	for _, load := range round.Loads {
		r.add("plan_round_loads", round.Truck, load.Compartment, load.Product, int64(load.Litres), number)
	}
}

func sqlQuantities(list []model.Quantity) ([]string, []int64) {
	products, litres := []string{}, []int64{}
	for _, q := range list {
		products, litres = append(products, q.Product), append(litres, int64(q.Litres))
	}
	return products, litres
}

// expectedAt is null for a round that has no times.
func expectedAt(at time.Time) pgtype.Timestamptz {
	return pgtype.Timestamptz{Time: at, Valid: !at.IsZero()}
}

func (r planRows) copy(ctx context.Context, tx pgx.Tx, planID int64) error {
	for table, rows := range r.tables {
		columns := strings.Fields("plan_id " + planColumns[table])
		withID := pgx.CopyFromSlice(len(rows), func(i int) ([]any, error) { return append([]any{planID}, rows[i]...), nil })
		if _, err := tx.CopyFrom(ctx, pgx.Identifier{schema, table}, columns, withID); err != nil {
			return fmt.Errorf("%s: %w", table, err)
		}
	}
	return nil
}
