-- +goose Up

ALTER TABLE fuelplan.runs
    DROP CONSTRAINT runs_kind_known,
    ADD CONSTRAINT runs_kind_known CHECK (kind IN ('scheduled', 'manual', 'replan', 'edit'));
COMMENT ON COLUMN fuelplan.runs.kind IS 'scheduled, manual (planned afresh on request), replan, or edit (a move by a dispatcher).';
COMMENT ON COLUMN fuelplan.run_history.kind IS 'scheduled, manual (planned afresh on request), replan, or edit (a move by a dispatcher).';

CREATE TABLE fuelplan.plan_edits (
    plan_id   bigint PRIMARY KEY REFERENCES fuelplan.plans ON DELETE CASCADE,
    based_on  bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    optimised bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    kind      text NOT NULL CONSTRAINT plan_edits_kind_known CHECK (kind IN ('move', 'rest_of_day')),
    detail    text NOT NULL
);
COMMENT ON TABLE fuelplan.plan_edits IS 'The versions that were made out of another. A plan that is not listed is the optimiser''s own. Read them in edits.';
COMMENT ON COLUMN fuelplan.plan_edits.based_on IS 'The id of the plan that was changed.';
COMMENT ON COLUMN fuelplan.plan_edits.optimised IS 'The id of the optimiser''s plan from which the edits started.';
COMMENT ON COLUMN fuelplan.plan_edits.kind IS 'move, or rest_of_day for a plan that keeps what was done or aboard.';
COMMENT ON COLUMN fuelplan.plan_edits.detail IS 'What was changed, in words.';

CREATE VIEW fuelplan.edits AS
SELECT p.delivery_date, p.version, e.kind, e.detail, p.plan_cost - base.plan_cost AS cost_change,
       base.version AS based_on_version, base.alternative AS based_on_alternative,
       r.asked_by, p.planned_at, p.is_current, p.region
FROM fuelplan.plan_edits e
JOIN fuelplan.plans p ON p.id = e.plan_id
JOIN fuelplan.plans base ON base.id = e.based_on
JOIN fuelplan.runs r ON r.id = p.run_id;
COMMENT ON VIEW fuelplan.edits IS 'The versions that a dispatcher made out of another, with what each change cost.';
COMMENT ON COLUMN fuelplan.edits.kind IS 'move, or rest_of_day for a plan that keeps what was done or aboard.';
COMMENT ON COLUMN fuelplan.edits.detail IS 'What was changed, in words.';
COMMENT ON COLUMN fuelplan.edits.cost_change IS 'The plan''s cost less that of the plan that was changed.';
COMMENT ON COLUMN fuelplan.edits.based_on_version IS 'The version that was changed.';
COMMENT ON COLUMN fuelplan.edits.based_on_alternative IS 'The alternative of that version.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.expect_version(delivery_date date, version integer, alternative integer DEFAULT 0, region text DEFAULT NULL) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    held fuelplan.plans := fuelplan.held_plan(delivery_date, fuelplan.named_region(region));
BEGIN
    IF (held.version, held.alternative) IS DISTINCT FROM (version, alternative) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('version %s is no longer current, so nothing was changed: the plan is now version %s',
            version || coalesce(', alternative ' || nullif(alternative, 0), ''),
            held.version || coalesce(', alternative ' || nullif(held.alternative, 0), ''));
    END IF;
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.expect_version IS 'Fails unless this version is current, and keeps it so until the transaction ends.';

ALTER TABLE fuelplan.days ADD replan_afresh boolean NOT NULL DEFAULT false, ADD replan_from time(0);
COMMENT ON COLUMN fuelplan.days.replan_afresh IS 'The last plan that was asked for need not stay close to the current one.';
COMMENT ON COLUMN fuelplan.days.replan_from IS 'The time from which the rest of the day was last asked for.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.ask_for_plan(delivery_date date, region text, afresh boolean, from_time time, detail text, who text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    home text := fuelplan.named_region(region);
BEGIN
    IF (delivery_date BETWEEN '0001-01-01' AND '9999-12-31') IS NOT TRUE THEN
        RAISE invalid_parameter_value USING MESSAGE = format('"%s" is not a delivery date', delivery_date);
    END IF;
    PERFORM fuelplan.hold_day($1, home);
    UPDATE fuelplan.days d
    SET asked = asked + 1, replan_asked = asked + 1, replan_by = fuelplan.decider(who), replan_afresh = afresh, replan_from = from_time
    WHERE d.delivery_date = $1 AND d.region = home;
    RETURN fuelplan.record_decision($1, home, 'replan', detail, who);
END
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION fuelplan.replan(delivery_date date, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT fuelplan.ask_for_plan($1, $2, false, NULL, 'a new plan with few changes is asked for', $3)
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.plan_afresh(delivery_date date, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT fuelplan.ask_for_plan($1, $2, true, NULL, 'a fresh plan is asked for', $3)
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.plan_afresh IS 'Asks the daemon to plan the date anew, keeping only pins, locks and what is done or aboard.';

-- +goose StatementBegin
CREATE FUNCTION fuelplan.replan_from(delivery_date date, from_time time, region text DEFAULT NULL, who text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF from_time IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = 'give the time from which to plan, such as ''10:00''';
    END IF;
    RETURN fuelplan.ask_for_plan($1, region, false, from_time,
        format('a plan for the rest of the day from %s is asked for', to_char(from_time, 'HH24:MI')), who);
END
$$;
-- +goose StatementEnd
COMMENT ON FUNCTION fuelplan.replan_from IS 'Asks the daemon to plan the rest of the day from a local time, keeping what is done or aboard.';

REVOKE EXECUTE ON FUNCTION fuelplan.expect_version, fuelplan.ask_for_plan, fuelplan.plan_afresh, fuelplan.replan_from FROM PUBLIC;
SELECT fuelplan.allow('SELECT', 'plan_edits, edits', 'reader', 'dispatcher', 'planner');
SELECT fuelplan.allow('INSERT', 'plan_edits', 'planner');
SELECT fuelplan.allow('EXECUTE', 'FUNCTION expect_version', 'dispatcher', 'planner');
SELECT fuelplan.allow('EXECUTE', 'FUNCTION plan_afresh, replan_from', 'dispatcher');
SELECT fuelplan.copy_column_comments();
