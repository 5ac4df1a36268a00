package dayfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/table"
)

// title is the text above the header, and the sheet's name where that is more than its table's.
func (s *source) title(h *header) string {
	var cells []string
	for _, row := range s.top()[:h.index] {
		cells = append(cells, row.Cells...)
	}
	if kindNamed(s.Name) == nil {
		cells = append(cells, s.Name)
	}
	return strings.Join(cells, " ")
}

var (
	dateInText = regexp.MustCompile(`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?\b|\d\d?-\pL{3,}-\d\d\b|` +
		`\d\d?(?:st|nd|rd|th|er|\.)?[ -](?:de |of )?\pL{3,}[.,]?[ -](?:de )?\d{4}|\pL{3,}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}`)
	// These match folded words that say which date is meant: that of the delivery, or some other.
	ofDelivery = regexp.MustCompile(`\b(deliv|dlv|del\b|due\b|requi|reque|req\b|wanted|needed|ship|liefer|wunsch|livr|entreg|consegn|lever|dostaw|teslim|παραδοσ)`)
	ofOtherDay = regexp.MustCompile(`\b(print|export|creat|generat|issued|updated|run\b|as of|as at|ordered|order date|report date|last|latest|previous|actual|pay|invoic|` +
		`stand\b|druck|gedruckt|erstellt|bestelldatum|letzte|imprim|edite|impres|stampat|εκτυπ)`)
)

// labelledDate is a date in a text, with the folded words that lead up to it.
type labelledDate struct{ label, date string }

func datesIn(text string) (found []labelledDate) {
	end := 0
	for _, at := range dateInText.FindAllStringIndex(text, 10) {
		if dayFirst, monthFirst := parseDate(text[at[0]:at[1]], false); dayFirst+monthFirst != "" {
			label := strings.Fields(fold(text[end:at[0]]))
			found = append(found, labelledDate{strings.Join(label[max(0, len(label)-3):], " "), text[at[0]:at[1]]})
			end = at[1]
		}
	}
	return found
}

// titleDate gives the one delivery date that a title names, or nothing. The date of printing is none.
func titleDate(title string) string {
	found := where(datesIn(title), func(d labelledDate) bool { return !ofOtherDay.MatchString(d.label) })
	// "Deliveries from 1 March to 7 March" names no day.
	if slices.ContainsFunc(found[min(1, len(found)):], func(d labelledDate) bool { return !strings.Contains(d.label, " ") && len(d.label) < 6 }) &&
		len(distinct(found, func(d labelledDate) string { return d.date })) > 1 {
		return ""
	}
	if delivery := where(found, func(d labelledDate) bool { return ofDelivery.MatchString(d.label) }); len(delivery) > 0 {
		found = delivery
	}
	if dates := distinct(found, func(d labelledDate) string { return d.date }); len(dates) == 1 {
		return dates[0]
	}
	return ""
}

// findDate dates a sheet that needs a date and has no column for it: by the option, or by its title.
func (c *cursor) findDate() {
	if !slices.Contains(c.missing(c.src.kind), "date") {
		return
	}
	c.date = c.options.Date
	switch found := titleDate(c.src.title(c.header)); {
	case found == "":
	case c.date != "":
		if dayFirst, monthFirst := parseDate(found, false); c.date != dayFirst && c.date != monthFirst {
			c.note("%s: dated %s by --date, though its title says %s", c.src.name, c.date, found)
		}
	default:
		if c.date = c.dateIn(newField(table.Column{}, 0, 1), found); c.date != "" {
			c.note("%s: dated %s by its title", c.src.name, c.date)
		}
	}
}
