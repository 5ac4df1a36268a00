-- +goose Up

CREATE TABLE fuelplan.users (
    name          text PRIMARY KEY CONSTRAINT users_name_not_empty CHECK (btrim(name) <> ''),
    role          text NOT NULL CONSTRAINT users_role_known CHECK (role IN ('reader', 'dispatcher')),
    password_hash text NOT NULL,
    created_at    timestamptz NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX users_name_used_once ON fuelplan.users (lower(name));
COMMENT ON TABLE fuelplan.users IS 'The people who sign in to the pages. `fuelplan user` keeps it.';
COMMENT ON COLUMN fuelplan.users.name IS 'The name to sign in with, which decisions record.';
COMMENT ON COLUMN fuelplan.users.role IS 'A reader only looks. A dispatcher may also change orders and plans.';
COMMENT ON COLUMN fuelplan.users.password_hash IS 'The password, hashed with bcrypt.';
COMMENT ON COLUMN fuelplan.users.created_at IS 'When the user was added.';

CREATE TABLE fuelplan.sign_ins (
    token_hash bytea PRIMARY KEY,
    name       text NOT NULL REFERENCES fuelplan.users ON UPDATE CASCADE ON DELETE CASCADE,
    expires_at timestamptz NOT NULL
);
COMMENT ON TABLE fuelplan.sign_ins IS 'The browsers that are signed in to the pages. Delete a row to sign one out.';
COMMENT ON COLUMN fuelplan.sign_ins.token_hash IS 'The SHA-256 of the browser''s cookie.';
COMMENT ON COLUMN fuelplan.sign_ins.name IS 'The user.';
COMMENT ON COLUMN fuelplan.sign_ins.expires_at IS 'When the user must sign in again.';

SELECT fuelplan.allow('SELECT', 'users', 'planner');
SELECT fuelplan.allow('SELECT, INSERT, DELETE', 'sign_ins', 'planner');
