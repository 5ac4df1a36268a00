package osrm

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// MaxSites bounds the sites of one region, which have four million roads.
const MaxSites = 2000

// ErrTooManySites marks a region over MaxSites.
var ErrTooManySites = fmt.Errorf("roads are filled in for at most %d sites of one region", MaxSites)

// Server is an OSRM server, and how it is to be used.
type Server struct {
	URL string
	// Batch is the most sources, and the most destinations, of one request.
	Batch int
	// MaxSnap is how far from a road a site may lie.
	MaxSnap model.Metres
}

// Site is a depot or a station. Position is nil where it has none.
type Site struct {
	Code     string
	Position *model.Position
}

// Report is what filling in one region came to.
type Report struct {
	// Added counts the new roads, and Timed the old ones that got their minutes.
	Added, Timed, Requests int
	// Far has the sites that lie beyond MaxSnap, with their distances. They get no roads.
	Far map[string]model.Metres
	// Unplaced has the sites with no coordinates.
	Unplaced []string
	// NoRoute has the pairs that the server cannot join both ways. They get no road.
	NoRoute [][2]string
	// Impossible has the pairs for which the server gives figures that are no drive. They get no road.
	Impossible []Impossible
}

// Impossible is an answer such as a negative distance.
type Impossible struct {
	From, To        string
	Metres, Seconds float64
}

// The states of the road from one site to another.
const (
	absent byte = iota
	untimed
	complete
)

type filler struct {
	server  *url.URL
	batch   int
	maxSnap model.Metres
	sites   []Site // those with a position
	states  []byte // row by row
	cells   map[[2]int]cell
	// impossible is by the pair of sites, the lower number first.
	impossible map[[2]int]Impossible
	report     *Report
}

// Fill asks for what the roads lack, and hands it to save batch by batch: both ways
// of each pair that has no road, and the minutes of each road that has none. Such
// a road comes with the server's distance, which save must not keep. The report is
// good even beside an error, and a second run asks only for what is still missing.
func (s Server) Fill(ctx context.Context, sites []Site, roads []model.Road, save func([]model.Road) error) (*Report, error) {
	f := &filler{batch: max(s.Batch, 1), maxSnap: s.MaxSnap, report: &Report{Far: map[string]model.Metres{}}}
	var err error
	if f.server, err = url.Parse(s.URL); err != nil || f.server.Host == "" {
		return f.report, errors.New("osrm.url is not the address of a server")
	}
	numbers := map[string]int{}
	var all []int
	for _, site := range sites {
		if site.Position == nil {
			f.report.Unplaced = append(f.report.Unplaced, site.Code)
			continue
		}
		numbers[site.Code], all, f.sites = len(all), append(all, len(all)), append(f.sites, site)
	}
	if len(all) > MaxSites {
		return f.report, fmt.Errorf("%w, and this one has %d", ErrTooManySites, len(all))
	}
	f.states = make([]byte, len(all)*len(all))
	for _, road := range roads {
		from, knownFrom := numbers[road.From]
		if to, knownTo := numbers[road.To]; knownFrom && knownTo {
			if f.states[from*len(all)+to] = untimed; road.Time != nil {
				f.states[from*len(all)+to] = complete
			}
		}
	}
	blocks := slices.Collect(slices.Chunk(all, f.batch))
	for i, a := range blocks {
		for _, b := range blocks[i:] {
			if err := f.fillBetween(ctx, a, b, save); err != nil {
				return f.report, err
			}
		}
	}
	return f.report, nil
}

func (f *filler) state(from, to int) byte { return f.states[from*len(f.sites)+to] }

// wanted is false for the way back of a road listed one way: that road serves both.
func (f *filler) wanted(from, to int) bool {
	_, farFrom := f.report.Far[f.sites[from].Code]
	_, farTo := f.report.Far[f.sites[to].Code]
	return from != to && !farFrom && !farTo &&
		(f.state(from, to) == untimed || f.state(from, to) == absent && f.state(to, from) == absent)
}

func (f *filler) snapped(site int, metres float64) {
	if distance := model.Kilometres(metres / 1000); distance > f.maxSnap {
		f.report.Far[f.sites[site].Code] = distance
	}
}

// fillBetween saves both ways between two blocks of sites together, because one
// way alone would be taken to serve both.
func (f *filler) fillBetween(ctx context.Context, a, b []int, save func([]model.Road) error) error {
	ways := [][2][]int{{a, b}, {b, a}}
	if a[0] == b[0] {
		ways = ways[:1]
	}
	f.cells, f.impossible = map[[2]int]cell{}, map[[2]int]Impossible{}
	var pairs [][2]int
	for _, way := range ways {
		sources, destinations := map[int]bool{}, map[int]bool{}
		for _, from := range way[0] {
			for _, to := range way[1] {
				if f.wanted(from, to) {
					sources[from], destinations[to], pairs = true, true, append(pairs, [2]int{from, to})
				}
			}
		}
		if len(sources) > 0 {
			if err := f.table(ctx, slices.Sorted(maps.Keys(sources)), slices.Sorted(maps.Keys(destinations))); err != nil {
				return err
			}
		}
	}
	roads, timed := f.roads(pairs)
	if len(roads) == 0 {
		return nil
	}
	if err := save(roads); err != nil {
		return err
	}
	f.report.Added += len(roads) - timed
	f.report.Timed += timed
	return nil
}

func (f *filler) roads(pairs [][2]int) (roads []model.Road, timed int) {
	listed := map[Impossible]bool{}
	for _, pair := range pairs {
		from, to := pair[0], pair[1]
		c, there := f.cells[pair]
		_, back := f.cells[[2]int{to, from}]
		isNew := f.state(from, to) == absent
		answer, impossible := f.impossible[[2]int{min(from, to), max(from, to)}]
		switch {
		case !f.wanted(from, to): // an answer has shown one of them to be far
		case there && (back || !isNew):
			roads = append(roads, model.Road{From: f.sites[from].Code, To: f.sites[to].Code, Distance: c.distance, Time: &c.time})
			if !isNew {
				timed++
			}
		case impossible:
			if !listed[answer] {
				listed[answer] = true
				f.report.Impossible = append(f.report.Impossible, answer)
			}
		case isNew && from < to:
			f.report.NoRoute = append(f.report.NoRoute, [2]string{f.sites[from].Code, f.sites[to].Code})
		}
	}
	return roads, timed
}
