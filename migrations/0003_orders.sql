-- +goose Up

CREATE TABLE fuelplan.orders (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date date NOT NULL CONSTRAINT orders_date_in_range CHECK (delivery_date BETWEEN '0001-01-01' AND '9999-12-31'),
    station       text NOT NULL CONSTRAINT orders_station_known REFERENCES fuelplan.stations ON UPDATE CASCADE,
    product       text NOT NULL CONSTRAINT orders_product_not_empty CHECK (btrim(product) <> ''),
    litres        integer NOT NULL,
    min_litres    integer,
    max_litres    integer,
    return_litres integer NOT NULL DEFAULT 0 CONSTRAINT orders_return_litres_in_range CHECK (return_litres BETWEEN 0 AND 1000000000),
    priority      integer NOT NULL DEFAULT 0,
    top_up        boolean NOT NULL DEFAULT false,
    spread        numeric CONSTRAINT orders_spread_in_range CHECK (spread BETWEEN 0 AND 1),
    source        text,
    created_at    timestamptz NOT NULL DEFAULT now(),
    CONSTRAINT orders_litres_positive CHECK (litres > 0 OR litres = 0 AND return_litres > 0),
    CONSTRAINT orders_litres_within_limit CHECK (litres <= 1000000000 AND max_litres <= 1000000000),
    CONSTRAINT orders_min_litres_include_order CHECK (min_litres BETWEEN 1 AND litres),
    CONSTRAINT orders_max_litres_include_order CHECK (max_litres >= litres)
);
CREATE INDEX ON fuelplan.orders (delivery_date, station);
CREATE INDEX ON fuelplan.orders (station);

CREATE TABLE fuelplan.deliveries (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date date NOT NULL CONSTRAINT deliveries_date_in_range CHECK (delivery_date BETWEEN '0001-01-01' AND '9999-12-31'),
    station       text NOT NULL CONSTRAINT deliveries_station_known REFERENCES fuelplan.stations ON UPDATE CASCADE,
    product       text NOT NULL CONSTRAINT deliveries_product_not_empty CHECK (btrim(product) <> ''),
    litres        integer NOT NULL CONSTRAINT deliveries_litres_in_range CHECK (litres BETWEEN 0 AND 1000000000),
    source        text
);
CREATE INDEX ON fuelplan.deliveries (station, product, delivery_date);

-- The truck has no foreign key: a manual plan outlives the trucks it names, and
-- the check reports a truck that is not in the fleet as a broken rule.
CREATE TABLE fuelplan.manual_plans (
    delivery_date date,
    plan          text CONSTRAINT manual_plans_name_not_empty CHECK (btrim(plan) <> ''),
    truck         text CONSTRAINT manual_plans_truck_not_empty CHECK (btrim(truck) <> ''),
    trip          integer DEFAULT 1 CONSTRAINT manual_plans_trip_positive CHECK (trip >= 1),
    stop          integer CONSTRAINT manual_plans_stop_not_negative CHECK (stop >= 0),
    station       text NOT NULL CONSTRAINT manual_plans_station_known REFERENCES fuelplan.stations ON UPDATE CASCADE,
    source        text,
    PRIMARY KEY (delivery_date, plan, truck, trip, stop)
);

CREATE TABLE fuelplan.pins (
    delivery_date date,
    station       text CONSTRAINT pins_station_known REFERENCES fuelplan.stations ON UPDATE CASCADE ON DELETE CASCADE,
    truck         text NOT NULL CONSTRAINT pins_truck_known REFERENCES fuelplan.trucks ON UPDATE CASCADE ON DELETE CASCADE,
    source        text,
    PRIMARY KEY (delivery_date, station)
);

CREATE TABLE fuelplan.locks (
    delivery_date date,
    truck         text CONSTRAINT locks_truck_known REFERENCES fuelplan.trucks ON UPDATE CASCADE ON DELETE CASCADE,
    trip          integer DEFAULT 1 CONSTRAINT locks_trip_positive CHECK (trip >= 1),
    stations      text[] NOT NULL CONSTRAINT locks_have_stations CHECK (cardinality(stations) >= 1 AND fuelplan.is_code_list(stations)),
    PRIMARY KEY (delivery_date, truck, trip)
);
