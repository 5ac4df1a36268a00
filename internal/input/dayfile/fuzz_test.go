package dayfile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fuelplan/fuelplan/solver/model"
)

// FuzzRead puts any content in the place of any table. It is either refused with
// printable problems, or gives days that the model accepts.
func FuzzRead(f *testing.F) {
	seeds := map[string][]string{
		"depots":       {"depot;lat;lon;products\nD;39,1;22.5;a|b\n"},
		"stations":     {"station,opens,closes,service_minutes,trucks\nS1,6:30 PM,0.75,12.5,T1 T2\nS2,,,,\n"},
		"products":     {"product,kg_per_litre,un_number\ndiesel,0.84,UN 1202\n"},
		"trucks":       {"truck\tdepot\tcompartments (m3)\tmax_fill\tmax_stops\nT1\tD\t4,3 2\t97%\tnone\n"},
		"unavailable":  {"truck,from,to\nT1,13/04/2026,46200\n"},
		"orders":       {"sep=;\nDate;Station;Product;Litres\n3 Apr 2026;S1;\"x\";2.500,0\nTotal;;;1\n", "2026-04-03 m3\n,a,b\nS1,2.5,\n"},
		"roads":        {"km,D,S1\nD,0,2.9\nS1,3,0\n", "from,to,km,toll\nD,S1,12.345,€4.2\n"},
		"tolls":        {",D,S1\nD,0,2\nS1,,0\n"},
		"roads_osrm":   {"from,to,km,minutes\nS1,D,1,2\n"},
		"manual_plans": {"date,plan,truck,stop,station\n2026-04-03,a,T1,1,S1\n"},
	}
	for i, k := range kinds {
		for _, seed := range seeds[k.name] {
			f.Add(uint8(i), seed)
		}
	}
	f.Fuzz(func(t *testing.T, table uint8, content string) {
		changed := files{"roads.csv": "from,to,km\nD,S1,1\n"}
		changed[kinds[int(table)%len(kinds)].name+".csv"] = content
		tables, err := readDay(changed, Options{})
		if err != nil {
			if problems, _ := errors.AsType[Faults](err); len(problems) == 0 || strings.Contains(err.Error(), "\x1b") {
				t.Fatalf("the refusal is %q", err)
			}
			return
		}
		rules := model.DefaultRules()
		rules.MinFill = 0
		for _, date := range tables.Dates() {
			if p, err := tables.Problem(Day{Date: date, Rules: rules}); err == nil {
				if _, err := model.NewDay(p); err != nil {
					t.Fatalf("accepted, but %v", err)
				}
			}
		}
	})
}

// BenchmarkReadFullRoadTable reads the million roads among 1,000 stations and a depot.
func BenchmarkReadFullRoadTable(b *testing.B) {
	sites := []string{"D"}
	for i := range 1000 {
		sites = append(sites, fmt.Sprint("S", i+1))
	}
	var list, matrix strings.Builder
	list.WriteString("from,to,km,toll,minutes\n")
	matrix.WriteString("km," + strings.Join(sites, ","))
	for i, from := range sites {
		matrix.WriteString("\n" + from)
		for j, to := range sites {
			km := float64((i*7919+j*104729)%200_000) / 1000
			if fmt.Fprintf(&matrix, ",%.3f", km); i != j {
				fmt.Fprintf(&list, "%s,%s,%.3f,0,%.0f\n", from, to, km, km*1.2)
			}
		}
	}
	for name, roads := range map[string]string{"list": list.String(), "matrix": matrix.String()} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				tables := mustRead(b, files{"stations.csv": "station\n" + strings.Join(sites[1:], "\n"), "roads.csv": roads}, Options{})
				if n := len(tables.Roads.Rows); n != 1001*1000 {
					b.Fatalf("%d roads", n)
				}
			}
		})
	}
}
