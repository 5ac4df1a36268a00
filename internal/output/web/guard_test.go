package web_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
)

var everyPath = []string{"/", "/day/" + volosDate, "/day/" + volosDate + "/sheets", "/period", "/runs", "/download/csv", "/download/json", "/download/xlsx"}

// respond calls the handler itself, so that no name is ever looked up.
func respond(pages http.Handler, host, path, password string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
	if request.Host = host; password != "" {
		request.SetBasicAuth("anyone", password)
	}
	pages.ServeHTTP(response, request)
	return response
}

func TestAPasswordGuardsEveryPath(t *testing.T) {
	t.Parallel()
	pages := web.New(storetest.New(t).Store, web.Options{Password: "σωστό"})
	for _, path := range everyPath {
		for _, wrong := range []string{"", "σωστ", "σωστό "} {
			if got := respond(pages, "localhost", path, wrong); got.Code != http.StatusUnauthorized || !strings.HasPrefix(got.Header().Get("WWW-Authenticate"), "Basic") {
				t.Errorf("%s with the password %q gave %d", path, wrong, got.Code)
			}
		}
		if got := respond(pages, "plans.example", path, "σωστό"); got.Code >= http.StatusBadRequest {
			t.Errorf("%s with the right password gave %d", path, got.Code)
		}
	}
}

func TestWithoutAPasswordOnlyLoopbackNamesAreAnswered(t *testing.T) {
	t.Parallel()
	pages := web.New(storetest.New(t).Store, web.Options{})
	for host, want := range map[string]int{
		"localhost:8080": 200, "LOCALHOST": 200, "127.0.0.1:8080": 200, "[::1]:8080": 200,
		"other.example": 403, "localhost.other.example:8080": 403, "127.0.0.1.other.example": 403, "192.0.2.1:8080": 403, "": 403,
	} {
		if got := respond(pages, host, "/runs", "").Code; got != want {
			t.Errorf("the host %q gave %d, want %d", host, got, want)
		}
	}
}

func TestPagesAllowOnlyTheirOwnScript(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, path := range everyPath {
		got := ask(t, http.MethodGet, s.url+path)
		policy := got.header.Get("Content-Security-Policy")
		if got.status != http.StatusOK || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") || !strings.Contains(policy, "script-src 'self';") {
			t.Errorf("%s gave %d under the policy %q", path, got.status, policy)
		}
		if got := ask(t, http.MethodPost, s.url+path); got.status != http.StatusMethodNotAllowed {
			t.Errorf("POST %s gave %d", path, got.status)
		}
	}
}

func TestABadAddressIsExplained(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, c := range []struct {
		path   string
		status int
		words  string
	}{
		{"/nowhere", 404, "no page"},
		{"/download/exe", 404, "no page"},
		{"/day/2024-02-30", 400, "is not a date"},
		{"/day/0000-01-01", 400, "is not a date"},
		{"/day?date=%3Cb%3E", 400, "&lt;b&gt;"},
		{"/day/2024-03-01?version=-1", 400, "not a whole number"},
		{"/day/2024-03-01?version=99999999999", 400, "not a whole number"},
		{"/day/2024-03-01?version=2", 400, "has no version 2"},
		{"/day/2024-03-01/sheets?truck=9", 400, "truck 9 does not go out"},
		{"/period?from=2024-03-02&to=2024-03-01", 400, "before it starts"},
		{"/period?region=north", 400, "no region"},
		{"/runs?region=%00%ff", 400, "is not text"},
		{"/runs?status=lost", 400, "one of succeeded"},
	} {
		if got := ask(t, http.MethodGet, s.url+c.path); got.status != c.status || !strings.Contains(got.body, c.words) {
			t.Errorf("%s gave %d, want %d and %q", c.path, got.status, c.status, c.words)
		}
	}
}

func TestADatabaseFaultIsNotShownToTheReader(t *testing.T) {
	t.Parallel()
	s := newSite(t, `DROP VIEW run_history`)
	got := ask(t, http.MethodGet, s.url+"/runs")
	if got.status != http.StatusServiceUnavailable || strings.Contains(got.body, "SQLSTATE") || !strings.Contains(got.body, "cannot be read just now") {
		t.Errorf("got %d:\n%s", got.status, got.body)
	}
}
