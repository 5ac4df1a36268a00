package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

// servedDaemon is a running `fuelplan serve`.
type servedDaemon struct {
	t   *testing.T
	cmd *exec.Cmd
	// url is where it listens.
	url string
	// log delivers everything that it logged, once it has ended.
	log chan string
}

func startServe(t *testing.T, env ...string) *servedDaemon {
	t.Helper()
	d := &servedDaemon{t: t, log: make(chan string, 1)}
	d.cmd = fuelplanCommand(t, env, "serve", "--listen", "127.0.0.1:0", "--log-format", "json", "--iterations", "2000", "--threads", "1")
	stderr, err := d.cmd.StderrPipe()
	if err == nil {
		err = d.cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	listening := make(chan string, 1)
	go func() {
		defer close(listening)
		var all strings.Builder
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			fmt.Fprintln(&all, lines.Text())
			var entry struct{ Msg, URL string }
			if err := json.Unmarshal(lines.Bytes(), &entry); err != nil {
				fmt.Fprintln(&all, "NOT JSON")
			} else if entry.Msg == "listening" {
				listening <- entry.URL
			}
		}
		d.log <- all.String()
	}()
	if d.url = <-listening; d.url == "" {
		t.Fatal(<-d.log)
	}
	return d
}

// stop sends SIGTERM, and gives the log.
func (d *servedDaemon) stop() string {
	d.t.Helper()
	if err := d.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		d.t.Fatal(err)
	}
	log := <-d.log
	if err := d.cmd.Wait(); err != nil || strings.Contains(log, "NOT JSON") {
		d.t.Errorf("%v\n%s", err, log)
	}
	return log
}

// await polls a path until it answers with the status and has the text.
func (d *servedDaemon) await(path string, status int, text string) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
		response, err := http.Get(d.url + path)
		if err != nil {
			d.t.Fatal(err)
		}
		body, err := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if err == nil && response.StatusCode == status && strings.Contains(string(body), text) {
			return
		}
		if time.Now().After(deadline) {
			d.t.Fatalf("%s gives %s, want %d and %q:\n%s", path, response.Status, status, text, body)
		}
	}
}

// atNoon names a zone in which it is about noon, so that no date ends during a test, and gives its tomorrow.
func atNoon(t *testing.T) (variable, tomorrow string) {
	t.Helper()
	// The sign of these zones' names is the reverse of their offset's.
	name := fmt.Sprintf("Etc/GMT%+d", time.Now().UTC().Hour()-12)
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return "FUELPLAN_SCHEDULE_TIMEZONE=" + name, time.Now().In(zone).AddDate(0, 0, 1).Format(time.DateOnly)
}

func TestOrdersInsertedBySQLAreAssignedWhenCronFires(t *testing.T) {
	t.Parallel()
	posts := make(chan string, 100)
	webhook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		posts <- string(body)
	}))
	defer webhook.Close()
	address, err := url.Parse(pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	address.User = url.UserPassword(address.User.Username(), "s3cret")
	zone, tomorrow := atNoon(t)
	env := []string{zone, "FUELPLAN_DATABASE_URL=" + address.String(), "FUELPLAN_SCHEDULE_CRON=@every 1s", "FUELPLAN_WEBHOOK_URL=" + webhook.URL}
	daemon := startServe(t, env...)

	// Once there is a plan, even an empty one, only a scheduled run makes another.
	db := storetest.At(t, address.String())
	db.Await(`SELECT delivery_date, trips FROM current_plans`, tomorrow+"|0")
	db.SQL(storetest.Network + fmt.Sprintf(`
		INSERT INTO fuelplan.orders (delivery_date, station, product, litres) VALUES ('%[1]s', 'A', 'diesel', 1000);
		INSERT INTO fuelplan.orders (delivery_date, station, product, litres) VALUES ('%[1]s', 'B', 'a new blend', 1900);
		INSERT INTO fuelplan.orders (delivery_date, station, product, litres) VALUES ('%[1]s', 'C', 'diesel', 500);
		INSERT INTO manual_plans VALUES ('%[1]s', 'mine', 'T1', 1, 1, 'A'), ('%[1]s', 'mine', 'T2', 1, 1, 'B')`, tomorrow))
	db.Await(`SELECT delivery_date, station, product, compartment, litres FROM fuelplan.assignments ORDER BY station`,
		tomorrow+"|A|diesel|1|1000", tomorrow+"|B|a new blend|2|1900")
	// 45 km against the manual plan's 60, at 0.55.
	db.Want(`SELECT plan_cost, manual_cost, saving FROM cost_report`, "24.75|33|8.25")
	db.Want(`SELECT station, reason LIKE '%800 l%' FROM unserved_orders`, "C|t")

	daemon.await("/healthz", http.StatusOK, "ok")
	daemon.await("/readyz", http.StatusOK, "ready")
	daemon.await("/metrics", http.StatusOK, `{region="default"} 24.75`)
	daemon.await("/metrics", http.StatusOK, `{region="default"} 8.25`)
	daemon.await("/day/"+tomorrow, http.StatusOK, "a new blend")
	select {
	case post := <-posts:
		if !strings.Contains(post, tomorrow) {
			t.Errorf("the webhook got %s", post)
		}
	case <-time.After(time.Minute):
		t.Error("the webhook was not told of the unserved order")
	}
	db.Await(`SELECT count(*) FROM river_leader`, "1")
	if status := runFuelplan(t, env, "status", "--json"); !strings.Contains(status.stdout, `"daemon_running":true`) {
		t.Errorf("%+v", status)
	}

	log := daemon.stop()
	if !strings.Contains(log, `"cost":{"total":24.75,"distance":24.75,`) || !strings.Contains(log, `"saving":8.25`) || strings.Contains(log, "s3cret") {
		t.Errorf("the log lacks the costs, or has the password:\n%s", log)
	}
	db.Want(`SELECT count(*) FROM plans p WHERE p::text LIKE '%s3cret%'`, "0")
}

func TestServeIsUnreadyButAliveWhileTheDatabaseIsDown(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	zone, tomorrow := atNoon(t)
	daemon := startServe(t, zone, "FUELPLAN_DATABASE_URL="+server.URL, "FUELPLAN_SCHEDULE_CRON=@every 1s", "FUELPLAN_HTTP_PASSWORD=open sesame")
	// The password guards the pages, and not the checks.
	daemon.await("/", http.StatusUnauthorized, "")
	db := storetest.At(t, server.URL, storetest.Network)
	db.Await(`SELECT count(*) FROM current_plans`, "1")

	server.Crash()
	daemon.await("/readyz", http.StatusServiceUnavailable, "")
	daemon.await("/healthz", http.StatusOK, "")
	server.Restart()
	daemon.await("/readyz", http.StatusOK, "")
	// The crash may have cut off a run, whose rescue would take half a minute more.
	db.SQL(`UPDATE river_job SET state = 'available' WHERE state = 'running';` + storetest.Orders(tomorrow))
	db.Await(`SELECT count(*) FROM assignments`, "2")

	server.Crash()
	daemon.stop()
}

func TestServeRefusesAChosenAddressThatIsTaken(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	got := runFuelplan(t, []string{"FUELPLAN_DATABASE_URL=" + pgtest.URL(t)}, "serve", "--listen", taken.Addr().String())
	if got.status != statusFailed || !strings.Contains(got.stderr, "http.listen") {
		t.Errorf("%+v", got)
	}
}
