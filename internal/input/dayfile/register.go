package dayfile

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelplan/fuelplan/solver/model"
)

// register is the codes of one kind, from the files and from Options.Known.
type register struct {
	noun  string
	where string
	codes []string
	has   map[string]bool
	// byPlain finds a code by its plainCode, and has "" where several share one.
	byPlain map[string]string
	// unsure says a file of them could not be read.
	unsure bool
	// missed, if set, has the unknown codes met so far, and each is reported only once.
	missed map[string]bool
	noted  bool
}

func newRegister[T any](r *reader, k *kind, table *Table[T], code func(T) string, known map[string]string) *register {
	var codes, where []string
	for _, part := range table.Parts {
		where = append(where, part.Name)
	}
	for _, row := range table.Rows {
		codes = append(codes, code(row))
	}
	for _, code := range slices.Sorted(maps.Keys(known)) {
		if !slices.ContainsFunc(table.Parts, func(p *Part) bool { return p.Source == known[code] }) {
			codes = append(codes, code)
		}
	}
	if len(where) == 0 || len(codes) > len(table.Rows) {
		where = append(where, "the database")
	}
	g := &register{noun: strings.TrimSuffix(k.name, "s"), where: strings.Join(where, " or "), unsure: r.unread[k]}
	g.enter(codes)
	return g
}

func (g *register) enter(codes []string) {
	g.codes, g.has, g.byPlain = codes, map[string]bool{}, map[string]string{}
	for _, code := range codes {
		if g.has[code] {
			continue
		}
		plain := plainCode(code)
		if _, shared := g.byPlain[plain]; shared {
			g.byPlain[plain] = ""
		} else {
			g.byPlain[plain] = code
		}
		g.has[code] = true
	}
}

var numericCode = regexp.MustCompile(`^\d{1,15}([.,]00?)?$|^\d([.,]\d+)?[eE]\+\d\d$`)

// plainCode undoes what a spreadsheet does to a code that looks like a number:
// 007, 7.0 and 7E+00 all give 7.
func plainCode(code string) string {
	if code = norm.NFKC.String(code); numericCode.MatchString(code) {
		x, _ := strconv.ParseFloat(strings.Replace(code, ",", ".", 1), 64)
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return code
}

// resolve reports whether a code is registered, mending it where it can stand for only one.
func (r *reader) resolve(g *register, code *string) bool {
	if g.has[*code] {
		return true
	}
	meant := g.byPlain[plainCode(*code)]
	if meant == "" {
		return false
	}
	if !g.noted {
		g.noted = true
		r.note("%s %s is taken for %s, and other codes that are written as numbers likewise", g.noun, quote(*code), quote(meant))
	}
	*code = meant
	return true
}

// refer checks a code that a row uses.
func refer[T any](r *reader, table *Table[T], row int, column string, code *string, g *register) {
	if *code == "" || r.resolve(g, code) {
		return
	}
	at := table.place(row, column)
	if g.unsure || g.missed[*code] {
		r.excused[Place{File: at.File, Line: at.Line}] = true
	} else if !r.cells[at] && !r.full(at.File) {
		if g.missed != nil {
			g.missed[*code] = true
		}
		r.fail(at, "%s %s is not in %s%s", g.noun, quote(*code), g.where, DidYouMean(*code, g.codes))
	}
}

// registerCodes is called when the depots, stations and trucks have been read.
func (r *reader) registerCodes() {
	t, known := r.tables, cmp.Or(r.options.Known, &Known{})
	r.depots = newRegister(r, depots, &t.Depots, func(d Depot) string { return d.Code }, known.Depots)
	r.stations = newRegister(r, stations, &t.Stations, func(s Station) string { return s.Code }, known.Stations)
	r.trucks = newRegister(r, trucks, &t.Trucks, func(t model.Truck) string { return t.Code }, known.Trucks)
	r.sites = &register{
		noun: "site", where: "the depots or the stations", unsure: r.depots.unsure || r.stations.unsure,
		missed: map[string]bool{}, // in a full table one code is on thousands of lines
	}
	r.sites.enter(slices.Concat(r.depots.codes, r.stations.codes))
}

// site resolves the end of a road. It keeps one copy of each code, so that a
// million roads do not hold on to their lines.
func (r *reader) site(cell string) string {
	code, met := r.siteCells[cell]
	if !met {
		cell = strings.Clone(cell)
		code = cell
		r.resolve(r.sites, &code)
		r.siteCells[cell] = code
	}
	return code
}
