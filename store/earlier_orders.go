package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// ordersOfDaySQL chooses the orders t of the date $2: its own, those that are still
// good, and those that were left undelivered up to $4 days ago. An order that the plan
// of another date delivers is not among them.
const ordersOfDaySQL = `(t.delivery_date BETWEEN $2::date - $4::integer AND $2::date OR t.delivery_date < $2::date AND t.latest_date >= $2::date - $4::integer)
	AND (t.delivery_date = $2::date AND NOT EXISTS (SELECT FROM fuelplan.plan_earlier_orders e WHERE e.order_id = t.id)
	     OR (SELECT count(*) FILTER (WHERE h.status = 'planned') = 0
	                AND (coalesce(t.latest_date, t.delivery_date) >= $2::date OR count(*) FILTER (WHERE h.status <> 'waiting') > 0)
	         FROM fuelplan.order_history h WHERE h.order_id = t.id AND h.delivery_date <> $2::date))`

// lastChanceSQL is the last date on which the order t can still be counted on, or empty
// for the date $2 itself. A later date that has its plan already may not be planned
// again, so the order must not be left to it, nor past it.
const lastChanceSQL = `CASE WHEN t.latest_date > $2::date THEN coalesce(to_char(nullif(least(t.latest_date, (
		SELECT min(p.delivery_date) - 1 FROM fuelplan.plans p WHERE p.is_current AND p.region = $1 AND p.delivery_date > $2::date
	)), $2::date), 'YYYY-MM-DD'), '') ELSE '' END`

// earlierOrder is an order of an earlier date that a plan is given.
type earlierOrder struct {
	id      int64
	content string
}

func saveEarlierOrders(ctx context.Context, tx pgx.Tx, planID int64, orders []earlierOrder) error {
	if len(orders) == 0 {
		return nil
	}
	_, err := tx.CopyFrom(ctx, pgx.Identifier{schema, "plan_earlier_orders"}, []string{"plan_id", "order_id", "content"},
		pgx.CopyFromSlice(len(orders), func(i int) ([]any, error) { return []any{planID, orders[i].id, orders[i].content}, nil }))
	return err
}
