package importer

import (
	"errors"
	"testing"

	"github.com/fuelplan/fuelplan/store"
)

func TestReadingsAreAddedOnceAndNeverRemoved(t *testing.T) {
	d := smallDesk(t)
	const head = "station,tank,time,litres\n"
	d.load(d.write("tanks.csv", "station,tank,product,capacity_litres\nA,1,diesel,9000\n"), Request{})
	d.load(d.write("readings.csv", head+"A,1,2026-03-29 02:30,5000\nA,1,2026-03-29 03:30,4900\n"), Request{})
	d.load(d.write("readings.csv", head+"A,1,2026-03-29 03:30,4900\nA,1,2026-03-29 04:30,4800\n"), Request{Replace: true})
	var got string
	must(0, d.conn.QueryRow(t.Context(), `SELECT string_agg(time || '=' || litres, ' ' ORDER BY time) FROM fuelplan.readings`).Scan(&got))
	if want := "2026-03-29 02:30:00=5000 2026-03-29 03:30:00=4900 2026-03-29 04:30:00=4800"; got != want {
		t.Errorf("the readings are %s, want %s", got, want)
	}
	_, err := Import(t.Context(), d.st, Request{FS: d.disk, Paths: []string{d.write("readings.csv", head+"B,7,2026-03-29 05:30,10\n")}})
	if !errors.Is(err, store.ErrImportRefused) {
		t.Errorf("a reading of an unknown tank gives %v", err)
	}
}

func TestAStationWithTanksOutlivesItsRow(t *testing.T) {
	d := smallDesk(t)
	d.load(d.write("tanks.csv", "station,tank,product,capacity_litres\nC,1,diesel,9000\n"), Request{})
	d.wantIn(d.load(d.write("day/stations.csv", "station,lat,lon\nA,,\nB,,\n"), Request{}), "tanks or manual plans name them: C")
}
