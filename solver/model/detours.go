package model

import (
	"container/heap"
	"slices"
	"sync"
)

// detours finds the shortest way through other sites between two that have neither
// a road nor coordinates. One of the two has none, so every such way is found by a
// search from a site without coordinates, forwards or backwards, on first use.
type detours struct {
	day *Day
	// neighbours lists, by site, those that a road joins it to.
	neighbours func() [][]int32
	from, to   []func() []detour // by site
}

// detour is the way between the search's site and another.
type detour struct {
	leg Leg
	// previous is the site before the other one, or -1 where there is no way.
	previous int32
}

func newDetours(d *Day) *detours {
	t := &detours{day: d}
	t.neighbours = sync.OnceValue(func() [][]int32 {
		lists := make([][]int32, len(d.points))
		for _, road := range d.Roads {
			a, b := d.sites[road.From], d.sites[road.To]
			lists[a], lists[b] = append(lists[a], int32(b)), append(lists[b], int32(a))
		}
		return lists
	})
	for site := range d.points {
		t.from = append(t.from, sync.OnceValue(func() []detour { return t.search(site, false) }))
		t.to = append(t.to, sync.OnceValue(func() []detour { return t.search(site, true) }))
	}
	return t
}

func (t *detours) leg(from, to int) (Leg, bool) {
	if len(t.neighbours()[from]) == 0 && !t.day.points[from].known || len(t.neighbours()[to]) == 0 && !t.day.points[to].known {
		return Leg{}, false
	}
	if t.day.points[from].known {
		way := t.to[to]()[from]
		return way.leg, way.previous >= 0
	}
	way := t.from[from]()[to]
	return way.leg, way.previous >= 0
}

// Via lists the sites that the drive between two passes, where there is no direct leg.
func (d *Day) Via(from, to int) []string {
	if _, direct := d.directLeg(from, to); direct {
		return nil
	}
	var via []string
	follow := func(ways []detour, origin, site int) {
		for at := int(ways[site].previous); at >= 0 && at != origin; at = int(ways[at].previous) {
			via = append(via, d.Code(at))
		}
	}
	if d.points[from].known {
		follow(d.detours.to[to](), to, from)
		return via
	}
	follow(d.detours.from[from](), from, to)
	slices.Reverse(via)
	return via
}

// search is Dijkstra's method. An estimated leg never follows another, which would be no shorter.
func (t *detours) search(origin int, backwards bool) []detour {
	d := t.day
	ways := make([]detour, len(d.points))
	for site := range ways {
		ways[site] = detour{leg: Leg{Distance: MaxDistance + 1}, previous: -1}
	}
	ways[origin].leg = Leg{}
	for open := (&frontier{{site: origin}}); open.Len() > 0; {
		here, _ := heap.Pop(open).(reached)
		sofar := ways[here.site].leg
		if here.distance > sofar.Distance {
			continue
		}
		step := func(site int) {
			a, b := here.site, site
			if backwards {
				a, b = b, a
			}
			if leg, ok := d.directLeg(a, b); ok && sofar.Distance+leg.Distance < ways[site].leg.Distance {
				whole := Leg{sofar.Distance + leg.Distance, sofar.Toll + leg.Toll, min(sofar.Time+leg.Time, Never/2), sofar.Estimated || leg.Estimated}
				ways[site] = detour{whole, int32(here.site)}
				heap.Push(open, reached{site, whole.Distance, leg.Estimated})
			}
		}
		for _, site := range t.neighbours()[here.site] {
			step(int(site))
		}
		for site := 0; site < len(ways) && d.points[here.site].known && !here.estimated; site++ {
			step(site)
		}
	}
	return ways
}

type reached struct {
	site      int
	distance  Metres
	estimated bool
}

// frontier is a heap of sites, nearest first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }

func (f *frontier) Push(x any) {
	site, _ := x.(reached)
	*f = append(*f, site)
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
