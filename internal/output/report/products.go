package report

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fuelplan/fuelplan/solver/model"
)

// productColours is the size of the style sheet's palette. Colours repeat beyond
// it, which is safe because a colour never appears without the product's letters.
const productColours = 8

// product is a fuel with the letters and the colour that stand for it.
type product struct {
	Name, Letters string
	// UN is such as "UN 1202", or empty.
	UN      string
	Colour  int
	density model.Density
}

// nameProducts counts listed products that nobody ordered too, so that a product
// keeps its colour from day to day.
func (d *day) nameProducts() {
	d.products = map[string]*product{}
	for _, p := range d.Problem.Products {
		d.products[p.Code] = &product{Name: p.Code, UN: unNumber(p.UNNumber), density: p.Density}
	}
	ordered := map[string]bool{}
	for _, o := range d.Problem.Orders {
		ordered[o.Product] = true
		if d.products[o.Product] == nil {
			d.products[o.Product] = &product{Name: o.Product}
		}
	}
	taken := map[string]bool{}
	for i, name := range slices.Sorted(maps.Keys(d.products)) {
		p := d.products[name]
		p.Colour, p.Letters = i%productColours, letters(name, taken)
		if ordered[name] {
			d.Products = append(d.Products, p)
		}
	}
}

func (d *day) product(name string) *product {
	if p := d.products[name]; p != nil {
		return p
	}
	return &product{Name: name, Letters: "?"}
}

func unNumber(text string) string {
	if text = strings.TrimSpace(strings.TrimPrefix(strings.ToUpper(text), "UN")); text == "" {
		return ""
	}
	return "UN " + text
}

// letters abbreviates a name to its initials, keeping short numbers whole
// ("unleaded 95" is U95), and lengthens them until they are not taken.
func letters(name string, taken map[string]bool) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	var initials string
	var rest []rune
	for _, word := range words[:min(len(words), 3)] {
		if _, err := strconv.Atoi(word); err == nil && len(word) <= 3 {
			initials += word
			continue
		}
		runes := []rune(word)
		initials, rest = initials+string(unicode.ToUpper(runes[0])), runes[1:]
	}
	short := initials
	for n := 0; short == "" || taken[short]; n++ {
		if n < len(rest) {
			short = initials + string(unicode.ToLower(rest[n]))
		} else {
			short = initials + strconv.Itoa(n-len(rest)+2)
		}
	}
	taken[short] = true
	return short
}
