package dayfile

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelplan/fuelplan/internal/input/table"
	"github.com/fuelplan/fuelplan/solver/model"
)

var (
	timeOfDate   = regexp.MustCompile(`(?i),?[ T](\d{1,2}:\d\d(?::\d\d)?)(?:[.,]\d+)? ?([ap]m|πμ|μμ)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$`)
	numericDate  = regexp.MustCompile(`^(\d{1,4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,4})\.?$`)
	serialDate   = regexp.MustCompile(`^(\d{5})([.,]\d+)?$`)
	ordinal      = regexp.MustCompile(`(\d)(?:st|nd|rd|th|er)\b`)
	afterWeekday = regexp.MustCompile(`^\pL{2,}\.?,? (\d+[-/.]\d+[-/.]\d+)$`)
	// beforeMonth is the word in "3rd of April" and "3 de abril de 2026".
	beforeMonth = regexp.MustCompile(`(?i) (?:of|de) `)
	clockTime   = regexp.MustCompile(`(?i)^(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:\.0+)?)?)?Z? ?(?:([apπμ])\.?[mμ]\.?)?$`)
	// A length of time is 1:30, 01:30:00, 1h 30min or 30m. Without seconds, 30:00 may be hours or minutes.
	clockLength = regexp.MustCompile(`^(?:([01]?\d|2[0-4]):([0-5]\d)|(\d{1,4}):([0-5]\d):([0-5]\d))$`)
	wordLength  = regexp.MustCompile(`(?i)^(?:(\d{1,3}) ?h(?:rs?|ours?)? ?(\d\d?) ?(?:m|mins?|minutes)?|(\d{1,4}) ?m)$`)
	// hourAndMinutes is a number that may be meant as 00:25 as well as a quarter of a day.
	hourAndMinutes = regexp.MustCompile(`^0[.,][0-5]\d$`)

	// monthNames are folded, in English, Greek, German, French, Spanish, Italian, Portuguese and Dutch.
	monthNames = [12]string{
		"january ιανουαριου januar janvier enero gennaio janeiro januari",
		"february φεβρουαριου februar fevrier febrero febbraio fevereiro februari",
		"march μαρτιου marz mrz mars marzo marco maart mrt",
		"april απριλιου avril abril aprile",
		"may μαιου mai mayo maggio maio mei",
		"june ιουνιου juni juin junio giugno junho",
		"july ιουλιου juli juillet julio luglio julho",
		"august αυγουστου aout agosto augustus",
		"september σεπτεμβριου septembre septiembre settembre setembro",
		"october οκτωβριου oktober octobre octubre ottobre outubro",
		"november νοεμβριου novembre noviembre novembro",
		"december δεκεμβριου dezember decembre diciembre dicembre dezembro",
	}
)

// parseDate gives a cell's date when read day first and when read month first.
// A form that has no such choice gives the same twice; an impossible reading is empty.
func parseDate(cell string, from1904 bool) (dayFirst, monthFirst string) {
	if _, err := time.Parse(time.DateOnly, cell); err == nil && cell > "1970" && cell < "2200" {
		return cell, cell
	}
	cell = ordinal.ReplaceAllString(timeOfDate.ReplaceAllString(norm.NFKC.String(cell), ""), "$1")
	cell = afterWeekday.ReplaceAllString(cell, "$1")
	var only string
	if m := numericDate.FindStringSubmatch(cell); m != nil {
		if len(m[1]) != 4 {
			return dateOf(m[3], m[2], m[1]), dateOf(m[3], m[1], m[2])
		}
		only = dateOf(m[1], m[2], m[3])
	} else if m := serialDate.FindStringSubmatch(cell); m != nil {
		days, _ := strconv.Atoi(m[1])
		if from1904 {
			days += 1462
		}
		day := time.Date(1899, 12, 30+days, 0, 0, 0, 0, time.UTC)
		only = dateOf(day.Format("2006"), day.Format("1"), day.Format("2"))
	} else if parts := strings.Fields(fold(beforeMonth.ReplaceAllString(cell, " "))); len(parts) == 1 && len(cell) == 8 {
		only = dateOf(cell[:4], cell[4:6], cell[6:])
	} else if n := len(parts); n == 3 || n == 4 && !strings.ContainsAny(parts[0], "0123456789") { // after a weekday
		if month := monthOf(parts[n-2]); month != "" {
			only = dateOf(parts[n-1], month, parts[n-3])
		} else {
			only = dateOf(parts[n-1], monthOf(parts[n-3]), parts[n-2])
		}
	}
	return only, only
}

func monthOf(word string) (number string) {
	for i, names := range monthNames {
		if len([]rune(word)) >= 3 && strings.Contains(" "+names, " "+word) {
			if number != "" {
				return ""
			}
			number = strconv.Itoa(i + 1)
		}
	}
	return number
}

func dateOf(year, month, day string) string {
	if len(year) == 2 {
		year = "20" + year
	}
	t, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil || t.Year() < 1970 || t.Year() >= 2200 {
		return ""
	}
	return t.Format(time.DateOnly)
}

// local puts a timestamp in UTC on the local wall clock. Midnight is left alone: that is how
// exports write a bare date. So is a stamp with an offset, which is on its writer's clock.
func (c *cursor) local(cell string) string {
	if c.options.Zone == nil || len(cell) < len("2006-01-02T15:04Z") {
		return cell
	}
	if m := timeOfDate.FindStringSubmatch(cell); m != nil && m[3] != "" && !strings.ContainsAny(m[3], "123456789") {
		stamp := strings.TrimSuffix(cell, m[0]) + " " + m[1] + ":00"
		if t, err := time.Parse(time.DateTime, stamp[:min(len(stamp), len(time.DateTime))]); err == nil && t.Format(time.TimeOnly) != "00:00:00" {
			return t.In(c.options.Zone).Format(time.DateTime)
		}
	}
	return cell
}

func (c *cursor) dateIn(f *field, cell string) string {
	cell = c.local(cell)
	dayFirst, monthFirst := parseDate(cell, c.src.Date1904)
	switch {
	case dayFirst == "" && monthFirst == "":
		c.failAt(f, "%s is not a date; write it as YYYY-MM-DD", quote(cell))
		return ""
	case dayFirst == monthFirst:
		return dayFirst
	}
	c.surveyDates()
	order := cmp.Or(c.shown.sole(), c.options.DateOrder, c.asked.sole())
	switch {
	case order == "dmy" && dayFirst != "", order == "" && monthFirst == "":
		return dayFirst
	case order == "mdy" && monthFirst != "", order == "" && dayFirst == "":
		return monthFirst
	case order != "":
		c.failAt(f, "%s is not a date in the order %s", quote(cell), order)
	default:
		c.failOnce(f, "%s is %s with the day first and %s with the month first; pass --date-order dmy or --date-order mdy",
			quote(cell), dayFirst, monthFirst)
	}
	return ""
}

// dateOrders says whether the day first, and whether the month first, has something in its favour.
type dateOrders struct{ dmy, mdy bool }

func (o dateOrders) sole() string {
	return map[dateOrders]string{{dmy: true}: "dmy", {mdy: true}: "mdy"}[o]
}

// surveyDates finds the orders that the sheet's dates show, and those that give the date asked for.
func (c *cursor) surveyDates() {
	if c.shown != nil {
		return
	}
	c.shown = &dateOrders{}
	c.survey(func(f *field, cell string) {
		if f.Measure != table.Date && f.Measure != table.Moment {
			return
		}
		if dayFirst, monthFirst := parseDate(cell, false); dayFirst != monthFirst {
			c.shown.dmy, c.shown.mdy = c.shown.dmy || monthFirst == "", c.shown.mdy || dayFirst == ""
			if asked := c.options.Date; asked != "" {
				c.asked.dmy, c.asked.mdy = c.asked.dmy || dayFirst == asked, c.asked.mdy || monthFirst == asked
			}
		}
	})
}

// parseDuration reads a length of time that is written with its hours or as on a clock, in minutes.
func parseDuration(cell string) (float64, bool) {
	number := func(digits string) float64 { n, _ := strconv.Atoi(digits); return float64(n) }
	if m := clockLength.FindStringSubmatch(cell); m != nil {
		return number(m[1]+m[3])*60 + number(m[2]+m[4]) + number(m[5])/60, true
	}
	if m := wordLength.FindStringSubmatch(cell); m != nil {
		return number(m[1])*60 + number(m[2]+m[3]), true
	}
	return 0, false
}

// timeOfStamp gives the time in a timestamp, and any other cell as it is. A time of day
// cannot say that it means another day than its row's, so that is refused.
func (c *cursor) timeOfStamp(f *field, cell string) (string, bool) {
	stamp := c.local(cell)
	m := timeOfDate.FindStringSubmatch(stamp)
	if m == nil {
		return cell, true
	}
	date := c.date
	if dated := c.field("date"); dated != nil && c.cellAt(dated.at) != "" {
		date = c.dateIn(dated, c.cellAt(dated.at))
	}
	// Spreadsheets put a bare time on a day before 1970, which parseDate does not take.
	dayFirst, monthFirst := parseDate(stamp, false)
	if date != "" && dayFirst+monthFirst != "" && dayFirst != date && monthFirst != date {
		c.failAt(f, "%s is not on the row's date, %s; write the time alone", quote(cell), date)
		return "", false
	}
	return m[1] + m[2], numericDate.MatchString(strings.TrimSuffix(stamp, m[0])) || dayFirst != ""
}

// clockIn reads 06:30, 6:30 PM, a timestamp, or the fraction of a day that a spreadsheet stores.
func (c *cursor) clockIn(f *field, cell string) any {
	if time, ok := c.timeOfStamp(f, cell); ok {
		cell = time
	}
	if m := clockTime.FindStringSubmatch(norm.NFKC.String(cell)); m != nil && m[2]+m[4] != "" {
		hour, _ := strconv.Atoi(m[1])
		minute, _ := strconv.Atoi(m[2])
		second, _ := strconv.Atoi(m[3])
		valid := minute < 60 && second < 60
		if half := strings.ToLower(m[4]); half != "" {
			valid, hour = valid && hour >= 1 && hour <= 12, hour%12
			if half == "p" || half == "μ" {
				hour += 12
			}
		}
		if at := model.Clock(hour*3600 + minute*60 + second); valid && at <= 24*3600 {
			return at
		}
	} else if days, ok := dayFraction(cell); ok && (c.src.Separator == 0 || cell != "1" && (!hourAndMinutes.MatchString(cell) || c.hasDayFractions())) {
		return model.Clock(math.Round(days * 24 * 3600))
	}
	c.failAt(f, "%s is not a time of day; write it as HH:MM, from 00:00 to 24:00", quote(cell))
	return nil
}

func dayFraction(cell string) (float64, bool) {
	days, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return days, err == nil && days >= 0 && days <= 1
}

// hasDayFractions reports whether some time in the sheet can only be a fraction of a day.
func (c *cursor) hasDayFractions() bool {
	if c.fractions == nil {
		c.fractions = new(false)
		c.survey(func(f *field, cell string) {
			if _, ok := dayFraction(cell); ok && f.Measure == table.Clock && len(cell) > 2 && !hourAndMinutes.MatchString(cell) {
				*c.fractions = true
			}
		})
	}
	return *c.fractions
}
