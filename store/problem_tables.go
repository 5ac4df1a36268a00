package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// readTable reads rows of an input table by its declaration. In the query,
// {columns} stands for the columns of the table t. Any that follow go where more says.
func readTable[T any](ctx context.Context, db querier, of *table.Of[T], more func(*T) []any, sql string, args ...any) (list []T, err error) {
	err = eachRow(ctx, db, of, more, func(row T) { list = append(list, row) }, sql, args...)
	return list, err
}

// eachRow is readTable for rows that are handled as they come.
func eachRow[T any](ctx context.Context, db querier, of *table.Of[T], more func(*T) []any, handle func(T), sql string, args ...any) error {
	row, columns := of.Bind()
	selected, values, targets := make([]string, len(columns)), make([]any, len(columns)), make([]any, len(columns))
	for i := range columns {
		selected[i], targets[i] = selectColumn(&columns[i]), &values[i]
	}
	if more != nil {
		targets = slices.Concat(targets, more(row))
	}
	rows, _ := db.Query(ctx, strings.Replace(sql, "{columns}", strings.Join(selected, ", "), 1), args...) // rows carries the error
	_, err := pgx.ForEachRow(rows, targets, func() error {
		for i := range columns {
			columns[i].Set(values[i])
		}
		handle(*row)
		*row = *new(T)
		return nil
	})
	return err
}

// selectColumn is the SQL for a value that table.Column.Set takes.
func selectColumn(c *table.Column) string {
	pattern := "%s"
	switch m := c.Measure; {
	case m == table.Date:
		pattern = "to_char(%s, 'YYYY-MM-DD')"
	case m == table.Clock:
		pattern = "extract(epoch FROM %s)::bigint"
	case !m.IsNumber(), c.AsText:
	case c.List:
		pattern = "%s::float8[]"
	// Decimals are rounded to the model's units while they are still exact.
	case m == table.Density:
		pattern = "round(%s, 3)::float8"
	case m == table.Amount, m == table.PerDistance, m == table.PerVolume, m == table.Share:
		pattern = "round(%s, 6)::float8"
	default:
		pattern = "%s::float8"
	}
	return fmt.Sprintf(pattern, "t."+c.SQL)
}

func mapRows[T, U any](rows []T, convert func(T) U) (converted []U) {
	for _, row := range rows {
		converted = append(converted, convert(row))
	}
	return converted
}

func (r inputReader) depots(ctx context.Context) error {
	rows, err := readTable(ctx, r.tx, table.Depots, nil,
		`SELECT {columns} FROM fuelplan.depots t WHERE region = $1 ORDER BY depot COLLATE "C"`, r.Region)
	r.Problem.Depots = mapRows(rows, func(d table.Depot) model.Depot { return d.Depot })
	return err
}

func (r inputReader) stations(ctx context.Context) error {
	rows, err := readTable(ctx, r.tx, table.Stations, nil,
		`SELECT {columns} FROM fuelplan.stations t WHERE region = $1 ORDER BY length(station), station COLLATE "C"`, r.Region)
	r.Problem.Stations = mapRows(rows, func(s table.Station) model.Station { return s.Station })
	return err
}

func (r inputReader) products(ctx context.Context) (err error) {
	r.Problem.Products, err = readTable(ctx, r.tx, table.Products, nil, `SELECT {columns} FROM fuelplan.products t ORDER BY product COLLATE "C"`)
	return err
}

func (r inputReader) trucks(ctx context.Context) (err error) {
	r.Problem.Trucks, err = readTable(ctx, r.tx, table.Trucks, func(t *model.Truck) []any { return []any{&t.Unavailable, &t.RecentTrips} }, `
		WITH lately AS (
			SELECT id FROM fuelplan.plans WHERE is_current AND delivery_date < $2::date AND delivery_date >= $2::date - $3::integer
		), recent AS (
			SELECT truck, count(*) AS trips
			FROM (SELECT truck FROM fuelplan.plan_trips WHERE plan_id IN (TABLE lately)
			      UNION ALL
			      SELECT truck FROM fuelplan.plan_rounds WHERE plan_id IN (TABLE lately)) AS driven
			GROUP BY truck
		)
		SELECT {columns},
			EXISTS (SELECT FROM fuelplan.unavailable u WHERE u.truck = t.truck AND $2::date BETWEEN from_date AND to_date),
			coalesce(recent.trips, 0)
		FROM fuelplan.trucks t JOIN fuelplan.depots d USING (depot) LEFT JOIN recent USING (truck)
		WHERE d.region = $1 ORDER BY length(truck), truck COLLATE "C"`, r.Region, r.Date, r.recentDays)
	return err
}

func (r inputReader) zones(ctx context.Context) (err error) {
	r.Problem.Zones, err = readTable(ctx, r.tx, table.Zones, nil, `SELECT {columns} FROM fuelplan.zones t ORDER BY t.from_km`)
	return err
}

// lastPlans bounds how many dates' plans are searched for what a compartment held.
const lastPlans = 30

// lastProducts lays what the trucks were last planned to carry over what their rows say.
// A round that was stored without times had its truck to itself.
func (r inputReader) lastProducts(ctx context.Context) error {
	trucks := map[string]*model.Truck{}
	for i := range r.Problem.Trucks {
		trucks[r.Problem.Trucks[i].Code] = &r.Problem.Trucks[i]
	}
	var code, product string
	var compartment int
	rows, _ := r.tx.Query(ctx, `
		SELECT DISTINCT ON (truck, compartment) truck, compartment, product
		FROM (SELECT id, delivery_date FROM fuelplan.plans WHERE is_current AND region = $1 AND delivery_date < $2::date
		      ORDER BY delivery_date DESC LIMIT $3) AS p,
			LATERAL (SELECT truck, loads_at, trip, compartment, product
			         FROM fuelplan.plan_loads JOIN fuelplan.plan_trips USING (plan_id, truck, trip) WHERE plan_id = p.id
			         UNION ALL
			         SELECT truck, loads_at, round, compartment, product
			         FROM fuelplan.plan_round_loads JOIN fuelplan.plan_rounds USING (plan_id, truck, round) WHERE plan_id = p.id) AS loads
		ORDER BY truck, compartment, delivery_date DESC, loads_at DESC, trip DESC, product COLLATE "C"`, r.Region, r.Date, lastPlans)
	_, err := pgx.ForEachRow(rows, []any{&code, &compartment, &product}, func() error {
		if t := trucks[code]; t != nil && compartment >= 1 && compartment <= len(t.Compartments) {
			if t.LastProducts == nil {
				t.LastProducts = map[int]string{}
			}
			t.LastProducts[compartment] = product
		}
		return nil
	})
	return err
}

// supply has the days before and after too, into which a night shift reaches.
func (r inputReader) supply(ctx context.Context) (err error) {
	r.Problem.Supply, err = readTable(ctx, r.tx, table.Supply, nil, `
		SELECT {columns} FROM fuelplan.supply t JOIN fuelplan.depots d USING (depot)
		WHERE d.region = $1 AND (date IS NULL OR date BETWEEN $2::date - 1 AND $2::date + 1)
		ORDER BY depot COLLATE "C", product COLLATE "C", date NULLS FIRST`, r.Region, r.Date)
	return err
}

// hours is read when the day's sites are known.
func (r inputReader) hours(ctx context.Context) (err error) {
	r.Problem.Hours, err = readTable(ctx, r.tx, table.Hours, nil, `
		SELECT {columns} FROM fuelplan.hours t WHERE site = ANY ($1)
		ORDER BY site COLLATE "C", date NULLS FIRST, days COLLATE "C", opens`, siteCodes(r.Problem))
	return err
}

func (r inputReader) shifts(ctx context.Context) (err error) {
	r.Problem.Shifts, err = readTable(ctx, r.tx, table.Shifts, nil, `
		SELECT {columns} FROM fuelplan.shifts t JOIN fuelplan.trucks USING (truck) JOIN fuelplan.depots d USING (depot)
		WHERE d.region = $1 ORDER BY truck COLLATE "C", start, days COLLATE "C"`, r.Region)
	return err
}

func (r inputReader) changeovers(ctx context.Context) (err error) {
	r.Problem.Changeovers, err = readTable(ctx, r.tx, table.Changeovers, nil,
		`SELECT {columns} FROM fuelplan.changeovers t ORDER BY from_product COLLATE "C", to_product COLLATE "C"`)
	return err
}

// orders sorts by every column, so that the plan does not depend on the order in which rows were written.
func (r inputReader) orders(ctx context.Context) error {
	var lastChance, content string
	var daysLate int
	more := func(o *table.Order) []any { return []any{&o.ID, &lastChance, &daysLate, &content, &o.History} }
	return eachRow(ctx, r.tx, table.Orders, more, func(o table.Order) {
		o.LatestDate, o.Priority = lastChance, o.Priority+daysLate
		if r.Problem.Orders = append(r.Problem.Orders, o.Order); o.Date != r.Date {
			r.earlier = append(r.earlier, earlierOrder{o.ID, content})
		}
	}, `SELECT {columns}, id, `+lastChanceSQL+`, greatest($2::date - coalesce(latest_date, delivery_date), 0), fuelplan.order_content(t),
			CASE WHEN top_up THEN (
				SELECT array_agg(litres ORDER BY delivery_date, litres)
				FROM (SELECT d.delivery_date, d.litres FROM fuelplan.deliveries d
				      WHERE d.station = t.station AND d.product = t.product AND d.delivery_date < t.delivery_date
				      ORDER BY d.delivery_date DESC, d.litres DESC LIMIT $3) AS latest) END
		FROM fuelplan.orders t JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND `+ordersOfDaySQL+`
		ORDER BY length(station), station COLLATE "C", product COLLATE "C", top_up, `+
		importColumns(newImportTable(table.Orders.Table).values, "t.#", ", ")+`, id`, r.Region, r.Date, table.HistoryLength, r.Problem.Rules.CarryForwardDays)
}

func (r inputReader) manualPlans(ctx context.Context) error {
	stops, err := readTable(ctx, r.tx, table.ManualPlans, nil, `
		SELECT {columns} FROM fuelplan.manual_plans t JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND delivery_date = $2::date
		ORDER BY plan COLLATE "C", length(truck), truck COLLATE "C", t.trip, t.stop`, r.Region, r.Date)
	r.Problem.ManualPlans = table.Itineraries(stops)
	return err
}

func (r inputReader) pins(ctx context.Context) error {
	rows, err := readTable(ctx, r.tx, table.Pins, nil, `
		SELECT {columns} FROM fuelplan.pins t JOIN fuelplan.stations s USING (station)
		WHERE s.region = $1 AND delivery_date = $2::date ORDER BY station COLLATE "C"`, r.Region, r.Date)
	r.Problem.Pins = mapRows(rows, func(p table.Pin) model.Pin { return p.Pin })
	return err
}
