-- +goose Up

-- +goose StatementBegin
CREATE FUNCTION fuelplan.is_weekdays(days text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT days = '' OR days COLLATE "C" ~* replace('^@(-@)?([|,; ]+@(-@)?)*$', '@',
        '(mon(day)?|tue(sday)?|wed(nesday)?|thu(rsday)?|fri(day)?|sat(urday)?|sun(day)?)')
$$;

-- Each item is "1=diesel", and names another of the truck's compartments.
CREATE FUNCTION fuelplan.is_by_compartment(items text[], compartments integer) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT coalesce(array_ndims(items), 1) = 1 AND count(DISTINCT number) FILTER (WHERE number <= compartments) = count(*)
    FROM (SELECT substring(item FROM '^ *([1-9][0-9]?) *= *\S')::integer AS number FROM unnest(items) AS item) AS numbered
$$;

CREATE FUNCTION fuelplan.shells_hold(shells integer[], sizes integer[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT shells = '{}' OR array_ndims(shells) = 1 AND NOT EXISTS (
        SELECT FROM unnest(shells, sizes) AS compartment (shell, size) WHERE (shell BETWEEN size AND 1000000000) IS NOT TRUE)
$$;
-- +goose StatementEnd

ALTER TABLE fuelplan.depots
    ADD loads             boolean NOT NULL DEFAULT true,
    ADD bays              integer CONSTRAINT depots_bays_in_range CHECK (bays BETWEEN 1 AND 1000),
    ADD load_minutes      double precision CONSTRAINT depots_load_minutes_in_range CHECK (load_minutes BETWEEN 0 AND 166666),
    ADD litres_per_minute double precision CONSTRAINT depots_litres_per_minute_in_range CHECK (litres_per_minute BETWEEN 1 AND 1000000);

ALTER TABLE fuelplan.products
    ADD apart_from text[] NOT NULL DEFAULT '{}' CONSTRAINT products_apart_from_are_codes CHECK (fuelplan.is_code_list(apart_from)),
    ADD CONSTRAINT products_not_apart_from_itself CHECK (product <> ALL (apart_from));

-- A second trip may now rest on rows of shifts, which can only be written after their
-- truck. The run gives one trip to a truck that has no end to its day, and says so.
ALTER TABLE fuelplan.trucks
    DROP CONSTRAINT trucks_second_trip_needs_shift,
    ADD shell_litres      integer[] NOT NULL DEFAULT '{}',
    ADD dedicated         text[] NOT NULL DEFAULT '{}',
    ADD last_products     text[] NOT NULL DEFAULT '{}',
    ADD loads_at          text[] NOT NULL DEFAULT '{}' CONSTRAINT trucks_loads_at_are_codes CHECK (fuelplan.is_code_list(loads_at)),
    ADD litres_per_minute double precision CONSTRAINT trucks_litres_per_minute_in_range CHECK (litres_per_minute BETWEEN 1 AND 1000000),
    ADD max_duty_minutes  double precision CONSTRAINT trucks_max_duty_minutes_in_range CHECK (max_duty_minutes BETWEEN 1 AND 166666),
    ADD CONSTRAINT trucks_shells_hold_compartments CHECK (fuelplan.shells_hold(shell_litres, compartments_litres)),
    ADD CONSTRAINT trucks_dedicated_by_compartment CHECK (fuelplan.is_by_compartment(dedicated, cardinality(compartments_litres))),
    ADD CONSTRAINT trucks_bulk_hold_is_not_dedicated CHECK (loading <> 'bulk' OR dedicated = '{}'),
    ADD CONSTRAINT trucks_last_products_by_compartment CHECK (fuelplan.is_by_compartment(last_products, cardinality(compartments_litres)));

ALTER TABLE fuelplan.orders
    ADD tank        text CONSTRAINT orders_tank_not_empty CHECK (btrim(tank) <> ''),
    ADD not_before  time(0),
    ADD not_after   time(0),
    ADD ready_at    time(0),
    ADD latest_date date,
    ADD CONSTRAINT orders_window_has_length CHECK (fuelplan.has_length(not_before, not_after)),
    ADD CONSTRAINT orders_latest_date_not_before_delivery CHECK (latest_date BETWEEN delivery_date AND '9999-12-31');

ALTER TABLE fuelplan.manual_plans ADD depot text CONSTRAINT manual_plans_depot_not_empty CHECK (btrim(depot) <> '');

-- A key with a column that may be null is a unique index. The id is for tools that need a primary key.
CREATE TABLE fuelplan.supply (
    depot            text NOT NULL CONSTRAINT supply_depot_known REFERENCES fuelplan.depots ON UPDATE CASCADE ON DELETE CASCADE,
    product          text NOT NULL CONSTRAINT supply_product_not_empty CHECK (btrim(product) <> ''),
    date             date CONSTRAINT supply_date_in_range CHECK (date BETWEEN '0001-01-01' AND '9999-12-31'),
    price_per_m3     numeric CONSTRAINT supply_price_in_range CHECK (price_per_m3 BETWEEN 0 AND 100000000),
    available_litres integer CONSTRAINT supply_available_litres_in_range CHECK (available_litres BETWEEN 0 AND 1000000000),
    source           text,
    id               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY
);
CREATE UNIQUE INDEX supply_listed_once ON fuelplan.supply (depot, product, coalesce(date, '-infinity'));

CREATE TABLE fuelplan.hours (
    site   text NOT NULL CONSTRAINT hours_site_known REFERENCES fuelplan.sites ON UPDATE CASCADE ON DELETE CASCADE,
    days   text CONSTRAINT hours_days_are_weekdays CHECK (fuelplan.is_weekdays(days)),
    date   date CONSTRAINT hours_date_in_range CHECK (date BETWEEN '0001-01-01' AND '9999-12-31'),
    opens  time(0),
    closes time(0),
    source text,
    id     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    CONSTRAINT hours_by_days_or_by_date CHECK (date IS NULL OR coalesce(days, '') = ''),
    CONSTRAINT hours_have_length CHECK (fuelplan.has_length(opens, closes))
);
CREATE UNIQUE INDEX hours_listed_once
    ON fuelplan.hours (site, coalesce(days, ''), coalesce(date, '-infinity'), coalesce(opens, '24:00'));

CREATE TABLE fuelplan.shifts (
    truck  text NOT NULL CONSTRAINT shifts_truck_known REFERENCES fuelplan.trucks ON UPDATE CASCADE ON DELETE CASCADE,
    start  time(0) NOT NULL,
    "end"  time(0) NOT NULL,
    days   text CONSTRAINT shifts_days_are_weekdays CHECK (fuelplan.is_weekdays(days)),
    driver text,
    source text,
    id     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    CONSTRAINT shifts_have_length CHECK (fuelplan.has_length(start, "end"))
);
CREATE UNIQUE INDEX shifts_listed_once ON fuelplan.shifts (truck, start, coalesce(days, ''));

CREATE TABLE fuelplan.changeovers (
    from_product text CONSTRAINT changeovers_from_product_not_empty CHECK (btrim(from_product) <> ''),
    to_product   text CONSTRAINT changeovers_to_product_not_empty CHECK (btrim(to_product) <> ''),
    cost         text CONSTRAINT changeovers_cost_is_amount_or_never CHECK (cost ~ '^(never|[0-9]{1,8}(\.[0-9]+)?|100000000)$'),
    minutes      double precision CONSTRAINT changeovers_minutes_in_range CHECK (minutes BETWEEN 0 AND 166666),
    source       text,
    PRIMARY KEY (from_product, to_product),
    CONSTRAINT changeovers_change_the_product
        CHECK (from_product <> to_product OR coalesce(cost, '0') = '0' AND coalesce(minutes, 0) = 0)
);

-- An order that uses none of the new columns keeps its line, so that no plan turns stale.
CREATE OR REPLACE VIEW fuelplan.order_books AS
SELECT o.delivery_date, s.region, count(*) AS orders, sum(o.litres) AS litres,
       sha256(convert_to(string_agg(line, '' ORDER BY line COLLATE "C"), 'UTF8')) AS orders_digest
FROM fuelplan.orders o
JOIN fuelplan.stations s USING (station)
CROSS JOIN LATERAL (
    SELECT (o.station, o.product, o.litres, o.min_litres, o.max_litres,
            o.return_litres, o.priority, o.top_up, trim_scale(o.spread))::text
           || coalesce(nullif((o.tank, o.not_before, o.not_after, o.ready_at, o.latest_date - o.delivery_date)::text, '(,,,,)'), '') AS line
) AS content
GROUP BY o.delivery_date, s.region;

SELECT fuelplan.allow('SELECT', 'supply, hours, shifts, changeovers', 'planner');
SELECT fuelplan.allow('SELECT, INSERT, UPDATE, DELETE', 'supply, hours, shifts', 'dispatcher');

COMMENT ON TABLE fuelplan.depots IS 'Where trucks load or park.';
COMMENT ON COLUMN fuelplan.depots.loads IS 'False makes it a yard, where trucks park and cannot load.';
COMMENT ON COLUMN fuelplan.depots.bays IS 'How many trucks can load at once; null is no limit.';
COMMENT ON COLUMN fuelplan.depots.load_minutes IS 'The fixed time of a loading; null takes it from the settings.';
COMMENT ON COLUMN fuelplan.depots.litres_per_minute IS 'The rate of loading; null adds no time by the litre.';
COMMENT ON COLUMN fuelplan.products.apart_from IS 'The products that never share a trip with this one.';
COMMENT ON COLUMN fuelplan.trucks.max_trips IS 'The most trips in a shift. More than one needs shift_end, max_duty_minutes or rows in shifts.';
COMMENT ON COLUMN fuelplan.trucks.shell_litres IS 'The whole volumes of the compartments, front to back, by which the ADR rule judges the fill.';
COMMENT ON COLUMN fuelplan.trucks.dedicated IS 'The one product that a compartment may hold, as in {"1=heating oil", "2=diesel"}.';
COMMENT ON COLUMN fuelplan.trucks.last_products IS 'What each compartment held last, written as dedicated is. Earlier dates'' current plans override it.';
COMMENT ON COLUMN fuelplan.trucks.loads_at IS 'The depots where the truck may load. Empty is its own or, from a yard, any.';
COMMENT ON COLUMN fuelplan.trucks.litres_per_minute IS 'The rate of unloading; null adds no time by the litre.';
COMMENT ON COLUMN fuelplan.trucks.max_duty_minutes IS 'The longest that a driver may be on duty within a shift; null is no limit.';
COMMENT ON COLUMN fuelplan.orders.tank IS 'The station''s tank. Rows for different tanks never share an unmetered compartment.';
COMMENT ON COLUMN fuelplan.orders.not_before IS 'The earliest start of service for this row.';
COMMENT ON COLUMN fuelplan.orders.not_after IS 'The latest start of service for this row.';
COMMENT ON COLUMN fuelplan.orders.ready_at IS 'The earliest start of loading for this row.';
COMMENT ON COLUMN fuelplan.orders.latest_date IS 'The last date on which the order is good; null is delivery_date.';
COMMENT ON COLUMN fuelplan.manual_plans.depot IS 'Where the trip loads, given on any of its stops; null leaves that open.';

COMMENT ON TABLE fuelplan.supply IS 'The price and the daily allocation of a product at a depot.';
COMMENT ON COLUMN fuelplan.supply.depot IS 'The depot''s code.';
COMMENT ON COLUMN fuelplan.supply.product IS 'The product''s code.';
COMMENT ON COLUMN fuelplan.supply.date IS 'The one date of the row, on which it replaces the row with no date.';
COMMENT ON COLUMN fuelplan.supply.price_per_m3 IS 'The price of a cubic metre; null counts as the day''s cheapest.';
COMMENT ON COLUMN fuelplan.supply.available_litres IS 'The most that may be loaded in a day; null is no limit.';
COMMENT ON TABLE fuelplan.hours IS 'When a station or a depot is open. A site with rows here is closed at all other times.';
COMMENT ON COLUMN fuelplan.hours.site IS 'The code of a station or a depot.';
COMMENT ON COLUMN fuelplan.hours.days IS 'The weekdays of the row, such as mon-fri or sat|sun; null is every day.';
COMMENT ON COLUMN fuelplan.hours.date IS 'The one date of the row. Rows for a date replace the rows by weekday.';
COMMENT ON COLUMN fuelplan.hours.opens IS 'When the site opens. A row with no times closes its days.';
COMMENT ON COLUMN fuelplan.hours.closes IS 'When the site closes. Earlier than opens means on the next day.';
COMMENT ON TABLE fuelplan.shifts IS 'The drivers'' turns on a truck. A truck with rows here works at no other times.';
COMMENT ON COLUMN fuelplan.shifts.truck IS 'The truck''s code.';
COMMENT ON COLUMN fuelplan.shifts.start IS 'When the shift starts, on the wall clock.';
COMMENT ON COLUMN fuelplan.shifts."end" IS 'When the shift ends. Earlier than start means on the next day.';
COMMENT ON COLUMN fuelplan.shifts.days IS 'The weekdays on which the shift starts, such as mon-fri or sat|sun; null is every day.';
COMMENT ON COLUMN fuelplan.shifts.driver IS 'The driver''s name.';
COMMENT ON TABLE fuelplan.changeovers IS 'What it takes to load a compartment with one product after another.';
COMMENT ON COLUMN fuelplan.changeovers.from_product IS 'The product that the compartment held last.';
COMMENT ON COLUMN fuelplan.changeovers.to_product IS 'The product to be loaded.';
COMMENT ON COLUMN fuelplan.changeovers.cost IS 'The price of the change, such as 25.5, or the word never.';
COMMENT ON COLUMN fuelplan.changeovers.minutes IS 'The time that the change adds to the loading.';

COMMENT ON COLUMN fuelplan.supply.source IS 'The file that the row was imported from; null for a row written by SQL.';
COMMENT ON COLUMN fuelplan.hours.source IS 'The file that the row was imported from; null for a row written by SQL.';
COMMENT ON COLUMN fuelplan.shifts.source IS 'The file that the row was imported from; null for a row written by SQL.';
COMMENT ON COLUMN fuelplan.changeovers.source IS 'The file that the row was imported from; null for a row written by SQL.';
COMMENT ON COLUMN fuelplan.supply.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.hours.id IS 'The row''s number.';
COMMENT ON COLUMN fuelplan.shifts.id IS 'The row''s number.';
