package dayfile

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// codeList is the codes of one kind, from the files and from Options.Known.
type codeList struct {
	noun  table.Codes
	where string
	codes []string
	// exact gives the list's own copy of a code, so that a million roads do not hold on to their lines.
	exact map[string]string
	// byPlain finds a code by its plainCode, and has "" where several share one.
	byPlain map[string]string
	// unsure says a file of them could not be read.
	unsure bool
	// missed has the unknown codes met so far.
	missed map[string]bool
	noted  bool
}

// codesOf gives the codes that a column refers to, and first reads the table that has them.
func (r *reader) codesOf(noun table.Codes) *codeList {
	if list := r.codes[noun]; list != nil {
		return list
	}
	list := &codeList{noun: noun, exact: map[string]string{}, byPlain: map[string]string{}, missed: map[string]bool{}}
	if noun == table.SiteCodes {
		depots, stations := r.codesOf(table.DepotCodes), r.codesOf(table.StationCodes)
		list.where, list.unsure = "the depots or the stations", depots.unsure || stations.unsure
		list.codes = slices.Concat(depots.codes, stations.codes)
	} else {
		r.listCodes(list)
	}
	for _, code := range list.codes {
		if list.has(code) {
			continue
		}
		plain := plainCode(code)
		if _, shared := list.byPlain[plain]; shared {
			list.byPlain[plain] = ""
		} else {
			list.byPlain[plain] = code
		}
		list.exact[code] = code
	}
	r.codes[noun] = list
	return list
}

// listCodes takes the codes from the first column of their table, and from the database.
func (r *reader) listCodes(list *codeList) {
	k := kindNamed(string(list.noun) + "s")
	r.readKind(k)
	var where, sources []string
	for _, part := range r.tables.Parts {
		if part.Table.Name == k.name {
			where, sources = append(where, part.Name), append(sources, part.Source)
			for row := part.From; row < part.To; row++ {
				if code, given := part.Row(row)[0].Get().(string); given {
					list.codes = append(list.codes, code)
				}
			}
		}
	}
	inFiles, known := len(list.codes), r.options.Known.of(list.noun)
	for _, code := range slices.Sorted(maps.Keys(known)) {
		if !slices.Contains(sources, known[code]) {
			list.codes = append(list.codes, code)
		}
	}
	if len(where) == 0 || len(list.codes) > inFiles {
		where = append(where, "the database")
	}
	list.where, list.unsure = strings.Join(where, " or "), r.unread[k]
	if slices.ContainsFunc(r.sources, func(s *source) bool { return s.kind == k && s.Filtered > 0 }) {
		list.where += ", whose filter hides some rows"
	}
}

func (k *Known) of(noun table.Codes) map[string]string {
	k = cmp.Or(k, &Known{})
	return map[table.Codes]map[string]string{
		table.DepotCodes: k.Depots, table.StationCodes: k.Stations, table.TruckCodes: k.Trucks, table.ProductCodes: k.Products,
	}[noun]
}

func (l *codeList) has(code string) bool { return l.exact[code] != "" }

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

// resolve gives the listed code that a cell stands for, or else the cell and false.
func (r *reader) resolve(list *codeList, cell string) (string, bool) {
	if code := list.exact[cell]; code != "" {
		return code, true
	}
	meant := list.byPlain[plainCode(cell)]
	if meant == "" {
		return cell, false
	}
	if !list.noted {
		list.noted = true
		r.note("%s %s is taken for %s, and other codes that are written as numbers likewise", list.noun, quote(cell), quote(meant))
	}
	list.exact[strings.Clone(cell)] = meant
	return meant, true
}

// code reads a cell that refers to another table.
func (c *cursor) code(f *field, cell string) string {
	if f.Refers == table.ProductCodes {
		return c.productIn(f, cell)
	}
	list := c.codesOf(f.Refers)
	code, listed := c.resolve(list, cell)
	// In a full table of roads one code is on thousands of lines.
	told := list.missed[cell] && (f.Loose || f.Refers == table.SiteCodes)
	switch at := c.place(f.Name); {
	case listed:
		return code
	case list.unsure || told:
		c.excused[c.place("")] = true
	case c.full(at.File), len(c.tables.Notes) == maxListed && f.Loose:
	case f.Loose:
		c.note("%s: %s %s is not in %s%s", c.place(""), list.noun, quote(cell), list.where, DidYouMean(cell, list.codes))
	default:
		c.fail(at, "%s %s is not in %s%s", list.noun, quote(cell), list.where, DidYouMean(cell, list.codes))
	}
	list.missed[cell] = true
	return code
}

// splitCodes gives the codes in a list. Spaces and commas separate them as a bar
// does, except inside a known code, and among products, which need not be known.
func (c *cursor) splitCodes(f *field, cell string) (codes []string) {
	for _, item := range splitList(cell, "|") {
		if f.Refers == table.ProductCodes || c.codesOf(f.Refers).has(item) {
			codes = append(codes, item)
		} else {
			codes = append(codes, splitList(item, " ,;")...)
		}
	}
	return codes
}
