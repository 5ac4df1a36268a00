package configs

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// The parsers of URLs quote what they cannot read, password and all, so the
// checks of secrets never pass their errors on.

func checkDatabaseURL(text string) error {
	if text == "" {
		return nil
	}
	config, err := pgconn.ParseConfig(text)
	if missing, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("it names a file that cannot be read: %w", missing)
	}
	// An unescaped / or @ in a password can leave a URL that parses, with the
	// rest of the password as its host or database, which errors would then show.
	if err != nil || strings.Contains(text, "://") && strayAt(text, config) {
		return errors.New("it is not a PostgreSQL URL such as postgres://user:password@host:5432/database?sslmode=require; " +
			"in a password, write @ / ? # % as %40 %2F %3F %23 %25")
	}
	return nil
}

func strayAt(text string, config *pgconn.Config) bool {
	_, rest, _ := strings.Cut(text, "://")
	_, path, _ := strings.Cut(rest, "/")
	path, _, _ = strings.Cut(path, "?")
	return strings.Contains(path, "@") || strings.LastIndex(config.Host, "@") > 0 && config.Host[0] != '/'
}

func checkWebURL(text string) error {
	if text == "" {
		return nil
	}
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return errors.New("it is not a URL that starts with http:// or https://")
	}
	return nil
}

func (s *Settings) setListen(text string) error {
	if text == "" || strings.EqualFold(text, "off") {
		s.HTTP.Listen = ""
		return nil
	}
	_, port, err := net.SplitHostPort(text)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%q is not an address such as 127.0.0.1:8080, nor off", text)
	}
	s.HTTP.Listen = text
	return nil
}

func isLoopback(listen string) bool {
	host, _, _ := net.SplitHostPort(listen)
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
