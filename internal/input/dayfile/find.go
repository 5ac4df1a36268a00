package dayfile

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/sheet"
)

var tableExtensions = []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"}

// splitName passes over a second extension, as in roads.csv.txt, which Windows adds unseen.
func splitName(name string) (stem, extension string) {
	extension = path.Ext(name)
	stem = strings.TrimSuffix(path.Base(name), extension)
	if inner := path.Ext(stem); slices.Contains(tableExtensions, strings.ToLower(inner)) {
		stem = strings.TrimSuffix(stem, inner)
	}
	return stem, strings.ToLower(extension)
}

// IsWorkbook reports whether a file's name is that of a workbook.
func IsWorkbook(name string) bool {
	_, extension := splitName(name)
	return strings.HasPrefix(extension, ".xls") || extension == ".ods"
}

// kindNamed knows a table by the whole name of its file or sheet.
func kindNamed(name string) *kind {
	for _, k := range kinds {
		if k.names[squash(name)] {
			return k
		}
	}
	return nil
}

// kindMentioned knows a table by a word of a name such as "Orders March", if only one is there.
func kindMentioned(name string) (found *kind) {
	if k := kindNamed(name); k != nil {
		return k
	}
	for word := range strings.FieldsSeq(fold(name)) {
		if k := kindNamed(word); k != nil && word != "depot" && word != "station" {
			if found != nil && found != k {
				return nil
			}
			found = k
		}
	}
	return found
}

// kindByHeader takes the table that has all its required columns and explains the
// most. Deliveries look like orders, so they are known only by name.
func (s *source) kindByHeader() (found *kind) {
	most := 0
	for _, k := range kinds {
		if h := s.findHeader(k); k != deliveries && h != nil && len(h.missing(k)) == 0 && len(h.fields) > most && len(h.fields) > len(h.others) {
			found, most = k, len(h.fields)
		}
	}
	return found
}

// find adds the tables at a path that the user named.
func (r *reader) find(at location, several bool) {
	info, err := fs.Stat(at.fsys, at.path)
	switch {
	case err != nil:
		r.failFile(at, err)
	case info.IsDir():
		r.findInFolder(at, several)
	default:
		r.findInFile(at)
	}
}

// failFile reports a file that cannot be read. Its codes are then unknown, so
// that the rows which use them are not blamed.
func (r *reader) failFile(at location, err error) {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	r.fail(Place{File: at.shown}, "%v", err)
	stem, _ := splitName(at.path)
	for _, k := range kinds {
		if named := kindNamed(stem); named == k || named == nil {
			r.unread[k] = true
		}
	}
}

// findInFolder reads only the files named for a table, or else the one workbook.
// A copy such as orders-old.csv must not double the orders.
func (r *reader) findInFolder(folder location, several bool) {
	entries, err := fs.ReadDir(folder.fsys, folder.path)
	if err != nil {
		r.failFile(folder, err)
		return
	}
	named := map[*kind]string{}
	var others []string
	child := func(name string) location {
		at := folder.child(name)
		if several {
			at.shown = path.Join(folder.shown, name)
		}
		return at
	}
	for _, entry := range entries {
		name := entry.Name()
		stem, extension := splitName(name)
		switch k := kindNamed(stem); {
		case entry.IsDir(), strings.HasPrefix(name, "."), strings.HasPrefix(name, "~$"):
		case !slices.Contains(tableExtensions, extension):
			if k != nil && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == stem+".csv" }) {
				r.note("%s: not read; save it as %s.csv or %[2]s.xlsx", quote(name), k.name)
			}
		case k == nil:
			others = append(others, name)
		case named[k] != "" && strings.HasPrefix(name, named[k]+"."):
			r.note("%s: not read, as %s holds the %s", quote(name), named[k], k.name)
		case named[k] != "":
			r.fail(Place{File: folder.shown}, "both %s and %s hold the %s; remove one", named[k], name, k.name)
		default:
			named[k] = name
			r.findInFile(child(name))
		}
	}
	books := slices.DeleteFunc(slices.Clone(others), func(name string) bool { return !IsWorkbook(name) })
	if delete(named, routed); len(named) == 0 && len(books) == 1 {
		r.findInFile(child(books[0]))
		others = slices.DeleteFunc(others, func(name string) bool { return name == books[0] })
	} else if !slices.ContainsFunc(r.sources, func(s *source) bool { return strings.HasPrefix(s.path, folder.full+"/") }) && len(r.list) == 0 {
		r.failFile(folder, errors.New("the folder has no day files such as orders.csv, nor a single workbook; `fuelplan init` writes a folder to start from"))
	}
	var names []string
	for _, k := range kinds {
		names = append(names, k.name)
	}
	for _, name := range others {
		if stem, extension := splitName(name); extension != ".txt" || kindMentioned(stem) != nil || nearest(stem, names) != "" {
			r.note("%s: not read, as it is not named for a table%s", quote(name), DidYouMean(stem, names))
		}
	}
}

func (r *reader) findInFile(at location) {
	file, err := at.fsys.Open(at.path)
	if err != nil {
		r.failFile(at, err)
		return
	}
	sheets, err := sheet.Read(file, r.options.Encoding)
	if err = errors.Join(err, file.Close()); err != nil {
		r.failFile(at, err)
		return
	}
	stem, _ := splitName(at.path)
	for _, one := range sheets {
		if one.Hidden && kindNamed(one.Name) != nil {
			r.note("%s: the sheet %s is hidden, and is not read", at.shown, quote(one.Name))
		}
	}
	sheets = slices.DeleteFunc(sheets, func(one *sheet.Sheet) bool { return one.Hidden })
	var found, unnamed []*source
	for _, one := range sheets {
		s := &source{Sheet: one, name: at.shown, path: at.full, headings: r.options.Headings}
		if len(sheets) > 1 {
			s.name += ", sheet " + tidy(one.Name)
		}
		if s.kind = kindNamed(one.Name); s.kind != nil {
			found = append(found, s)
		} else if one.Name == "" || len(s.top()) > 0 {
			unnamed = append(unnamed, s)
		}
	}
	found = append(found, infer(stem, found, unnamed)...)
	if len(found) == 0 {
		r.failFile(at, errors.New("which table this is cannot be told; name the file, or each of its sheets, for its table: "+
			"orders, stations, trucks, depots, roads and so on"))
		return
	}
	for _, s := range unnamed {
		if s.kind == nil {
			r.note("%s: not read, as it is not named for a table", s.name)
		}
	}
	for i, s := range found {
		if slices.ContainsFunc(found[:i], func(o *source) bool { return o.kind == s.kind }) {
			r.fail(Place{File: s.name}, "another sheet holds the %s too; keep one", s.kind.name)
		} else if !slices.ContainsFunc(r.sources, func(o *source) bool { return o.path == s.path && o.kind == s.kind }) {
			r.sources = append(r.sources, s)
		}
	}
}

// infer gives a kind to the sheets that are not named for a table, where a word of
// their own name or of their file's tells it.
func infer(stem string, named, unnamed []*source) (found []*source) {
	alone := len(named) == 0 && len(unnamed) == 1
	for _, s := range unnamed {
		k := kindMentioned(s.Name)
		if len(named) == 0 && (k == nil || alone) {
			k = cmp.Or(kindMentioned(stem), k)
		}
		switch {
		case alone && k == nil:
			k = s.kindByHeader()
		case alone:
		case k == nil, slices.ContainsFunc(named, func(o *source) bool { return o.kind == k }), !s.couldHold(k):
			continue
		}
		if s.kind = k; k != nil {
			found = append(found, s)
		}
	}
	return found
}

// couldHold tells a sheet of the table from a cover sheet or a sheet of notes.
func (s *source) couldHold(k *kind) bool {
	if (k == roads || k == tolls || k == minutes) && s.findMatrix() != nil {
		return true
	}
	h := s.findHeader(k)
	missing := slices.DeleteFunc(h.missing(k), func(name string) bool { return name == "date" })
	return len(h.fields) > 0 && len(missing) == 0 || k == orders && isGrid(h)
}
