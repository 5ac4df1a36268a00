package forecast

import (
	"iter"
	"math"

	"github.com/fuelplan/fuelplan/solver/model"
)

// What is assumed of a tank, and for how many days of readings each assumption counts.
const (
	statedWeight  = 2.0 // its daily_litres
	weekdayWeight = 0.7 // weekdays alike; against the days of one weekday
	hourWeight    = 1.0 // a night hour sells nightSales of a day hour
	spreadWeight  = 3.0 // priorSpread

	nightSales  = 0.25
	priorSpread = 0.3
	leastSpread = 0.12
	mostSpread  = 1.5
)

// halfLives are the memories, in days, among which a tank's own errors choose: a
// short one follows a season or a new price, and a long one averages out the noise.
var halfLives = [...]float64{21, 7, 2.5}

// pattern is a tank's sales: an hour sells daily × weekdays[day] × hours[hour].
type pattern struct {
	daily    float64
	weekdays [7]float64  // their mean is 1
	hours    [24]float64 // their sum is 1
	spread   float64
	// days is how much of the history the sales cover.
	days float64
}

// day is what one date sold, in the share of its usual sales that the readings cover.
type day struct{ sold, covered float64 }

// fit finds the pattern of the sales. A sale that spans several hours is shared among
// them by the pattern so far, so a second round refines the first.
func fit(sales []sale, stated float64) *pattern {
	p := &pattern{daily: stated, spread: priorSpread}
	for weekday := range p.weekdays {
		p.weekdays[weekday] = 1
	}
	for hour := range p.hours {
		if p.hours[hour] = 1; hour < 6 || hour >= 22 {
			p.hours[hour] = nightSales
		}
	}
	normalise(p.hours[:], 1)
	if len(sales) == 0 {
		return p
	}
	first, usualHours := sales[0].from.Midnight(), p.hours
	history := make([]day, (sales[len(sales)-1].to-first)/model.LocalDay+1)
	for range 2 {
		clear(history)
		var byHour [24]day
		for _, s := range sales {
			weight := p.weight(s.from, s.to)
			for at, part := range hoursOf(s.from, s.to) {
				hour, weekday := hourOf(at), p.weekdays[at.Weekday()]
				sold, date := s.litres*weekday*p.hours[hour]*part/weight, &history[(at-first)/model.LocalDay]
				date.sold, date.covered = date.sold+sold, date.covered+p.hours[hour]*part
				byHour[hour].sold, byHour[hour].covered = byHour[hour].sold+sold, byHour[hour].covered+weekday*part
			}
		}
		var all day
		var byWeekday [7]day
		for i, date := range history {
			for _, sum := range []*day{&all, &byWeekday[(int(first.Weekday())+i)%7]} {
				sum.sold, sum.covered = sum.sold+date.sold, sum.covered+date.covered
			}
		}
		if p.days = all.covered; all.sold <= 0 {
			break
		}
		mean := all.sold / all.covered
		for weekday, sum := range byWeekday {
			p.weekdays[weekday] = (max(sum.sold, 0)/mean + weekdayWeight) / (sum.covered + weekdayWeight)
		}
		for hour, sum := range byHour {
			p.hours[hour] = (max(sum.sold, 0)/mean + hourWeight*usualHours[hour]) / (sum.covered + hourWeight)
		}
		normalise(p.weekdays[:], 7)
		normalise(p.hours[:], 1)
	}
	p.follow(history, first, stated)
	// Readings several days apart hide how much single days differ.
	p.spread = min(max(p.spread*math.Sqrt(max(p.days/float64(len(sales)), 1)), leastSpread), mostSpread)
	return p
}

// follow sets the daily sales to a weighted mean that forgets, and the spread to
// the error that this mean has made from each day to the next.
func (p *pattern) follow(history []day, first model.LocalTime, stated float64) {
	least := math.Inf(1)
	for _, halfLife := range halfLives {
		var sold, weight, squares, tested float64
		if stated > 0 {
			sold, weight = statedWeight*stated, statedWeight
		}
		fade := math.Exp2(-1 / halfLife)
		for i, date := range history {
			usual := date.covered * p.weekdays[(int(first.Weekday())+i)%7]
			if sold > 0 && weight >= 1 {
				daily := sold / weight
				date.sold = min(date.sold, daily*(3*usual+0.5)) // One freak day must not move the mean far.
				miss := date.sold/daily - usual
				squares, tested = squares+miss*miss, tested+date.covered
			}
			if date.covered > 0 {
				sold, weight = sold*fade+date.sold, weight*fade+usual
			}
		}
		// The weekdays were fitted to these same days, which flatters the errors.
		squares *= 1 + 2/(p.days/7+weekdayWeight+1)
		// A shorter memory must do clearly better, or it would be chosen by chance.
		if variance := (squares + spreadWeight*priorSpread*priorSpread) / (tested + spreadWeight); variance < 0.95*least {
			least, p.spread = variance, math.Sqrt(variance)
			if p.daily = stated; weight >= 0.5 {
				p.daily = max(sold/weight, 0)
			}
		}
	}
}

// weight is how many ordinary days' sales fall between two times.
func (p *pattern) weight(from, to model.LocalTime) (sum float64) {
	for at, part := range hoursOf(from, to) {
		sum += p.weekdays[at.Weekday()] * p.hours[hourOf(at)] * part
	}
	return sum
}

// between is the litres that are expected to be sold between two times.
func (p *pattern) between(from, to model.LocalTime) float64 { return p.daily * p.weight(from, to) }

// forecast rounds the pattern to what a snapshot stores.
func (p *pattern) forecast() *model.Forecast {
	round := func(x float64) model.Share { return model.ShareOf(math.Round(x*1e4) / 1e4) }
	f := &model.Forecast{Daily: min(model.Litres(math.Round(p.daily)), model.MaxLitres), Spread: round(p.spread)}
	for i, factor := range p.weekdays {
		f.Weekdays[i] = round(factor)
	}
	for i, share := range p.hours {
		f.Hours[i] = round(share)
	}
	return f
}

// hoursOf cuts a stretch at each full hour, and yields each piece's start and its share of an hour.
func hoursOf(from, to model.LocalTime) iter.Seq2[model.LocalTime, float64] {
	return func(yield func(model.LocalTime, float64) bool) {
		for from < to {
			next := min(from-model.LocalTime(from.Clock())%model.LocalHour+model.LocalHour, to)
			if !yield(from, float64(next-from)/float64(model.LocalHour)) {
				return
			}
			from = next
		}
	}
}

func hourOf(t model.LocalTime) int { return int(model.LocalTime(t.Clock()) / model.LocalHour) }

func normalise(list []float64, total float64) {
	var sum float64
	for _, x := range list {
		sum += x
	}
	for i := range list {
		list[i] *= total / sum
	}
}
