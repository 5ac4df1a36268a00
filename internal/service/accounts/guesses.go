package accounts

import (
	"maps"
	"net/netip"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// A name may be guessed at five times and then once a minute. An address, which a
// whole office may share, gets twenty guesses and then one every ten seconds.
const (
	nameGuesses, nameWait       = 5, time.Minute
	addressGuesses, addressWait = 20, 10 * time.Second
	// sweepAt is the number of counts above which those that have run out are forgotten.
	sweepAt = 10_000
)

// Guesses limits wrong passwords. The zero value is ready to use.
type Guesses struct {
	mu     sync.Mutex
	counts map[string]*rate.Limiter
}

// Try calls right, unless the name or the address has been wrong too often, and
// counts a false answer against both. An empty name counts against the address alone.
// Calls take turns, so that guesses made at once cannot slip past the limit.
func (g *Guesses) Try(now time.Time, name, address string, right func() bool) (accepted, limited bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.counts) > sweepAt {
		maps.DeleteFunc(g.counts, func(_ string, l *rate.Limiter) bool { return l.TokensAt(now) >= float64(l.Burst()) })
	}
	counts := []*rate.Limiter{g.count("address "+network(address), addressGuesses, addressWait)}
	if name != "" {
		counts = append(counts, g.count("name "+strings.ToLower(name), nameGuesses, nameWait))
	}
	for _, count := range counts {
		if count.TokensAt(now) < 1 {
			return false, true
		}
	}
	if right() {
		return true, false
	}
	for _, count := range counts {
		count.AllowN(now, 1)
	}
	return false, false
}

func (g *Guesses) count(key string, guesses int, wait time.Duration) *rate.Limiter {
	if g.counts == nil {
		g.counts = map[string]*rate.Limiter{}
	}
	if g.counts[key] == nil {
		g.counts[key] = rate.NewLimiter(rate.Every(wait), guesses)
	}
	return g.counts[key]
}

// network drops the port, and the half of an IPv6 address that its owner may choose freely.
func network(address string) string {
	parsed, err := netip.ParseAddrPort(address)
	if err != nil {
		return address
	}
	host := parsed.Addr().Unmap()
	if host.Is6() {
		return netip.PrefixFrom(host, 64).Masked().String()
	}
	return host.String()
}
