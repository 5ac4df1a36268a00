// Package osrmtest is a loopback stand-in for OSRM's table service, built from its
// documented API. Its world is a grid of streets, so tests can work out each answer.
package osrmtest

import (
	"encoding/json"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

// World describes the map. A degree is 100 km north or south, 80 km east and 90 km
// west, and trucks do 10 m a second. The map ends at latitude 42 and longitude 30:
// a point beyond it is snapped to the edge, as OSRM snaps any point to some road.
type World struct {
	// MaxTable is osrm-routed's --max-table-size; 0 is its default of 100.
	MaxTable int
	// NoRoute tells the drives that are impossible, by their latitudes.
	NoRoute func(fromLat, toLat float64) bool
	// Negative tells the drives whose distance comes out below zero, as a few of OSRM's do.
	Negative func(fromLat, toLat float64) bool
	// FailAt is the number of a request that fails.
	FailAt int64
}

// Server is a running stand-in.
type Server struct {
	URL      string
	Requests atomic.Int64
	world    World
}

// Start serves a world until the test ends.
func Start(tb testing.TB, world World) *Server {
	if world.MaxTable == 0 {
		world.MaxTable = 100
	}
	s := &Server{world: world}
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	tb.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

type waypoint struct {
	Location [2]float64 `json:"location"`
	Distance float64    `json:"distance"`
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	if s.Requests.Add(1) == s.world.FailAt {
		http.Error(w, "bad gateway", http.StatusBadGateway)
		return
	}
	if len(r.RequestURI) > 25_000 {
		panic(http.ErrAbortHandler) // osrm-routed closes the connection
	}
	answer := s.table(r)
	if answer["code"] != "Ok" {
		w.WriteHeader(http.StatusBadRequest)
	}
	_ = json.NewEncoder(w).Encode(answer) // the client reports a broken answer
}

func (s *Server) table(r *http.Request) map[string]any {
	refuse := func(code, message string) map[string]any { return map[string]any{"code": code, "message": message} }
	list, ok := strings.CutPrefix(r.URL.Path, "/table/v1/driving/")
	points := parsePoints(list)
	if !ok || points == nil {
		return refuse("InvalidUrl", "the URL is malformed")
	}
	options := map[string]string{} // net/url drops the values that have a semicolon
	for option := range strings.SplitSeq(r.URL.RawQuery, "&") {
		name, value, _ := strings.Cut(option, "=")
		options[name] = value
	}
	sources, destinations := pick(points, options["sources"]), pick(points, options["destinations"])
	switch {
	case len(points) < 2 || sources == nil || destinations == nil:
		return refuse("InvalidOptions", "too few coordinates, or an index out of range")
	case len(sources)*len(destinations) > s.world.MaxTable*s.world.MaxTable:
		return refuse("TooBig", "the table has too many cells")
	}
	answer := map[string]any{"code": "Ok", "sources": sources, "destinations": destinations}
	asked := strings.Split(options["annotations"], ",")
	if slices.Contains(asked, "distance") {
		answer["distances"] = s.matrix(sources, destinations, 1)
	}
	if slices.Contains(asked, "duration") || options["annotations"] == "" {
		answer["durations"] = s.matrix(sources, destinations, 10)
	}
	return answer
}

func parsePoints(list string) (points []waypoint) {
	for pair := range strings.SplitSeq(list, ";") {
		first, second, _ := strings.Cut(pair, ",")
		lon, errLon := strconv.ParseFloat(first, 64)
		lat, errLat := strconv.ParseFloat(second, 64)
		if errLon != nil || errLat != nil {
			return nil
		}
		snapped := [2]float64{min(lon, 30), min(lat, 42)}
		points = append(points, waypoint{snapped, 3 + math.Hypot((lon-snapped[0])*85_000, (lat-snapped[1])*100_000)})
	}
	return points
}

func pick(points []waypoint, indexes string) (picked []waypoint) {
	if indexes == "" || indexes == "all" {
		return points
	}
	for index := range strings.SplitSeq(indexes, ";") {
		i, err := strconv.Atoi(index)
		if err != nil || i < 0 || i >= len(points) {
			return nil
		}
		picked = append(picked, points[i])
	}
	return picked
}

func (s *Server) matrix(sources, destinations []waypoint, metresPerUnit float64) [][]*float64 {
	rows := make([][]*float64, len(sources))
	for i, from := range sources {
		rows[i] = make([]*float64, len(destinations))
		for j, to := range destinations {
			if s.world.NoRoute == nil || !s.world.NoRoute(from.Location[1], to.Location[1]) {
				east, north := to.Location[0]-from.Location[0], to.Location[1]-from.Location[1]
				metres := math.Abs(north)*100_000 + max(east*80_000, -east*90_000)
				if metresPerUnit == 1 && s.world.Negative != nil && s.world.Negative(from.Location[1], to.Location[1]) {
					metres = -metres
				}
				rows[i][j] = new(math.Round(metres/metresPerUnit*10) / 10)
			}
		}
	}
	return rows
}
