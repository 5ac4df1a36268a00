package vrplib

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileBytes has room for a full matrix of the greatest number of nodes.
const maxFileBytes = 256 << 20

var dimensionLine = regexp.MustCompile(`(?i)(^|[\r\n])\s*DIMENSION\s*:\s*\d`)

// Detect reports whether a path is a VRPLIB file, by its name or its first lines.
func Detect(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	if strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".vrp") {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(decode(file), 4096))
	return dimensionLine.Match(head)
}

// ReadFile reads an instance. Its errors name the file and the line.
func ReadFile(path string) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > maxFileBytes {
		return nil, fmt.Errorf("%s is over the limit of %d MB for a VRPLIB file", path, maxFileBytes>>20)
	}
	return read(path, file)
}

func read(name string, from io.Reader) (*Instance, error) {
	p := parser{headers: map[string]string{}, tables: map[string]*table{}}
	lines := bufio.NewScanner(decode(io.LimitReader(from, maxFileBytes)))
	lines.Buffer(nil, maxFileBytes)
	lines.Split(anyLineEnd)
	for line := 1; !p.ended && lines.Scan(); line++ {
		if err := p.line(strings.TrimSpace(lines.Text())); err != nil {
			return nil, fmt.Errorf("%s line %d: %w", name, line, err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("read %s: %w", name, err)
	}
	in, err := p.instance()
	if err == nil {
		in.Problem, err = in.problem()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return in, nil
}

// decode follows a byte-order mark. All that matters in a file is ASCII, so any
// other code page may stay as it is.
func decode(from io.Reader) io.Reader {
	return transform.NewReader(from, unicode.BOMOverride(transform.Nop))
}

// anyLineEnd splits at LF, CR LF and a lone CR.
func anyLineEnd(data []byte, atEOF bool) (int, []byte, error) {
	at := bytes.IndexAny(data, "\r\n")
	switch {
	case at < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case at < 0, data[at] == '\r' && at+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[at:], []byte("\r\n")):
		return at + 2, data[:at], nil
	default:
		return at + 1, data[:at], nil
	}
}

// parser gathers the headers and the sections, and judges each line by itself.
type parser struct {
	headers map[string]string
	numbers counts
	tables  map[string]*table
	weights []float64
	depots  int
	// section is the one being read, without its _SECTION.
	section string
	ended   bool
}

func (p *parser) line(text string) error {
	if text == "" || text[0] == '#' || text == "\x1a" {
		return nil
	}
	if strings.ContainsRune(text, 0) {
		return errors.New("this is not plain text: save the file as UTF-8")
	}
	if first := text[0] | 0x20; first < 'a' || first > 'z' {
		return p.row(text)
	}
	key, value, colon := strings.Cut(text, ":")
	key, value = strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value)
	section, isSection := strings.CutSuffix(key, "_SECTION")
	switch {
	case key == "EOF":
		p.ended = true
		return nil
	case isSection && value == "":
		return p.openSection(section)
	case colon:
		p.section = ""
		return p.header(key, value)
	default:
		return fmt.Errorf("%s is neither a header such as `DIMENSION : 101`, a section's name nor a row of numbers", quote(text))
	}
}

// quote shows the start of a text from the file.
func quote(text string) string { return fmt.Sprintf("%.40q", text) }
