package watch

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestOnlyTheTanksAtRiskArePosted(t *testing.T) {
	t.Parallel()
	safe := model.TankOutlook{Station: "7", Tank: "1", Product: "diesel", Litres: 9000, Doubt: "stuck"}
	low := model.TankOutlook{Station: "7", Tank: "2", Product: "petrol", Litres: 600, AtRisk: true}
	got, _ := exchange(t, time.Minute, []int{204}, func(hook *Webhook) {
		hook.Planned("north", &model.Plan{Date: "2024-03-01", Tanks: []model.TankOutlook{safe}})
		hook.Planned("north", &model.Plan{Date: "2024-03-02", Tanks: []model.TankOutlook{safe, low}})
	})
	want := []string{
		`{"event":"tanks_at_risk","text":"fuelplan: 1 of the tanks (region north) could run dry before their next delivery","region":"north",` +
			`"date":"2024-03-02","tanks":[{"station":"7","tank":"2","product":"petrol","litres":600,"at_risk":true}]}`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
