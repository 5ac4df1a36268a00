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

// Product is a fuel with the letters and the colour that stand for it.
type Product struct {
	Name, Letters string
	// UN is such as "UN 1202", or empty.
	UN      string
	Colour  int
	density model.Density
}

// nameProducts counts listed products that nobody ordered too, so that a product
// keeps its colour from day to day.
func (d *Day) nameProducts() {
	d.products = map[string]*Product{}
	for _, p := range d.Problem.Products {
		d.products[p.Code] = &Product{Name: p.Code, UN: unNumber(p.UNNumber), density: p.Density}
	}
	ordered := map[string]bool{}
	for _, o := range d.Problem.Orders {
		ordered[o.Product] = true
		if d.products[o.Product] == nil {
			d.products[o.Product] = &Product{Name: o.Product}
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

// Product finds a fuel by its name.
func (d *Day) Product(name string) *Product {
	if p := d.products[name]; p != nil {
		return p
	}
	return &Product{Name: name, Letters: "?"}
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
