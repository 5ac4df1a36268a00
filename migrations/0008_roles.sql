-- +goose Up

-- Roles belong to the whole server, so another database may have made them, or be
-- making them now. The function stays, for an administrator to call where the
-- schema's owner may not create roles.
-- +goose StatementBegin
CREATE FUNCTION fuelplan.grant_roles() RETURNS void
LANGUAGE plpgsql SET search_path = fuelplan, pg_temp AS $$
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
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION fuelplan.grant_roles, fuelplan.keep_sites, fuelplan.hold_day, fuelplan.held_plan, fuelplan.named_region,
    fuelplan.truck_region, fuelplan.decider, fuelplan.record_decision, fuelplan.pin_station, fuelplan.unpin_station,
    fuelplan.lock_trip, fuelplan.unlock_trip, fuelplan.approve_plan, fuelplan.unapprove_plan, fuelplan.choose_plan,
    fuelplan.replan FROM PUBLIC;

-- +goose StatementBegin
DO $$
BEGIN
    PERFORM fuelplan.grant_roles();
EXCEPTION WHEN insufficient_privilege THEN
    RAISE WARNING 'the fuelplan roles were not created; an administrator can run: SELECT fuelplan.grant_roles()';
END
$$;
-- +goose StatementEnd
