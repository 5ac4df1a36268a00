package store

import (
	"crypto/tls"
	"slices"
	"testing"
)

// Nothing here connects.
func TestHostaddrReplacesTheLookUpAndLeavesTheNameToTLS(t *testing.T) {
	t.Parallel()
	pool, err := poolConfig("host=localhost,127.0.0.1 hostaddr=127.0.0.7,127.0.0.8 sslmode=verify-full ssl_min_protocol_version=TLSv1.3")
	if err != nil {
		t.Fatal(err)
	}
	config := pool.ConnConfig
	for host, want := range map[string]string{"localhost": "127.0.0.7", "127.0.0.1": "127.0.0.8"} {
		if got, err := config.LookupFunc(t.Context(), host); err != nil || !slices.Equal(got, []string{want}) {
			t.Errorf("%s is at %v (error %v)", host, got, err)
		}
	}
	if config.TLSConfig.ServerName != "localhost" || config.Fallbacks[0].TLSConfig.MinVersion != tls.VersionTLS13 {
		t.Errorf("TLS has %+v", config.TLSConfig)
	}
}
