package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// RepriceManualPlans brings the comparisons of the stored plans up to date with the
// manual plans that have changed since. compare must set plan.Manual. The plans
// themselves stay as they are, and so do the comparisons of a day whose manual plans
// are all gone: clearing old rows does not empty old reports.
//
// It returns the days that it has priced. It does nothing for a role that may not
// write comparisons, and leaves a date for later while a run is planning it.
func (s *Store) RepriceManualPlans(ctx context.Context, compare func(*model.Problem, *model.Plan)) ([]Day, error) {
	var allowed bool
	err := s.pool.QueryRow(ctx, `SELECT has_table_privilege('fuelplan.manual_plan_changes', 'DELETE')
		AND NOT current_setting('transaction_read_only')::boolean`).Scan(&allowed)
	if err != nil || !allowed {
		return nil, refusalOr(err, "look for changed manual plans")
	}
	type change struct {
		date    string
		ids     []int64
		regions []string
	}
	changes, err := scanAll(ctx, s.pool, func(c *change) []any { return []any{&c.date, &c.ids, &c.regions} }, `
		SELECT to_char(delivery_date, 'YYYY-MM-DD'), array_agg(id),
			ARRAY(SELECT DISTINCT region FROM fuelplan.plans p WHERE p.delivery_date = c.delivery_date ORDER BY 1)
		FROM fuelplan.manual_plan_changes c
		WHERE NOT EXISTS (SELECT FROM fuelplan.runs r
			WHERE r.delivery_date = c.delivery_date AND status = 'running' AND alive_at > now() - interval '5 minutes')
		GROUP BY delivery_date ORDER BY delivery_date DESC`)
	if err != nil {
		return nil, fmt.Errorf("look for changed manual plans: %w", err)
	}
	var priced []Day
	for _, c := range changes {
		for _, region := range c.regions {
			day := Day{Region: region, Date: c.date}
			if found, err := s.reprice(ctx, day, compare); err != nil {
				return priced, fmt.Errorf("price the manual plans of %s: %w", c.date, err)
			} else if found {
				priced = append(priced, day)
			}
		}
		if _, err := s.pool.Exec(ctx, `DELETE FROM fuelplan.manual_plan_changes WHERE id = ANY ($1)`, c.ids); err != nil {
			return priced, fmt.Errorf("price the manual plans of %s: %w", c.date, err)
		}
	}
	return priced, nil
}

// reprice does every version of the day, since any of them may be made current again.
// It reports whether the day has manual plans.
func (s *Store) reprice(ctx context.Context, day Day, compare func(*model.Problem, *model.Plan)) (bool, error) {
	today, err := s.ReadInput(ctx, day, Settings{Rules: model.DefaultRules()})
	if err != nil || len(today.Problem.ManualPlans) == 0 {
		return false, err
	}
	ids, err := scanAll(ctx, s.pool, oneColumn[int64],
		`SELECT id FROM fuelplan.plans WHERE region = $1 AND delivery_date = $2::date AND format <= $3 ORDER BY is_current DESC, id DESC`,
		day.Region, day.Date, planFormat)
	if err != nil {
		return false, err
	}
	for _, id := range ids {
		problem, plan, err := s.asPlanned(ctx, id, today.Problem)
		if err != nil {
			return false, err
		}
		compare(problem, plan)
		results, err := jsonText(sqlList(plan.Manual))
		if err != nil {
			return false, err
		}
		err = s.holding(ctx, day, func(tx pgx.Tx) error {
			_, err := tx.Exec(ctx, `SELECT fuelplan.store_comparisons($1, $2::text::jsonb)`, id, results)
			return err
		})
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

// asPlanned gives a plan and the whole day that it was made for, with today's manual plans.
// What the record lacks comes from today too: the stations that only those plans name,
// with their roads, and all the roads once the snapshot has been pruned.
func (s *Store) asPlanned(ctx context.Context, id int64, today *model.Problem) (p *model.Problem, plan *model.Plan, err error) {
	var format int
	var snapshot []byte
	err = s.pool.QueryRow(ctx, `
		SELECT p.plan, p.outline, coalesce(s.format, 0), s.data FROM fuelplan.plans p LEFT JOIN fuelplan.snapshots s USING (run_id)
		WHERE p.id = $1`, id).Scan(&plan, &p, &format, &snapshot)
	if err != nil {
		return nil, nil, err
	}
	var recorded map[string]int32
	if snapshot != nil {
		if p, err = decodeSnapshot(format, snapshot); err != nil {
			return nil, nil, err
		}
		recorded = siteNumbers(siteCodes(p))
	}
	sites := siteNumbers(siteCodes(p))
	for _, station := range involved(&model.Problem{Stations: today.Stations, ManualPlans: today.ManualPlans}) {
		if !hasKeys(sites, station.Code) {
			p.Stations = append(p.Stations, model.Station{Code: station.Code, Name: station.Name, Position: station.Position})
			sites[station.Code] = 0
		}
	}
	for _, road := range today.Roads {
		if hasKeys(sites, road.From, road.To) && !hasKeys(recorded, road.From, road.To) {
			p.Roads = append(p.Roads, road)
		}
	}
	// A manual plan is for the whole day, even beside a plan for the rest of it.
	p.ManualPlans, p.From = today.ManualPlans, 0
	for i := range p.Trucks {
		p.Trucks[i].Worked = nil
	}
	return p, plan, nil
}

func hasKeys(sites map[string]int32, codes ...string) bool {
	return !slices.ContainsFunc(codes, func(code string) bool { _, has := sites[code]; return !has })
}
