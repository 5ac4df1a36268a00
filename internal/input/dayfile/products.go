package dayfile

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// productList settles how each product is spelt. Products need not be listed anywhere,
// so a capital letter or a space would otherwise make a new one.
type productList struct {
	// listed has the codes of the products table, and where says which that is.
	listed []string
	where  string
	// spelt has each cell's product, and first the spelling that counts for each productKey.
	spelt, first map[string]string
}

var spacing = strings.NewReplacer(" ", "", "_", "")

func productKey(code string) string {
	return strings.ToLower(strings.ToUpper(spacing.Replace(strings.TrimSuffix(width.Fold.String(code), "."))))
}

// products gives the list, and first reads the products table.
func (r *reader) products() *productList {
	if r.productList != nil {
		return r.productList
	}
	codes := r.codesOf(table.ProductCodes)
	list := &productList{listed: codes.codes, where: codes.where, spelt: map[string]string{}, first: map[string]string{}}
	spellings := slices.Clone(list.listed)
	if known := r.options.Known; known != nil {
		for _, code := range slices.Sorted(maps.Keys(known.Spellings)) {
			if !slices.ContainsFunc(r.sources, func(s *source) bool { return s.path == known.Spellings[code] }) {
				spellings = append(spellings, code)
			}
		}
	}
	for _, code := range slices.Backward(spellings) {
		list.first[productKey(code)] = code
	}
	for _, code := range list.listed {
		list.spelt[code] = code
	}
	r.productList = list
	return list
}

// product gives the product that a cell names.
func (r *reader) product(cell string) string {
	list := r.products()
	if code, met := list.spelt[cell]; met {
		return code
	}
	cell = strings.Clone(cell)
	code, key := cell, productKey(cell)
	if first, known := list.first[key]; known {
		code = first
	} else if meant, listed := r.resolve(r.codesOf(table.ProductCodes), cell); listed {
		code = meant
	} else if strings.ContainsAny(cell, ",;") {
		r.note("%s is taken as one product; separate several with |", quote(cell))
	} else if len(list.listed) > 0 && len(r.tables.Notes) < maxListed {
		r.note("product %s is not in %s%s", quote(cell), list.where, DidYouMean(cell, list.listed))
	}
	if code != cell && productKey(code) == key {
		r.note("product %s is taken for %s", quote(cell), quote(code))
	}
	list.spelt[cell], list.first[key] = code, code
	return code
}

// lists reports whether the products table, or a table read so far, names a product.
func (l *productList) lists(name string) bool { return l.first[productKey(name)] != "" }

// productIn reads a cell that names a product. The products table's own cells wait until all of it is read.
func (c *cursor) productIn(f *field, cell string) string {
	if c.src.kind == products {
		return cell
	}
	if _, met := c.products().spelt[cell]; !met && !c.products().lists(cell) {
		if folded := strings.Fields(fold(cell)); len(folded) > 0 && totalWords[folded[len(folded)-1]] {
			c.failAt(f, "%s looks like a total; remove the row, or list it in products.csv if it is a product", quote(cell))
			return cell
		}
	}
	return c.product(cell)
}

func (r *reader) settleApartFrom() {
	for _, p := range r.tables.Products.Rows {
		if p.ApartFrom != nil {
			for i, other := range *p.ApartFrom {
				(*p.ApartFrom)[i] = r.product(other)
			}
		}
	}
}
