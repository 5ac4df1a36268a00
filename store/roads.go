package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Network is all depots and stations, and the roads among them.
type Network struct {
	Sites []NetworkSite
	// Roads have their ends and their times, and no more.
	Roads []model.Road
}

// NetworkSite is a depot or a station.
type NetworkSite struct {
	Region, Code string
	Position     *model.Position
}

// ReadNetwork reads the network in one snapshot, less the roads that a router gave
// to and from the stale sites. Those stay in the database until AddRoads replaces them.
func (s *Store) ReadNetwork(ctx context.Context, stale []string) (*Network, error) {
	n := &Network{}
	err := s.inSnapshot(ctx, func(tx pgx.Tx) (err error) {
		n.Sites, err = scanAll(ctx, tx, func(s *NetworkSite) []any { return []any{&s.Region, &s.Code, &s.Position} },
			`SELECT region, code, CASE WHEN lat IS NOT NULL THEN json_build_object('lat', lat, 'lon', lon) END FROM (
				SELECT region, depot AS code, lat, lon FROM fuelplan.depots
				UNION ALL SELECT region, station, lat, lon FROM fuelplan.stations) AS sites
			ORDER BY length(code), code COLLATE "C"`)
		if err != nil {
			return err
		}
		n.Roads, err = scanAll(ctx, tx, func(r *model.Road) []any { return []any{&r.From, &r.To, &r.Time} },
			`SELECT from_site, to_site, (minutes * 60)::bigint FROM fuelplan.roads
			WHERE (source = $1 AND (from_site = ANY ($2) OR to_site = ANY ($2))) IS NOT TRUE`, routedSource, stale)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("read the sites and roads: %w", err)
	}
	return n, nil
}

// AddRoads stores roads from a router, each with its time. They replace the
// router's earlier ones. Any other road gets only the minutes, and only if it has none.
func (s *Store) AddRoads(ctx context.Context, roads []model.Road) error {
	from, to := make([]string, len(roads)), make([]string, len(roads))
	km, minutes := make([]float64, len(roads)), make([]float64, len(roads))
	for i, road := range roads {
		from[i], to[i], km[i], minutes[i] = road.From, road.To, road.Distance.Km(), road.Time.Minutes()
	}
	_, err := s.pool.Exec(ctx, `
		INSERT INTO fuelplan.roads AS r (from_site, to_site, km, minutes, source)
		SELECT *, $5::text FROM unnest($1::text[], $2::text[], $3::float8[], $4::float8[])
		ON CONFLICT (from_site, to_site) DO UPDATE
		SET minutes = excluded.minutes, km = CASE WHEN r.source = $5 THEN excluded.km ELSE r.km END
		WHERE r.minutes IS NULL OR r.source = $5`,
		from, to, km, minutes, routedSource)
	if err != nil {
		return fmt.Errorf("store the roads: %w", err)
	}
	return nil
}
