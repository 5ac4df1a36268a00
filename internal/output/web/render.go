package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// frame is what every page has around its content.
type frame struct {
	Title, Section string
	// Region and Date are kept from page to page.
	Region, Date string
}

func (f frame) framing() frame { return f }

// notice tells what came of the visitor's last decision.
type notice struct {
	Text    string
	Refused bool
}

type noticeKey struct{}

const noticeCookie = "fuelplan_notice"

// withRefusal has the next page that is rendered for a request say why its decision was refused.
func withRefusal(r *http.Request, cause error) *http.Request {
	return r.WithContext(context.WithValue(r.Context(), noticeKey{}, notice{cause.Error(), true}))
}

// redirectDone leads to a page that then says what was done.
func redirectDone(w http.ResponseWriter, r *http.Request, to, done string) {
	const longest = 400 // letters, so that the cookie stays within a browser's 4 kB
	setCookie(w, r, noticeCookie, url.QueryEscape(fmt.Sprintf("%.*s", longest, done)), 60)
	redirect(w, r, to)
}

func redirect(w http.ResponseWriter, r *http.Request, to string) {
	http.Redirect(w, r, ownAddress(to), http.StatusSeeOther) //nolint:gosec // ownAddress allows only our own paths.
}

func takeNotice(w http.ResponseWriter, r *http.Request) notice {
	if refusal, refused := r.Context().Value(noticeKey{}).(notice); refused {
		return refusal
	}
	cookie, err := r.Cookie(noticeCookie)
	if err != nil {
		return notice{}
	}
	setCookie(w, r, noticeCookie, "", -1)
	text, _ := url.QueryUnescape(cookie.Value) // empty if it is garbled
	return notice{Text: text}
}

// render writes a page in its frame. A page that follows a refused decision has the status 409.
func (s *site) render(w http.ResponseWriter, r *http.Request, name string, page interface{ framing() frame }) error {
	return s.renderAs(w, r, 0, name, page)
}

func (s *site) renderAs(w http.ResponseWriter, r *http.Request, status int, name string, page interface{ framing() frame }) error {
	top := struct {
		frame
		Visitor visitor
		Notice  notice
	}{page.framing(), visitorOf(r), takeNotice(w, r)}
	if top.Notice.Refused {
		status = cmp.Or(status, http.StatusConflict)
	}
	var body bytes.Buffer
	err := errors.Join(s.templates.ExecuteTemplate(&body, "top", top), s.templates.ExecuteTemplate(&body, name, page))
	if err == nil {
		writeHTML(w, cmp.Or(status, http.StatusOK), &body)
	}
	return err
}

func writeHTML(w http.ResponseWriter, status int, body *bytes.Buffer) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // fails only when the reader has left
}

// statusError is a request that is turned down for another reason than its values.
type statusError struct {
	status       int
	title, cause string
}

func (e statusError) Error() string { return e.cause }

var errNoPage = statusError{http.StatusNotFound, "Not found", "there is no page at this address"}

func isRefusal(err error) bool {
	_, refused := errors.AsType[store.Refusal](err)
	return refused
}

// fail shows what is wrong with a request. What is wrong with the server goes only to the log.
func (s *site) fail(w http.ResponseWriter, r *http.Request, err error) {
	shown, stated := errors.AsType[statusError](err)
	switch {
	case r.Context().Err() != nil:
		return
	case stated:
	case isRefusal(err):
		shown = statusError{http.StatusBadRequest, "That cannot be shown", err.Error()}
	case store.NotAllowed(err) && r.Method == http.MethodPost:
		s.Log.Error("a decision needs a right that the daemon lacks", "path", r.URL.Path, "error", err)
		shown = statusError{
			http.StatusForbidden, "The daemon may not change this",
			"its database user needs the roles fuelplan_dispatcher and fuelplan_order_writer; the daemon's log has the cause",
		}
	default:
		s.Log.Error("a page failed", "path", r.URL.Path, "error", err)
		shown = statusError{http.StatusServiceUnavailable, "The plans cannot be read just now", "try again in a moment; the daemon's log has the cause"}
	}
	page := struct {
		frame
		Cause string
	}{frame{Title: shown.title}, shown.cause}
	if err := s.renderAs(w, r, shown.status, "error page", page); err != nil {
		http.Error(w, shown.title, shown.status)
	}
}

// signedMoney shows a change in cost.
func (s *site) signedMoney(m model.Money) string {
	text := s.Units.Money(max(m, -m))
	if m < 0 && strings.ContainsAny(text, "123456789") {
		return "−" + text
	}
	return "+" + text
}

func versionName(version, alternative int) string {
	return (&report.Stored{Version: version, Alternative: alternative}).Name()
}
