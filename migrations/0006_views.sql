-- +goose Up

CREATE VIEW fuelplan.regions AS
SELECT region FROM fuelplan.depots UNION SELECT region FROM fuelplan.stations;

-- Comparing digests, not times, also catches an order whose transaction was still
-- open when the snapshot was read.
CREATE VIEW fuelplan.order_books AS
SELECT o.delivery_date, s.region, count(*) AS orders, sum(o.litres) AS litres,
       sha256(convert_to(string_agg(line, '' ORDER BY line COLLATE "C"), 'UTF8')) AS orders_digest
FROM fuelplan.orders o
JOIN fuelplan.stations s USING (station)
CROSS JOIN LATERAL (
    SELECT (o.station, o.product, o.litres, o.min_litres, o.max_litres,
            o.return_litres, o.priority, o.top_up, trim_scale(o.spread))::text AS line
) AS content
GROUP BY o.delivery_date, s.region;

-- OFFSET 0 keeps a subquery from being merged into the outer one. Here and in the
-- views below it makes PostgreSQL work out staleness once a plan, not once a row,
-- whatever its statistics say.
CREATE VIEW fuelplan.plan_versions AS
SELECT p.delivery_date, p.region, p.version, p.alternative, p.is_current, freshness.stale,
       p.plan_cost, p.extra_cost, p.km, p.trips, p.litres, p.unserved,
       p.distance_cost, p.toll_cost, p.freight_cost, p.fixed_cost, p.time_cost, p.balance,
       p.top_up_expected_cost, p.top_up_saving, p.estimated_legs, p.proven_optimal, p.notes,
       p.planned_at, p.chosen_by, p.chosen_at, p.approved_by, p.approved_at, p.run_id, p.id AS plan_id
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

CREATE VIEW fuelplan.current_plans AS
SELECT * FROM fuelplan.plan_versions WHERE is_current;

CREATE VIEW fuelplan.assignments AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, trip, stop, station, product, compartment, litres, arrives_at, arrives_local, station_name,
           compartment_litres, round(100.0 * litres / compartment_litres, 1) AS fill_percent, order_ids, p.stale
    FROM fuelplan.plan_loads WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.unserved_orders AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT station, product, litres, reason, cause, top_up, station_name, order_ids, p.stale
    FROM fuelplan.plan_unserved WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.trips AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, trip, depot, stations, litres, km, cost, work_minutes, loads_at, leaves_at, returns_at,
           EXISTS (SELECT FROM fuelplan.locks l
                   WHERE (l.delivery_date, l.truck, l.stations) = (p.delivery_date, t.truck, t.stations)) AS locked,
           p.stale
    FROM fuelplan.plan_trips t WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.stops AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, trip, stop, station, station_name, km, litres, return_litres,
           arrives_at, arrives_local, starts_at, leaves_at, p.stale
    FROM fuelplan.plan_stops WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.breaks AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, trip, after_stop, starts_at, ends_at, p.stale
    FROM fuelplan.plan_breaks WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.changes AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT station, from_truck, to_truck, p.stale
    FROM fuelplan.plan_changes WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.rounds AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, depot, stations, km, expected_minutes, expected_cost, when_empty_cost,
           when_empty_cost - expected_cost AS top_up_saving, high_cost, expected_reloads, method, flags, p.stale
    FROM fuelplan.plan_rounds WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.round_loads AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, compartment, product, litres, p.stale
    FROM fuelplan.plan_round_loads WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.driver_cards AS
SELECT p.delivery_date, r.*, p.region, p.version
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (
    SELECT truck, stop, station, station_name, products, expected_litres,
           array_to_string(card, E'\n') AS card, order_ids, p.stale
    FROM fuelplan.plan_round_stops WHERE plan_id = p.plan_id OFFSET 0
) AS r;

CREATE VIEW fuelplan.cost_report AS
SELECT p.delivery_date, p.plan_cost, c.manual_plan, c.manual_cost, c.saving,
       round(100 * c.saving / nullif(c.manual_cost, 0), 2) AS saving_percent,
       c.broken_rules, c.note, p.km, c.manual_km, p.litres, p.trips, p.unserved,
       p.distance_cost, p.toll_cost, p.freight_cost, p.fixed_cost, p.time_cost, p.balance,
       p.top_up_expected_cost, p.top_up_saving, p.proven_optimal, p.stale, p.region, p.version
FROM fuelplan.current_plans p
LEFT JOIN fuelplan.plan_comparisons c USING (plan_id);

CREATE VIEW fuelplan.order_status AS
SELECT o.delivery_date, o.id AS order_id, o.station, o.product, o.litres, o.top_up,
       CASE WHEN served.trucks IS NOT NULL THEN 'planned'
            WHEN u.reason IS NOT NULL THEN 'unserved'
            ELSE 'waiting' END AS status,
       served.trucks, u.reason, s.region, p.version
FROM fuelplan.orders o
JOIN fuelplan.stations s USING (station)
LEFT JOIN fuelplan.plans p ON p.is_current AND p.delivery_date = o.delivery_date AND p.region = s.region
LEFT JOIN fuelplan.plan_unserved u ON u.plan_id = p.id AND u.station = o.station AND o.id = ANY (u.order_ids)
CROSS JOIN LATERAL (
    SELECT array_agg(truck ORDER BY truck) AS trucks
    FROM (SELECT truck FROM fuelplan.plan_loads WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)
          UNION
          SELECT truck FROM fuelplan.plan_round_stops WHERE plan_id = p.id AND station = o.station AND o.id = ANY (order_ids)
          UNION
          -- An order that only hands goods back has a stop but no load.
          SELECT truck FROM fuelplan.plan_stops
          WHERE o.litres = 0 AND u.reason IS NULL AND plan_id = p.id AND station = o.station AND return_litres > 0) AS t
) AS served;

CREATE VIEW fuelplan.run_history AS
SELECT r.delivery_date, r.status, r.started_at, r.finished_at, r.error, r.note, r.region, r.id AS run_id,
       r.kind, r.asked_by, r.attempt, r.host, p.version, p.plan_cost, p.unserved,
       EXISTS (SELECT FROM fuelplan.snapshots s WHERE s.run_id = r.id) AS replayable
FROM fuelplan.runs r
LEFT JOIN fuelplan.plans p ON p.run_id = r.id AND p.alternative = 0;
