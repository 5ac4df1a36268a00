package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/internal/service/accounts"
	"github.com/fuelplan/fuelplan/internal/testkit/pgtest"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/store"
)

const password = "correct horse"

// addUsers adds the dispatchers "early" and "late", and the reader "sales".
func addUsers(t *testing.T, st *store.Store) {
	t.Helper()
	hash, err := accounts.Hash(password)
	if err != nil {
		t.Fatal(err)
	}
	for name, role := range map[string]store.Role{"early": store.Dispatcher, "late": store.Dispatcher, "sales": store.Reader} {
		if err := st.AddUser(t.Context(), store.User{Name: name, Role: role, PasswordHash: hash}); err != nil {
			t.Fatal(err)
		}
	}
}

// client calls the handler itself, and sends its headers with every request.
type client struct {
	pages  http.Handler
	header http.Header
}

func newClient(pages http.Handler) *client {
	return &client{pages, http.Header{"Accept": {"text/html"}}}
}

// send posts a form, or gets the page if there is none.
func (c *client) send(path string, form url.Values) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil)
	if form != nil {
		request = httptest.NewRequest(http.MethodPost, "http://localhost"+path, strings.NewReader(form.Encode()))
	}
	request.Header = c.header.Clone()
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response := httptest.NewRecorder()
	c.pages.ServeHTTP(response, request)
	return response
}

func (c *client) signIn(name, password string) *httptest.ResponseRecorder {
	response := c.send("/login", url.Values{"name": {name}, "password": {password}})
	for _, cookie := range response.Result().Cookies() {
		c.header.Set("Cookie", cookie.Name+"="+cookie.Value)
	}
	return response
}

func (c *client) want(t *testing.T, status int, path string, form url.Values) {
	t.Helper()
	if got := c.send(path, form); got.Code != status {
		_, said, _ := strings.Cut(got.Body.String(), "</header>")
		t.Errorf("%s with %v gave %d, want %d:\n%.400s", path, form, got.Code, status, said)
	}
}

const ordersPath = "/orders/" + volosDate

var anOrder = url.Values{"do": {"add order"}, "station": {"A"}, "product": {"diesel"}, "litres": {"1000"}}

var everyForm = []string{"/board/" + volosDate, "/board/" + volosDate + "/versions", ordersPath, ordersPath + "/upload"}

func TestOnlyASignedInDispatcherChangesAnything(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network)
	open, shared := newClient(web.New(db.Store, web.Options{})), newClient(web.New(db.Store, web.Options{Password: "shared", Guest: "demo"}))
	shared.header.Set("Authorization", "Basic eDpzaGFyZWQ=") // x:shared
	closed := newClient(web.New(db.Store, web.Options{RequireSignIn: true}))
	closed.want(t, http.StatusSeeOther, ordersPath, nil)
	open.want(t, http.StatusOK, ordersPath, nil)
	for _, path := range everyForm {
		open.want(t, http.StatusForbidden, path, anOrder)
	}

	addUsers(t, db.Store)
	open.want(t, http.StatusSeeOther, ordersPath, nil)
	shared.want(t, http.StatusOK, ordersPath, nil)
	reader := newClient(open.pages)
	reader.signIn("sales", password)
	reader.want(t, http.StatusOK, ordersPath, nil)
	for _, path := range everyForm {
		open.want(t, http.StatusUnauthorized, path, anOrder)
		shared.want(t, http.StatusForbidden, path, anOrder)
		reader.want(t, http.StatusForbidden, path, anOrder)
	}

	open.signIn("Early", password)
	for name, value := range map[string]string{"Sec-Fetch-Site": "cross-site", "Origin": "http://other.example"} {
		open.header.Set(name, value)
		open.want(t, http.StatusForbidden, ordersPath, anOrder)
		open.header.Del(name)
	}
	open.want(t, http.StatusRequestEntityTooLarge, ordersPath, url.Values{"station": {strings.Repeat("A", 70<<10)}})
	db.Want(`TABLE orders; TABLE decisions`)
	open.want(t, http.StatusSeeOther, ordersPath, anOrder)
	db.Want(`SELECT action, decided_by FROM decisions`, "add order|early")
}

func TestASignInEnds(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	addUsers(t, db.Store)
	c := newClient(web.New(db.Store, web.Options{}))
	for name, end := range map[string]func(){
		"by expiry":         func() { db.SQL(`UPDATE sign_ins SET expires_at = now() - interval '1 second'`) },
		"by signing out":    func() { c.send("/logout", url.Values{}) },
		"by a changed user": func() { _ = db.ChangeUser(t.Context(), store.User{Name: "late", Role: store.Reader}) },
	} {
		cookie := c.signIn("late", password).Result().Cookies()[0]
		if !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode || cookie.MaxAge != 12*3600 {
			t.Errorf("the cookie is %v", cookie)
		}
		db.Want(`SELECT count(*) FROM sign_ins WHERE token_hash = '`+cookie.Value+`'`, "0")
		c.want(t, http.StatusOK, "/runs", nil)
		if end(); c.send("/runs", nil).Header().Get("Location") != "/login?next=%2Fruns" {
			t.Errorf("a sign-in does not end %s", name)
		}
	}
}

func TestSigningInLimitsGuessesAndLeadsOnlyToOurPages(t *testing.T) {
	t.Parallel()
	db := storetest.New(t)
	addUsers(t, db.Store)
	c := newClient(web.New(db.Store, web.Options{}))
	for next, want := range map[string]string{"/runs?status=failed": "/runs?status=failed", "//other.example": "/", `/\other.example`: "/", "http://other.example": "/"} {
		if got := c.send("/login", url.Values{"name": {"late"}, "password": {password}, "next": {next}}).Header().Get("Location"); got != want {
			t.Errorf("next=%s leads to %s", next, got)
		}
	}
	for range 5 {
		c.want(t, http.StatusUnauthorized, "/login", url.Values{"name": {"early"}, "password": {"wrong"}})
	}
	c.want(t, http.StatusTooManyRequests, "/login", url.Values{"name": {"early"}, "password": {password}})
	c.want(t, http.StatusUnauthorized, "/login", url.Values{"name": {"no\x00one"}, "password": {password}})
}

func TestTheDaemonsDatabaseUserNeedsTheDispatchersRights(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `CREATE ROLE nightly LOGIN IN ROLE fuelplan_planner;
		CREATE ROLE with_board LOGIN IN ROLE fuelplan_planner, fuelplan_dispatcher, fuelplan_order_writer`)
	addUsers(t, db.Store)
	for role, status := range map[string]int{"nightly": http.StatusForbidden, "with_board": http.StatusSeeOther} {
		c := newClient(web.New(storetest.At(t, pgtest.As(db.URL, role)).Store, web.Options{}))
		c.signIn("early", password)
		for _, path := range everyForm[:3] {
			c.want(t, http.StatusOK, path, nil)
		}
		c.want(t, status, ordersPath, anOrder)
	}
}
