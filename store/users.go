package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// Role says what a user of the pages may do.
type Role string

// The roles.
const (
	Reader     Role = "reader"
	Dispatcher Role = "dispatcher"
)

// User is a person who signs in to the pages. Names are told apart without regard to case.
type User struct {
	Name         string
	Role         Role
	PasswordHash string
}

func userFields(u *User) []any { return []any{&u.Name, &u.Role, &u.PasswordHash} }

// AddUser returns a Refusal if the name is taken.
func (s *Store) AddUser(ctx context.Context, u User) error {
	tag, err := s.pool.Exec(ctx, `INSERT INTO fuelplan.users (name, role, password_hash) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
		u.Name, string(u.Role), u.PasswordHash)
	if err == nil && tag.RowsAffected() == 0 {
		return Refusal(fmt.Sprintf("there is a user %q already; `fuelplan user change` gives it another role or password", u.Name))
	}
	return refusalOr(err, "add the user")
}

// ChangeUser sets the role and the password that are not empty, and signs the user out everywhere.
func (s *Store) ChangeUser(ctx context.Context, u User) error {
	return s.onUser(ctx, `
		WITH ended AS (DELETE FROM fuelplan.sign_ins WHERE lower(name) = lower($1))
		UPDATE fuelplan.users SET role = coalesce(nullif($2, ''), role), password_hash = coalesce(nullif($3, ''), password_hash)
		WHERE lower(name) = lower($1)`, u.Name, string(u.Role), u.PasswordHash)
}

// RemoveUser deletes a user, whose decisions stay on record.
func (s *Store) RemoveUser(ctx context.Context, name string) error {
	return s.onUser(ctx, `DELETE FROM fuelplan.users WHERE lower(name) = lower($1)`, name)
}

func (s *Store) onUser(ctx context.Context, sql, name string, more ...any) error {
	tag, err := s.pool.Exec(ctx, sql, append([]any{name}, more...)...)
	if err == nil && tag.RowsAffected() == 0 {
		return Refusal(fmt.Sprintf("there is no user %q; `fuelplan user list` shows them", name))
	}
	return refusalOr(err, "change the user")
}

// Users lists the users by name.
func (s *Store) Users(ctx context.Context) ([]User, error) {
	list, err := scanAll(ctx, s.pool, userFields, `SELECT name, role, password_hash FROM fuelplan.users ORDER BY lower(name)`)
	return list, refusalOr(err, "read the users")
}

// User finds a user by name. An unknown name gives the zero User.
func (s *Store) User(ctx context.Context, name string) (User, error) {
	var u User
	err := s.pool.QueryRow(ctx, `SELECT name, role, password_hash FROM fuelplan.users WHERE lower(name) = lower($1)`, name).Scan(userFields(&u)...)
	if errors.Is(err, pgx.ErrNoRows) {
		return User{}, nil
	}
	return u, refusalOr(err, "read the user")
}

// SignIn records a browser's sign-in, and forgets those that have expired.
func (s *Store) SignIn(ctx context.Context, name string, tokenHash []byte, lasts time.Duration) error {
	_, err := s.pool.Exec(ctx, `
		WITH expired AS (DELETE FROM fuelplan.sign_ins WHERE expires_at < now())
		INSERT INTO fuelplan.sign_ins VALUES ($1, $2, now() + make_interval(secs => $3))`, tokenHash, name, lasts.Seconds())
	return refusalOr(err, "record the sign-in")
}

// SignOut ends a browser's sign-in.
func (s *Store) SignOut(ctx context.Context, tokenHash []byte) error {
	_, err := s.pool.Exec(ctx, `DELETE FROM fuelplan.sign_ins WHERE token_hash = $1`, tokenHash)
	return refusalOr(err, "end the sign-in")
}

// SignedIn gives the user of a sign-in that has not expired, without the password,
// or else the zero User. It also reports whether there are any users.
func (s *Store) SignedIn(ctx context.Context, tokenHash []byte) (u User, anyUsers bool, err error) {
	err = s.pool.QueryRow(ctx, `
		SELECT coalesce(min(name), ''), coalesce(min(role), ''), EXISTS (SELECT FROM fuelplan.users)
		FROM fuelplan.sign_ins JOIN fuelplan.users USING (name) WHERE token_hash = $1 AND expires_at > now()`, tokenHash).Scan(&u.Name, &u.Role, &anyUsers)
	return u, anyUsers, refusalOr(err, "read the sign-in")
}
