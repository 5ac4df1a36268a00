// Package osrm fills in road distances and driving times from the table service
// of the user's own OSRM server.
package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

const (
	// DefaultBatch is the side of the largest table that osrm-routed gives unless told otherwise.
	DefaultBatch = 100

	requestTimeout = 2 * time.Minute
	maxAnswerBytes = 64 << 20
	// safeRequestBytes is a length of URL that every server and proxy takes.
	safeRequestBytes = 2000
)

var errTooBig = errors.New("the OSRM server refuses even the smallest table as too big")

// cell is a drive from one site to another.
type cell struct {
	distance model.Metres
	time     model.Seconds
}

// answer is the part of the table service's answer that is used. A cell with no
// route is null, which a plain float64 would take for a free drive.
type answer struct {
	Code, Message         string
	Distances, Durations  [][]*float64
	Sources, Destinations []struct{ Distance *float64 }
}

// table asks for the drives from some sites to others, in halves for as long as
// the server finds the table too big.
func (f *filler) table(ctx context.Context, from, to []int) error {
	if len(from) <= f.batch && len(to) <= f.batch {
		err := f.request(ctx, from, to)
		if !errors.Is(err, errTooBig) || len(from)+len(to) == 2 {
			return err
		}
		f.batch = (max(len(from), len(to)) + 1) / 2
	}
	size := f.batch
	for rows := range slices.Chunk(from, size) {
		for columns := range slices.Chunk(to, size) {
			if len(rows) == 1 && slices.Equal(rows, columns) {
				continue // the service wants two coordinates
			}
			if err := f.table(ctx, rows, columns); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *filler) request(ctx context.Context, from, to []int) error {
	f.report.Requests++
	a, err := get(ctx, f.address(from, to))
	if err != nil {
		return err
	}
	if !a.fits(len(from), len(to)) {
		return errors.New("the OSRM server's answer lacks distances, durations or snapping distances, or has the wrong size; the server may be too old")
	}
	for i, site := range from {
		f.snapped(site, *a.Sources[i].Distance)
	}
	for j, site := range to {
		f.snapped(site, *a.Destinations[j].Distance)
	}
	for i, source := range from {
		for j, destination := range to {
			metres, seconds := a.Distances[i][j], a.Durations[i][j]
			if metres == nil || seconds == nil {
				continue
			}
			// Two points of one segment can come out a hair below 0. A few pairs come out far below.
			if *metres < -10 || *seconds < -10 || *metres > float64(model.MaxDistance) || *seconds > float64(model.MaxDuration) {
				f.impossible[[2]int{min(source, destination), max(source, destination)}] = Impossible{
					From: f.sites[source].Code, To: f.sites[destination].Code, Metres: *metres, Seconds: *seconds,
				}
				continue
			}
			f.cells[[2]int{source, destination}] = cell{max(model.Kilometres(*metres/1000), 0), max(model.Minutes(*seconds/60), 0)}
		}
	}
	return nil
}

func (a *answer) fits(rows, columns int) bool {
	wrongWidth := func(row []*float64) bool { return len(row) != columns }
	return len(a.Distances) == rows && len(a.Durations) == rows && len(a.Sources) == rows && len(a.Destinations) == columns &&
		!slices.ContainsFunc(slices.Concat(a.Distances, a.Durations), wrongWidth) &&
		!slices.ContainsFunc(slices.Concat(a.Sources, a.Destinations), func(w struct{ Distance *float64 }) bool { return w.Distance == nil })
}

// address names each site once, longitude first.
func (f *filler) address(from, to []int) string {
	var coordinates []string
	numbers := map[int]string{}
	list := func(sites []int) string {
		indexes := make([]string, len(sites))
		for i, site := range sites {
			if numbers[site] == "" {
				numbers[site] = strconv.Itoa(len(coordinates))
				p := f.sites[site].Position
				coordinates = append(coordinates, fmt.Sprintf("%.6f,%.6f", p.Lon, p.Lat))
			}
			indexes[i] = numbers[site]
		}
		return strings.Join(indexes, ";")
	}
	query := "sources=" + list(from) + "&destinations=" + list(to) + "&annotations=duration,distance"
	address := *f.server
	address.Path = strings.TrimSuffix(address.Path, "/") + "/table/v1/driving/" + strings.Join(coordinates, ";")
	address.RawPath, address.RawQuery = "", strings.TrimPrefix(address.RawQuery+"&"+query, "&")
	return address.String()
}

// client follows no redirect: the stations' places go only where the user said.
var client = &http.Client{
	Timeout:       requestTimeout,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func get(ctx context.Context, address string) (*answer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, withoutAddress(err)
	}
	response, err := client.Do(request)
	// osrm-routed hangs up on a request of more than about 25,000 bytes, with no answer.
	if len(address) > safeRequestBytes && hungUp(err) {
		return nil, errTooBig
	}
	if err != nil {
		return nil, withoutAddress(err)
	}
	defer response.Body.Close()
	var a answer
	err = json.NewDecoder(io.LimitReader(response.Body, maxAnswerBytes)).Decode(&a)
	switch {
	case a.Code == "TooBig", response.StatusCode == http.StatusRequestURITooLong, response.StatusCode == http.StatusRequestHeaderFieldsTooLarge:
		return nil, errTooBig
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil || a.Code == "":
		return nil, fmt.Errorf("the server answers HTTP %d, and not as OSRM does; osrm.url is its root, such as http://localhost:5000", response.StatusCode)
	case a.Code != "Ok":
		return nil, fmt.Errorf("the OSRM server refuses with %.40q: %.200q", a.Code, a.Message)
	}
	return &a, nil
}

func hungUp(err error) bool {
	return slices.ContainsFunc([]error{io.EOF, io.ErrUnexpectedEOF, syscall.ECONNRESET, syscall.EPIPE, net.ErrClosed}, func(kind error) bool { return errors.Is(err, kind) })
}

// withoutAddress drops the URL, which has hundreds of coordinates and may have a key.
func withoutAddress(err error) error {
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("reach the OSRM server: %w", err)
}
