-- +goose Up

-- +goose StatementBegin
CREATE FUNCTION fuelplan.order_stamp(fuelplan.orders) RETURNS text
LANGUAGE sql STABLE AS $$
    SELECT left(encode(sha256(convert_to((to_jsonb($1) - 'created_at' - 'source')::text, 'UTF8')), 'hex'), 16)
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.order_stamp IS 'A short text that changes whenever the order does. Pass it to change_order or cancel_order as seen.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_order(o fuelplan.orders, action text, detail text, who text) RETURNS text
LANGUAGE sql AS $$
    SELECT fuelplan.record_decision(o.delivery_date, s.region, action,
        format('the order of station %s for %s l of %s %s', o.station, o.litres, o.product, detail), who)
    FROM fuelplan.stations s WHERE s.station = o.station
$$;
-- +goose StatementEnd

-- order_columns checks the keys of fields, and lists them for a statement.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.order_columns(fields jsonb) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    known text[] := ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = 'fuelplan.orders'::regclass
                          AND attnum > 0 AND NOT attisdropped AND attname NOT IN ('id', 'source', 'created_at') ORDER BY attnum);
    keys  text[] := ARRAY(SELECT jsonb_object_keys(fields));
BEGIN
    IF keys = '{}' OR NOT keys <@ known THEN
        RAISE invalid_parameter_value USING MESSAGE = format('give one or more of these columns, and no others: %s', array_to_string(known, ', '));
    ELSIF fields ? 'station' AND NOT EXISTS (SELECT FROM fuelplan.stations WHERE station = fields ->> 'station') THEN
        RAISE invalid_parameter_value USING MESSAGE = format('station "%s" is unknown', fields ->> 'station');
    END IF;
    RETURN (SELECT string_agg(quote_ident(key), ', ') FROM unnest(keys) AS key);
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.held_order(order_id bigint, seen text) RETURNS fuelplan.orders
LANGUAGE plpgsql AS $$
DECLARE
    held fuelplan.orders;
BEGIN
    SELECT * INTO held FROM fuelplan.orders WHERE id = order_id FOR UPDATE;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('there is no order %s; it may have been cancelled', order_id);
    ELSIF seen <> fuelplan.order_stamp(held) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('someone has changed this order meanwhile, to %s l of %s: look at it again', held.litres, held.product);
    ELSIF EXISTS (SELECT FROM fuelplan.stop_results WHERE status = 'done' AND delivery_date >= held.delivery_date AND order_id = ANY (order_ids)) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('order %s has been delivered: correct the litres of its stop instead', order_id);
    END IF;
    RETURN held;
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.add_order(delivery_date date, station text, product text, litres integer,
                                   fields jsonb DEFAULT '{}', who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    given jsonb := jsonb_strip_nulls(fields) || jsonb_build_object('delivery_date', $1, 'station', $2, 'product', $3, 'litres', $4);
    added fuelplan.orders;
BEGIN
    EXECUTE format('INSERT INTO fuelplan.orders (%1$s) SELECT %1$s FROM jsonb_populate_record(NULL::fuelplan.orders, $1) RETURNING *',
        fuelplan.order_columns(given)) INTO added USING given;
    RETURN fuelplan.record_order(added, 'add order', 'is added', who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.add_order IS 'Adds an order, and records who did. fields has any other columns, such as {"priority": 2}.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.change_order(order_id bigint, fields jsonb, seen text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held    fuelplan.orders := fuelplan.held_order(order_id, seen);
    changed fuelplan.orders;
BEGIN
    EXECUTE format('UPDATE fuelplan.orders SET (%1$s) = (SELECT %1$s FROM jsonb_populate_record(NULL::fuelplan.orders, $1)) WHERE id = $2 RETURNING *',
        fuelplan.order_columns(fields)) INTO changed USING fields, order_id;
    RETURN fuelplan.record_order(held, 'change order', coalesce('now has ' || (
        SELECT string_agg(key || ' ' || coalesce(value, 'unset'), ', ' ORDER BY key) FROM jsonb_each_text(to_jsonb(changed))
        WHERE value IS DISTINCT FROM to_jsonb(held) ->> key), 'is as it was'), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.change_order IS 'Changes the columns of an order that fields names, such as {"litres": 4000}, and records who did.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.cancel_order(order_id bigint, seen text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held fuelplan.orders := fuelplan.held_order(order_id, seen);
BEGIN
    DELETE FROM fuelplan.orders WHERE id = order_id;
    RETURN fuelplan.record_order(held, 'cancel order', 'is cancelled', who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.cancel_order IS 'Deletes an order, and records who did.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.take_out_of_service(delivery_date date, truck text, reason text DEFAULT '', who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    home text := fuelplan.truck_region(truck);
BEGIN
    INSERT INTO fuelplan.unavailable (truck, from_date, to_date, reason) VALUES ($2, $1, $1, coalesce(btrim($3), ''))
    ON CONFLICT ON CONSTRAINT unavailable_pkey DO UPDATE SET reason = excluded.reason;
    RETURN fuelplan.record_decision($1, home, 'out of service', format('truck %s is out of service%s', truck, ': ' || nullif(btrim(reason), '')), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.take_out_of_service IS 'Keeps a truck out of later plans of the date.';

-- A longer absence goes on before and after the date.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.return_to_service(delivery_date date, truck text, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    home    text := fuelplan.truck_region(truck);
    absence fuelplan.unavailable;
BEGIN
    FOR absence IN DELETE FROM fuelplan.unavailable u WHERE u.truck = $2 AND $1 BETWEEN u.from_date AND u.to_date RETURNING u.* LOOP
        INSERT INTO fuelplan.unavailable (truck, from_date, to_date, reason, source)
        SELECT $2, starts, ends, absence.reason, absence.source
        FROM (VALUES (absence.from_date, $1 - 1), ($1 + 1, absence.to_date)) AS rest (starts, ends)
        WHERE starts <= ends ON CONFLICT DO NOTHING;
    END LOOP;
    IF NOT FOUND THEN
        RAISE invalid_parameter_value USING MESSAGE = format('truck "%s" is not out of service on %s', truck, delivery_date);
    END IF;
    RETURN fuelplan.record_decision($1, home, 'in service', format('truck %s is back in service', truck), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.return_to_service IS 'Makes a truck available on one date.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.record_upload(delivery_date date, detail text, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT fuelplan.record_decision($1, fuelplan.named_region($3), 'upload', $2, $4)
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.record_upload IS 'Records who imported a file through the pages.';

REVOKE EXECUTE ON FUNCTION fuelplan.record_order, fuelplan.order_columns, fuelplan.held_order, fuelplan.add_order, fuelplan.change_order,
    fuelplan.cancel_order, fuelplan.take_out_of_service, fuelplan.return_to_service, fuelplan.record_upload FROM PUBLIC;
SELECT fuelplan.allow('EXECUTE', 'FUNCTION add_order, change_order, cancel_order', 'order_writer');
SELECT fuelplan.allow('EXECUTE', 'FUNCTION take_out_of_service, return_to_service, record_upload', 'dispatcher');
