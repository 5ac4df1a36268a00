// Package pgtest gives tests real PostgreSQL databases, from the launcher that
// the program itself uses. Its servers stop, and their data goes, when the test
// process ends, however it ends.
package pgtest

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/service/localpg"
)

var (
	shared = sync.OnceValues(func() (*localpg.Server, error) {
		return temporaryServer("fsync=off", "synchronous_commit=off", "full_page_writes=off", "max_connections=400")
	})
	databases atomic.Int64
)

func temporaryServer(parameters ...string) (*localpg.Server, error) {
	dir, err := os.MkdirTemp("", "fuelplan-pgtest-")
	if err != nil {
		return nil, err
	}
	server, err := localpg.Open(context.Background(), localpg.Config{Dir: dir, Temporary: true, Parameters: parameters, Notices: os.Stderr})
	if err != nil {
		_ = os.RemoveAll(dir)
	}
	return server, err
}

// URL creates an empty database for the test, and drops it afterwards. The tests
// of one package share a server, and so share its roles.
func URL(tb testing.TB) string {
	tb.Helper()
	return URLEncoded(tb, "UTF8")
}

// URLEncoded is URL for a database in an encoding such as LATIN1.
func URLEncoded(tb testing.TB, encoding string) string {
	tb.Helper()
	return create(tb, "TEMPLATE template0 ENCODING "+encoding)
}

// Template gives a function like URL, whose databases are copies of one that is filled only once.
func Template(fill func(url string) error) func(testing.TB) string {
	name := fmt.Sprint("template_", databases.Add(1))
	filled := sync.OnceValue(func() error {
		server, err := shared()
		if err != nil {
			return err
		}
		address, err := server.Database(context.Background(), name)
		if err != nil {
			return err
		}
		return fill(address)
	})
	return func(tb testing.TB) string {
		tb.Helper()
		if err := filled(); err != nil {
			tb.Fatal(err)
		}
		return create(tb, "TEMPLATE "+name)
	}
}

func create(tb testing.TB, options string) string {
	tb.Helper()
	server, err := shared()
	if err != nil {
		tb.Fatal(err)
	}
	name := fmt.Sprint("test_", databases.Add(1))
	administer := func(sql string) error {
		ctx := context.Background()
		conn, err := pgx.Connect(ctx, server.URL("postgres"))
		if err == nil {
			defer conn.Close(ctx)
			_, err = conn.Exec(ctx, sql)
		}
		return err
	}
	if err := administer("CREATE DATABASE " + name + " " + options); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := administer("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)"); err != nil {
			tb.Errorf("drop the test's database: %v", err)
		}
	})
	return server.URL(name)
}

// As gives the URL of the same database for another role. No password is asked.
func As(address, role string) string {
	u, err := url.Parse(address)
	if err != nil {
		panic("pgtest: " + err.Error())
	}
	u.User = url.User(role)
	return u.String()
}

// Server is one test's own server. It writes to disk as a real one does.
type Server struct {
	// URL is an empty database, and stays the same over a restart.
	URL string

	tb     testing.TB
	server *localpg.Server
}

const privateDatabase = "test"

// Private starts a server that the test may crash.
func Private(tb testing.TB) *Server {
	tb.Helper()
	server, err := temporaryServer()
	if err != nil {
		tb.Fatal(err)
	}
	s := &Server{tb: tb, server: server}
	tb.Cleanup(server.Close)
	s.URL, err = server.Database(context.Background(), privateDatabase)
	s.must(err)
	return s
}

// Crash ends the server and all its sessions with no checkpoint. It stays down until Restart.
func (s *Server) Crash() {
	s.tb.Helper()
	s.must(s.server.Crash(context.Background()))
}

// Restart returns once a crashed server has recovered.
func (s *Server) Restart() {
	s.tb.Helper()
	s.must(s.server.Start(context.Background()))
}

func (s *Server) must(err error) {
	s.tb.Helper()
	if err != nil {
		s.tb.Fatal(err)
	}
}
