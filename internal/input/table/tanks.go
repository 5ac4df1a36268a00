package table

import "github.com/fuelplan/fuelplan/solver/model"

// Reading is what a tank held at a time.
type Reading struct {
	Station, Tank string
	Time          model.LocalTime
	Litres        model.Litres
}

// Tanks are the stations' tanks that fuelplan keeps filled.
var Tanks = declare(Table{Name: "tanks", Names: "δεξαμενές", Row: "the station's tank", Lasting: true}, func(t *model.Tank) []Column {
	return []Column{
		station(&t.Station).key(), tank(&t.Code).key(), product(&t.Product),
		need("capacity_litres", Volume, &t.Capacity, "capacity, size, χωρητικότητα"),
		may("safe_fill_litres", Volume, &t.SafeFill, "safe fill, safe fill level").positive(),
		may("heel_litres", Volume, &t.Heel, "heel, dead stock"),
		may("daily_litres", Volume, &t.Daily, "daily, daily sales").positive(),
	}
})

// Readings are the tanks' levels. A gauge's error code may be a negative number.
var Readings = declare(Table{Name: "readings", Names: "tank readings, μετρήσεις", Log: true}, func(r *Reading) []Column {
	return []Column{
		station(&r.Station).key(), tank(&r.Tank).key(),
		need("time", Moment, &r.Time, "timestamp, date time, read at").key(),
		need("litres", Volume, &r.Litres, "liters, λίτρα, volume, level, stock").signed().rounded().key(),
	}
})

func tank(code *string) Column {
	return need("tank", Text, code, "tank code, tank id, tank no, tank number, δεξαμενή")
}
