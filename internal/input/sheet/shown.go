package sheet

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"path"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// What makes a sheet look other than its stored cells: number formats, merged cells
// and filters. Asking the library about them loads the whole sheet at many times its
// size, so the sheet's XML is first searched for whether it has any.

var (
	styleOfCell = regexp.MustCompile(` s="(\d+)"`)
	columnList  = regexp.MustCompile(`(?s)<(\w+:)?cols>.*cols>`)
	hasFilter   = regexp.MustCompile(`[<:](autoFilter|tablePart) `)
)

// source gives a sheet's XML.
func (w *workbook) source(name string) []byte {
	part := func(name string) []byte {
		content, _ := w.Pkg.Load(name)
		data, _ := content.([]byte)
		return data
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	_ = xml.Unmarshal(part("xl/_rels/workbook.xml.rels"), &links) // the library has read it already
	for _, s := range w.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if s.Name == name && link.ID == s.ID {
				return part(path.Join("xl", strings.TrimPrefix(link.Target, "/xl/")))
			}
		}
	}
	return nil
}

// afterCells is the end of a sheet's XML, which lists its filter and its merged cells.
func afterCells(source []byte) []byte {
	return source[max(0, bytes.LastIndex(source, []byte("sheetData"))):]
}

// formats gives the styles that a sheet uses and that say what a number means.
func (w *workbook) formats(source []byte) map[int]format {
	formats, seen := map[int]format{}, map[string]bool{}
	for {
		at := styleOfCell.FindSubmatchIndex(source)
		if at == nil {
			return formats
		}
		digits := source[at[2]:at[3]]
		if source = source[at[1]:]; seen[string(digits)] {
			continue
		}
		seen[string(digits)] = true
		id, _ := strconv.Atoi(string(digits))
		if style, err := w.GetStyle(id); err == nil && formatOf(style.NumFmt, style.CustomNumFmt) != (format{}) {
			formats[id] = formatOf(style.NumFmt, style.CustomNumFmt)
		}
	}
}

// applyFormats rewrites a row's numbers by their formats.
func (w *workbook) applyFormats(s *Sheet, row Row, formats map[int]format) {
	for i, cell := range row.Cells {
		if cell == "" || cell[0] > '9' {
			continue
		}
		address, _ := excelize.CoordinatesToCellName(i+1, row.Line)
		style, _ := w.GetCellStyle(s.Name, address)
		if f, ok := formats[style]; ok {
			if kind, _ := w.GetCellType(s.Name, address); kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber {
				row.Cells[i] = f.show(cell, s.Date1904)
			}
		}
	}
}

// fillMerged gives a merged cell to every row that it spans, and marks the cells that it covers.
func (w *workbook) fillMerged(name string, rows []Row) error {
	ranges, err := w.GetMergeCells(name, true)
	if err != nil {
		return damaged(err)
	}
	for _, merged := range ranges {
		left, top, _ := excelize.CellNameToCoordinates(merged.GetStartAxis())
		right, bottom, _ := excelize.CellNameToCoordinates(merged.GetEndAxis())
		first := sort.Search(len(rows), func(i int) bool { return rows[i].Line >= top })
		if first == len(rows) || rows[first].Line != top || left < 1 || left > len(rows[first].Cells) {
			continue
		}
		for i := first; i < len(rows) && rows[i].Line <= bottom; i++ {
			row := &rows[i]
			if w.cells += right - min(left-1, len(row.Cells)); w.cells > MaxCells {
				return fmt.Errorf("the workbook is over the limit of %d cells", MaxCells)
			}
			row.Cells = slices.Concat(row.Cells, make([]string, max(0, left-len(row.Cells))))
			row.Cells[left-1] = rows[first].Cells[left-1]
			row.Merged = append(row.Merged, Merge{First: left - 1, Last: right - 1, FromAbove: i > first})
		}
	}
	return nil
}

// hiddenColumns gives the letters of the hidden columns that are not empty.
func hiddenColumns(source []byte, rows []Row) (letters []string) {
	list := columnList.Find(source[:max(0, bytes.Index(source, []byte("sheetData")))])
	var columns struct {
		Col []struct {
			Min    int  `xml:"min,attr"`
			Max    int  `xml:"max,attr"`
			Hidden bool `xml:"hidden,attr"`
		} `xml:"col"`
	}
	if xml.Unmarshal(list, &columns) != nil {
		return nil
	}
	hidden := make([]bool, MaxColumns)
	for _, c := range columns.Col[:min(len(columns.Col), MaxColumns)] {
		for n := max(1, c.Min); c.Hidden && n <= min(c.Max, MaxColumns); n++ {
			hidden[n-1] = true
		}
	}
	for _, row := range rows {
		for at, cell := range row.Cells[:min(len(row.Cells), MaxColumns)] {
			if hidden[at] && cell != "" {
				letter, _ := excelize.ColumnNumberToName(at + 1)
				hidden[at], letters = false, append(letters, letter)
			}
		}
	}
	return letters
}
