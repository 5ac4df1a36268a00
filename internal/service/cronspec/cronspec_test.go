package cronspec

import (
	"strings"
	"testing"
	"time"
)

func TestSundayMayStartOrEndTheWeek(t *testing.T) {
	const all = "Mon Tue Wed Thu Fri Sat Sun"
	for days, want := range map[string]string{
		"7": "Sun", "0": "Sun", "SUN": "Sun", "7-7": "Sun", "sun-sun": "Sun", "6,7": "Sat Sun", "Sat-Sun": "Sat Sun",
		"1-7": all, "0-7": all, "MON-SUN": all, "SUN-SAT": all, "*": all, "mon-7": all,
		"1-7/2": "Mon Wed Fri Sun", "2-7/2": "Tue Thu Sat", "1,5-7": "Mon Fri Sat Sun", "1-5": "Mon Tue Wed Thu Fri", "SUN-THU": "Mon Tue Wed Thu Sun",
	} {
		schedule, err := Parse("0 20 * * " + days)
		if err != nil {
			t.Errorf("%s: %v", days, err)
			continue
		}
		monday := time.Date(2024, time.March, 4, 0, 0, 0, 0, time.UTC)
		var got []string
		for at := schedule.Next(monday); at.Before(monday.AddDate(0, 0, 7)); at = schedule.Next(at) {
			got = append(got, at.Format("Mon"))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s runs on %v, want %s", days, got, want)
		}
	}
}

func TestDaysThatAreNoneAreRefused(t *testing.T) {
	for _, days := range []string{"8", "1-8", "8-SUN", "5-2", "7-", "1-7/0", "1-7/x", "funday"} {
		if _, err := Parse("0 20 * * " + days); err == nil || !strings.Contains(err.Error(), days) {
			t.Errorf("%s gives %v", days, err)
		}
	}
}
