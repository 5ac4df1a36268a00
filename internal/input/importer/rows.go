package importer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelplan/fuelplan/internal/input/dayfile"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// files turns the tables into the database's rows. A column marked * is given even
// where the file lacks it.
func files(t *dayfile.Tables) []store.ImportFile {
	return slices.Concat(
		convert(&t.Depots, "depots", "depot name lat lon products region", func(d *dayfile.Depot) []any {
			lat, lon := coordinates(d.Position)
			return []any{d.Code, d.Name, lat, lon, list(d.Products), d.Region}
		}),
		convert(&t.Stations, "stations", "station name lat lon opens closes service_minutes trucks region", func(s *dayfile.Station) []any {
			lat, lon := coordinates(s.Position)
			return []any{s.Code, s.Name, lat, lon, clock(s.Opens), clock(s.Closes), number(s.Service, model.Seconds.Minutes), list(s.Trucks), s.Region}
		}),
		convert(&t.Products, "products", "product kg_per_litre un_number", func(p *model.Product) []any {
			return []any{p.Code, unlessZero(p.Density.Float()), p.UNNumber}
		}),
		convert(&t.Trucks, "trucks", `truck depot compartments_litres loading min_fill max_fill baffled payload_kg products
			cost_per_km cost_per_hour fixed_cost shift_start shift_end max_trips max_stops`, truckRow),
		convert(&t.Unavailable, "unavailable", "truck from_date* to_date* reason", func(a *dayfile.Absence) []any {
			return []any{a.Truck, a.From, a.To, a.Reason}
		}),
		convert(&t.Roads, "roads", "from_site* to_site* km toll minutes", func(r *model.Road) []any {
			return []any{r.From, r.To, r.Distance.Km(), r.Toll.Float(), number(r.Time, model.Seconds.Minutes)}
		}),
		convert(&t.Zones, "zones", "from_km per_m3 per_m3_km*", func(z *model.Zone) []any {
			return []any{z.From.Km(), z.PerM3.Float(), z.PerM3Km.Float()}
		}),
		convert(&t.Orders, "orders", "delivery_date* station product* litres* min_litres max_litres return_litres priority top_up spread", orderRow),
		convert(&t.Deliveries, "deliveries", "delivery_date* station product litres", func(d *dayfile.Delivery) []any {
			return []any{d.Date, d.Station, d.Product, int64(d.Litres)}
		}),
		convert(&t.ManualPlans, "manual_plans", "delivery_date* plan truck trip* stop station", func(s *dayfile.ManualStop) []any {
			return []any{s.Date, s.Plan, s.Truck, s.Trip, s.Stop, s.Station}
		}),
		convert(&t.Pins, "pins", "delivery_date* station truck", func(p *dayfile.Pin) []any {
			return []any{p.Date, p.Station, p.Truck}
		}),
	)
}

func truckRow(t *model.Truck) []any {
	sizes := make([]int64, len(t.Compartments))
	for i, size := range t.Compartments {
		sizes[i] = int64(size)
	}
	return []any{
		t.Code, t.Depot, sizes, string(cmp.Or(t.Loading, model.Compartments)),
		number(t.MinFill, model.Share.Float), number(t.MaxFill, model.Share.Float), t.Baffled, unlessZero(t.PayloadKg), list(t.Products),
		number(t.CostPerKm, model.Money.Float), number(t.CostPerHour, model.Money.Float), t.FixedCost.Float(),
		clock(t.ShiftStart), clock(t.ShiftEnd), max(t.MaxTrips, 1), unlessZero(t.MaxStops),
	}
}

func orderRow(o *dayfile.Order) []any {
	return []any{
		o.Date, o.Station, o.Product, int64(o.Litres), unlessZero(int64(o.MinLitres)), unlessZero(int64(o.MaxLitres)),
		int64(o.ReturnLitres), o.Priority, o.TopUp, number(o.Spread, model.Share.Float),
	}
}

// convert makes an ImportFile of each part of a table, with the columns that the part has.
func convert[T any](table *dayfile.Table[T], name, columns string, row func(*T) []any) (files []store.ImportFile) {
	for _, part := range table.Parts {
		file := store.ImportFile{Table: name, Name: part.Name, Source: part.Source, Routed: part.Routed}
		var picks []int
		for i, column := range strings.Fields(columns) {
			if column, always := strings.CutSuffix(column, "*"); always || slices.Contains(part.Columns, column) {
				file.Columns, picks = append(file.Columns, column), append(picks, i)
			}
		}
		file.Rows = pgx.CopyFromSlice(part.To-part.From, func(i int) ([]any, error) {
			values := row(&table.Rows[part.From+i])
			for to, from := range picks {
				values[to] = values[from]
			}
			return values[:len(picks)], nil
		})
		files = append(files, file)
	}
	return files
}

func coordinates(p *model.Position) (lat, lon any) {
	if p == nil {
		return nil, nil
	}
	return p.Lat, p.Lon
}

func clock(c *model.Clock) any {
	if c == nil {
		return nil
	}
	return pgtype.Time{Microseconds: int64(*c) * 1_000_000, Valid: true}
}

func number[T any](value *T, float func(T) float64) any {
	if value == nil {
		return nil
	}
	return float(*value)
}

func unlessZero[T int | int64 | float64](value T) any {
	if value == 0 {
		return nil
	}
	return value
}

func list(codes []string) []string { return append([]string{}, codes...) }
