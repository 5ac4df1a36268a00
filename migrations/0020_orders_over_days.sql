-- +goose Up

CREATE INDEX ON fuelplan.orders (latest_date) WHERE latest_date IS NOT NULL;

CREATE TABLE fuelplan.plan_earlier_orders (
    plan_id  bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    order_id bigint,
    content  text NOT NULL,
    PRIMARY KEY (plan_id, order_id)
);
CREATE INDEX ON fuelplan.plan_earlier_orders (order_id);

-- +goose StatementBegin
CREATE FUNCTION fuelplan.order_content(o fuelplan.orders) RETURNS text
LANGUAGE sql STABLE AS $$
    SELECT (o.station, o.product, o.tank, o.litres, o.min_litres, o.max_litres, o.return_litres, o.priority, o.top_up,
            o.not_before, o.not_after, o.ready_at, o.delivery_date - '2000-01-01', o.latest_date - o.delivery_date)::text
$$;
-- +goose StatementEnd

CREATE VIEW fuelplan.order_history AS
SELECT o.id AS order_id, p.delivery_date, p.version,
       CASE WHEN stops.trucks IS NOT NULL THEN 'planned'
            WHEN stops.failure IS NOT NULL THEN 'failed'
            WHEN u.reason IS NOT NULL THEN 'unserved'
            WHEN o.id = ANY (p.later_order_ids) THEN 'later'
            ELSE 'waiting' END AS status,
       stops.trucks, CASE WHEN stops.trucks IS NULL THEN coalesce(nullif(stops.failure, ''), u.reason) END AS reason
FROM fuelplan.orders o
CROSS JOIN LATERAL (
    SELECT p.id, p.delivery_date, p.version, p.later_order_ids FROM fuelplan.plans p JOIN fuelplan.stations s USING (region)
    WHERE p.is_current AND p.delivery_date = o.delivery_date AND s.station = o.station
    UNION ALL
    SELECT p.id, p.delivery_date, p.version, p.later_order_ids FROM fuelplan.plans p JOIN fuelplan.plan_earlier_orders e ON e.plan_id = p.id
    WHERE p.is_current AND p.delivery_date > o.delivery_date AND e.order_id = o.id
) AS p
LEFT JOIN fuelplan.plan_unserved u ON u.plan_id = p.id AND u.station = o.station AND o.id = ANY (u.order_ids)
CROSS JOIN LATERAL (
    SELECT array_agg(DISTINCT s.truck) FILTER (WHERE r.reason IS NULL) AS trucks, max(r.reason) AS failure
    FROM (SELECT truck, trip FROM fuelplan.plan_stops WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)
          UNION ALL
          SELECT truck, 0 FROM fuelplan.plan_round_stops WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)) AS s
    LEFT JOIN fuelplan.stop_results r
        ON (r.delivery_date, r.truck, r.trip, r.station, r.status) = (p.delivery_date, s.truck, s.trip, o.station, 'failed')
) AS stops;

CREATE OR REPLACE VIEW fuelplan.order_status AS
SELECT o.delivery_date, o.id AS order_id, o.station, o.product, o.litres, o.top_up,
       coalesce(h.status, 'waiting') AS status, h.trucks, h.reason, s.region, h.version, h.delivery_date AS plan_date
FROM fuelplan.orders o
JOIN fuelplan.stations s USING (station)
LEFT JOIN LATERAL (
    SELECT * FROM fuelplan.order_history WHERE order_id = o.id ORDER BY status = 'planned' DESC, delivery_date DESC LIMIT 1
) AS h ON true;

-- The plans of two dates are written apart, and an old version can be chosen again. So
-- whichever becomes current second is refused if both deliver one order.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.deliver_once() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    twice record;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('fuelplan.deliver_once'), hashtext(NEW.region));
    SELECT o.station, o.product, o.litres, other.delivery_date INTO twice
    FROM (SELECT unnest(order_ids) AS id FROM fuelplan.plan_stops WHERE plan_id = NEW.id
          UNION
          SELECT unnest(order_ids) FROM fuelplan.plan_round_stops WHERE plan_id = NEW.id) AS served
    JOIN fuelplan.orders o USING (id)
    CROSS JOIN LATERAL (
        SELECT min(h.delivery_date) FILTER (WHERE h.delivery_date <> NEW.delivery_date) AS delivery_date
        FROM fuelplan.order_history h WHERE h.order_id = o.id AND h.status = 'planned' HAVING count(*) > 1
    ) AS other
    WHERE EXISTS (SELECT FROM fuelplan.plan_earlier_orders e WHERE e.order_id = o.id)
    LIMIT 1;
    IF FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format(
            'version %s cannot be current, because the plan of %s delivers the order of station %s for %s l of %s too: plan %s again',
            NEW.version, twice.delivery_date, twice.station, twice.litres, twice.product, NEW.delivery_date);
    END IF;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER deliver_once AFTER INSERT OR UPDATE OF is_current ON fuelplan.plans
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.is_current) EXECUTE FUNCTION fuelplan.deliver_once();

CREATE OR REPLACE VIEW fuelplan.plan_versions AS
SELECT p.delivery_date, p.region, p.version, p.alternative, p.is_current, freshness.stale,
       p.plan_cost, p.extra_cost, p.km, p.trips, p.litres, p.unserved,
       p.distance_cost, p.toll_cost, p.freight_cost, p.fixed_cost, p.time_cost, p.balance,
       p.top_up_expected_cost, p.top_up_saving, p.estimated_legs, p.proven_optimal, p.notes,
       p.planned_at, p.chosen_by, p.chosen_at, p.approved_by, p.approved_at, p.run_id, p.id AS plan_id,
       p.supply_cost, p.changeover_cost, p.deviation, p.bound, p.gap_percent
FROM fuelplan.plans p
CROSS JOIN LATERAL (
    SELECT p.orders_digest IS DISTINCT FROM (
               SELECT b.orders_digest FROM fuelplan.order_books b
               WHERE b.delivery_date = p.delivery_date AND b.region = p.region)
           OR EXISTS (
               SELECT FROM fuelplan.unavailable u
               WHERE p.delivery_date BETWEEN u.from_date AND u.to_date
                 AND u.truck IN (SELECT truck FROM fuelplan.plan_trips WHERE plan_id = p.id
                                 UNION ALL
                                 SELECT truck FROM fuelplan.plan_rounds WHERE plan_id = p.id))
           OR EXISTS (
               SELECT FROM fuelplan.plan_earlier_orders e
               WHERE e.plan_id = p.id AND e.content IS DISTINCT FROM (SELECT fuelplan.order_content(o) FROM fuelplan.orders o WHERE o.id = e.order_id))
           OR EXISTS (
               SELECT FROM fuelplan.tank_skips k JOIN fuelplan.plan_loads l USING (station, tank)
               WHERE k.delivery_date = p.delivery_date AND l.plan_id = p.id AND l.order_ids = '{}') AS stale
    OFFSET 0
) AS freshness;

REVOKE EXECUTE ON FUNCTION fuelplan.deliver_once FROM PUBLIC;
SELECT fuelplan.allow('SELECT', 'order_history', 'reader', 'dispatcher', 'planner');
SELECT fuelplan.allow('SELECT, INSERT', 'plan_earlier_orders', 'planner');

COMMENT ON TABLE fuelplan.plan_earlier_orders IS 'The orders of earlier dates that a plan was given, because they were still good or were carried forward.';
COMMENT ON COLUMN fuelplan.plan_earlier_orders.content IS 'The order as the plan saw it. The plan is stale once that changes.';
COMMENT ON VIEW fuelplan.order_history IS 'What became of each order in the current plan of each date that was given it.';
COMMENT ON COLUMN fuelplan.order_history.delivery_date IS 'The date of the plan.';
COMMENT ON COLUMN fuelplan.order_history.status IS 'As in order_status.';
COMMENT ON COLUMN fuelplan.order_history.reason IS 'Why the order is unserved, or why its stop failed.';
COMMENT ON COLUMN fuelplan.order_status.status IS 'planned, unserved, failed, later where the row can wait and is left for another day, or waiting where no current plan has seen it.';
COMMENT ON COLUMN fuelplan.order_status.plan_date IS 'The date of the plan that delivers the order, or else of the last one that was given it.';
SELECT fuelplan.copy_column_comments();
