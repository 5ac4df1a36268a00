package localpg

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// install makes programs that can only state their version.
func install(t *testing.T, dir, version string, names ...string) string {
	t.Helper()
	must(0, os.MkdirAll(dir, 0o700))
	for _, name := range names {
		must(0, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\necho '"+name+" (PostgreSQL) "+version+"'\n"), 0o700))
	}
	return dir
}

func TestInstalledProgramsComeBeforeADownload(t *testing.T) {
	root := t.TempDir()
	t.Setenv("PATH", root+"/path")
	install(t, root+"/lib/9", "9.6.1", "postgres", "initdb")
	v15 := install(t, root+"/lib/15", "15.4", "postgres", "initdb")
	v16 := install(t, root+"/lib/16", "16.1 (Debian)", "postgres", "initdb")
	install(t, root+"/lib/17", "17.0", "psql")
	f := finder{places: []string{root + "/lib/*"}, download: func(context.Context, int, io.Writer) (string, error) { return "downloaded", nil }}
	expect := func(major int, want string) {
		t.Helper()
		if got := must(f.find(t.Context(), major, nil)); filepath.Base(got) != filepath.Base(want) {
			t.Errorf("for version %d got %s, want %s", major, got, want)
		}
	}
	expect(0, v16)
	expect(15, v15)
	expect(17, "downloaded")
	onPath := install(t, root+"/path", "14.2", "postgres", "initdb")
	expect(0, onPath)
	expect(16, v16)
}

func TestWithNoProgramsTheErrorSaysHowToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	f := finder{download: func(context.Context, int, io.Writer) (string, error) { return "", errors.New("no network") }}
	for major, want := range map[int]string{0: "apt install postgresql;", 16: "apt install postgresql-16;"} {
		if _, err := f.find(t.Context(), major, nil); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "no network") {
			t.Errorf("for version %d got %v", major, err)
		}
	}
}

func TestADownloadWithTheWrongDigestIsRefused(t *testing.T) {
	asked := make(chan string, 10)
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked <- r.URL.Path
		_, _ = io.WriteString(w, "not PostgreSQL")
	}))
	defer mirror.Close()
	var notices strings.Builder
	_, err := downloader{cache: t.TempDir(), baseURL: mirror.URL}.fetch(t.Context(), 16, &notices)
	if err == nil || !strings.Contains(err.Error(), "SHA-256") {
		t.Fatalf("got %v", err)
	}
	if path := <-asked; !strings.HasPrefix(path, "/16.") || !strings.Contains(notices.String(), "downloading 16.") {
		t.Errorf("it asked for %s and said %q", path, notices.String())
	}
}

func TestRootsDownloadIsOpenedToTheServersAccount(t *testing.T) {
	dir := install(t, t.TempDir()+"/bin", "17.0", "postgres")
	must(0, os.WriteFile(dir+"/data", nil, 0o600))
	must(0, shareForReading(dir))
	for path, want := range map[string]os.FileMode{dir: 0o755, dir + "/postgres": 0o755, dir + "/data": 0o644} {
		if got := must(os.Stat(path)).Mode().Perm(); got != want {
			t.Errorf("%s has mode %o, want %o", path, got, want)
		}
	}
}
