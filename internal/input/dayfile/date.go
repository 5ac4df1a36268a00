package dayfile

import (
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
	timeOfDate  = regexp.MustCompile(`(?i)[ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|πμ|μμ)?$|[ T]00:00:00(\.0+)?(Z|[+-]\d\d:?\d\d)$`)
	numericDate = regexp.MustCompile(`^(\d{1,4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,4})\.?$`)
	serialDate  = regexp.MustCompile(`^(\d{5})([.,]\d+)?$`)
	dateInTitle = regexp.MustCompile(`\d{4}-\d\d-\d\d|\d{1,2}[-/.]\d{1,2}[-/.]\d{4}|\d{1,2} \pL{3,} \d{4}`)
	clockTime   = regexp.MustCompile(`(?i)^(?:1899-12-3[01][ T])?(\d{1,2})(?::(\d\d)(?::(\d\d)(?:\.0+)?)?)?Z? ?(?:([apπμ])\.?[mμ]\.?)?$`)
	// hourAndMinutes is a number that may be meant as 00:25 as well as a quarter of a day.
	hourAndMinutes = regexp.MustCompile(`^0[.,][0-5]\d$`)

	monthNames = [12]string{
		"january ιανουαριου", "february φεβρουαριου", "march μαρτιου", "april απριλιου", "may μαιου", "june ιουνιου",
		"july ιουλιου", "august αυγουστου", "september σεπτεμβριου", "october οκτωβριου", "november νοεμβριου", "december δεκεμβριου",
	}
)

// parseDate gives a cell's date when read day first and when read month first.
// A form that has no such choice gives the same twice; an impossible reading is empty.
func parseDate(cell string, from1904 bool) (dayFirst, monthFirst string) {
	if _, err := time.Parse(time.DateOnly, cell); err == nil && cell > "1970" && cell < "2200" {
		return cell, cell
	}
	cell = timeOfDate.ReplaceAllString(norm.NFKC.String(cell), "")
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
	} else if parts := strings.Fields(fold(cell)); len(parts) == 1 && len(cell) == 8 {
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

func (c *cursor) dateIn(f *field, cell string) string {
	dayFirst, monthFirst := parseDate(cell, c.src.Date1904)
	switch {
	case dayFirst == "" && monthFirst == "":
		c.failAt(f, "%s is not a date; write it as YYYY-MM-DD", quote(cell))
		return ""
	case dayFirst == monthFirst:
		return dayFirst
	}
	order := c.options.DateOrder
	if shown := c.dateOrder(); shown != "" {
		order = shown
	}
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

// dateOrder is the order that the sheet's dates show, or empty if they show none or both.
func (c *cursor) dateOrder() string {
	if c.orders == nil {
		c.orders = map[string]bool{}
		c.survey(func(f *field, cell string) {
			if f.Measure != table.Date {
				return
			}
			if dayFirst, monthFirst := parseDate(cell, false); (dayFirst == "") != (monthFirst == "") {
				c.orders["dmy"] = c.orders["dmy"] || dayFirst != ""
				c.orders["mdy"] = c.orders["mdy"] || monthFirst != ""
			}
		})
	}
	switch {
	case c.orders["dmy"] == c.orders["mdy"]:
		return ""
	case c.orders["dmy"]:
		return "dmy"
	}
	return "mdy"
}

// clockIn reads 06:30, 6:30 PM, or the fraction of a day that a spreadsheet stores.
func (c *cursor) clockIn(f *field, cell string) any {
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
