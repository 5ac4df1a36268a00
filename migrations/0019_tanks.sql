-- +goose Up

CREATE TABLE fuelplan.tanks (
    station          text CONSTRAINT tanks_station_known REFERENCES fuelplan.stations ON UPDATE CASCADE ON DELETE CASCADE,
    tank             text CONSTRAINT tanks_code_not_empty CHECK (btrim(tank) <> ''),
    product          text NOT NULL CONSTRAINT tanks_product_not_empty CHECK (btrim(product) <> ''),
    capacity_litres  integer NOT NULL CONSTRAINT tanks_capacity_in_range CHECK (capacity_litres BETWEEN 1 AND 1000000000),
    safe_fill_litres integer,
    heel_litres      integer CONSTRAINT tanks_heel_not_negative CHECK (heel_litres >= 0),
    daily_litres     integer CONSTRAINT tanks_daily_litres_in_range CHECK (daily_litres BETWEEN 1 AND 1000000000),
    source           text,
    PRIMARY KEY (station, tank),
    CONSTRAINT tanks_safe_fill_within_capacity CHECK (safe_fill_litres BETWEEN 1 AND capacity_litres),
    CONSTRAINT tanks_heel_below_safe_fill
        CHECK (coalesce(heel_litres, capacity_litres / 20) < coalesce(safe_fill_litres, capacity_litres - capacity_litres / 20))
);

-- Gauges repeat themselves and send nonsense, and neither may fail their insert. The
-- forecast sorts that out. It reads the index alone, which needs frequent vacuuming.
CREATE TABLE fuelplan.readings (
    station text NOT NULL,
    tank    text NOT NULL,
    time    timestamp(0) NOT NULL CONSTRAINT readings_time_in_range CHECK (time BETWEEN '0001-01-01' AND '9999-12-31'),
    litres  integer NOT NULL,
    source  text,
    CONSTRAINT readings_tank_known FOREIGN KEY (station, tank) REFERENCES fuelplan.tanks ON UPDATE CASCADE ON DELETE CASCADE
) WITH (autovacuum_vacuum_insert_scale_factor = 0.01);
CREATE INDEX ON fuelplan.readings (station, tank, time) INCLUDE (litres);

ALTER TABLE fuelplan.deliveries ADD tank text CONSTRAINT deliveries_tank_not_empty CHECK (btrim(tank) <> ''), ADD time time(0);

CREATE TABLE fuelplan.tank_skips (
    delivery_date date,
    station       text,
    tank          text,
    PRIMARY KEY (delivery_date, station, tank),
    FOREIGN KEY (station, tank) REFERENCES fuelplan.tanks ON UPDATE CASCADE ON DELETE CASCADE
);

CREATE TABLE fuelplan.tank_forecasts (
    station          text,
    tank             text,
    forecast_at      timestamptz NOT NULL,
    litres_now       integer,
    runs_out_at      timestamptz,
    could_run_out_at timestamptz,
    daily_litres     integer,
    doubt            text,
    PRIMARY KEY (station, tank),
    FOREIGN KEY (station, tank) REFERENCES fuelplan.tanks ON UPDATE CASCADE ON DELETE CASCADE
);

-- A row that names no tank belongs to its station's only tank of the product.
CREATE VIEW fuelplan.tank_deliveries AS
SELECT t.station, t.tank, d.delivery_date, d.arrives_local, d.arrives_at, d.litres, d.status
FROM fuelplan.tanks t
CROSS JOIN LATERAL (
    SELECT CASE WHEN count(*) = 1 THEN t.tank END AS tank FROM fuelplan.tanks WHERE (station, product) = (t.station, t.product)
) AS sole
CROSS JOIN LATERAL (
    SELECT delivery_date, delivery_date + time AS arrives_local, NULL::timestamptz AS arrives_at, litres::bigint, 'delivered' AS status
    FROM fuelplan.deliveries
    WHERE (station, product, coalesce(tank, sole.tank)) = (t.station, t.product, t.tank)
    UNION ALL
    SELECT p.delivery_date, l.arrives_local + (s.starts_at - s.arrives_at), s.starts_at, sum(l.litres)::bigint, 'planned'
    FROM fuelplan.plan_loads l
    JOIN fuelplan.plans p ON p.id = l.plan_id AND p.is_current
    JOIN fuelplan.plan_stops s USING (plan_id, truck, trip, stop)
    WHERE (l.station, l.product, coalesce(l.tank, sole.tank)) = (t.station, t.product, t.tank)
      AND NOT EXISTS (SELECT FROM fuelplan.stop_results r
                      WHERE (r.delivery_date, r.truck, r.trip, r.station) = (p.delivery_date, l.truck, l.trip, l.station))
      -- A delivery that was entered apart from the stop takes the place of the plan's.
      AND NOT EXISTS (SELECT FROM fuelplan.deliveries d
                      WHERE (d.station, d.product, d.delivery_date, coalesce(d.tank, t.tank)) = (t.station, t.product, p.delivery_date, t.tank)
                        AND NOT EXISTS (SELECT FROM fuelplan.stop_results r WHERE r.delivery_date = d.delivery_date AND d.id = ANY (r.delivery_ids)))
    GROUP BY 1, 2, 3
    UNION ALL
    SELECT o.delivery_date, NULL, NULL, o.litres, 'ordered'
    FROM fuelplan.orders o JOIN fuelplan.stations s USING (station)
    WHERE (o.station, o.product, coalesce(o.tank, sole.tank)) = (t.station, t.product, t.tank) AND o.latest_date IS NULL
      AND NOT EXISTS (SELECT FROM fuelplan.plans p WHERE p.is_current AND (p.delivery_date, p.region) = (o.delivery_date, s.region))
) AS d;
CREATE INDEX ON fuelplan.plan_loads (station, product);

CREATE VIEW fuelplan.tank_outlook AS
WITH planned AS MATERIALIZED (
    SELECT r.region, (SELECT (p.delivery_date + 1)::timestamp AT TIME ZONE coalesce(p.outline ->> 'timezone', 'UTC')
                      FROM fuelplan.plans p WHERE p.is_current AND p.region = r.region ORDER BY p.delivery_date DESC LIMIT 1) AS until
    FROM fuelplan.regions r
), coming AS MATERIALIZED (
    SELECT l.station, l.product, l.tank, s.starts_at
    FROM fuelplan.plans p
    JOIN fuelplan.plan_loads l ON l.plan_id = p.id
    JOIN fuelplan.plan_stops s USING (plan_id, truck, trip, stop)
    WHERE p.is_current AND p.delivery_date >= (SELECT coalesce(min(forecast_at), now())::date - 2 FROM fuelplan.tank_forecasts)
      AND NOT EXISTS (SELECT FROM fuelplan.stop_results r
                      WHERE (r.delivery_date, r.truck, r.trip, r.station) = (p.delivery_date, l.truck, l.trip, l.station)
                        AND (r.status = 'failed' OR r.ended_at < (SELECT min(forecast_at) FROM fuelplan.tank_forecasts)))
), next AS (
    SELECT t.station, t.tank, min(c.starts_at) AS delivery
    FROM fuelplan.tanks t
    LEFT JOIN fuelplan.tank_forecasts f USING (station, tank)
    JOIN coming c ON (c.station, c.product) = (t.station, t.product) AND coalesce(c.tank, t.tank) = t.tank
    WHERE c.starts_at >= coalesce(f.forecast_at, now())
    GROUP BY 1, 2
)
SELECT t.station, t.tank, t.product,
       coalesce(f.litres_now, (SELECT r.litres FROM fuelplan.readings r
                               WHERE (r.station, r.tank) = (t.station, t.tank) AND r.litres BETWEEN 0 AND t.capacity_litres
                               ORDER BY r.time DESC LIMIT 1)) AS litres_now,
       f.runs_out_at, next.delivery AS next_delivery, f.could_run_out_at,
       (f.could_run_out_at < coalesce(next.delivery, greatest(planned.until, f.forecast_at + interval '12 hours'))) IS TRUE AS at_risk,
       f.doubt, f.daily_litres, t.capacity_litres, f.forecast_at, s.name AS station_name, s.region
FROM fuelplan.tanks t
JOIN fuelplan.stations s USING (station)
JOIN planned USING (region)
LEFT JOIN fuelplan.tank_forecasts f USING (station, tank)
LEFT JOIN next USING (station, tank);

-- +goose StatementBegin
CREATE FUNCTION fuelplan.skip_tank(delivery_date date, station text, tank text, skip boolean DEFAULT true, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    home text := (SELECT s.region FROM fuelplan.tanks t JOIN fuelplan.stations s USING (station) WHERE (t.station, t.tank) = ($2, $3));
BEGIN
    IF home IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" has no tank "%s"', station, tank);
    END IF;
    DELETE FROM fuelplan.tank_skips k WHERE (k.delivery_date, k.station, k.tank) = ($1, $2, $3);
    INSERT INTO fuelplan.tank_skips SELECT $1, $2, $3 WHERE skip ON CONFLICT DO NOTHING;
    RETURN fuelplan.record_decision($1, home, 'skip tank',
        format('tank %s of station %s %s', tank, station, CASE WHEN skip THEN 'gets no order of ours' ELSE 'may get an order of ours again' END), who);
END
$$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION fuelplan.skip_tank FROM PUBLIC;
SELECT fuelplan.allow('EXECUTE', 'FUNCTION skip_tank', 'dispatcher');
SELECT fuelplan.allow('SELECT', 'tanks, readings, tank_skips, tank_forecasts, tank_deliveries, tank_outlook', 'reader', 'dispatcher', 'planner');
SELECT fuelplan.allow('SELECT', 'tanks', 'order_writer');
SELECT fuelplan.allow('SELECT, INSERT, UPDATE, DELETE', 'readings', 'order_writer', 'dispatcher');
SELECT fuelplan.allow('DELETE', 'readings', 'planner');
SELECT fuelplan.allow('INSERT, UPDATE', 'tank_forecasts', 'planner');

COMMENT ON TABLE fuelplan.tanks IS 'The stations'' tanks that fuelplan keeps filled, by making orders from their readings.';
COMMENT ON COLUMN fuelplan.tanks.tank IS 'The tank''s code at its station.';
COMMENT ON COLUMN fuelplan.tanks.capacity_litres IS 'The whole volume of the tank.';
COMMENT ON COLUMN fuelplan.tanks.safe_fill_litres IS 'The most that the tank may hold; null is 95% of its capacity.';
COMMENT ON COLUMN fuelplan.tanks.heel_litres IS 'The level below which the pump draws nothing; null is 5% of the capacity.';
COMMENT ON COLUMN fuelplan.tanks.daily_litres IS 'What a new tank is said to sell a day, until its readings tell.';
COMMENT ON TABLE fuelplan.readings IS 'What gauges and people have read in the tanks. Rows may repeat, and may be wrong.';
COMMENT ON COLUMN fuelplan.readings.tank IS 'The tank''s code at its station.';
COMMENT ON COLUMN fuelplan.readings.time IS 'When it was read, on the wall clock of schedule.timezone.';
COMMENT ON COLUMN fuelplan.readings.litres IS 'What the tank held.';
COMMENT ON COLUMN fuelplan.deliveries.tank IS 'The tank that was filled; null is the station''s only tank of the product.';
COMMENT ON COLUMN fuelplan.deliveries.time IS 'The time of day of the delivery; null if it is not known.';
COMMENT ON TABLE fuelplan.tank_skips IS 'The tanks for which a dispatcher wants no order made on a date. skip_tank keeps it.';
COMMENT ON COLUMN fuelplan.tank_skips.tank IS 'The tank''s code at its station.';
COMMENT ON TABLE fuelplan.tank_forecasts IS 'Each tank''s latest forecast, behind tank_outlook. Runs and the daemon keep it.';
COMMENT ON COLUMN fuelplan.tank_forecasts.tank IS 'The tank''s code at its station.';
COMMENT ON COLUMN fuelplan.tank_forecasts.forecast_at IS 'The moment that the forecast starts from; null if there has been none.';
COMMENT ON COLUMN fuelplan.tank_forecasts.litres_now IS 'The level that is expected at forecast_at. With no forecast, tank_outlook has the last reading.';
COMMENT ON COLUMN fuelplan.tank_forecasts.runs_out_at IS 'When the tank is expected to be down to its heel if nothing more is delivered; null if not within 60 days.';
COMMENT ON COLUMN fuelplan.tank_forecasts.could_run_out_at IS 'When it would be down to its heel if sales are brisk.';
COMMENT ON COLUMN fuelplan.tank_forecasts.daily_litres IS 'The forecast sales of a mean day.';
COMMENT ON COLUMN fuelplan.tank_forecasts.doubt IS 'What is wrong with the tank''s readings; null if nothing is.';
COMMENT ON VIEW fuelplan.tank_deliveries IS 'What has gone into each tank, and what is to.';
COMMENT ON COLUMN fuelplan.tank_deliveries.tank IS 'The tank''s code at its station.';
COMMENT ON COLUMN fuelplan.tank_deliveries.arrives_local IS 'When unloading starts, on the wall clock; null if only the date is known.';
COMMENT ON COLUMN fuelplan.tank_deliveries.arrives_at IS 'When unloading is planned to start; null unless the status is planned.';
COMMENT ON COLUMN fuelplan.tank_deliveries.status IS 'delivered, planned, or ordered for a date that has no plan yet.';
COMMENT ON VIEW fuelplan.tank_outlook IS 'Each tank''s level, when it runs out, and its next delivery.';
COMMENT ON COLUMN fuelplan.tank_outlook.tank IS 'The tank''s code at its station.';
COMMENT ON COLUMN fuelplan.tank_outlook.daily_litres IS 'The forecast sales of a mean day.';
COMMENT ON COLUMN fuelplan.tank_outlook.next_delivery IS 'When the current plans next unload into the tank; null if they do not.';
COMMENT ON COLUMN fuelplan.tank_outlook.at_risk IS 'The tank could be dry before next_delivery or, with none, within 12 hours or on a date that is planned already.';
SELECT fuelplan.copy_column_comments();
