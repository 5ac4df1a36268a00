package web_test

import (
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/fuelplan/fuelplan/examples"
	"github.com/fuelplan/fuelplan/internal/input/importer"
	"github.com/fuelplan/fuelplan/internal/output/web"
	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/scheduler"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	volosDate = "2024-03-01"
	mixedDate = "2024-05-10"
	topUpDate = "2024-12-02"
)

// site is a database, the real planner, and the pages over them.
type site struct {
	*storetest.DB
	t       *testing.T
	planner scheduler.Planner
	url     string
}

func newSite(t *testing.T, statements ...string) *site {
	t.Helper()
	s := &site{DB: storetest.New(t, statements...), t: t}
	s.planner = scheduler.Planner{
		Store: s.Store, Rules: model.DefaultRules(), Options: model.Options{Iterations: 5000, Threads: 1, Seed: 1}, TimeZone: "Europe/Athens",
	}
	server := httptest.NewServer(web.New(s.Store, web.Options{}))
	t.Cleanup(server.Close)
	s.url = server.URL
	return s
}

func (s *site) load(files fs.FS, folder string) *site {
	s.t.Helper()
	if _, err := importer.Import(s.t.Context(), s.Store, importer.Request{FS: files, Paths: []string{folder}}); err != nil {
		s.t.Fatal(err)
	}
	return s
}

func (s *site) plan(date string) *model.Plan { return s.planRegion(store.DefaultRegion, date) }

func (s *site) planRegion(region, date string) *model.Plan {
	s.t.Helper()
	out, err := s.planner.Plan(s.t.Context(), region, date)
	if err != nil {
		s.t.Fatal(err)
	}
	return out.Plan
}

func volos(t *testing.T) *site {
	s := newSite(t).load(examples.FS, "volos")
	s.plan(volosDate)
	return s
}

// mixed is a synthetic day with all three ways of loading, two trips of one truck,
// a night shift, breaks, an unloadable order, and names that look like code.
func mixed(t *testing.T) *site {
	s := newSite(t).load(os.DirFS("testdata"), "mixed")
	s.planner.Rules.LoadTime, s.planner.Rules.BreakAfter = model.Minutes(30), model.Minutes(270)
	s.plan(mixedDate)
	return s
}

type answer struct {
	status int
	header http.Header
	body   string
}

func ask(t *testing.T, method, url string) answer {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return answer{response.StatusCode, response.Header, string(body)}
}
