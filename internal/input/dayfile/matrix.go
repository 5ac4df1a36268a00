package dayfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// findMatrix finds the header of a square table: a corner, then the codes that
// also head the rows. It is nil where there is none.
func (s *source) findMatrix() *header {
	top := s.top()
	for i, row := range top[:max(0, len(top)-1)] {
		if len(row.Cells) < 2 || row.Cells[1] == "" {
			continue
		}
		rows, matches, codes := top[i+1:], 0, map[string]bool{}
		for _, code := range row.Cells[1:] {
			codes[plainCode(code)] = true
		}
		for _, below := range rows {
			if len(below.Cells) > 0 && below.Cells[0] != "" && codes[plainCode(below.Cells[0])] {
				matches++
			}
		}
		if matches*2 > len(rows) {
			return &header{Row: row, index: i}
		}
	}
	return nil
}

// matrixCells visits each filled cell off the diagonal. Rows are where a road starts.
func (r *reader) matrixCells(s *source, h *header, m table.Measure, visit func(c *cursor, from, to string, x float64)) {
	factor, _ := unitIn(m, s.title(h))
	if _, corner, found := splitUnit(m, unitWords(m, h.Cells[0])); found {
		factor = corner
	} else if corner, found := unitIn(m, h.Cells[0]); found {
		factor = corner
	}
	start := newField(table.Column{Name: "from", Required: true, Refers: table.SiteCodes}, 0, 1)
	h.fields = []*field{start}
	c := r.newCursor(s, h)
	for at, code := range h.Cells[1:] {
		if code == "" || !r.usableHeading(s, h, code) {
			continue
		}
		if code = c.code(newField(table.Column{Refers: table.SiteCodes}, 0, 1), code); r.codesOf(table.SiteCodes).has(code) {
			h.fields = append(h.fields, newField(table.Column{Name: code, Measure: m}, at+1, factor))
		}
	}
	c.start = s.takeUnitRow(h)
	columns := map[string]int{}
	for _, f := range h.fields[1:] {
		columns[f.Name] = f.at
	}
	unfilled := c.zeroTriangle(columns)
	for range c.lines() {
		from, _ := c.value(start).(string)
		diagonal := columns[from]
		for _, f := range h.fields[1:] {
			if cell := c.usable(f); cell != "" && from != "" && from != f.Name {
				if x, ok := c.number(f, cell); ok && (x != 0 || cmp.Compare(f.at, diagonal) != unfilled) {
					visit(c, from, f.Name, x)
				}
			}
		}
	}
}

// zeroTriangle finds a triangle that holds only zeros while the other is filled in, as a
// spreadsheet shows empty cells that were copied. It is -1 below the diagonal, 1 above, and else 0.
func (c *cursor) zeroTriangle(columns map[string]int) int {
	zeros, filled := map[int]int{}, map[int]int{}
	for row := range c.src.Rows {
		if row.Line <= c.start || len(row.Cells) == 0 {
			continue
		}
		from, _ := c.resolve(c.codesOf(table.SiteCodes), tidy(row.Cells[0]))
		for _, at := range columns {
			if diagonal := columns[from]; diagonal == 0 || at >= len(row.Cells) {
				continue
			} else if side := cmp.Compare(at, diagonal); strings.ContainsAny(row.Cells[at], "123456789") {
				filled[side]++
			} else if strings.Contains(row.Cells[at], "0") {
				zeros[side]++
			}
		}
		if filled[-1] > 0 && filled[1] > 0 {
			return 0
		}
	}
	for _, side := range []int{-1, 1} {
		// One toll that is paid one way only is no triangle.
		if zeros[side] > 0 && filled[side] == 0 && (filled[-side] > 1 || filled[-side] == 1 && c.src.kind != tolls) {
			c.note("%s: one triangle of the matrix has only zeros, and is taken as not filled in; the other serves both ways", c.src.name)
			return side
		}
	}
	return 0
}

func (r *reader) readRoadMatrix(s *source, h *header) {
	list := &r.tables.Roads
	cells := min(s.Size, len(h.Cells)) * (len(h.Cells) - 1)
	if s.Size*(len(h.Cells)-1) > sheet.MaxRows {
		r.fail(Place{File: s.name}, "the matrix is over the limit of %d roads", sheet.MaxRows)
		return
	}
	list.open(s, []string{"from", "to", "km"})
	list.grow(cells)
	r.matrixCells(s, h, table.Distance, func(c *cursor, from, to string, km float64) {
		list.add(c.row.Line, model.Road{From: from, To: to, Distance: model.Kilometres(km)})
	})
}

// readOverlay lays a matrix of tolls or minutes on the roads. Like a road, a
// cell serves both ways unless its mirror is filled too.
func (r *reader) readOverlay(s *source, h *header) {
	list := &r.tables.Roads
	if len(list.Parts) == 0 {
		if !r.unread[roads] {
			r.fail(Place{File: s.name}, "a matrix of %s needs the roads beside it", s.kind.name)
		}
		return
	}
	name, m, set := "toll", table.Amount, func(road *model.Road, x float64) { road.Toll = model.MoneyOf(x) }
	if s.kind == minutes {
		name, m, set = "minutes", table.Duration, func(road *model.Road, x float64) { road.Time = new(model.Minutes(x)) }
	}
	for _, part := range list.Parts {
		if slices.Contains(part.Columns, name) {
			r.fail(Place{File: s.name}, "%s has a column %s already; keep one of the two", part.Name, name)
			return
		}
		part.Columns = append(part.Columns, name)
	}
	index := make(map[[2]string]int, len(list.Rows))
	for i, road := range list.Rows {
		index[[2]string{road.From, road.To}] = i
	}
	given := make(map[[2]string]float64, len(list.Rows))
	r.matrixCells(s, h, m, func(c *cursor, from, to string, x float64) {
		there, back := [2]string{from, to}, [2]string{to, from}
		i, hasThere := index[there]
		j, hasBack := index[back]
		mirror, mirrored := given[back]
		given[there] = x
		switch {
		case x < 0:
			c.fail(c.place(to), "%v is below 0", x)
		case !hasThere && !hasBack && x != 0 && r.counts[list.Parts[0].Name] == 0:
			c.fail(c.place(to), "there is no road from %s to %s", quote(from), quote(to))
		case mirrored && mirror != x && hasThere != hasBack:
			c.fail(c.place(to), "%v differs from the way back, %v, so the roads must list both ways", x, mirror)
		}
		if hasThere {
			set(&list.Rows[i], x)
		}
		if hasBack && !mirrored {
			set(&list.Rows[j], x)
		}
	})
}
