-- +goose Up

CREATE INDEX ON fuelplan.deliveries (delivery_date);

CREATE VIEW fuelplan.dispatch_report AS
SELECT p.delivery_date, best.plan_cost AS optimised_cost, p.plan_cost AS dispatched_cost, p.plan_cost - best.plan_cost AS edit_cost,
       best.km AS optimised_km, p.km AS dispatched_km,
       best.litres AS optimised_litres, p.litres AS dispatched_litres, delivered.litres AS delivered_litres,
       best.unserved AS optimised_unserved, p.unserved AS dispatched_unserved,
       progress.stops_done, progress.stops_failed, progress.stops_open, delivered.top_up_litres AS delivered_top_up_litres,
       p.region, best.version AS optimised_version, p.version, p.alternative
FROM fuelplan.plans p
LEFT JOIN fuelplan.plan_edits e ON e.plan_id = p.id
JOIN fuelplan.plans start ON start.id = coalesce(e.optimised, p.id)
JOIN fuelplan.plans best ON (best.delivery_date, best.region, best.version, best.alternative) = (p.delivery_date, p.region, start.version, 0)
CROSS JOIN LATERAL (
    SELECT sum(litres) FILTER (WHERE top_up) AS top_up_litres,
           CASE WHEN count(*) > 0 OR EXISTS (
                    SELECT FROM fuelplan.stop_results JOIN fuelplan.loaded_trips l USING (delivery_date, truck, trip)
                    WHERE delivery_date = p.delivery_date AND l.region = p.region)
                THEN coalesce(sum(litres) FILTER (WHERE NOT top_up), 0) END AS litres
    FROM (SELECT d.litres, EXISTS (SELECT FROM fuelplan.plan_round_stops r
                                   WHERE r.plan_id = p.id AND r.station = d.station AND d.product = ANY (r.products)) AS top_up
          FROM fuelplan.deliveries d JOIN fuelplan.stations s USING (station)
          WHERE d.delivery_date = p.delivery_date AND s.region = p.region) AS recorded
) AS delivered
LEFT JOIN LATERAL (
    SELECT count(*) FILTER (WHERE status = 'done') AS stops_done, count(*) FILTER (WHERE status = 'failed') AS stops_failed,
           count(*) FILTER (WHERE status IS NULL) AS stops_open
    FROM (-- A firm that only imports its deliveries records no stops: there a delivery shows that the stop was done.
          SELECT coalesce(r.status, (
                     SELECT 'done' FROM fuelplan.deliveries d
                     WHERE (d.delivery_date, d.station) = (p.delivery_date, s.station)
                       AND NOT EXISTS (SELECT FROM fuelplan.stop_results o WHERE o.delivery_date = p.delivery_date AND d.id = ANY (o.delivery_ids))
                     LIMIT 1)) AS status
          FROM fuelplan.plan_stops s
          LEFT JOIN fuelplan.stop_results r ON (r.delivery_date, r.truck, r.trip, r.station) = (p.delivery_date, s.truck, s.trip, s.station)
          WHERE s.plan_id = p.id AND delivered.litres IS NOT NULL OFFSET 0) AS stops
    HAVING delivered.litres IS NOT NULL
) AS progress ON true
WHERE p.is_current;
COMMENT ON VIEW fuelplan.dispatch_report IS 'Each day''s optimised plan, its current plan and what was delivered, side by side. Top-up rounds are left out but for their delivered litres.';
COMMENT ON COLUMN fuelplan.dispatch_report.optimised_cost IS 'The cost of the optimiser''s best plan, from which the current one was made.';
COMMENT ON COLUMN fuelplan.dispatch_report.dispatched_cost IS 'The cost of the current plan.';
COMMENT ON COLUMN fuelplan.dispatch_report.edit_cost IS 'The current plan''s cost less that of the optimiser''s plan. The view edits has each step.';
COMMENT ON COLUMN fuelplan.dispatch_report.optimised_km IS 'The distance of the optimiser''s plan.';
COMMENT ON COLUMN fuelplan.dispatch_report.dispatched_km IS 'The distance of the current plan.';
COMMENT ON COLUMN fuelplan.dispatch_report.optimised_litres IS 'The litres on the trips of the optimiser''s plan.';
COMMENT ON COLUMN fuelplan.dispatch_report.dispatched_litres IS 'The litres on the trips of the current plan.';
COMMENT ON COLUMN fuelplan.dispatch_report.delivered_litres IS 'The date''s deliveries, less the top-ups. Null where nothing is recorded.';
COMMENT ON COLUMN fuelplan.dispatch_report.optimised_unserved IS 'The orders that the optimiser''s plan leaves out.';
COMMENT ON COLUMN fuelplan.dispatch_report.dispatched_unserved IS 'The orders that the current plan leaves out.';
COMMENT ON COLUMN fuelplan.dispatch_report.stops_done IS 'The stops of the current plan''s trips that are done. Null where nothing is recorded.';
COMMENT ON COLUMN fuelplan.dispatch_report.stops_failed IS 'The stops that have failed.';
COMMENT ON COLUMN fuelplan.dispatch_report.stops_open IS 'The stops that have no record yet.';
COMMENT ON COLUMN fuelplan.dispatch_report.delivered_top_up_litres IS 'The date''s deliveries on top-up rounds.';
COMMENT ON COLUMN fuelplan.dispatch_report.optimised_version IS 'The version of the optimiser''s plan.';

CREATE OR REPLACE VIEW fuelplan.cost_report AS
SELECT p.delivery_date, p.plan_cost, c.manual_plan, c.manual_cost, c.saving,
       round(100 * c.saving / nullif(c.manual_cost, 0), 2) AS saving_percent,
       c.broken_rules, c.note, p.km, c.manual_km, p.litres, p.trips, p.unserved,
       p.distance_cost, p.toll_cost, p.freight_cost, p.fixed_cost, p.time_cost, p.balance,
       p.top_up_expected_cost, p.top_up_saving, p.proven_optimal, p.stale, p.region, p.version,
       p.supply_cost, p.changeover_cost, p.deviation, p.bound, p.gap_percent,
       d.optimised_cost, d.edit_cost, d.delivered_litres
FROM fuelplan.current_plans p
JOIN fuelplan.dispatch_report d USING (delivery_date, region)
LEFT JOIN fuelplan.plan_comparisons c USING (plan_id);

-- Rows are only added and later removed by id, so writers never wait for each other here.
CREATE TABLE fuelplan.manual_plan_changes (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date date NOT NULL
);
COMMENT ON TABLE fuelplan.manual_plan_changes IS 'The dates whose manual plans have changed, and are yet to be priced beside the stored plans.';
INSERT INTO fuelplan.manual_plan_changes (delivery_date)
SELECT DISTINCT m.delivery_date FROM fuelplan.manual_plans m
JOIN fuelplan.stations s USING (station)
JOIN fuelplan.plans p ON p.is_current AND (p.delivery_date, p.region) = (m.delivery_date, s.region)
WHERE NOT EXISTS (SELECT FROM fuelplan.plan_comparisons c WHERE (c.plan_id, c.manual_plan) = (p.id, m.plan));

-- +goose StatementBegin
CREATE FUNCTION fuelplan.note_manual_plan_change() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO fuelplan.manual_plan_changes (delivery_date)
    SELECT DISTINCT delivery_date FROM changed;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE TRIGGER note_insert AFTER INSERT ON fuelplan.manual_plans REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION fuelplan.note_manual_plan_change();
CREATE TRIGGER note_update AFTER UPDATE ON fuelplan.manual_plans REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION fuelplan.note_manual_plan_change();
CREATE TRIGGER note_delete AFTER DELETE ON fuelplan.manual_plans REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION fuelplan.note_manual_plan_change();

-- +goose StatementBegin
CREATE FUNCTION fuelplan.store_comparisons(plan_id bigint, manual jsonb) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    UPDATE fuelplan.plans SET plan = jsonb_set(plan, '{manual}', $2) WHERE id = $1;
    DELETE FROM fuelplan.plan_comparisons c WHERE c.plan_id = $1;
    INSERT INTO fuelplan.plan_comparisons (plan_id, manual_plan, manual_cost, manual_km, saving, broken_rules, note)
    SELECT $1, m.plan, m.total, m.km, m.saving, coalesce(m.broken_rules, '{}'), m.note
    FROM jsonb_to_recordset($2) AS m (plan text, total numeric, km numeric, saving numeric, broken_rules text[], note text);
$$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION fuelplan.note_manual_plan_change, fuelplan.store_comparisons FROM PUBLIC;
SELECT fuelplan.allow('SELECT', 'dispatch_report', 'reader', 'dispatcher', 'planner');
SELECT fuelplan.allow('SELECT, DELETE', 'manual_plan_changes', 'planner');
SELECT fuelplan.allow('EXECUTE', 'FUNCTION store_comparisons', 'planner');
SELECT fuelplan.copy_column_comments();
