package web

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/store"
)

// link adds to a path the name and value pairs whose value is not empty or 0.
func link(path string, pairs ...any) string {
	query := url.Values{}
	for i := 0; i+1 < len(pairs); i += 2 {
		if value := pairs[i+1]; value != "" && value != 0 {
			query.Set(fmt.Sprint(pairs[i]), fmt.Sprint(value))
		}
	}
	section, _, _ := strings.Cut(path[1:], "/")
	if query.Get("region") == store.DefaultRegion && (section == "day" || section == "board" || section == "orders" || section == "tanks") {
		query.Del("region") // the pages of one date open there anyway
	}
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

// form reads a request's parameters, and keeps the first fault.
type form struct {
	url.Values
	err error
}

// formLimit is the most bytes of a form that carries no file.
const formLimit = 64 << 10

// readPost reads a form that was sent, so that readForm gives its fields from then on.
func readPost(w http.ResponseWriter, r *http.Request, limit int64) (*form, error) {
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	err := r.ParseForm()
	if err == nil {
		err = r.ParseMultipartForm(limit) //nolint:gosec // The body has been limited above.
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, errTooLarge
	} else if err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return nil, statusError{http.StatusBadRequest, "The form cannot be read", "nothing was changed"}
	}
	return readForm(r), nil
}

func readForm(r *http.Request) *form {
	f := &form{Values: r.URL.Query()}
	maps.Copy(f.Values, r.PostForm)
	if date := r.PathValue("date"); date != "" {
		f.Set("date", date)
	}
	return f
}

func (f *form) refuse(name, want string) {
	if f.err == nil {
		f.err = store.Refusal(fmt.Sprintf("%s %.40q is not %s", name, f.Get(name), want))
	}
}

func (f *form) text(name string) string {
	text := f.Get(name)
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		f.refuse(name, "text")
	}
	return text
}

func (f *form) date(name string) string {
	text := f.Get(name)
	if day, err := time.Parse(time.DateOnly, text); text != "" && (err != nil || day.Year() < 1) {
		f.refuse(name, "a date: write YYYY-MM-DD")
	}
	return text
}

func (f *form) number(name string) int {
	n, err := strconv.ParseUint(f.Get(name), 10, 31)
	if f.Get(name) != "" && err != nil {
		f.refuse(name, "a whole number")
	}
	return int(n)
}

// query reads what a report covers: a date, whole, or a period.
func (f *form) query(site Options) report.Query {
	q := report.Query{Manual: f.text("manual"), Location: site.Location, Units: site.Units}
	q.From, q.To, q.Region = f.date("from"), f.date("to"), f.text("region")
	if date := f.date("date"); date != "" {
		q.From, q.To, q.Whole = date, date, true
		q.Version, q.Alternative = f.number("version"), f.number("alternative")
	}
	return q
}
