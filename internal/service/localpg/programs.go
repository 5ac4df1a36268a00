package localpg

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// oldestVersion is the first major version that the schema and its libraries support.
const oldestVersion = 14

// finder locates PostgreSQL's programs.
type finder struct {
	// places are patterns of folders that may hold them, beyond PATH and pg_config.
	places   []string
	download func(ctx context.Context, major int, notices io.Writer) (string, error)
}

var systemFinder = finder{download: downloader{}.fetch, places: []string{
	"/usr/lib/postgresql/*/bin", // Debian and Ubuntu
	"/usr/pgsql-*/bin",          // Red Hat
	"/usr/libexec/postgresql*",  // Alpine
	"/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}}

// find gives the folder of the programs of a major version; 0 is any.
func (f finder) find(ctx context.Context, major int, notices io.Writer) (string, error) {
	if dir := newest(ctx, onPath(ctx), major); dir != "" {
		return dir, nil
	}
	var dirs []string
	for _, pattern := range f.places {
		matches, _ := filepath.Glob(pattern)
		dirs = append(dirs, matches...)
	}
	if dir := newest(ctx, dirs, major); dir != "" {
		return dir, nil
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	dir, err := f.download(ctx, major, notices)
	switch {
	case err == nil:
		return dir, nil
	case major == 0:
		return "", fmt.Errorf("PostgreSQL %d or later is not installed, and downloading it failed: %w\n"+
			"Install it (Debian and Ubuntu: apt install postgresql; Fedora: dnf install postgresql-server; macOS: brew install postgresql@17), "+
			"or set database.url to a server of your own", oldestVersion, err)
	default:
		return "", fmt.Errorf("the data needs PostgreSQL %d, which is not installed, and downloading it failed: %w\n"+
			"Install that version (Debian and Ubuntu: apt install postgresql-%[1]d; macOS: brew install postgresql@%[1]d)", major, err)
	}
}

// onPath lists the folders that PATH and pg_config point to.
func onPath(ctx context.Context) []string {
	if path, err := exec.LookPath("postgres"); err == nil {
		if path, err = filepath.EvalSymlinks(path); err == nil {
			return []string{filepath.Dir(path)}
		}
	}
	if output, err := exec.CommandContext(ctx, "pg_config", "--bindir").Output(); err == nil {
		return []string{strings.TrimSpace(string(output))}
	}
	return nil
}

var versionLine = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// newest picks the latest whole installation that can serve the data.
func newest(ctx context.Context, dirs []string, major int) string {
	best, bestVersion := "", oldestVersion-1
	for _, dir := range dirs {
		if _, err := os.Stat(filepath.Join(dir, "initdb")); err != nil {
			continue
		}
		output, _ := exec.CommandContext(ctx, filepath.Join(dir, "postgres"), "--version").Output()
		if match := versionLine.FindSubmatch(output); match != nil {
			if version, _ := strconv.Atoi(string(match[1])); version > bestVersion && (major == 0 || version == major) {
				best, bestVersion = dir, version
			}
		}
	}
	return best
}
