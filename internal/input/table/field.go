package table

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelplan/fuelplan/solver/model"
)

// field converts between a column's values and their place in a row.
type field interface {
	get() any
	set(value any)
}

// fieldAt takes a field, or a pointer to a value that needs no conversion but that of its unit.
func fieldAt(at any) (f field, list bool) {
	if own, ok := at.(field); ok {
		_, list = own.get().([]any)
		return own, list
	}
	value := reflect.ValueOf(at).Elem()
	kind := value.Type()
	if kind.Kind() == reflect.Pointer {
		kind = kind.Elem()
	}
	return plain{value}, kind.Kind() == reflect.Slice
}

// plain is a field of one of the model's types, a pointer to one, or a list of them.
type plain struct{ reflect.Value }

func (p plain) get() any {
	switch p.Kind() {
	case reflect.Pointer:
		if p.IsNil() && p.Type().Elem().Kind() == reflect.Slice {
			return []any{}
		} else if p.IsNil() {
			return nil
		}
		return plain{p.Elem()}.get()
	case reflect.Slice:
		items := make([]any, p.Len())
		for i := range items {
			items[i] = plain{p.Index(i)}.get()
		}
		return items
	case reflect.String:
		return p.String()
	}
	switch x := p.Addr().Interface().(type) {
	case *bool, *float64, *model.Clock, *model.LocalTime:
		return p.Interface()
	case *model.Weekdays:
		return x.String()
	case *model.Metres:
		return x.Km()
	case *model.Seconds:
		return x.Minutes()
	case interface{ Float() float64 }:
		return x.Float()
	}
	return float64(p.Int())
}

func (p plain) set(value any) {
	items, isList := value.([]any)
	switch x := p.Addr().Interface().(type) {
	case *string:
		*x = value.(string)
	case *model.Weekdays:
		*x, _ = model.ParseWeekdays(value.(string)) // the file's reader or the schema has checked it
	case *model.Metres:
		*x = model.Kilometres(value.(float64))
	case *model.Seconds:
		*x = model.Minutes(value.(float64))
	case *model.Money:
		*x = model.MoneyOf(value.(float64))
	case *model.Share:
		*x = model.ShareOf(value.(float64))
	case *model.Density:
		*x = model.DensityOf(value.(float64))
	default:
		switch {
		case isList && len(items) == 0:
		case p.Kind() == reflect.Pointer:
			p.Set(reflect.New(p.Type().Elem()))
			plain{p.Elem()}.set(value)
		case isList:
			p.Set(reflect.MakeSlice(p.Type(), len(items), len(items)))
			for i, item := range items {
				plain{p.Index(i)}.set(item)
			}
		default:
			p.Set(reflect.ValueOf(value).Convert(p.Type()))
		}
	}
}

// coordinate is half of a position. The other half is NaN until it is set too.
type coordinate struct {
	position **model.Position
	lon      bool
}

func (c coordinate) get() any {
	if *c.position == nil {
		return nil
	}
	return *c.half()
}

func (c coordinate) set(value any) {
	if *c.position == nil {
		*c.position = &model.Position{Lat: math.NaN(), Lon: math.NaN()}
	}
	*c.half() = value.(float64)
}

func (c coordinate) half() *float64 {
	if c.lon {
		return &(*c.position).Lon
	}
	return &(*c.position).Lat
}

func checkPosition(p *model.Position) (column, fault string) {
	if p != nil && math.IsNaN(p.Lat+p.Lon) {
		fault = "give both lat and lon, or neither"
	}
	return "", fault
}

// stopLimit is a number of stops, or the word for no limit.
type stopLimit struct{ stops *int }

func (s stopLimit) get() any { return float64(*s.stops) }

func (s stopLimit) set(value any) {
	*s.stops = model.NoStopLimit
	if n, ok := value.(float64); ok {
		*s.stops = int(n)
	}
}

// negated is a flag that the model holds the other way round.
type negated struct{ flag *bool }

func (n negated) get() any      { return !*n.flag }
func (n negated) set(value any) { *n.flag = !value.(bool) }

// byCompartment is a list of products such as "1=diesel".
type byCompartment struct{ products *map[int]string }

func (b byCompartment) get() any {
	items := []any{}
	for _, number := range slices.Sorted(maps.Keys(*b.products)) {
		items = append(items, fmt.Sprintf("%d=%s", number, (*b.products)[number]))
	}
	return items
}

func (b byCompartment) set(value any) {
	for _, item := range value.([]any) {
		if *b.products == nil {
			*b.products = map[int]string{}
		}
		digits, product, _ := strings.Cut(item.(string), "=")
		number, _ := strconv.Atoi(strings.TrimSpace(digits))
		(*b.products)[number] = strings.TrimSpace(product)
	}
}

const never = "never"

// costOrNever is the cost of a changeover, or the word that forbids it.
type costOrNever struct{ *model.Changeover }

func (c costOrNever) get() any {
	if c.Never {
		return never
	}
	return strconv.FormatFloat(c.Cost.Float(), 'f', -1, 64)
}

func (c costOrNever) set(value any) {
	amount, _ := strconv.ParseFloat(fmt.Sprint(value), 64)
	c.Cost, c.Never = model.MoneyOf(amount), value == never
}
