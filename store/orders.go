package store

import (
	"context"

	"github.com/fuelplan/fuelplan/solver/model"
)

// OrderFields has an order's values as text, by the names of their columns. A nil value is NULL.
type OrderFields map[string]*string

// AddOrder adds an order. fields must have its station, product and litres.
func (s *Store) AddOrder(ctx context.Context, date string, fields OrderFields, who string) (string, error) {
	text, err := jsonText(fields)
	if err != nil {
		return "", err
	}
	return s.call(ctx, `add_order($1::date, $2::jsonb ->> 'station', $2::jsonb ->> 'product', ($2::jsonb ->> 'litres')::integer, $2::jsonb, $3)`, date, text, who)
}

// ChangeOrder sets some fields of an order. It is refused if the order no longer has the stamp that was seen.
func (s *Store) ChangeOrder(ctx context.Context, id int64, fields OrderFields, stamp, who string) (string, error) {
	text, err := jsonText(fields)
	if err != nil {
		return "", err
	}
	return s.call(ctx, `change_order($1, $2::jsonb, $3, $4)`, id, text, stamp, who)
}

// CancelOrder deletes an order, unless it no longer has the stamp that was seen.
func (s *Store) CancelOrder(ctx context.Context, id int64, stamp, who string) (string, error) {
	return s.call(ctx, `cancel_order($1, $2, $3)`, id, stamp, who)
}

// TakeOutOfService keeps a truck out of later plans of a date.
func (s *Store) TakeOutOfService(ctx context.Context, date, truck, reason, who string) (string, error) {
	return s.call(ctx, `take_out_of_service($1::date, $2, $3, $4)`, date, truck, reason, who)
}

// ReturnToService undoes TakeOutOfService.
func (s *Store) ReturnToService(ctx context.Context, date, truck, who string) (string, error) {
	return s.call(ctx, `return_to_service($1::date, $2, $3)`, date, truck, who)
}

// RecordUpload puts an import among a day's decisions.
func (s *Store) RecordUpload(ctx context.Context, day Day, detail, who string) (string, error) {
	return s.call(ctx, `record_upload($1::date, $2, nullif($3, ''), $4)`, day.Date, detail, day.Region, who)
}

// BookedOrder is an order as it stands now, with its place in the current plan.
type BookedOrder struct {
	ID                            int64
	Station, StationName, Product string
	Litres                        model.Litres
	TopUp                         bool
	// Status and Reason are those of the view order_status.
	Status, Reason string
	Trucks         []string
	// PlanDate is the date of the plan that the status is from, or empty.
	PlanDate string
	// Fields has every column that is not NULL.
	Fields map[string]string
	// Stamp changes whenever the order does.
	Stamp string
}

// OrderBook lists by station a day's own orders, and those of earlier dates that its plan was given.
func (s *Store) OrderBook(ctx context.Context, day Day) ([]BookedOrder, error) {
	list, err := scanAll(ctx, s.pool, func(o *BookedOrder) []any {
		return []any{&o.ID, &o.Station, &o.StationName, &o.Product, &o.Litres, &o.TopUp, &o.Status, &o.Reason, &o.Trucks, &o.PlanDate, &o.Fields, &o.Stamp}
	}, `SELECT o.id, o.station, s.name, o.product, o.litres, o.top_up, v.status, coalesce(v.reason, ''), v.trucks, coalesce(to_char(v.plan_date, 'YYYY-MM-DD'), ''),
			(SELECT json_object_agg(key, value) FROM jsonb_each_text(jsonb_strip_nulls(to_jsonb(o)))), fuelplan.order_stamp(o)
		FROM fuelplan.order_status v JOIN fuelplan.orders o ON o.id = v.order_id JOIN fuelplan.stations s ON s.station = o.station
		WHERE v.region = $1 AND v.order_id = ANY (ARRAY(
			SELECT id FROM fuelplan.orders WHERE delivery_date = $2::date
			UNION ALL
			SELECT e.order_id FROM fuelplan.plan_earlier_orders e JOIN fuelplan.plans p ON p.id = e.plan_id WHERE p.is_current AND p.delivery_date = $2::date))
		ORDER BY length(o.station), o.station COLLATE "C", o.product COLLATE "C", o.id`, day.Region, day.Date)
	return list, refusalOr(err, "read the orders of "+day.Date)
}

// Catalogue has the codes that a dispatcher may choose from on a day.
type Catalogue struct {
	Stations []model.Station
	Products []string
	Trucks   []FleetTruck
}

// FleetTruck is a truck, and whether it is in service on a date.
type FleetTruck struct {
	Code         string
	Compartments []model.Litres
	Unavailable  bool
	Reason       string
}

// Capacity is the sum of the compartments.
func (t FleetTruck) Capacity() model.Litres {
	return (&model.Truck{Compartments: t.Compartments}).Capacity()
}

// Catalogue reads a region's stations, the products that are known or lately ordered, and the fleet.
func (s *Store) Catalogue(ctx context.Context, day Day) (Catalogue, error) {
	var c Catalogue
	err := s.pool.QueryRow(ctx, `
		SELECT (SELECT json_agg(json_build_object('station', station, 'name', name, 'position', CASE WHEN lat IS NOT NULL
					THEN json_build_object('lat', lat, 'lon', lon) END) ORDER BY length(station), station COLLATE "C")
				FROM fuelplan.stations WHERE region = $1),
			ARRAY(SELECT product FROM fuelplan.products
				UNION SELECT product FROM fuelplan.orders WHERE delivery_date BETWEEN $2::date - 31 AND $2::date ORDER BY 1),
			(SELECT json_agg(json_build_object('code', truck, 'compartments', compartments_litres, 'unavailable', u.reason IS NOT NULL, 'reason', u.reason)
					ORDER BY length(truck), truck COLLATE "C")
				FROM fuelplan.trucks t JOIN fuelplan.depots d USING (depot)
				CROSS JOIN LATERAL (SELECT max(reason) AS reason FROM fuelplan.unavailable
					WHERE truck = t.truck AND $2::date BETWEEN from_date AND to_date) AS u
				WHERE d.region = $1)`, day.Region, day.Date).Scan(&c.Stations, &c.Products, &c.Trucks)
	return c, refusalOr(err, "read the stations and the fleet")
}
