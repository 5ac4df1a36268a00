package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// Uncalculated stands for a formula that was saved without its result.
const Uncalculated = "#UNCALCULATED"

var (
	sheetEnd    = regexp.MustCompile(`</(\w+:)?sheetData>|<(\w+:)?sheetData\s*/>`)
	bareFormula = regexp.MustCompile(`</f>(<v\s*/>|<v></v>)?</c>`)
)

func damaged(cause any) error {
	return fmt.Errorf("the workbook is damaged or is not XLSX (%v); save it again as .xlsx", cause)
}

// readWorkbook lists the sheets. Each is parsed when it is first walked.
func readWorkbook(data []byte) (sheets []*Sheet, err error) {
	defer recoverInto(&err)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	// archive/zip stops a part that is longer than it declares, so the sum binds.
	room := uint64(MaxUnpackedBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, fmt.Errorf("the workbook unpacks to over the limit of %d MB", MaxUnpackedBytes>>20)
		}
		room -= part.UncompressedSize64
	}
	// With equal limits the library makes no temporary files, and needs no closing.
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnpackedBytes, UnzipXMLSizeLimit: MaxUnpackedBytes})
	if err != nil {
		return nil, damaged(err)
	}
	book := &workbook{File: file}
	if err := book.inspect(); err != nil {
		return nil, err
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	for _, name := range file.GetSheetList() {
		visible, _ := file.GetSheetVisible(name)
		s := book.sheet(name, properties.Date1904 != nil && *properties.Date1904)
		s.Hidden, sheets = !visible, append(sheets, s)
	}
	if !slices.ContainsFunc(sheets, func(s *Sheet) bool { return !s.Hidden }) {
		return nil, damaged("it has no visible sheet")
	}
	return sheets, nil
}

// recoverInto reports a panic of the library on a malformed workbook as bad input.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}

type workbook struct {
	*excelize.File
	cells        int
	bareFormulas bool
}

// inspect looks for what the library passes over in silence: a sheet that is cut
// short, and formulas with no result.
func (w *workbook) inspect() (err error) {
	for name, part := range w.Pkg.Range {
		name, _ := name.(string)
		if part, ok := part.([]byte); ok && strings.HasPrefix(name, "xl/worksheets/sheet") {
			at := bytes.LastIndex(part, []byte("sheetData"))
			if at < 0 || !sheetEnd.Match(part[max(0, at-20):min(len(part), at+20)]) {
				err = damaged("a sheet is cut short")
			}
			w.bareFormulas = w.bareFormulas || bareFormula.Match(part)
		}
	}
	return err
}

func (w *workbook) sheet(name string, date1904 bool) *Sheet {
	s := &Sheet{Name: name, Date1904: date1904}
	load := sync.OnceValue(func() []Row {
		rows, err := w.rows(s)
		if err != nil {
			return []Row{{Err: err}}
		}
		s.Size = len(rows)
		return rows
	})
	s.Rows = func(yield func(Row) bool) {
		for _, row := range load() {
			if !yield(row) {
				return
			}
		}
	}
	return s
}

func (w *workbook) rows(s *Sheet) (rows []Row, err error) {
	defer recoverInto(&err)
	name, source := s.Name, w.source(s.Name)
	formats, filtered := w.formats(source), hasFilter.Match(afterCells(source))
	stream, err := w.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	hiddenLines := map[int]bool{}
	for line := 1; stream.Next(); line++ {
		hidden := stream.GetRowOpts().Hidden
		cells, err := stream.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, errors.Join(damaged(err), stream.Close())
		}
		if w.cells += len(cells); w.cells > MaxCells {
			return nil, errors.Join(fmt.Errorf("the workbook is over the limit of %d cells", MaxCells), stream.Close())
		}
		if w.bareFormulas {
			w.markUncalculated(name, line, cells)
		}
		for i, cell := range cells {
			cells[i] = asShown(cell)
		}
		if blank(cells) {
			continue
		}
		if rows = append(rows, Row{Line: line, Cells: cells}); len(formats) > 0 {
			w.applyFormats(s, rows[len(rows)-1], formats)
		}
		if hidden {
			hiddenLines[line] = true
		}
	}
	if err := stream.Close(); err != nil {
		return nil, damaged(err)
	}
	if bytes.Contains(afterCells(source), []byte("mergeCell ")) {
		err = w.fillMerged(name, rows)
	}
	if s.HiddenColumns = hiddenColumns(source, rows); !filtered {
		s.HiddenRows = len(hiddenLines)
		return rows, err
	}
	s.Filtered = len(hiddenLines)
	return slices.DeleteFunc(rows, func(row Row) bool { return hiddenLines[row.Line] }), err
}

// asShown rounds a stored 1.1000000000000001 to the 15 digits that a spreadsheet works with.
func asShown(cell string) string {
	if len(cell) > 16 && strings.Contains(cell, ".") {
		if x, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(x, 'g', 15, 64)
		}
	}
	return cell
}

func (w *workbook) markUncalculated(name string, line int, cells []string) {
	for i, cell := range cells {
		if cell != "" {
			continue
		}
		address, _ := excelize.CoordinatesToCellName(i+1, line)
		formula, _ := w.GetCellFormula(name, address)
		// A formula whose result is the empty text has a type; one never calculated has none.
		if kind, _ := w.GetCellType(name, address); formula != "" && kind == excelize.CellTypeUnset {
			cells[i] = Uncalculated
		}
	}
}
