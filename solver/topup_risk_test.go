package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestTanksThatCannotExceedTheLoadNeverCauseAReload(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := topUpRoad(2 + random.IntN(5))
		p.Rules.MaxStops, p.Rules.TopUp.Step = model.NoStopLimit, model.Litres(50+random.IntN(900))
		products := []string{heatingOil, "diesel"}[:1+random.IntN(2)]
		p.Trucks[0].Compartments = make([]model.Litres, len(products))
		for _, station := range p.Stations {
			size := model.Litres(300 + random.IntN(1500))
			for at, product := range products {
				p.Orders = append(p.Orders, model.Order{
					Station: station.Code, Product: product, Litres: size - 20, MaxLitres: size, TopUp: true, Spread: new(model.ShareOf(random.Float64() / 3)),
				})
				p.Trucks[0].Compartments[at] += size
			}
		}
		// Out to the last station and back.
		round, cost := onlyRound(t, p), model.MoneyOf(float64(20*len(p.Stations)))
		if round.ExpectedReloads != 0 || round.ExpectedCost != cost || round.HighCost != cost || round.Flags != nil {
			t.Errorf("seed %d: %v reloads, %s expected and %s at the most, flags %q; want none and %s", seed, round.ExpectedReloads, round.ExpectedCost, round.HighCost, round.Flags, cost)
		}
	}
}

func TestTheGridNeitherHidesNorInventsAReload(t *testing.T) {
	narrow := func(station string) model.Order {
		return model.Order{Station: station, Product: heatingOil, Litres: 880, MaxLitres: 900, TopUp: true, Spread: new(model.ShareOf(0.02))}
	}
	for name, c := range map[string]struct {
		truck   model.Litres
		orders  []model.Order
		reloads float64
	}{
		"one litre too many":          {4001, []model.Order{sureTopUp("A", 2001), sureTopUp("B", 2001)}, 1},
		"to the litre":                {4002, []model.Order{sureTopUp("A", 2001), sureTopUp("B", 2001)}, 0},
		"one day in two, by 30 l":     {4050, []model.Order{sureTopUp("A", 2010), eitherTopUp("B", heatingOil, 2030, 2070)}, 0.5},
		"a truck smaller than a step": {150, []model.Order{sureTopUp("A", 70), sureTopUp("B", 70)}, 0},
		"two loads of three tanks":    {2700, []model.Order{narrow("A"), narrow("B"), narrow("C"), narrow("D"), narrow("E"), narrow("F")}, 1},
		// A spread of 1 is the exponential distribution, which passes 2.5 and 5 times its mean on e^-2.5 and e^-5 of days.
		"an estimate": {2500, []model.Order{{Station: "A", Product: heatingOil, Litres: 1000, TopUp: true, Spread: new(model.Whole)}}, math.Exp(-2.5) + math.Exp(-5)},
	} {
		p := topUpRoad(6, c.orders...)
		p.Rules.MaxStops, p.Trucks[0].Compartments = model.NoStopLimit, []model.Litres{c.truck}
		if got := onlyRound(t, p).ExpectedReloads; math.Abs(got-c.reloads) > 0.01 {
			t.Errorf("%s: %v reloads, want %.3f", name, got, c.reloads)
		}
	}
}
