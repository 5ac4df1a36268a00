// Package terminal prints plans and reports as plain tables.
package terminal

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/fuelplan/fuelplan/internal/output/report/show"
)

// terminal writes lines and tables in which the user's text cannot move the
// cursor, change colours or start a line of its own.
type terminal struct {
	*bufio.Writer
	show.Units
}

func newTerminal(w io.Writer, units show.Units) terminal { return terminal{bufio.NewWriter(w), units} }

func (t terminal) line(format string, args ...any) {
	fmt.Fprintln(t, strings.TrimRight(show.Plain(fmt.Sprintf(format, args...)), " "))
}

func (t terminal) heading(format string, args ...any) {
	fmt.Fprintln(t)
	t.line(format, args...)
}

// sentences writes those that are not empty, indented.
func (t terminal) sentences(list ...string) {
	for _, sentence := range list {
		if sentence != "" {
			t.line("  %s", t.Sentence(sentence))
		}
	}
}

// table takes its headers separated by "|". One that ends in ">" heads a column of
// numbers, and "km" and "Litres" stand for the reader's units. A column with
// nothing in it is left out.
func (t terminal) table(headers string, rows [][]string) {
	w := table.NewWriter()
	style := table.StyleLight
	style.Options = table.Options{SeparateHeader: true}
	style.Format.Header = text.FormatDefault
	w.SetStyle(style)
	w.SuppressEmptyColumns()
	var header table.Row
	var columns []table.ColumnConfig
	for i, name := range strings.Split(headers, "|") {
		name, numeric := strings.CutSuffix(name, ">")
		name = cmp.Or(map[string]string{"km": t.Distances().Heading, "Litres": t.Volumes().Heading}[name], name)
		column := table.ColumnConfig{Number: i + 1, Align: text.AlignLeft}
		if numeric {
			column.Align, column.AlignHeader = text.AlignRight, text.AlignRight
		}
		header, columns = append(header, name), append(columns, column)
	}
	if strings.Trim(headers, "|>") != "" {
		w.AppendHeader(header)
	}
	w.SetColumnConfigs(columns)
	for _, cells := range rows {
		row := make(table.Row, len(header))
		for i := range row {
			if row[i] = ""; i < len(cells) {
				row[i] = show.Plain(cells[i])
			}
		}
		w.AppendRow(row)
	}
	for line := range strings.Lines(w.Render()) {
		t.line(" %s", line)
	}
}

// gauge draws a share as a bar of ten cells.
func gauge(share float64) string {
	full := min(max(int(share*10+1e-9), 0), 10)
	return strings.Repeat("█", full) + strings.Repeat("░", 10-full)
}
