package dayfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

func TestRoutedRoadsLieBeneathTheUsersOwn(t *testing.T) {
	road := func(from, to string, metres model.Metres, seconds model.Seconds) model.Road {
		return model.Road{From: from, To: to, Distance: metres, Time: &seconds}
	}
	folder := t.TempDir()
	err := WriteRouted(folder, []model.Road{
		road("D", "S1", 9000, 601), road("S1", "D", 9100, 700), road("D", "S2", 1, 1), road("D", "S2", 12345, 59),
		road("=X", "D", 1000, 60), road("gone", "D", 5000, 60),
	})
	if err != nil {
		t.Fatal(err)
	}
	written, err := os.ReadFile(filepath.Join(folder, RoutedFile))
	if err != nil || !strings.Contains(string(written), "\n'=X,") {
		t.Fatalf("a spreadsheet would run a code of %s (%v)", written, err)
	}
	day := files{"stations.csv": "station\nS1\nS2\n=X\n", "roads.csv": "from,to,km,toll\nD,S1,8,2\n", RoutedFile: string(written)}
	if got := roadLines(mustRead(t, day, Options{}).Roads.Rows); got != "D>S1 8000m toll 2.000 601s; D>S2 12345m 59s; =X>D 1000m 60s" {
		t.Errorf("got %s", got)
	}
	if got := roadLines(mustRead(t, day, Options{Reroute: []string{"S1", "=X"}}).Roads.Rows); got != "D>S1 8000m toll 2.000; D>S2 12345m 59s" {
		t.Errorf("rerouted: %s", got)
	}
}
