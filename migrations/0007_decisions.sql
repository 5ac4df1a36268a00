-- +goose Up

-- Every change of a date's current plan, by a run or by a person, first takes this
-- row's lock.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.hold_day(delivery_date date, region text) RETURNS void
LANGUAGE sql AS $$
    INSERT INTO fuelplan.days (delivery_date, region) VALUES ($1, $2) ON CONFLICT DO NOTHING;
    SELECT FROM fuelplan.days d WHERE d.delivery_date = $1 AND d.region = $2 FOR UPDATE;
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.named_region(region text) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.truck_region(truck text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    home text := (SELECT d.region FROM fuelplan.trucks t JOIN fuelplan.depots d USING (depot) WHERE t.truck = $1);
BEGIN
    IF home IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" is not in the fleet', truck);
    END IF;
    RETURN home;
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.held_plan(delivery_date date, region text) RETURNS fuelplan.plans
LANGUAGE plpgsql AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.decider(who text) RETURNS text
LANGUAGE sql STABLE AS $$
    SELECT coalesce(nullif(btrim($1), ''), session_user::text)
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_decision(delivery_date date, region text, action text, detail text, who text) RETURNS text
LANGUAGE sql AS $$
    INSERT INTO fuelplan.decisions (delivery_date, region, action, detail, decided_by)
    VALUES ($1, $2, $3, $4, fuelplan.decider($5))
    RETURNING decisions.detail
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.pin_station(delivery_date date, station text, truck text, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.unpin_station(delivery_date date, station text, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    DELETE FROM fuelplan.pins p WHERE p.delivery_date = $1 AND p.station = $2;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is not pinned on %s', station, delivery_date);
    END IF;
    RETURN fuelplan.record_decision($1, (SELECT s.region FROM fuelplan.stations s WHERE s.station = $2),
        'unpin', format('station %s is no longer pinned', station), who);
END
$$;
-- +goose StatementEnd

-- A new version may number a truck's trips anew, so a lock is known by its
-- stations, and takes the next free number where its own is held by another.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.lock_trip(delivery_date date, truck text, trip integer DEFAULT 1, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.unlock_trip(delivery_date date, truck text, trip integer DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.approve_plan(delivery_date date, version integer DEFAULT NULL, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.unapprove_plan(delivery_date date, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.named_region(region));
BEGIN
    IF held.approved_at IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('the current plan of %s is not approved', delivery_date);
    END IF;
    UPDATE fuelplan.plans SET approved_by = NULL, approved_at = NULL WHERE id = held.id;
    RETURN fuelplan.record_decision($1, held.region, 'unapprove', format('version %s is no longer approved', held.version), who);
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.choose_plan(delivery_date date, version integer DEFAULT NULL, alternative integer DEFAULT 0,
                                     region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.replan(delivery_date date, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.announce_plan() RETURNS trigger
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('fuelplan_plans', json_build_object('delivery_date', NEW.delivery_date, 'region', NEW.region,
        'version', NEW.version, 'alternative', NEW.alternative, 'unserved', NEW.unserved)::text);
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE TRIGGER announce_plan AFTER INSERT OR UPDATE OF is_current ON fuelplan.plans
    FOR EACH ROW WHEN (NEW.is_current) EXECUTE FUNCTION fuelplan.announce_plan();
