package dayfile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// The words by which a grid's heading shows what its column holds.
var (
	fuelWord = regexp.MustCompile(`diesel|unlead|petrol|gas|benz|oil|heiz|keros|lpg|adblue|super|premium|regular|ulsd|fioul|gazole|motorin|` +
		`bensin|benzyn|essence|plomb|plomo|verde|d[iy]zel|nafta|ma[zs]ou?t|olej|kursunsuz|paraffin|propan|butan|ethanol|heating|midgrade|` +
		`πετρελαιο|αμολυβδ|βενζιν|κινηση|θερμανση|дизел|бензин|` +
		`^(e5|e10|e85|b7|b10|b20|9[1258]|100|hvo|derv|ulp|pulp|unl|kero|jet|def|ago|pms|gnr|fod|hel|lng|gpl|glp|ron|fuel|sp9[58]|euro9[58]|дт)$`)
	// listWords head a product or a quantity, so the sheet is a list.
	listWords = words("product, products, material, article, item, grade, sku, quantity, qty, volume, amount, litres, liters, " +
		"artikel, produkt, menge, bestellmenge, produit, quantité, producto, cantidad, prodotto, articolo, quantità, produto, quantidade, " +
		"anzahl, matnr, aantal, hoeveelheid, ilość, towar, ürün, miktar, είδος, ποσότητα")
	// levelWords head litres that are no order, but may be part of a brand's name.
	levelWords = words("stock, level, dip, capacity, sales, min, max, minimum, maximum, return, returns, delivered")
	// asideWords head what is neither a product nor a quantity.
	asideWords = words("name, όνομα, επωνυμία, note, notes, comment, comments, remarks, σχόλια, address, town, city, region, zip, postcode, " +
		"phone, tel, id, code, no, nr, num, number, ref, reference, order, po, invoice, document, ticket, account, line, row, seq, route, zone, " +
		"week, km, distance, price, value, cost, eur, weight, driver, truck, status, α/α, αριθμός, κωδικός, auftrag, beleg, commande, pedido")
)

// headingRole is what a column of a grid holds.
type headingRole int

const (
	// someProduct is a heading that nothing speaks for or against.
	someProduct headingRole = iota
	knownProduct
	notProduct
	partOfList
	doubtful
)

func (r *reader) roleOf(heading string) headingRole {
	folded := strings.Fields(fold(innerCapital.ReplaceAllString(heading, "$1 $2")))
	has := func(set map[string]bool) bool {
		return set[squash(heading)] || slices.ContainsFunc(folded, func(word string) bool { return set[word] })
	}
	fuel := slices.ContainsFunc(strings.Fields(fold(heading)), fuelWord.MatchString)
	switch {
	case r.products().lists(heading):
		return knownProduct
	case len(folded) == 0, pivotBlanks[heading], totalWords[squash(heading)]:
		return notProduct
	case numberedFuel.MatchString(heading):
		return knownProduct
	case isDay(heading), has(levelWords):
		return doubtful
	case fuel && (has(totalWords) || has(asideWords) || has(listWords)):
		return doubtful
	case fuel:
		return knownProduct
	case has(totalWords):
		return notProduct
	case has(listWords):
		return partOfList
	case has(asideWords), numberOf.MatchString(heading):
		return notProduct
	case len(r.products().listed) > 0:
		return doubtful
	}
	return someProduct
}

var (
	// numberedFuel is a name such as "Heating oil No. 2" or "#2".
	numberedFuel = regexp.MustCompile(`(?i)(\bno\.?|#) ?\d\b`)
	// numberOf heads the number of a document, as in "Auftragsnummer".
	numberOf = regexp.MustCompile(`(?i)[#№]|number|nummer|n[uú]m[eé]ro|nr\.?$`)
	// innerCapital starts the second word of "OrderNo".
	innerCapital = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// isDay reports a heading that is a date or a weekday. A bare number is a product's code.
func isDay(heading string) bool {
	dayFirst, monthFirst := parseDate(heading, false)
	_, err := model.ParseWeekdays(heading)
	return err == nil || dayFirst+monthFirst != "" && strings.Trim(heading, "0123456789") != ""
}

// productCode is a heading that is no word, such as "P1" or "A".
var productCode = regexp.MustCompile(`\d|^[A-Za-z]$`)

// mostLitres is more than any road tanker carries.
const mostLitres = 80_000

// unlikeProduct says why the numbers under an unknown heading are no orders, or nothing.
// It has the first rows' numbers by column, with 0 for an empty cell.
func unlikeProduct(f *field, column int, numbers [][]float64, besideKnown bool) string {
	own := numbers[column]
	if len(own) == 0 || slices.Max(own) == 0 {
		return ""
	}
	round := func(x float64) bool { return x < 100 || math.Mod(x, 10) == 0 }
	allRound := func(list []float64) bool {
		return !slices.ContainsFunc(list, func(x float64) bool { return !round(x) })
	}
	sums, othersRound := make([]float64, len(own)), false
	for i, other := range numbers {
		if i != column {
			othersRound = othersRound || allRound(other) && slices.Max(other) > 0
			for row, x := range other {
				sums[row] += x
			}
		}
	}
	least, most := slices.Min(own), slices.Max(own)
	switch {
	case (besideKnown || len(numbers) > 2 || column == 1 && len(own) > 1) &&
		slices.EqualFunc(own, sums, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }):
		return "it holds the sum of the other columns"
	case most > mostLitres, !allRound(own) && (othersRound || len(own) > 1 && most-least < most/50):
		return "its numbers look like codes"
	case least > 0 && f.Name == f.heading && !productCode.MatchString(f.Name):
		// Orders leave gaps in a grid. A list's columns, sums and prices leave none.
		return "it is not a known product, and has a number in every row"
	}
	return ""
}
