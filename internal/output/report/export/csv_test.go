package export

import (
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestWhatASpreadsheetWouldRunIsMadeInert(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+30": "'+30", "-x": "'-x", "@SUM(A1)": "'@SUM(A1)", "\t=1": " '=1", "a;=1": "a;'=1", "a\n=1": "a =1", "＝1": "'＝1",
		"Agria-East": "Agria-East", "a=b": "a=b",
	} {
		if got := csvText(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
	if got := csvText(model.MoneyOf(-2.5)); got != "-2.5" {
		t.Errorf("a negative saving became %q, which is no number", got)
	}
}
