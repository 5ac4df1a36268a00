package store

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelplan/fuelplan/solver/model"
)

// planFormat is the version of the JSON in the table plans.
const planFormat = 1

// Saved says what became of a plan.
type Saved struct {
	// Version is 0 where another run had answered the same request, and nothing was stored.
	Version int
	// Current is false where the plan may not replace the current one. Note says why.
	Current bool
	Note    string
}

// planRecord is what a version and its alternatives share.
type planRecord struct {
	run              *Run
	in               *Input
	version          int
	digest, snapshot []byte
	options, outline string
}

// SavePlan stores a plan, its alternatives and its snapshot as the day's next
// version, and ends the run, all in one transaction. note goes to the run's record.
func (s *Store) SavePlan(ctx context.Context, run *Run, in *Input, options model.Options, plan *model.Plan, note string) (Saved, error) {
	var saved Saved
	rec, err := newPlanRecord(run, in, options)
	if err == nil {
		err = s.holding(ctx, run.Day, func(tx pgx.Tx) (err error) {
			saved, err = rec.save(ctx, tx, plan, note)
			return err
		})
	}
	if err != nil {
		return Saved{}, fmt.Errorf("store the plan of %s: %w", run.Date, err)
	}
	return saved, nil
}

func newPlanRecord(run *Run, in *Input, options model.Options) (rec planRecord, err error) {
	rec = planRecord{run: run, in: in}
	roads := packRoads(in.Problem)
	if rec.digest, err = inputDigest(*in.Problem, roads); err != nil {
		return rec, err
	}
	if rec.snapshot, err = encodeSnapshot(*in.Problem, roads); err != nil {
		return rec, err
	}
	outline := *in.Problem
	outline.Roads, outline.Orders = nil, slices.Clone(outline.Orders)
	for i := range outline.Orders {
		outline.Orders[i].History = nil
	}
	if rec.outline, err = jsonText(outline); err != nil {
		return rec, err
	}
	rec.options, err = jsonText(options)
	return rec, err
}

func jsonText(value any) (string, error) {
	text, err := json.Marshal(value)
	return string(text), err
}

func (rec planRecord) save(ctx context.Context, tx pgx.Tx, plan *model.Plan, note string) (Saved, error) {
	run := rec.run
	var answered, overtaken, approved bool
	err := tx.QueryRow(ctx, `
		SELECT $4::bigint > 0 AND (SELECT answered >= $4::bigint FROM fuelplan.days WHERE region = $1 AND delivery_date = $2::date),
			coalesce(max(version), 0) + 1,
			coalesce(bool_or(was_current AND run_id > $3), false),
			coalesce(bool_or(is_current AND approved_at IS NOT NULL), false)
		FROM fuelplan.plans WHERE region = $1 AND delivery_date = $2::date`,
		run.Region, run.Date, run.ID, run.answers).Scan(&answered, &rec.version, &overtaken, &approved)
	if err != nil {
		return Saved{}, err
	}
	saved := Saved{Version: rec.version, Note: note}
	switch {
	case answered:
		saved = Saved{Note: "another run answered the same request"}
		return saved, settle(ctx, tx, run, "skipped", saved.Note)
	case overtaken:
		saved.Note = "not made current: a newer run finished first"
	case approved && run.Kind == Scheduled:
		saved.Note = "not made current: the current plan was approved meanwhile"
	default:
		saved.Current = true
		if approved && note == "" {
			saved.Note = "it replaces an approved plan, and is not approved itself"
		}
		// The plan of a region that has been renamed or merged would deliver its orders a second time.
		_, err := tx.Exec(ctx, `
			UPDATE fuelplan.plans SET is_current = false
			WHERE delivery_date = $2::date AND is_current AND (region = $1 OR region NOT IN (TABLE fuelplan.regions))`, run.Region, run.Date)
		if err != nil {
			return Saved{}, err
		}
	}

	if err := rec.insert(ctx, tx, *plan, 0, saved.Current); err != nil {
		return Saved{}, err
	}
	for i, other := range plan.Alternatives {
		if err := rec.insert(ctx, tx, other, i+1, false); err != nil {
			return Saved{}, err
		}
	}
	if _, err := tx.Exec(ctx, `INSERT INTO fuelplan.snapshots (run_id, format, data) VALUES ($1, $2, $3)`, run.ID, snapshotFormat, rec.snapshot); err != nil {
		return Saved{}, err
	}
	if err := saveForecasts(ctx, tx, rec.in.Problem.Tanks, rec.in.forecastAt); err != nil {
		return Saved{}, err
	}
	if run.Kind == Replan && run.JobID == 0 {
		_, err := tx.Exec(ctx, `SELECT fuelplan.record_decision($2::date, $1, 'replan', $3, $4)`,
			run.Region, run.Date, fmt.Sprintf("version %d is planned with few changes", saved.Version), run.AskedBy)
		if err != nil {
			return Saved{}, err
		}
	}
	return saved, settle(ctx, tx, run, "succeeded", saved.Note)
}

func (rec planRecord) insert(ctx context.Context, tx pgx.Tx, plan model.Plan, alternative int, current bool) error {
	plan.Alternatives = nil
	plan, document, err := storablePlan(ctx, tx, plan)
	if err != nil {
		return err
	}
	var litres model.Litres
	for _, trip := range plan.Trips {
		litres += deliveredOn(trip.Stops...)
	}
	var expected, whenEmpty model.Money
	for _, round := range plan.Rounds {
		expected, whenEmpty = expected+round.ExpectedCost, whenEmpty+round.WhenEmptyCost
	}
	var topUpCost, topUpSaving pgtype.Numeric
	if len(plan.Rounds) > 0 {
		topUpCost, topUpSaving = sqlMoney(expected), sqlMoney(whenEmpty-expected)
	}

	cost, rows := plan.Cost, newPlanRows(rec.in.Problem, &plan)
	id, err := insertRow(ctx, tx, "plans", pgx.NamedArgs{
		"region": rec.run.Region, "delivery_date": rec.run.Date, "version": rec.version, "alternative": alternative,
		"run_id": rec.run.ID, "is_current": current, "was_current": current,
		"trips": len(plan.Trips), "litres": int64(litres), "unserved": len(plan.Unserved), "km": sqlKm(plan.Distance),
		"plan_cost": sqlMoney(cost.Total), "distance_cost": sqlMoney(cost.Distance), "toll_cost": sqlMoney(cost.Tolls),
		"freight_cost": sqlMoney(cost.Freight), "fixed_cost": sqlMoney(cost.Fixed), "time_cost": sqlMoney(cost.Time),
		"supply_cost": sqlMoney(cost.Supply), "changeover_cost": sqlMoney(cost.Changeovers),
		"balance": sqlMoney(plan.Balance), "deviation": sqlMoney(plan.Deviation), "extra_cost": sqlMoney(plan.ExtraCost),
		"top_up_expected_cost": topUpCost, "top_up_saving": topUpSaving,
		"proven_optimal": plan.ProvenOptimal, "bound": sqlMoneyOrNull(plan.Bound), "gap_percent": plan.GapPercent,
		"estimated_legs": plan.EstimatedLegs, "notes": sqlList(plan.Notes), "later_order_ids": rows.orders.ids(rows.orders.later()),
		"input_digest": rec.digest, "orders_digest": rec.in.ordersDigest,
		"format": planFormat, "options": rec.options, "plan": document, "outline": rec.outline,
	})
	if err != nil {
		return err
	}
	if err := saveEarlierOrders(ctx, tx, id, rec.in.earlier); err != nil {
		return err
	}
	return rows.copy(ctx, tx, id)
}

// insertRow adds a row, given by column, and returns its id.
func insertRow(ctx context.Context, tx pgx.Tx, table string, row pgx.NamedArgs) (id int64, err error) {
	columns := slices.Sorted(maps.Keys(row))
	sql := fmt.Sprintf("INSERT INTO %s.%s (%s) VALUES (@%s) RETURNING id", schema, table, strings.Join(columns, ", "), strings.Join(columns, ", @"))
	err = tx.QueryRow(ctx, sql, row).Scan(&id)
	return id, err
}

// sqlDecimal is n / 10^places exactly, without trailing zeros.
func sqlDecimal(n int64, places int32) pgtype.Numeric {
	for ; places > 0 && n%10 == 0; places-- {
		n /= 10
	}
	return pgtype.Numeric{Int: big.NewInt(n), Exp: -places, Valid: true}
}

func sqlMoney(m model.Money) pgtype.Numeric { return sqlDecimal(int64(m), 6) }

func sqlMoneyOrNull(m *model.Money) pgtype.Numeric {
	if m == nil {
		return pgtype.Numeric{}
	}
	return sqlMoney(*m)
}

func sqlKm(m model.Metres) pgtype.Numeric { return sqlDecimal(int64(m), 3) }

// sqlMinutes rounds to a tenth.
func sqlMinutes(s model.Seconds) pgtype.Numeric { return sqlDecimal((int64(s)+3)/6, 1) }

// sqlList is an empty array where pgx would send NULL.
func sqlList[T any](list []T) []T { return append([]T{}, list...) }

// sqlText is NULL for an empty string.
func sqlText(text string) pgtype.Text { return pgtype.Text{String: text, Valid: text != ""} }
