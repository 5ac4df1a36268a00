SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA fuelplan;
COMMENT ON SCHEMA fuelplan IS 'Fuel-delivery planning. Write orders to the table orders; read plans from the views.';
CREATE TYPE fuelplan.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);
CREATE FUNCTION fuelplan.announce_plan() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_notify('fuelplan_plans', json_build_object('delivery_date', NEW.delivery_date, 'region', NEW.region,
        'version', NEW.version, 'alternative', NEW.alternative, 'unserved', NEW.unserved)::text);
    RETURN NULL;
END
$$;
CREATE FUNCTION fuelplan.approve_plan(delivery_date date, version integer DEFAULT NULL::integer, region text DEFAULT NULL::text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    held fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.named_region(region));
BEGIN
    IF version <> held.version THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the current plan of %s is version %s, not %s: look at it again, or choose version %s first',
            delivery_date, held.version, version, version);
    END IF;
    UPDATE fuelplan.plans SET approved_by = fuelplan.decider(who), approved_at = now() WHERE id = held.id;
    RETURN fuelplan.record_decision($1, held.region, 'approve', format('version %s is approved', held.version), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.approve_plan(delivery_date date, version integer, region text, who text) IS 'Keeps scheduled runs from replacing the current plan. A version, if given, must be the current one.';
CREATE FUNCTION fuelplan.choose_plan(delivery_date date, version integer DEFAULT NULL::integer, alternative integer DEFAULT 0, region text DEFAULT NULL::text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    held   fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.named_region(region));
    label  text := format('version %s', coalesce(version, held.version)) || coalesce(', alternative ' || nullif(alternative, 0), '');
    wanted record;
BEGIN
    SELECT v.plan_id, v.stale INTO wanted FROM fuelplan.plan_versions v
    WHERE v.delivery_date = $1 AND v.region = held.region AND v.version = coalesce($2, held.version) AND v.alternative = coalesce($3, 0);
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s has no %s; the view plan_versions lists what it has', delivery_date, label);
    END IF;
    UPDATE fuelplan.plans SET is_current = false WHERE id = held.id;
    UPDATE fuelplan.plans SET is_current = true, was_current = true, chosen_by = fuelplan.decider(who), chosen_at = now() WHERE id = wanted.plan_id;
    RETURN fuelplan.record_decision($1, held.region, 'choose',
        label || ' is current' || CASE WHEN wanted.stale THEN ', and stale: its orders or trucks have changed since' ELSE '' END, who);
END
$_$;
COMMENT ON FUNCTION fuelplan.choose_plan(delivery_date date, version integer, alternative integer, region text, who text) IS 'Makes a version, or one of its alternatives, current.';
CREATE FUNCTION fuelplan.decider(who text) RETURNS text
    LANGUAGE sql STABLE
    AS $_$
    SELECT coalesce(nullif(btrim($1), ''), session_user::text)
$_$;
CREATE FUNCTION fuelplan.grant_roles() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'fuelplan', 'pg_temp'
    AS $$
DECLARE
    role_name text;
    relation  regclass;
BEGIN
    FOREACH role_name IN ARRAY '{fuelplan_reader, fuelplan_order_writer, fuelplan_dispatcher, fuelplan_planner}'::text[] LOOP
        IF to_regrole(role_name) IS NULL THEN
            BEGIN
                EXECUTE format('CREATE ROLE %I NOLOGIN', role_name);
            EXCEPTION WHEN duplicate_object OR unique_violation THEN
                NULL;
            END;
        END IF;
        EXECUTE format('GRANT USAGE ON SCHEMA fuelplan TO %I', role_name);
    END LOOP;
    FOR relation IN SELECT oid FROM pg_class WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'v' LOOP
        EXECUTE format('GRANT SELECT ON %s TO fuelplan_reader, fuelplan_dispatcher, fuelplan_planner', relation);
    END LOOP;
    -- What `fuelplan report` reads.
    GRANT SELECT ON schema_migrations, plans, plan_trips, plan_stops, plan_loads, plan_breaks, plan_unserved,
        plan_comparisons, plan_changes, plan_rounds, plan_round_loads, plan_round_stops, decisions, pins, locks
        TO fuelplan_reader, fuelplan_dispatcher, fuelplan_planner;
    GRANT EXECUTE ON FUNCTION named_region TO fuelplan_reader, fuelplan_dispatcher, fuelplan_planner;
    GRANT SELECT, INSERT, UPDATE, DELETE ON orders, deliveries TO fuelplan_order_writer;
    GRANT SELECT ON stations, products TO fuelplan_order_writer;
    GRANT SELECT ON stations, trucks TO fuelplan_dispatcher;
    GRANT SELECT, INSERT, UPDATE, DELETE ON unavailable, manual_plans TO fuelplan_dispatcher;
    GRANT EXECUTE ON FUNCTION pin_station, unpin_station, lock_trip, unlock_trip,
        approve_plan, unapprove_plan, choose_plan, replan TO fuelplan_dispatcher;
    GRANT SELECT ON depots, stations, products, trucks, unavailable, roads, zones, orders, deliveries, manual_plans
        TO fuelplan_planner;
    GRANT INSERT ON plans, plan_trips, plan_stops, plan_loads, plan_breaks, plan_unserved, plan_comparisons,
        plan_changes, plan_rounds, plan_round_loads, plan_round_stops, decisions TO fuelplan_planner;
    GRANT UPDATE (is_current) ON plans TO fuelplan_planner;
    GRANT SELECT, INSERT, UPDATE ON days TO fuelplan_planner;
    GRANT SELECT, INSERT, UPDATE, DELETE ON runs TO fuelplan_planner;
    GRANT SELECT, INSERT, DELETE ON snapshots TO fuelplan_planner;
    GRANT EXECUTE ON FUNCTION hold_day, record_decision, decider TO fuelplan_planner;
    FOR relation IN SELECT oid FROM pg_class WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'r'
                                               AND relname LIKE 'river\_%' AND relname <> 'river_migration' LOOP
        EXECUTE format('GRANT SELECT, INSERT, UPDATE, DELETE ON %s TO fuelplan_planner', relation);
    END LOOP;
    FOR relation IN SELECT oid FROM pg_class WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'S' AND relname LIKE 'river\_%' LOOP
        EXECUTE format('GRANT USAGE ON SEQUENCE %s TO fuelplan_planner', relation);
    END LOOP;
END
$$;
COMMENT ON FUNCTION fuelplan.grant_roles() IS 'Creates the fuelplan roles where they are missing, and grants their rights.';
CREATE FUNCTION fuelplan.has_length(starts time without time zone, ends time without time zone) RETURNS boolean
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ends IS NULL OR coalesce(starts, '00:00') - ends NOT IN ('0 hours', '24 hours')
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE fuelplan.plans (
    id bigint NOT NULL,
    delivery_date date NOT NULL,
    region text NOT NULL,
    version integer NOT NULL,
    alternative integer DEFAULT 0 NOT NULL,
    run_id bigint NOT NULL,
    is_current boolean DEFAULT false NOT NULL,
    was_current boolean DEFAULT false NOT NULL,
    planned_at timestamp with time zone DEFAULT now() NOT NULL,
    chosen_by text,
    chosen_at timestamp with time zone,
    approved_by text,
    approved_at timestamp with time zone,
    trips integer NOT NULL,
    litres bigint NOT NULL,
    unserved integer NOT NULL,
    km numeric NOT NULL,
    plan_cost numeric NOT NULL,
    distance_cost numeric NOT NULL,
    toll_cost numeric NOT NULL,
    freight_cost numeric NOT NULL,
    fixed_cost numeric NOT NULL,
    time_cost numeric NOT NULL,
    balance numeric NOT NULL,
    extra_cost numeric NOT NULL,
    top_up_expected_cost numeric,
    top_up_saving numeric,
    estimated_legs integer NOT NULL,
    proven_optimal boolean NOT NULL,
    notes text[] NOT NULL,
    input_digest bytea NOT NULL,
    orders_digest bytea,
    format integer NOT NULL,
    options jsonb NOT NULL,
    plan jsonb NOT NULL,
    outline jsonb NOT NULL,
    CONSTRAINT plans_approved_by_someone CHECK (((approved_by IS NULL) = (approved_at IS NULL)))
);
COMMENT ON TABLE fuelplan.plans IS 'Every version of every plan, and its alternatives. Read them in plan_versions.';
COMMENT ON COLUMN fuelplan.plans.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.plans.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.plans.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.plans.version IS 'Counts the plans of a region and date, from 1.';
COMMENT ON COLUMN fuelplan.plans.alternative IS '0 for the best plan of the version, then 1, 2, ... for the next best.';
COMMENT ON COLUMN fuelplan.plans.run_id IS 'The run''s number. A higher one started later.';
COMMENT ON COLUMN fuelplan.plans.is_current IS 'This is the plan in force for its region and date.';
COMMENT ON COLUMN fuelplan.plans.was_current IS 'The plan is current or once was. No older run replaces it or its successors.';
COMMENT ON COLUMN fuelplan.plans.planned_at IS 'When the plan was stored.';
COMMENT ON COLUMN fuelplan.plans.chosen_by IS 'Who last made this plan current; null if only its run did.';
COMMENT ON COLUMN fuelplan.plans.chosen_at IS 'When a dispatcher last made this plan current.';
COMMENT ON COLUMN fuelplan.plans.approved_by IS 'Who approved the plan.';
COMMENT ON COLUMN fuelplan.plans.approved_at IS 'When the plan was approved. No scheduled run replaces an approved plan.';
COMMENT ON COLUMN fuelplan.plans.trips IS 'The number of trips.';
COMMENT ON COLUMN fuelplan.plans.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plans.unserved IS 'The number of orders left out.';
COMMENT ON COLUMN fuelplan.plans.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.plans.plan_cost IS 'The total cost of the fixed orders. Top-up rounds are not in it.';
COMMENT ON COLUMN fuelplan.plans.distance_cost IS 'The part of plan_cost that is kilometres.';
COMMENT ON COLUMN fuelplan.plans.toll_cost IS 'The part of plan_cost that is tolls.';
COMMENT ON COLUMN fuelplan.plans.freight_cost IS 'The part of plan_cost that is the zone tariff.';
COMMENT ON COLUMN fuelplan.plans.fixed_cost IS 'The part of plan_cost that is the used trucks'' fixed costs.';
COMMENT ON COLUMN fuelplan.plans.time_cost IS 'The part of plan_cost that is working hours.';
COMMENT ON COLUMN fuelplan.plans.balance IS 'The weighted unevenness of working time. It is not money, and not in plan_cost.';
COMMENT ON COLUMN fuelplan.plans.extra_cost IS 'What an alternative costs beyond the best plan of its version.';
COMMENT ON COLUMN fuelplan.plans.top_up_expected_cost IS 'The expected cost of the top-up rounds; null where there are none.';
COMMENT ON COLUMN fuelplan.plans.top_up_saving IS 'What the driver''s card saves on average over returning to the depot only when empty.';
COMMENT ON COLUMN fuelplan.plans.estimated_legs IS 'How many legs have no road, and were estimated from coordinates.';
COMMENT ON COLUMN fuelplan.plans.proven_optimal IS 'No better plan of the fixed orders exists.';
COMMENT ON COLUMN fuelplan.plans.notes IS 'Pins and locks that could not be kept, and trucks that were set aside, with the reasons.';
COMMENT ON COLUMN fuelplan.plans.input_digest IS 'SHA-256 of the input. A scheduled run that reads the same input makes no new plan.';
COMMENT ON COLUMN fuelplan.plans.orders_digest IS 'SHA-256 of the date''s orders, by which staleness is told.';
COMMENT ON COLUMN fuelplan.plans.format IS 'The version of the stored encoding.';
COMMENT ON COLUMN fuelplan.plans.options IS 'The search''s settings, as JSON.';
COMMENT ON COLUMN fuelplan.plans.plan IS 'The whole plan, as `fuelplan solve --json` prints it. Its alternatives are rows of their own.';
COMMENT ON COLUMN fuelplan.plans.outline IS 'The input as JSON, less roads and history. It is never pruned.';
CREATE FUNCTION fuelplan.held_plan(delivery_date date, region text) RETURNS fuelplan.plans
    LANGUAGE plpgsql
    AS $_$
DECLARE
    held fuelplan.plans;
BEGIN
    PERFORM fuelplan.hold_day($1, $2);
    SELECT * INTO held FROM fuelplan.plans p WHERE p.delivery_date = $1 AND p.region = $2 AND p.is_current;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('%s has no plan yet', delivery_date);
    END IF;
    RETURN held;
END
$_$;
CREATE FUNCTION fuelplan.hold_day(delivery_date date, region text) RETURNS void
    LANGUAGE sql
    AS $_$
    INSERT INTO fuelplan.days (delivery_date, region) VALUES ($1, $2) ON CONFLICT DO NOTHING;
    SELECT FROM fuelplan.days d WHERE d.delivery_date = $1 AND d.region = $2 FOR UPDATE;
$_$;
CREATE FUNCTION fuelplan.is_code_list(codes text[]) RETURNS boolean
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT coalesce(array_ndims(codes), 1) = 1
       AND NOT EXISTS (SELECT FROM unnest(codes) AS code WHERE code IS NULL OR btrim(code) = '')
$$;
CREATE FUNCTION fuelplan.keep_sites() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    CASE TG_OP
    WHEN 'INSERT' THEN
        INSERT INTO fuelplan.sites VALUES (to_jsonb(NEW) ->> TG_ARGV[0]);
    WHEN 'UPDATE' THEN
        UPDATE fuelplan.sites SET site = to_jsonb(NEW) ->> TG_ARGV[0] WHERE site = to_jsonb(OLD) ->> TG_ARGV[0];
    WHEN 'DELETE' THEN
        DELETE FROM fuelplan.sites WHERE site = to_jsonb(OLD) ->> TG_ARGV[0];
    ELSE
        DELETE FROM fuelplan.sites
        WHERE site NOT IN (SELECT depot FROM fuelplan.depots UNION ALL SELECT station FROM fuelplan.stations);
    END CASE;
    RETURN NULL;
END
$$;
CREATE FUNCTION fuelplan.lock_trip(delivery_date date, truck text, trip integer DEFAULT 1, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    held  fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.truck_region(truck));
    stops text[] := (SELECT t.stations FROM fuelplan.plan_trips t WHERE t.plan_id = held.id AND t.truck = $2 AND t.trip = $3);
BEGIN
    IF stops IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" has no trip %s in the current plan of %s', truck, trip, delivery_date);
    END IF;
    DELETE FROM fuelplan.locks l WHERE l.delivery_date = $1 AND l.truck = $2 AND l.stations && stops;
    INSERT INTO fuelplan.locks (delivery_date, truck, trip, stations)
    SELECT $1, $2, CASE WHEN bool_or(l.trip = $3) THEN max(l.trip) + 1 ELSE $3 END, stops
    FROM fuelplan.locks l WHERE l.delivery_date = $1 AND l.truck = $2;
    RETURN fuelplan.record_decision($1, held.region, 'lock',
        format('trip %s of truck %s is locked: %s', trip, truck, array_to_string(stops, ', ')), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.lock_trip(delivery_date date, truck text, trip integer, who text) IS 'Keeps a trip of the current plan as it is in later plans of the date.';
CREATE FUNCTION fuelplan.named_region(region text) RETURNS text
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    known text[] := coalesce((SELECT array_agg(r.region ORDER BY r.region) FROM fuelplan.regions r), '{default}');
BEGIN
    IF region IS NULL AND cardinality(known) = 1 THEN
        RETURN known[1];
    ELSIF region IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('there are several regions; name one of: %s', array_to_string(known, ', '));
    ELSIF region <> ALL (known) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('region "%s" is unknown; the regions are: %s', region, array_to_string(known, ', '));
    END IF;
    RETURN region;
END
$$;
CREATE FUNCTION fuelplan.pin_station(delivery_date date, station text, truck text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    home text := (SELECT s.region FROM fuelplan.stations s WHERE s.station = $2);
BEGIN
    IF home IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is unknown', station);
    ELSIF home <> fuelplan.truck_region(truck) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is in region "%s", and truck "%s" is not', station, home, truck);
    END IF;
    INSERT INTO fuelplan.pins (delivery_date, station, truck) VALUES ($1, $2, $3)
    ON CONFLICT ON CONSTRAINT pins_pkey DO UPDATE SET truck = excluded.truck, source = NULL;
    RETURN fuelplan.record_decision($1, home, 'pin', format('station %s is pinned to truck %s', station, truck), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.pin_station(delivery_date date, station text, truck text, who text) IS 'Asks that a station be served by one truck in later plans of the date.';
CREATE FUNCTION fuelplan.record_decision(delivery_date date, region text, action text, detail text, who text) RETURNS text
    LANGUAGE sql
    AS $_$
    INSERT INTO fuelplan.decisions (delivery_date, region, action, detail, decided_by)
    VALUES ($1, $2, $3, $4, fuelplan.decider($5))
    RETURNING decisions.detail
$_$;
CREATE FUNCTION fuelplan.replan(delivery_date date, region text DEFAULT NULL::text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    home text := fuelplan.named_region(region);
BEGIN
    IF (delivery_date BETWEEN '0001-01-01' AND '9999-12-31') IS NOT TRUE THEN
        RAISE invalid_parameter_value USING MESSAGE = format('"%s" is not a delivery date', delivery_date);
    END IF;
    PERFORM fuelplan.hold_day($1, home);
    UPDATE fuelplan.days d SET asked = asked + 1, replan_asked = asked + 1, replan_by = fuelplan.decider(who)
    WHERE d.delivery_date = $1 AND d.region = home;
    RETURN fuelplan.record_decision($1, home, 'replan', 'a new plan with few changes is asked for', who);
END
$_$;
COMMENT ON FUNCTION fuelplan.replan(delivery_date date, region text, who text) IS 'Asks the daemon to plan the date again with few changes. The view changes then lists them.';
CREATE FUNCTION fuelplan.river_job_state_in_bitmask(bitmask bit, state fuelplan.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;
CREATE FUNCTION fuelplan.truck_region(truck text) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
    home text := (SELECT d.region FROM fuelplan.trucks t JOIN fuelplan.depots d USING (depot) WHERE t.truck = $1);
BEGIN
    IF home IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" is not in the fleet', truck);
    END IF;
    RETURN home;
END
$_$;
CREATE FUNCTION fuelplan.unapprove_plan(delivery_date date, region text DEFAULT NULL::text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    held fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.named_region(region));
BEGIN
    IF held.approved_at IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the current plan of %s is not approved', delivery_date);
    END IF;
    UPDATE fuelplan.plans SET approved_by = NULL, approved_at = NULL WHERE id = held.id;
    RETURN fuelplan.record_decision($1, held.region, 'unapprove', format('version %s is no longer approved', held.version), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.unapprove_plan(delivery_date date, region text, who text) IS 'Undoes approve_plan.';
CREATE FUNCTION fuelplan.unlock_trip(delivery_date date, truck text, trip integer DEFAULT NULL::integer, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
    stops text[] := (SELECT t.stations FROM fuelplan.trips t WHERE t.delivery_date = $1 AND t.truck = $2 AND t.trip = $3 AND t.locked);
    freed text;
BEGIN
    WITH gone AS (
        DELETE FROM fuelplan.locks l
        WHERE l.delivery_date = $1 AND l.truck = $2 AND ($3 IS NULL OR coalesce(l.stations = stops, l.trip = $3))
        RETURNING l.trip, l.stations)
    SELECT string_agg(array_to_string(g.stations, ', '), '; ' ORDER BY g.trip) INTO freed FROM gone g;
    IF freed IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" has no such locked trip on %s', truck, delivery_date);
    END IF;
    RETURN fuelplan.record_decision($1, fuelplan.truck_region(truck), 'unlock', format('truck %s is no longer locked to %s', truck, freed), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.unlock_trip(delivery_date date, truck text, trip integer, who text) IS 'Undoes lock_trip, for one trip or for all of the truck''s.';
CREATE FUNCTION fuelplan.unpin_station(delivery_date date, station text, who text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
BEGIN
    DELETE FROM fuelplan.pins p WHERE p.delivery_date = $1 AND p.station = $2;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is not pinned on %s', station, delivery_date);
    END IF;
    RETURN fuelplan.record_decision($1, (SELECT s.region FROM fuelplan.stations s WHERE s.station = $2),
        'unpin', format('station %s is no longer pinned', station), who);
END
$_$;
COMMENT ON FUNCTION fuelplan.unpin_station(delivery_date date, station text, who text) IS 'Undoes pin_station.';
CREATE TABLE fuelplan.orders (
    id bigint NOT NULL,
    delivery_date date NOT NULL,
    station text NOT NULL,
    product text NOT NULL,
    litres integer NOT NULL,
    min_litres integer,
    max_litres integer,
    return_litres integer DEFAULT 0 NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    top_up boolean DEFAULT false NOT NULL,
    spread numeric,
    source text,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT orders_date_in_range CHECK (((delivery_date >= '0001-01-01'::date) AND (delivery_date <= '9999-12-31'::date))),
    CONSTRAINT orders_litres_positive CHECK (((litres > 0) OR ((litres = 0) AND (return_litres > 0)))),
    CONSTRAINT orders_litres_within_limit CHECK (((litres <= 1000000000) AND (max_litres <= 1000000000))),
    CONSTRAINT orders_max_litres_include_order CHECK ((max_litres >= litres)),
    CONSTRAINT orders_min_litres_include_order CHECK (((min_litres >= 1) AND (min_litres <= litres))),
    CONSTRAINT orders_product_not_empty CHECK ((btrim(product) <> ''::text)),
    CONSTRAINT orders_return_litres_in_range CHECK (((return_litres >= 0) AND (return_litres <= 1000000000))),
    CONSTRAINT orders_spread_in_range CHECK (((spread >= (0)::numeric) AND (spread <= (1)::numeric)))
);
COMMENT ON TABLE fuelplan.orders IS 'The order book. Rows for one date, station and product are planned as their sum.';
COMMENT ON COLUMN fuelplan.orders.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.orders.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.orders.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.orders.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.orders.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.orders.min_litres IS 'The least that may be delivered; null is litres.';
COMMENT ON COLUMN fuelplan.orders.max_litres IS 'The most that may be delivered; null is litres.';
COMMENT ON COLUMN fuelplan.orders.return_litres IS 'What the station hands back. It needs a bulk truck.';
COMMENT ON COLUMN fuelplan.orders.priority IS 'Higher is served first when not all can be.';
COMMENT ON COLUMN fuelplan.orders.top_up IS 'The quantity is known only on arrival, and litres is an estimate.';
COMMENT ON COLUMN fuelplan.orders.spread IS 'A top-up''s standard deviation as a fraction of litres; null takes the setting.';
COMMENT ON COLUMN fuelplan.orders.source IS 'The file that the row was imported from; null if it was written by SQL.';
COMMENT ON COLUMN fuelplan.orders.created_at IS 'When the row was inserted.';
CREATE TABLE fuelplan.stations (
    station text NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    lat double precision,
    lon double precision,
    opens time(0) without time zone,
    closes time(0) without time zone,
    service_minutes double precision,
    trucks text[] DEFAULT '{}'::text[] NOT NULL,
    region text DEFAULT 'default'::text NOT NULL,
    source text,
    CONSTRAINT stations_code_not_empty CHECK ((btrim(station) <> ''::text)),
    CONSTRAINT stations_lat_in_range CHECK (((lat >= ('-90'::integer)::double precision) AND (lat <= (90)::double precision))),
    CONSTRAINT stations_lat_with_lon CHECK (((lat IS NULL) = (lon IS NULL))),
    CONSTRAINT stations_lon_in_range CHECK (((lon >= ('-180'::integer)::double precision) AND (lon <= (180)::double precision))),
    CONSTRAINT stations_region_is_a_name CHECK (((btrim(region) <> ''::text) AND (length(region) <= 200))),
    CONSTRAINT stations_service_minutes_in_range CHECK (((service_minutes >= (0)::double precision) AND (service_minutes <= (166666)::double precision))),
    CONSTRAINT stations_trucks_are_codes CHECK (fuelplan.is_code_list(trucks)),
    CONSTRAINT stations_window_has_length CHECK (fuelplan.has_length(opens, closes))
);
COMMENT ON TABLE fuelplan.stations IS 'The places that order fuel.';
COMMENT ON COLUMN fuelplan.stations.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.stations.name IS 'The name to show.';
COMMENT ON COLUMN fuelplan.stations.lat IS 'Latitude in degrees.';
COMMENT ON COLUMN fuelplan.stations.lon IS 'Longitude in degrees.';
COMMENT ON COLUMN fuelplan.stations.opens IS 'The earliest start of service, on the wall clock.';
COMMENT ON COLUMN fuelplan.stations.closes IS 'The latest start of service. Earlier than opens means on the next day.';
COMMENT ON COLUMN fuelplan.stations.service_minutes IS 'The length of a stop here; null takes the setting.';
COMMENT ON COLUMN fuelplan.stations.trucks IS 'The only trucks that can enter; empty is all.';
COMMENT ON COLUMN fuelplan.stations.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.stations.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE VIEW fuelplan.order_books AS
 SELECT o.delivery_date,
    s.region,
    count(*) AS orders,
    sum(o.litres) AS litres,
    sha256(convert_to(string_agg(content.line, ''::text ORDER BY (content.line COLLATE "C")), 'UTF8'::name)) AS orders_digest
   FROM ((fuelplan.orders o
     JOIN fuelplan.stations s USING (station))
     CROSS JOIN LATERAL ( SELECT (ROW(o.station, o.product, o.litres, o.min_litres, o.max_litres, o.return_litres, o.priority, o.top_up, trim_scale(o.spread)))::text AS line) content)
  GROUP BY o.delivery_date, s.region;
COMMENT ON VIEW fuelplan.order_books IS 'The orders of each region and date, in sum.';
COMMENT ON COLUMN fuelplan.order_books.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.order_books.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.order_books.orders IS 'The number of order rows.';
COMMENT ON COLUMN fuelplan.order_books.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.order_books.orders_digest IS 'SHA-256 of the date''s orders, by which staleness is told.';
CREATE TABLE fuelplan.plan_rounds (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    depot text NOT NULL,
    stations text[] NOT NULL,
    km numeric NOT NULL,
    expected_minutes numeric NOT NULL,
    expected_cost numeric NOT NULL,
    when_empty_cost numeric NOT NULL,
    high_cost numeric NOT NULL,
    expected_reloads double precision NOT NULL,
    method text NOT NULL,
    flags text[] NOT NULL
);
COMMENT ON TABLE fuelplan.plan_rounds IS 'The top-up rounds of every plan version.';
COMMENT ON COLUMN fuelplan.plan_rounds.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_rounds.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_rounds.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.plan_rounds.stations IS 'The stations'' codes in driving order.';
COMMENT ON COLUMN fuelplan.plan_rounds.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.plan_rounds.expected_minutes IS 'The round''s length on average.';
COMMENT ON COLUMN fuelplan.plan_rounds.expected_cost IS 'The round''s cost on average, with freight and the truck''s fixed cost.';
COMMENT ON COLUMN fuelplan.plan_rounds.when_empty_cost IS 'The expected cost if the driver returns to the depot only when empty.';
COMMENT ON COLUMN fuelplan.plan_rounds.high_cost IS 'The cost that nine days in ten stay within.';
COMMENT ON COLUMN fuelplan.plan_rounds.expected_reloads IS 'How often the truck comes back for more, on average.';
COMMENT ON COLUMN fuelplan.plan_rounds.method IS 'How the round''s policy was found: exact or heuristic.';
COMMENT ON COLUMN fuelplan.plan_rounds.flags IS 'The rules in force that the round does not honour.';
CREATE TABLE fuelplan.plan_trips (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    trip integer NOT NULL,
    depot text NOT NULL,
    stations text[] NOT NULL,
    litres bigint NOT NULL,
    km numeric NOT NULL,
    cost numeric NOT NULL,
    work_minutes numeric NOT NULL,
    loads_at timestamp with time zone NOT NULL,
    leaves_at timestamp with time zone NOT NULL,
    returns_at timestamp with time zone NOT NULL
);
COMMENT ON TABLE fuelplan.plan_trips IS 'The trips of every plan version.';
COMMENT ON COLUMN fuelplan.plan_trips.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_trips.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_trips.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_trips.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.plan_trips.stations IS 'The stations'' codes in driving order.';
COMMENT ON COLUMN fuelplan.plan_trips.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plan_trips.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.plan_trips.cost IS 'The trip''s cost, with the truck''s fixed cost on its first trip.';
COMMENT ON COLUMN fuelplan.plan_trips.work_minutes IS 'Loading, driving and service, without waiting and breaks.';
COMMENT ON COLUMN fuelplan.plan_trips.loads_at IS 'When loading starts at the depot.';
COMMENT ON COLUMN fuelplan.plan_trips.leaves_at IS 'When the truck drives off.';
COMMENT ON COLUMN fuelplan.plan_trips.returns_at IS 'When the truck is back at its depot.';
CREATE TABLE fuelplan.unavailable (
    truck text NOT NULL,
    from_date date NOT NULL,
    to_date date NOT NULL,
    reason text DEFAULT ''::text NOT NULL,
    source text,
    CONSTRAINT unavailable_ends_after_it_starts CHECK ((to_date >= from_date))
);
COMMENT ON TABLE fuelplan.unavailable IS 'Dates on which a truck is not used.';
COMMENT ON COLUMN fuelplan.unavailable.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.unavailable.from_date IS 'The first date, inclusive.';
COMMENT ON COLUMN fuelplan.unavailable.to_date IS 'The last date, inclusive.';
COMMENT ON COLUMN fuelplan.unavailable.reason IS 'Why the truck is away.';
COMMENT ON COLUMN fuelplan.unavailable.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE VIEW fuelplan.plan_versions AS
 SELECT p.delivery_date,
    p.region,
    p.version,
    p.alternative,
    p.is_current,
    freshness.stale,
    p.plan_cost,
    p.extra_cost,
    p.km,
    p.trips,
    p.litres,
    p.unserved,
    p.distance_cost,
    p.toll_cost,
    p.freight_cost,
    p.fixed_cost,
    p.time_cost,
    p.balance,
    p.top_up_expected_cost,
    p.top_up_saving,
    p.estimated_legs,
    p.proven_optimal,
    p.notes,
    p.planned_at,
    p.chosen_by,
    p.chosen_at,
    p.approved_by,
    p.approved_at,
    p.run_id,
    p.id AS plan_id
   FROM (fuelplan.plans p
     CROSS JOIN LATERAL ( SELECT ((p.orders_digest IS DISTINCT FROM ( SELECT b.orders_digest
                   FROM fuelplan.order_books b
                  WHERE ((b.delivery_date = p.delivery_date) AND (b.region = p.region)))) OR (EXISTS ( SELECT
                   FROM fuelplan.unavailable u
                  WHERE (((p.delivery_date >= u.from_date) AND (p.delivery_date <= u.to_date)) AND (u.truck IN ( SELECT plan_trips.truck
                           FROM fuelplan.plan_trips
                          WHERE (plan_trips.plan_id = p.id)
                        UNION ALL
                         SELECT plan_rounds.truck
                           FROM fuelplan.plan_rounds
                          WHERE (plan_rounds.plan_id = p.id))))))) AS stale
         OFFSET 0) freshness);
COMMENT ON VIEW fuelplan.plan_versions IS 'Every version of each date''s plan, and its alternatives.';
COMMENT ON COLUMN fuelplan.plan_versions.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.plan_versions.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.plan_versions.version IS 'Counts the plans of a region and date, from 1.';
COMMENT ON COLUMN fuelplan.plan_versions.alternative IS '0 for the best plan of the version, then 1, 2, ... for the next best.';
COMMENT ON COLUMN fuelplan.plan_versions.is_current IS 'This is the plan in force for its region and date.';
COMMENT ON COLUMN fuelplan.plan_versions.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.plan_versions.plan_cost IS 'The total cost of the fixed orders. Top-up rounds are not in it.';
COMMENT ON COLUMN fuelplan.plan_versions.extra_cost IS 'What an alternative costs beyond the best plan of its version.';
COMMENT ON COLUMN fuelplan.plan_versions.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.plan_versions.trips IS 'The number of trips.';
COMMENT ON COLUMN fuelplan.plan_versions.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plan_versions.unserved IS 'The number of orders left out.';
COMMENT ON COLUMN fuelplan.plan_versions.distance_cost IS 'The part of plan_cost that is kilometres.';
COMMENT ON COLUMN fuelplan.plan_versions.toll_cost IS 'The part of plan_cost that is tolls.';
COMMENT ON COLUMN fuelplan.plan_versions.freight_cost IS 'The part of plan_cost that is the zone tariff.';
COMMENT ON COLUMN fuelplan.plan_versions.fixed_cost IS 'The part of plan_cost that is the used trucks'' fixed costs.';
COMMENT ON COLUMN fuelplan.plan_versions.time_cost IS 'The part of plan_cost that is working hours.';
COMMENT ON COLUMN fuelplan.plan_versions.balance IS 'The weighted unevenness of working time. It is not money, and not in plan_cost.';
COMMENT ON COLUMN fuelplan.plan_versions.top_up_expected_cost IS 'The expected cost of the top-up rounds; null where there are none.';
COMMENT ON COLUMN fuelplan.plan_versions.top_up_saving IS 'What the driver''s card saves on average over returning to the depot only when empty.';
COMMENT ON COLUMN fuelplan.plan_versions.estimated_legs IS 'How many legs have no road, and were estimated from coordinates.';
COMMENT ON COLUMN fuelplan.plan_versions.proven_optimal IS 'No better plan of the fixed orders exists.';
COMMENT ON COLUMN fuelplan.plan_versions.notes IS 'Pins and locks that could not be kept, and trucks that were set aside, with the reasons.';
COMMENT ON COLUMN fuelplan.plan_versions.planned_at IS 'When the plan was stored.';
COMMENT ON COLUMN fuelplan.plan_versions.chosen_by IS 'Who last made this plan current; null if only its run did.';
COMMENT ON COLUMN fuelplan.plan_versions.chosen_at IS 'When a dispatcher last made this plan current.';
COMMENT ON COLUMN fuelplan.plan_versions.approved_by IS 'Who approved the plan.';
COMMENT ON COLUMN fuelplan.plan_versions.approved_at IS 'When the plan was approved. No scheduled run replaces an approved plan.';
COMMENT ON COLUMN fuelplan.plan_versions.run_id IS 'The run''s number. A higher one started later.';
COMMENT ON COLUMN fuelplan.plan_versions.plan_id IS 'The id in plans.';
CREATE VIEW fuelplan.current_plans AS
 SELECT plan_versions.delivery_date,
    plan_versions.region,
    plan_versions.version,
    plan_versions.alternative,
    plan_versions.is_current,
    plan_versions.stale,
    plan_versions.plan_cost,
    plan_versions.extra_cost,
    plan_versions.km,
    plan_versions.trips,
    plan_versions.litres,
    plan_versions.unserved,
    plan_versions.distance_cost,
    plan_versions.toll_cost,
    plan_versions.freight_cost,
    plan_versions.fixed_cost,
    plan_versions.time_cost,
    plan_versions.balance,
    plan_versions.top_up_expected_cost,
    plan_versions.top_up_saving,
    plan_versions.estimated_legs,
    plan_versions.proven_optimal,
    plan_versions.notes,
    plan_versions.planned_at,
    plan_versions.chosen_by,
    plan_versions.chosen_at,
    plan_versions.approved_by,
    plan_versions.approved_at,
    plan_versions.run_id,
    plan_versions.plan_id
   FROM fuelplan.plan_versions
  WHERE plan_versions.is_current;
COMMENT ON VIEW fuelplan.current_plans IS 'The plan in force for each region and date.';
COMMENT ON COLUMN fuelplan.current_plans.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.current_plans.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.current_plans.version IS 'Counts the plans of a region and date, from 1.';
COMMENT ON COLUMN fuelplan.current_plans.alternative IS '0 for the best plan of the version, then 1, 2, ... for the next best.';
COMMENT ON COLUMN fuelplan.current_plans.is_current IS 'This is the plan in force for its region and date.';
COMMENT ON COLUMN fuelplan.current_plans.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.current_plans.plan_cost IS 'The total cost of the fixed orders. Top-up rounds are not in it.';
COMMENT ON COLUMN fuelplan.current_plans.extra_cost IS 'What an alternative costs beyond the best plan of its version.';
COMMENT ON COLUMN fuelplan.current_plans.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.current_plans.trips IS 'The number of trips.';
COMMENT ON COLUMN fuelplan.current_plans.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.current_plans.unserved IS 'The number of orders left out.';
COMMENT ON COLUMN fuelplan.current_plans.distance_cost IS 'The part of plan_cost that is kilometres.';
COMMENT ON COLUMN fuelplan.current_plans.toll_cost IS 'The part of plan_cost that is tolls.';
COMMENT ON COLUMN fuelplan.current_plans.freight_cost IS 'The part of plan_cost that is the zone tariff.';
COMMENT ON COLUMN fuelplan.current_plans.fixed_cost IS 'The part of plan_cost that is the used trucks'' fixed costs.';
COMMENT ON COLUMN fuelplan.current_plans.time_cost IS 'The part of plan_cost that is working hours.';
COMMENT ON COLUMN fuelplan.current_plans.balance IS 'The weighted unevenness of working time. It is not money, and not in plan_cost.';
COMMENT ON COLUMN fuelplan.current_plans.top_up_expected_cost IS 'The expected cost of the top-up rounds; null where there are none.';
COMMENT ON COLUMN fuelplan.current_plans.top_up_saving IS 'What the driver''s card saves on average over returning to the depot only when empty.';
COMMENT ON COLUMN fuelplan.current_plans.estimated_legs IS 'How many legs have no road, and were estimated from coordinates.';
COMMENT ON COLUMN fuelplan.current_plans.proven_optimal IS 'No better plan of the fixed orders exists.';
COMMENT ON COLUMN fuelplan.current_plans.notes IS 'Pins and locks that could not be kept, and trucks that were set aside, with the reasons.';
COMMENT ON COLUMN fuelplan.current_plans.planned_at IS 'When the plan was stored.';
COMMENT ON COLUMN fuelplan.current_plans.chosen_by IS 'Who last made this plan current; null if only its run did.';
COMMENT ON COLUMN fuelplan.current_plans.chosen_at IS 'When a dispatcher last made this plan current.';
COMMENT ON COLUMN fuelplan.current_plans.approved_by IS 'Who approved the plan.';
COMMENT ON COLUMN fuelplan.current_plans.approved_at IS 'When the plan was approved. No scheduled run replaces an approved plan.';
COMMENT ON COLUMN fuelplan.current_plans.run_id IS 'The run''s number. A higher one started later.';
COMMENT ON COLUMN fuelplan.current_plans.plan_id IS 'The id in plans.';
CREATE TABLE fuelplan.plan_loads (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    trip integer NOT NULL,
    stop integer NOT NULL,
    station text NOT NULL,
    station_name text NOT NULL,
    product text NOT NULL,
    compartment integer NOT NULL,
    compartment_litres bigint NOT NULL,
    litres bigint NOT NULL,
    arrives_at timestamp with time zone NOT NULL,
    arrives_local timestamp without time zone NOT NULL,
    order_ids bigint[] NOT NULL
);
COMMENT ON TABLE fuelplan.plan_loads IS 'The loaded compartments of every plan version.';
COMMENT ON COLUMN fuelplan.plan_loads.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_loads.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_loads.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_loads.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.plan_loads.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.plan_loads.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.plan_loads.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.plan_loads.compartment IS 'The compartment, from 1 at the front. A bulk hold is 1.';
COMMENT ON COLUMN fuelplan.plan_loads.compartment_litres IS 'The size of the compartment.';
COMMENT ON COLUMN fuelplan.plan_loads.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plan_loads.arrives_at IS 'When the truck reaches the station.';
COMMENT ON COLUMN fuelplan.plan_loads.arrives_local IS 'arrives_at on the wall clock of the plan''s time zone.';
COMMENT ON COLUMN fuelplan.plan_loads.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
CREATE VIEW fuelplan.assignments AS
 SELECT p.delivery_date,
    r.truck,
    r.trip,
    r.stop,
    r.station,
    r.product,
    r.compartment,
    r.litres,
    r.arrives_at,
    r.arrives_local,
    r.station_name,
    r.compartment_litres,
    r.fill_percent,
    r.order_ids,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_loads.truck,
            plan_loads.trip,
            plan_loads.stop,
            plan_loads.station,
            plan_loads.product,
            plan_loads.compartment,
            plan_loads.litres,
            plan_loads.arrives_at,
            plan_loads.arrives_local,
            plan_loads.station_name,
            plan_loads.compartment_litres,
            round(((100.0 * (plan_loads.litres)::numeric) / (plan_loads.compartment_litres)::numeric), 1) AS fill_percent,
            plan_loads.order_ids,
            p.stale
           FROM fuelplan.plan_loads
          WHERE (plan_loads.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.assignments IS 'A loaded compartment of a current plan. A metered compartment or a bulk hold has a row for each delivery.';
COMMENT ON COLUMN fuelplan.assignments.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.assignments.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.assignments.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.assignments.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.assignments.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.assignments.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.assignments.compartment IS 'The compartment, from 1 at the front. A bulk hold is 1.';
COMMENT ON COLUMN fuelplan.assignments.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.assignments.arrives_at IS 'When the truck reaches the station.';
COMMENT ON COLUMN fuelplan.assignments.arrives_local IS 'arrives_at on the wall clock of the plan''s time zone.';
COMMENT ON COLUMN fuelplan.assignments.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.assignments.compartment_litres IS 'The size of the compartment.';
COMMENT ON COLUMN fuelplan.assignments.fill_percent IS 'litres as a percentage of compartment_litres.';
COMMENT ON COLUMN fuelplan.assignments.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
COMMENT ON COLUMN fuelplan.assignments.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.assignments.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.assignments.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.plan_breaks (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    trip integer NOT NULL,
    after_stop integer NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone NOT NULL
);
COMMENT ON TABLE fuelplan.plan_breaks IS 'The drivers'' breaks of every plan version.';
COMMENT ON COLUMN fuelplan.plan_breaks.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_breaks.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_breaks.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_breaks.after_stop IS 'How many of the trip''s stops are served before the break.';
COMMENT ON COLUMN fuelplan.plan_breaks.starts_at IS 'When the break starts.';
COMMENT ON COLUMN fuelplan.plan_breaks.ends_at IS 'When the break ends.';
CREATE VIEW fuelplan.breaks AS
 SELECT p.delivery_date,
    r.truck,
    r.trip,
    r.after_stop,
    r.starts_at,
    r.ends_at,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_breaks.truck,
            plan_breaks.trip,
            plan_breaks.after_stop,
            plan_breaks.starts_at,
            plan_breaks.ends_at,
            p.stale
           FROM fuelplan.plan_breaks
          WHERE (plan_breaks.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.breaks IS 'A driver''s break in a current plan.';
COMMENT ON COLUMN fuelplan.breaks.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.breaks.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.breaks.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.breaks.after_stop IS 'How many of the trip''s stops are served before the break.';
COMMENT ON COLUMN fuelplan.breaks.starts_at IS 'When the break starts.';
COMMENT ON COLUMN fuelplan.breaks.ends_at IS 'When the break ends.';
COMMENT ON COLUMN fuelplan.breaks.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.breaks.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.breaks.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.plan_changes (
    plan_id bigint NOT NULL,
    station text NOT NULL,
    from_truck text,
    to_truck text
);
COMMENT ON TABLE fuelplan.plan_changes IS 'The stations that a replanned version moved.';
COMMENT ON COLUMN fuelplan.plan_changes.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_changes.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.plan_changes.from_truck IS 'The truck in the plan before; null for a station that was not served.';
COMMENT ON COLUMN fuelplan.plan_changes.to_truck IS 'The truck now; null for a station that is no longer served.';
CREATE VIEW fuelplan.changes AS
 SELECT p.delivery_date,
    r.station,
    r.from_truck,
    r.to_truck,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_changes.station,
            plan_changes.from_truck,
            plan_changes.to_truck,
            p.stale
           FROM fuelplan.plan_changes
          WHERE (plan_changes.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.changes IS 'A station that changed trucks when the current plan was replanned.';
COMMENT ON COLUMN fuelplan.changes.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.changes.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.changes.from_truck IS 'The truck in the plan before; null for a station that was not served.';
COMMENT ON COLUMN fuelplan.changes.to_truck IS 'The truck now; null for a station that is no longer served.';
COMMENT ON COLUMN fuelplan.changes.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.changes.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.changes.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.plan_comparisons (
    plan_id bigint NOT NULL,
    manual_plan text NOT NULL,
    manual_cost numeric NOT NULL,
    manual_km numeric NOT NULL,
    saving numeric,
    broken_rules text[] NOT NULL,
    note text
);
COMMENT ON TABLE fuelplan.plan_comparisons IS 'The manual plans as priced beside every plan version.';
COMMENT ON COLUMN fuelplan.plan_comparisons.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_comparisons.manual_plan IS 'The manual plan''s name.';
COMMENT ON COLUMN fuelplan.plan_comparisons.manual_cost IS 'The manual plan''s cost, priced as ours is.';
COMMENT ON COLUMN fuelplan.plan_comparisons.manual_km IS 'The manual plan''s distance.';
COMMENT ON COLUMN fuelplan.plan_comparisons.saving IS 'manual_cost less plan_cost. Null where the comparison is unfair: see broken_rules and note.';
COMMENT ON COLUMN fuelplan.plan_comparisons.broken_rules IS 'The rules that the manual plan breaks.';
COMMENT ON COLUMN fuelplan.plan_comparisons.note IS 'Why a legal manual plan has no saving.';
CREATE VIEW fuelplan.cost_report AS
 SELECT p.delivery_date,
    p.plan_cost,
    c.manual_plan,
    c.manual_cost,
    c.saving,
    round((((100)::numeric * c.saving) / NULLIF(c.manual_cost, (0)::numeric)), 2) AS saving_percent,
    c.broken_rules,
    c.note,
    p.km,
    c.manual_km,
    p.litres,
    p.trips,
    p.unserved,
    p.distance_cost,
    p.toll_cost,
    p.freight_cost,
    p.fixed_cost,
    p.time_cost,
    p.balance,
    p.top_up_expected_cost,
    p.top_up_saving,
    p.proven_optimal,
    p.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     LEFT JOIN fuelplan.plan_comparisons c USING (plan_id));
COMMENT ON VIEW fuelplan.cost_report IS 'A current plan beside one manual plan, or beside nulls where the date has none.';
COMMENT ON COLUMN fuelplan.cost_report.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.cost_report.plan_cost IS 'The total cost of the fixed orders. Top-up rounds are not in it.';
COMMENT ON COLUMN fuelplan.cost_report.manual_plan IS 'The manual plan''s name.';
COMMENT ON COLUMN fuelplan.cost_report.manual_cost IS 'The manual plan''s cost, priced as ours is.';
COMMENT ON COLUMN fuelplan.cost_report.saving IS 'manual_cost less plan_cost. Null where the comparison is unfair: see broken_rules and note.';
COMMENT ON COLUMN fuelplan.cost_report.saving_percent IS 'saving as a percentage of manual_cost.';
COMMENT ON COLUMN fuelplan.cost_report.broken_rules IS 'The rules that the manual plan breaks.';
COMMENT ON COLUMN fuelplan.cost_report.note IS 'Why a legal manual plan has no saving.';
COMMENT ON COLUMN fuelplan.cost_report.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.cost_report.manual_km IS 'The manual plan''s distance.';
COMMENT ON COLUMN fuelplan.cost_report.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.cost_report.trips IS 'The number of trips.';
COMMENT ON COLUMN fuelplan.cost_report.unserved IS 'The number of orders left out.';
COMMENT ON COLUMN fuelplan.cost_report.distance_cost IS 'The part of plan_cost that is kilometres.';
COMMENT ON COLUMN fuelplan.cost_report.toll_cost IS 'The part of plan_cost that is tolls.';
COMMENT ON COLUMN fuelplan.cost_report.freight_cost IS 'The part of plan_cost that is the zone tariff.';
COMMENT ON COLUMN fuelplan.cost_report.fixed_cost IS 'The part of plan_cost that is the used trucks'' fixed costs.';
COMMENT ON COLUMN fuelplan.cost_report.time_cost IS 'The part of plan_cost that is working hours.';
COMMENT ON COLUMN fuelplan.cost_report.balance IS 'The weighted unevenness of working time. It is not money, and not in plan_cost.';
COMMENT ON COLUMN fuelplan.cost_report.top_up_expected_cost IS 'The expected cost of the top-up rounds; null where there are none.';
COMMENT ON COLUMN fuelplan.cost_report.top_up_saving IS 'What the driver''s card saves on average over returning to the depot only when empty.';
COMMENT ON COLUMN fuelplan.cost_report.proven_optimal IS 'No better plan of the fixed orders exists.';
COMMENT ON COLUMN fuelplan.cost_report.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.cost_report.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.cost_report.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.days (
    delivery_date date NOT NULL,
    region text NOT NULL,
    fired_at timestamp with time zone,
    asked bigint DEFAULT 0 NOT NULL,
    answered bigint DEFAULT 0 NOT NULL,
    replan_asked bigint DEFAULT 0 NOT NULL,
    replan_by text
);
COMMENT ON TABLE fuelplan.days IS 'What has been asked of each region and date, and what has been answered. The daemons keep it.';
COMMENT ON COLUMN fuelplan.days.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.days.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.days.fired_at IS 'The latest firing that asked for this date.';
COMMENT ON COLUMN fuelplan.days.asked IS 'How many firings and dispatchers have asked for a plan.';
COMMENT ON COLUMN fuelplan.days.answered IS 'The value of asked that the last finished run had seen.';
COMMENT ON COLUMN fuelplan.days.replan_asked IS 'The value of asked at the latest call of replan.';
COMMENT ON COLUMN fuelplan.days.replan_by IS 'Who last called replan.';
CREATE TABLE fuelplan.decisions (
    id bigint NOT NULL,
    delivery_date date NOT NULL,
    region text NOT NULL,
    action text NOT NULL,
    detail text NOT NULL,
    decided_by text NOT NULL,
    database_user text DEFAULT SESSION_USER NOT NULL,
    decided_at timestamp with time zone DEFAULT now() NOT NULL
);
COMMENT ON TABLE fuelplan.decisions IS 'Who pinned, locked, approved, chose or replanned what, and when.';
COMMENT ON COLUMN fuelplan.decisions.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.decisions.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.decisions.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.decisions.action IS 'pin, unpin, lock, unlock, approve, unapprove, choose or replan.';
COMMENT ON COLUMN fuelplan.decisions.detail IS 'What was done, in words.';
COMMENT ON COLUMN fuelplan.decisions.decided_by IS 'Who did it, as they gave their name; else the database user.';
COMMENT ON COLUMN fuelplan.decisions.database_user IS 'The role that was logged in.';
COMMENT ON COLUMN fuelplan.decisions.decided_at IS 'When it was done.';
ALTER TABLE fuelplan.decisions ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fuelplan.decisions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.deliveries (
    id bigint NOT NULL,
    delivery_date date NOT NULL,
    station text NOT NULL,
    product text NOT NULL,
    litres integer NOT NULL,
    source text,
    CONSTRAINT deliveries_date_in_range CHECK (((delivery_date >= '0001-01-01'::date) AND (delivery_date <= '9999-12-31'::date))),
    CONSTRAINT deliveries_litres_in_range CHECK (((litres >= 0) AND (litres <= 1000000000))),
    CONSTRAINT deliveries_product_not_empty CHECK ((btrim(product) <> ''::text))
);
COMMENT ON TABLE fuelplan.deliveries IS 'What was really delivered. It is the history from which top-ups are estimated.';
COMMENT ON COLUMN fuelplan.deliveries.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.deliveries.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.deliveries.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.deliveries.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.deliveries.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.deliveries.source IS 'The file that the row was imported from; null if it was written by SQL.';
ALTER TABLE fuelplan.deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fuelplan.deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.depots (
    depot text NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    lat double precision,
    lon double precision,
    products text[] DEFAULT '{}'::text[] NOT NULL,
    region text DEFAULT 'default'::text NOT NULL,
    source text,
    CONSTRAINT depots_code_not_empty CHECK ((btrim(depot) <> ''::text)),
    CONSTRAINT depots_lat_in_range CHECK (((lat >= ('-90'::integer)::double precision) AND (lat <= (90)::double precision))),
    CONSTRAINT depots_lat_with_lon CHECK (((lat IS NULL) = (lon IS NULL))),
    CONSTRAINT depots_lon_in_range CHECK (((lon >= ('-180'::integer)::double precision) AND (lon <= (180)::double precision))),
    CONSTRAINT depots_products_are_codes CHECK (fuelplan.is_code_list(products)),
    CONSTRAINT depots_region_is_a_name CHECK (((btrim(region) <> ''::text) AND (length(region) <= 200)))
);
COMMENT ON TABLE fuelplan.depots IS 'Where trucks load.';
COMMENT ON COLUMN fuelplan.depots.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.depots.name IS 'The name to show.';
COMMENT ON COLUMN fuelplan.depots.lat IS 'Latitude in degrees.';
COMMENT ON COLUMN fuelplan.depots.lon IS 'Longitude in degrees.';
COMMENT ON COLUMN fuelplan.depots.products IS 'The products that it has; empty is all.';
COMMENT ON COLUMN fuelplan.depots.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.depots.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE TABLE fuelplan.plan_round_stops (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    stop integer NOT NULL,
    station text NOT NULL,
    station_name text NOT NULL,
    products text[] NOT NULL,
    expected_litres bigint[] NOT NULL,
    card text[] NOT NULL,
    order_ids bigint[] NOT NULL
);
COMMENT ON TABLE fuelplan.plan_round_stops IS 'The stops of every plan version''s top-up rounds.';
COMMENT ON COLUMN fuelplan.plan_round_stops.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_round_stops.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_round_stops.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.plan_round_stops.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.plan_round_stops.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.plan_round_stops.products IS 'The products that are topped up here.';
COMMENT ON COLUMN fuelplan.plan_round_stops.expected_litres IS 'What the station takes on average, for each of products.';
COMMENT ON COLUMN fuelplan.plan_round_stops.card IS 'What the driver does after this stop, a sentence a line.';
COMMENT ON COLUMN fuelplan.plan_round_stops.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
CREATE VIEW fuelplan.driver_cards AS
 SELECT p.delivery_date,
    r.truck,
    r.stop,
    r.station,
    r.station_name,
    r.products,
    r.expected_litres,
    r.card,
    r.order_ids,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_round_stops.truck,
            plan_round_stops.stop,
            plan_round_stops.station,
            plan_round_stops.station_name,
            plan_round_stops.products,
            plan_round_stops.expected_litres,
            array_to_string(plan_round_stops.card, '
'::text) AS card,
            plan_round_stops.order_ids,
            p.stale
           FROM fuelplan.plan_round_stops
          WHERE (plan_round_stops.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.driver_cards IS 'A stop of a top-up round of a current plan, with what the driver does after it.';
COMMENT ON COLUMN fuelplan.driver_cards.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.driver_cards.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.driver_cards.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.driver_cards.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.driver_cards.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.driver_cards.products IS 'The products that are topped up here.';
COMMENT ON COLUMN fuelplan.driver_cards.expected_litres IS 'What the station takes on average, for each of products.';
COMMENT ON COLUMN fuelplan.driver_cards.card IS 'What the driver does after this stop, a sentence a line.';
COMMENT ON COLUMN fuelplan.driver_cards.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
COMMENT ON COLUMN fuelplan.driver_cards.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.driver_cards.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.driver_cards.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.locks (
    delivery_date date NOT NULL,
    truck text NOT NULL,
    trip integer DEFAULT 1 NOT NULL,
    stations text[] NOT NULL,
    CONSTRAINT locks_have_stations CHECK (((cardinality(stations) >= 1) AND fuelplan.is_code_list(stations))),
    CONSTRAINT locks_trip_positive CHECK ((trip >= 1))
);
COMMENT ON TABLE fuelplan.locks IS 'Trips to keep as they are on a date. See lock_trip.';
COMMENT ON COLUMN fuelplan.locks.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.locks.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.locks.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.locks.stations IS 'The stations'' codes in driving order.';
CREATE TABLE fuelplan.manual_plans (
    delivery_date date NOT NULL,
    plan text NOT NULL,
    truck text NOT NULL,
    trip integer DEFAULT 1 NOT NULL,
    stop integer NOT NULL,
    station text NOT NULL,
    source text,
    CONSTRAINT manual_plans_name_not_empty CHECK ((btrim(plan) <> ''::text)),
    CONSTRAINT manual_plans_stop_not_negative CHECK ((stop >= 0)),
    CONSTRAINT manual_plans_trip_positive CHECK ((trip >= 1)),
    CONSTRAINT manual_plans_truck_not_empty CHECK ((btrim(truck) <> ''::text))
);
COMMENT ON TABLE fuelplan.manual_plans IS 'The dispatchers'' own plans, a stop a row, to be priced beside ours.';
COMMENT ON COLUMN fuelplan.manual_plans.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.manual_plans.plan IS 'The manual plan''s name.';
COMMENT ON COLUMN fuelplan.manual_plans.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.manual_plans.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.manual_plans.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.manual_plans.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.manual_plans.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE TABLE fuelplan.plan_stops (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    trip integer NOT NULL,
    stop integer NOT NULL,
    station text NOT NULL,
    station_name text NOT NULL,
    km numeric NOT NULL,
    litres bigint NOT NULL,
    return_litres bigint NOT NULL,
    arrives_at timestamp with time zone NOT NULL,
    arrives_local timestamp without time zone NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    leaves_at timestamp with time zone NOT NULL
);
COMMENT ON TABLE fuelplan.plan_stops IS 'The stops of every plan version.';
COMMENT ON COLUMN fuelplan.plan_stops.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_stops.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_stops.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.plan_stops.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.plan_stops.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.plan_stops.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.plan_stops.km IS 'The length of the leg that leads here.';
COMMENT ON COLUMN fuelplan.plan_stops.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plan_stops.return_litres IS 'What the station hands back. It needs a bulk truck.';
COMMENT ON COLUMN fuelplan.plan_stops.arrives_at IS 'When the truck reaches the station.';
COMMENT ON COLUMN fuelplan.plan_stops.arrives_local IS 'arrives_at on the wall clock of the plan''s time zone.';
COMMENT ON COLUMN fuelplan.plan_stops.starts_at IS 'When service starts, after any wait for the station to open.';
COMMENT ON COLUMN fuelplan.plan_stops.leaves_at IS 'When the truck drives off.';
CREATE TABLE fuelplan.plan_unserved (
    plan_id bigint NOT NULL,
    station text NOT NULL,
    station_name text NOT NULL,
    product text NOT NULL,
    litres bigint NOT NULL,
    top_up boolean NOT NULL,
    cause text NOT NULL,
    reason text NOT NULL,
    order_ids bigint[] NOT NULL
);
COMMENT ON TABLE fuelplan.plan_unserved IS 'The orders left out of every plan version.';
COMMENT ON COLUMN fuelplan.plan_unserved.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_unserved.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.plan_unserved.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.plan_unserved.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.plan_unserved.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.plan_unserved.top_up IS 'The quantity is known only on arrival, and litres is an estimate.';
COMMENT ON COLUMN fuelplan.plan_unserved.cause IS 'The kind of reason, for programs: quantity, together, no_road, fleet and others.';
COMMENT ON COLUMN fuelplan.plan_unserved.reason IS 'Why the order is left out, and what would mend it.';
COMMENT ON COLUMN fuelplan.plan_unserved.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
CREATE VIEW fuelplan.order_status AS
 SELECT o.delivery_date,
    o.id AS order_id,
    o.station,
    o.product,
    o.litres,
    o.top_up,
        CASE
            WHEN (served.trucks IS NOT NULL) THEN 'planned'::text
            WHEN (u.reason IS NOT NULL) THEN 'unserved'::text
            ELSE 'waiting'::text
        END AS status,
    served.trucks,
    u.reason,
    s.region,
    p.version
   FROM ((((fuelplan.orders o
     JOIN fuelplan.stations s USING (station))
     LEFT JOIN fuelplan.plans p ON ((p.is_current AND (p.delivery_date = o.delivery_date) AND (p.region = s.region))))
     LEFT JOIN fuelplan.plan_unserved u ON (((u.plan_id = p.id) AND (u.station = o.station) AND (o.id = ANY (u.order_ids)))))
     CROSS JOIN LATERAL ( SELECT array_agg(t.truck ORDER BY t.truck) AS trucks
           FROM ( SELECT plan_loads.truck
                   FROM fuelplan.plan_loads
                  WHERE ((plan_loads.plan_id = p.id) AND (plan_loads.station = o.station) AND (o.id = ANY (plan_loads.order_ids)))
                UNION
                 SELECT plan_round_stops.truck
                   FROM fuelplan.plan_round_stops
                  WHERE ((plan_round_stops.plan_id = p.id) AND (plan_round_stops.station = o.station) AND (o.id = ANY (plan_round_stops.order_ids)))
                UNION
                 SELECT plan_stops.truck
                   FROM fuelplan.plan_stops
                  WHERE ((o.litres = 0) AND (u.reason IS NULL) AND (plan_stops.plan_id = p.id) AND (plan_stops.station = o.station) AND (plan_stops.return_litres > 0))) t) served);
COMMENT ON VIEW fuelplan.order_status IS 'Each row of orders, and what the current plan does with it.';
COMMENT ON COLUMN fuelplan.order_status.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.order_status.order_id IS 'The id in orders.';
COMMENT ON COLUMN fuelplan.order_status.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.order_status.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.order_status.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.order_status.top_up IS 'The quantity is known only on arrival, and litres is an estimate.';
COMMENT ON COLUMN fuelplan.order_status.status IS 'planned, unserved, or waiting where the current plan has not seen the row.';
COMMENT ON COLUMN fuelplan.order_status.trucks IS 'The trucks that serve the order.';
COMMENT ON COLUMN fuelplan.order_status.reason IS 'Why the order is left out, and what would mend it.';
COMMENT ON COLUMN fuelplan.order_status.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.order_status.version IS 'Counts the plans of a region and date, from 1.';
ALTER TABLE fuelplan.orders ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fuelplan.orders_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.pins (
    delivery_date date NOT NULL,
    station text NOT NULL,
    truck text NOT NULL,
    source text
);
COMMENT ON TABLE fuelplan.pins IS 'Stations to be served by one truck on a date. See pin_station.';
COMMENT ON COLUMN fuelplan.pins.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.pins.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.pins.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.pins.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE TABLE fuelplan.plan_round_loads (
    plan_id bigint NOT NULL,
    truck text NOT NULL,
    compartment integer NOT NULL,
    product text NOT NULL,
    litres bigint NOT NULL
);
COMMENT ON TABLE fuelplan.plan_round_loads IS 'The first loads of every plan version''s top-up rounds.';
COMMENT ON COLUMN fuelplan.plan_round_loads.plan_id IS 'The id in plans.';
COMMENT ON COLUMN fuelplan.plan_round_loads.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.plan_round_loads.compartment IS 'The compartment, from 1 at the front. A bulk hold is 1.';
COMMENT ON COLUMN fuelplan.plan_round_loads.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.plan_round_loads.litres IS 'The quantity in litres.';
ALTER TABLE fuelplan.plans ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fuelplan.plans_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.products (
    product text NOT NULL,
    kg_per_litre numeric,
    un_number text DEFAULT ''::text NOT NULL,
    source text,
    CONSTRAINT products_code_not_empty CHECK ((btrim(product) <> ''::text)),
    CONSTRAINT products_density_in_range CHECK (((kg_per_litre >= 0.001) AND (kg_per_litre <= (25)::numeric)))
);
COMMENT ON TABLE fuelplan.products IS 'Densities and UN numbers. Orders may name products that are not listed.';
COMMENT ON COLUMN fuelplan.products.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.products.kg_per_litre IS 'The density, for payload limits.';
COMMENT ON COLUMN fuelplan.products.un_number IS 'The UN number, for the loading sheet.';
COMMENT ON COLUMN fuelplan.products.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE VIEW fuelplan.regions AS
 SELECT depots.region
   FROM fuelplan.depots
UNION
 SELECT stations.region
   FROM fuelplan.stations;
COMMENT ON VIEW fuelplan.regions IS 'The sets of depots and stations that are planned together.';
COMMENT ON COLUMN fuelplan.regions.region IS 'The set of depots and stations that is planned together.';
CREATE TABLE fuelplan.river_job (
    id bigint NOT NULL,
    state fuelplan.river_job_state DEFAULT 'available'::fuelplan.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::fuelplan.river_job_state, 'completed'::fuelplan.river_job_state, 'discarded'::fuelplan.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::fuelplan.river_job_state, 'completed'::fuelplan.river_job_state, 'discarded'::fuelplan.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);
COMMENT ON TABLE fuelplan.river_job IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.id IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.state IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.attempt IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.max_attempts IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.attempted_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.created_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.finalized_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.scheduled_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.priority IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.args IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.attempted_by IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.errors IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.kind IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.metadata IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.queue IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.tags IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.unique_key IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_job.unique_states IS 'Kept by River, the job queue. Read run_history instead.';
CREATE SEQUENCE fuelplan.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE fuelplan.river_job_id_seq OWNED BY fuelplan.river_job.id;
CREATE UNLOGGED TABLE fuelplan.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);
COMMENT ON TABLE fuelplan.river_leader IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_leader.elected_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_leader.expires_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_leader.leader_id IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_leader.name IS 'Kept by River, the job queue. Read run_history instead.';
CREATE TABLE fuelplan.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);
COMMENT ON TABLE fuelplan.river_migration IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_migration.line IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_migration.version IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_migration.created_at IS 'Kept by River, the job queue. Read run_history instead.';
CREATE TABLE fuelplan.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);
COMMENT ON TABLE fuelplan.river_notification IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_notification.id IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_notification.created_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_notification.payload IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_notification.topic IS 'Kept by River, the job queue. Read run_history instead.';
CREATE SEQUENCE fuelplan.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE fuelplan.river_notification_id_seq OWNED BY fuelplan.river_notification.id;
CREATE TABLE fuelplan.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
COMMENT ON TABLE fuelplan.river_queue IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_queue.name IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_queue.created_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_queue.metadata IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_queue.paused_at IS 'Kept by River, the job queue. Read run_history instead.';
COMMENT ON COLUMN fuelplan.river_queue.updated_at IS 'Kept by River, the job queue. Read run_history instead.';
CREATE TABLE fuelplan.roads (
    from_site text NOT NULL,
    to_site text NOT NULL,
    km double precision NOT NULL,
    toll numeric DEFAULT 0 NOT NULL,
    minutes double precision,
    source text,
    CONSTRAINT roads_km_in_range CHECK (((km >= (0)::double precision) AND (km <= (100000)::double precision))),
    CONSTRAINT roads_minutes_in_range CHECK (((minutes >= (0)::double precision) AND (minutes <= (166666)::double precision))),
    CONSTRAINT roads_toll_in_range CHECK (((toll >= (0)::numeric) AND (toll <= (100000000)::numeric)))
);
COMMENT ON TABLE fuelplan.roads IS 'The drive between two sites. It serves both ways unless its reverse is listed too.';
COMMENT ON COLUMN fuelplan.roads.from_site IS 'The depot or station where the road starts.';
COMMENT ON COLUMN fuelplan.roads.to_site IS 'The depot or station where the road ends.';
COMMENT ON COLUMN fuelplan.roads.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.roads.toll IS 'The toll for one drive.';
COMMENT ON COLUMN fuelplan.roads.minutes IS 'The driving time; null takes it from km and the speed setting.';
COMMENT ON COLUMN fuelplan.roads.source IS 'osrm if `fuelplan roads` wrote it. Any other road was entered by hand, and that command keeps it.';
CREATE VIEW fuelplan.round_loads AS
 SELECT p.delivery_date,
    r.truck,
    r.compartment,
    r.product,
    r.litres,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_round_loads.truck,
            plan_round_loads.compartment,
            plan_round_loads.product,
            plan_round_loads.litres,
            p.stale
           FROM fuelplan.plan_round_loads
          WHERE (plan_round_loads.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.round_loads IS 'What a top-up round of a current plan loads before it sets out.';
COMMENT ON COLUMN fuelplan.round_loads.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.round_loads.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.round_loads.compartment IS 'The compartment, from 1 at the front. A bulk hold is 1.';
COMMENT ON COLUMN fuelplan.round_loads.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.round_loads.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.round_loads.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.round_loads.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.round_loads.version IS 'Counts the plans of a region and date, from 1.';
CREATE VIEW fuelplan.rounds AS
 SELECT p.delivery_date,
    r.truck,
    r.depot,
    r.stations,
    r.km,
    r.expected_minutes,
    r.expected_cost,
    r.when_empty_cost,
    r.top_up_saving,
    r.high_cost,
    r.expected_reloads,
    r.method,
    r.flags,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_rounds.truck,
            plan_rounds.depot,
            plan_rounds.stations,
            plan_rounds.km,
            plan_rounds.expected_minutes,
            plan_rounds.expected_cost,
            plan_rounds.when_empty_cost,
            (plan_rounds.when_empty_cost - plan_rounds.expected_cost) AS top_up_saving,
            plan_rounds.high_cost,
            plan_rounds.expected_reloads,
            plan_rounds.method,
            plan_rounds.flags,
            p.stale
           FROM fuelplan.plan_rounds
          WHERE (plan_rounds.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.rounds IS 'A top-up round of a current plan. Its costs are expectations.';
COMMENT ON COLUMN fuelplan.rounds.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.rounds.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.rounds.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.rounds.stations IS 'The stations'' codes in driving order.';
COMMENT ON COLUMN fuelplan.rounds.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.rounds.expected_minutes IS 'The round''s length on average.';
COMMENT ON COLUMN fuelplan.rounds.expected_cost IS 'The round''s cost on average, with freight and the truck''s fixed cost.';
COMMENT ON COLUMN fuelplan.rounds.when_empty_cost IS 'The expected cost if the driver returns to the depot only when empty.';
COMMENT ON COLUMN fuelplan.rounds.top_up_saving IS 'What the driver''s card saves on average over returning to the depot only when empty.';
COMMENT ON COLUMN fuelplan.rounds.high_cost IS 'The cost that nine days in ten stay within.';
COMMENT ON COLUMN fuelplan.rounds.expected_reloads IS 'How often the truck comes back for more, on average.';
COMMENT ON COLUMN fuelplan.rounds.method IS 'How the round''s policy was found: exact or heuristic.';
COMMENT ON COLUMN fuelplan.rounds.flags IS 'The rules in force that the round does not honour.';
COMMENT ON COLUMN fuelplan.rounds.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.rounds.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.rounds.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.runs (
    id bigint NOT NULL,
    delivery_date date NOT NULL,
    region text NOT NULL,
    kind text NOT NULL,
    status text DEFAULT 'running'::text NOT NULL,
    asked_by text,
    host text DEFAULT ''::text NOT NULL,
    job_id bigint,
    attempt integer DEFAULT 1 NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    alive_at timestamp with time zone DEFAULT now() NOT NULL,
    finished_at timestamp with time zone,
    error text,
    note text,
    CONSTRAINT runs_failure_has_error CHECK (((status = 'failed'::text) = (error IS NOT NULL))),
    CONSTRAINT runs_finished_unless_running CHECK (((status = 'running'::text) = (finished_at IS NULL))),
    CONSTRAINT runs_kind_known CHECK ((kind = ANY (ARRAY['scheduled'::text, 'manual'::text, 'replan'::text]))),
    CONSTRAINT runs_status_known CHECK ((status = ANY (ARRAY['running'::text, 'succeeded'::text, 'failed'::text, 'skipped'::text])))
);
COMMENT ON TABLE fuelplan.runs IS 'Attempts to plan. Read them in run_history.';
COMMENT ON COLUMN fuelplan.runs.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.runs.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.runs.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.runs.kind IS 'scheduled, manual (`fuelplan plan`) or replan.';
COMMENT ON COLUMN fuelplan.runs.status IS 'running, succeeded, failed, or skipped where there was no need to plan.';
COMMENT ON COLUMN fuelplan.runs.asked_by IS 'Who asked for a replan.';
COMMENT ON COLUMN fuelplan.runs.host IS 'The machine and process of the run.';
COMMENT ON COLUMN fuelplan.runs.job_id IS 'The River job that the run worked on.';
COMMENT ON COLUMN fuelplan.runs.attempt IS 'Which try of its job the run is, from 1.';
COMMENT ON COLUMN fuelplan.runs.started_at IS 'When the run started.';
COMMENT ON COLUMN fuelplan.runs.alive_at IS 'The run''s last heartbeat.';
COMMENT ON COLUMN fuelplan.runs.finished_at IS 'When the run ended; null while it runs.';
COMMENT ON COLUMN fuelplan.runs.error IS 'Why the run failed.';
COMMENT ON COLUMN fuelplan.runs.note IS 'Why the run was skipped, or what is unusual about its plan.';
CREATE TABLE fuelplan.snapshots (
    run_id bigint NOT NULL,
    stored_at timestamp with time zone DEFAULT now() NOT NULL,
    format integer NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY fuelplan.snapshots ALTER COLUMN data SET STORAGE EXTERNAL;
COMMENT ON TABLE fuelplan.snapshots IS 'The whole input of a run, for `fuelplan replay`. Old ones are pruned.';
COMMENT ON COLUMN fuelplan.snapshots.run_id IS 'The run''s number. A higher one started later.';
COMMENT ON COLUMN fuelplan.snapshots.stored_at IS 'When the snapshot was stored.';
COMMENT ON COLUMN fuelplan.snapshots.format IS 'The version of the stored encoding.';
COMMENT ON COLUMN fuelplan.snapshots.data IS 'The problem, compressed, in the stated format.';
CREATE VIEW fuelplan.run_history AS
 SELECT r.delivery_date,
    r.status,
    r.started_at,
    r.finished_at,
    r.error,
    r.note,
    r.region,
    r.id AS run_id,
    r.kind,
    r.asked_by,
    r.attempt,
    r.host,
    p.version,
    p.plan_cost,
    p.unserved,
    (EXISTS ( SELECT
           FROM fuelplan.snapshots s
          WHERE (s.run_id = r.id))) AS replayable
   FROM (fuelplan.runs r
     LEFT JOIN fuelplan.plans p ON (((p.run_id = r.id) AND (p.alternative = 0))));
COMMENT ON VIEW fuelplan.run_history IS 'An attempt to plan, from the moment it starts.';
COMMENT ON COLUMN fuelplan.run_history.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.run_history.status IS 'running, succeeded, failed, or skipped where there was no need to plan.';
COMMENT ON COLUMN fuelplan.run_history.started_at IS 'When the run started.';
COMMENT ON COLUMN fuelplan.run_history.finished_at IS 'When the run ended; null while it runs.';
COMMENT ON COLUMN fuelplan.run_history.error IS 'Why the run failed.';
COMMENT ON COLUMN fuelplan.run_history.note IS 'Why the run was skipped, or what is unusual about its plan.';
COMMENT ON COLUMN fuelplan.run_history.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.run_history.run_id IS 'The run''s number. A higher one started later.';
COMMENT ON COLUMN fuelplan.run_history.kind IS 'scheduled, manual (`fuelplan plan`) or replan.';
COMMENT ON COLUMN fuelplan.run_history.asked_by IS 'Who asked for a replan.';
COMMENT ON COLUMN fuelplan.run_history.attempt IS 'Which try of its job the run is, from 1.';
COMMENT ON COLUMN fuelplan.run_history.host IS 'The machine and process of the run.';
COMMENT ON COLUMN fuelplan.run_history.version IS 'Counts the plans of a region and date, from 1.';
COMMENT ON COLUMN fuelplan.run_history.plan_cost IS 'The total cost of the fixed orders. Top-up rounds are not in it.';
COMMENT ON COLUMN fuelplan.run_history.unserved IS 'The number of orders left out.';
COMMENT ON COLUMN fuelplan.run_history.replayable IS 'The snapshot is still there for `fuelplan replay`.';
ALTER TABLE fuelplan.runs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fuelplan.runs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.schema_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
COMMENT ON TABLE fuelplan.schema_migrations IS 'Kept by goose, to record the migrations applied.';
COMMENT ON COLUMN fuelplan.schema_migrations.id IS 'Kept by goose, to record the migrations applied.';
COMMENT ON COLUMN fuelplan.schema_migrations.version_id IS 'Kept by goose, to record the migrations applied.';
COMMENT ON COLUMN fuelplan.schema_migrations.is_applied IS 'Kept by goose, to record the migrations applied.';
COMMENT ON COLUMN fuelplan.schema_migrations.tstamp IS 'Kept by goose, to record the migrations applied.';
ALTER TABLE fuelplan.schema_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME fuelplan.schema_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fuelplan.sites (
    site text NOT NULL
);
COMMENT ON TABLE fuelplan.sites IS 'The codes of all depots and stations, which roads refer to. Triggers keep it; do not write to it.';
COMMENT ON COLUMN fuelplan.sites.site IS 'The code of a depot or a station.';
CREATE VIEW fuelplan.stops AS
 SELECT p.delivery_date,
    r.truck,
    r.trip,
    r.stop,
    r.station,
    r.station_name,
    r.km,
    r.litres,
    r.return_litres,
    r.arrives_at,
    r.arrives_local,
    r.starts_at,
    r.leaves_at,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_stops.truck,
            plan_stops.trip,
            plan_stops.stop,
            plan_stops.station,
            plan_stops.station_name,
            plan_stops.km,
            plan_stops.litres,
            plan_stops.return_litres,
            plan_stops.arrives_at,
            plan_stops.arrives_local,
            plan_stops.starts_at,
            plan_stops.leaves_at,
            p.stale
           FROM fuelplan.plan_stops
          WHERE (plan_stops.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.stops IS 'A stop of a current plan.';
COMMENT ON COLUMN fuelplan.stops.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.stops.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.stops.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.stops.stop IS 'The stop''s place in driving order.';
COMMENT ON COLUMN fuelplan.stops.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.stops.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.stops.km IS 'The length of the leg that leads here.';
COMMENT ON COLUMN fuelplan.stops.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.stops.return_litres IS 'What the station hands back. It needs a bulk truck.';
COMMENT ON COLUMN fuelplan.stops.arrives_at IS 'When the truck reaches the station.';
COMMENT ON COLUMN fuelplan.stops.arrives_local IS 'arrives_at on the wall clock of the plan''s time zone.';
COMMENT ON COLUMN fuelplan.stops.starts_at IS 'When service starts, after any wait for the station to open.';
COMMENT ON COLUMN fuelplan.stops.leaves_at IS 'When the truck drives off.';
COMMENT ON COLUMN fuelplan.stops.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.stops.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.stops.version IS 'Counts the plans of a region and date, from 1.';
CREATE VIEW fuelplan.trips AS
 SELECT p.delivery_date,
    r.truck,
    r.trip,
    r.depot,
    r.stations,
    r.litres,
    r.km,
    r.cost,
    r.work_minutes,
    r.loads_at,
    r.leaves_at,
    r.returns_at,
    r.locked,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT t.truck,
            t.trip,
            t.depot,
            t.stations,
            t.litres,
            t.km,
            t.cost,
            t.work_minutes,
            t.loads_at,
            t.leaves_at,
            t.returns_at,
            (EXISTS ( SELECT
                   FROM fuelplan.locks l
                  WHERE ((l.delivery_date = p.delivery_date) AND (l.truck = t.truck) AND (l.stations = t.stations)))) AS locked,
            p.stale
           FROM fuelplan.plan_trips t
          WHERE (t.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.trips IS 'A trip of a current plan.';
COMMENT ON COLUMN fuelplan.trips.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.trips.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.trips.trip IS 'The truck''s trip of the day, from 1.';
COMMENT ON COLUMN fuelplan.trips.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.trips.stations IS 'The stations'' codes in driving order.';
COMMENT ON COLUMN fuelplan.trips.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.trips.km IS 'The distance in kilometres.';
COMMENT ON COLUMN fuelplan.trips.cost IS 'The trip''s cost, with the truck''s fixed cost on its first trip.';
COMMENT ON COLUMN fuelplan.trips.work_minutes IS 'Loading, driving and service, without waiting and breaks.';
COMMENT ON COLUMN fuelplan.trips.loads_at IS 'When loading starts at the depot.';
COMMENT ON COLUMN fuelplan.trips.leaves_at IS 'When the truck drives off.';
COMMENT ON COLUMN fuelplan.trips.returns_at IS 'When the truck is back at its depot.';
COMMENT ON COLUMN fuelplan.trips.locked IS 'Later plans of the date keep this trip.';
COMMENT ON COLUMN fuelplan.trips.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.trips.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.trips.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.trucks (
    truck text NOT NULL,
    depot text NOT NULL,
    compartments_litres integer[] NOT NULL,
    loading text DEFAULT 'compartments'::text NOT NULL,
    min_fill numeric,
    max_fill numeric,
    baffled boolean DEFAULT false NOT NULL,
    payload_kg integer,
    products text[] DEFAULT '{}'::text[] NOT NULL,
    cost_per_km numeric,
    cost_per_hour numeric,
    fixed_cost numeric DEFAULT 0 NOT NULL,
    shift_start time(0) without time zone,
    shift_end time(0) without time zone,
    max_trips integer DEFAULT 1 NOT NULL,
    max_stops integer,
    source text,
    CONSTRAINT trucks_code_not_empty CHECK ((btrim(truck) <> ''::text)),
    CONSTRAINT trucks_compartments_in_range CHECK ((((1 <= ALL (compartments_litres)) AND (1000000000 >= ALL (compartments_litres))) IS TRUE)),
    CONSTRAINT trucks_cost_per_hour_in_range CHECK (((cost_per_hour >= (0)::numeric) AND (cost_per_hour <= (100000000)::numeric))),
    CONSTRAINT trucks_cost_per_km_in_range CHECK (((cost_per_km >= (0)::numeric) AND (cost_per_km <= (100000000)::numeric))),
    CONSTRAINT trucks_fixed_cost_in_range CHECK (((fixed_cost >= (0)::numeric) AND (fixed_cost <= (100000000)::numeric))),
    CONSTRAINT trucks_have_1_to_20_compartments CHECK ((((cardinality(compartments_litres) >= 1) AND (cardinality(compartments_litres) <= 20)) AND (array_ndims(compartments_litres) = 1))),
    CONSTRAINT trucks_loading_known CHECK ((loading = ANY (ARRAY['compartments'::text, 'metered'::text, 'bulk'::text]))),
    CONSTRAINT trucks_max_fill_in_range CHECK (((max_fill >= 0.000001) AND (max_fill <= (1)::numeric))),
    CONSTRAINT trucks_max_stops_in_range CHECK (((max_stops >= 1) OR (max_stops = '-1'::integer))),
    CONSTRAINT trucks_max_trips_in_range CHECK (((max_trips >= 1) AND (max_trips <= 20))),
    CONSTRAINT trucks_min_fill_in_range CHECK (((min_fill >= (0)::numeric) AND (min_fill <= (1)::numeric))),
    CONSTRAINT trucks_min_fill_not_above_max_fill CHECK (((min_fill <= max_fill) OR (loading <> 'compartments'::text))),
    CONSTRAINT trucks_payload_in_range CHECK (((payload_kg >= 1) AND (payload_kg <= 1000000000))),
    CONSTRAINT trucks_products_are_codes CHECK (fuelplan.is_code_list(products)),
    CONSTRAINT trucks_second_trip_needs_shift CHECK (((max_trips <= 1) OR (shift_end IS NOT NULL))),
    CONSTRAINT trucks_shift_has_length CHECK (fuelplan.has_length(shift_start, shift_end))
);
COMMENT ON TABLE fuelplan.trucks IS 'The fleet. A null limit or price takes its value from the settings.';
COMMENT ON COLUMN fuelplan.trucks.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.trucks.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.trucks.compartments_litres IS 'The sizes of the compartments, front to back.';
COMMENT ON COLUMN fuelplan.trucks.loading IS 'compartments (each emptied at one station), metered (each serves many stops) or bulk (one hold).';
COMMENT ON COLUMN fuelplan.trucks.min_fill IS 'The least that a used compartment may hold, as a fraction of its size.';
COMMENT ON COLUMN fuelplan.trucks.max_fill IS 'The most that a compartment may hold, as a fraction of its size.';
COMMENT ON COLUMN fuelplan.trucks.baffled IS 'Surge plates divide every compartment, which frees it from the ADR fill rule.';
COMMENT ON COLUMN fuelplan.trucks.payload_kg IS 'The most that the truck may carry; null is no limit.';
COMMENT ON COLUMN fuelplan.trucks.products IS 'The products that it has; empty is all.';
COMMENT ON COLUMN fuelplan.trucks.cost_per_km IS 'The price of a kilometre.';
COMMENT ON COLUMN fuelplan.trucks.cost_per_hour IS 'The price of an hour of loading, driving or service.';
COMMENT ON COLUMN fuelplan.trucks.fixed_cost IS 'The price of using the truck at all on a date.';
COMMENT ON COLUMN fuelplan.trucks.shift_start IS 'When the truck may start loading, on the wall clock.';
COMMENT ON COLUMN fuelplan.trucks.shift_end IS 'When the truck must be back. Earlier than shift_start means on the next day.';
COMMENT ON COLUMN fuelplan.trucks.max_trips IS 'The most trips in a shift. More than one needs shift_end.';
COMMENT ON COLUMN fuelplan.trucks.max_stops IS 'The most stops of one trip; -1 is no limit.';
COMMENT ON COLUMN fuelplan.trucks.source IS 'The file that the row was imported from; null if it was written by SQL.';
CREATE VIEW fuelplan.unserved_orders AS
 SELECT p.delivery_date,
    r.station,
    r.product,
    r.litres,
    r.reason,
    r.cause,
    r.top_up,
    r.station_name,
    r.order_ids,
    r.stale,
    p.region,
    p.version
   FROM (fuelplan.current_plans p
     CROSS JOIN LATERAL ( SELECT plan_unserved.station,
            plan_unserved.product,
            plan_unserved.litres,
            plan_unserved.reason,
            plan_unserved.cause,
            plan_unserved.top_up,
            plan_unserved.station_name,
            plan_unserved.order_ids,
            p.stale
           FROM fuelplan.plan_unserved
          WHERE (plan_unserved.plan_id = p.plan_id)
         OFFSET 0) r);
COMMENT ON VIEW fuelplan.unserved_orders IS 'An order left out of a current plan, with the reason.';
COMMENT ON COLUMN fuelplan.unserved_orders.delivery_date IS 'The date of delivery, in the configured time zone.';
COMMENT ON COLUMN fuelplan.unserved_orders.station IS 'The station''s code.';
COMMENT ON COLUMN fuelplan.unserved_orders.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.unserved_orders.litres IS 'The quantity in litres.';
COMMENT ON COLUMN fuelplan.unserved_orders.reason IS 'Why the order is left out, and what would mend it.';
COMMENT ON COLUMN fuelplan.unserved_orders.cause IS 'The kind of reason, for programs: quantity, together, no_road, fleet and others.';
COMMENT ON COLUMN fuelplan.unserved_orders.top_up IS 'The quantity is known only on arrival, and litres is an estimate.';
COMMENT ON COLUMN fuelplan.unserved_orders.station_name IS 'The station''s name when the plan was made.';
COMMENT ON COLUMN fuelplan.unserved_orders.order_ids IS 'The ids of the rows of orders that were planned as this one order.';
COMMENT ON COLUMN fuelplan.unserved_orders.stale IS 'The date''s orders are no longer those that were planned, or a truck of the plan has become unavailable.';
COMMENT ON COLUMN fuelplan.unserved_orders.region IS 'The set of depots and stations that is planned together.';
COMMENT ON COLUMN fuelplan.unserved_orders.version IS 'Counts the plans of a region and date, from 1.';
CREATE TABLE fuelplan.zones (
    from_km numeric(12,3) NOT NULL,
    per_m3 numeric NOT NULL,
    per_m3_km numeric DEFAULT 0 NOT NULL,
    source text,
    CONSTRAINT zones_from_km_in_range CHECK (((from_km >= (0)::numeric) AND (from_km <= (100000)::numeric))),
    CONSTRAINT zones_per_m3_in_range CHECK (((per_m3 >= (0)::numeric) AND (per_m3 <= (100000000)::numeric))),
    CONSTRAINT zones_per_m3_km_in_range CHECK (((per_m3_km >= (0)::numeric) AND (per_m3_km <= (100000000)::numeric)))
);
COMMENT ON TABLE fuelplan.zones IS 'The freight tariff: a station pays by the last zone that starts at or before its distance from the depot.';
COMMENT ON COLUMN fuelplan.zones.from_km IS 'The distance from the depot at which the zone starts.';
COMMENT ON COLUMN fuelplan.zones.per_m3 IS 'The price of a cubic metre.';
COMMENT ON COLUMN fuelplan.zones.per_m3_km IS 'The price of a cubic metre for each kilometre from the depot.';
COMMENT ON COLUMN fuelplan.zones.source IS 'The file that the row was imported from; null if it was written by SQL.';
ALTER TABLE ONLY fuelplan.river_job ALTER COLUMN id SET DEFAULT nextval('fuelplan.river_job_id_seq'::regclass);
ALTER TABLE ONLY fuelplan.river_notification ALTER COLUMN id SET DEFAULT nextval('fuelplan.river_notification_id_seq'::regclass);
INSERT INTO fuelplan.days VALUES ('2024-03-01', 'default', NULL, 0, 0, 0, NULL);
INSERT INTO fuelplan.days VALUES ('2024-03-02', 'default', NULL, 0, 0, 0, NULL);
INSERT INTO fuelplan.days VALUES ('2024-03-03', 'default', NULL, 1, 0, 1, 'dispatcher');
INSERT INTO fuelplan.decisions OVERRIDING SYSTEM VALUE VALUES (1, '2024-03-01', 'default', 'pin', 'station A is pinned to truck T2', 'dispatcher', 'postgres', '2026-12-21 10:39:37.94879+00');
INSERT INTO fuelplan.decisions OVERRIDING SYSTEM VALUE VALUES (2, '2024-03-01', 'default', 'replan', 'version 2 is planned with few changes', 'dispatcher', 'postgres', '2026-12-21 10:39:38.675477+00');
INSERT INTO fuelplan.decisions OVERRIDING SYSTEM VALUE VALUES (3, '2024-03-01', 'default', 'lock', 'trip 1 of truck T2 is locked: A, C', 'dispatcher', 'postgres', '2026-12-21 10:39:39.605289+00');
INSERT INTO fuelplan.decisions OVERRIDING SYSTEM VALUE VALUES (4, '2024-03-01', 'default', 'approve', 'version 3 is approved', 'dispatcher', 'postgres', '2026-12-21 10:39:42.190331+00');
INSERT INTO fuelplan.decisions OVERRIDING SYSTEM VALUE VALUES (5, '2024-03-03', 'default', 'replan', 'a new plan with few changes is asked for', 'dispatcher', 'postgres', '2026-12-21 10:39:43.995453+00');
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (1, '2024-01-10', 'E', 'heating oil', 850, NULL);
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (2, '2024-01-19', 'E', 'heating oil', 900, NULL);
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (3, '2024-01-28', 'E', 'heating oil', 950, NULL);
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (4, '2024-02-06', 'E', 'heating oil', 1000, NULL);
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (5, '2024-02-15', 'E', 'heating oil', 1050, NULL);
INSERT INTO fuelplan.deliveries OVERRIDING SYSTEM VALUE VALUES (6, '2024-02-24', 'E', 'heating oil', 1100, NULL);
INSERT INTO fuelplan.depots VALUES ('D', 'Depot', 39.36, 22.94, '{}', 'default', NULL);
INSERT INTO fuelplan.locks VALUES ('2024-03-01', 'T2', 1, '{A,C}');
INSERT INTO fuelplan.manual_plans VALUES ('2024-03-02', 'by hand', 'T1', 1, 1, 'A', NULL);
INSERT INTO fuelplan.manual_plans VALUES ('2024-03-02', 'by hand', 'T2', 1, 1, 'B', NULL);
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (1, '2024-03-01', 'A', 'diesel', 1200, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (2, '2024-03-01', 'A', 'diesel', 800, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (3, '2024-03-01', 'B', 'petrol', 3000, 2500, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (4, '2024-03-01', 'C', 'diesel', 3000, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (5, '2024-03-01', 'C', 'petrol', 500, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (6, '2024-03-01', 'G', 'waste oil', 0, NULL, NULL, 400, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (7, '2024-03-01', 'E', 'heating oil', 900, NULL, NULL, 0, 0, true, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (8, '2024-03-01', 'F', 'heating oil', 1400, NULL, NULL, 0, 0, true, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (9, '2024-03-02', 'A', 'diesel', 1000, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (10, '2024-03-02', 'B', 'petrol', 2000, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.orders OVERRIDING SYSTEM VALUE VALUES (11, '2024-03-03', 'C', 'diesel', 2000, NULL, NULL, 0, 0, false, NULL, NULL, '2026-12-21 10:39:35.506723+00');
INSERT INTO fuelplan.pins VALUES ('2024-03-01', 'A', 'T2', NULL);
INSERT INTO fuelplan.plan_changes VALUES (3, 'A', 'T1', 'T2');
INSERT INTO fuelplan.plan_comparisons VALUES (5, 'by hand', 42.5351, 47.882, 9.41755, '{}', NULL);
INSERT INTO fuelplan.plan_loads VALUES (1, 'T1', 1, 1, 'B', 'Béta', 'petrol', 3, 3000, 3000, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '{3}');
INSERT INTO fuelplan.plan_loads VALUES (1, 'T1', 1, 2, 'A', 'Άλφα', 'diesel', 2, 2000, 2000, '2024-03-01 07:10:48+00', '2024-03-01 07:10:48', '{1,2}');
INSERT INTO fuelplan.plan_loads VALUES (1, 'T2', 1, 1, 'C', 'Gamma', 'diesel', 3, 3000, 3000, '2024-03-01 00:21:29+00', '2024-03-01 00:21:29', '{4}');
INSERT INTO fuelplan.plan_loads VALUES (2, 'T1', 1, 1, 'B', 'Béta', 'petrol', 3, 3000, 3000, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '{3}');
INSERT INTO fuelplan.plan_loads VALUES (2, 'T1', 1, 2, 'C', 'Gamma', 'diesel', 1, 1000, 1000, '2024-03-01 07:26:53+00', '2024-03-01 07:26:53', '{4}');
INSERT INTO fuelplan.plan_loads VALUES (2, 'T1', 1, 2, 'C', 'Gamma', 'diesel', 2, 2000, 2000, '2024-03-01 07:26:53+00', '2024-03-01 07:26:53', '{4}');
INSERT INTO fuelplan.plan_loads VALUES (2, 'T2', 1, 1, 'A', 'Άλφα', 'diesel', 2, 2000, 2000, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '{1,2}');
INSERT INTO fuelplan.plan_loads VALUES (3, 'T1', 1, 1, 'B', 'Béta', 'petrol', 3, 3000, 3000, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '{3}');
INSERT INTO fuelplan.plan_loads VALUES (3, 'T2', 1, 1, 'A', 'Άλφα', 'diesel', 2, 2000, 2000, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '{1,2}');
INSERT INTO fuelplan.plan_loads VALUES (3, 'T2', 1, 2, 'C', 'Gamma', 'diesel', 3, 3000, 3000, '2024-03-01 00:32:56+00', '2024-03-01 00:32:56', '{4}');
INSERT INTO fuelplan.plan_loads VALUES (4, 'T1', 1, 1, 'B', 'Béta', 'petrol', 3, 3000, 3000, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '{3}');
INSERT INTO fuelplan.plan_loads VALUES (4, 'T2', 1, 1, 'A', 'Άλφα', 'diesel', 2, 2000, 2000, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '{1,2}');
INSERT INTO fuelplan.plan_loads VALUES (4, 'T2', 1, 2, 'C', 'Gamma', 'diesel', 3, 3000, 3000, '2024-03-01 00:32:56+00', '2024-03-01 00:32:56', '{4}');
INSERT INTO fuelplan.plan_loads VALUES (5, 'T1', 1, 1, 'A', 'Άλφα', 'diesel', 1, 1000, 1000, '2024-03-02 00:11:00+00', '2024-03-02 00:11:00', '{9}');
INSERT INTO fuelplan.plan_loads VALUES (5, 'T1', 1, 2, 'B', 'Béta', 'petrol', 2, 2000, 2000, '2024-03-02 00:21:48+00', '2024-03-02 00:21:48', '{10}');
INSERT INTO fuelplan.plan_round_loads VALUES (1, 'M1', 1, 'heating oil', 3000);
INSERT INTO fuelplan.plan_round_loads VALUES (2, 'M1', 1, 'heating oil', 3000);
INSERT INTO fuelplan.plan_round_loads VALUES (3, 'M1', 1, 'heating oil', 3000);
INSERT INTO fuelplan.plan_round_loads VALUES (4, 'M1', 1, 'heating oil', 3000);
INSERT INTO fuelplan.plan_round_stops VALUES (1, 'M1', 1, 'F', 'School', '{"heating oil"}', '{1400}', '{"at any stop: if you run dry, return to the depot, fill up, and come back to finish","after stop 1: under 800 l of heating oil, return to the depot and fill up"}', '{8}');
INSERT INTO fuelplan.plan_round_stops VALUES (1, 'M1', 2, 'E', 'Farm', '{"heating oil"}', '{975}', '{"after stop 2: return to the depot; the round is done"}', '{7}');
INSERT INTO fuelplan.plan_round_stops VALUES (2, 'M1', 1, 'F', 'School', '{"heating oil"}', '{1400}', '{"at any stop: if you run dry, return to the depot, fill up, and come back to finish","after stop 1: under 800 l of heating oil, return to the depot and fill up"}', '{8}');
INSERT INTO fuelplan.plan_round_stops VALUES (2, 'M1', 2, 'E', 'Farm', '{"heating oil"}', '{975}', '{"after stop 2: return to the depot; the round is done"}', '{7}');
INSERT INTO fuelplan.plan_round_stops VALUES (3, 'M1', 1, 'F', 'School', '{"heating oil"}', '{1400}', '{"at any stop: if you run dry, return to the depot, fill up, and come back to finish","after stop 1: under 800 l of heating oil, return to the depot and fill up"}', '{8}');
INSERT INTO fuelplan.plan_round_stops VALUES (3, 'M1', 2, 'E', 'Farm', '{"heating oil"}', '{975}', '{"after stop 2: return to the depot; the round is done"}', '{7}');
INSERT INTO fuelplan.plan_round_stops VALUES (4, 'M1', 1, 'F', 'School', '{"heating oil"}', '{1400}', '{"at any stop: if you run dry, return to the depot, fill up, and come back to finish","after stop 1: under 800 l of heating oil, return to the depot and fill up"}', '{8}');
INSERT INTO fuelplan.plan_round_stops VALUES (4, 'M1', 2, 'E', 'Farm', '{"heating oil"}', '{975}', '{"after stop 2: return to the depot; the round is done"}', '{7}');
INSERT INTO fuelplan.plan_rounds VALUES (1, 'M1', 'D', '{F,E}', 49.377, 61, 39.355327, 39.367722, 38.55735, 0.036, 'exact', '{"max_trips: reloads take the truck past its limit of 1 on about 3% of days"}');
INSERT INTO fuelplan.plan_rounds VALUES (2, 'M1', 'D', '{F,E}', 49.377, 61, 39.355327, 39.367722, 38.55735, 0.036, 'exact', '{"max_trips: reloads take the truck past its limit of 1 on about 3% of days"}');
INSERT INTO fuelplan.plan_rounds VALUES (3, 'M1', 'D', '{F,E}', 49.377, 61, 39.355327, 39.367722, 38.55735, 0.036, 'exact', '{"max_trips: reloads take the truck past its limit of 1 on about 3% of days","change_cost: rounds are planned afresh, and may differ from the previous plan''s"}');
INSERT INTO fuelplan.plan_rounds VALUES (4, 'M1', 'D', '{F,E}', 49.377, 61, 39.355327, 39.367722, 38.55735, 0.036, 'exact', '{"max_trips: reloads take the truck past its limit of 1 on about 3% of days"}');
INSERT INTO fuelplan.plan_stops VALUES (1, 'T1', 1, 1, 'B', 'Béta', 16.441, 3000, 0, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '2024-03-01 07:00:00+00', '2024-03-01 07:00:00+00');
INSERT INTO fuelplan.plan_stops VALUES (1, 'T1', 1, 2, 'A', 'Άλφα', 9, 2000, 0, '2024-03-01 07:10:48+00', '2024-03-01 07:10:48', '2024-03-01 07:10:48+00', '2024-03-01 07:10:48+00');
INSERT INTO fuelplan.plan_stops VALUES (1, 'T2', 1, 1, 'C', 'Gamma', 17.896, 3000, 0, '2024-03-01 00:21:29+00', '2024-03-01 00:21:29', '2024-03-01 00:21:29+00', '2024-03-01 00:21:29+00');
INSERT INTO fuelplan.plan_stops VALUES (1, 'V1', 1, 1, 'G', 'Garage', 6.229, 0, 400, '2024-03-01 00:07:29+00', '2024-03-01 00:07:29', '2024-03-01 00:07:29+00', '2024-03-01 00:07:29+00');
INSERT INTO fuelplan.plan_stops VALUES (2, 'T1', 1, 1, 'B', 'Béta', 16.441, 3000, 0, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '2024-03-01 07:00:00+00', '2024-03-01 07:00:00+00');
INSERT INTO fuelplan.plan_stops VALUES (2, 'T1', 1, 2, 'C', 'Gamma', 22.391, 3000, 0, '2024-03-01 07:26:53+00', '2024-03-01 07:26:53', '2024-03-01 07:26:53+00', '2024-03-01 07:26:53+00');
INSERT INTO fuelplan.plan_stops VALUES (2, 'T2', 1, 1, 'A', 'Άλφα', 7.5, 2000, 0, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '2024-03-01 00:11:00+00', '2024-03-01 00:11:00+00');
INSERT INTO fuelplan.plan_stops VALUES (2, 'V1', 1, 1, 'G', 'Garage', 6.229, 0, 400, '2024-03-01 00:07:29+00', '2024-03-01 00:07:29', '2024-03-01 00:07:29+00', '2024-03-01 00:07:29+00');
INSERT INTO fuelplan.plan_stops VALUES (3, 'T1', 1, 1, 'B', 'Béta', 16.441, 3000, 0, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '2024-03-01 07:00:00+00', '2024-03-01 07:00:00+00');
INSERT INTO fuelplan.plan_stops VALUES (3, 'T2', 1, 1, 'A', 'Άλφα', 7.5, 2000, 0, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '2024-03-01 00:11:00+00', '2024-03-01 00:11:00+00');
INSERT INTO fuelplan.plan_stops VALUES (3, 'T2', 1, 2, 'C', 'Gamma', 18.273, 3000, 0, '2024-03-01 00:32:56+00', '2024-03-01 00:32:56', '2024-03-01 00:32:56+00', '2024-03-01 00:32:56+00');
INSERT INTO fuelplan.plan_stops VALUES (3, 'V1', 1, 1, 'G', 'Garage', 6.229, 0, 400, '2024-03-01 00:07:29+00', '2024-03-01 00:07:29', '2024-03-01 00:07:29+00', '2024-03-01 00:07:29+00');
INSERT INTO fuelplan.plan_stops VALUES (4, 'T1', 1, 1, 'B', 'Béta', 16.441, 3000, 0, '2024-03-01 07:00:00+00', '2024-03-01 07:00:00', '2024-03-01 07:00:00+00', '2024-03-01 07:00:00+00');
INSERT INTO fuelplan.plan_stops VALUES (4, 'T2', 1, 1, 'A', 'Άλφα', 7.5, 2000, 0, '2024-03-01 00:11:00+00', '2024-03-01 00:11:00', '2024-03-01 00:11:00+00', '2024-03-01 00:11:00+00');
INSERT INTO fuelplan.plan_stops VALUES (4, 'T2', 1, 2, 'C', 'Gamma', 18.273, 3000, 0, '2024-03-01 00:32:56+00', '2024-03-01 00:32:56', '2024-03-01 00:32:56+00', '2024-03-01 00:32:56+00');
INSERT INTO fuelplan.plan_stops VALUES (4, 'V1', 1, 1, 'G', 'Garage', 6.229, 0, 400, '2024-03-01 00:07:29+00', '2024-03-01 00:07:29', '2024-03-01 00:07:29+00', '2024-03-01 00:07:29+00');
INSERT INTO fuelplan.plan_stops VALUES (5, 'T1', 1, 1, 'A', 'Άλφα', 7.5, 1000, 0, '2024-03-02 00:11:00+00', '2024-03-02 00:11:00', '2024-03-02 00:11:00+00', '2024-03-02 00:11:00+00');
INSERT INTO fuelplan.plan_stops VALUES (5, 'T1', 1, 2, 'B', 'Béta', 9, 2000, 0, '2024-03-02 00:21:48+00', '2024-03-02 00:21:48', '2024-03-02 07:00:00+00', '2024-03-02 07:00:00+00');
INSERT INTO fuelplan.plan_trips VALUES (1, 'T1', 1, 'D', '{B,A}', 5000, 32.941, 42.11755, 41.5, '2024-03-01 06:40:16+00', '2024-03-01 06:40:16+00', '2024-03-01 07:21:48+00');
INSERT INTO fuelplan.plan_trips VALUES (1, 'T2', 1, 'D', '{C}', 3000, 35.792, 34.0856, 43, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:42:58+00');
INSERT INTO fuelplan.plan_trips VALUES (1, 'V1', 1, 'D', '{G}', 0, 12.458, 6.8519, 15, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:14:58+00');
INSERT INTO fuelplan.plan_trips VALUES (2, 'T1', 1, 'D', '{B,C}', 6000, 56.728, 60.0004, 68.1, '2024-03-01 06:40:16+00', '2024-03-01 06:40:16+00', '2024-03-01 07:48:22+00');
INSERT INTO fuelplan.plan_trips VALUES (2, 'T2', 1, 'D', '{A}', 2000, 15, 19.05, 22, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:22:00+00');
INSERT INTO fuelplan.plan_trips VALUES (2, 'V1', 1, 'D', '{G}', 0, 12.458, 6.8519, 15, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:14:58+00');
INSERT INTO fuelplan.plan_trips VALUES (3, 'T1', 1, 'D', '{B}', 3000, 32.882, 32.4851, 39.5, '2024-03-01 06:40:16+00', '2024-03-01 06:40:16+00', '2024-03-01 07:19:44+00');
INSERT INTO fuelplan.plan_trips VALUES (3, 'T2', 1, 'D', '{A,C}', 5000, 43.669, 48.01795, 54.4, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:54:25+00');
INSERT INTO fuelplan.plan_trips VALUES (3, 'V1', 1, 'D', '{G}', 0, 12.458, 6.8519, 15, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:14:58+00');
INSERT INTO fuelplan.plan_trips VALUES (4, 'T1', 1, 'D', '{B}', 3000, 32.882, 32.4851, 39.5, '2024-03-01 06:40:16+00', '2024-03-01 06:40:16+00', '2024-03-01 07:19:44+00');
INSERT INTO fuelplan.plan_trips VALUES (4, 'T2', 1, 'D', '{A,C}', 5000, 43.669, 48.01795, 54.4, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:54:25+00');
INSERT INTO fuelplan.plan_trips VALUES (4, 'V1', 1, 'D', '{G}', 0, 12.458, 6.8519, 15, '2024-03-01 00:00:00+00', '2024-03-01 00:00:00+00', '2024-03-01 00:14:58+00');
INSERT INTO fuelplan.plan_trips VALUES (5, 'T1', 1, 'D', '{A,B}', 3000, 32.941, 33.11755, 41.5, '2024-03-02 00:00:00+00', '2024-03-02 00:00:00+00', '2024-03-02 07:19:44+00');
INSERT INTO fuelplan.plan_unserved VALUES (1, 'C', 'Gamma', 'petrol', 500, false, 'quantity', '500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l', '{5}');
INSERT INTO fuelplan.plan_unserved VALUES (2, 'C', 'Gamma', 'petrol', 500, false, 'quantity', '500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l', '{5}');
INSERT INTO fuelplan.plan_unserved VALUES (3, 'C', 'Gamma', 'petrol', 500, false, 'quantity', '500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l', '{5}');
INSERT INTO fuelplan.plan_unserved VALUES (4, 'C', 'Gamma', 'petrol', 500, false, 'quantity', '500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l', '{5}');
INSERT INTO fuelplan.plans OVERRIDING SYSTEM VALUE VALUES (2, '2024-03-01', 'default', 1, 1, 1, false, false, '2026-12-21 10:39:36.629861+00', NULL, NULL, NULL, NULL, 3, 8000, 1, 84.186, 85.9023, 46.3023, 2.4, 37.2, 0, 0, 0, 2.84725, 39.355327, 0.012395, 5, false, '{}', '\x4ebbafab28ab373d86f2aa57fd7adfbbc83c9b4ee71f357ef42f6ebfa74def08', '\xaf52037cc1efc484305e8af2a7e63936d4209a8bfb26c662c6bdb9431ac1ae85', 1, '{"seed": 1, "moves": {}, "method": "auto", "cooling": {}, "threads": 1, "iterations": 2000, "alternatives": 1}', '{"km": 84.186, "cost": {"time": 0, "fixed": 0, "tolls": 2.4, "total": 85.9023, "freight": 37.2, "distance": 46.3023}, "date": "2024-03-01", "trips": [{"km": 56.728, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 60.0004, "freight": 28.8, "distance": 31.2004}, "trip": 1, "depot": "D", "stops": [{"km": 16.441, "loads": [{"litres": 3000, "product": "petrol", "compartment": 3}], "station": "B", "leaves_at": "2024-03-01T07:00:00Z", "starts_at": "2024-03-01T07:00:00Z", "arrives_at": "2024-03-01T07:00:00Z"}, {"km": 22.391, "loads": [{"litres": 1000, "product": "diesel", "compartment": 1}, {"litres": 2000, "product": "diesel", "compartment": 2}], "station": "C", "leaves_at": "2024-03-01T07:26:53Z", "starts_at": "2024-03-01T07:26:53Z", "arrives_at": "2024-03-01T07:26:53Z"}], "truck": "T1", "loads_at": "2024-03-01T06:40:16Z", "leaves_at": "2024-03-01T06:40:16Z", "returns_at": "2024-03-01T07:48:22Z", "work_seconds": 4086}, {"km": 15, "cost": {"time": 0, "fixed": 0, "tolls": 2.4, "total": 19.05, "freight": 8.4, "distance": 8.25}, "trip": 1, "depot": "D", "stops": [{"km": 7.5, "loads": [{"litres": 2000, "product": "diesel", "compartment": 2}], "station": "A", "leaves_at": "2024-03-01T00:11:00Z", "starts_at": "2024-03-01T00:11:00Z", "arrives_at": "2024-03-01T00:11:00Z"}], "truck": "T2", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:22:00Z", "work_seconds": 1320}, {"km": 12.458, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 6.8519, "freight": 0, "distance": 6.8519}, "trip": 1, "depot": "D", "stops": [{"km": 6.229, "loads": [], "returns": [{"litres": 400, "product": "waste oil"}], "station": "G", "leaves_at": "2024-03-01T00:07:29Z", "starts_at": "2024-03-01T00:07:29Z", "arrives_at": "2024-03-01T00:07:29Z"}], "truck": "V1", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:14:58Z", "work_seconds": 898}], "manual": [], "rounds": [{"km": 49.377, "depot": "D", "flags": ["max_trips: reloads take the truck past its limit of 1 on about 3% of days"], "loads": [{"litres": 3000, "product": "heating oil", "compartment": 1}], "stops": [{"card": ["at any stop: if you run dry, return to the depot, fill up, and come back to finish", "after stop 1: under 800 l of heating oil, return to the depot and fill up"], "station": "F", "expected": [{"litres": 1400, "product": "heating oil"}]}, {"card": ["after stop 2: return to the depot; the round is done"], "station": "E", "expected": [{"litres": 975, "product": "heating oil"}], "from_history": ["heating oil"]}], "truck": "M1", "method": "exact", "high_cost": 38.55735, "expected_cost": 39.355327, "when_empty_cost": 39.367722, "expected_reloads": 0.036, "expected_seconds": 3662}], "balance": 0, "unserved": [{"cause": "quantity", "litres": 500, "reason": "500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l", "product": "petrol", "station": "C"}], "extra_cost": 2.84725, "estimated_legs": 5, "proven_optimal": false}', '{"date": "2024-03-01", "rules": {"top_up": {"spread": 0.25, "max_cost": 0, "max_seconds": 28800, "min_history": 5, "step_litres": 200, "run_out_cost": 0}, "max_fill": 1, "min_fill": 0.8, "day_start": "06:00", "fill_rule": "min_fill", "max_stops": 5, "speed_kmh": 50, "change_cost": 1000, "cost_per_km": 0.55, "road_factor": 1.3, "load_seconds": 0, "split_orders": false, "break_seconds": 2700, "cost_per_hour": 0, "balance_weight": 0, "service_seconds": 0, "break_after_seconds": 0, "max_driving_seconds": 0}, "zones": [{"per_m3": 4.2, "from_km": 0}, {"per_m3": 4.8, "from_km": 12}], "depots": [{"name": "Depot", "depot": "D", "position": {"lat": 39.36, "lon": 22.94}}], "orders": [{"id": 2, "litres": 800, "product": "diesel", "station": "A"}, {"id": 1, "litres": 1200, "product": "diesel", "station": "A"}, {"id": 3, "litres": 3000, "product": "petrol", "station": "B", "min_litres": 2500}, {"id": 4, "litres": 3000, "product": "diesel", "station": "C"}, {"id": 5, "litres": 500, "product": "petrol", "station": "C"}, {"id": 7, "litres": 900, "top_up": true, "product": "heating oil", "station": "E"}, {"id": 8, "litres": 1400, "top_up": true, "product": "heating oil", "station": "F"}, {"id": 6, "litres": 0, "product": "waste oil", "station": "G", "return_litres": 400}], "trucks": [{"depot": "D", "truck": "M1", "loading": "metered", "products": ["heating oil"], "max_trips": 1, "compartments_litres": [3000]}, {"depot": "D", "truck": "T1", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "T2", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "V1", "loading": "bulk", "products": ["waste oil"], "max_trips": 1, "compartments_litres": [4000]}], "products": [{"product": "diesel", "un_number": "1202", "kg_per_litre": 0.835}], "stations": [{"name": "Άλφα", "station": "A", "position": {"lat": 39.4, "lon": 22.9}}, {"name": "Béta", "opens": "07:00", "closes": "18:00", "station": "B", "position": {"lat": 39.45, "lon": 22.85}}, {"name": "Gamma", "station": "C", "position": {"lat": 39.3, "lon": 22.8}}, {"name": "Farm", "station": "E", "position": {"lat": 39.5, "lon": 22.95}}, {"name": "School", "station": "F", "position": {"lat": 39.52, "lon": 22.99}}, {"name": "Garage", "station": "G", "position": {"lat": 39.33, "lon": 22.9}}], "timezone": "UTC"}');
INSERT INTO fuelplan.plans OVERRIDING SYSTEM VALUE VALUES (1, '2024-03-01', 'default', 1, 0, 1, false, true, '2026-12-21 10:39:36.629861+00', NULL, NULL, NULL, NULL, 3, 8000, 1, 81.191, 83.05505, 44.65505, 1.2, 37.2, 0, 0, 0, 0, 39.355327, 0.012395, 5, true, '{}', '\x4ebbafab28ab373d86f2aa57fd7adfbbc83c9b4ee71f357ef42f6ebfa74def08', '\xaf52037cc1efc484305e8af2a7e63936d4209a8bfb26c662c6bdb9431ac1ae85', 1, '{"seed": 1, "moves": {}, "method": "auto", "cooling": {}, "threads": 1, "iterations": 2000, "alternatives": 1}', '{"km": 81.191, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 83.05505, "freight": 37.2, "distance": 44.65505}, "date": "2024-03-01", "trips": [{"km": 32.941, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 42.11755, "freight": 22.8, "distance": 18.11755}, "trip": 1, "depot": "D", "stops": [{"km": 16.441, "loads": [{"litres": 3000, "product": "petrol", "compartment": 3}], "station": "B", "leaves_at": "2024-03-01T07:00:00Z", "starts_at": "2024-03-01T07:00:00Z", "arrives_at": "2024-03-01T07:00:00Z"}, {"km": 9, "loads": [{"litres": 2000, "product": "diesel", "compartment": 2}], "station": "A", "leaves_at": "2024-03-01T07:10:48Z", "starts_at": "2024-03-01T07:10:48Z", "arrives_at": "2024-03-01T07:10:48Z"}], "truck": "T1", "loads_at": "2024-03-01T06:40:16Z", "leaves_at": "2024-03-01T06:40:16Z", "returns_at": "2024-03-01T07:21:48Z", "work_seconds": 2492}, {"km": 35.792, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 34.0856, "freight": 14.4, "distance": 19.6856}, "trip": 1, "depot": "D", "stops": [{"km": 17.896, "loads": [{"litres": 3000, "product": "diesel", "compartment": 3}], "station": "C", "leaves_at": "2024-03-01T00:21:29Z", "starts_at": "2024-03-01T00:21:29Z", "arrives_at": "2024-03-01T00:21:29Z"}], "truck": "T2", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:42:58Z", "work_seconds": 2578}, {"km": 12.458, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 6.8519, "freight": 0, "distance": 6.8519}, "trip": 1, "depot": "D", "stops": [{"km": 6.229, "loads": [], "returns": [{"litres": 400, "product": "waste oil"}], "station": "G", "leaves_at": "2024-03-01T00:07:29Z", "starts_at": "2024-03-01T00:07:29Z", "arrives_at": "2024-03-01T00:07:29Z"}], "truck": "V1", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:14:58Z", "work_seconds": 898}], "manual": [], "rounds": [{"km": 49.377, "depot": "D", "flags": ["max_trips: reloads take the truck past its limit of 1 on about 3% of days"], "loads": [{"litres": 3000, "product": "heating oil", "compartment": 1}], "stops": [{"card": ["at any stop: if you run dry, return to the depot, fill up, and come back to finish", "after stop 1: under 800 l of heating oil, return to the depot and fill up"], "station": "F", "expected": [{"litres": 1400, "product": "heating oil"}]}, {"card": ["after stop 2: return to the depot; the round is done"], "station": "E", "expected": [{"litres": 975, "product": "heating oil"}], "from_history": ["heating oil"]}], "truck": "M1", "method": "exact", "high_cost": 38.55735, "expected_cost": 39.355327, "when_empty_cost": 39.367722, "expected_reloads": 0.036, "expected_seconds": 3662}], "search": {"pace": [261, 0, 2, 1, 122, 5, 1, 18, 1, 18, 1, 18, 1, 18, 1, 18, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 15, 1, 15, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 8, 1, 8, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 150, 122, 5, 1, 18, 1, 18, 1, 18, 1, 18, 1, 18, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 15, 1, 15, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 8, 1, 8, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 140], "seed": 1, "trace": [{"best": 83.05505, "current": 83.05505, "iteration": 23, "temperature": 2.1411862500000005}, {"best": 83.05505, "current": 83.05505, "iteration": 41, "temperature": 2.048901985890376}, {"best": 83.05505, "current": 85.9023, "iteration": 59, "temperature": 1.9605951363574863}, {"best": 83.05505, "current": 83.05505, "iteration": 77, "temperature": 1.876094276436655}, {"best": 83.05505, "current": 85.9023, "iteration": 95, "temperature": 1.7952353695100693}, {"best": 83.05505, "current": 83.05505, "iteration": 112, "temperature": 1.7178614488720085}, {"best": 83.05505, "current": 83.05505, "iteration": 129, "temperature": 1.643822313018485}, {"best": 83.05505, "current": 83.05505, "iteration": 146, "temperature": 1.5729742340697752}, {"best": 83.05505, "current": 83.05505, "iteration": 161, "temperature": 1.5051796787598248}, {"best": 83.05505, "current": 83.05505, "iteration": 176, "temperature": 1.4403070414508978}, {"best": 83.05505, "current": 83.05505, "iteration": 191, "temperature": 1.378230388655184}, {"best": 83.05505, "current": 83.05505, "iteration": 206, "temperature": 1.3188292145674252}, {"best": 83.05505, "current": 83.05505, "iteration": 221, "temperature": 1.2619882071339852}, {"best": 83.05505, "current": 83.05505, "iteration": 234, "temperature": 1.2075970242042497}, {"best": 83.05505, "current": 83.05505, "iteration": 246, "temperature": 1.1555500793298084}, {"best": 83.05505, "current": 83.05505, "iteration": 258, "temperature": 1.1057463367956082}, {"best": 83.05505, "current": 83.05505, "iteration": 270, "temperature": 1.05808911548518}, {"best": 83.05505, "current": 83.05505, "iteration": 282, "temperature": 1.0124859011991953}, {"best": 83.05505, "current": 83.05505, "iteration": 292, "temperature": 0.9688481670630185}, {"best": 83.05505, "current": 83.05505, "iteration": 302, "temperature": 0.9270912016746179}, {"best": 83.05505, "current": 83.05505, "iteration": 312, "temperature": 0.8871339446592369}, {"best": 83.05505, "current": 83.05505, "iteration": 322, "temperature": 0.8488988293115897}, {"best": 83.05505, "current": 83.05505, "iteration": 332, "temperature": 0.8123116320201154}, {"best": 83.05505, "current": 83.05505, "iteration": 342, "temperature": 0.7773013281809867}, {"best": 83.05505, "current": 83.05505, "iteration": 350, "temperature": 0.7437999543221658}, {"best": 83.05505, "current": 83.05505, "iteration": 358, "temperature": 0.7117424761698599}, {"best": 83.05505, "current": 83.05505, "iteration": 365, "temperature": 0.6810666624012548}, {"best": 83.05505, "current": 83.05505, "iteration": 372, "temperature": 0.6517129638384614}, {"best": 83.05505, "current": 83.05505, "iteration": 379, "temperature": 0.6236243978491484}, {"best": 83.05505, "current": 83.05505, "iteration": 386, "temperature": 0.596746437729464}, {"best": 83.05505, "current": 83.05505, "iteration": 393, "temperature": 0.5710269068545092}, {"best": 83.05505, "current": 83.05505, "iteration": 400, "temperature": 0.5464158773908819}, {"best": 83.05505, "current": 83.05505, "iteration": 407, "temperature": 0.5228655733746702}, {"best": 83.05505, "current": 83.05505, "iteration": 412, "temperature": 0.5003302779667447}, {"best": 83.05505, "current": 83.05505, "iteration": 417, "temperature": 0.4787662447053107}, {"best": 83.05505, "current": 83.05505, "iteration": 422, "temperature": 0.45813161258344}, {"best": 83.05505, "current": 83.05505, "iteration": 427, "temperature": 0.4383863247867252}, {"best": 83.05505, "current": 83.05505, "iteration": 432, "temperature": 0.41949205093331066}, {"best": 83.05505, "current": 83.05505, "iteration": 437, "temperature": 0.40141211266534466}, {"best": 83.05505, "current": 83.05505, "iteration": 442, "temperature": 0.38411141244741104}, {"best": 83.05505, "current": 83.05505, "iteration": 447, "temperature": 0.3675563654337205}, {"best": 83.05505, "current": 83.05505, "iteration": 452, "temperature": 0.35171483427179595}, {"best": 83.05505, "current": 83.05505, "iteration": 457, "temperature": 0.3365560667160959}, {"best": 83.05505, "current": 83.05505, "iteration": 462, "temperature": 0.3220506359304627}, {"best": 83.05505, "current": 83.05505, "iteration": 467, "temperature": 0.3081703833635132}, {"best": 83.05505, "current": 83.05505, "iteration": 472, "temperature": 0.2948883640860763}, {"best": 83.05505, "current": 83.05505, "iteration": 474, "temperature": 0.2821787944845647}, {"best": 83.05505, "current": 83.05505, "iteration": 476, "temperature": 0.2700170022087414}, {"best": 83.05505, "current": 83.05505, "iteration": 478, "temperature": 0.23637769400624495}, {"best": 83.05505, "current": 83.05505, "iteration": 480, "temperature": 0.20237601151521345}, {"best": 83.05505, "current": 83.05505, "iteration": 482, "temperature": 0.17326529141841857}, {"best": 83.05505, "current": 83.05505, "iteration": 484, "temperature": 0.14834199461457756}, {"best": 83.05505, "current": 83.05505, "iteration": 486, "temperature": 0.1270037823853056}, {"best": 83.05505, "current": 83.05505, "iteration": 488, "temperature": 0.10873495925467991}, {"best": 83.05505, "current": 83.05505, "iteration": 490, "temperature": 0.0930940098165523}, {"best": 83.05505, "current": 83.05505, "iteration": 492, "temperature": 0.07970292832340704}, {"best": 83.05505, "current": 83.05505, "iteration": 494, "temperature": 0.0682380831574907}, {"best": 83.05505, "current": 83.05505, "iteration": 496, "temperature": 0.05842239539950665}, {"best": 83.05505, "current": 83.05505, "iteration": 498, "temperature": 0.05001864246888091}, {"best": 83.05505, "current": 83.05505, "iteration": 500, "temperature": 0.04282372500000003}], "method": "exact", "threads": 1, "iterations": 500}, "balance": 0, "unserved": [{"cause": "quantity", "litres": 500, "reason": "500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l", "product": "petrol", "station": "C"}], "estimated_legs": 5, "proven_optimal": true}', '{"date": "2024-03-01", "rules": {"top_up": {"spread": 0.25, "max_cost": 0, "max_seconds": 28800, "min_history": 5, "step_litres": 200, "run_out_cost": 0}, "max_fill": 1, "min_fill": 0.8, "day_start": "06:00", "fill_rule": "min_fill", "max_stops": 5, "speed_kmh": 50, "change_cost": 1000, "cost_per_km": 0.55, "road_factor": 1.3, "load_seconds": 0, "split_orders": false, "break_seconds": 2700, "cost_per_hour": 0, "balance_weight": 0, "service_seconds": 0, "break_after_seconds": 0, "max_driving_seconds": 0}, "zones": [{"per_m3": 4.2, "from_km": 0}, {"per_m3": 4.8, "from_km": 12}], "depots": [{"name": "Depot", "depot": "D", "position": {"lat": 39.36, "lon": 22.94}}], "orders": [{"id": 2, "litres": 800, "product": "diesel", "station": "A"}, {"id": 1, "litres": 1200, "product": "diesel", "station": "A"}, {"id": 3, "litres": 3000, "product": "petrol", "station": "B", "min_litres": 2500}, {"id": 4, "litres": 3000, "product": "diesel", "station": "C"}, {"id": 5, "litres": 500, "product": "petrol", "station": "C"}, {"id": 7, "litres": 900, "top_up": true, "product": "heating oil", "station": "E"}, {"id": 8, "litres": 1400, "top_up": true, "product": "heating oil", "station": "F"}, {"id": 6, "litres": 0, "product": "waste oil", "station": "G", "return_litres": 400}], "trucks": [{"depot": "D", "truck": "M1", "loading": "metered", "products": ["heating oil"], "max_trips": 1, "compartments_litres": [3000]}, {"depot": "D", "truck": "T1", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "T2", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "V1", "loading": "bulk", "products": ["waste oil"], "max_trips": 1, "compartments_litres": [4000]}], "products": [{"product": "diesel", "un_number": "1202", "kg_per_litre": 0.835}], "stations": [{"name": "Άλφα", "station": "A", "position": {"lat": 39.4, "lon": 22.9}}, {"name": "Béta", "opens": "07:00", "closes": "18:00", "station": "B", "position": {"lat": 39.45, "lon": 22.85}}, {"name": "Gamma", "station": "C", "position": {"lat": 39.3, "lon": 22.8}}, {"name": "Farm", "station": "E", "position": {"lat": 39.5, "lon": 22.95}}, {"name": "School", "station": "F", "position": {"lat": 39.52, "lon": 22.99}}, {"name": "Garage", "station": "G", "position": {"lat": 39.33, "lon": 22.9}}], "timezone": "UTC"}');
INSERT INTO fuelplan.plans OVERRIDING SYSTEM VALUE VALUES (3, '2024-03-01', 'default', 2, 0, 2, false, true, '2026-12-21 10:39:38.675477+00', NULL, NULL, NULL, NULL, 3, 8000, 1, 89.009, 87.35495, 48.95495, 1.2, 37.2, 0, 0, 0, 0, 39.355327, 0.012395, 6, true, '{}', '\xc2682e2783ca0e11ebe3f9b98b789a35e1e5f95433d73033b7f89a3bc2b1bb3b', '\xaf52037cc1efc484305e8af2a7e63936d4209a8bfb26c662c6bdb9431ac1ae85', 1, '{"seed": 1, "moves": {}, "method": "auto", "cooling": {}, "threads": 1, "iterations": 2000}', '{"km": 89.009, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 87.35495, "freight": 37.2, "distance": 48.95495}, "date": "2024-03-01", "trips": [{"km": 32.882, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 32.4851, "freight": 14.4, "distance": 18.0851}, "trip": 1, "depot": "D", "stops": [{"km": 16.441, "loads": [{"litres": 3000, "product": "petrol", "compartment": 3}], "station": "B", "leaves_at": "2024-03-01T07:00:00Z", "starts_at": "2024-03-01T07:00:00Z", "arrives_at": "2024-03-01T07:00:00Z"}], "truck": "T1", "loads_at": "2024-03-01T06:40:16Z", "leaves_at": "2024-03-01T06:40:16Z", "returns_at": "2024-03-01T07:19:44Z", "work_seconds": 2368}, {"km": 43.669, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 48.01795, "freight": 22.8, "distance": 24.01795}, "trip": 1, "depot": "D", "stops": [{"km": 7.5, "loads": [{"litres": 2000, "product": "diesel", "compartment": 2}], "station": "A", "leaves_at": "2024-03-01T00:11:00Z", "starts_at": "2024-03-01T00:11:00Z", "arrives_at": "2024-03-01T00:11:00Z"}, {"km": 18.273, "loads": [{"litres": 3000, "product": "diesel", "compartment": 3}], "station": "C", "leaves_at": "2024-03-01T00:32:56Z", "starts_at": "2024-03-01T00:32:56Z", "arrives_at": "2024-03-01T00:32:56Z"}], "truck": "T2", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:54:25Z", "work_seconds": 3265}, {"km": 12.458, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 6.8519, "freight": 0, "distance": 6.8519}, "trip": 1, "depot": "D", "stops": [{"km": 6.229, "loads": [], "returns": [{"litres": 400, "product": "waste oil"}], "station": "G", "leaves_at": "2024-03-01T00:07:29Z", "starts_at": "2024-03-01T00:07:29Z", "arrives_at": "2024-03-01T00:07:29Z"}], "truck": "V1", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:14:58Z", "work_seconds": 898}], "manual": [], "rounds": [{"km": 49.377, "depot": "D", "flags": ["max_trips: reloads take the truck past its limit of 1 on about 3% of days", "change_cost: rounds are planned afresh, and may differ from the previous plan''s"], "loads": [{"litres": 3000, "product": "heating oil", "compartment": 1}], "stops": [{"card": ["at any stop: if you run dry, return to the depot, fill up, and come back to finish", "after stop 1: under 800 l of heating oil, return to the depot and fill up"], "station": "F", "expected": [{"litres": 1400, "product": "heating oil"}]}, {"card": ["after stop 2: return to the depot; the round is done"], "station": "E", "expected": [{"litres": 975, "product": "heating oil"}], "from_history": ["heating oil"]}], "truck": "M1", "method": "exact", "high_cost": 38.55735, "expected_cost": 39.355327, "when_empty_cost": 39.367722, "expected_reloads": 0.036, "expected_seconds": 3662}], "search": {"pace": [261, 0, 2, 1, 122, 5, 1, 18, 1, 18, 1, 18, 1, 18, 1, 18, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 15, 1, 15, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 8, 1, 8, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 50, 122, 5, 1, 18, 1, 18, 1, 18, 1, 18, 1, 18, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 15, 1, 15, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 8, 1, 8, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 7, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 46], "seed": 1, "trace": [{"best": 1087.35495, "current": 1087.35495, "iteration": 23, "temperature": 2.007635}, {"best": 1087.35495, "current": 1087.35495, "iteration": 41, "temperature": 1.9211067409213114}, {"best": 1087.35495, "current": 1087.35495, "iteration": 59, "temperature": 1.8383078149231815}, {"best": 1087.35495, "current": 1087.35495, "iteration": 77, "temperature": 1.7590774892534002}, {"best": 1087.35495, "current": 1087.35495, "iteration": 95, "temperature": 1.6832619586765736}, {"best": 1087.35495, "current": 1087.35495, "iteration": 112, "temperature": 1.6107140469009429}, {"best": 1087.35495, "current": 1087.35495, "iteration": 129, "temperature": 1.5412929208735884}, {"best": 1087.35495, "current": 1087.35495, "iteration": 146, "temperature": 1.4748638173893898}, {"best": 1087.35495, "current": 1087.35495, "iteration": 161, "temperature": 1.4112977814830356}, {"best": 1087.35495, "current": 1087.35495, "iteration": 176, "temperature": 1.3504714160962281}, {"best": 1087.35495, "current": 1087.35495, "iteration": 191, "temperature": 1.2922666425341325}, {"best": 1087.35495, "current": 1087.35495, "iteration": 206, "temperature": 1.2365704712460543}, {"best": 1087.35495, "current": 1087.35495, "iteration": 221, "temperature": 1.1832747824853806}, {"best": 1087.35495, "current": 1087.35495, "iteration": 234, "temperature": 1.1322761164229866}, {"best": 1087.35495, "current": 1087.35495, "iteration": 246, "temperature": 1.0834754723066709}, {"best": 1087.35495, "current": 1087.35495, "iteration": 258, "temperature": 1.0367781162767369}, {"best": 1087.35495, "current": 1087.35495, "iteration": 270, "temperature": 0.9920933974646479}, {"best": 1087.35495, "current": 1087.35495, "iteration": 282, "temperature": 0.9493345720177525}, {"best": 1087.35495, "current": 1087.35495, "iteration": 292, "temperature": 0.9084186347084765}, {"best": 1087.35495, "current": 1087.35495, "iteration": 302, "temperature": 0.8692661578010886}, {"best": 1087.35495, "current": 1087.35495, "iteration": 312, "temperature": 0.8318011368632442}, {"best": 1087.35495, "current": 1087.35495, "iteration": 322, "temperature": 0.7959508432229906}, {"best": 1087.35495, "current": 1087.35495, "iteration": 332, "temperature": 0.7616456827848134}, {"best": 1087.35495, "current": 1087.35495, "iteration": 342, "temperature": 0.7288190609306571}, {"best": 1087.35495, "current": 1087.35495, "iteration": 350, "temperature": 0.6974072532436546}, {"best": 1087.35495, "current": 1087.35495, "iteration": 358, "temperature": 0.6673492818036153}, {"best": 1087.35495, "current": 1087.35495, "iteration": 365, "temperature": 0.6385867968141224}, {"best": 1087.35495, "current": 1087.35495, "iteration": 372, "temperature": 0.6110639633314614}, {"best": 1087.35495, "current": 1087.35495, "iteration": 379, "temperature": 0.5847273528754795}, {"best": 1087.35495, "current": 1087.35495, "iteration": 386, "temperature": 0.5595258397119784}, {"best": 1087.35495, "current": 1087.35495, "iteration": 393, "temperature": 0.5354105016052911}, {"best": 1087.35495, "current": 1087.35495, "iteration": 400, "temperature": 0.5123345248483839}, {"best": 1087.35495, "current": 1087.35495, "iteration": 407, "temperature": 0.4902531133861222}, {"best": 1087.35495, "current": 1087.35495, "iteration": 412, "temperature": 0.46912340185528706}, {"best": 1087.35495, "current": 1087.35495, "iteration": 417, "temperature": 0.4489043723725324}, {"best": 1087.35495, "current": 1087.35495, "iteration": 422, "temperature": 0.42955677490874716}, {"best": 1087.35495, "current": 1087.35495, "iteration": 427, "temperature": 0.41104305109525}, {"best": 1087.35495, "current": 1087.35495, "iteration": 432, "temperature": 0.3933272613139081}, {"best": 1087.35495, "current": 1087.35495, "iteration": 437, "temperature": 0.3763750149296396}, {"best": 1087.35495, "current": 1087.35495, "iteration": 442, "temperature": 0.36015340352986946}, {"best": 1087.35495, "current": 1087.35495, "iteration": 447, "temperature": 0.3446309370413374}, {"best": 1087.35495, "current": 1087.35495, "iteration": 452, "temperature": 0.32977748260024414}, {"best": 1087.35495, "current": 1087.35495, "iteration": 457, "temperature": 0.3155642060570719}, {"best": 1087.35495, "current": 1087.35495, "iteration": 462, "temperature": 0.30196351600252164}, {"best": 1087.35495, "current": 1087.35495, "iteration": 467, "temperature": 0.2889490102059112}, {"best": 1087.35495, "current": 1087.35495, "iteration": 472, "temperature": 0.27649542436205615}, {"best": 1087.35495, "current": 1087.35495, "iteration": 474, "temperature": 0.2645785830471398}, {"best": 1087.35495, "current": 1087.35495, "iteration": 476, "temperature": 0.2531753527883651}, {"best": 1087.35495, "current": 1087.35495, "iteration": 478, "temperature": 0.22163421407466422}, {"best": 1087.35495, "current": 1087.35495, "iteration": 480, "temperature": 0.1897533032814616}, {"best": 1087.35495, "current": 1087.35495, "iteration": 482, "temperature": 0.16245829307787527}, {"best": 1087.35495, "current": 1087.35495, "iteration": 484, "temperature": 0.13908952589156473}, {"best": 1087.35495, "current": 1087.35495, "iteration": 486, "temperature": 0.11908223240697671}, {"best": 1087.35495, "current": 1087.35495, "iteration": 488, "temperature": 0.10195288239090329}, {"best": 1087.35495, "current": 1087.35495, "iteration": 490, "temperature": 0.08728749887967661}, {"best": 1087.35495, "current": 1087.35495, "iteration": 492, "temperature": 0.07473165330879707}, {"best": 1087.35495, "current": 1087.35495, "iteration": 494, "temperature": 0.06398189979030963}, {"best": 1087.35495, "current": 1087.35495, "iteration": 496, "temperature": 0.05477844152412641}, {"best": 1087.35495, "current": 1087.35495, "iteration": 498, "temperature": 0.046898852107336166}, {"best": 1087.35495, "current": 1087.35495, "iteration": 500, "temperature": 0.04015270000000002}], "method": "exact", "threads": 1, "iterations": 500}, "balance": 0, "changes": [{"station": "A", "to_truck": "T2", "from_truck": "T1"}], "unserved": [{"cause": "quantity", "litres": 500, "reason": "500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l", "product": "petrol", "station": "C"}], "estimated_legs": 6, "proven_optimal": true}', '{"date": "2024-03-01", "pins": [{"truck": "T2", "station": "A"}], "rules": {"top_up": {"spread": 0.25, "max_cost": 0, "max_seconds": 28800, "min_history": 5, "step_litres": 200, "run_out_cost": 0}, "max_fill": 1, "min_fill": 0.8, "day_start": "06:00", "fill_rule": "min_fill", "max_stops": 5, "speed_kmh": 50, "change_cost": 1000, "cost_per_km": 0.55, "road_factor": 1.3, "load_seconds": 0, "split_orders": false, "break_seconds": 2700, "cost_per_hour": 0, "balance_weight": 0, "service_seconds": 0, "break_after_seconds": 0, "max_driving_seconds": 0}, "zones": [{"per_m3": 4.2, "from_km": 0}, {"per_m3": 4.8, "from_km": 12}], "depots": [{"name": "Depot", "depot": "D", "position": {"lat": 39.36, "lon": 22.94}}], "orders": [{"id": 2, "litres": 800, "product": "diesel", "station": "A"}, {"id": 1, "litres": 1200, "product": "diesel", "station": "A"}, {"id": 3, "litres": 3000, "product": "petrol", "station": "B", "min_litres": 2500}, {"id": 4, "litres": 3000, "product": "diesel", "station": "C"}, {"id": 5, "litres": 500, "product": "petrol", "station": "C"}, {"id": 7, "litres": 900, "top_up": true, "product": "heating oil", "station": "E"}, {"id": 8, "litres": 1400, "top_up": true, "product": "heating oil", "station": "F"}, {"id": 6, "litres": 0, "product": "waste oil", "station": "G", "return_litres": 400}], "trucks": [{"depot": "D", "truck": "M1", "loading": "metered", "products": ["heating oil"], "max_trips": 1, "compartments_litres": [3000]}, {"depot": "D", "truck": "T1", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "T2", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "V1", "loading": "bulk", "products": ["waste oil"], "max_trips": 1, "compartments_litres": [4000]}], "previous": [{"truck": "T1", "stations": ["B", "A"]}, {"truck": "T2", "stations": ["C"]}, {"truck": "V1", "stations": ["G"]}], "products": [{"product": "diesel", "un_number": "1202", "kg_per_litre": 0.835}], "stations": [{"name": "Άλφα", "station": "A", "position": {"lat": 39.4, "lon": 22.9}}, {"name": "Béta", "opens": "07:00", "closes": "18:00", "station": "B", "position": {"lat": 39.45, "lon": 22.85}}, {"name": "Gamma", "station": "C", "position": {"lat": 39.3, "lon": 22.8}}, {"name": "Farm", "station": "E", "position": {"lat": 39.5, "lon": 22.95}}, {"name": "School", "station": "F", "position": {"lat": 39.52, "lon": 22.99}}, {"name": "Garage", "station": "G", "position": {"lat": 39.33, "lon": 22.9}}], "timezone": "UTC"}');
INSERT INTO fuelplan.plans OVERRIDING SYSTEM VALUE VALUES (4, '2024-03-01', 'default', 3, 0, 3, true, true, '2026-12-21 10:39:40.840499+00', NULL, NULL, 'dispatcher', '2026-12-21 10:39:42.190331+00', 3, 8000, 1, 89.009, 87.35495, 48.95495, 1.2, 37.2, 0, 0, 0, 0, 39.355327, 0.012395, 6, false, '{}', '\x07fb967b5ce59a6c6d6bf691f5b44eb560eeec0cd7496d001ed54796151d99a8', '\xaf52037cc1efc484305e8af2a7e63936d4209a8bfb26c662c6bdb9431ac1ae85', 1, '{"seed": 1, "moves": {}, "method": "auto", "cooling": {}, "threads": 1, "iterations": 2000}', '{"km": 89.009, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 87.35495, "freight": 37.2, "distance": 48.95495}, "date": "2024-03-01", "trips": [{"km": 32.882, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 32.4851, "freight": 14.4, "distance": 18.0851}, "trip": 1, "depot": "D", "stops": [{"km": 16.441, "loads": [{"litres": 3000, "product": "petrol", "compartment": 3}], "station": "B", "leaves_at": "2024-03-01T07:00:00Z", "starts_at": "2024-03-01T07:00:00Z", "arrives_at": "2024-03-01T07:00:00Z"}], "truck": "T1", "loads_at": "2024-03-01T06:40:16Z", "leaves_at": "2024-03-01T06:40:16Z", "returns_at": "2024-03-01T07:19:44Z", "work_seconds": 2368}, {"km": 43.669, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 48.01795, "freight": 22.8, "distance": 24.01795}, "trip": 1, "depot": "D", "stops": [{"km": 7.5, "loads": [{"litres": 2000, "product": "diesel", "compartment": 2}], "station": "A", "leaves_at": "2024-03-01T00:11:00Z", "starts_at": "2024-03-01T00:11:00Z", "arrives_at": "2024-03-01T00:11:00Z"}, {"km": 18.273, "loads": [{"litres": 3000, "product": "diesel", "compartment": 3}], "station": "C", "leaves_at": "2024-03-01T00:32:56Z", "starts_at": "2024-03-01T00:32:56Z", "arrives_at": "2024-03-01T00:32:56Z"}], "truck": "T2", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:54:25Z", "work_seconds": 3265}, {"km": 12.458, "cost": {"time": 0, "fixed": 0, "tolls": 0, "total": 6.8519, "freight": 0, "distance": 6.8519}, "trip": 1, "depot": "D", "stops": [{"km": 6.229, "loads": [], "returns": [{"litres": 400, "product": "waste oil"}], "station": "G", "leaves_at": "2024-03-01T00:07:29Z", "starts_at": "2024-03-01T00:07:29Z", "arrives_at": "2024-03-01T00:07:29Z"}], "truck": "V1", "loads_at": "2024-03-01T00:00:00Z", "leaves_at": "2024-03-01T00:00:00Z", "returns_at": "2024-03-01T00:14:58Z", "work_seconds": 898}], "manual": [], "rounds": [{"km": 49.377, "depot": "D", "flags": ["max_trips: reloads take the truck past its limit of 1 on about 3% of days"], "loads": [{"litres": 3000, "product": "heating oil", "compartment": 1}], "stops": [{"card": ["at any stop: if you run dry, return to the depot, fill up, and come back to finish", "after stop 1: under 800 l of heating oil, return to the depot and fill up"], "station": "F", "expected": [{"litres": 1400, "product": "heating oil"}]}, {"card": ["after stop 2: return to the depot; the round is done"], "station": "E", "expected": [{"litres": 975, "product": "heating oil"}], "from_history": ["heating oil"]}], "truck": "M1", "method": "exact", "high_cost": 38.55735, "expected_cost": 39.355327, "when_empty_cost": 39.367722, "expected_reloads": 0.036, "expected_seconds": 3662}], "search": {"pace": [261, 0, 2, 1, 121, 20, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 66, 1, 63, 1, 59, 1, 57, 1, 55, 1, 52, 1, 52, 1, 50, 1, 48, 1, 46, 1, 44, 1, 42, 1, 42, 1, 39, 1, 37, 1, 37, 1, 35, 1, 33, 1, 33, 1, 31, 1, 31, 1, 28, 1, 28, 1, 26, 1, 26, 1, 24, 1, 24, 1, 22, 1, 22, 1, 22, 1, 20, 1, 19, 1, 19, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 12, 1, 12, 121, 20, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 68, 1, 66, 1, 63, 1, 59, 1, 57, 1, 55, 1, 52, 1, 52, 1, 50, 1, 48, 1, 46, 1, 44, 1, 42, 1, 42, 1, 39, 1, 37, 1, 37, 1, 35, 1, 33, 1, 33, 1, 31, 1, 31, 1, 28, 1, 28, 1, 26, 1, 26, 1, 24, 1, 24, 1, 22, 1, 22, 1, 22, 1, 20, 1, 19, 1, 19, 1, 17, 1, 17, 1, 17, 1, 15, 1, 15, 1, 15, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 13, 1, 12, 1, 12, 1, 12, 1, 12, 1, 12, 1, 12], "seed": 1, "trace": [{"best": 87.35495, "current": 87.35495, "iteration": 88, "temperature": 2.007635}, {"best": 87.35495, "current": 87.35495, "iteration": 156, "temperature": 1.9211067409213114}, {"best": 87.35495, "current": 87.35495, "iteration": 224, "temperature": 1.8383078149231815}, {"best": 87.35495, "current": 87.35495, "iteration": 292, "temperature": 1.7590774892534002}, {"best": 87.35495, "current": 87.35495, "iteration": 360, "temperature": 1.6832619586765736}, {"best": 87.35495, "current": 87.35495, "iteration": 428, "temperature": 1.6107140469009429}, {"best": 87.35495, "current": 87.35495, "iteration": 496, "temperature": 1.5412929208735884}, {"best": 87.35495, "current": 87.35495, "iteration": 562, "temperature": 1.4748638173893898}, {"best": 87.35495, "current": 87.35495, "iteration": 625, "temperature": 1.4112977814830356}, {"best": 87.35495, "current": 87.35495, "iteration": 684, "temperature": 1.3504714160962281}, {"best": 87.35495, "current": 87.35495, "iteration": 741, "temperature": 1.2922666425341325}, {"best": 87.35495, "current": 87.35495, "iteration": 796, "temperature": 1.2365704712460543}, {"best": 87.35495, "current": 87.35495, "iteration": 848, "temperature": 1.1832747824853806}, {"best": 87.35495, "current": 87.35495, "iteration": 900, "temperature": 1.1322761164229866}, {"best": 87.35495, "current": 87.35495, "iteration": 950, "temperature": 1.0834754723066709}, {"best": 87.35495, "current": 87.35495, "iteration": 998, "temperature": 1.0367781162767369}, {"best": 87.35495, "current": 87.35495, "iteration": 1044, "temperature": 0.9920933974646479}, {"best": 87.35495, "current": 87.35495, "iteration": 1088, "temperature": 0.9493345720177525}, {"best": 87.35495, "current": 87.35495, "iteration": 1130, "temperature": 0.9084186347084765}, {"best": 87.35495, "current": 87.35495, "iteration": 1172, "temperature": 0.8692661578010886}, {"best": 87.35495, "current": 87.35495, "iteration": 1211, "temperature": 0.8318011368632442}, {"best": 87.35495, "current": 87.35495, "iteration": 1248, "temperature": 0.7959508432229906}, {"best": 87.35495, "current": 87.35495, "iteration": 1285, "temperature": 0.7616456827848134}, {"best": 87.35495, "current": 87.35495, "iteration": 1320, "temperature": 0.7288190609306571}, {"best": 87.35495, "current": 87.35495, "iteration": 1353, "temperature": 0.6974072532436546}, {"best": 87.35495, "current": 87.35495, "iteration": 1386, "temperature": 0.6673492818036153}, {"best": 87.35495, "current": 87.35495, "iteration": 1417, "temperature": 0.6385867968141224}, {"best": 87.35495, "current": 87.35495, "iteration": 1448, "temperature": 0.6110639633314614}, {"best": 87.35495, "current": 87.35495, "iteration": 1476, "temperature": 0.5847273528754795}, {"best": 87.35495, "current": 87.35495, "iteration": 1504, "temperature": 0.5595258397119784}, {"best": 87.35495, "current": 87.35495, "iteration": 1530, "temperature": 0.5354105016052911}, {"best": 87.35495, "current": 87.35495, "iteration": 1556, "temperature": 0.5123345248483839}, {"best": 87.35495, "current": 87.35495, "iteration": 1580, "temperature": 0.4902531133861222}, {"best": 87.35495, "current": 87.35495, "iteration": 1604, "temperature": 0.46912340185528706}, {"best": 87.35495, "current": 87.35495, "iteration": 1626, "temperature": 0.4489043723725324}, {"best": 87.35495, "current": 87.35495, "iteration": 1648, "temperature": 0.42955677490874716}, {"best": 87.35495, "current": 87.35495, "iteration": 1670, "temperature": 0.41104305109525}, {"best": 87.35495, "current": 87.35495, "iteration": 1690, "temperature": 0.3933272613139081}, {"best": 87.35495, "current": 87.35495, "iteration": 1709, "temperature": 0.3763750149296396}, {"best": 87.35495, "current": 87.35495, "iteration": 1728, "temperature": 0.36015340352986946}, {"best": 87.35495, "current": 87.35495, "iteration": 1745, "temperature": 0.3446309370413374}, {"best": 87.35495, "current": 87.35495, "iteration": 1762, "temperature": 0.32977748260024414}, {"best": 87.35495, "current": 87.35495, "iteration": 1779, "temperature": 0.3155642060570719}, {"best": 87.35495, "current": 87.35495, "iteration": 1794, "temperature": 0.30196351600252164}, {"best": 87.35495, "current": 87.35495, "iteration": 1809, "temperature": 0.2889490102059112}, {"best": 87.35495, "current": 87.35495, "iteration": 1824, "temperature": 0.27649542436205615}, {"best": 87.35495, "current": 87.35495, "iteration": 1837, "temperature": 0.2645785830471398}, {"best": 87.35495, "current": 87.35495, "iteration": 1850, "temperature": 0.2531753527883651}, {"best": 87.35495, "current": 87.35495, "iteration": 1863, "temperature": 0.22163421407466422}, {"best": 87.35495, "current": 87.35495, "iteration": 1876, "temperature": 0.1897533032814616}, {"best": 87.35495, "current": 87.35495, "iteration": 1889, "temperature": 0.16245829307787527}, {"best": 87.35495, "current": 87.35495, "iteration": 1902, "temperature": 0.13908952589156473}, {"best": 87.35495, "current": 87.35495, "iteration": 1915, "temperature": 0.11908223240697671}, {"best": 87.35495, "current": 87.35495, "iteration": 1928, "temperature": 0.10195288239090329}, {"best": 87.35495, "current": 87.35495, "iteration": 1940, "temperature": 0.08728749887967661}, {"best": 87.35495, "current": 87.35495, "iteration": 1952, "temperature": 0.07473165330879707}, {"best": 87.35495, "current": 87.35495, "iteration": 1964, "temperature": 0.06398189979030963}, {"best": 87.35495, "current": 87.35495, "iteration": 1976, "temperature": 0.05477844152412641}, {"best": 87.35495, "current": 87.35495, "iteration": 1988, "temperature": 0.046898852107336166}, {"best": 87.35495, "current": 87.35495, "iteration": 2000, "temperature": 0.04015270000000002}], "method": "anneal", "threads": 1, "unproven": "it has locked trips", "iterations": 2000}, "balance": 0, "unserved": [{"cause": "quantity", "litres": 500, "reason": "500 l fills no compartment of an available truck to 80%; the nearest loadable quantity is 800 l", "product": "petrol", "station": "C"}], "estimated_legs": 6, "proven_optimal": false}', '{"date": "2024-03-01", "pins": [{"truck": "T2", "station": "A"}], "locks": [{"truck": "T2", "stations": ["A", "C"]}], "rules": {"top_up": {"spread": 0.25, "max_cost": 0, "max_seconds": 28800, "min_history": 5, "step_litres": 200, "run_out_cost": 0}, "max_fill": 1, "min_fill": 0.8, "day_start": "06:00", "fill_rule": "min_fill", "max_stops": 5, "speed_kmh": 50, "change_cost": 1000, "cost_per_km": 0.55, "road_factor": 1.3, "load_seconds": 0, "split_orders": false, "break_seconds": 2700, "cost_per_hour": 0, "balance_weight": 0, "service_seconds": 0, "break_after_seconds": 0, "max_driving_seconds": 0}, "zones": [{"per_m3": 4.2, "from_km": 0}, {"per_m3": 4.8, "from_km": 12}], "depots": [{"name": "Depot", "depot": "D", "position": {"lat": 39.36, "lon": 22.94}}], "orders": [{"id": 2, "litres": 800, "product": "diesel", "station": "A"}, {"id": 1, "litres": 1200, "product": "diesel", "station": "A"}, {"id": 3, "litres": 3000, "product": "petrol", "station": "B", "min_litres": 2500}, {"id": 4, "litres": 3000, "product": "diesel", "station": "C"}, {"id": 5, "litres": 500, "product": "petrol", "station": "C"}, {"id": 7, "litres": 900, "top_up": true, "product": "heating oil", "station": "E"}, {"id": 8, "litres": 1400, "top_up": true, "product": "heating oil", "station": "F"}, {"id": 6, "litres": 0, "product": "waste oil", "station": "G", "return_litres": 400}], "trucks": [{"depot": "D", "truck": "M1", "loading": "metered", "products": ["heating oil"], "max_trips": 1, "compartments_litres": [3000]}, {"depot": "D", "truck": "T1", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "T2", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "V1", "loading": "bulk", "products": ["waste oil"], "max_trips": 1, "compartments_litres": [4000]}], "products": [{"product": "diesel", "un_number": "1202", "kg_per_litre": 0.835}], "stations": [{"name": "Άλφα", "station": "A", "position": {"lat": 39.4, "lon": 22.9}}, {"name": "Béta", "opens": "07:00", "closes": "18:00", "station": "B", "position": {"lat": 39.45, "lon": 22.85}}, {"name": "Gamma", "station": "C", "position": {"lat": 39.3, "lon": 22.8}}, {"name": "Farm", "station": "E", "position": {"lat": 39.5, "lon": 22.95}}, {"name": "School", "station": "F", "position": {"lat": 39.52, "lon": 22.99}}, {"name": "Garage", "station": "G", "position": {"lat": 39.33, "lon": 22.9}}], "timezone": "UTC"}');
INSERT INTO fuelplan.plans OVERRIDING SYSTEM VALUE VALUES (5, '2024-03-02', 'default', 1, 0, 4, true, true, '2026-12-21 10:39:43.286713+00', NULL, NULL, NULL, NULL, 1, 3000, 0, 32.941, 33.11755, 18.11755, 1.2, 13.8, 0, 0, 0, 0, NULL, NULL, 1, true, '{}', '\xaf9ac66ef03941772ec7b810bb6742e0dffa0dca22f9e7fc49c050f20ab5bdd4', '\xa440f9d2d9afc3912bcfe972837f50f82da6085ce0ba8e59891bce07e40fc9b0', 1, '{"seed": 1, "moves": {}, "method": "auto", "cooling": {}, "threads": 1, "iterations": 2000}', '{"km": 32.941, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 33.11755, "freight": 13.8, "distance": 18.11755}, "date": "2024-03-02", "trips": [{"km": 32.941, "cost": {"time": 0, "fixed": 0, "tolls": 1.2, "total": 33.11755, "freight": 13.8, "distance": 18.11755}, "trip": 1, "depot": "D", "stops": [{"km": 7.5, "loads": [{"litres": 1000, "product": "diesel", "compartment": 1}], "station": "A", "leaves_at": "2024-03-02T00:11:00Z", "starts_at": "2024-03-02T00:11:00Z", "arrives_at": "2024-03-02T00:11:00Z"}, {"km": 9, "loads": [{"litres": 2000, "product": "petrol", "compartment": 2}], "station": "B", "leaves_at": "2024-03-02T07:00:00Z", "starts_at": "2024-03-02T07:00:00Z", "arrives_at": "2024-03-02T00:21:48Z"}], "truck": "T1", "loads_at": "2024-03-02T00:00:00Z", "leaves_at": "2024-03-02T00:00:00Z", "returns_at": "2024-03-02T07:19:44Z", "work_seconds": 2492}], "manual": [{"km": 47.882, "cost": {"time": 0, "fixed": 0, "tolls": 2.4, "total": 42.5351, "freight": 13.8, "distance": 26.3351}, "plan": "by hand", "total": 42.5351, "saving": 9.41755, "broken_rules": []}], "search": {"pace": [5, 1, 17, 1, 17, 1, 17, 1, 17, 1, 17, 1, 17, 1, 17, 1, 17, 1, 16, 1, 15, 1, 15, 1, 14, 1, 13, 1, 13, 1, 13, 1, 12, 1, 12, 1, 11, 1, 11, 1, 11, 1, 10, 1, 9, 1, 9, 1, 9, 1, 8, 1, 8, 1, 8, 1, 8, 1, 7, 1, 7, 1, 7, 1, 7, 1, 6, 1, 6, 1, 6, 1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 2, 1, 2, 1, 2, 32], "seed": 1, "trace": [{"best": 33.11755, "current": 33.11755, "iteration": 22, "temperature": 1.7083775000000003}, {"best": 33.11755, "current": 33.11755, "iteration": 39, "temperature": 1.634747118519202}, {"best": 33.11755, "current": 33.11755, "iteration": 56, "temperature": 1.564290176794551}, {"best": 33.11755, "current": 33.11755, "iteration": 73, "temperature": 1.4968699008519981}, {"best": 33.11755, "current": 33.11755, "iteration": 90, "temperature": 1.4323554116206325}, {"best": 33.11755, "current": 33.11755, "iteration": 107, "temperature": 1.370621470864732}, {"best": 33.11755, "current": 33.11755, "iteration": 124, "temperature": 1.3115482380660424}, {"best": 33.11755, "current": 33.11755, "iteration": 141, "temperature": 1.2550210377843296}, {"best": 33.11755, "current": 33.11755, "iteration": 157, "temperature": 1.2009301370445997}, {"best": 33.11755, "current": 33.11755, "iteration": 172, "temperature": 1.1491705323188401}, {"best": 33.11755, "current": 33.11755, "iteration": 187, "temperature": 1.0996417456887608}, {"best": 33.11755, "current": 33.11755, "iteration": 201, "temperature": 1.0522476297938403}, {"best": 33.11755, "current": 33.11755, "iteration": 214, "temperature": 1.0068961811860315}, {"best": 33.11755, "current": 33.11755, "iteration": 227, "temperature": 0.9634993617288059}, {"best": 33.11755, "current": 33.11755, "iteration": 240, "temperature": 0.9219729276938237}, {"best": 33.11755, "current": 33.11755, "iteration": 252, "temperature": 0.8822362662234726}, {"best": 33.11755, "current": 33.11755, "iteration": 264, "temperature": 0.8442122388418023}, {"best": 33.11755, "current": 33.11755, "iteration": 275, "temperature": 0.8078270317100759}, {"best": 33.11755, "current": 33.11755, "iteration": 286, "temperature": 0.7730100123362467}, {"best": 33.11755, "current": 33.11755, "iteration": 297, "temperature": 0.739693592460198}, {"best": 33.11755, "current": 33.11755, "iteration": 307, "temperature": 0.7078130968485742}, {"best": 33.11755, "current": 33.11755, "iteration": 316, "temperature": 0.6773066377445027}, {"best": 33.11755, "current": 33.11755, "iteration": 325, "temperature": 0.6481149947284803}, {"best": 33.11755, "current": 33.11755, "iteration": 334, "temperature": 0.6201814997572087}, {"best": 33.11755, "current": 33.11755, "iteration": 342, "temperature": 0.5934519271572082}, {"best": 33.11755, "current": 33.11755, "iteration": 350, "temperature": 0.567874388359665}, {"best": 33.11755, "current": 33.11755, "iteration": 358, "temperature": 0.5433992311721596}, {"best": 33.11755, "current": 33.11755, "iteration": 366, "temperature": 0.5199789433917489}, {"best": 33.11755, "current": 33.11755, "iteration": 373, "temperature": 0.49756806057228015}, {"best": 33.11755, "current": 33.11755, "iteration": 380, "temperature": 0.47612307776690016}, {"best": 33.11755, "current": 33.11755, "iteration": 387, "temperature": 0.4556023650744251}, {"best": 33.11755, "current": 33.11755, "iteration": 394, "temperature": 0.4359660868256282}, {"best": 33.11755, "current": 33.11755, "iteration": 400, "temperature": 0.4171761242525659}, {"best": 33.11755, "current": 33.11755, "iteration": 406, "temperature": 0.3991960014908242}, {"best": 33.11755, "current": 33.11755, "iteration": 412, "temperature": 0.38199081477103963}, {"best": 33.11755, "current": 33.11755, "iteration": 417, "temperature": 0.36552716466223606}, {"best": 33.11755, "current": 33.11755, "iteration": 422, "temperature": 0.3497730912354465}, {"best": 33.11755, "current": 33.11755, "iteration": 427, "temperature": 0.33469801202175753}, {"best": 33.11755, "current": 33.11755, "iteration": 432, "temperature": 0.32027266264433546}, {"best": 33.11755, "current": 33.11755, "iteration": 437, "temperature": 0.30646904000918973}, {"best": 33.11755, "current": 33.11755, "iteration": 441, "temperature": 0.29326034794439104}, {"best": 33.11755, "current": 33.11755, "iteration": 445, "temperature": 0.2806209451822162}, {"best": 33.11755, "current": 33.11755, "iteration": 449, "temperature": 0.2685262955832437}, {"best": 33.11755, "current": 33.11755, "iteration": 453, "temperature": 0.25695292050576823}, {"best": 33.11755, "current": 33.11755, "iteration": 457, "temperature": 0.24587835322807636}, {"best": 33.11755, "current": 33.11755, "iteration": 461, "temperature": 0.23528109533510258}, {"best": 33.11755, "current": 33.11755, "iteration": 464, "temperature": 0.2251405749848031}, {"best": 33.11755, "current": 33.11755, "iteration": 467, "temperature": 0.21543710697323232}, {"best": 33.11755, "current": 33.11755, "iteration": 470, "temperature": 0.18859748139245416}, {"best": 33.11755, "current": 33.11755, "iteration": 473, "temperature": 0.1614687300613534}, {"best": 33.11755, "current": 33.11755, "iteration": 476, "temperature": 0.13824230628707304}, {"best": 33.11755, "current": 33.11755, "iteration": 479, "temperature": 0.1183568808666997}, {"best": 33.11755, "current": 33.11755, "iteration": 482, "temperature": 0.10133186883763727}, {"best": 33.11755, "current": 33.11755, "iteration": 485, "temperature": 0.08675581484521111}, {"best": 33.11755, "current": 33.11755, "iteration": 488, "temperature": 0.07427644921378376}, {"best": 33.11755, "current": 33.11755, "iteration": 491, "temperature": 0.06359217439950464}, {"best": 33.11755, "current": 33.11755, "iteration": 494, "temperature": 0.05444477607185554}, {"best": 33.11755, "current": 33.11755, "iteration": 496, "temperature": 0.04661318266760805}, {"best": 33.11755, "current": 33.11755, "iteration": 498, "temperature": 0.03990812259997495}, {"best": 33.11755, "current": 33.11755, "iteration": 500, "temperature": 0.034167550000000026}], "method": "exact", "threads": 1, "iterations": 500}, "balance": 0, "unserved": [], "estimated_legs": 1, "proven_optimal": true}', '{"date": "2024-03-02", "rules": {"top_up": {"spread": 0.25, "max_cost": 0, "max_seconds": 28800, "min_history": 5, "step_litres": 200, "run_out_cost": 0}, "max_fill": 1, "min_fill": 0.8, "day_start": "06:00", "fill_rule": "min_fill", "max_stops": 5, "speed_kmh": 50, "change_cost": 1000, "cost_per_km": 0.55, "road_factor": 1.3, "load_seconds": 0, "split_orders": false, "break_seconds": 2700, "cost_per_hour": 0, "balance_weight": 0, "service_seconds": 0, "break_after_seconds": 0, "max_driving_seconds": 0}, "zones": [{"per_m3": 4.2, "from_km": 0}, {"per_m3": 4.8, "from_km": 12}], "depots": [{"name": "Depot", "depot": "D", "position": {"lat": 39.36, "lon": 22.94}}], "orders": [{"id": 9, "litres": 1000, "product": "diesel", "station": "A"}, {"id": 10, "litres": 2000, "product": "petrol", "station": "B"}], "trucks": [{"depot": "D", "truck": "M1", "loading": "metered", "products": ["heating oil"], "max_trips": 1, "recent_trips": 1, "compartments_litres": [3000]}, {"depot": "D", "truck": "T1", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "recent_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "T2", "loading": "compartments", "products": ["diesel", "petrol"], "max_trips": 1, "recent_trips": 1, "compartments_litres": [1000, 2000, 3000]}, {"depot": "D", "truck": "V1", "loading": "bulk", "products": ["waste oil"], "max_trips": 1, "recent_trips": 1, "compartments_litres": [4000]}], "products": [{"product": "diesel", "un_number": "1202", "kg_per_litre": 0.835}], "stations": [{"name": "Άλφα", "station": "A", "position": {"lat": 39.4, "lon": 22.9}}, {"name": "Béta", "opens": "07:00", "closes": "18:00", "station": "B", "position": {"lat": 39.45, "lon": 22.85}}], "timezone": "UTC", "manual_plans": [{"plan": "by hand", "trips": [{"truck": "T1", "stations": ["A"]}, {"truck": "T2", "stations": ["B"]}]}]}');
INSERT INTO fuelplan.products VALUES ('diesel', 0.835, '1202', NULL);
INSERT INTO fuelplan.river_job VALUES (1, 'available', 0, 32767, NULL, '2026-12-21 10:39:44.825185+00', NULL, '2024-03-02 00:00:00+00', 1, '{"region": "default", "delivery_date": "2024-03-03"}', NULL, NULL, 'plan_day', '{}', 'default', '{}', '\x409661aa641ac195cd5e9e4b8caef61a94ec1783b27037f52ca539fe247f263e', B'11110001');
INSERT INTO fuelplan.river_migration VALUES ('main', 1, '2026-12-21 10:39:33.437477+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 2, '2026-12-21 10:39:33.456666+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 3, '2026-12-21 10:39:33.512609+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 4, '2026-12-21 10:39:33.516452+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 5, '2026-12-21 10:39:33.532545+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 6, '2026-12-21 10:39:33.580253+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 7, '2026-12-21 10:39:33.591094+00');
INSERT INTO fuelplan.river_migration VALUES ('main', 8, '2026-12-21 10:39:33.616997+00');
INSERT INTO fuelplan.river_queue VALUES ('default', '2026-12-21 10:39:43.995453+00', '{}', NULL, '2026-12-21 10:39:44.795653+00');
INSERT INTO fuelplan.roads VALUES ('D', 'A', 7.5, 1.2, 11, NULL);
INSERT INTO fuelplan.roads VALUES ('A', 'B', 9, 0, NULL, NULL);
INSERT INTO fuelplan.runs OVERRIDING SYSTEM VALUE VALUES (1, '2024-03-01', 'default', 'manual', 'succeeded', NULL, 'host:1', NULL, 1, '2026-12-21 10:39:36.543718+00', '2026-12-21 10:39:36.675957+00', '2026-12-21 10:39:36.675957+00', NULL, NULL);
INSERT INTO fuelplan.runs OVERRIDING SYSTEM VALUE VALUES (2, '2024-03-01', 'default', 'replan', 'succeeded', 'dispatcher', 'host:1', NULL, 1, '2026-12-21 10:39:38.58985+00', '2026-12-21 10:39:38.716849+00', '2026-12-21 10:39:38.71685+00', NULL, NULL);
INSERT INTO fuelplan.runs OVERRIDING SYSTEM VALUE VALUES (3, '2024-03-01', 'default', 'manual', 'succeeded', NULL, 'host:1', NULL, 1, '2026-12-21 10:39:40.745599+00', '2026-12-21 10:39:40.892459+00', '2026-12-21 10:39:40.892459+00', NULL, NULL);
INSERT INTO fuelplan.runs OVERRIDING SYSTEM VALUE VALUES (4, '2024-03-02', 'default', 'manual', 'succeeded', NULL, 'host:1', NULL, 1, '2026-12-21 10:39:43.22786+00', '2026-12-21 10:39:43.316718+00', '2026-12-21 10:39:43.316718+00', NULL, NULL);
INSERT INTO fuelplan.schema_migrations VALUES (1, 0, true, '2026-12-21 10:39:33.626631');
INSERT INTO fuelplan.schema_migrations VALUES (2, 1, true, '2026-12-21 10:39:33.641798');
INSERT INTO fuelplan.schema_migrations VALUES (3, 2, true, '2026-12-21 10:39:33.705832');
INSERT INTO fuelplan.schema_migrations VALUES (4, 3, true, '2026-12-21 10:39:33.741145');
INSERT INTO fuelplan.schema_migrations VALUES (5, 4, true, '2026-12-21 10:39:33.802686');
INSERT INTO fuelplan.schema_migrations VALUES (6, 5, true, '2026-12-21 10:39:33.854416');
INSERT INTO fuelplan.schema_migrations VALUES (7, 6, true, '2026-12-21 10:39:33.968579');
INSERT INTO fuelplan.schema_migrations VALUES (8, 7, true, '2026-12-21 10:39:34.000456');
INSERT INTO fuelplan.schema_migrations VALUES (9, 8, true, '2026-12-21 10:39:34.008224');
INSERT INTO fuelplan.schema_migrations VALUES (10, 9, true, '2026-12-21 10:39:34.024415');
INSERT INTO fuelplan.sites VALUES ('D');
INSERT INTO fuelplan.sites VALUES ('A');
INSERT INTO fuelplan.sites VALUES ('B');
INSERT INTO fuelplan.sites VALUES ('C');
INSERT INTO fuelplan.sites VALUES ('E');
INSERT INTO fuelplan.sites VALUES ('F');
INSERT INTO fuelplan.sites VALUES ('G');
INSERT INTO fuelplan.snapshots VALUES (1, '2026-12-21 10:39:36.629861+00', 1, '\x1f8b08000000000004ffb4563d8fdc3610f55de95f114c4d2f286975a76517c7f155a9e2a4392c089e34bb4bac240a24e58f2c04a472952a557e4252a60e9026fd253f29187d2c756baf7329dcf16bde3cbe193dea0085f20802621e2f9ff1e4198f8081d715fe606a5affeed557c0c0b6253a1007a8d45be9bc691c8894c14697a5b46d49072b5d4b9a030b43c11719eb63fa1d1131c88df3b2412bf7156da7e96c69675a0b8233b853a5aa73946f506f77be5fca77aadea2a4701011e79c8135aa901b957b6341448b84816b100bb9af762052cea034aa900e735317ae0771685feb1c1fac15ea9d745e590f02f895e01c18dc59547ba9361eed83b3c3ba9b10e36ba251a9b7b2b0fab5aeb7618b1399527b696c81d681d8a8d221036f1ad936a4a4f3d8c8527b4bc2c604e41a8baa2055e2741071a79d37f65dafb56d6b695a3f2ac007590739c649e095659c771d83021be31d88dbc33004012f8041ad2aaad80bda05068d71da6b5313ab527910c96a915c917c3588385eac965db766e0bca25303dc3801015f06c0fbf7f77ffcfdfefef73398cb1964d7b1c30ce4790079fed76f5e9d4348034496760c4c834408f8f550b8bc348ef48428a3858749a891c7abdfa8aa3a972499e538a1f975a0f952d9ea0ccb19c9557a82f032207c9bef8ca1cfe563faa77160b13a55eb2680dc28abb678864832bbcaaaaf61634dd1e6634b8c13105068744854f65b49df66df96d488599232686b59b7d51d5a1010c53c06ea066fdb7c3ff4423f0401df9075f42d37f6596eaa46595f61eddd80e940dc269cf335dd4e15bade82800a3d5a2ce812811eec50795d6fbf30ba84f5d0edde6a329e88ca3a257df5b8a4bd63c4641b1fa49fb33ce170d4a5416fcda779c4307e6f9fbcfc67e7f1fde3f4589e16e1ae2df727b77fa39cc78feabf6630f9daed017401223efac368096329e7cdd577950341e6c486b0e87f844531e7535c328f23f308e9c652b1633a2af860a71381380d48cb39123944403a567f8a23a489417a3eee0306b374d7f330b293906edef081fd8a5e063fbe1adeb6c8e0f82adc66296774609572d67756c4691471be9e7866f384e43eff95305a9e669ca0aee650e441012ab44a604e2f34fad6d647dd979c53ebd09f0519c10136d654c38f0003f29d2a01b15cc494f0b815c5f3bdac5b774f9f5cfed2fef8e7cf17bf3ebdbcfce7a78b2717ff060000fffffa7b67b8c6080000');
INSERT INTO fuelplan.snapshots VALUES (2, '2026-12-21 10:39:38.675477+00', 1, '\x1f8b08000000000004ffb4563d8fdc3610f55de95f114c4d2f286975a765e78ff8aa5471d22c16044fe2ee122b8902499ded2c04a472952a557e4252a60e9026fd253f29187d91b7f63a97c29dc821df3cbe193eea0885701218c4345e3ea3c9331a0101a72af983ae71febb372f8180694b69811da112efb875bab1c052025b5596dcb4252eac54cd710cc47f32bac848bfa78fb08840aeade38d34fc5061384d83a9bd6e0d304ae05694a2ce257f2bd56eeffaa97c2fea9de4b81d5844292560b428f856e44e1b60d12221601b290b7ea8f6c0524aa0d4a2e056e6ba2e6c0f62a5b953b97c305788f7dc3a611c30a0578c5220706ba43870b175d23c583bccdb0931be461a9578c70ba3ee54bdf3218a644ae5b836853416d85694561270bae16d834a5a271b5e2a6750d818816c63a4285095381d44dc2bebb479df6b6dda9aebd68d0ad041d6418e71e0796519a55d47a0908d7616d8fa387c02835740a0161556ec15468140a3ad724ad7c8aa140e58b25a2457285f0d2c8e17ab65d76d08582770d500370e80c1730f78ffe1fe8fbf3fdcff7e06731940761d3906202f3cc88bbf7e73e21c42ea21b2b423a01b8984805e0f85cb4b6d514f88329c7898041b793cfa8da8aa73499220c709cdaf3dcdd7c2546758062457e909c26b8ff06dbed71aafcba7f44f63cf6275aad68d07b91146ece41922497094555fc3c6e8a2cdc7961807c0a050d24aa472d871bc9b7d5b622366494aa0ad79dd56b7d2008328a631603738d3e687a117fa4f60f00d5a47df72639fe5ba6a847195ac9d1d302db0754229dde0e944a1ea1d30a8a493461678084f0ff6523855efbed2aa84cdd0edce28349e08cb3a257df3b8a4bd63c4681b1fa50f599e70987569a433faf33c6218efdb670fffc5797cff383d96a745b86dcbc3c9e9df0aebe427f5df10987c6d7d0455008b677f182d612c65d85c7d575960684e64d816fd8f6d514ce9b42f09f7a179f87463a9c89c0e0b3ed8e944204e3dd232444287f04873f5a77d88343148cfeffb884190ee3adc8676e2d3850defd9aff06570e3abe14c2b09ccafc23a4b29c105ab9492beb3228a5f11a59b8967162644f7f9af84d1f234e304751542a1077928df2a9e39bed0d2b5a69e755f528aad837f16680447d81a5d0d3f0204d077aa04d8721163c23914c5612c438046a1e9afc307045fa1d91206876a8cbc53ba1d32cd31bc1ee3e38591be799e432fd7bc06af72b8e6e5c3787fc5c2f80d6cba4df7f4c9e52fed8f7ffe7cf1ebd3cbcb7f7eba7872f16f000000ffff5b28ff225d090000');
INSERT INTO fuelplan.snapshots VALUES (3, '2026-12-21 10:39:40.840499+00', 1, '\x1f8b08000000000004ffb4563dafdb36144dde985f51dc993128ca7a4fe6d624cd9b3a35ed6218049f44db84255120a97cd410d02953a74efd09edd8b94097eeaffd49c5d587c9e7c4693a74133feeb987e75e1eea08a5f40a3830ca964f69fa942640c0eb5a7d6f1a9cfff6d5732060bb4a39e047a8e55be1bc691df08cc0565795b05d851b6bdd081c03099f9c2e7232c40c2b3c215018e745abac38d4b89c65d1d4de7416382570272bd9144abc517ab7f7c354b197cd4e090c079e504a0958234bb19585371678b24809b856a9521cea3df08c12a88c2c855385694a378038655feb423d982be53be1bcb41e38d06b4e2910b8b34a1e84dc7a651fec1de7dd8cc86e90462ddf8ad2ead7bad985258a642aed85b1a5b20ef856564e11f0a6155d8b4a3aaf5a51696f51588640aeb54a96a80acb4611f7da7963df0d5adbae11a6f3930274947594631a045e794e69df1328556bbc03be3e8e9fc0e1051068648d157b81ab40a0354e7b6d1a6455490f3c5d2dd26b94af01ced862b5ecfb0d01e725ee1ae1a60170f83200debfbffffdaff7f7bf5dc05c46907d4f8e11c8b300f2eccf5fbdbc849005883ceb0998562121a03763e18aca38d413921c271e26c1469e8e7e2bebfa529234ca7146f3ab40f3a5b4f5059611c9557686f032207c53ec8dc1ebf231fd331658acced5ba0d20b7d2ca9dba40248d8eb21a6ad85a5376c5d412d30038945a3985540e3b817773684b6cc43ccd08748d68bafa4e59e09030ca00bbc1dbae388cbd307c0287afd13a86969bfaac30752badaf55e3dd88e980af534ae9064f274bddec8043adbcb2aac443047ab057d2eb66f785d1156cc66ef756a3f12458d639e9abcf4b3a380643dbf8207dccf28cc3499756796b3ecd83c174df3e79f8ff9dc7779fa7c7f2bc08775d75383bfd1be9bcfaa8fe1b02b3afad8fa04be0ece40f93254ca58c9b6be82a071ccd898c61c97f084b18a5735c1ac7a179847453a9c8291d167cb4d39900cb02d2324642870848a7eacf71883433c82ec77dc0204a771387a19d847471c307f62b7c19fcf46a78db2902a757619d6794e0865546c9d05909c5af84d2cdcc338f13a2fbfc5bc264799e7186ba8ea1d08302546895c01c5f68e53bdb9c745f528aad837f16680447d85a538f3f0204d077ea14f872c130e1692961f15a8e00ad46d35fc70f08be42274b181daa32e70635dcd1e9e5420243d473d8f49bfec9a3ab9fbb1ffef8e9f12f4faeaefefef1f1a3c7ff040000ffff61933b6a1a090000');
INSERT INTO fuelplan.snapshots VALUES (4, '2026-12-21 10:39:43.286713+00', 1, '\x1f8b08000000000004ffbc54b18ee33610bdddf2bee2f06a9e41c9f69d97dd6dae4d77496318042d8d6dc2122990d4dd6e0c03a9b64a952a9f9094a903a449bfc9270523692def061b6c9a400d39433e3ebd793307942611147299cfdecae95b994320d99abef38ee3df7cfa0a02a1ad28421d509b1b1d936f22d45c6063ab4a87b6e283b5759af710e352c9c9427477ba8cca040a1f936e28e87dcde9f9fc2cb4f36d8092026b53195790fe4276bb4b5da8d819b725cdd7a13229a540f0a6d41b53241fa0b2c954203644a5ded73ba8b914a8bc2975a4c2bb32762091c2675bd0a358696e754c262428c8774a4a08ac0399bd369b44e1d1d93e1e1f10f3f74ca33637ba0cf6b375db3125994c6593f6a1a410a136a68a24907ca3db86958c891a5dd91458d89c816213c894ac4a3eef45dcd9987cb8edb40eadd3be4d8302b297b59763d88cbc160b298f4781921a9f22d4f2d02fa1f01102ced45cb18f9c8540e3a34dd63b6655990435bd9a4cdfb17c0e2acf2757b3e371251093e1533ddcb081c28711f0feeefeb73fefee7f7d06737606793c8ac319c8f50872fdc72fc93c87301f2116f3a3806f880941beef0b57543eb29ec8161c60da4df0655b0c2a0c1b28949622b159f75bcd76ec2ac1da2fa67381d669d7d66b0a50c87299774829b4c5befffd6e0985af330c2a0fd216be6e4c4835b9147bcc08b59c4a29574cdd94d66da15053a24025ffe6480f3b32c9baed1b6f2bacfa02a760b9d732814005b9740ab07e0f2c3ebd8c45d73539b7ce3ff89cd37e42ea24544329f8ff488c874967c27f95e7ff27f6edcb149b3daddbbaadf64ff4f96262a297956c25f0300e9607d812eaead45643270d76383768e7ccd80f3dae3adfcb78bef4fd08d575cf7871a893385de492f3db3cd1d98d076c82affb012cc0e6afa750b349cee8a754969fe7160c501bd79a4a3795e1a65b1ec02b28ac6fdfec8c63370f765d1e1e7b73a0ca8fe30356fccec9bb6c91f3fc355647fe5ebfbafca9fdfef71f2f7e7e7d79f9d70f17af2efe0e0000ffffdd79db97ac060000');
INSERT INTO fuelplan.stations VALUES ('A', 'Άλφα', 39.4, 22.9, NULL, NULL, NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.stations VALUES ('B', 'Béta', 39.45, 22.85, '07:00:00', '18:00:00', NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.stations VALUES ('C', 'Gamma', 39.3, 22.8, NULL, NULL, NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.stations VALUES ('E', 'Farm', 39.5, 22.95, NULL, NULL, NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.stations VALUES ('F', 'School', 39.52, 22.99, NULL, NULL, NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.stations VALUES ('G', 'Garage', 39.33, 22.9, NULL, NULL, NULL, '{}', 'default', NULL);
INSERT INTO fuelplan.trucks VALUES ('T1', 'D', '{1000,2000,3000}', 'compartments', NULL, NULL, false, NULL, '{diesel,petrol}', NULL, NULL, 0, NULL, NULL, 1, NULL, NULL);
INSERT INTO fuelplan.trucks VALUES ('T2', 'D', '{1000,2000,3000}', 'compartments', NULL, NULL, false, NULL, '{diesel,petrol}', NULL, NULL, 0, NULL, NULL, 1, NULL, NULL);
INSERT INTO fuelplan.trucks VALUES ('M1', 'D', '{3000}', 'metered', NULL, NULL, false, NULL, '{"heating oil"}', NULL, NULL, 0, NULL, NULL, 1, NULL, NULL);
INSERT INTO fuelplan.trucks VALUES ('V1', 'D', '{4000}', 'bulk', NULL, NULL, false, NULL, '{"waste oil"}', NULL, NULL, 0, NULL, NULL, 1, NULL, NULL);
INSERT INTO fuelplan.unavailable VALUES ('T2', '2024-04-01', '2024-04-05', 'inspection', NULL);
INSERT INTO fuelplan.zones VALUES (0.000, 4.2, 0, NULL);
INSERT INTO fuelplan.zones VALUES (12.000, 4.8, 0, NULL);
SELECT pg_catalog.setval('fuelplan.decisions_id_seq', 5, true);
SELECT pg_catalog.setval('fuelplan.deliveries_id_seq', 6, true);
SELECT pg_catalog.setval('fuelplan.orders_id_seq', 11, true);
SELECT pg_catalog.setval('fuelplan.plans_id_seq', 5, true);
SELECT pg_catalog.setval('fuelplan.river_job_id_seq', 5, true);
SELECT pg_catalog.setval('fuelplan.river_notification_id_seq', 1, false);
SELECT pg_catalog.setval('fuelplan.runs_id_seq', 4, true);
SELECT pg_catalog.setval('fuelplan.schema_migrations_id_seq', 10, true);
ALTER TABLE ONLY fuelplan.days
    ADD CONSTRAINT days_pkey PRIMARY KEY (delivery_date, region);
ALTER TABLE ONLY fuelplan.decisions
    ADD CONSTRAINT decisions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.sites
    ADD CONSTRAINT depots_and_stations_share_codes PRIMARY KEY (site);
ALTER TABLE ONLY fuelplan.depots
    ADD CONSTRAINT depots_pkey PRIMARY KEY (depot);
ALTER TABLE ONLY fuelplan.locks
    ADD CONSTRAINT locks_pkey PRIMARY KEY (delivery_date, truck, trip);
ALTER TABLE ONLY fuelplan.manual_plans
    ADD CONSTRAINT manual_plans_pkey PRIMARY KEY (delivery_date, plan, truck, trip, stop);
ALTER TABLE ONLY fuelplan.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.pins
    ADD CONSTRAINT pins_pkey PRIMARY KEY (delivery_date, station);
ALTER TABLE ONLY fuelplan.plan_comparisons
    ADD CONSTRAINT plan_comparisons_pkey PRIMARY KEY (plan_id, manual_plan);
ALTER TABLE ONLY fuelplan.plan_round_stops
    ADD CONSTRAINT plan_round_stops_pkey PRIMARY KEY (plan_id, truck, stop);
ALTER TABLE ONLY fuelplan.plan_rounds
    ADD CONSTRAINT plan_rounds_pkey PRIMARY KEY (plan_id, truck);
ALTER TABLE ONLY fuelplan.plan_stops
    ADD CONSTRAINT plan_stops_pkey PRIMARY KEY (plan_id, truck, trip, stop);
ALTER TABLE ONLY fuelplan.plan_trips
    ADD CONSTRAINT plan_trips_pkey PRIMARY KEY (plan_id, truck, trip);
ALTER TABLE ONLY fuelplan.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.plans
    ADD CONSTRAINT plans_version_used_once UNIQUE (delivery_date, region, version, alternative);
ALTER TABLE ONLY fuelplan.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (product);
ALTER TABLE ONLY fuelplan.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);
ALTER TABLE ONLY fuelplan.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);
ALTER TABLE ONLY fuelplan.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);
ALTER TABLE ONLY fuelplan.roads
    ADD CONSTRAINT roads_pkey PRIMARY KEY (from_site, to_site);
ALTER TABLE ONLY fuelplan.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fuelplan.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (run_id);
ALTER TABLE ONLY fuelplan.stations
    ADD CONSTRAINT stations_pkey PRIMARY KEY (station);
ALTER TABLE ONLY fuelplan.trucks
    ADD CONSTRAINT trucks_pkey PRIMARY KEY (truck);
ALTER TABLE ONLY fuelplan.unavailable
    ADD CONSTRAINT unavailable_pkey PRIMARY KEY (truck, from_date, to_date);
ALTER TABLE ONLY fuelplan.zones
    ADD CONSTRAINT zones_pkey PRIMARY KEY (from_km);
CREATE INDEX days_delivery_date_idx ON fuelplan.days USING btree (delivery_date) WHERE (asked > answered);
CREATE INDEX decisions_delivery_date_idx ON fuelplan.decisions USING btree (delivery_date);
CREATE INDEX deliveries_station_product_delivery_date_idx ON fuelplan.deliveries USING btree (station, product, delivery_date);
CREATE INDEX orders_delivery_date_station_idx ON fuelplan.orders USING btree (delivery_date, station);
CREATE INDEX orders_station_idx ON fuelplan.orders USING btree (station);
CREATE INDEX plan_breaks_plan_id_idx ON fuelplan.plan_breaks USING btree (plan_id);
CREATE INDEX plan_changes_plan_id_idx ON fuelplan.plan_changes USING btree (plan_id);
CREATE INDEX plan_loads_plan_id_station_idx ON fuelplan.plan_loads USING btree (plan_id, station);
CREATE INDEX plan_round_loads_plan_id_idx ON fuelplan.plan_round_loads USING btree (plan_id);
CREATE INDEX plan_unserved_plan_id_idx ON fuelplan.plan_unserved USING btree (plan_id);
CREATE UNIQUE INDEX plans_one_current ON fuelplan.plans USING btree (delivery_date, region) WHERE is_current;
CREATE INDEX plans_run_id_idx ON fuelplan.plans USING btree (run_id);
CREATE INDEX river_job_args_index ON fuelplan.river_job USING gin (args);
CREATE INDEX river_job_kind ON fuelplan.river_job USING btree (kind);
CREATE INDEX river_job_metadata_index ON fuelplan.river_job USING gin (metadata);
CREATE INDEX river_job_prioritized_fetching_index ON fuelplan.river_job USING btree (state, queue, priority, scheduled_at, id);
CREATE INDEX river_job_state_and_finalized_at_index ON fuelplan.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);
CREATE UNIQUE INDEX river_job_unique_idx ON fuelplan.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND fuelplan.river_job_state_in_bitmask(unique_states, state));
CREATE INDEX river_notification_created_at_idx ON fuelplan.river_notification USING btree (created_at);
CREATE INDEX river_notification_topic_id_idx ON fuelplan.river_notification USING btree (topic, id);
CREATE INDEX roads_to_site_idx ON fuelplan.roads USING btree (to_site);
CREATE INDEX runs_delivery_date_region_idx ON fuelplan.runs USING btree (delivery_date, region);
CREATE INDEX runs_job_id_idx ON fuelplan.runs USING btree (job_id);
CREATE INDEX runs_status_finished_at_idx ON fuelplan.runs USING btree (status, finished_at);
CREATE INDEX snapshots_stored_at_idx ON fuelplan.snapshots USING btree (stored_at);
CREATE INDEX stations_region_idx ON fuelplan.stations USING btree (region);
CREATE TRIGGER announce_plan AFTER INSERT OR UPDATE OF is_current ON fuelplan.plans FOR EACH ROW WHEN (new.is_current) EXECUTE FUNCTION fuelplan.announce_plan();
CREATE TRIGGER clear_sites AFTER TRUNCATE ON fuelplan.depots FOR EACH STATEMENT EXECUTE FUNCTION fuelplan.keep_sites();
CREATE TRIGGER clear_sites AFTER TRUNCATE ON fuelplan.stations FOR EACH STATEMENT EXECUTE FUNCTION fuelplan.keep_sites();
CREATE TRIGGER keep_sites AFTER INSERT OR DELETE OR UPDATE OF depot ON fuelplan.depots FOR EACH ROW EXECUTE FUNCTION fuelplan.keep_sites('depot');
CREATE TRIGGER keep_sites AFTER INSERT OR DELETE OR UPDATE OF station ON fuelplan.stations FOR EACH ROW EXECUTE FUNCTION fuelplan.keep_sites('station');
ALTER TABLE ONLY fuelplan.deliveries
    ADD CONSTRAINT deliveries_station_known FOREIGN KEY (station) REFERENCES fuelplan.stations(station) ON UPDATE CASCADE;
ALTER TABLE ONLY fuelplan.locks
    ADD CONSTRAINT locks_truck_known FOREIGN KEY (truck) REFERENCES fuelplan.trucks(truck) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.manual_plans
    ADD CONSTRAINT manual_plans_station_known FOREIGN KEY (station) REFERENCES fuelplan.stations(station) ON UPDATE CASCADE;
ALTER TABLE ONLY fuelplan.orders
    ADD CONSTRAINT orders_station_known FOREIGN KEY (station) REFERENCES fuelplan.stations(station) ON UPDATE CASCADE;
ALTER TABLE ONLY fuelplan.pins
    ADD CONSTRAINT pins_station_known FOREIGN KEY (station) REFERENCES fuelplan.stations(station) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.pins
    ADD CONSTRAINT pins_truck_known FOREIGN KEY (truck) REFERENCES fuelplan.trucks(truck) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_breaks
    ADD CONSTRAINT plan_breaks_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_changes
    ADD CONSTRAINT plan_changes_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_comparisons
    ADD CONSTRAINT plan_comparisons_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_loads
    ADD CONSTRAINT plan_loads_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_round_loads
    ADD CONSTRAINT plan_round_loads_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_round_stops
    ADD CONSTRAINT plan_round_stops_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_rounds
    ADD CONSTRAINT plan_rounds_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_stops
    ADD CONSTRAINT plan_stops_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_trips
    ADD CONSTRAINT plan_trips_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plan_unserved
    ADD CONSTRAINT plan_unserved_plan_id_fkey FOREIGN KEY (plan_id) REFERENCES fuelplan.plans(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.plans
    ADD CONSTRAINT plans_run_id_fkey FOREIGN KEY (run_id) REFERENCES fuelplan.runs(id);
ALTER TABLE ONLY fuelplan.roads
    ADD CONSTRAINT roads_from_known_site FOREIGN KEY (from_site) REFERENCES fuelplan.sites(site) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.roads
    ADD CONSTRAINT roads_to_known_site FOREIGN KEY (to_site) REFERENCES fuelplan.sites(site) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.snapshots
    ADD CONSTRAINT snapshots_run_id_fkey FOREIGN KEY (run_id) REFERENCES fuelplan.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY fuelplan.trucks
    ADD CONSTRAINT trucks_depot_known FOREIGN KEY (depot) REFERENCES fuelplan.depots(depot) ON UPDATE CASCADE;
ALTER TABLE ONLY fuelplan.unavailable
    ADD CONSTRAINT unavailable_truck_known FOREIGN KEY (truck) REFERENCES fuelplan.trucks(truck) ON UPDATE CASCADE ON DELETE CASCADE;
GRANT USAGE ON SCHEMA fuelplan TO fuelplan_reader;
GRANT USAGE ON SCHEMA fuelplan TO fuelplan_order_writer;
GRANT USAGE ON SCHEMA fuelplan TO fuelplan_dispatcher;
GRANT USAGE ON SCHEMA fuelplan TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.approve_plan(delivery_date date, version integer, region text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.approve_plan(delivery_date date, version integer, region text, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.choose_plan(delivery_date date, version integer, alternative integer, region text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.choose_plan(delivery_date date, version integer, alternative integer, region text, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.decider(who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.decider(who text) TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.grant_roles() FROM PUBLIC;
GRANT SELECT ON TABLE fuelplan.plans TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plans TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plans TO fuelplan_planner;
GRANT UPDATE(is_current) ON TABLE fuelplan.plans TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.held_plan(delivery_date date, region text) FROM PUBLIC;
REVOKE ALL ON FUNCTION fuelplan.hold_day(delivery_date date, region text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.hold_day(delivery_date date, region text) TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.keep_sites() FROM PUBLIC;
REVOKE ALL ON FUNCTION fuelplan.lock_trip(delivery_date date, truck text, trip integer, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.lock_trip(delivery_date date, truck text, trip integer, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.named_region(region text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.named_region(region text) TO fuelplan_reader;
GRANT ALL ON FUNCTION fuelplan.named_region(region text) TO fuelplan_dispatcher;
GRANT ALL ON FUNCTION fuelplan.named_region(region text) TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.pin_station(delivery_date date, station text, truck text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.pin_station(delivery_date date, station text, truck text, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.record_decision(delivery_date date, region text, action text, detail text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.record_decision(delivery_date date, region text, action text, detail text, who text) TO fuelplan_planner;
REVOKE ALL ON FUNCTION fuelplan.replan(delivery_date date, region text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.replan(delivery_date date, region text, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.truck_region(truck text) FROM PUBLIC;
REVOKE ALL ON FUNCTION fuelplan.unapprove_plan(delivery_date date, region text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.unapprove_plan(delivery_date date, region text, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.unlock_trip(delivery_date date, truck text, trip integer, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.unlock_trip(delivery_date date, truck text, trip integer, who text) TO fuelplan_dispatcher;
REVOKE ALL ON FUNCTION fuelplan.unpin_station(delivery_date date, station text, who text) FROM PUBLIC;
GRANT ALL ON FUNCTION fuelplan.unpin_station(delivery_date date, station text, who text) TO fuelplan_dispatcher;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.orders TO fuelplan_order_writer;
GRANT SELECT ON TABLE fuelplan.orders TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.stations TO fuelplan_order_writer;
GRANT SELECT ON TABLE fuelplan.stations TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.stations TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.order_books TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.order_books TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.order_books TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_rounds TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_rounds TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_rounds TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_trips TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_trips TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_trips TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.unavailable TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.unavailable TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_versions TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_versions TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.plan_versions TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.current_plans TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.current_plans TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.current_plans TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_loads TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_loads TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_loads TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.assignments TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.assignments TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.assignments TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_breaks TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_breaks TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_breaks TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.breaks TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.breaks TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.breaks TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_changes TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_changes TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_changes TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.changes TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.changes TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.changes TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_comparisons TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_comparisons TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_comparisons TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.cost_report TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.cost_report TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.cost_report TO fuelplan_planner;
GRANT SELECT,INSERT,UPDATE ON TABLE fuelplan.days TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.decisions TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.decisions TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.decisions TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.deliveries TO fuelplan_order_writer;
GRANT SELECT ON TABLE fuelplan.deliveries TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.depots TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_round_stops TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_round_stops TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_round_stops TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.driver_cards TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.driver_cards TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.driver_cards TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.locks TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.locks TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.locks TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.manual_plans TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.manual_plans TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_stops TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_stops TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_stops TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_unserved TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_unserved TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_unserved TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.order_status TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.order_status TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.order_status TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.pins TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.pins TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.pins TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.plan_round_loads TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.plan_round_loads TO fuelplan_dispatcher;
GRANT SELECT,INSERT ON TABLE fuelplan.plan_round_loads TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.products TO fuelplan_order_writer;
GRANT SELECT ON TABLE fuelplan.products TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.regions TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.regions TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.regions TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.river_job TO fuelplan_planner;
GRANT USAGE ON SEQUENCE fuelplan.river_job_id_seq TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.river_leader TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.river_notification TO fuelplan_planner;
GRANT USAGE ON SEQUENCE fuelplan.river_notification_id_seq TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.river_queue TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.roads TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.round_loads TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.round_loads TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.round_loads TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.rounds TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.rounds TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.rounds TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE fuelplan.runs TO fuelplan_planner;
GRANT SELECT,INSERT,DELETE ON TABLE fuelplan.snapshots TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.run_history TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.run_history TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.run_history TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.schema_migrations TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.schema_migrations TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.schema_migrations TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.stops TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.stops TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.stops TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.trips TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.trips TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.trips TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.trucks TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.trucks TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.unserved_orders TO fuelplan_reader;
GRANT SELECT ON TABLE fuelplan.unserved_orders TO fuelplan_dispatcher;
GRANT SELECT ON TABLE fuelplan.unserved_orders TO fuelplan_planner;
GRANT SELECT ON TABLE fuelplan.zones TO fuelplan_planner;
