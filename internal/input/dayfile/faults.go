package dayfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxListed bounds the problems kept of one file; the rest are counted.
const maxListed = 200

// Place is where in a file something stands. Line is 0 for the whole file.
type Place struct {
	File   string
	Line   int
	Column string
}

// String gives a place such as "orders.csv line 14, column litres".
func (p Place) String() string {
	text := p.File
	if p.Line > 0 {
		text += fmt.Sprintf(" line %d", p.Line)
	}
	if p.Column != "" {
		text += ", column " + p.Column
	}
	return text
}

// Fault is one thing wrong with the input.
type Fault struct {
	Place
	Message string
}

// Faults is the error for bad input. It lists everything that was found.
type Faults []Fault //nolint:errname // named for what it lists, as model.Faults is

// Error gives a problem a line.
func (p Faults) Error() string {
	lines := make([]string, 0, len(p)+1)
	if len(p) > 1 {
		lines = append(lines, "the files have these problems:")
	}
	for _, problem := range p {
		lines = append(lines, strings.TrimPrefix(problem.String()+": "+problem.Message, ": "))
	}
	return strings.Join(lines, "\n  ")
}

// findings collects problems, one a cell: what follows from a bad cell is not news.
type findings struct {
	list   Faults
	cells  map[Place]bool
	counts map[string]int // by file
}

func (f *findings) fail(at Place, format string, args ...any) {
	if f.cells == nil {
		f.cells, f.counts = map[Place]bool{}, map[string]int{}
	}
	if at.Column != "" && f.cells[at] {
		return
	}
	if f.counts[at.File]++; f.full(at.File) {
		return
	}
	f.cells[at], f.cells[Place{File: at.File, Line: at.Line}] = true, true
	f.list = append(f.list, Fault{at, fmt.Sprintf(format, args...)})
}

func (f *findings) full(file string) bool { return f.counts[file] > maxListed }

func (f *findings) failedLine(at Place) bool { return f.cells[Place{File: at.File, Line: at.Line}] }

func (f *findings) err() error {
	if len(f.list) == 0 {
		return nil
	}
	slices.SortStableFunc(f.list, func(a, b Fault) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	for _, file := range distinct(f.list, func(p Fault) string { return p.File }) {
		if f.full(file) {
			f.list = append(f.list, Fault{Place{File: file}, fmt.Sprintf("there are more problems than the %d listed", maxListed)})
		}
	}
	return f.list
}

// DidYouMean gives ` (did you mean "S19"?)` for the nearest of the choices, or
// nothing where none is near.
func DidYouMean(word string, choices []string) string {
	if best := nearest(word, choices); best != "" {
		return fmt.Sprintf(" (did you mean %q?)", best)
	}
	return ""
}

func nearest(word string, choices []string) string {
	if len(word) > maxText {
		return ""
	}
	plain := func(code string) string { return strings.TrimLeft(fold(strings.TrimSuffix(code, ".0")), "0") }
	letters := func(code string) string { return string(slices.Sorted(slices.Values([]rune(code)))) }
	word = plain(word)
	// Distances are doubled, to rank swapped letters ahead of a wrong one.
	best, least := "", 2*min(3, (len([]rune(word))+2)/3)+1
	for _, choice := range choices {
		other := plain(choice)
		distance := 2 * levenshtein.ComputeDistance(word, other)
		if distance == 4 && letters(word) == letters(other) {
			distance = 1
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	return best
}

// quote shows a cell in a message, cut short and with no control characters.
func quote(cell string) string {
	if letters := []rune(cell[:min(len(cell), 400)]); len(letters) > 60 {
		cell = string(letters[:60]) + "…"
	}
	return fmt.Sprintf("%q", cell)
}

// some quotes the first few of a list.
func some(items []string) string {
	var quoted []string
	for _, item := range items[:min(len(items), 8)] {
		quoted = append(quoted, quote(item))
	}
	if rest := len(items) - len(quoted); rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), rest)
	}
	return strings.Join(quoted, ", ")
}
