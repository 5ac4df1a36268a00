package bench

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/jedib0t/go-pretty/v6/table"
)

// Markdown gives a row a case, and a row of mean gaps after each family.
func (r *Results) Markdown() string { return r.table().RenderMarkdown() + "\n" }

// TSV gives the same table with tabs.
func (r *Results) TSV() string { return r.table().RenderTSV() + "\n" }

// The columns that come before the other solvers' gaps.
var ownColumns = table.Row{"name", "reference", "cost", "gap %", "best %", "worst %", "reached", "proven", "time s", "steps/s", "peak MB"}

const gapColumn = 3

func (r *Results) table() table.Writer {
	header := slices.Clone(ownColumns)
	for _, peer := range r.suite.Solvers[1:] {
		header = append(header, peer.name+" %")
	}
	names := map[string]float64{}
	for _, c := range r.suite.Cases {
		maps.Copy(names, c.stored)
	}
	stored := slices.Sorted(maps.Keys(names))
	for _, name := range stored {
		header = append(header, name+" % (stored)")
	}
	out := table.NewWriter()
	out.AppendHeader(header)

	var family []line
	for i, c := range r.suite.Cases {
		if len(r.runs[i][0]) > 0 {
			l := caseLine(c, r.runs[i], stored)
			out.AppendRow(l.cells)
			family = append(family, l)
		}
		if last := i+1 == len(r.suite.Cases) || r.suite.Cases[i+1].family() != c.family(); last && len(family) > 0 {
			out.AppendRow(familyRow(c.family(), family))
			family = nil
		}
	}
	return out
}

// line is a row, with the gaps behind its cells by column.
type line struct {
	cells table.Row
	gaps  map[int]float64
}

func caseLine(c Case, bySolver [][]run, stored []string) line {
	l := line{cells: blankRow(len(ownColumns) + len(bySolver) - 1 + len(stored)), gaps: map[int]float64{}}
	gapCell := func(column int, s summary) {
		switch {
		case s.failed > 0:
			// A mean of the runs that went well would flatter the solver.
			l.cells[column] = fmt.Sprintf("%d of %d failed", s.failed, s.runs)
		case s.runs > 0 && c.cost > 0:
			l.gaps[column] = c.gap(s.mean)
			l.cells[column] = percent(c.gap(s.mean))
		case s.runs > 0 && column != gapColumn:
			l.cells[column] = fmt.Sprintf("cost %.3f", s.mean)
		}
	}
	own := summarise(c, bySolver[0])
	l.cells[0] = c.name
	if c.cost > 0 {
		l.cells[1] = strconv.FormatFloat(c.cost, 'f', -1, 64)
	}
	if own.good() > 0 {
		copy(l.cells[2:], own.cells(c))
	}
	gapCell(gapColumn, own)
	for i, runs := range bySolver[1:] {
		gapCell(len(ownColumns)+i, summarise(c, runs))
	}
	for i, name := range stored {
		if gap, known := c.stored[name]; known {
			column := len(l.cells) - len(stored) + i
			l.cells[column], l.gaps[column] = percent(gap), gap
		}
	}
	return l
}

// cells fills ownColumns from the cost on, but for the mean gap.
func (s summary) cells(c Case) table.Row {
	best, worst, reached := "", "", ""
	if c.cost > 0 {
		best, worst, reached = percent(c.gap(s.best)), percent(c.gap(s.worst)), fmt.Sprintf("%d/%d", s.reached, s.runs)
	}
	return table.Row{
		fmt.Sprintf("%.3f", s.mean), "", best, worst, reached, fmt.Sprintf("%d/%d", s.proven, s.runs),
		fmt.Sprintf("%.2f", s.wall.Seconds()/float64(s.good())), fmt.Sprintf("%.0f", float64(s.steps)/s.wall.Seconds()),
		fmt.Sprintf("%.0f", float64(s.peak)/1e6),
	}
}

// familyRow says so where a mean covers only some of the cases.
func familyRow(name string, lines []line) table.Row {
	row := blankRow(len(lines[0].cells))
	row[0] = "mean of " + name
	for column := range row {
		var sum float64
		count := 0
		for _, l := range lines {
			if gap, known := l.gaps[column]; known {
				sum, count = sum+gap, count+1
			}
		}
		switch {
		case count == len(lines):
			row[column] = percent(sum / float64(count))
		case count > 0:
			row[column] = fmt.Sprintf("%s (%d of %d)", percent(sum/float64(count)), count, len(lines))
		}
	}
	return row
}

func blankRow(columns int) table.Row { return slices.Repeat(table.Row{""}, columns) }

func percent(gap float64) string {
	if math.Abs(gap) < 0.0005 {
		gap = 0 // not -0.000
	}
	return fmt.Sprintf("%.3f", gap)
}
