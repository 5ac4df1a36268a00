package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report/page"
)

// guard lets in only those who may read the pages, and tells the browser to trust nothing in them.
func guard(password string, next http.Handler) http.Handler {
	policy := page.ContentPolicy() + "; frame-ancestors 'none'"
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		switch _, given, _ := r.BasicAuth(); {
		case password != "" && !samePassword(given, password):
			header.Set("WWW-Authenticate", `Basic realm="fuelplan", charset="UTF-8"`)
			http.Error(w, "These pages need the password in http.password. Any user name will do.", http.StatusUnauthorized)
		case password == "" && !isLoopbackName(r.Host):
			http.Error(w, "Without http.password, these pages answer only at localhost, 127.0.0.1 or [::1].", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// samePassword compares digests, so that its time tells neither the password's letters nor its length.
func samePassword(given, want string) bool {
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(want))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1
}

// isLoopbackName stops a foreign web site from reading the pages through the
// dispatcher's browser by pointing its own name at 127.0.0.1.
func isLoopbackName(hostAndPort string) bool {
	host := strings.TrimSuffix((&url.URL{Host: hostAndPort}).Hostname(), ".")
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
