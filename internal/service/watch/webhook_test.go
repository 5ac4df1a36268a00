package watch

import (
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

// hang as an answer keeps the call waiting until the sender gives up.
const hang = 0

// exchange sends events to a receiver that gives the answers in turn, repeating
// the last, and returns the bodies it got and the sender's log.
func exchange(t *testing.T, timeout time.Duration, answers []int, send func(*Webhook)) (bodies []string, log string) {
	t.Helper()
	var mu sync.Mutex
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if r.Method != http.MethodPost || r.Header.Get("Content-Type") != "application/json" {
			t.Errorf("got %s with %s", r.Method, r.Header.Get("Content-Type"))
		}
		mu.Lock()
		answer := answers[min(len(bodies), len(answers)-1)]
		bodies = append(bodies, string(body))
		mu.Unlock()
		if answer == hang {
			<-r.Context().Done()
			return
		}
		w.Header().Set("Location", "/moved")
		w.WriteHeader(answer)
	}))
	var text strings.Builder
	hook := newWebhook(receiver.URL+"/secret-token", slog.New(slog.NewTextHandler(&text, nil)), timeout, time.Millisecond)
	send(hook)
	hook.Close()
	receiver.Close()
	if strings.Contains(text.String(), "secret-token") {
		t.Errorf("the log shows the URL: %s", text.String())
	}
	return bodies, text.String()
}

func fail(hook *Webhook) { hook.Failed("north", "2024-03-01", 2, errors.New("bad password hunter2")) }

func TestOnlyFailuresAndUnservedOrdersArePosted(t *testing.T) {
	t.Parallel()
	got, log := exchange(t, time.Minute, []int{204}, func(hook *Webhook) {
		hook.Redact = func(text string) string { return strings.ReplaceAll(text, "hunter2", "***") }
		fail(hook)
		hook.Planned("north", &model.Plan{Date: "2024-03-01"})
		hook.Planned("north", &model.Plan{Date: "2024-03-02", Unserved: []model.Unserved{
			{Station: "7", Product: "diesel", Litres: 900, Cause: model.CauseQuantity, Reason: "too little"},
		}})
	})
	want := []string{
		`{"event":"run_failed","text":"fuelplan: attempt 2 to plan 2024-03-01 (region north) failed","region":"north","date":"2024-03-01","attempt":2,"error":"bad password ***"}`,
		`{"event":"orders_unserved","text":"fuelplan: the plan for 2024-03-02 (region north) leaves 1 of its orders unserved","region":"north","date":"2024-03-02",` +
			`"unserved":[{"station":"7","product":"diesel","litres":900,"cause":"quantity","reason":"too little"}]}`,
	}
	if diff := cmp.Diff(want, got); diff != "" || log != "" {
		t.Error(diff, log)
	}
}

func TestACallIsRepeatedOnlyWhereThatCouldHelp(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		answers []int
		calls   int
		logged  string
	}{
		{[]int{503, 429, 200}, 3, ""},
		{[]int{500}, 3, "answered 500"},
		{[]int{404}, 1, "answered 404"},
		{[]int{302}, 1, "answered 302"},
	} {
		bodies, log := exchange(t, time.Minute, c.answers, fail)
		if len(bodies) != c.calls || !strings.Contains(log, c.logged) || (log == "") != (c.logged == "") {
			t.Errorf("answers %v: %d calls, and the log %q", c.answers, len(bodies), log)
		}
	}
}

func TestASilentReceiverTimesOut(t *testing.T) {
	t.Parallel()
	if _, log := exchange(t, 20*time.Millisecond, []int{hang}, fail); !strings.Contains(log, "Timeout") && !strings.Contains(log, "deadline") {
		t.Errorf("the log is %q", log)
	}
}

func TestAHungReceiverHoldsUpNeitherPlanningNorStopping(t *testing.T) {
	t.Parallel()
	_, log := exchange(t, time.Hour, []int{hang}, func(hook *Webhook) {
		for range webhookQueue + 2 {
			fail(hook)
		}
		hook.Close()
		fail(hook)
	})
	if !strings.Contains(log, "queue is full") || !strings.Contains(log, "not delivered") {
		t.Errorf("the log is %.300q", log)
	}
}

func TestWithNoURLNothingIsSent(t *testing.T) {
	t.Parallel()
	var log strings.Builder
	hook := NewWebhook("", slog.New(slog.NewTextHandler(&log, nil)))
	fail(hook)
	hook.Close()
	if log.Len() > 0 {
		t.Errorf("the log is %q", log.String())
	}
}
