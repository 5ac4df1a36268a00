-- +goose Up

-- River forgets finished jobs and counts periods in UTC, so what is owed to each
-- region and date is kept here. A day needs a job while asked > answered.
CREATE TABLE fuelplan.days (
    delivery_date date,
    region        text,
    fired_at      timestamptz,
    asked         bigint NOT NULL DEFAULT 0,
    answered      bigint NOT NULL DEFAULT 0,
    replan_asked  bigint NOT NULL DEFAULT 0,
    replan_by     text,
    PRIMARY KEY (delivery_date, region)
);
CREATE INDEX ON fuelplan.days (delivery_date) WHERE asked > answered;

CREATE TABLE fuelplan.runs (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    delivery_date date NOT NULL,
    region        text NOT NULL,
    kind          text NOT NULL CONSTRAINT runs_kind_known CHECK (kind IN ('scheduled', 'manual', 'replan')),
    status        text NOT NULL DEFAULT 'running'
                  CONSTRAINT runs_status_known CHECK (status IN ('running', 'succeeded', 'failed', 'skipped')),
    asked_by      text,
    host          text NOT NULL DEFAULT '',
    job_id        bigint,
    attempt       integer NOT NULL DEFAULT 1,
    started_at    timestamptz NOT NULL DEFAULT now(),
    alive_at      timestamptz NOT NULL DEFAULT now(),
    finished_at   timestamptz,
    error         text,
    note          text,
    CONSTRAINT runs_finished_unless_running CHECK ((status = 'running') = (finished_at IS NULL)),
    CONSTRAINT runs_failure_has_error CHECK ((status = 'failed') = (error IS NOT NULL))
);
CREATE INDEX ON fuelplan.runs (delivery_date, region);
CREATE INDEX ON fuelplan.runs (status, finished_at);
CREATE INDEX ON fuelplan.runs (job_id);

CREATE TABLE fuelplan.snapshots (
    run_id    bigint PRIMARY KEY REFERENCES fuelplan.runs ON DELETE CASCADE,
    stored_at timestamptz NOT NULL DEFAULT now(),
    format    integer NOT NULL,
    data      bytea NOT NULL
);
CREATE INDEX ON fuelplan.snapshots (stored_at);
-- The data is compressed already.
ALTER TABLE fuelplan.snapshots ALTER data SET STORAGE EXTERNAL;
