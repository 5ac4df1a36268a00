package store_test

import (
	"errors"
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

func TestAURLThatPsqlTakesConnects(t *testing.T) {
	t.Parallel()
	_, port, _ := net.SplitHostPort(pgtest.OverTCP(t, pgtest.URL(t)))
	for address, refusal := range map[string]string{
		"postgres://postgres@127.0.0.1:PORT/postgres?keepalives=1&keepalives_idle=30&keepalives_interval=10&keepalives_count=3": "",
		"postgres://postgres@127.0.0.1:PORT/postgres?keepalives=0&gssencmode=disable&sslcompression=0":                          "",
		"postgres://postgres@127.0.0.1:PORT/postgres?gssencmode=prefer&fallback_application_name=x&tcp_user_timeout=9000":       "",
		"postgres://postgres@127.0.0.1:PORT/postgres?ssl_min_protocol_version=TLSv1.3&load_balance_hosts=disable":               "",
		"postgres://postgres@localhost:PORT/postgres?hostaddr=127.0.0.1":                                                        "",
		"postgres://postgres@/postgres?hostaddr=127.0.0.1&port=PORT":                                                            "",
		"hostaddr=127.0.0.1 port=PORT user=postgres keepalives_idle=5":                                                          "",

		"host=127.0.0.1 port=PORT gssencmode=require":           "gssencmode=require is not supported",
		"host=127.0.0.1 port=PORT sslcrl=revoked.pem":           "the check that sslcrl asks for",
		"host=127.0.0.1 port=PORT keepalives_idle=soon":         "keepalives_idle is not a whole number",
		"host=127.0.0.1 port=PORT hostaddr=localhost":           "not an IP address",
		"host=127.0.0.1 port=PORT hostaddr=127.0.0.1,127.0.0.1": "2 addresses for 1 hosts",
	} {
		st, err := store.Open(t.Context(), strings.ReplaceAll(address, "PORT", port))
		if err == nil {
			st.Close()
		}
		if (err == nil) != (refusal == "") || !strings.Contains(fmt.Sprint(err), refusal) {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestAPoolerIsToldFromAServer(t *testing.T) {
	t.Parallel()
	direct := pgtest.URL(t)
	for address, want := range map[string]bool{direct: false, pgtest.BehindPgBouncer(t, direct): true} {
		if pooled, err := storetest.At(t, address).Pooled(t.Context()); err != nil || pooled != want {
			t.Errorf("%s: pooled is %v (error %v)", address, pooled, err)
		}
	}
}

func TestAUserWhoMayOnlyReadCannotPlan(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	for role, may := range map[string]bool{"fuelplan_reader": false, "fuelplan_planner": true} {
		if err := storetest.At(t, db.URL+"&role="+role).CheckWritable(t.Context()); (err == nil) != may {
			t.Errorf("%s: got %v", role, err)
		}
	}
}

func TestOurOwnWordingIsStoredInAnEncodingThatLacksItsSigns(t *testing.T) {
	t.Parallel()
	db := storetest.At(t, pgtest.URLEncoded(t, "LATIN1")+"&client_encoding=UTF8", storetest.Network, storetest.Orders("2024-03-01"))
	saveAs(t, db, inputOf(t, db, "2024-03-01"), &model.Plan{
		Notes:    []string{"Orléans → Béziers… ☃"},
		Unserved: []model.Unserved{{Station: "A", Product: "diesel", Litres: 1000, Reason: "1 m³, 08:00–09:00"}},
	})
	db.Want(`SELECT notes[1] FROM current_plans UNION ALL SELECT reason FROM unserved_orders`, "Orléans -> Béziers... ?", "1 m³, 08:00-09:00")

	run := &store.Run{Day: store.Day{Region: store.DefaultRegion, Date: "2024-03-01"}, Kind: store.Manual}
	if err := errors.Join(db.StartRun(t.Context(), run), db.FailRun(t.Context(), run, errors.New("and so on…"))); err != nil {
		t.Fatal(err)
	}
	db.Want(`SELECT error FROM runs WHERE status = 'failed'`, "and so on...")
}
