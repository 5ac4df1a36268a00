package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Selection names the plans of a report.
type Selection struct {
	// From and To are YYYY-MM-DD, and both are included.
	From, To string
	// Region is empty for all.
	Region string
	// Version is 0 for each day's current plan.
	Version, Alternative int
}

// DayFigures are the totals of one plan.
type DayFigures struct {
	Day
	Version, Alternative int
	Stale, Approved      bool
	Trips, Unserved      int
	Litres               model.Litres
	Distance             model.Metres
	Cost                 model.Cost
	// Deviation, Bound and GapPercent are as in model.Plan.
	Deviation  model.Money
	Bound      *model.Money
	GapPercent *float64
	// ExpectedCost and TopUpSaving are those of the top-up rounds.
	ExpectedCost, TopUpSaving model.Money
	// Manual lacks the parts of each plan's cost.
	Manual []model.ManualResult
	// Dispatch is nil for a plan that is not current.
	Dispatch *DispatchFigures
	// Fleet has every truck that the plan could have used, or did.
	Fleet []TruckDay
}

// TruckDay is what one truck does in one plan.
type TruckDay struct {
	Truck    string        `json:"truck"`
	Capacity model.Litres  `json:"capacity"`
	Trips    int           `json:"trips"`
	Rounds   int           `json:"rounds"`
	Litres   model.Litres  `json:"litres"`
	Distance model.Metres  `json:"km"`
	Work     model.Seconds `json:"seconds"`
	Cost     model.Money   `json:"cost"`
}

// Figures gives the totals of the selected plans, by date and region, and the
// days among the selected ones that have orders but no plan.
func (s *Store) Figures(ctx context.Context, of Selection) (planned []DayFigures, unplanned []Day, err error) {
	err = s.inSnapshot(ctx, func(tx pgx.Tx) (err error) {
		// Compiling these subqueries takes longer than running them for years of plans.
		if _, err := tx.Exec(ctx, `SET LOCAL jit = off`); err != nil {
			return err
		}
		planned, err = scanAll(ctx, tx, func(f *DayFigures) []any {
			return []any{
				&f.Date, &f.Region, &f.Version, &f.Alternative, &f.Stale, &f.Approved, &f.Trips, &f.Unserved, &f.Litres, &f.Distance,
				&f.Cost, &f.Deviation, &f.Bound, &f.GapPercent, &f.ExpectedCost, &f.TopUpSaving, &f.Manual, &f.Fleet, &f.Dispatch,
			}
		}, figuresSQL, of.Version, of.Alternative, of.From, of.To, of.Region)
		if err != nil {
			return err
		}
		unplanned, err = scanAll(ctx, tx, func(d *Day) []any { return []any{&d.Date, &d.Region} }, `
			SELECT to_char(delivery_date, 'YYYY-MM-DD'), region FROM fuelplan.order_books b
			WHERE delivery_date BETWEEN $1::date AND $2::date AND $3 IN ('', region)
				AND NOT EXISTS (SELECT FROM fuelplan.plans p WHERE p.is_current AND (p.delivery_date, p.region) = (b.delivery_date, b.region))
			ORDER BY delivery_date, region`, of.From, of.To, of.Region)
		return err
	})
	if err != nil {
		return nil, nil, fmt.Errorf("read the plans from %s to %s: %w", of.From, of.To, err)
	}
	return planned, unplanned, nil
}

const figuresSQL = `
	SELECT to_char(v.delivery_date, 'YYYY-MM-DD'), v.region, v.version, v.alternative, v.stale, v.approved_at IS NOT NULL,
		v.trips, v.unserved, v.litres, (v.km * 1000)::bigint,
		json_build_object('total', v.plan_cost, 'distance', v.distance_cost, 'tolls', v.toll_cost,
			'freight', v.freight_cost, 'fixed', v.fixed_cost, 'time', v.time_cost,
			'supply', v.supply_cost, 'changeovers', v.changeover_cost),
		(v.deviation * 1000000)::bigint, (v.bound * 1000000)::bigint, v.gap_percent,
		coalesce(v.top_up_expected_cost * 1000000, 0)::bigint, coalesce(v.top_up_saving * 1000000, 0)::bigint,
		(SELECT json_agg(json_build_object('plan', manual_plan, 'total', manual_cost, 'km', manual_km, 'saving', saving,
				'broken_rules', broken_rules, 'note', note) ORDER BY manual_plan COLLATE "C")
			FROM fuelplan.plan_comparisons WHERE plan_id = v.plan_id),
		(SELECT json_agg(json_build_object('truck', fleet.truck, 'trips', t.trips, 'litres', t.litres, 'km', t.km,
				'seconds', t.seconds, 'cost', t.cost,
				'capacity', (SELECT sum(size::bigint) FROM jsonb_array_elements_text(fleet.compartments_litres) AS size),
				'rounds', (SELECT count(*) FROM fuelplan.plan_rounds WHERE plan_id = v.plan_id AND truck = fleet.truck)))
			FROM jsonb_to_recordset(nullif(p.outline -> 'trucks', 'null')) AS fleet (truck text, compartments_litres jsonb, unavailable boolean)
			LEFT JOIN (SELECT truck, count(*) AS trips, sum(litres) AS litres, sum(km) AS km,
					(sum(work_minutes) * 60)::bigint AS seconds, sum(cost) AS cost
				FROM fuelplan.plan_trips WHERE plan_id = v.plan_id GROUP BY truck) AS t USING (truck)
			WHERE fleet.unavailable IS NOT TRUE),
		(SELECT to_json(d) FROM fuelplan.dispatch_report d WHERE v.is_current AND (d.delivery_date, d.region) = (v.delivery_date, v.region))
	FROM fuelplan.plan_versions v JOIN fuelplan.plans p ON p.id = v.plan_id
	WHERE ` + chosenVersionSQL + ` AND v.delivery_date BETWEEN $3::date AND $4::date AND $5 IN ('', v.region)
	ORDER BY v.delivery_date, v.region`
