-- +goose Up

-- A plan keeps codes, not references, so that it reads the same after the fleet,
-- the stations or the orders have changed.
CREATE TABLE fuelplan.plans (
    id                   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date        date NOT NULL,
    region               text NOT NULL,
    version              integer NOT NULL,
    alternative          integer NOT NULL DEFAULT 0,
    run_id               bigint NOT NULL REFERENCES fuelplan.runs,
    is_current           boolean NOT NULL DEFAULT false,
    was_current          boolean NOT NULL DEFAULT false,
    planned_at           timestamptz NOT NULL DEFAULT now(),
    chosen_by            text,
    chosen_at            timestamptz,
    approved_by          text,
    approved_at          timestamptz,
    trips                integer NOT NULL,
    litres               bigint NOT NULL,
    unserved             integer NOT NULL,
    km                   numeric NOT NULL,
    plan_cost            numeric NOT NULL,
    distance_cost        numeric NOT NULL,
    toll_cost            numeric NOT NULL,
    freight_cost         numeric NOT NULL,
    fixed_cost           numeric NOT NULL,
    time_cost            numeric NOT NULL,
    balance              numeric NOT NULL,
    extra_cost           numeric NOT NULL,
    top_up_expected_cost numeric,
    top_up_saving        numeric,
    estimated_legs       integer NOT NULL,
    proven_optimal       boolean NOT NULL,
    notes                text[] NOT NULL,
    input_digest         bytea NOT NULL,
    orders_digest        bytea,
    format               integer NOT NULL,
    options              jsonb NOT NULL,
    plan                 jsonb NOT NULL,
    outline              jsonb NOT NULL,
    CONSTRAINT plans_version_used_once UNIQUE (delivery_date, region, version, alternative),
    CONSTRAINT plans_approved_by_someone CHECK ((approved_by IS NULL) = (approved_at IS NULL))
);
CREATE UNIQUE INDEX plans_one_current ON fuelplan.plans (delivery_date, region) WHERE is_current;
CREATE INDEX ON fuelplan.plans (run_id);

CREATE TABLE fuelplan.plan_trips (
    plan_id      bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck        text,
    trip         integer,
    depot        text NOT NULL,
    stations     text[] NOT NULL,
    litres       bigint NOT NULL,
    km           numeric NOT NULL,
    cost         numeric NOT NULL,
    work_minutes numeric NOT NULL,
    loads_at     timestamptz NOT NULL,
    leaves_at    timestamptz NOT NULL,
    returns_at   timestamptz NOT NULL,
    PRIMARY KEY (plan_id, truck, trip)
);

CREATE TABLE fuelplan.plan_stops (
    plan_id       bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck         text,
    trip          integer,
    stop          integer,
    station       text NOT NULL,
    station_name  text NOT NULL,
    km            numeric NOT NULL,
    litres        bigint NOT NULL,
    return_litres bigint NOT NULL,
    arrives_at    timestamptz NOT NULL,
    arrives_local timestamp NOT NULL,
    starts_at     timestamptz NOT NULL,
    leaves_at     timestamptz NOT NULL,
    PRIMARY KEY (plan_id, truck, trip, stop)
);

-- The stop's station and arrival are repeated here, so that the most read view needs no join.
CREATE TABLE fuelplan.plan_loads (
    plan_id            bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck              text NOT NULL,
    trip               integer NOT NULL,
    stop               integer NOT NULL,
    station            text NOT NULL,
    station_name       text NOT NULL,
    product            text NOT NULL,
    compartment        integer NOT NULL,
    compartment_litres bigint NOT NULL,
    litres             bigint NOT NULL,
    arrives_at         timestamptz NOT NULL,
    arrives_local      timestamp NOT NULL,
    order_ids          bigint[] NOT NULL
);
CREATE INDEX ON fuelplan.plan_loads (plan_id, station);

CREATE TABLE fuelplan.plan_breaks (
    plan_id    bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck      text NOT NULL,
    trip       integer NOT NULL,
    after_stop integer NOT NULL,
    starts_at  timestamptz NOT NULL,
    ends_at    timestamptz NOT NULL
);
CREATE INDEX ON fuelplan.plan_breaks (plan_id);

CREATE TABLE fuelplan.plan_unserved (
    plan_id      bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    station      text NOT NULL,
    station_name text NOT NULL,
    product      text NOT NULL,
    litres       bigint NOT NULL,
    top_up       boolean NOT NULL,
    cause        text NOT NULL,
    reason       text NOT NULL,
    order_ids    bigint[] NOT NULL
);
CREATE INDEX ON fuelplan.plan_unserved (plan_id);

CREATE TABLE fuelplan.plan_comparisons (
    plan_id      bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    manual_plan  text,
    manual_cost  numeric NOT NULL,
    manual_km    numeric NOT NULL,
    saving       numeric,
    broken_rules text[] NOT NULL,
    note         text,
    PRIMARY KEY (plan_id, manual_plan)
);

CREATE TABLE fuelplan.plan_changes (
    plan_id    bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    station    text NOT NULL,
    from_truck text,
    to_truck   text
);
CREATE INDEX ON fuelplan.plan_changes (plan_id);

CREATE TABLE fuelplan.plan_rounds (
    plan_id          bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck            text,
    depot            text NOT NULL,
    stations         text[] NOT NULL,
    km               numeric NOT NULL,
    expected_minutes numeric NOT NULL,
    expected_cost    numeric NOT NULL,
    when_empty_cost  numeric NOT NULL,
    high_cost        numeric NOT NULL,
    expected_reloads double precision NOT NULL,
    method           text NOT NULL,
    flags            text[] NOT NULL,
    PRIMARY KEY (plan_id, truck)
);

CREATE TABLE fuelplan.plan_round_loads (
    plan_id     bigint NOT NULL REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck       text NOT NULL,
    compartment integer NOT NULL,
    product     text NOT NULL,
    litres      bigint NOT NULL
);
CREATE INDEX ON fuelplan.plan_round_loads (plan_id);

CREATE TABLE fuelplan.plan_round_stops (
    plan_id         bigint REFERENCES fuelplan.plans ON DELETE CASCADE,
    truck           text,
    stop            integer,
    station         text NOT NULL,
    station_name    text NOT NULL,
    products        text[] NOT NULL,
    expected_litres bigint[] NOT NULL,
    card            text[] NOT NULL,
    order_ids       bigint[] NOT NULL,
    PRIMARY KEY (plan_id, truck, stop)
);

CREATE TABLE fuelplan.decisions (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date date NOT NULL,
    region        text NOT NULL,
    action        text NOT NULL,
    detail        text NOT NULL,
    decided_by    text NOT NULL,
    database_user text NOT NULL DEFAULT session_user,
    decided_at    timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON fuelplan.decisions (delivery_date);
