// Package sheet turns CSV files and XLSX workbooks, as people save them, into
// rows of text. It knows encodings, separators and size limits, and nothing of
// what the cells mean.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
)

// The stated limits. A full road table of 2,000 sites is within all of them.
const (
	MaxFileBytes     = 256 << 20
	MaxUnpackedBytes = 512 << 20
	MaxRows          = 5_000_000
	MaxColumns       = 16_384
	MaxCells         = 30_000_000
)

// Sheet is a CSV file, or one sheet of a workbook.
type Sheet struct {
	// Name is the sheet's name in its workbook, and empty for a CSV file.
	Name string
	// Separator is what separates a CSV file's cells, and 0 in a workbook.
	Separator rune
	// Quoted says a CSV file has quotes, without which no cell holds the separator.
	Quoted bool
	// Detected names the code page, where it was told from the letters alone.
	Detected string
	// Date1904 says the workbook counts its dates from 1904.
	Date1904 bool
	// Size is at least the number of rows. A workbook's sheet has it once it has been walked.
	Size int
	// Hidden says that the workbook does not show the sheet.
	Hidden bool
	// Filtered counts the rows that a filter hides, which Rows leaves out, and HiddenRows
	// those hidden by hand, which it gives. HiddenColumns has the letters of the hidden
	// columns that hold something. All are known once the sheet has been walked.
	Filtered, HiddenRows int
	HiddenColumns        []string
	// Rows gives the rows that are not blank, and can be walked again.
	Rows iter.Seq[Row]
}

// Row is one line of a sheet. Its Cells are valid until the next row is read.
type Row struct {
	// Line counts from 1, as an editor or a spreadsheet shows it.
	Line  int
	Cells []string
	// Err says why the row could not be read.
	Err error
	// Merged has the merged cells that reach into the row.
	Merged []Merge
}

// Merge is a merged cell. Its text stands in the First of its columns, in each of its rows.
type Merge struct {
	First, Last int
	// FromAbove says that it starts in an earlier row.
	FromAbove bool
}

// MergeAt gives the merged cell that covers a column, or else the column alone.
func (r *Row) MergeAt(column int) Merge {
	for _, m := range r.Merged {
		if m.First <= column && column <= m.Last {
			return m
		}
	}
	return Merge{First: column, Last: column}
}

// Read reads a file, telling a workbook from text by its content. The encoding,
// if not empty, is that of text which is not Unicode.
func Read(file fs.File, encoding string) ([]*Sheet, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	tooBig := fmt.Errorf("the file is over the limit of %d MB", MaxFileBytes>>20)
	if info.Size() > MaxFileBytes {
		return nil, tooBig
	}
	var content bytes.Buffer
	content.Grow(int(info.Size()) + bytes.MinRead)
	if _, err := content.ReadFrom(io.LimitReader(file, MaxFileBytes+1)); err != nil {
		return nil, err
	}
	if content.Len() > MaxFileBytes {
		return nil, tooBig
	}
	return parse(content.Bytes(), encoding)
}

func parse(data []byte, encoding string) ([]*Sheet, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook or one with a password; save it as .xlsx with no password, or as CSV")
	}
	s, err := readCSV(data, encoding)
	if err != nil {
		return nil, err
	}
	return []*Sheet{s}, nil
}
