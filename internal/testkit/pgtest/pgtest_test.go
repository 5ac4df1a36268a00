package pgtest_test

import (
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
)

func run(t *testing.T, url, sql string) error {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		return err
	}
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), sql)
	return err
}

func TestParallelTestsEachGetAnEmptyDatabase(t *testing.T) {
	t.Parallel()
	for range 8 {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			if err := run(t, pgtest.URL(t), "CREATE TABLE same_name ()"); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAnotherRoleHasOnlyItsOwnRights(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	if err := run(t, url, "CREATE TABLE closed (); DROP ROLE IF EXISTS guest; CREATE ROLE guest LOGIN"); err != nil {
		t.Fatal(err)
	}
	guest := pgtest.As(url, "guest")
	if err := run(t, guest, "SELECT 1"); err != nil {
		t.Error(err)
	}
	if run(t, guest, "TABLE closed") == nil {
		t.Error("the guest read the superuser's table")
	}
}

func TestACrashKeepsWhatWasCommitted(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	// Recovery empties unlogged tables, and a clean stop does not.
	if err := run(t, server.URL, "CREATE TABLE kept AS SELECT 1; CREATE UNLOGGED TABLE lost AS SELECT 1"); err != nil {
		t.Fatal(err)
	}
	server.Crash()
	if run(t, server.URL, "SELECT 1") == nil {
		t.Fatal("the server answers after its crash")
	}
	server.Restart()
	if err := run(t, server.URL, "DO $$ BEGIN ASSERT EXISTS (TABLE kept) AND NOT EXISTS (TABLE lost); END $$"); err != nil {
		t.Error(err)
	}
}
