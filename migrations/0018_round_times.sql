-- +goose Up

-- A truck may drive several rounds. Those stored without times keep null ones.
ALTER TABLE fuelplan.plan_rounds
    ADD round      integer NOT NULL DEFAULT 1,
    ADD shift      integer NOT NULL DEFAULT 1,
    ADD driver     text,
    ADD loads_at   timestamptz,
    ADD leaves_at  timestamptz,
    ADD returns_at timestamptz,
    DROP CONSTRAINT plan_rounds_pkey,
    ADD PRIMARY KEY (plan_id, truck, round);
ALTER TABLE fuelplan.plan_round_loads ADD round integer NOT NULL DEFAULT 1;
ALTER TABLE fuelplan.plan_round_stops
    ADD round          integer NOT NULL DEFAULT 1,
    ADD arrives_at     timestamptz,
    ADD leaves_at      timestamptz,
    ADD fixed_products text[] NOT NULL DEFAULT '{}',
    ADD fixed_litres   bigint[] NOT NULL DEFAULT '{}',
    DROP CONSTRAINT plan_round_stops_pkey,
    ADD PRIMARY KEY (plan_id, truck, round, stop);

CREATE OR REPLACE VIEW fuelplan.rounds AS
SELECT p.delivery_date, r.truck, r.depot, r.stations, r.km, r.expected_minutes, r.expected_cost, r.when_empty_cost,
       r.when_empty_cost - r.expected_cost AS top_up_saving, r.high_cost, r.expected_reloads, r.method, r.flags, r.stale,
       p.region, p.version, r.round, r.shift, r.driver, r.loads_at, r.leaves_at, r.returns_at
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_rounds WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.round_loads AS
SELECT p.delivery_date, r.truck, r.compartment, r.product, r.litres, r.stale, p.region, p.version, r.round
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_round_loads WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.driver_cards AS
SELECT p.delivery_date, r.truck, r.stop, r.station, r.station_name, r.products, r.expected_litres,
       array_to_string(r.card, E'\n') AS card, r.order_ids, r.stale, p.region, p.version,
       r.round, r.arrives_at, r.leaves_at, r.fixed_products, r.fixed_litres
FROM fuelplan.current_plans p
CROSS JOIN LATERAL (SELECT *, p.stale FROM fuelplan.plan_round_stops WHERE plan_id = p.plan_id OFFSET 0) AS r;

CREATE OR REPLACE VIEW fuelplan.stop_progress AS
SELECT p.delivery_date, s.truck, s.trip, s.stop, s.station,
       coalesce(r.status, CASE WHEN l.loaded_at IS NULL THEN 'planned' ELSE 'aboard' END) AS status,
       s.litres AS planned_litres,
       CASE WHEN r.status IS NOT NULL
            THEN (SELECT coalesce(sum(d.litres), 0) FROM fuelplan.deliveries d WHERE d.id = ANY (r.delivery_ids)) END AS delivered_litres,
       s.leaves_at, l.loaded_at, r.ended_at, r.reason, r.recorded_by, s.order_ids, p.region, p.version
FROM fuelplan.plans p
CROSS JOIN LATERAL (
    SELECT truck, trip, stop, station, litres, leaves_at, order_ids FROM fuelplan.plan_stops WHERE plan_id = p.id
    UNION ALL
    SELECT truck, 0, (row_number() OVER (PARTITION BY truck ORDER BY round, stop))::integer, station,
           (SELECT sum(n)::bigint FROM unnest(expected_litres || fixed_litres) AS n), leaves_at, order_ids
    FROM fuelplan.plan_round_stops WHERE plan_id = p.id
) AS s
LEFT JOIN fuelplan.loaded_trips l ON (l.delivery_date, l.truck, l.trip) = (p.delivery_date, s.truck, s.trip)
LEFT JOIN fuelplan.stop_results r ON (r.delivery_date, r.truck, r.trip, r.station) = (p.delivery_date, s.truck, s.trip, s.station)
WHERE p.is_current;

COMMENT ON COLUMN fuelplan.plan_rounds.round IS 'The truck''s top-up round of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_rounds.returns_at IS 'When the truck is expected back where it parks.';
COMMENT ON COLUMN fuelplan.rounds.returns_at IS 'When the truck is expected back where it parks.';
COMMENT ON COLUMN fuelplan.plan_round_stops.arrives_at IS 'When the truck is expected here.';
COMMENT ON COLUMN fuelplan.driver_cards.arrives_at IS 'When the truck is expected here.';
COMMENT ON COLUMN fuelplan.plan_round_stops.leaves_at IS 'When the truck is expected to leave.';
COMMENT ON COLUMN fuelplan.driver_cards.leaves_at IS 'When the truck is expected to leave.';
COMMENT ON COLUMN fuelplan.plan_round_stops.fixed_products IS 'The products of the fixed orders that the round delivers here.';
COMMENT ON COLUMN fuelplan.plan_round_stops.fixed_litres IS 'The litres of each of fixed_products.';
SELECT fuelplan.copy_column_comments();
