package loading

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Hold is a truck's compartments, prepared for loading. Once it is set up, any
// number of goroutines may use it.
type Hold struct {
	loading   model.Loading
	slots     []slot // largest first
	slotOf    []int  // by compartment
	twins     uint32 // the slots that equal the one before
	dedicated uint32
	counts    uint64 // all slots, as a way counts them
	room      model.Litres
	grams     int64
	surges    bool

	changeovers [][]Changeover
	last        residues
}

// slot is a compartment in the order of the searches, which hold sets of them as bits.
type slot struct {
	model.Fill
	number int
	only   int // the product to which it is dedicated, or NoProduct
	// arm is the place of its middle, from -1 at the truck's front to 1 at its back.
	arm float64
}

// choice is the slots given to a lot, and those of them that travel nearly empty.
type choice struct{ slots, low uint32 }

const noPayload = math.MaxInt64

// NewHold prepares a truck. A payload of 0 is no limit.
func NewHold(terms model.Terms, payloadKg int64) *Hold {
	h := &Hold{loading: terms.Loading, grams: cmp.Or(payloadKg*1000, noPayload), slotOf: make([]int, len(terms.Fills))}
	for _, fill := range terms.Fills {
		h.room += fill.Most
		h.surges = h.surges || terms.Loading != model.Compartments && fill.Low > 0
	}
	var ahead model.Litres
	for number, fill := range terms.Fills {
		h.slots = append(h.slots, slot{fill, number, NoProduct, float64(2*ahead+fill.Most)/float64(max(h.room, 1)) - 1})
		ahead += fill.Most
	}
	h.sortSlots()
	h.SetChangeovers(nil, nil)
	return h
}

// Dedicate keeps a compartment, counted from 0, for one product. A bulk hold has no compartments to keep.
func (h *Hold) Dedicate(compartment, product int) {
	if h.loading != model.Bulk {
		h.slots[h.slotOf[compartment]].only = product
		h.sortSlots()
	}
}

func (h *Hold) sortSlots() {
	slices.SortFunc(h.slots, func(a, b slot) int {
		return cmp.Or(cmp.Compare(b.Most, a.Most), cmp.Compare(b.only, a.only), cmp.Compare(a.number, b.number))
	})
	h.twins, h.dedicated, h.counts = 0, 0, 0
	for at, s := range h.slots {
		if at > 0 && s.Fill == h.slots[at-1].Fill && s.only == h.slots[at-1].only {
			h.twins |= 1 << at
		}
		if s.only != NoProduct {
			h.dedicated |= 1 << at
		}
		h.slotOf[s.number] = at
		h.counts += h.counter(at)
	}
}

// Room is the most litres the hold can take.
func (h *Hold) Room() model.Litres { return h.room }

// Largest is the most litres one compartment can take.
func (h *Hold) Largest() model.Litres { return h.slots[0].Most }

// Surges reports whether the fill rule binds between stops, so that their
// order matters and a trip may fit where a part of it does not.
func (h *Hold) Surges() bool { return h.surges }

func (h *Hold) all() uint32 { return 1<<len(h.slots) - 1 }

// takes is the slots that may hold a product.
func (h *Hold) takes(product int) uint32 {
	slots := h.all()
	for rest := h.dedicated; rest != 0; rest &= rest - 1 {
		if at := bits.TrailingZeros32(rest); h.slots[at].only != product {
			slots &^= 1 << at
		}
	}
	return slots
}

// repeats reports whether taking a slot would only mirror taking its free twin.
func (h *Hold) repeats(at int, free uint32) bool { return (h.twins&(free<<1))>>at&1 != 0 }

// band is what a chosen slot may hold.
func (h *Hold) band(c choice, at int) (least, most model.Litres) {
	if c.low>>at&1 != 0 {
		return 1, h.slots[at].Low
	}
	return h.slots[at].Least, h.slots[at].Most
}

// bounds is what the chosen slots may hold together.
func (h *Hold) bounds(c choice) (least, most model.Litres) {
	for rest := c.slots; rest != 0; rest &= rest - 1 {
		low, high := h.band(c, bits.TrailingZeros32(rest))
		least, most = least+low, most+high
	}
	return least, most
}
