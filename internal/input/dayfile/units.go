package dayfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// A unit's factor is its multiple of the measure's own unit, or one of these.
const (
	// unusable marks a unit that is known, and cannot be converted.
	unusable = 0
	// someGallon marks gallons that are not said to be US or imperial ones.
	someGallon = -1
)

const (
	usGallon       = 3.785411784
	imperialGallon = 4.54609
)

// unit is a unit that a heading, a title or a cell may name.
type unit struct {
	measure table.Measure
	factor  float64
	names   map[string]bool
}

var units = []unit{
	{table.Volume, 1, words("l, lt, ltr, ltrs, lts, litre, litres, liter, liters, litri, litro, litros, litry, l15, λίτρα, λτ, л, литры")},
	{table.Volume, 100, words("hl, hectolitres, hectoliters, hektoliter, x100 l, x100 litres")},
	{table.Volume, 1000, words("m3, cbm, cu m, mtq, kl, kilolitres, kiloliters, 1000 l, 1000 litres, x1000 l, x1000 litres, thousand litres, thousands of litres, " +
		"cubic metre, cubic metres, cubic meter, cubic meters, kubikmeter, mètres cubes, metros cúbicos, metri cubi, κυβικά, κυβικά μέτρα, μ3, м3")},
	{table.Volume, usGallon, gallons("us, u s")},
	{table.Volume, imperialGallon, gallons("imp, imperial, uk")},
	{table.Volume, someGallon, words("gal, gals, gallon, gallons, gallonen, galones")},
	{table.Volume, unusable, words("kg, t, mt, tonnes, tons, lb, lbs, bbl, barrels")},
	{table.Distance, 1, words("km, kms, kilometre, kilometres, kilometer, kilometers, χλμ, χιλιόμετρα")},
	{table.Distance, 0.001, words("m, metres, meters, meter, metern, metros, metri, μέτρα")},
	{table.Distance, 1.609344, words("mi, mile, miles, meilen, millas, miglia")},
	{table.Duration, 1, words("min, mins, minute, minutes, minuten, minutos, minuti, λεπτά")},
	{table.Duration, 60, words("h, hr, hrs, hour, hours, std, stunden, heures, horas, ώρες")},
	{table.Duration, 1.0 / 60, words("s, sec, secs, second, seconds, sekunden, secondes, segundos")},
	{table.Weight, 1, words("kg")},
	{table.Weight, 1000, words("t, tonnes")},
	{table.Weight, 0.45359237, words("lb, lbs, pounds")},
	{table.Density, 1, words("kg/l, g/cm3, t/m3")},
	{table.Density, 0.001, words("kg/m3, g/l")},
	{table.Flow, 1, words("lpm")},
	{table.Flow, someGallon, words("gpm")},
	{table.Flow, usGallon, words("us gpm")},
	{table.Degrees, 1, words("deg, degrees")},
}

// gallons gives the ways to write one country's gallon.
func gallons(countries string) map[string]bool {
	names := map[string]bool{}
	for country := range words(countries) {
		for _, gallon := range []string{"g", "gal", "gals", "gallon", "gallons"} {
			names[country+gallon], names[gallon+country] = true, gallon != "g"
		}
	}
	return names
}

// currencies are passed over wherever money is named. Nothing converts them.
var currencies = words("eur, euro, euros, ευρώ, usd, gbp, chf")

func isMoney(m table.Measure) bool {
	return m == table.Amount || m == table.PerDistance || m == table.PerVolume
}

// factorOf looks up a unit by its squashed name.
func factorOf(m table.Measure, name string) (factor float64, known bool) {
	for _, u := range units {
		if u.measure == m && u.names[name] {
			return u.factor, true
		}
	}
	switch m {
	case table.PerDistance:
		factor, known = factorOf(table.Distance, strings.TrimPrefix(name, "per"))
		return 1 / factor, known
	case table.PerVolume:
		if factor, known = factorOf(table.Volume, strings.TrimPrefix(name, "per")); factor > 0 {
			return 1000 / factor, true
		}
		return unusable, known
	case table.Flow:
		for cut := range len(name) {
			litres, _ := factorOf(table.Volume, name[:cut])
			if minutes, timed := factorOf(table.Duration, strings.TrimPrefix(name[cut:], "per")); timed && (litres > 0 || litres == someGallon && minutes == 1) {
				return litres / minutes, true
			}
		}
	}
	return unusable, false
}

// unitWords folds a heading of a column, less any currency.
func unitWords(m table.Measure, heading string) []string {
	return slices.DeleteFunc(strings.Fields(fold(heading)), func(word string) bool { return isMoney(m) && currencies[word] })
}

// splitUnit takes a unit off the end of folded words: "min litres" gives "min" and 1.
func splitUnit(m table.Measure, folded []string) (rest []string, factor float64, found bool) {
	for n := min(4, len(folded)); n > 0 && m.IsNumber(); n-- {
		cut := len(folded) - n
		if factor, known := factorOf(m, strings.Join(folded[cut:], "")); known {
			return folded[:cut], factor, true
		}
	}
	return folded, 1, false
}

// letterUnit is a unit of one letter, where it can be nothing else.
var letterUnit = regexp.MustCompile(`(?i)(?:\bin |[(\[] ?|\bunits?:? )([a-z])(?:$|[ )\].,])`)

// unitIn finds the one unit that a title names. That of a figure, as in "total 13 m3"
// or "price per litre", says nothing of the table.
func unitIn(m table.Measure, title string) (factor float64, found bool) {
	var factors []float64
	for folded := strings.Fields(fold(title)); len(folded) > 0; {
		rest, factor, ok := splitUnit(m, folded)
		if !ok || len(rest) == len(folded)-1 && len(folded[len(rest)]) == 1 {
			folded = folded[:len(folded)-1]
			continue
		}
		if !ofFigure.MatchString(title) || len(rest) == 0 || !figureOrPer.MatchString(rest[len(rest)-1]) {
			factors = append(factors, factor)
		}
		folded = rest
	}
	for _, letter := range letterUnit.FindAllStringSubmatch(title, -1) {
		if factor, known := factorOf(m, strings.ToLower(letter[1])); known {
			factors = append(factors, factor)
		}
	}
	if slices.Contains(factors, usGallon) || slices.Contains(factors, imperialGallon) {
		factors = slices.DeleteFunc(factors, func(factor float64) bool { return factor == someGallon })
	}
	if slices.Sort(factors); len(slices.Compact(factors)) != 1 {
		return 1, false
	}
	return factors[0], true
}

var (
	// ofFigure tells a figure before a unit from the end of a date, which folding cannot.
	ofFigure    = regexp.MustCompile(`(?i)(?:^|[ :(])(?:per|[\d,]{1,3}(?:[.,]\d+)?|\d{5,}|[13-9]\d{3}) \pL`)
	figureOrPer = regexp.MustCompile(`^(\d+|per)$`)
)

var unitRowWords = words("unit, units, text, code, hh:mm, yyyy-mm-dd, dd/mm/yyyy, mm/dd/yyyy, eur, euro, ευρώ, eur/km, eur/h, eur/m3, l/min")

// takeUnitRow applies a row of units below the header, if there is one, and
// returns the last line of the header.
func (s *source) takeUnitRow(h *header) int {
	if h.index+1 == len(s.top()) {
		return h.Line
	}
	row, named := s.top()[h.index+1], false
	for at, cell := range row.Cells {
		name := squash(cell)
		known := unitRowWords[name] || slices.ContainsFunc(units, func(u unit) bool { return u.names[name] })
		if name != "" && !known && !row.MergeAt(at).FromAbove {
			return h.Line
		}
		named = named || known || strings.ContainsAny(cell, "%€$£")
	}
	// In a table with no numbers, "L" or "T" is a code.
	if !named || !slices.ContainsFunc(h.fields, func(f *field) bool {
		return f.Measure > table.Days && f.at < len(row.Cells) && row.Cells[f.at] != ""
	}) {
		return h.Line
	}
	for _, f := range h.fields {
		if f.at >= len(row.Cells) {
			continue
		}
		if factor, known := factorOf(f.Measure, strings.Join(unitWords(f.Measure, row.Cells[f.at]), "")); known {
			f.factor, f.stated = factor, true
		} else if f.Measure == table.Share && strings.Contains(row.Cells[f.at], "%") {
			f.factor = 0.01
		}
	}
	return row.Line
}

// takeTitleUnits gives the title's unit to the columns that name none. Where it
// contradicts a column that the table is about, neither is believed.
func (c *cursor) takeTitleUnits() {
	title := c.src.title(c.header)
	for _, f := range c.fields {
		if f.Measure != table.Volume && f.Measure != table.Distance && f.Measure != table.Duration && f.Measure != table.Weight {
			continue
		}
		switch factor, found := unitIn(f.Measure, title); {
		case !found, f.Measure == table.Duration && factor == 60 && !inHours.MatchString(title):
		case !f.stated:
			f.factor, f.stated = factor, true
		case f.Required && factor != f.factor && factor != unusable && f.factor != someGallon && c.unitsAt < 0 &&
			(factor != someGallon || !isGallon(f.factor)):
			c.fail(c.place(""), "the title names another unit than the column %s; make them agree", quote(f.heading))
		}
	}
}

// inHours tells the unit from "opening hours".
var inHours = regexp.MustCompile(`(?i)(\bin |[(\[])h`)

var unitHeadings = words("unit, units, uom, um, unit of measure, measure, base unit, sales unit, μονάδα, μονάδα μέτρησης, μμ, einheit, me, unité, unidad, unità")

// findUnitColumn finds the column that gives each row's unit of a measure. It is known
// by what it holds, whatever its language, and is -1 where there is none.
func (s *source) findUnitColumn(h *header, m table.Measure) int {
	for i, at := range h.others {
		named, others, numbered := 0, 0, false
		for _, row := range s.top()[h.index+1:] {
			if at >= len(row.Cells) || row.Cells[at] == "" {
				continue
			}
			// A lone M is more often a motorway than metres.
			name := squash(row.Cells[at])
			if _, known := factorOf(m, name); known && (len(name) > 1 || name == "l" || unitHeadings[squash(h.Cells[at])]) {
				named++
			} else {
				others, numbered = others+1, numbered || strings.ContainsAny(name, "0123456789")
			}
		}
		// An order's "drums" must be refused, but its "unit 12" is a truck.
		if named > others || unitHeadings[squash(h.Cells[at])] && (named > 0 || others == 0 || s.kind == orders && !numbered) {
			h.others = slices.Delete(h.others, i, i+1)
			return at
		}
	}
	return -1
}

// takeUnitColumn lets a column of units serve the table's first quantity, and those that name no unit or the same.
func (c *cursor) takeUnitColumn() {
	at := slices.IndexFunc(c.fields, func(f *field) bool {
		return f.Measure == table.Volume && (f.Required || f.Name == "available_litres") || f.Measure == table.Distance
	})
	if at < 0 {
		return
	}
	first := c.fields[at]
	if c.unitsAt = c.src.findUnitColumn(c.header, first.Measure); c.unitsAt >= 0 {
		for _, f := range c.fields {
			f.byRow = f.Measure == first.Measure && (!f.stated || first.stated && f.factor == first.factor)
		}
	}
}

// factor finds the unit of a number: in its own cell, else in its row, else in its column.
func (c *cursor) factor(f *field, cell, unit string) (float64, bool) {
	factor, stated := f.factor, f.stated || f.assumed
	name := strings.Join(unitWords(f.Measure, unit), "")
	switch {
	case f.Measure == table.Share && unit == "%":
		return 0.01, true
	case unit != "" && (name != "" || !isMoney(f.Measure) || unit == "%"):
		if factor, stated = factorOf(f.Measure, name); factor == unusable || !stated {
			c.failAt(f, "%s has a unit that does not fit this column; write the number alone", quote(cell))
			return 0, false
		}
	case f.byRow && c.cellAt(c.unitsAt) != "":
		if factor, stated = factorOf(f.Measure, squash(c.cellAt(c.unitsAt))); factor == unusable {
			c.failAt(f, "the row's unit %s cannot be read; write one such as l, m3, US gal or km, or rename its column if it holds no units",
				quote(c.cellAt(c.unitsAt)))
			return 0, false
		}
	}
	switch {
	case !stated && unitsFor[f.Measure] != "" && f.Measure != table.Distance:
		c.failOnce(f, "the column %s has no unit; %s, as in %s", quote(f.heading), unitsFor[f.Measure], quote(f.Name))
	case factor == unusable:
		c.failOnce(f, "the column %s is not in a unit that can be read; %s", quote(f.heading), unitsFor[f.Measure])
	case factor == someGallon && c.gallon() == 0:
		c.failOnce(f, "these may be US or imperial gallons; write US gal or imp gal, or set report.volume_unit")
	case factor == someGallon:
		return c.gallon(), true
	default:
		return factor, true
	}
	return 0, false
}

// unitsFor has the measures whose unit cannot be taken for granted, and what to do about it.
var unitsFor = map[table.Measure]string{
	table.Volume:    "give litres or m³ (or US or imperial gallons) in its heading",
	table.Distance:  "give km, metres or miles",
	table.Duration:  "give minutes or hours in its heading",
	table.Flow:      "give litres per minute or m³ per hour in its heading",
	table.PerVolume: "give per m³, per litre or per US gallon in its heading",
}

// gallon is the gallon that the title or the settings name, in litres, or else 0.
func (c *cursor) gallon() float64 {
	if c.knownGallon == 0 {
		c.knownGallon = map[string]float64{"us_gallons": usGallon, "imperial_gallons": imperialGallon}[c.options.VolumeUnit]
		if factor, _ := unitIn(table.Volume, c.src.title(c.header)); isGallon(factor) {
			c.knownGallon = factor
		}
	}
	return c.knownGallon
}

func isGallon(factor float64) bool { return factor == usGallon || factor == imperialGallon }
