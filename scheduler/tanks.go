package scheduler

import (
	"context"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	// forecastEvery is how old the view tank_outlook may grow.
	forecastEvery = time.Hour
	// tankCheckEvery is how soon a new tank, or a failure, is seen to.
	tankCheckEvery = time.Minute
)

// watchTanks keeps the tanks' outlook fresh and prunes their readings, until ctx
// ends. It runs beside the sweeps, since a large network takes longer than one may.
func (d *Daemon) watchTanks(ctx context.Context) {
	db, log := d.Planner.Store, d.Planner.log()
	zone, err := time.LoadLocation(d.Planner.TimeZone)
	if err != nil {
		log.Error("the tanks are not watched", "error", err)
		return
	}
	ticks := time.NewTicker(tankCheckEvery)
	defer ticks.Stop()
	var trouble string
	for {
		now := d.now().In(zone)
		done, err := db.ForecastTanks(ctx, now, forecastEvery)
		d.reportRisks(done.AtRisk, now)
		if done.Tanks > 0 && d.KeepReadings > 0 {
			var pruned int64
			if pruned, err = db.PruneReadings(ctx, now.Add(-d.KeepReadings)); pruned > 0 {
				log.Info("readings pruned", "count", pruned)
			}
		}
		if err == nil {
			trouble = ""
		} else if ctx.Err() == nil && err.Error() != trouble {
			trouble = err.Error()
			log.Warn("the tanks' outlook is not up to date", "error", err)
		}
		select {
		case <-ticks.C:
		case <-ctx.Done():
			return
		}
	}
}

func (d *Daemon) reportRisks(rows []store.TankRow, now time.Time) {
	byRegion := map[string][]model.TankOutlook{}
	for _, row := range rows {
		byRegion[row.Region] = append(byRegion[row.Region], row.TankOutlook)
	}
	for region, tanks := range byRegion {
		d.Planner.log().Warn("tanks could run dry before their next delivery", "region", region, "count", len(tanks))
		if d.AtRisk != nil {
			d.AtRisk(store.Day{Region: region, Date: now.Format(time.DateOnly)}, tanks)
		}
	}
}
