package store_test

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"golang.org/x/sync/errgroup"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/store"
)

func TestTheSchemaRefusesNonsenseByName(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"), `INSERT INTO zones VALUES (0, 4); INSERT INTO products VALUES ('diesel')`)
	for _, c := range [][2]string{
		{`UPDATE orders SET litres = 0`, "orders_litres_positive"},
		{`UPDATE orders SET litres = -5, return_litres = 5`, "orders_litres_positive"},
		{`UPDATE orders SET litres = 2000000000`, "orders_litres_within_limit"},
		{`UPDATE orders SET max_litres = 2000000000`, "orders_litres_within_limit"},
		{`UPDATE orders SET station = 'Z'`, "orders_station_known"},
		{`UPDATE orders SET station = 'D'`, "orders_station_known"},
		{`UPDATE orders SET product = ' '`, "orders_product_not_empty"},
		{`UPDATE orders SET min_litres = litres + 1`, "orders_min_litres_include_order"},
		{`UPDATE orders SET max_litres = litres - 1`, "orders_max_litres_include_order"},
		{`UPDATE orders SET spread = 'NaN'`, "orders_spread_in_range"},
		{`UPDATE orders SET delivery_date = 'infinity'`, "orders_date_in_range"},
		{`DELETE FROM stations`, "orders_station_known"},
		{`UPDATE roads SET km = 'NaN'`, "roads_km_in_range"},
		{`UPDATE roads SET km = 'Infinity'`, "roads_km_in_range"},
		{`UPDATE roads SET km = -1`, "roads_km_in_range"},
		{`UPDATE roads SET toll = 'NaN'`, "roads_toll_in_range"},
		{`UPDATE roads SET minutes = 'NaN'`, "roads_minutes_in_range"},
		{`INSERT INTO roads VALUES ('D', 'Z', 1)`, "roads_to_known_site"},
		{`UPDATE zones SET per_m3 = 'NaN'`, "zones_per_m3_in_range"},
		{`INSERT INTO zones VALUES (0.0001, 5)`, "zones_pkey"},
		{`UPDATE products SET kg_per_litre = 840`, "products_density_in_range"},
		{`INSERT INTO stations (station) VALUES ('D')`, "depots_and_stations_share_codes"},
		{`UPDATE depots SET depot = 'A'`, "depots_and_stations_share_codes"},
		{`UPDATE stations SET lat = 39`, "stations_lat_with_lon"},
		{`UPDATE depots SET lat = 'NaN', lon = 0`, "depots_lat_in_range"},
		{`UPDATE stations SET opens = '08:00', closes = '08:00'`, "stations_window_has_length"},
		{`UPDATE stations SET trucks = '{T1, NULL}'`, "stations_trucks_are_codes"},
		{`UPDATE trucks SET compartments_litres = '{}'`, "trucks_have_1_to_20_compartments"},
		{`UPDATE trucks SET compartments_litres = '{1000, NULL}'`, "trucks_compartments_in_range"},
		{`UPDATE trucks SET dedicated = '{3=diesel}'`, "trucks_dedicated_by_compartment"},
		{`UPDATE trucks SET last_products = '{1=diesel, 1=oil}'`, "trucks_last_products_by_compartment"},
		{`UPDATE trucks SET shell_litres = '{1000, 1999}'`, "trucks_shells_hold_compartments"},
		{`UPDATE trucks SET shell_litres = '{1000}'`, "trucks_shells_hold_compartments"},
		{`UPDATE orders SET latest_date = delivery_date - 1`, "orders_latest_date_not_before_delivery"},
		{`INSERT INTO hours (site, days) VALUES ('A', 'mon-fry')`, "hours_days_are_weekdays"},
		{`INSERT INTO shifts VALUES ('T1', '06:00', '06:00')`, "shifts_have_length"},
		{`INSERT INTO supply VALUES ('D', 'diesel'), ('D', 'diesel')`, "supply_listed_once"},
		{`INSERT INTO changeovers VALUES ('a', 'b', -1)`, "changeovers_cost_is_amount_or_never"},
		{`UPDATE trucks SET shift_end = '00:00'`, "trucks_shift_has_length"},
		{`UPDATE trucks SET min_fill = 0.9, max_fill = 0.8`, "trucks_min_fill_not_above_max_fill"},
		{`UPDATE trucks SET loading = 'loose'`, "trucks_loading_known"},
		{`UPDATE trucks SET depot = 'A'`, "trucks_depot_known"},
		{`INSERT INTO unavailable VALUES ('T1', '2024-03-02', '2024-03-01')`, "unavailable_ends_after_it_starts"},
	} {
		_, err := storetest.Try(db.URL, c[0])
		if refused, ok := errors.AsType[*pgconn.PgError](err); !ok || refused.ConstraintName != c[1] {
			t.Errorf("%s: got %v, want %s", c[0], err, c[1])
		}
	}
}

func TestRoadsFollowTheirSites(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `UPDATE stations SET station = 'Z' WHERE station = 'A'; DELETE FROM stations WHERE station = 'B'`)
	db.Want(`SELECT from_site, to_site FROM roads ORDER BY 1, 2`, "D|C", "D|Z", "Z|C")
	db.Want(`TRUNCATE stations CASCADE; SELECT site FROM sites; SELECT count(*) FROM roads`, "D", "0")
}

func TestEverythingHasACommentAndLivesInOneSchema(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	db.Want(`SELECT DISTINCT relnamespace::regnamespace FROM pg_class
		WHERE relnamespace::regnamespace::text !~ '^(pg_|information_schema)'`, "fuelplan")
	db.Want(`SELECT relname FROM pg_class
		WHERE relnamespace = 'fuelplan'::regnamespace AND relkind IN ('r', 'v') AND coalesce(obj_description(oid, 'pg_class'), '') = ''`)
	db.Want(`SELECT relname, attname FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
		WHERE relnamespace = 'fuelplan'::regnamespace AND relkind IN ('r', 'v') AND attnum > 0 AND NOT attisdropped
			AND coalesce(col_description(c.oid, attnum), '') = ''`)
}

// River's migrations collide when run at once, and a session's lock would not survive the pool.
func TestSeveralProcessesMayMigrateAtOnce(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	var group errgroup.Group
	for range 5 {
		group.Go(func() error {
			st, err := store.Open(t.Context(), address+"&pool_max_conns=1")
			if err != nil {
				return err
			}
			defer st.Close()
			return errors.Join(st.Migrate(t.Context()), st.CheckSchema(t.Context()))
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	db := storetest.At(t, address)
	db.Want(`SELECT version_id FROM schema_migrations GROUP BY 1 HAVING count(*) > 1`)
	db.Want(`SELECT count(*) FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE locktype = 'advisory' AND datname = current_database()`, "0")
}

// Our version number vouches for River's tables. If this fails after an upgrade of
// River, add a migration, even an empty one, so that existing databases get River's too.
func TestRiversSchemaIsTheOneOurMigrationsKnow(t *testing.T) {
	t.Parallel()
	storetest.New(t).Want(`SELECT max(version) FROM river_migration`, "8")
}

func TestASchemaOfAnotherVersionIsRefused(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	st, err := store.Open(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	defer st.Close()
	if err := st.CheckSchema(t.Context()); !errors.Is(err, store.ErrSchemaOld) {
		t.Errorf("an empty database gives %v", err)
	}
	storetest.At(t, address, `INSERT INTO schema_migrations (version_id, is_applied) VALUES (9999, true)`)
	for _, err := range []error{st.CheckSchema(t.Context()), st.Migrate(t.Context())} {
		if !errors.Is(err, store.ErrSchemaNew) {
			t.Errorf("a newer schema gives %v", err)
		}
	}
}

func TestAnOwnerWithNoOtherRightsCanMigrate(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	if _, err := storetest.Try(server.URL, `CREATE ROLE humble LOGIN; CREATE SCHEMA fuelplan AUTHORIZATION humble`); err != nil {
		t.Fatal(err)
	}
	owner := storetest.At(t, pgtest.As(server.URL, "humble"), storetest.Network)
	owner.Want(`SELECT to_regrole('fuelplan_reader')`, "")
	storetest.At(t, server.URL, `SELECT grant_roles()`).Want(`SET ROLE fuelplan_reader; SELECT count(*) FROM assignments`, "0")
}

func TestEachRoleHasTheLeastRights(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	savePlanOf(t, db, "2024-03-01")
	for statement, allowed := range map[string]string{
		`SELECT * FROM assignments, cost_report, run_history, order_status, trips LIMIT 1; TABLE unserved_orders; TABLE driver_cards`: "reader dispatcher planner",
		`TABLE orders`:                    "order_writer planner",
		storetest.Orders("2024-03-02"):    "order_writer",
		`UPDATE orders SET litres = 1500`: "order_writer",
		`DELETE FROM orders`:              "order_writer",
		`INSERT INTO deliveries (delivery_date, station, product, litres) VALUES ('2024-03-01', 'A', 'diesel', 5)`: "order_writer",
		`SELECT pin_station('2024-03-01', 'A', 'T3'), lock_trip('2024-03-01', 'T2'), approve_plan('2024-03-01'),
			choose_plan('2024-03-01', 1), replan('2024-03-01')`: "dispatcher",
		`SELECT unapprove_plan('2024-03-01') FROM approve_plan('2024-03-01')`: "dispatcher",
		`INSERT INTO unavailable VALUES ('T1', '2024-03-01', '2024-03-01')`:   "dispatcher",
		`TABLE roads`:                         "planner",
		`TABLE snapshots`:                     "planner",
		`TABLE river_job`:                     "planner",
		`UPDATE plans SET is_current = false`: "planner",
		`UPDATE plans SET plan_cost = 0`:      "",
		`UPDATE plan_loads SET litres = 1`:    "",
		`DELETE FROM plans`:                   "",
		`DELETE FROM decisions`:               "",
		`UPDATE trucks SET fixed_cost = 1`:    "",
		`TRUNCATE orders`:                     "",
		`CREATE TABLE fuelplan.mine (n int)`:  "",
		`DELETE FROM schema_migrations`:       "",
		`SELECT grant_roles()`:                "",
		`SELECT held_plan('2024-03-01', 'x')`: "",
	} {
		for _, role := range []string{"reader", "order_writer", "dispatcher", "planner"} {
			_, err := storetest.Try(db.URL, fmt.Sprintf(`BEGIN; SET ROLE fuelplan_%s; %s; ROLLBACK`, role, statement))
			refused, _ := errors.AsType[*pgconn.PgError](err)
			denied := refused != nil && refused.Code == "42501"
			if may := strings.Contains(allowed, role); may && err != nil || !may && !denied {
				t.Errorf("%s as %s: got %v; it is for %q", statement, role, err, allowed)
			}
		}
	}
}

func TestOpenNeverQuotesThePassword(t *testing.T) {
	t.Parallel()
	stranger, err := url.Parse(pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	stranger.User = url.UserPassword("nobody_here", "s3cret")
	for _, address := range []string{stranger.String(), "postgres://me:s3cret%zz@[::1/db", "password='s3cret port=x", "password = s3cret port=x"} {
		if _, err := store.Open(t.Context(), address); err == nil || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("got %v", err)
		}
	}
}
