-- +goose Up

-- The roles may be created long after a migration has run, so a migration does not
-- GRANT by itself. It calls allow, which also records the right for grant_roles:
--
--     SELECT fuelplan.allow('SELECT, INSERT', 'orders', 'order_writer', 'planner');
--     SELECT fuelplan.allow('EXECUTE', 'FUNCTION approve_plan', 'dispatcher');
CREATE TABLE fuelplan.role_rights (
    role       text,
    privileges text,
    object     text,
    PRIMARY KEY (role, privileges, object)
);
COMMENT ON TABLE fuelplan.role_rights IS 'The rights that grant_roles gives besides the basic ones. Migrations keep it.';
COMMENT ON COLUMN fuelplan.role_rights.role IS 'The role that has the right.';
COMMENT ON COLUMN fuelplan.role_rights.privileges IS 'What the role may do, as GRANT names it.';
COMMENT ON COLUMN fuelplan.role_rights.object IS 'The table, view or function, as GRANT names it.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.allow(privileges text, object text, VARIADIC roles text[]) RETURNS void
LANGUAGE plpgsql SET search_path = fuelplan, pg_temp AS $$
DECLARE
    role_name text;
BEGIN
    FOR role_name IN SELECT 'fuelplan_' || unnest(roles) LOOP
        INSERT INTO role_rights VALUES (role_name, $1, $2) ON CONFLICT DO NOTHING;
        IF to_regrole(role_name) IS NOT NULL THEN
            EXECUTE format('GRANT %s ON %s TO %I', $1, $2, role_name);
        END IF;
    END LOOP;
END
$$;
-- +goose StatementEnd

ALTER FUNCTION fuelplan.grant_roles RENAME TO grant_basic_rights;

-- +goose StatementBegin
CREATE FUNCTION fuelplan.grant_roles() RETURNS void
LANGUAGE plpgsql SET search_path = fuelplan, pg_temp AS $$
DECLARE
    given role_rights;
BEGIN
    PERFORM grant_basic_rights();
    FOR given IN TABLE role_rights LOOP
        EXECUTE format('GRANT %s ON %s TO %I', given.privileges, given.object, given.role);
    END LOOP;
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.grant_roles IS 'Creates the fuelplan roles where they are missing, and grants their rights.';

-- A column of a view mostly means what it does in a table. A migration comments
-- on the table's column, and then calls this for the views.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.copy_column_comments() RETURNS void
LANGUAGE plpgsql SET search_path = fuelplan, pg_temp AS $$
DECLARE
    bare record;
BEGIN
    FOR bare IN
        WITH columns AS (
            SELECT c.oid, relname, attname, col_description(c.oid, attnum) AS comment
            FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
            WHERE relnamespace = 'fuelplan'::regnamespace AND relkind IN ('r', 'v') AND attnum > 0 AND NOT attisdropped
              AND relname NOT LIKE 'river\_%' AND relname <> 'schema_migrations')
        SELECT c.relname, c.attname, mode() WITHIN GROUP (ORDER BY namesake.comment) AS comment
        FROM columns c JOIN columns namesake USING (attname)
        WHERE c.comment IS NULL GROUP BY 1, 2
    LOOP
        EXECUTE format('COMMENT ON COLUMN %I.%I IS %L', bare.relname, bare.attname, bare.comment);
    END LOOP;
END
$$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION fuelplan.allow, fuelplan.grant_roles, fuelplan.copy_column_comments FROM PUBLIC;
