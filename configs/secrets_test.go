package configs

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"
)

func TestAMalformedSecretIsNotQuotedBack(t *testing.T) {
	sources := []Sources{
		overrides("database.url=postgres://me:hunter2@127.0.0.1:port/fuel"),
		overrides("database.url=postgres://me:12/hunter2@127.0.0.1/fuel"),
		overrides("database.url=postgres://me:hunter2%zz@127.0.0.1/fuel"),
		overrides("database.url=mysql://me:hunter2@127.0.0.1/fuel"),
		overrides("database.url=host=127.0.0.1 password='hunter2"),
		overrides("database.url=postgres://127.0.0.1/fuel?password=hunter2&sslmode=maybe"),
		overrides("database.url:postgres://me:hunter2@127.0.0.1/fuel?sslmode=require"),
		overrides("webhook.url=127.0.0.1/hooks/hunter2"),
		overrides("osrm.url=http://me:hunter2@[::1"),
		fileOf(t, "http:\n  password: *hunter2"),
		fileOf(t, "http:\n  password: [hunter2]"),
		fileOf(t, "http:\n  password: {hunter2}"),
		fileOf(t, "http:\n  password:hunter2"),
		fileOf(t, "http: {password:hunter2}"),
		fileOf(t, "http:\n  pasword: hunter2"),
	}
	for _, from := range sources {
		if text := refused(t, from); strings.Contains(text, "hunter2") {
			t.Errorf("the error shows the secret: %s", text)
		}
	}
}

func TestAnUnquotedPasswordIsNeverLostSilently(t *testing.T) {
	for _, password := range []string{"!hunter2", "&hunter2"} {
		if text := refused(t, fileOf(t, "http:\n  password: "+password), "line 2", "quote"); strings.Contains(text, "hunter2") {
			t.Errorf("the error shows the secret: %s", text)
		}
	}
}

func TestSecretsAreMaskedWhereverTheyAppear(t *testing.T) {
	s := mustLoad(t, overrides("database.url=postgres://me:db%2Fsecret@127.0.0.1/fuel", "http.password=page-secret",
		"webhook.url=http://127.0.0.1/hooks/secret", "osrm.url=http://me:osrm-secret@127.0.0.1:5000"))
	got := s.Redact("db/secret db%2Fsecret page-secret http://127.0.0.1/hooks/secret osrm-secret and the rest")
	if want := "*** *** *** *** *** and the rest"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	var log bytes.Buffer
	slog.New(slog.NewJSONHandler(&log, nil)).Info("start", "settings", s)
	if text := log.String(); strings.Contains(text, "secret") || !strings.Contains(text, `"rules.max_stops":"5"`) {
		t.Errorf("the log is %s", text)
	}
}

func TestMaskingDoesNotGiveAPlainPasswordAway(t *testing.T) {
	const text = "role planner: run fuelplan migrate"
	for _, password := range []string{"planner", "fuelplan", "e"} {
		if got := mustLoad(t, overrides("database.url=postgres://planner:"+password+"@127.0.0.1/db")).Redact(text); got != text {
			t.Errorf("with the password %s the text became %q", password, got)
		}
	}
}
