-- +goose Up

CREATE TABLE fuelplan.products (
    product      text PRIMARY KEY CONSTRAINT products_code_not_empty CHECK (btrim(product) <> ''),
    kg_per_litre numeric CONSTRAINT products_density_in_range CHECK (kg_per_litre BETWEEN 0.001 AND 25),
    un_number    text NOT NULL DEFAULT '',
    source       text
);

CREATE TABLE fuelplan.trucks (
    truck               text PRIMARY KEY CONSTRAINT trucks_code_not_empty CHECK (btrim(truck) <> ''),
    depot               text NOT NULL CONSTRAINT trucks_depot_known REFERENCES fuelplan.depots ON UPDATE CASCADE,
    compartments_litres integer[] NOT NULL,
    loading             text NOT NULL DEFAULT 'compartments'
                        CONSTRAINT trucks_loading_known CHECK (loading IN ('compartments', 'metered', 'bulk')),
    min_fill            numeric CONSTRAINT trucks_min_fill_in_range CHECK (min_fill BETWEEN 0 AND 1),
    max_fill            numeric CONSTRAINT trucks_max_fill_in_range CHECK (max_fill BETWEEN 0.000001 AND 1),
    baffled             boolean NOT NULL DEFAULT false,
    payload_kg          integer CONSTRAINT trucks_payload_in_range CHECK (payload_kg BETWEEN 1 AND 1000000000),
    products            text[] NOT NULL DEFAULT '{}' CONSTRAINT trucks_products_are_codes CHECK (fuelplan.is_code_list(products)),
    cost_per_km         numeric CONSTRAINT trucks_cost_per_km_in_range CHECK (cost_per_km BETWEEN 0 AND 100000000),
    cost_per_hour       numeric CONSTRAINT trucks_cost_per_hour_in_range CHECK (cost_per_hour BETWEEN 0 AND 100000000),
    fixed_cost          numeric NOT NULL DEFAULT 0 CONSTRAINT trucks_fixed_cost_in_range CHECK (fixed_cost BETWEEN 0 AND 100000000),
    shift_start         time(0),
    shift_end           time(0),
    max_trips           integer NOT NULL DEFAULT 1 CONSTRAINT trucks_max_trips_in_range CHECK (max_trips BETWEEN 1 AND 20),
    max_stops           integer CONSTRAINT trucks_max_stops_in_range CHECK (max_stops >= 1 OR max_stops = -1),
    source              text,
    CONSTRAINT trucks_have_1_to_20_compartments
        CHECK (cardinality(compartments_litres) BETWEEN 1 AND 20 AND array_ndims(compartments_litres) = 1),
    CONSTRAINT trucks_compartments_in_range
        CHECK ((1 <= ALL (compartments_litres) AND 1000000000 >= ALL (compartments_litres)) IS TRUE),
    CONSTRAINT trucks_min_fill_not_above_max_fill CHECK (min_fill <= max_fill OR loading <> 'compartments'),
    CONSTRAINT trucks_shift_has_length CHECK (fuelplan.has_length(shift_start, shift_end)),
    CONSTRAINT trucks_second_trip_needs_shift CHECK (max_trips <= 1 OR shift_end IS NOT NULL)
);

CREATE TABLE fuelplan.unavailable (
    truck     text CONSTRAINT unavailable_truck_known REFERENCES fuelplan.trucks ON UPDATE CASCADE ON DELETE CASCADE,
    from_date date,
    to_date   date,
    reason    text NOT NULL DEFAULT '',
    source    text,
    PRIMARY KEY (truck, from_date, to_date),
    CONSTRAINT unavailable_ends_after_it_starts CHECK (to_date >= from_date)
);
