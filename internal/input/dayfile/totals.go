package dayfile

import (
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

var (
	totalWords = words("total, totals, totales, totaux, subtotal, sum, sums, all, overall, σύνολο, σύνολα, υποσύνολο, άθροισμα, " +
		"summe, gesamt, gesamtsumme, zwischensumme, ergebnis, gesamtergebnis, teilergebnis, somme, totale, subtotale, totaal, subtotaal, " +
		"eindtotaal, suma, summa, totalt, totalsumma, yhteensä, razem, celkem, spolu, összesen, végösszeg, ukupno, toplam, итог, итого, всего")
	// besideTotal are the words that go with those, as in "Grand Total" and "Total for S1".
	besideTotal = words("grand, sub, sous, result, for, of, orders, general, geral, complessivo, genel, ara, końcowa, γενικό, μερικό, общий")
)

// totalOf reports whether a label is that of a sum, and gives what else it says, squashed:
// nothing for "Grand Total (litres)", and "s1" for "S1 Total".
func totalOf(label string) (group string, isTotal bool) {
	// Most cells are numbers, dates or short codes.
	if len(label) < len("sum") || len(label) > maxText || !strings.ContainsFunc(label, func(r rune) bool { return r > '9' }) {
		return "", false
	}
	for word := range strings.FieldsSeq(fold(label)) {
		if _, isUnit := factorOf(table.Volume, word); totalWords[word] {
			isTotal = true
		} else if !besideTotal[word] && !isUnit {
			group += word
		}
	}
	return group, isTotal || totalWords[squash(label)]
}

// isTotal knows a row of sums by its label. In a table of quantities the label stands where
// a date, a station or a product belongs. Elsewhere it is the row's only text. A subtotal
// names the group of the row above, since a station may well be called "Total Larissa".
func (c *cursor) isTotal() bool {
	if lat := c.field("lat"); lat != nil && c.cellAt(lat.at) != "" {
		return false // nobody adds up coordinates
	}
	first := slices.IndexFunc(c.row.Cells, func(cell string) bool { return cell != "" })
	total := c.labelsTotal(first) && !slices.ContainsFunc(c.row.Cells[first+1:], func(cell string) bool {
		digits, _ := splitNumber(tidy(cell))
		return cell != "" && parseNumeral(digits).fits == 0
	})
	for _, f := range c.fields {
		if f.Key && (c.src.kind == orders || c.src.kind == deliveries) && !total {
			total = c.labelsTotal(f.at) && (f.at == first || squash(c.cellAt(f.at)) != "all")
		}
	}
	if total && !c.told["totals"] {
		c.told["totals"] = true
		c.note("%s: the row of totals is not read, nor any further one", c.place(""))
	} else if !total {
		c.above = append(c.above[:0], c.row.Cells...)
	}
	return total
}

func (c *cursor) labelsTotal(at int) bool {
	label := c.cellAt(at)
	// The codes are asked first, as that is quick and settles nearly every row.
	if sites := c.codes[table.SiteCodes]; sites != nil && sites.has(label) || c.productList != nil && c.productList.spelt[label] != "" {
		return false
	}
	group, isTotal := totalOf(label)
	if !isTotal || c.productList != nil && c.productList.lists(label) {
		return false
	}
	if c.src.kind != orders && c.src.kind != deliveries {
		return group == ""
	}
	return group == "" || len(datesIn(label)) > 0 || slices.ContainsFunc(c.above, func(cell string) bool { return squash(cell) == group })
}

// isPivotBlank knows the row that a pivot table adds for the empty rows of its source.
func (c *cursor) isPivotBlank() bool {
	return !slices.ContainsFunc(c.row.Cells, func(cell string) bool { return cell != "" && !pivotBlanks[cell] })
}

var pivotBlanks = map[string]bool{"(blank)": true, "(empty)": true, "(Leer)": true, "(vide)": true, "(en blanco)": true, "(vuoto)": true, "(κενό)": true}
