-- +goose Up

-- Ranges are written with BETWEEN throughout, because NaN is greater than every
-- number in PostgreSQL and would pass a plain "> 0".

-- +goose StatementBegin
CREATE FUNCTION fuelplan.is_code_list(codes text[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT coalesce(array_ndims(codes), 1) = 1
       AND NOT EXISTS (SELECT FROM unnest(codes) AS code WHERE code IS NULL OR btrim(code) = '')
$$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION fuelplan.has_length(starts time, ends time) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT ends IS NULL OR coalesce(starts, '00:00') - ends NOT IN ('0 hours', '24 hours')
$$;
-- +goose StatementEnd

CREATE TABLE fuelplan.sites (
    site text CONSTRAINT depots_and_stations_share_codes PRIMARY KEY
);

CREATE TABLE fuelplan.depots (
    depot    text PRIMARY KEY CONSTRAINT depots_code_not_empty CHECK (btrim(depot) <> ''),
    name     text NOT NULL DEFAULT '',
    lat      double precision CONSTRAINT depots_lat_in_range CHECK (lat BETWEEN -90 AND 90),
    lon      double precision CONSTRAINT depots_lon_in_range CHECK (lon BETWEEN -180 AND 180),
    products text[] NOT NULL DEFAULT '{}' CONSTRAINT depots_products_are_codes CHECK (fuelplan.is_code_list(products)),
    region   text NOT NULL DEFAULT 'default' CONSTRAINT depots_region_is_a_name CHECK (btrim(region) <> '' AND length(region) <= 200),
    source   text,
    CONSTRAINT depots_lat_with_lon CHECK ((lat IS NULL) = (lon IS NULL))
);

CREATE TABLE fuelplan.stations (
    station         text PRIMARY KEY CONSTRAINT stations_code_not_empty CHECK (btrim(station) <> ''),
    name            text NOT NULL DEFAULT '',
    lat             double precision CONSTRAINT stations_lat_in_range CHECK (lat BETWEEN -90 AND 90),
    lon             double precision CONSTRAINT stations_lon_in_range CHECK (lon BETWEEN -180 AND 180),
    opens           time(0),
    closes          time(0),
    service_minutes double precision CONSTRAINT stations_service_minutes_in_range CHECK (service_minutes BETWEEN 0 AND 166666),
    trucks          text[] NOT NULL DEFAULT '{}' CONSTRAINT stations_trucks_are_codes CHECK (fuelplan.is_code_list(trucks)),
    region          text NOT NULL DEFAULT 'default' CONSTRAINT stations_region_is_a_name CHECK (btrim(region) <> '' AND length(region) <= 200),
    source          text,
    CONSTRAINT stations_lat_with_lon CHECK ((lat IS NULL) = (lon IS NULL)),
    CONSTRAINT stations_window_has_length CHECK (fuelplan.has_length(opens, closes))
);
CREATE INDEX ON fuelplan.stations (region);

-- +goose StatementBegin
CREATE FUNCTION fuelplan.keep_sites() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    CASE TG_OP
    WHEN 'INSERT' THEN
        INSERT INTO fuelplan.sites VALUES (to_jsonb(NEW) ->> TG_ARGV[0]);
    WHEN 'UPDATE' THEN
        UPDATE fuelplan.sites SET site = to_jsonb(NEW) ->> TG_ARGV[0] WHERE site = to_jsonb(OLD) ->> TG_ARGV[0];
    WHEN 'DELETE' THEN
        DELETE FROM fuelplan.sites WHERE site = to_jsonb(OLD) ->> TG_ARGV[0];
    ELSE
        DELETE FROM fuelplan.sites
        WHERE site NOT IN (SELECT depot FROM fuelplan.depots UNION ALL SELECT station FROM fuelplan.stations);
    END CASE;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE TRIGGER keep_sites AFTER INSERT OR DELETE OR UPDATE OF depot ON fuelplan.depots
    FOR EACH ROW EXECUTE FUNCTION fuelplan.keep_sites('depot');
CREATE TRIGGER keep_sites AFTER INSERT OR DELETE OR UPDATE OF station ON fuelplan.stations
    FOR EACH ROW EXECUTE FUNCTION fuelplan.keep_sites('station');
CREATE TRIGGER clear_sites AFTER TRUNCATE ON fuelplan.depots EXECUTE FUNCTION fuelplan.keep_sites();
CREATE TRIGGER clear_sites AFTER TRUNCATE ON fuelplan.stations EXECUTE FUNCTION fuelplan.keep_sites();

CREATE TABLE fuelplan.roads (
    from_site text CONSTRAINT roads_from_known_site REFERENCES fuelplan.sites ON UPDATE CASCADE ON DELETE CASCADE,
    to_site   text CONSTRAINT roads_to_known_site REFERENCES fuelplan.sites ON UPDATE CASCADE ON DELETE CASCADE,
    km        double precision NOT NULL CONSTRAINT roads_km_in_range CHECK (km BETWEEN 0 AND 100000),
    toll      numeric NOT NULL DEFAULT 0 CONSTRAINT roads_toll_in_range CHECK (toll BETWEEN 0 AND 100000000),
    minutes   double precision CONSTRAINT roads_minutes_in_range CHECK (minutes BETWEEN 0 AND 166666),
    source    text,
    PRIMARY KEY (from_site, to_site)
);
CREATE INDEX ON fuelplan.roads (to_site);

CREATE TABLE fuelplan.zones (
    from_km   numeric(12, 3) PRIMARY KEY CONSTRAINT zones_from_km_in_range CHECK (from_km BETWEEN 0 AND 100000),
    per_m3    numeric NOT NULL CONSTRAINT zones_per_m3_in_range CHECK (per_m3 BETWEEN 0 AND 100000000),
    per_m3_km numeric NOT NULL DEFAULT 0 CONSTRAINT zones_per_m3_km_in_range CHECK (per_m3_km BETWEEN 0 AND 100000000),
    source    text
);
