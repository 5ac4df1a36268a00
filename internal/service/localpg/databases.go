package localpg

import (
	"context"
	"fmt"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5"
)

const (
	superuser     = "postgres"
	adminDatabase = "postgres"
	// port only names the socket; nothing listens on the network.
	port = "5432"
)

// URL reaches a database as the superuser. It states all that a PG… variable
// could otherwise redirect.
func (s *Server) URL(database string) string {
	// libpq does not read + as a space.
	host := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(s.folder.socketDir()))
	return fmt.Sprintf("postgres://%s@/%s?host=%s&port=%s&sslmode=disable", superuser, url.PathEscape(database), host, port)
}

// Environment leads PostgreSQL's own clients to a database.
func (s *Server) Environment(database string) []string {
	return []string{"PGHOST=" + s.folder.socketDir(), "PGPORT=" + port, "PGUSER=" + superuser, "PGDATABASE=" + database}
}

// Database returns the URL of a database, which it creates if need be.
func (s *Server) Database(ctx context.Context, name string) (string, error) {
	conn, err := s.lockedSession(ctx, "create "+name)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	exists, err := databaseExists(ctx, conn, name)
	if err == nil && !exists {
		_, err = conn.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{name}.Sanitize())
	}
	if err != nil {
		return "", fmt.Errorf("create the local database %s: %w", name, err)
	}
	return s.URL(name), nil
}

// FreshDatabase is Database with anything that was in it dropped. Another user's
// FreshDatabase waits until this one closes the server. Call it once.
func (s *Server) FreshDatabase(ctx context.Context, name string) (string, error) {
	conn, err := s.lockedSession(ctx, "claim "+name)
	if err != nil {
		return "", err
	}
	s.claim = conn
	if err := dropDatabase(ctx, conn, name); err != nil {
		return "", fmt.Errorf("empty the local database %s: %w", name, err)
	}
	return s.Database(ctx, name)
}

func databaseExists(ctx context.Context, admin *pgx.Conn, name string) (exists bool, err error) {
	err = admin.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name).Scan(&exists)
	return exists, err
}

func dropDatabase(ctx context.Context, admin *pgx.Conn, name string) error {
	_, err := admin.Exec(ctx, "DROP DATABASE IF EXISTS "+pgx.Identifier{name}.Sanitize()+" WITH (FORCE)")
	return err
}

// lockedSession connects, and holds a named lock until the connection is closed.
func (s *Server) lockedSession(ctx context.Context, lock string) (*pgx.Conn, error) {
	conn, err := pgx.Connect(ctx, s.URL(adminDatabase))
	if err != nil {
		return nil, fmt.Errorf("connect to the local PostgreSQL: %w", err)
	}
	if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock(hashtext($1))", lock); err != nil {
		_ = conn.Close(ctx)
		return nil, fmt.Errorf("wait for another command on the local PostgreSQL: %w", err)
	}
	return conn, nil
}
