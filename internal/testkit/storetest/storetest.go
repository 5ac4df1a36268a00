// Package storetest gives tests a migrated database with a small synthetic
// network in it, and short ways to write to it and watch it.
package storetest

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// Network is a depot D, stations A, B and C that lie 10, 20 and 30 km from it and
// 15 km from each other, and trucks T1 to T3 with compartments of 1,000 and 2,000 l.
const Network = `
	INSERT INTO depots (depot) VALUES ('D');
	INSERT INTO stations (station, name) VALUES ('A', 'Alpha'), ('B', 'Beta'), ('C', 'Gamma');
	INSERT INTO trucks (truck, depot, compartments_litres) SELECT 'T' || n, 'D', '{1000, 2000}' FROM generate_series(1, 3) AS n;
	INSERT INTO roads (from_site, to_site, km)
	VALUES ('D', 'A', 10), ('D', 'B', 20), ('D', 'C', 30), ('A', 'B', 15), ('A', 'C', 15), ('B', 'C', 15);`

// patience is far beyond what anything takes on a loaded machine.
const patience = 2 * time.Minute

// DB is a test's database.
type DB struct {
	*store.Store
	URL string

	tb testing.TB
}

// Copying a database is much quicker than migrating one.
var migrated = pgtest.Template(func(url string) error {
	st, err := store.Open(context.Background(), url)
	if err != nil {
		return err
	}
	defer st.Close()
	return st.Migrate(context.Background())
})

// New gives a migrated database on the shared server, after running the statements.
func New(tb testing.TB, statements ...string) *DB {
	tb.Helper()
	return At(tb, migrated(tb), statements...)
}

// At is New for a given database.
func At(tb testing.TB, url string, statements ...string) *DB {
	tb.Helper()
	st, err := store.Open(tb.Context(), url)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(st.Close)
	if err := st.Migrate(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	db := &DB{Store: st, URL: url, tb: tb}
	for _, sql := range statements {
		db.SQL(sql)
	}
	return db
}

// Session opens a connection that looks for names in the schema fuelplan. It is closed with the test.
func (db *DB) Session() *Session {
	db.tb.Helper()
	conn, err := connect(db.URL)
	if err != nil {
		db.tb.Fatal(err)
	}
	db.tb.Cleanup(func() { _ = conn.Close(context.Background()) })
	return &Session{conn, db.tb}
}

// Session is one connection, for holding a transaction or a lock open.
type Session struct {
	*pgconn.PgConn
	tb testing.TB
}

// SQL is DB.SQL on this connection.
func (s *Session) SQL(sql string) string {
	s.tb.Helper()
	rows, err := query(s.PgConn, sql)
	if err != nil {
		s.tb.Fatalf("%v\nin %s", err, sql)
	}
	return rows
}

func connect(url string) (*pgconn.PgConn, error) {
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		return nil, err
	}
	config.RuntimeParams["search_path"], config.RuntimeParams["timezone"] = "fuelplan", "UTC"
	return pgconn.ConnectConfig(context.Background(), config)
}

func query(conn *pgconn.PgConn, sql string) (string, error) {
	results, err := conn.Exec(context.Background(), sql).ReadAll()
	var lines []string
	for _, result := range results {
		for _, row := range result.Rows {
			lines = append(lines, string(bytes.Join(row, []byte("|"))))
		}
	}
	return strings.Join(lines, "\n"), err
}

// Try runs statements on a new connection, and gives their rows a line each, with | between the columns.
func Try(url, sql string) (string, error) {
	conn, err := connect(url)
	if err != nil {
		return "", err
	}
	defer func() { _ = conn.Close(context.Background()) }()
	return query(conn, sql)
}

// SQL is Try for statements that must succeed.
func (db *DB) SQL(sql string) string {
	db.tb.Helper()
	rows, err := Try(db.URL, sql)
	if err != nil {
		db.tb.Fatalf("%v\nin %s", err, sql)
	}
	return rows
}

// Want fails the test unless the statements give these rows.
func (db *DB) Want(sql string, rows ...string) {
	db.tb.Helper()
	if got, want := db.SQL(sql), strings.Join(rows, "\n"); got != want {
		db.tb.Errorf("%s\ngave:\n%s\nwant:\n%s", sql, got, want)
	}
}

// Await polls until the statements give these rows.
func (db *DB) Await(sql string, rows ...string) {
	db.tb.Helper()
	want := strings.Join(rows, "\n")
	for deadline := time.Now().Add(patience); ; time.Sleep(100 * time.Millisecond) {
		got, err := Try(db.URL, sql)
		if err == nil && got == want {
			return
		}
		if time.Now().After(deadline) {
			runs, _ := Try(db.URL, `SELECT * FROM run_history ORDER BY run_id`)
			db.tb.Fatalf("%s\nstill gives (error %v):\n%s\nwant:\n%s\nruns:\n%s", sql, err, got, want, runs)
		}
	}
}

// Orders is the SQL for 1,000 l of diesel at A and 2,000 l of petrol at B on a date.
func Orders(date string) string {
	return fmt.Sprintf(`INSERT INTO orders (delivery_date, station, product, litres)
		VALUES ('%[1]s', 'A', 'diesel', 1000), ('%[1]s', 'B', 'petrol', 2000);`, date)
}

// TruckEach stands in for the solver where a test is not about the search. It sends
// the next available truck to each station, with each order in a compartment of its
// very size, and so gives Orders a plan of 60 km for 33.
func TruckEach(_ context.Context, p *model.Problem, _ model.Options) (*model.Plan, error) {
	day, err := model.NewDay(p)
	if err != nil {
		return nil, err
	}
	var trips []model.Trip
	var unserved []model.Unserved
	next := 0
	for i, station := range p.Stations {
		for next < len(p.Trucks) && p.Trucks[next].Unavailable {
			next++
		}
		stop := model.Stop{Station: station.Code}
		for _, order := range day.Demand(len(p.Depots) + i) {
			if at := compartmentFor(p.Trucks[next:], order.Litres); at > 0 {
				stop.Loads = append(stop.Loads, model.Load{Compartment: at, Product: order.Product, Litres: order.Litres})
			} else {
				unserved = append(unserved, model.Unserved{
					Station: order.Station, Product: order.Product, Litres: order.Litres, Cause: model.CauseQuantity, Reason: "no compartment fits",
				})
			}
		}
		if len(stop.Loads) > 0 {
			trips = append(trips, model.Trip{Truck: p.Trucks[next].Code, Stops: []model.Stop{stop}})
			next++
		}
	}
	plan, _ := day.Check(trips)
	plan.Unserved = append(plan.Unserved, unserved...)
	return &plan, nil
}

// compartmentFor is a compartment of the first truck, counted from 1, or 0.
func compartmentFor(trucks []model.Truck, litres model.Litres) int {
	if len(trucks) == 0 {
		return 0
	}
	return slices.Index(trucks[0].Compartments, litres) + 1
}
