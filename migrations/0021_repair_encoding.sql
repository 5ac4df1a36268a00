-- +goose Up

-- The first release wrote UTF-8 bytes unconverted into a database of another encoding,
-- such as LATIN1. Only that release could read them rightly. This converts them.
-- Text that is already in the database's encoding is not valid UTF-8, and stays.

-- +goose StatementBegin
CREATE FUNCTION fuelplan.reencoded(original text) RETURNS text
LANGUAGE plpgsql STRICT AS $$
DECLARE
    piece  text;
    result text := '';
BEGIN
    FOR piece IN SELECT part[1] FROM regexp_matches(original, '[\x01-\x7f]+|[^\x01-\x7f]+', 'g') AS part LOOP
        IF piece ~ '^[^\x01-\x7f]' THEN
            BEGIN
                piece := convert_from(convert_to(piece, getdatabaseencoding()), 'UTF8');
            EXCEPTION WHEN character_not_in_repertoire OR untranslatable_character THEN
                NULL;
            END;
        END IF;
        result := result || piece;
    END LOOP;
    RETURN result;
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
DO $$
DECLARE
    field record;
    fresh bigint[];
BEGIN
    IF getdatabaseencoding() IN ('UTF8', 'SQL_ASCII') THEN
        RETURN;
    END IF;
    BEGIN
        fresh := ARRAY(SELECT plan_id FROM fuelplan.plan_versions WHERE NOT stale);
    EXCEPTION WHEN untranslatable_character THEN
        NULL; -- With such orders the release could not plan either.
    END;
    -- The tables that own the codes go first, and their changes cascade.
    FOR field IN
        SELECT relname, attname, format_type(atttypid, NULL) AS type
        FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
        WHERE relnamespace = 'fuelplan'::regnamespace AND relkind = 'r' AND relname <> 'sites'
          AND atttypid IN ('text'::regtype, 'text[]'::regtype, 'jsonb'::regtype)
        ORDER BY array_position('{depots, stations, trucks}', relname::text), relname, attnum
    LOOP
        BEGIN
            EXECUTE format('UPDATE fuelplan.%I SET %2$I = fuelplan.reencoded(%2$I::text)::%3$s WHERE %2$I::text ~ %4$L',
                field.relname, field.attname, field.type, '[^\x01-\x7f]');
        EXCEPTION WHEN integrity_constraint_violation THEN
            NULL; -- One code is there in both spellings, and only a person can merge the two.
        END;
    END LOOP;
    UPDATE fuelplan.plans p
    SET orders_digest = (SELECT b.orders_digest FROM fuelplan.order_books b WHERE b.delivery_date = p.delivery_date AND b.region = p.region)
    WHERE p.id = ANY (fresh);
END
$$;
-- +goose StatementEnd

DROP FUNCTION fuelplan.reencoded;
