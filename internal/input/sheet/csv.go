package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

var separatorLine = regexp.MustCompile(`(?i)^"?sep=([,;\t|])"?[,;\t ]*(?:\n|$)`)

func readCSV(data []byte, encoding string) (*Sheet, error) {
	text, detected, err := decode(data, encoding)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	s := &Sheet{Detected: detected, Quoted: bytes.IndexByte(text, '"') >= 0, Size: bytes.Count(text, []byte("\n")) + 1}
	if s.Size > MaxRows+1 {
		return nil, fmt.Errorf("the file is over the limit of %d rows", MaxRows)
	}
	if match := separatorLine.FindSubmatchIndex(text); match != nil {
		s.Separator = rune(text[match[2]])
		text = append([]byte("\n"), text[match[1]:]...) // the line still counts
	} else {
		s.Separator = findSeparator(text)
	}
	if err := checkCells(text, byte(s.Separator)); err != nil {
		return nil, err
	}
	s.Rows = func(yield func(Row) bool) { csvRows(text, s.Separator, yield) }
	return s, nil
}

func checkCells(text []byte, separator byte) error {
	total, number := 0, 0
	for line := range bytes.Lines(text) {
		number++
		n := bytes.Count(line, []byte{separator}) + 1
		if n > MaxColumns {
			return fmt.Errorf("line %d is over the limit of %d columns", number, MaxColumns)
		}
		if total += n; total > MaxCells {
			return fmt.Errorf("the file is over the limit of %d cells", MaxCells)
		}
	}
	return nil
}

// findSeparator picks the separator that cuts the most of the first lines into
// the same number of cells. A tie goes against the comma, which numbers have too.
func findSeparator(text []byte) rune {
	best, most := ',', 0
	for _, separator := range "\t;,|" {
		widths, seen := map[int]int{}, 0
		csvRows(text[:min(len(text), 1<<18)], separator, func(row Row) bool {
			if n := len(row.Cells); n > 1 {
				if widths[n]++; widths[n] > most {
					best, most = separator, widths[n]
				}
			}
			seen++
			return seen < 100
		})
	}
	return best
}

func newReader(text []byte, separator rune) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return r
}

// csvRows reads strictly, because with lazy quotes one that is never closed
// swallows the rest of the file. Only a quote inside a plain cell is forgiven.
func csvRows(text []byte, separator rune, yield func(Row) bool) {
	r := newReader(text, separator)
	for {
		start := r.InputOffset()
		cells, err := r.Read()
		row := Row{Cells: cells}
		if err == nil {
			row.Line, _ = r.FieldPos(0)
		} else if errors.Is(err, io.EOF) {
			return
		} else if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			row = Row{Line: bad.StartLine, Err: errors.New(`a cell that starts with a quote (") does not end with one; inside such a cell, write a quote twice`)}
			if errors.Is(err, csv.ErrBareQuote) && bad.Line == bad.StartLine {
				lazy := newReader(text[start:r.InputOffset()], separator)
				lazy.LazyQuotes = true
				row.Cells, row.Err = lazy.Read()
			}
		}
		if (row.Err != nil || !blank(row.Cells)) && !yield(row) {
			return
		}
	}
}

// blank also holds for a rule of dashes, and for the fence around a table copied from a document.
func blank(cells []string) bool {
	if len(cells) == 1 && strings.HasPrefix(cells[0], "```") {
		return true
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, " -\t\n\u00a0\x00\x1a") != "" })
}
