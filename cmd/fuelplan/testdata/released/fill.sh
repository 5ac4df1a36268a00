#!/usr/bin/env bash
# Has a released fuelplan fill a database with synthetic days, and prints its dump.
#
# usage: fill.sh PROGRAM > database.sql
set -euo pipefail
fuelplan=$1
XDG_DATA_HOME=$(mktemp -d)
export XDG_DATA_HOME TZ=UTC
trap 'rm -rf "$XDG_DATA_HOME"' EXIT

# Status 3 is a plan that leaves an order out.
run() { "$fuelplan" "$@" >&2 || [ $? -eq 3 ]; }
sql() { run psql -- --quiet --set ON_ERROR_STOP=1 --command "$1"; }
search=(--iterations 2000 --threads 1)

run migrate
sql "
INSERT INTO depots (depot, name, lat, lon) VALUES ('D', 'Depot', 39.36, 22.94);
INSERT INTO stations (station, name, lat, lon, opens, closes) VALUES
    ('A', 'Άλφα', 39.40, 22.90, NULL, NULL), ('B', 'Béta', 39.45, 22.85, '07:00', '18:00'), ('C', 'Gamma', 39.30, 22.80, NULL, NULL),
    ('E', 'Farm', 39.50, 22.95, NULL, NULL), ('F', 'School', 39.52, 22.99, NULL, NULL), ('G', 'Garage', 39.33, 22.90, NULL, NULL);
INSERT INTO products VALUES ('diesel', 0.835, '1202');
INSERT INTO trucks (truck, depot, compartments_litres, loading, products) VALUES
    ('T1', 'D', '{1000, 2000, 3000}', 'compartments', '{diesel, petrol}'), ('T2', 'D', '{1000, 2000, 3000}', 'compartments', '{diesel, petrol}'),
    ('M1', 'D', '{3000}', 'metered', '{heating oil}'), ('V1', 'D', '{4000}', 'bulk', '{waste oil}');
INSERT INTO unavailable VALUES ('T2', '2024-04-01', '2024-04-05', 'inspection');
INSERT INTO roads (from_site, to_site, km, toll, minutes) VALUES ('D', 'A', 7.5, 1.2, 11), ('A', 'B', 9, 0, NULL);
INSERT INTO zones VALUES (0, 4.2), (12, 4.8);
INSERT INTO deliveries (delivery_date, station, product, litres) SELECT date '2024-01-01' + 9 * n, 'E', 'heating oil', 800 + 50 * n FROM generate_series(1, 6) AS n;
INSERT INTO orders (delivery_date, station, product, litres, min_litres, return_litres, top_up) VALUES
    ('2024-03-01', 'A', 'diesel', 1200, NULL, 0, false), ('2024-03-01', 'A', 'diesel', 800, NULL, 0, false),
    ('2024-03-01', 'B', 'petrol', 3000, 2500, 0, false), ('2024-03-01', 'C', 'diesel', 3000, NULL, 0, false),
    ('2024-03-01', 'C', 'petrol', 500, NULL, 0, false), ('2024-03-01', 'G', 'waste oil', 0, NULL, 400, false),
    ('2024-03-01', 'E', 'heating oil', 900, NULL, 0, true), ('2024-03-01', 'F', 'heating oil', 1400, NULL, 0, true),
    ('2024-03-02', 'A', 'diesel', 1000, NULL, 0, false), ('2024-03-02', 'B', 'petrol', 2000, NULL, 0, false),
    ('2024-03-03', 'C', 'diesel', 2000, NULL, 0, false);
INSERT INTO manual_plans VALUES ('2024-03-02', 'by hand', 'T1', 1, 1, 'A'), ('2024-03-02', 'by hand', 'T2', 1, 1, 'B')"

run plan --date 2024-03-01 --alternatives 1 "${search[@]}"
run pin A T2 --date 2024-03-01 --by dispatcher
run replan --date 2024-03-01 --by dispatcher "${search[@]}"
run lock T2 --date 2024-03-01 --by dispatcher
run plan --date 2024-03-01 "${search[@]}"
run approve --date 2024-03-01 --by dispatcher
run plan --date 2024-03-02 "${search[@]}"

# A daemon whose queue is paused leaves its job waiting.
sql "SELECT replan('2024-03-03', who => 'dispatcher'); INSERT INTO river_queue (name, paused_at, updated_at) VALUES ('default', now(), now())"
timeout --preserve-status 10 "$fuelplan" serve --listen off >&2
sql "UPDATE river_queue SET paused_at = NULL; UPDATE river_job SET scheduled_at = '2024-03-02'; UPDATE runs SET host = 'host:1'"

# The lines with a backslash are for psql alone.
"$fuelplan" psql -- --command '\! pg_dump --inserts --no-owner' | grep -Ev '^(--|\\|$)'
