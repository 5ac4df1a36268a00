package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// pgx sends the options that it does not know to the server, which refuses them.
// This file takes out those that libpq has, so that a URL which psql accepts works here too.

// libpqOptions hands out options, and removes each from those that go to the server.
type libpqOptions map[string]string

func (o libpqOptions) take(name string) string {
	value := o[name]
	delete(o, name)
	return value
}

func applyLibpqOptions(config *pgconn.Config) error {
	options := libpqOptions(config.RuntimeParams)
	options["application_name"] = cmp.Or(options["application_name"], options.take("fallback_application_name"), "fuelplan")
	// These ask for nothing that a connection's safety depends on.
	for _, name := range []string{"sslcompression", "gsslib", "gssdelegation", "load_balance_hosts"} {
		options.take(name)
	}
	if mode := options.take("gssencmode"); mode != "" && mode != "disable" && mode != "prefer" {
		return fmt.Errorf("gssencmode=%.20s is not supported: write gssencmode=disable, and encrypt with sslmode=verify-full", mode)
	}
	for _, name := range []string{"sslcrl", "sslcrldir", "requirepeer"} {
		if options.take(name) != "" {
			return fmt.Errorf("fuelplan cannot make the check that %s asks for: leave it out", name)
		}
	}
	return cmp.Or(options.keepalives(config), options.hostaddr(config), options.tlsVersions(config))
}

func (o libpqOptions) keepalives(config *pgconn.Config) error {
	on, idle, interval, count := 1, 0, 0, 0 // 0 is the default of each
	for name, into := range map[string]*int{"keepalives": &on, "keepalives_idle": &idle, "keepalives_interval": &interval, "keepalives_count": &count} {
		if text := o.take(name); text != "" {
			n, err := strconv.ParseUint(text, 10, 31)
			if err != nil {
				return fmt.Errorf("%s is not a whole number", name)
			}
			*into = int(n)
		}
	}
	dialer := &net.Dialer{Timeout: config.ConnectTimeout, KeepAlive: -1, KeepAliveConfig: net.KeepAliveConfig{
		Enable: on != 0, Idle: time.Duration(idle) * time.Second, Interval: time.Duration(interval) * time.Second, Count: count,
	}}
	config.DialFunc = dialer.DialContext
	return nil
}

// hostaddr gives each host its address. The name then serves only TLS and the password file.
func (o libpqOptions) hostaddr(config *pgconn.Config) error {
	text := o.take("hostaddr")
	if text == "" {
		return nil
	}
	addresses, hosts := strings.Split(text, ","), servers(config)
	if len(addresses) != len(hosts) {
		return fmt.Errorf("hostaddr has %d addresses for %d hosts", len(addresses), len(hosts))
	}
	known := map[string][]string{}
	for i, address := range addresses {
		if _, err := netip.ParseAddr(address); err == nil {
			known[hosts[i].host] = append(known[hosts[i].host], address)
		} else if address != "" {
			return fmt.Errorf("address %d of hostaddr is not an IP address", i+1)
		}
	}
	lookUp := config.LookupFunc
	config.LookupFunc = func(ctx context.Context, host string) ([]string, error) {
		if known[host] != nil {
			return known[host], nil
		}
		return lookUp(ctx, host)
	}
	return nil
}

// withHostaddrAsHost names the hosts of a URL that has only their addresses, for which pgx would take the local socket.
func withHostaddrAsHost(address string, written *pgconn.Config) string {
	hostaddr := written.RuntimeParams["hostaddr"]
	switch {
	case hostaddr == "" || !strings.HasPrefix(written.Host, "/"):
		return address
	case !strings.HasPrefix(address, "postgres://") && !strings.HasPrefix(address, "postgresql://"):
		return address + " host='" + hostaddr + "'"
	}
	return address + "&host=" + url.QueryEscape(hostaddr)
}

func (o libpqOptions) tlsVersions(config *pgconn.Config) error {
	versions := map[string]uint16{"": 0, "tlsv1": tls.VersionTLS10, "tlsv1.1": tls.VersionTLS11, "tlsv1.2": tls.VersionTLS12, "tlsv1.3": tls.VersionTLS13}
	least, knownLeast := versions[strings.ToLower(o.take("ssl_min_protocol_version"))]
	most, knownMost := versions[strings.ToLower(o.take("ssl_max_protocol_version"))]
	if !knownLeast || !knownMost {
		return errors.New("ssl_min_protocol_version and ssl_max_protocol_version take a version such as TLSv1.2")
	}
	all := []*tls.Config{config.TLSConfig}
	for _, next := range config.Fallbacks {
		all = append(all, next.TLSConfig)
	}
	for _, one := range all {
		if one != nil {
			one.MinVersion, one.MaxVersion = least, most
		}
	}
	return nil
}
