package store

import "github.com/fuelplan/fuelplan/solver/model"

// DispatchFigures are the parts of the view dispatch_report that DayFigures lacks.
type DispatchFigures struct {
	OptimisedVersion  int          `json:"optimised_version"`
	OptimisedCost     model.Money  `json:"optimised_cost"`
	OptimisedDistance model.Metres `json:"optimised_km"`
	OptimisedLitres   model.Litres `json:"optimised_litres"`
	OptimisedUnserved int          `json:"optimised_unserved"`
	// Delivered is nil where nothing is recorded. It leaves out the TopUps.
	Delivered *model.Litres `json:"delivered_litres"`
	TopUps    model.Litres  `json:"delivered_top_up_litres"`
	// Done, Failed and Open count the stops of the trips.
	Done   int `json:"stops_done"`
	Failed int `json:"stops_failed"`
	Open   int `json:"stops_open"`
}
