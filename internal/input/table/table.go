// Package table declares the input tables: their names, keys, columns, units and
// headings. Reading day files, importing them and reading a day back from the
// database all follow from these declarations.
package table

// Table is an input table, as a day file and in the database.
type Table struct {
	Name string
	// Names are other names of its file or sheet, separated by commas.
	Names   string
	Columns []Column
	// Row is what a message calls a row whose key is listed twice. It is empty
	// where rows may repeat, or where the model finds them.
	Row string
	// Repeats says that rows may share a key. The database tells them apart by an id.
	Repeats bool
	// Log says that a file only adds the rows that the table lacks, and removes none.
	Log bool
	// Whole says that the table is one thing, which an imported file replaces.
	Whole bool
	// Lasting says that a row left over does no harm, and its loss would. A copy of
	// the file in another folder then stands in for it only if it has every row.
	Lasting bool
}

// Of is a table whose rows are read into values of the type T.
type Of[T any] struct {
	*Table
	columns func(*T) []Column
	check   func(*T) (column, fault string)
}

func declare[T any](t Table, columns func(*T) []Column) *Of[T] {
	t.Columns = columns(new(T))
	return &Of[T]{Table: &t, columns: columns}
}

// checked adds a rule across the cells of a file's row. The database has it as a constraint.
func (t *Of[T]) checked(check func(*T) (column, fault string)) *Of[T] {
	t.check = check
	return t
}

// Check says what is wrong with a row of a file and in which column, or gives no fault.
func (t *Of[T]) Check(row *T) (column, fault string) {
	if t.check == nil {
		return "", ""
	}
	return t.check(row)
}

// Bind gives an empty row, and columns whose Get and Set work on that row.
func (t *Of[T]) Bind() (*T, []Column) {
	row := new(T)
	return row, t.columns(row)
}
