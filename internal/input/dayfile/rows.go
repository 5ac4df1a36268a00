package dayfile

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

// read reads every row of a sheet into its table.
func (t *Table[T]) read(c *cursor) {
	t.open(c.src, c.names())
	next := rowReader(c, t.of)
	for line := range c.lines() {
		row := next()
		if column, fault := t.of.Check(row); fault != "" && c.badLine != line {
			c.fail(c.place(column), "%s", fault)
		}
		t.add(line, *row)
	}
}

// rowReader gives a function that reads the cursor's row. Its result is valid until the next call.
func rowReader[T any](c *cursor, of *table.Of[T]) func() *T {
	row, columns := of.Bind()
	fields := make([]*field, len(columns))
	for i := range columns {
		fields[i] = c.field(columns[i].Name)
	}
	return func() *T {
		*row = *new(T)
		for i, f := range fields {
			switch column := &columns[i]; {
			case f != nil:
				column.Set(c.value(f))
			case column.Required && column.Name == "date":
				column.Set(c.date)
			default:
				column.Set(nil)
			}
		}
		return row
	}
}

// value reads a cell as table.Column.Set takes it. An empty or bad cell gives nil.
func (c *cursor) value(f *field) any {
	cell := c.usable(f)
	switch {
	case cell == "":
		return nil
	case f.Word != "" && strings.EqualFold(cell, f.Word):
		return f.Word
	case f.Numbered:
		return c.byCompartment(f, cell)
	case !f.List:
		return c.item(f, cell)
	}
	var values []any
	for _, item := range c.split(f, cell) {
		if value := c.item(f, item); value != nil {
			values = append(values, value)
		}
	}
	return values
}

// item reads one value: a whole cell, or an item of its list.
func (c *cursor) item(f *field, cell string) any {
	switch f.Measure {
	case table.Text:
		return c.text(f, cell)
	case table.Flag:
		return c.flag(f, cell)
	case table.Days:
		return c.weekdays(f, cell)
	case table.Date:
		return c.dateIn(f, cell)
	case table.Moment:
		return c.momentIn(f, cell)
	case table.Clock:
		if c.src.kind == hours && strings.EqualFold(cell, "closed") {
			return nil
		}
		return c.clockIn(f, cell)
	case table.Count, table.Volume, table.Weight:
		return c.integer(f, cell)
	}
	x, ok := c.number(f, cell)
	if ok && f.Positive && x < 0.0005 {
		c.failAt(f, "%s must be above 0; leave it empty if it is not known", quote(cell))
	} else if ok {
		return x
	}
	return nil
}

func (c *cursor) text(f *field, cell string) any {
	switch {
	case len(cell) > maxText:
		c.failAt(f, "the text is over the limit of %d bytes", maxText)
		return nil
	case f.Tidy != nil:
		return f.Tidy(cell)
	case f.Refers != "":
		return c.code(f, cell)
	}
	return cell
}

var (
	yesWords = words("yes, y, true, 1, x, ναι, αληθές")
	noWords  = words("no, n, false, 0, όχι, ψευδές")
)

func (c *cursor) flag(f *field, cell string) any {
	word := squash(strings.TrimSuffix(cell, ".0"))
	if !yesWords[word] && !noWords[word] {
		c.failAt(f, "%s is neither yes nor no", quote(cell))
		return nil
	}
	return yesWords[word]
}

var (
	everyDay  = words("daily, all, every day, all days")
	dayRanges = strings.NewReplacer(" to ", "-", "/", "|", ".", "", "weekdays", "mon-fri", "weekends", "sat|sun", "weekend", "sat|sun")
	shortDay  = regexp.MustCompile(`\b(mo|tu|we|th|fr|sa|su)\b`)
	shortDays = map[string]string{"mo": "mon", "tu": "tue", "we": "wed", "th": "thu", "fr": "fri", "sa": "sat", "su": "sun"}
)

func (c *cursor) weekdays(f *field, cell string) any {
	if everyDay[squash(cell)] {
		return nil
	}
	days, err := model.ParseWeekdays(shortDay.ReplaceAllStringFunc(dayRanges.Replace(strings.ToLower(cell)), func(day string) string { return shortDays[day] }))
	if err != nil {
		c.failAt(f, "%v", err)
	}
	return days.String()
}

// numberedItem starts an item of a list by compartments.
var numberedItem = regexp.MustCompile(`(?:^|[|,;]) ?([1-9]\d?) ?[=:] ?`)

// byCompartment reads a list such as "1=heating oil|2=diesel".
func (c *cursor) byCompartment(f *field, cell string) any {
	var items []any
	products, seen := numberedItem.Split(strings.TrimRight(cell, "|,; "), -1), map[string]bool{}
	for i, match := range numberedItem.FindAllStringSubmatch(cell, len(products)-1) {
		number, product := match[1], strings.TrimSpace(products[i+1])
		if seen[number] || product == "" || strings.ContainsAny(product, "|=") {
			break
		}
		seen[number], items = true, append(items, fmt.Sprint(number, "=", c.text(f, product)))
	}
	if products[0] != "" || len(items) < len(products)-1 {
		c.failAt(f, "%s must give each compartment once, with its product, as in 1=heating oil|2=diesel", quote(cell))
		return nil
	}
	return items
}

func (c *cursor) integer(f *field, cell string) any {
	least := int64(0)
	if f.Positive {
		least = 1
	} else if f.Signed {
		least = math.MinInt32
	}
	n, ok := c.whole(f, cell)
	if ok && n < least {
		c.failAt(f, "%s must be at least %d", quote(cell), least)
	} else if ok {
		return float64(n)
	}
	return nil
}

// split gives the items of a list.
func (c *cursor) split(f *field, cell string) []string {
	if f.Measure == table.Text {
		return c.splitCodes(f, cell)
	}
	items := f.items(cell)
	if len(items) > model.MaxCompartments {
		c.failAt(f, "there are %d compartments, and the limit is %d", len(items), model.MaxCompartments)
		return nil
	}
	for i, item := range items {
		if i > 0 && f.factor == 1 && len(items[i-1]) < 3 && len(item) == 3 && !strings.ContainsAny(cell, "|;/,") {
			c.failAt(f, "%s may be one compartment or two; write no spaces inside a number, or separate the compartments with |",
				quote(items[i-1]+" "+item))
		}
	}
	return items
}

// checkKeys reports each row whose key an earlier row has.
func (t *Table[T]) checkKeys(r *reader) {
	if t.of.Row == "" {
		return
	}
	row, columns := t.of.Bind()
	first := make(map[string]int, len(t.Rows))
	for i := range t.Rows {
		var key []byte
		var last string
		*row = t.Rows[i]
		for _, column := range columns {
			if column.Key {
				key, last = fmt.Appendln(key, column.Get()), column.Name
			}
		}
		if earlier, twice := first[string(key)]; !twice {
			first[string(key)] = i
		} else if at := t.place(i, last); !r.failedLine(at) && !r.failedLine(t.place(earlier, "")) {
			r.fail(at, "%s is listed twice; the first is at %s", t.of.Row, t.place(earlier, ""))
		}
	}
}
