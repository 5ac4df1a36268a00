package configs

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

// Pages has the settings under http that concern signing in, TLS and the map.
type Pages struct {
	RequireSignIn bool
	SignInHours   int
	// TLSCertificate and TLSKey are paths, and are both set or both empty.
	TLSCertificate, TLSKey string
	TileURL, TileCredit    string
}

// plainHost keeps out what would mean something else in a Content-Security-Policy.
var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:\d+)?$`)

func checkTileURL(text string) error {
	if text == "" {
		return nil
	}
	if u, err := url.Parse(text); err != nil || checkWebURL(text) != nil || !plainHost.MatchString(u.Host) {
		return errors.New("it is not a URL that starts with http:// or https:// and one host; write the host without {s}")
	}
	if !strings.Contains(text, "{z}") || !strings.Contains(text, "{x}") || !strings.Contains(text, "{y}") {
		return errors.New("it needs {z}, {x} and {y}, as in https://tiles.example.com/{z}/{x}/{y}.png")
	}
	return nil
}
