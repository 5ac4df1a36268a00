package table

// Measure is what a column holds, and in which unit.
type Measure int

// The measures. Each comment gives the type of the value that Get and Set pass.
const (
	Text   Measure = iota // string
	Flag                  // bool
	Days                  // string, as model.ParseWeekdays reads it
	Date                  // string, YYYY-MM-DD
	Moment                // model.LocalTime
	Clock                 // model.Clock

	// The rest are numbers, passed as float64.

	Count
	Volume      // litres
	Distance    // km
	Duration    // minutes
	Weight      // kg
	Amount      // money
	PerDistance // money for a km
	PerVolume   // money for a cubic metre
	Share       // from 0 to 1
	Density     // kg a litre
	Flow        // litres a minute
	Degrees
)

// IsNumber reports whether the measure's values are numbers.
func (m Measure) IsNumber() bool { return m >= Count }

// Codes names the codes that a column refers to.
type Codes string

// The kinds of code. A site is a depot or a station.
const (
	DepotCodes   Codes = "depot"
	StationCodes Codes = "station"
	SiteCodes    Codes = "site"
	TruckCodes   Codes = "truck"
	ProductCodes Codes = "product"
)

// Column is a column of a table, tied to a field of a row.
type Column struct {
	// Name heads the column in a file, and SQL names it in the database.
	Name, SQL string
	Measure   Measure
	// Headings are other headings for it, without a unit, separated by commas.
	Headings      string
	Required, Key bool
	// List says that a cell holds several values, which Get and Set pass as []any.
	List bool
	// Refers is the kind of code that a cell holds. With Loose set, an unknown one is only noted.
	Refers Codes
	Loose  bool
	// Positive says that a number is above 0, so that 0 in the field stands for an empty cell.
	Positive bool
	// Signed says that a whole number may be below 0.
	Signed bool
	// Numbered says that each item of a list has a compartment's number before it, as in "1=diesel".
	Numbered bool
	// Rounded says that a fraction is rounded to a whole number, not refused.
	Rounded bool
	// Word may stand in the place of a number, and is passed to Set as a string.
	Word string
	// AsText says that the database holds the number or the Word as text.
	AsText bool
	// Tidy, if set, gives the standard spelling of a file's text.
	Tidy func(string) string

	fallback any
	field    field
}

// need declares a required column. The field is a pointer into the row.
func need(name string, m Measure, field any, headings string) Column {
	c := may(name, m, field, headings)
	c.Required = true
	return c
}

// may declares an optional column.
func may(name string, m Measure, field any, headings string) Column {
	c := Column{Name: name, SQL: name, Measure: m, Headings: headings}
	c.field, c.List = fieldAt(field)
	_, c.Numbered = field.(byCompartment)
	_, c.AsText = field.(costOrNever)
	return c
}

func (c Column) key() Column                            { c.Key = true; return c }
func (c Column) also(headings string) Column            { c.Headings += "," + headings; return c }
func (c Column) inSQL(name string) Column               { c.SQL = name; return c }
func (c Column) refers(codes Codes) Column              { c.Refers = codes; return c }
func (c Column) loosely() Column                        { c.Loose = true; return c }
func (c Column) positive() Column                       { c.Positive = true; return c }
func (c Column) rounded() Column                        { c.Rounded = true; return c }
func (c Column) signed() Column                         { c.Signed = true; return c }
func (c Column) orWord(word string) Column              { c.Word = word; return c }
func (c Column) optional() Column                       { c.Required = false; return c }
func (c Column) byDefault(value any) Column             { c.fallback = value; return c }
func (c Column) tidied(tidy func(string) string) Column { c.Tidy = tidy; return c }

// Set puts a value in the row's field. Nil, for an empty cell, gives the column's
// default, or else leaves the field as it is.
func (c *Column) Set(value any) {
	if value == nil {
		value = c.fallback
	}
	if value != nil {
		c.field.set(value)
	}
}

// Get gives the field's value as the database holds it, with nil for null.
func (c *Column) Get() any {
	value := c.field.get()
	if c.Positive && value == 0.0 || value == "" {
		return c.fallback
	}
	return value
}
