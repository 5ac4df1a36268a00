-- +goose Up

ALTER TABLE fuelplan.plans
    ADD supply_cost     numeric NOT NULL DEFAULT 0,
    ADD changeover_cost numeric NOT NULL DEFAULT 0,
    ADD deviation       numeric NOT NULL DEFAULT 0,
    ADD bound           numeric,
    ADD gap_percent     double precision,
    ADD later_order_ids bigint[] NOT NULL DEFAULT '{}';

ALTER TABLE fuelplan.plan_trips
    ADD shift              integer NOT NULL DEFAULT 1,
    ADD driver             text,
    ADD approach_from      text,
    ADD approach_km        numeric,
    ADD approach_leaves_at timestamptz,
    ADD returns_to         text;
UPDATE fuelplan.plan_trips SET returns_to = depot;
ALTER TABLE fuelplan.plan_trips ALTER returns_to SET NOT NULL;

ALTER TABLE fuelplan.plan_stops
    ADD order_ids bigint[] NOT NULL DEFAULT '{}',
    ADD via       text[] NOT NULL DEFAULT '{}';

-- An earlier stop served the rows of its loads, and the rows that only hand goods back.
UPDATE fuelplan.plan_stops s SET order_ids = ARRAY(
    SELECT unnest(l.order_ids) FROM fuelplan.plan_loads l
    WHERE (l.plan_id, l.station, l.truck, l.trip, l.stop) = (s.plan_id, s.station, s.truck, s.trip, s.stop)
    UNION
    SELECT o.id
    FROM fuelplan.plans p, jsonb_to_recordset(p.outline -> 'orders') AS o (id bigint, station text, litres bigint)
    WHERE s.return_litres > 0 AND p.id = s.plan_id AND o.station = s.station AND o.litres = 0 AND o.id IS NOT NULL
      AND NOT EXISTS (SELECT FROM fuelplan.plan_unserved u WHERE u.plan_id = p.id AND o.id = ANY (u.order_ids))
    ORDER BY 1);

ALTER TABLE fuelplan.runs ADD search_version integer NOT NULL DEFAULT 1;
ALTER TABLE fuelplan.plan_loads ADD tank text;
ALTER TABLE fuelplan.plan_unserved ADD tank text;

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
                                 SELECT truck FROM fuelplan.plan_rounds WHERE plan_id = p.id)) AS stale
    OFFSET 0
) AS freshness;

CREATE OR REPLACE VIEW fuelplan.current_plans AS
SELECT * FROM fuelplan.plan_versions WHERE is_current;

CREATE OR REPLACE VIEW fuelplan.cost_report AS
SELECT p.delivery_date, p.plan_cost, c.manual_plan, c.manual_cost, c.saving,
       round(100 * c.saving / nullif(c.manual_cost, 0), 2) AS saving_percent,
       c.broken_rules, c.note, p.km, c.manual_km, p.litres, p.trips, p.unserved,
       p.distance_cost, p.toll_cost, p.freight_cost, p.fixed_cost, p.time_cost, p.balance,
       p.top_up_expected_cost, p.top_up_saving, p.proven_optimal, p.stale, p.region, p.version,
       p.supply_cost, p.changeover_cost, p.deviation, p.bound, p.gap_percent
FROM fuelplan.current_plans p
LEFT JOIN fuelplan.plan_comparisons c USING (plan_id);

CREATE OR REPLACE VIEW fuelplan.assignments AS
SELECT p.delivery_date, r.truck, r.trip, r.stop, r.station, r.product, r.compartment, r.litres, r.arrives_at, r.arrives_local,
       r.station_name, r.compartment_litres, round(100.0 * r.litres / r.compartment_litres, 1) AS fill_percent, r.order_ids,
       r.stale, p.region, p.version, r.tank
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_loads WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.unserved_orders AS
SELECT p.delivery_date, r.station, r.product, r.litres, r.reason, r.cause, r.top_up, r.station_name, r.order_ids,
       r.stale, p.region, p.version, r.tank
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_unserved WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.trips AS
SELECT p.delivery_date, r.truck, r.trip, r.depot, r.stations, r.litres, r.km, r.cost, r.work_minutes, r.loads_at, r.leaves_at, r.returns_at,
       EXISTS (SELECT FROM fuelplan.locks l WHERE (l.delivery_date, l.truck, l.stations) = (p.delivery_date, r.truck, r.stations)) AS locked,
       r.stale, p.region, p.version, r.shift, r.driver, r.approach_from, r.approach_km, r.approach_leaves_at, r.returns_to
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_trips WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.stops AS
SELECT p.delivery_date, r.truck, r.trip, r.stop, r.station, r.station_name, r.km, r.litres, r.return_litres,
       r.arrives_at, r.arrives_local, r.starts_at, r.leaves_at, r.stale, p.region, p.version, r.order_ids, r.via
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_stops WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.order_status AS
SELECT o.delivery_date, o.id AS order_id, o.station, o.product, o.litres, o.top_up,
       CASE WHEN served.trucks IS NOT NULL THEN 'planned'
            WHEN u.reason IS NOT NULL THEN 'unserved'
            WHEN o.id = ANY (p.later_order_ids) THEN 'later'
            ELSE 'waiting' END AS status,
       served.trucks, u.reason, s.region, p.version
FROM fuelplan.orders o
JOIN fuelplan.stations s USING (station)
LEFT JOIN fuelplan.plans p ON p.is_current AND p.delivery_date = o.delivery_date AND p.region = s.region
LEFT JOIN fuelplan.plan_unserved u ON u.plan_id = p.id AND u.station = o.station AND o.id = ANY (u.order_ids)
CROSS JOIN LATERAL (
    SELECT array_agg(truck ORDER BY truck) AS trucks
    FROM (SELECT truck FROM fuelplan.plan_stops WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)
          UNION
          SELECT truck FROM fuelplan.plan_round_stops WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)) AS t
) AS served;
CREATE INDEX ON fuelplan.plan_stops (plan_id, station);

COMMENT ON COLUMN fuelplan.plans.supply_cost IS 'The part of plan_cost that is fuel loaded above the day''s cheapest price.';
COMMENT ON COLUMN fuelplan.plans.changeover_cost IS 'The part of plan_cost that is changes of product in compartments.';
COMMENT ON COLUMN fuelplan.plans.deviation IS 'The price of the litres by which deliveries differ from their orders. It is not money, and not in plan_cost.';
COMMENT ON COLUMN fuelplan.plans.bound IS 'No legal plan that serves the same orders has a lower objective. Null where no bound was proven.';
COMMENT ON COLUMN fuelplan.plans.gap_percent IS 'How far the plan is above bound, in percent of its cost without freight.';
COMMENT ON COLUMN fuelplan.plans.later_order_ids IS 'The ids of the rows of orders that could wait, and were left for a later day.';
COMMENT ON COLUMN fuelplan.plan_trips.depot IS 'The depot where the trip loads.';
COMMENT ON COLUMN fuelplan.trips.depot IS 'The depot where the trip loads.';
COMMENT ON COLUMN fuelplan.plan_trips.shift IS 'The truck''s shift of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_trips.driver IS 'The driver of the shift; null if it names none.';
COMMENT ON COLUMN fuelplan.plan_trips.approach_from IS 'Where the empty truck sets out for the depot; null if it is there already.';
COMMENT ON COLUMN fuelplan.plan_trips.approach_km IS 'The part of km that is the empty drive to the depot.';
COMMENT ON COLUMN fuelplan.plan_trips.approach_leaves_at IS 'When the empty truck sets out for the depot.';
COMMENT ON COLUMN fuelplan.plan_trips.returns_to IS 'The depot or yard where the trip ends.';
COMMENT ON COLUMN fuelplan.plan_trips.returns_at IS 'When the truck reaches returns_to.';
COMMENT ON COLUMN fuelplan.trips.returns_at IS 'When the truck reaches returns_to.';
COMMENT ON COLUMN fuelplan.plan_stops.order_ids IS 'The ids of the rows of orders that the stop serves, in whole or in part.';
COMMENT ON COLUMN fuelplan.stops.order_ids IS 'The ids of the rows of orders that the stop serves, in whole or in part.';
COMMENT ON COLUMN fuelplan.plan_stops.via IS 'The sites that the truck passes on its way here, where there is no direct road.';
COMMENT ON COLUMN fuelplan.plan_loads.tank IS 'The station''s tank; null if the order names none.';
COMMENT ON COLUMN fuelplan.runs.search_version IS 'The version of the search. Only a fuelplan with the same one can repeat the run move for move.';
COMMENT ON COLUMN fuelplan.days.fired_at IS 'The latest scheduled time that asked for this date.';
COMMENT ON COLUMN fuelplan.days.asked IS 'How often the schedule and the dispatchers have asked for a plan.';
COMMENT ON COLUMN fuelplan.order_status.status IS 'planned, unserved, later where the row can wait and is left for another day, or waiting where the current plan has not seen it.';
SELECT fuelplan.copy_column_comments();
