package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// reference is a case's row of reference.tsv.
type reference struct {
	// cost is 0 where there is none.
	cost   float64
	status string
	// stored are other solvers' gaps, in percent, by column.
	stored map[string]float64
}

func (r reference) gap(cost float64) float64 { return 100 * (cost - r.cost) / r.cost }

// readReferences reads a table whose first column is the name. The cost is in
// routing_cost or best_known. Further columns are other solvers' results: gaps if
// the header ends in _gap, else costs. The file is optional.
func readReferences(path string) (map[string]reference, error) {
	references := map[string]reference{}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return references, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	rows := csv.NewReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)))
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes = '\t', -1, true

	var header []string
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return references, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
		switch _, twice := references[row[0]]; {
		case strings.Join(row, "") == "":
		case header == nil:
			header = strings.Split(strings.ToLower(strings.Join(row, "\t")), "\t")
			if slices.IndexFunc(header, isCostColumn) < 1 {
				err = errors.New("the header needs the name first and then routing_cost or best_known, apart by tabs")
			}
		case twice:
			err = fmt.Errorf("%q is listed twice", row[0])
		default:
			references[row[0]], err = parseReference(header, row)
		}
		if err != nil {
			line, _ := rows.FieldPos(0)
			return nil, fmt.Errorf("%s line %d: %w", path, line, err)
		}
	}
}

func isCostColumn(name string) bool { return name == "routing_cost" || name == "best_known" }

func parseReference(header, row []string) (reference, error) {
	r, costs := reference{stored: map[string]float64{}}, map[string]float64{}
	for i := 1; i < min(len(header), len(row)); i++ {
		x, err := strconv.ParseFloat(row[i], 64)
		solver, isGap := strings.CutSuffix(header[i], "_gap")
		switch {
		case row[i] == "":
		case header[i] == "status":
			r.status = row[i]
		case err != nil || math.IsNaN(x) || math.IsInf(x, 0) || !isGap && x <= 0:
			if isGap || isCostColumn(header[i]) {
				return r, fmt.Errorf("%s %q is not a number such as 411.755", header[i], row[i])
			}
		case isCostColumn(header[i]):
			r.cost = x
		case isGap:
			r.stored[solver] = x
		default:
			costs[solver] = x
		}
	}
	for solver, cost := range costs {
		if r.cost > 0 {
			r.stored[solver] = r.gap(cost)
		}
	}
	return r, nil
}
