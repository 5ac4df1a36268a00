package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// roads narrows the stations to those that the day involves and reads the roads
// among them, which keeps a small day in a large network small.
func (r inputReader) roads(ctx context.Context) (err error) {
	p := r.Problem
	all := p.Stations
	p.Stations = involved(p, r.revising.loadedFor()...)
	if p.Roads, err = r.roadsAmong(ctx, siteCodes(p)); err != nil || len(p.Stations) == len(all) {
		return err
	}
	if needsDetours(p) {
		p.Stations = all
	} else if widened, err := r.addWaypoints(ctx, all); err != nil || !widened {
		return err
	}
	p.Roads, err = r.roadsAmong(ctx, siteCodes(p))
	return err
}

// addWaypoints adds the other stations that a truck may have to drive through, because
// two of the day's sites have neither a road between them nor both their coordinates.
func (r inputReader) addWaypoints(ctx context.Context, all []model.Station) (added bool, err error) {
	p := r.Problem
	unplaced := unplacedWithGaps(p)
	if len(unplaced) == 0 {
		return false, nil
	}
	// A way leads through a site only if there is another to go on to. Coordinates lead anywhere.
	useful, err := scanAll(ctx, r.tx, oneColumn[string], `
		WITH ends AS (SELECT from_site AS site, to_site AS other FROM fuelplan.roads UNION ALL SELECT to_site, from_site FROM fuelplan.roads)
		SELECT site FROM ends JOIN fuelplan.stations s ON s.station = site
		WHERE s.region = $1 AND EXISTS (SELECT FROM fuelplan.roads WHERE from_site = ANY ($2) OR to_site = ANY ($2))
		GROUP BY site HAVING min(other) <> max(other) OR bool_or(s.lat IS NOT NULL)`, r.Region, unplaced)
	keep, before := siteNumbers(slices.Concat(siteCodes(p), useful)), len(p.Stations)
	p.Stations = slices.DeleteFunc(all, func(s model.Station) bool { _, kept := keep[s.Code]; return !kept })
	return len(p.Stations) > before, err
}

// unplacedWithGaps lists the sites that have no coordinates, and no road to some other site.
func unplacedWithGaps(p *model.Problem) (codes []string) {
	sites := siteCodes(p)
	numbers, joined := siteNumbers(sites), make([][]bool, len(sites))
	for i := range sites {
		if i < len(p.Depots) && p.Depots[i].Position == nil || i >= len(p.Depots) && p.Stations[i-len(p.Depots)].Position == nil {
			joined[i] = make([]bool, len(sites))
			joined[i][i] = true
		}
	}
	for i := range p.Roads {
		from, to := numbers[p.Roads[i].From], numbers[p.Roads[i].To]
		if joined[from] != nil {
			joined[from][to] = true
		}
		if joined[to] != nil {
			joined[to][from] = true
		}
	}
	for i, others := range joined {
		if slices.Contains(others, false) {
			codes = append(codes, sites[i])
		}
	}
	return codes
}

// needsDetours reports whether some station's freight is priced by its shortest
// drive from a depot, which may pass stations that order nothing.
func needsDetours(p *model.Problem) bool {
	if len(p.Zones) == 0 {
		return false
	}
	for _, depot := range p.Depots {
		joined := map[string]bool{}
		for i := range p.Roads {
			if road := &p.Roads[i]; road.From == depot.Code || road.To == depot.Code {
				joined[road.From], joined[road.To] = true, true
			}
		}
		if slices.ContainsFunc(p.Stations, func(s model.Station) bool {
			return !joined[s.Code] && (s.Position == nil || depot.Position == nil)
		}) {
			return true
		}
	}
	return false
}

// siteCodes lists the depots and then the stations.
func siteCodes(p *model.Problem) []string {
	codes := make([]string, 0, len(p.Depots)+len(p.Stations))
	for _, depot := range p.Depots {
		codes = append(codes, depot.Code)
	}
	for _, station := range p.Stations {
		codes = append(codes, station.Code)
	}
	return codes
}

func siteNumbers(codes []string) map[string]int32 {
	numbers := make(map[string]int32, len(codes))
	for i, code := range codes {
		numbers[code] = int32(i)
	}
	return numbers
}

// roadsAmong gives the roads in the order of the sites. There may be millions, so
// they are sorted here, without pointers, and share the sites' strings.
func (r inputReader) roadsAmong(ctx context.Context, sites []string) ([]model.Road, error) {
	type leg struct {
		to, metres, seconds int32
		toll                int64
	}
	var (
		numbers  = siteNumbers(sites)
		legsFrom = make([][]leg, len(sites))
		from, to []byte
		next     leg
	)
	// IS TRUE keeps the second list out of the index, which would be searched once for every pair.
	rows, _ := r.tx.Query(ctx, `
		SELECT from_site, to_site, floor(km * 1000 + 0.5)::integer, coalesce(floor(minutes * 60 + 0.5)::integer, -1),
			CASE WHEN toll = 0 THEN 0 ELSE (toll * 1000000)::bigint END
		FROM fuelplan.roads WHERE from_site = ANY ($1) AND (to_site = ANY ($1)) IS TRUE`, sites)
	tag, err := pgx.ForEachRow(rows, []any{&from, &to, &next.metres, &next.seconds, &next.toll}, func() error {
		next.to = numbers[string(to)]
		list := &legsFrom[numbers[string(from)]]
		*list = append(*list, next)
		return nil
	})
	if err != nil || tag.RowsAffected() == 0 {
		return nil, err
	}
	roads, times := make([]model.Road, 0, tag.RowsAffected()), make([]model.Seconds, tag.RowsAffected())
	for site, legs := range legsFrom {
		slices.SortFunc(legs, func(a, b leg) int { return int(a.to - b.to) })
		for _, l := range legs {
			road := model.Road{From: sites[site], To: sites[l.to], Distance: model.Metres(l.metres), Toll: model.Money(l.toll)}
			if l.seconds >= 0 {
				road.Time = &times[len(roads)]
				*road.Time = model.Seconds(l.seconds)
			}
			roads = append(roads, road)
		}
	}
	return roads, nil
}
