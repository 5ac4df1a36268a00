package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/configs"
)

// issue writes a new self-signed certificate for 127.0.0.1, and gives a client that trusts only that.
func issue(t *testing.T, pages configs.Pages) *http.Client {
	t.Helper()
	key, errKey := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	der, errCertificate := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	keyDER, errMarshal := x509.MarshalECPrivateKey(key)
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
	if err := errors.Join(errKey, errCertificate, errMarshal, os.WriteFile(pages.TLSCertificate, certificate, 0o600),
		os.WriteFile(pages.TLSKey, pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: keyDER}), 0o600)); err != nil {
		t.Fatal(err)
	}
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(certificate)
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}, DisableKeepAlives: true}}
}

func TestTLSServesTheLatestWholeCertificate(t *testing.T) {
	t.Parallel()
	pages := configs.Pages{TLSCertificate: filepath.Join(t.TempDir(), "cert.pem"), TLSKey: filepath.Join(t.TempDir(), "key.pem")}
	listen := func() (net.Listener, string, error) {
		plain, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		return withTLS(plain, pages)
	}
	if _, _, err := listen(); exitStatus(err) != statusBadInput {
		t.Fatalf("missing files give %v", err)
	}
	first := issue(t, pages)
	listener, scheme, err := listen()
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	go func() { _ = http.Serve(listener, http.NotFoundHandler()) }()
	get := func(client *http.Client) {
		t.Helper()
		response, err := client.Get(scheme + "://" + listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		_ = response.Body.Close()
	}
	get(first)
	if err := os.WriteFile(pages.TLSKey, []byte("half written"), 0o600); err != nil {
		t.Fatal(err)
	}
	get(first)
	get(issue(t, pages))
}
