package configs

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/service/cronspec"
)

func checkCron(spec string) error {
	_, err := cronspec.Parse(spec)
	return err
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
