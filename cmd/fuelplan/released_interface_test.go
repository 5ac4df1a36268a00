package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

const releasedInterface = "testdata/released/interface.txt"

var recordRelease = flag.Bool("record-release", false, "write "+releasedInterface+" from this code, which is being released")

// facts is a set of statements about the program that its users may rely on, a line each.
type facts map[string]bool

func (f facts) add(format string, args ...any) { f[fmt.Sprintf(format, args...)] = true }

// Anything may be added to the interface. Whatever the release had must still be there.
func TestTheReleasedInterfaceIsKept(t *testing.T) {
	t.Parallel()
	db := storetest.At(t, restoreReleased(t))
	env := []string{"FUELPLAN_DATABASE_URL=" + db.URL}
	now := facts{}
	now.commands(rootCommand())
	for _, v := range configs.Default().Values() {
		if v.Key == "schedule.timezone" {
			v.Text = "the machine's"
		}
		now.add("setting %s = %q", v.Key, v.Text)
	}
	for _, stored := range []any{model.Problem{}, model.Options{}, model.Plan{}} {
		now.jsonFields(reflect.TypeOf(stored))
	}
	now.outputs(t, env)
	for line := range strings.SplitSeq(db.SQL(schemaFacts), "\n") {
		now[line] = true
	}
	now.routes(t, env)

	if *recordRelease {
		if err := os.WriteFile(releasedInterface, []byte(strings.Join(slices.Sorted(maps.Keys(now)), "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	released, err := os.ReadFile(releasedInterface)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(released)), "\n") {
		if !now[line] {
			t.Errorf("this was released, and no longer holds: %s", line)
		}
	}
}

func (f facts) commands(cmd *cobra.Command) {
	f.add("command %s", cmd.CommandPath())
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		name := cmd.CommandPath() + " --" + flag.Name
		if flag.NoOptDefVal == "" {
			f.add("flag %s takes a value", name)
		} else {
			f.add("flag %s stands alone", name)
		}
		if flag.Shorthand != "" {
			f.add("flag %s is also -%s", name, flag.Shorthand)
		}
		if flag.Name != "by" && flag.DefValue != "" { // --by is the user's own name
			f.add("flag %s is %s by default", name, flag.DefValue)
		}
		if flag.Annotations[cobra.BashCompOneRequiredFlag] == nil {
			f.add("flag %s may be left out", name)
		}
	})
	for _, child := range cmd.Commands() {
		f.commands(child)
	}
}

// jsonFields has the keys of a type and of all that it holds, also those that no sample shows.
func (f facts) jsonFields(of reflect.Type) {
	for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
		of = of.Elem()
	}
	if of.Kind() != reflect.Struct || f["json "+of.String()] {
		return
	}
	f.add("json %s", of)
	for field := range of.Fields() {
		if key, options, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
			f.add("json %s has %s", of, key)
			if options == "" {
				f.add("json %s always has %s", of, key)
			}
			f.jsonFields(field.Type)
		}
	}
}

// outputs has the keys and headings of what the commands print for programs.
func (f facts) outputs(t *testing.T, env []string) {
	t.Helper()
	run := func(line string) string {
		got := runFuelplan(t, env, strings.Fields(line)...)
		if got.status != statusPlanned {
			t.Errorf("%s: %+v", line, got)
		}
		return got.stdout
	}
	const restock = "restock --json --runs 10 ../../examples/restock/"
	for _, line := range []string{
		"settings --json", "status --json --date 2024-03-01", "report --json", "report --json --date 2024-03-01", "report --json --date 2024-03-02",
		restock + "fleet.json", restock + "heating-oil.json", restock + "repeating.json", restock + "returns.json", restock + "two-products.json",
	} {
		var value any
		if err := json.Unmarshal([]byte(run(line)), &value); err != nil {
			t.Errorf("%s: %v", line, err)
		}
		f.jsonKeys("output of "+strings.Fields(line)[0]+": ", value)
	}
	for table := range strings.FieldsSeq("days summary manual_plans trucks runs trips loads unserved rounds round_loads driver_cards") {
		headings, _, _ := strings.Cut(run("report --date 2024-03-01 --format csv --table "+table), "\n")
		for i, heading := range strings.Split(strings.Trim(headings, "\ufeff\r"), ",") {
			f.add("csv %s column %d is %s", table, i+1, heading)
		}
	}
}

func (f facts) jsonKeys(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			f.jsonKeys(path+"."+key, inner)
		}
	case []any:
		for _, inner := range value {
			f.jsonKeys(path+"[]", inner)
		}
	case nil:
		f.add("%s", path)
	default:
		f.add("%s", path)
		f.add("%s is a %T", path, value)
	}
}

// schemaFacts has each column with its place and type, each function that a role may
// call with its arguments, and what each role may do.
const schemaFacts = `
	WITH roles AS (SELECT rolname FROM pg_roles WHERE rolname LIKE 'fuelplan\_%'),
	relations AS (SELECT oid, relname FROM pg_class
		WHERE relnamespace = 'fuelplan'::regnamespace AND relkind IN ('r', 'v') AND relname NOT LIKE 'river\_%'),
	functions AS (SELECT * FROM pg_proc WHERE pronamespace = 'fuelplan'::regnamespace
		AND (has_function_privilege('fuelplan_dispatcher', oid, 'EXECUTE') AND prosecdef OR proname = 'grant_roles'))
	SELECT format('sql %s column %s is %s %s', relname, attnum, attname, format_type(atttypid, NULL))
	FROM relations r JOIN pg_attribute ON attrelid = r.oid AND attnum > 0 AND NOT attisdropped
	UNION SELECT format('sql %s() returns %s, and needs %s arguments', proname, prorettype::regtype, pronargs - pronargdefaults) FROM functions
	UNION SELECT format('sql %s() takes %s %s as argument %s', proname, proargnames[n], proargtypes[n - 1]::regtype, n) FROM functions, generate_series(1, pronargs) AS n
	UNION SELECT format('sql %s may call %s()', rolname, proname) FROM roles, functions f WHERE has_function_privilege(rolname, f.oid, 'EXECUTE')
	UNION SELECT format('sql %s may %s %s', rolname, privilege, relname) FROM roles, relations r, unnest('{SELECT, INSERT, UPDATE, DELETE}'::text[]) AS privilege
	WHERE has_table_privilege(rolname, r.oid, privilege)`

func (f facts) routes(t *testing.T, env []string) {
	t.Helper()
	daemon := startServe(t, append(env, "FUELPLAN_HTTP_PASSWORD=open sesame")...)
	defer daemon.stop()
	metric := regexp.MustCompile(`(?m)^# TYPE (fuelplan_.*)$`)
	for _, path := range []string{
		"/", "/day", "/day?date=2024-03-01", "/day/2024-03-01", "/day/2024-03-01?version=1&alternative=1&region=default", "/day/2024-03-01/sheets?truck=T2",
		"/period", "/period?from=2024-03-01&to=2024-03-02&manual=by+hand", "/runs", "/download/csv?date=2024-03-01&table=loads",
		"/download/json?date=2024-03-01", "/download/xlsx?from=2024-03-01&to=2024-03-02", "/healthz", "/readyz", "/metrics",
	} {
		response, err := http.Get(strings.Replace(daemon.url, "//", "//anyone:open%20sesame@", 1) + path)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		kind, _, _ := strings.Cut(response.Header.Get("Content-Type"), ";")
		f.add("route %s answers %d with %s", path, response.StatusCode, kind)
		for _, match := range metric.FindAllSubmatch(body, -1) {
			f.add("metric %s", match[1])
		}
	}
}

// restoreReleased gives a database as the release left it; see testdata/released/fill.sh.
func restoreReleased(t *testing.T) (url string) {
	t.Helper()
	url = pgtest.URL(t)
	restoreInto(t, url)
	return url
}

// restoreInto first replaces texts of the dump, given in pairs of old and new.
func restoreInto(t *testing.T, url string, replacements ...string) {
	t.Helper()
	dump, err := os.ReadFile("testdata/released/database.sql")
	if err != nil {
		t.Fatal(err)
	}
	// Roles belong to the server, and a dump has none. Migrating another database makes them.
	storetest.New(t)
	if _, err := storetest.Try(url, strings.NewReplacer(replacements...).Replace(string(dump))); err != nil {
		t.Fatal(err)
	}
}
