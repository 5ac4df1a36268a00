package localpg

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// downloader gets a release of PostgreSQL, checked against its pinned digest,
// for a machine that has none. The zero value uses the library's source.
type downloader struct{ cache, baseURL string }

var releases = map[int]embedded.PostgresVersion{0: embedded.V17, 15: embedded.V15, 16: embedded.V16, 17: embedded.V17, 18: embedded.V18}

func (d downloader) fetch(ctx context.Context, major int, notices io.Writer) (string, error) {
	release, offered := releases[major]
	if !offered {
		return "", fmt.Errorf("there is no download of version %d", major)
	}
	root := os.Geteuid() == 0
	if root {
		// The account that runs the server cannot enter root's own cache.
		d.cache = cmp.Or(d.cache, "/var/cache/fuelplan-postgres")
	}
	request := embedded.BinaryRequest{Version: release, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH}
	provider := embedded.DownloadProvider{CacheDir: d.cache, BaseURL: d.baseURL, Offline: true}
	installed, err := provider.Acquire(ctx, request)
	if err != nil {
		if notices != nil {
			fmt.Fprintf(notices, "PostgreSQL is not installed; downloading %s, once.\n", release)
		}
		provider.Offline = false
		if installed, err = provider.Acquire(ctx, request); err != nil {
			return "", err
		}
	}
	// The lease guards only against pruning the cache, which nothing here does.
	if err := installed.Release(); err != nil {
		return "", err
	}
	if root {
		if err := shareForReading(d.cache); err != nil {
			return "", err
		}
	}
	return filepath.Join(installed.Dir, "bin"), nil
}

// shareForReading lets everyone read and run what the owner can.
func shareForReading(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type()&fs.ModeSymlink != 0 {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		own := info.Mode().Perm() & 0o500
		return root.Chmod(path, info.Mode().Perm()|own>>3|own>>6)
	})
}
