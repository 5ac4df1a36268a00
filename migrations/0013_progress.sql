-- +goose Up

-- What has happened belongs to the date, not to a version. A loaded trip keeps its
-- truck and its number in every later version, and a top-up round is trip 0.
CREATE TABLE fuelplan.loaded_trips (
    delivery_date date,
    truck         text,
    trip          integer,
    region        text NOT NULL,
    plan_id       bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    loaded_at     timestamptz NOT NULL,
    recorded_by   text NOT NULL,
    PRIMARY KEY (delivery_date, truck, trip)
);
COMMENT ON TABLE fuelplan.loaded_trips IS 'The trips that have been loaded. Trip 0 is a top-up round. See record_loaded.';
COMMENT ON COLUMN fuelplan.loaded_trips.plan_id IS 'The plan from which the trip was loaded.';
COMMENT ON COLUMN fuelplan.loaded_trips.loaded_at IS 'When loading ended.';
COMMENT ON COLUMN fuelplan.loaded_trips.recorded_by IS 'Who recorded it.';

CREATE TABLE fuelplan.stop_results (
    delivery_date date,
    truck         text,
    trip          integer,
    station       text,
    status        text NOT NULL CONSTRAINT stop_results_status_known CHECK (status IN ('done', 'failed')),
    ended_at      timestamptz NOT NULL,
    reason        text NOT NULL DEFAULT '',
    order_ids     bigint[] NOT NULL,
    delivery_ids  bigint[] NOT NULL DEFAULT '{}',
    recorded_by   text NOT NULL,
    PRIMARY KEY (delivery_date, truck, trip, station),
    FOREIGN KEY (delivery_date, truck, trip) REFERENCES fuelplan.loaded_trips ON DELETE CASCADE
);
COMMENT ON TABLE fuelplan.stop_results IS 'The stops that are done or have failed. See record_delivered and record_failed, and read them in stop_progress.';
COMMENT ON COLUMN fuelplan.stop_results.status IS 'done or failed.';
COMMENT ON COLUMN fuelplan.stop_results.ended_at IS 'When the truck left the station.';
COMMENT ON COLUMN fuelplan.stop_results.reason IS 'Why the stop failed.';
COMMENT ON COLUMN fuelplan.stop_results.order_ids IS 'The order rows that the stop was to serve.';
COMMENT ON COLUMN fuelplan.stop_results.delivery_ids IS 'The rows of deliveries that have the real litres.';

CREATE VIEW fuelplan.stop_progress AS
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
    SELECT truck, 0, stop, station, (SELECT sum(n)::bigint FROM unnest(expected_litres) AS n), NULL, order_ids
    FROM fuelplan.plan_round_stops WHERE plan_id = p.id
) AS s
LEFT JOIN fuelplan.loaded_trips l ON (l.delivery_date, l.truck, l.trip) = (p.delivery_date, s.truck, s.trip)
LEFT JOIN fuelplan.stop_results r ON (r.delivery_date, r.truck, r.trip, r.station) = (p.delivery_date, s.truck, s.trip, s.station)
WHERE p.is_current;
COMMENT ON VIEW fuelplan.stop_progress IS 'Each stop of the current plans, and what has become of it. Trip 0 is a top-up round.';
COMMENT ON COLUMN fuelplan.stop_progress.status IS 'planned, aboard (its trip is loaded), done or failed.';
COMMENT ON COLUMN fuelplan.stop_progress.planned_litres IS 'What the plan delivers here, or expects to on a top-up round.';
COMMENT ON COLUMN fuelplan.stop_progress.delivered_litres IS 'What was really delivered. Null until the stop is done or has failed.';
COMMENT ON COLUMN fuelplan.stop_progress.reason IS 'Why the stop failed.';

-- A record that gives no time was made as the thing happened, unless the clock is
-- far from the delivery date. Then it is an entry made afterwards, and takes the planned time.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.time_of_record(plan fuelplan.plans, given timestamptz, planned timestamptz) RETURNS timestamptz
LANGUAGE plpgsql STABLE AS $$
DECLARE
    midnight timestamptz := plan.delivery_date::timestamp AT TIME ZONE coalesce(plan.outline ->> 'timezone', 'UTC');
BEGIN
    IF given NOT BETWEEN midnight - interval '1 day' AND midnight + interval '3 days' THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s is no time in the work of %s', given, plan.delivery_date);
    END IF;
    RETURN coalesce(given,
        CASE WHEN now() BETWEEN midnight AND greatest(midnight + interval '1 day', planned + interval '6 hours') THEN now() END,
        planned, midnight + interval '12 hours');
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.trip_name(truck text, trip integer) RETURNS text
LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN $2 = 0 THEN 'the top-up round' ELSE 'trip ' || $2 END || ' of truck ' || $1
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_loaded(delivery_date date, truck text, trip integer DEFAULT NULL,
                                       at timestamptz DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held   fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.truck_region(truck));
    number integer;
BEGIN
    SELECT s.trip INTO number FROM fuelplan.stop_progress s
    WHERE s.delivery_date = $1 AND s.truck = $2 AND coalesce(s.trip = $3, s.status = 'planned')
    ORDER BY s.trip = 0, s.trip LIMIT 1;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" has no trip %s in the current plan of %s',
            truck, coalesce(trip::text, 'left to load'), delivery_date);
    END IF;
    INSERT INTO fuelplan.loaded_trips AS l
    VALUES ($1, $2, number, held.region, held.id,
            fuelplan.time_of_record(held, at, (SELECT t.leaves_at FROM fuelplan.plan_trips t WHERE (t.plan_id, t.truck, t.trip) = (held.id, $2, number))),
            fuelplan.decider(who))
    ON CONFLICT ON CONSTRAINT loaded_trips_pkey DO UPDATE SET loaded_at = coalesce(at, l.loaded_at);
    RETURN fuelplan.record_decision($1, held.region, 'loaded', fuelplan.trip_name(truck, number) || ' is loaded', who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.record_loaded IS 'Records that a trip is loaded, by default the truck''s next one. Later plans keep its load.';

-- Of several visits to a station, a record means the first that is still open. Where
-- only_one is set it must not be in doubt, because it may be meant to correct an earlier record.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.held_stop(delivery_date date, station text, truck text, trip integer, only_one boolean) RETURNS fuelplan.stop_progress
LANGUAGE plpgsql AS $$
DECLARE
    home   text := (SELECT s.region FROM fuelplan.stations s WHERE s.station = $2);
    visits fuelplan.stop_progress[];
BEGIN
    IF home IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is unknown', station);
    END IF;
    PERFORM fuelplan.held_plan($1, home);
    SELECT array_agg(s ORDER BY s.ended_at IS NOT NULL, s.leaves_at) INTO visits FROM fuelplan.stop_progress s
    WHERE s.delivery_date = $1 AND s.station = $2 AND s.truck = coalesce($3, s.truck) AND s.trip = coalesce($4, s.trip);
    IF visits IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the current plan of %s has no stop at station "%s"%s%s',
            delivery_date, station, ' by truck "' || truck || '"', ' on trip ' || trip);
    ELSIF (only_one OR visits[1].ended_at IS NOT NULL) AND (SELECT count(DISTINCT (v.truck, v.trip)) > 1 FROM unnest(visits) AS v) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" has several visits, so name the truck and the trip: %s', station,
            (SELECT string_agg(fuelplan.trip_name(v.truck, v.trip), ', ') FROM unnest(visits) AS v));
    END IF;
    RETURN visits[1];
END
$$;
-- +goose StatementEnd

-- A stop that has ended shows that its trip was loaded.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.end_stop(visit fuelplan.stop_progress, status text, reason text, at timestamptz, who text) RETURNS fuelplan.stop_results
LANGUAGE plpgsql AS $$
DECLARE
    held   fuelplan.plans := fuelplan.held_plan(visit.delivery_date, visit.region);
    ended  timestamptz := fuelplan.time_of_record(held, coalesce(at, visit.ended_at), visit.leaves_at);
    result fuelplan.stop_results;
BEGIN
    INSERT INTO fuelplan.loaded_trips
    VALUES (visit.delivery_date, visit.truck, visit.trip, held.region, held.id,
            least(ended, (SELECT t.leaves_at FROM fuelplan.plan_trips t WHERE (t.plan_id, t.truck, t.trip) = (held.id, visit.truck, visit.trip))),
            fuelplan.decider(who))
    ON CONFLICT DO NOTHING;
    INSERT INTO fuelplan.stop_results AS r (delivery_date, truck, trip, station, status, ended_at, reason, order_ids, recorded_by)
    VALUES (visit.delivery_date, visit.truck, visit.trip, visit.station, $2, ended, $3, visit.order_ids, fuelplan.decider(who))
    ON CONFLICT ON CONSTRAINT stop_results_pkey DO UPDATE
    SET status = excluded.status, ended_at = excluded.ended_at, reason = excluded.reason, recorded_by = excluded.recorded_by
    RETURNING r.* INTO result;
    RETURN result;
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_delivered(delivery_date date, station text, product text DEFAULT NULL, litres integer DEFAULT NULL,
                                          tank text DEFAULT NULL, truck text DEFAULT NULL, trip integer DEFAULT NULL,
                                          at timestamptz DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    visit   fuelplan.stop_progress := fuelplan.held_stop(delivery_date, station, truck, trip, litres IS NOT NULL);
    held    fuelplan.plans := fuelplan.held_plan(delivery_date, visit.region);
    result  fuelplan.stop_results := fuelplan.end_stop(visit, 'done', '', at, who);
    line    record;
    named   integer := 0;
    row_id  bigint;
    row_ids bigint[] := '{}';
    account text[] := '{}';
BEGIN
    IF litres NOT BETWEEN 0 AND 1000000000 THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s litres cannot have been delivered', litres);
    ELSIF litres IS NULL AND coalesce(product, tank) IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = 'give the litres that were delivered of it';
    ELSIF litres IS NULL AND visit.trip = 0 AND visit.status <> 'done' AND EXISTS (
        SELECT FROM fuelplan.plan_round_stops s WHERE (s.plan_id, s.truck, s.station) = (held.id, visit.truck, $2) AND s.products <> '{}'
    ) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is a top-up, so give the litres that it took', station);
    END IF;
    -- An estimate is no delivery, so the products of a top-up get their rows one by one.
    FOR line IN
        SELECT planned.*, d.id, d.litres AS recorded, $4 IS NOT NULL AND planned.product = coalesce($3, planned.product)
                   AND planned.tank IS NOT DISTINCT FROM coalesce($5, planned.tank) AS is_named
        FROM (SELECT l.product, l.tank, sum(l.litres) AS litres FROM fuelplan.plan_loads l
              WHERE (l.plan_id, l.truck, l.trip, l.station) = (held.id, visit.truck, visit.trip, $2) GROUP BY 1, 2
              UNION ALL
              SELECT q.product, NULL, CASE WHEN count(q.litres) = count(*) THEN sum(q.litres) END
              FROM fuelplan.plan_round_stops s, unnest(s.fixed_products || s.products, s.fixed_litres) AS q (product, litres)
              WHERE (s.plan_id, s.truck, 0, s.station) = (held.id, visit.truck, visit.trip, $2) GROUP BY 1) AS planned
        LEFT JOIN fuelplan.deliveries d ON d.id = ANY (result.delivery_ids) AND d.product = planned.product AND d.tank IS NOT DISTINCT FROM planned.tank
        ORDER BY 1, 2
    LOOP
        named := named + line.is_named::integer;
        line.litres := CASE WHEN line.is_named THEN $4 ELSE coalesce(line.recorded, line.litres) END;
        CONTINUE WHEN line.litres IS NULL;
        DELETE FROM fuelplan.deliveries WHERE id = line.id;
        INSERT INTO fuelplan.deliveries (delivery_date, station, product, litres, tank, time)
        VALUES ($1, $2, line.product, line.litres, line.tank, time '00:00' + least(greatest(
            (result.ended_at AT TIME ZONE coalesce(held.outline ->> 'timezone', 'UTC')) - $1::timestamp, '0'), '23:59')) RETURNING id INTO row_id;
        row_ids := row_ids || row_id;
        account := account || format('%s l of %s%s', line.litres, line.product, ' in tank ' || line.tank);
    END LOOP;
    IF litres IS NOT NULL AND named = 0 THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the stop at station "%s" delivers no %s%s; it has: %s',
            station, coalesce(product, 'fuel'), ' to tank ' || tank, coalesce(nullif(array_to_string(account, ', '), ''), 'other products'));
    ELSIF named > 1 THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the stop at station "%s" has several %s, so name the one that got %s l',
            station, CASE WHEN product IS NULL THEN 'products or tanks' ELSE 'tanks of ' || product END, litres);
    END IF;
    UPDATE fuelplan.stop_results r SET delivery_ids = row_ids
    WHERE (r.delivery_date, r.truck, r.trip, r.station) = ($1, visit.truck, visit.trip, $2);
    RETURN fuelplan.record_decision($1, visit.region, 'delivered',
        format('station %s is done by truck %s%s', station, visit.truck, ': ' || nullif(array_to_string(account, ', '), '')), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.record_delivered IS 'Records a stop as done, and fills deliveries. Call it once more for each product whose litres differed from the plan.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_failed(delivery_date date, station text, reason text DEFAULT '', truck text DEFAULT NULL,
                                       trip integer DEFAULT NULL, at timestamptz DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    visit  fuelplan.stop_progress := fuelplan.held_stop(delivery_date, station, truck, trip, false);
    result fuelplan.stop_results := fuelplan.end_stop(visit, 'failed', coalesce(btrim(reason), ''), at, who);
BEGIN
    DELETE FROM fuelplan.deliveries WHERE id = ANY (result.delivery_ids);
    RETURN fuelplan.record_decision($1, visit.region, 'failed',
        format('the stop of truck %s at station %s has failed%s', visit.truck, station, ': ' || nullif(result.reason, '')), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.record_failed IS 'Records that the truck came to a station and could not deliver.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.undo_record(delivery_date date, truck text, trip integer, station text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held    fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.truck_region(truck));
    row_ids bigint[];
BEGIN
    IF station IS NOT NULL THEN
        DELETE FROM fuelplan.stop_results r WHERE (r.delivery_date, r.truck, r.trip, r.station) = ($1, $2, $3, $4)
        RETURNING r.delivery_ids INTO row_ids;
    ELSIF EXISTS (SELECT FROM fuelplan.stop_results r WHERE (r.delivery_date, r.truck, r.trip) = ($1, $2, $3)) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s has stops that are recorded: undo those first', fuelplan.trip_name(truck, trip));
    ELSE
        DELETE FROM fuelplan.loaded_trips l WHERE (l.delivery_date, l.truck, l.trip) = ($1, $2, $3);
    END IF;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s has no such record on %s', fuelplan.trip_name(truck, trip), delivery_date);
    END IF;
    DELETE FROM fuelplan.deliveries WHERE id = ANY (row_ids);
    RETURN fuelplan.record_decision($1, held.region, 'undo',
        coalesce('the stop at station ' || station || ' is open again', fuelplan.trip_name(truck, trip) || ' is no longer loaded'), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.undo_record IS 'Takes back the record of a stop and its deliveries or, with no station, the record that a trip is loaded.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.trip_contents(plan_id bigint, truck text, trip integer) RETURNS text[]
LANGUAGE sql STABLE AS $$
    SELECT array_agg(content) FROM (
        SELECT (l.station, l.product, l.compartment, l.litres)::text FROM fuelplan.plan_loads l WHERE (l.plan_id, l.truck, l.trip) = ($1, $2, $3)
        UNION ALL
        SELECT s.station FROM fuelplan.plan_stops s WHERE (s.plan_id, s.truck, s.trip) = ($1, $2, $3)
        UNION ALL
        SELECT s.station FROM fuelplan.plan_round_stops s WHERE (s.plan_id, s.truck, 0) = ($1, $2, $3)
    ) AS t (content)
$$;
-- +goose StatementEnd

-- However a plan becomes current, it has each loaded trip with nothing that is not
-- aboard, and each stop that has ended. The trigger waits for the plan's own rows.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.keep_what_is_done() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    lost text;
BEGIN
    SELECT string_agg(fuelplan.trip_name(l.truck, l.trip), ', ' ORDER BY l.truck, l.trip) INTO lost
    FROM fuelplan.loaded_trips l, fuelplan.trip_contents(NEW.id, l.truck, l.trip) AS planned
    WHERE (l.delivery_date, l.region) = (NEW.delivery_date, NEW.region)
      AND (planned <@ fuelplan.trip_contents(l.plan_id, l.truck, l.trip)
           AND planned @> ARRAY(SELECT r.station FROM fuelplan.stop_results r
                                WHERE (r.delivery_date, r.truck, r.trip) = (l.delivery_date, l.truck, l.trip))) IS NOT TRUE;
    IF lost IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('version %s cannot be current, because it does not keep what has been loaded: %s', NEW.version, lost);
    END IF;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER keep_what_is_done AFTER INSERT OR UPDATE OF is_current ON fuelplan.plans
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.is_current) EXECUTE FUNCTION fuelplan.keep_what_is_done();

REVOKE EXECUTE ON FUNCTION fuelplan.time_of_record, fuelplan.record_loaded, fuelplan.held_stop, fuelplan.end_stop, fuelplan.record_delivered,
    fuelplan.record_failed, fuelplan.undo_record, fuelplan.trip_contents, fuelplan.keep_what_is_done FROM PUBLIC;
SELECT fuelplan.allow('SELECT', 'loaded_trips, stop_results, stop_progress', 'reader', 'dispatcher', 'planner');
SELECT fuelplan.allow('DELETE', 'loaded_trips', 'planner');
SELECT fuelplan.allow('EXECUTE', 'FUNCTION record_loaded, record_delivered, record_failed, undo_record', 'dispatcher', 'order_writer');
SELECT fuelplan.copy_column_comments();
