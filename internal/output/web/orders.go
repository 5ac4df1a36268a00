package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/internal/output/report"
	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

// orderField is an input of the order form, named after its column.
type orderField struct {
	Column, Label, Type string
	// Required fields are always shown; the others fold away until one has a value.
	Required bool
	// unset is what an empty input stands for, where that is not NULL.
	unset string
	Value string
}

var orderFields = []orderField{
	{Column: "station", Label: "Station", Type: "text", Required: true},
	{Column: "product", Label: "Product", Type: "text", Required: true},
	{Column: "litres", Label: "Litres", Type: "number", Required: true},
	{Column: "priority", Label: "Priority", Type: "number", unset: "0"},
	{Column: "min_litres", Label: "At least, litres", Type: "number"},
	{Column: "max_litres", Label: "At most, litres", Type: "number"},
	{Column: "not_before", Label: "Not before", Type: "time"},
	{Column: "not_after", Label: "Not after", Type: "time"},
	{Column: "ready_at", Label: "Ready to load at", Type: "time"},
	{Column: "latest_date", Label: "Latest date", Type: "date"},
	{Column: "tank", Label: "Tank", Type: "text"},
	{Column: "return_litres", Label: "Litres to take back", Type: "number", unset: "0"},
	{Column: "top_up", Label: "Top-up", Type: "checkbox", unset: "false"},
}

// shown is a column's value as its input has it.
func (f orderField) shown(stored map[string]string) string {
	value := stored[f.Column]
	switch {
	case value == f.unset:
		return ""
	case f.Type == "time":
		return strings.TrimSuffix(value, ":00")
	}
	return value
}

// changedFields lists the inputs that differ from what is stored.
func (d decision) changedFields(stored map[string]string) (store.OrderFields, error) {
	fields := store.OrderFields{}
	for _, f := range orderFields {
		value := strings.TrimSpace(d.Get(f.Column))
		_, notWhole := strconv.ParseInt(value, 10, 32)
		switch {
		case value == "" && f.Required:
			return nil, store.Refusal("an order needs its " + f.Column)
		case value != "" && f.Type == "number" && notWhole != nil:
			return nil, store.Refusal(fmt.Sprintf("%s %.20q is not a whole number", f.Column, value))
		case value == f.shown(stored):
		case value == "" && f.unset == "":
			fields[f.Column] = nil
		default:
			fields[f.Column] = new(cmp.Or(value, f.unset))
		}
	}
	return fields, nil
}

func addOrder(ctx context.Context, d decision) (string, error) {
	fields, err := d.changedFields(nil)
	if err != nil {
		return "", err
	}
	return d.AddOrder(ctx, d.Date, fields, d.who)
}

func changeOrder(ctx context.Context, d decision) (string, error) {
	book, err := d.OrderBook(ctx, d.Day)
	if err != nil {
		return "", err
	}
	order := findOrder(book, d.orderID())
	if order == nil {
		return "", store.Refusal("that order has been cancelled meanwhile")
	}
	fields, err := d.changedFields(order.Fields)
	if err != nil || len(fields) == 0 {
		return "the order is as it was", err
	}
	return d.ChangeOrder(ctx, order.ID, fields, d.Get("stamp"), d.who)
}

// orderID is 0, which no order has, unless the form names one.
func (f *form) orderID() int64 {
	id, _ := strconv.ParseInt(f.Get("order"), 10, 64)
	return id
}

func findOrder(book []store.BookedOrder, id int64) *store.BookedOrder {
	if at := slices.IndexFunc(book, func(o store.BookedOrder) bool { return o.ID == id }); at >= 0 {
		return &book[at]
	}
	return nil
}

type ordersPage struct {
	datedPage
	store.Catalogue
	// Book has the orders that need attention first.
	Book              []bookedOrder
	Litres            model.Litres
	Unserved, Waiting int
	// Changing is the order in the form, or nil for a new one.
	Changing    *store.BookedOrder
	Fields      []orderField
	MoreFields  bool
	UploadLimit int
}

type bookedOrder struct {
	store.BookedOrder
	Site *report.Site
	// Terms has the optional fields that are set, in words.
	Terms []string
}

func (s *site) orders(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	head, err := s.datedPage(r, f, "Orders for ", "orders")
	if err != nil {
		return err
	}
	page := ordersPage{datedPage: head, UploadLimit: uploadLimit >> 20}
	page.Post = link(page.Path, "region", page.Region)
	book, err := s.store.OrderBook(r.Context(), page.Day)
	if err != nil {
		return err
	}
	if page.Catalogue, err = s.store.Catalogue(r.Context(), page.Day); err != nil {
		return err
	}
	page.list(book)
	page.fillForm(findOrder(book, f.orderID()), f)
	return s.render(w, r, "orders page", page)
}

func (p *ordersPage) list(book []store.BookedOrder) {
	for _, o := range book {
		row := bookedOrder{BookedOrder: o, Site: &report.Site{Code: o.Station, Name: o.StationName}}
		for _, field := range orderFields {
			switch value := field.shown(o.Fields); {
			case value == "" || field.Required:
			case field.Type == "checkbox":
				row.Terms = append(row.Terms, strings.ToLower(field.Label))
			default:
				row.Terms = append(row.Terms, strings.ToLower(strings.TrimSuffix(field.Label, ", litres"))+" "+value)
			}
		}
		p.Book, p.Litres = append(p.Book, row), p.Litres+o.Litres
		switch o.Status {
		case "unserved":
			p.Unserved++
		case "waiting":
			p.Waiting++
		}
	}
	urgency := map[string]int{"unserved": 2, "waiting": 1}
	slices.SortStableFunc(p.Book, func(a, b bookedOrder) int { return urgency[b.Status] - urgency[a.Status] })
}

// fillForm keeps what was typed into a form that was refused.
func (p *ordersPage) fillForm(changing *store.BookedOrder, f *form) {
	p.Changing, p.Fields = changing, slices.Clone(orderFields)
	for i := range p.Fields {
		field := &p.Fields[i]
		if field.Value = f.Get(field.Column); changing != nil && !f.Has("station") {
			field.Value = field.shown(changing.Fields)
		}
		p.MoreFields = p.MoreFields || field.Value != "" && !field.Required
	}
}
