package dayfile

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// Options settle what files leave open. What a file itself shows comes first.
type Options struct {
	// Encoding is that of text which is not Unicode, such as "windows-1253".
	Encoding string
	// Decimal is "point" or "comma", for numbers such as 2.500.
	Decimal string
	// DateOrder is "dmy" or "mdy", for dates such as 03/04/2026.
	DateOrder string
	// Date, as YYYY-MM-DD, serves tables that have no date column, and settles 01.03.2026.
	Date string
	// Zone is the time zone into which timestamps in UTC are moved.
	Zone *time.Location
	// VolumeUnit says which gallons are meant, if it is "us_gallons" or "imperial_gallons".
	VolumeUnit string
	// DriverHours is the law in force, which ends the day of a truck that has no shift.
	DriverHours model.DriverHours
	// Headings has the user's own headings by "table.column", several separated by bars.
	Headings map[string]string
	// Reroute has the sites whose roads in RoutedFile are passed over.
	Reroute []string
	// Known, if set, has the codes that exist apart from the files. The files need
	// not then make a whole day.
	Known *Known
}

// Known is the codes that a database holds, each with the Part.Source it came
// from. A code does not count when its file is being read again.
type Known struct {
	Depots, Stations, Trucks, Products map[string]string
	// Shifts has the trucks that have shifts.
	Shifts map[string]string
	// Spellings has the products that other tables than their own name.
	Spellings map[string]string
}

func (o Options) check() error {
	var f findings
	if err := sheet.CheckEncoding(o.Encoding); err != nil {
		f.fail(Place{File: "--encoding"}, "%v", err)
	}
	if !slices.Contains([]string{"", "point", "comma"}, o.Decimal) {
		f.fail(Place{File: "--decimal"}, "%q is neither point nor comma", o.Decimal)
	}
	if !slices.Contains([]string{"", "dmy", "mdy"}, o.DateOrder) {
		f.fail(Place{File: "--date-order"}, "%q is neither dmy nor mdy", o.DateOrder)
	}
	return f.err()
}

// reader is the state of one reading.
type reader struct {
	findings
	options Options
	tables  *Tables
	sources []*source
	done    map[*kind]bool
	// unread has the kinds of which a file could not be read; their codes are not known.
	unread map[*kind]bool
	// excused has the lines that use such codes.
	excused     map[Place]bool
	codes       map[table.Codes]*codeList
	productList *productList
}

// location is a file or folder in a file system.
type location struct {
	fsys fs.FS
	path string // in fsys
	// shown is the path in messages, and full the one that identifies it.
	shown, full string
}

func (l location) child(name string) location {
	return location{l.fsys, path.Join(l.path, name), name, l.full + "/" + name}
}

// Read reads day folders, workbooks and single files as one set of tables. Its
// error is of the type Faults.
func Read(options Options, paths ...string) (*Tables, error) {
	var locations []location
	for _, given := range paths {
		full, err := filepath.Abs(given)
		if err != nil {
			return nil, Faults{{Place{File: given}, err.Error()}}
		}
		// A file is the same source by whichever link its folder is reached.
		if resolved, err := filepath.EvalSymlinks(filepath.Dir(full)); err == nil {
			full = filepath.Join(resolved, filepath.Base(full))
		}
		at := location{os.DirFS(filepath.Dir(full)), filepath.Base(full), given, filepath.ToSlash(full)}
		if info, err := os.Stat(full); err == nil && info.IsDir() {
			if resolved, err := filepath.EvalSymlinks(full); err == nil {
				at = location{os.DirFS(resolved), ".", given, filepath.ToSlash(resolved)}
			}
		}
		locations = append(locations, at)
	}
	return read(options, locations)
}

// ReadFS reads a folder or a file of a file system, as Read does.
func ReadFS(fsys fs.FS, name string, options Options) (*Tables, error) {
	return read(options, []location{{fsys, name, name, name}})
}

func read(options Options, locations []location) (*Tables, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	r := &reader{
		options: options, tables: newTables(),
		done: map[*kind]bool{}, unread: map[*kind]bool{}, excused: map[Place]bool{}, codes: map[table.Codes]*codeList{},
	}
	for _, at := range locations {
		r.find(at, len(locations) > 1)
	}
	if options.Known == nil && len(r.list) == 0 {
		r.requireDay(locations)
	}
	r.codesOf(table.SiteCodes)
	for _, k := range kinds {
		r.readKind(k)
	}
	r.validate()
	if err := r.err(); err != nil {
		return nil, err
	}
	return r.tables, nil
}

// readKind reads the sheets of one kind, unless a column that refers to them has had them read.
func (r *reader) readKind(k *kind) {
	if r.done[k] {
		return
	}
	r.done[k] = true
	for _, s := range r.sources {
		if s.kind == k && !r.readSource(s) {
			r.unread[k] = true
		}
	}
}

func (r *reader) requireDay(locations []location) {
	for _, k := range []*kind{depots, stations, trucks, orders} {
		if !slices.ContainsFunc(r.sources, func(s *source) bool { return s.kind == k || k == orders && s.kind == tanks }) {
			r.unread[k] = true
			r.fail(Place{File: locations[0].shown}, "a day needs %[1]s.csv, %[1]s.xlsx or a sheet named %[1]s", k.name)
		}
	}
}

func (r *reader) note(format string, args ...any) {
	if len(r.tables.Notes) < maxListed {
		r.tables.Notes = append(r.tables.Notes, fmt.Sprintf(format, args...))
	}
}

// noteUnseen tells how a sheet is read where the user may see it otherwise.
func (r *reader) noteUnseen(s *source) {
	if s.Detected != "" {
		r.note("%s: read as %s; if names look wrong, pass --encoding", s.name, s.Detected)
	}
	if s.Filtered > 0 {
		r.note("%s: rows hidden by its filter are not read (%d of them); clear the filter to read them", s.name, s.Filtered)
	}
	if s.HiddenRows > 0 {
		r.note("%s: hidden rows are read with the others (%d of them)", s.name, s.HiddenRows)
	}
	if len(s.HiddenColumns) > 0 {
		r.note("%s: hidden columns are read with the others: %s", s.name, some(s.HiddenColumns))
	}
}

// readSource finds the shape of a sheet and reads it, or reports why it cannot.
func (r *reader) readSource(s *source) bool {
	h := s.findHeader(s.kind)
	switch {
	case h == nil:
		r.fail(Place{File: s.name}, "it is empty; even with no rows it needs its header")
		return false
	case h.Err != nil:
		r.fail(Place{File: s.name, Line: h.Line}, "%v", h.Err)
		return false
	}
	r.noteUnseen(s)
	if s.kind == orders && len(h.fields) == 0 {
		if grid := s.gridWithoutCorner(); grid != nil {
			h = grid
		}
	}
	if s.kind == tolls || s.kind == minutes || s.kind == roads && (h.field("from") == nil || h.field("to") == nil) {
		switch matrix := s.findMatrix(); {
		case matrix != nil && s.kind == roads:
			r.readRoadMatrix(s, matrix)
			return true
		case matrix != nil:
			r.readOverlay(s, matrix)
			return true
		case s.kind != roads:
			r.fail(Place{File: s.name}, "this must be a square matrix, with the same codes along the top and down the side")
			return false
		}
	}
	r.takeDeliveryDate(s, h)
	s.takeDateOfTime(h)
	if s.kind == orders && isGrid(h) && r.readGrid(s, h) {
		return true
	}
	c := r.newCursor(s, h)
	c.findDate()
	c.takeUnitColumn()
	c.takeTitleUnits()
	if c.failedLine(c.place("")) || !c.checkHeader() {
		return false
	}
	if s.kind == routed {
		c.readRouted()
	} else {
		r.tables.byName[s.kind.name].read(c)
	}
	return !c.dropped
}
