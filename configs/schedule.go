package configs

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

func checkCron(spec string) error {
	// The library panics on a zone with nothing after it, and a zone here would
	// part the firings from the delivery dates.
	if strings.HasPrefix(spec, "TZ=") || strings.HasPrefix(spec, "CRON_TZ=") {
		return fmt.Errorf("%q names a time zone: put that in schedule.timezone", spec)
	}
	schedule, err := cron.ParseStandard(spec)
	if err != nil {
		return fmt.Errorf(`%q is not a schedule such as "0 20 * * *" or "@every 30m": %w`, spec, err)
	}
	if every, ok := strings.CutPrefix(spec, "@every "); ok {
		// The library turns anything shorter, even a negative period, into a second.
		if period, err := time.ParseDuration(every); err != nil || period < time.Second {
			return fmt.Errorf("%q is too often: the least period is 1s", spec)
		}
	}
	// The library looks five years ahead, which from here takes in a 29 February.
	if schedule.Next(time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return fmt.Errorf("%q never fires", spec)
	}
	return nil
}

func (s *Settings) setTimezone(name string) error {
	if name == "" || name == "Local" {
		name = machineZone("/etc")
	}
	location, err := time.LoadLocation(name)
	if err != nil {
		return fmt.Errorf("%q is not a time zone: write a name such as Europe/Athens", name)
	}
	s.Schedule.Timezone, s.location = name, location
	return nil
}

// machineZone names the machine's time zone. A stored run must mean the same on
// another machine, so "Local" is the last resort.
func machineZone(etc string) string {
	var candidates []string
	if tz, set := os.LookupEnv("TZ"); set {
		candidates = []string{strings.TrimPrefix(tz, ":")}
	} else {
		link, _ := os.Readlink(etc + "/localtime")
		text, _ := os.ReadFile(etc + "/timezone")
		candidates = []string{link, strings.TrimSpace(string(text))}
	}
	for _, name := range candidates {
		if _, tail, isPath := strings.Cut(name, "zoneinfo/"); isPath {
			name = tail
		}
		if _, err := time.LoadLocation(name); err == nil && name != "" {
			return name
		}
	}
	if zone, _ := time.Now().Zone(); zone == "UTC" {
		return "UTC"
	}
	return "Local"
}
