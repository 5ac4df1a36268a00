package store_test

import (
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/testkit/storetest"
	"github.com/fuelplan/fuelplan/solver/model"
)

func TestTheViewsFollowEachOrderRow(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, `
		INSERT INTO orders (delivery_date, station, product, litres, return_litres)
		SELECT '2024-03-01', station, 'diesel', litres, back FROM (VALUES
			('A', 1000, 0), ('A', 2000, 0), ('A', 900, 0), ('A', 300, 0), ('A', 500, 0), ('A', 400, 0), ('A', 700, 0), ('A', 600, 0),
			('B', 0, 50), ('C', 1000, 0)) AS o (station, litres, back)`)
	in := inputOf(t, db, "2024-03-01")
	index := map[int64]int{}
	for i, order := range in.Problem.Orders {
		index[order.ID] = i
	}
	row := func(id int64) *model.Order { return &in.Problem.Orders[index[id]] }
	row(1).Tank, row(2).Tank, row(7).Tank, row(8).LaterCost = "north", "south", "north", new(model.MoneyOf(5))
	diesel := func(compartment int, litres model.Litres, tank string) model.Load {
		return model.Load{Compartment: compartment, Product: "diesel", Litres: litres, Tank: tank}
	}
	left := func(litres model.Litres, tank, reason string) model.Unserved {
		return model.Unserved{Station: "A", Product: "diesel", Litres: litres, Tank: tank, Cause: model.CauseFleet, Reason: reason}
	}
	saveAs(t, db, in, &model.Plan{
		Trips: []model.Trip{
			{Truck: "T1", Number: 1, Depot: "D", Stops: []model.Stop{
				{Station: "A", Orders: []int{index[1], index[2]}, Loads: []model.Load{diesel(1, 1000, "north"), diesel(2, 2000, "south")}},
			}},
			{Truck: "T2", Number: 1, Depot: "D", Stops: []model.Stop{
				{Station: "A", Orders: []int{index[3]}, Loads: []model.Load{diesel(1, 900, "")}},
				{Station: "B", Returns: []model.Quantity{{Product: "diesel", Litres: 50}}},
				{Station: "C", Loads: []model.Load{diesel(2, 1000, "")}},
			}},
		},
		// Rows 4, 5 and 6 have 300, 500 and 400 l, so only 5 | 4 + 6 gives these sums.
		Unserved: []model.Unserved{left(500, "", "closed"), left(700, "", "no truck"), left(700, "north", "no supply")},
	})
	db.SQL(`INSERT INTO orders (delivery_date, station, product, litres, return_litres) VALUES ('2024-03-01', 'B', 'petrol', 0, 10)`)

	db.Want(`SELECT order_id, status, trucks, reason FROM order_status ORDER BY 1`,
		"1|planned|{T1}|", "2|planned|{T1}|", "3|planned|{T2}|", "4|unserved||no truck", "5|unserved||closed", "6|unserved||no truck",
		"7|unserved||no supply", "8|later||", "9|planned|{T2}|", "10|planned|{T2}|", "11|waiting||")
	db.Want(`SELECT truck, station, tank, order_ids FROM assignments ORDER BY truck, stop, compartment`,
		"T1|A|north|{1}", "T1|A|south|{2}", "T2|A||{3}", "T2|C||{10}")
	db.Want(`SELECT litres, tank, order_ids FROM unserved_orders ORDER BY reason`, "500||{5}", "700|north|{7}", "700||{4,6}")
	db.Want(`SELECT order_ids FROM stops ORDER BY truck, stop`, "{1,2}", "{3}", "{9}", "{10}")
}

func TestTheViewsShowCostsBoundsDepotsAndShifts(t *testing.T) {
	t.Parallel()
	db := storetest.New(t, storetest.Network, storetest.Orders("2024-03-01"))
	stop := func(station, product string, via ...string) []model.Stop {
		return []model.Stop{{Station: station, Via: via, Loads: []model.Load{{Compartment: 2, Product: product, Litres: 2000}}}}
	}
	saveAs(t, db, inputOf(t, db, "2024-03-01"), &model.Plan{
		Cost:      model.Cost{Total: model.MoneyOf(60), Supply: model.MoneyOf(12.5), Changeovers: model.MoneyOf(7)},
		Deviation: model.MoneyOf(200), Bound: new(model.MoneyOf(257)), GapPercent: new(5.0),
		Trips: []model.Trip{
			{Truck: "T1", Number: 1, Depot: "D", Stops: stop("A", "diesel")},
			{
				Truck: "T1", Number: 2, Depot: "D", Shift: 2, Driver: "nights", ReturnsTo: "Y", Stops: stop("B", "petrol", "A"),
				Approach: &model.Approach{From: "Y", Distance: 4500, LeavesAt: time.Date(2024, 3, 1, 18, 0, 0, 0, time.UTC)},
			},
		},
	})
	db.Want(`SELECT supply_cost, changeover_cost, deviation, bound, gap_percent FROM cost_report`, "12.5|7|200|257|5")
	db.Want(`SELECT depot, shift, driver, approach_from, approach_km, approach_leaves_at, returns_to FROM trips ORDER BY trip`,
		"D|1|||||D", "D|2|nights|Y|4.5|2024-03-01 18:00:00+00|Y")
	db.Want(`SELECT via FROM stops ORDER BY trip`, "{}", "{A}")
}
