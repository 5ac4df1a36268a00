package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/fuelplan/fuelplan/solver/model"
)

// snapshotFormat 1 is gzip of: the problem's JSON without its roads, a newline,
// and five varints a road. They are the steps in the numbers of its two sites from
// the road before, the metres, the toll in millionths, and the seconds or -1.
const snapshotFormat = 1

func packRoads(p *model.Problem) []byte {
	numbers := siteNumbers(siteCodes(p))
	packed := make([]byte, 0, 8*len(p.Roads))
	var lastFrom, lastTo int32
	for _, road := range p.Roads {
		from, to, seconds := numbers[road.From], numbers[road.To], int64(-1)
		if road.Time != nil {
			seconds = int64(*road.Time)
		}
		for _, n := range [...]int64{int64(from - lastFrom), int64(to - lastTo), int64(road.Distance), int64(road.Toll), seconds} {
			packed = binary.AppendVarint(packed, n)
		}
		lastFrom, lastTo = from, to
	}
	return packed
}

func unpackRoads(packed []byte, sites []string) ([]model.Road, error) {
	var roads []model.Road
	var from, to int64
	for len(packed) > 0 {
		var fields [5]int64
		for i := range fields {
			n, size := binary.Varint(packed)
			if size <= 0 {
				return nil, errors.New("a road is cut short")
			}
			fields[i], packed = n, packed[size:]
		}
		from, to = from+fields[0], to+fields[1]
		if min(from, to) < 0 || max(from, to) >= int64(len(sites)) {
			return nil, errors.New("a road leads to no site")
		}
		road := model.Road{From: sites[from], To: sites[to], Distance: model.Metres(fields[2]), Toll: model.Money(fields[3])}
		if fields[4] >= 0 {
			road.Time = new(model.Seconds(fields[4]))
		}
		roads = append(roads, road)
	}
	return roads, nil
}

// encodeSnapshot takes the problem's roads as packRoads gives them.
func encodeSnapshot(p model.Problem, roads []byte) ([]byte, error) {
	p.Roads = nil
	var out bytes.Buffer
	zip, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	if err != nil {
		return nil, err
	}
	if err := json.NewEncoder(zip).Encode(p); err != nil {
		return nil, err
	}
	if _, err := zip.Write(roads); err != nil {
		return nil, err
	}
	err = zip.Close()
	return out.Bytes(), err
}

func decodeSnapshot(format int, data []byte) (*model.Problem, error) {
	if format != snapshotFormat {
		return nil, fmt.Errorf("its format is %d, and this fuelplan reads %d: upgrade fuelplan", format, snapshotFormat)
	}
	zip, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	plain, err := io.ReadAll(zip)
	if err != nil {
		return nil, err
	}
	text, roads, _ := bytes.Cut(plain, []byte("\n"))
	var p model.Problem
	if err := json.Unmarshal(text, &p); err != nil {
		return nil, err
	}
	p.Roads, err = unpackRoads(roads, siteCodes(&p))
	return &p, err
}

// inputDigest tells one input from another. It leaves out what can differ while the
// day to be planned is the same: row numbers, tie-breaks, and the plan to stay near.
func inputDigest(p model.Problem, roads []byte) ([]byte, error) {
	p.Roads, p.Previous, p.Doubts, p.Rules.ChangeCost, p.Rules.CarryForwardDays = nil, nil, nil, 0, 0
	p.Orders, p.Trucks = slices.Clone(p.Orders), slices.Clone(p.Trucks)
	for i := range p.Orders {
		p.Orders[i].ID = 0
	}
	for i := range p.Trucks {
		p.Trucks[i].RecentTrips = 0
		if len(p.Changeovers) == 0 {
			p.Trucks[i].LastProducts = nil
		}
	}
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(p); err != nil {
		return nil, err
	}
	hash.Write(roads)
	return hash.Sum(nil), nil
}

// Unchanged reports whether the current plan, or a newer one that a dispatcher
// passed over, was made from this same input.
func (in *Input) Unchanged() bool {
	if len(in.planned) == 0 {
		return false
	}
	digest, err := inputDigest(*in.Problem, packRoads(in.Problem))
	return err == nil && slices.ContainsFunc(in.planned, func(known []byte) bool { return bytes.Equal(known, digest) })
}

// Recording is what a run was given, and the plan that it made.
type Recording struct {
	Problem *model.Problem
	Options model.Options
	Plan    *model.Plan
	// SearchVersion is that of the solver which made the plan.
	SearchVersion int
}

// Recording reads a run back. It returns a Refusal for a run with no plan or no snapshot.
func (s *Store) Recording(ctx context.Context, runID int64) (*Recording, error) {
	var (
		rec    Recording
		format int
		data   []byte
		edited bool
	)
	err := s.pool.QueryRow(ctx, `
		SELECT p.options, p.plan, coalesce(s.format, 0), s.data, (SELECT search_version FROM fuelplan.runs WHERE id = $1),
			EXISTS (SELECT FROM fuelplan.plan_edits e WHERE e.plan_id = p.id)
		FROM fuelplan.plans p LEFT JOIN fuelplan.snapshots s USING (run_id)
		WHERE p.run_id = $1 AND p.alternative = 0`, runID).Scan(&rec.Options, &rec.Plan, &format, &data, &rec.SearchVersion, &edited)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return nil, Refusal(fmt.Sprintf("run %d made no plan; the view run_history lists the runs", runID))
	case err != nil:
		return nil, fmt.Errorf("read run %d: %w", runID, err)
	case edited:
		return nil, Refusal(fmt.Sprintf("run %d changed an earlier version, and only a run that planned a whole day can be replayed", runID))
	case data == nil:
		return nil, Refusal(fmt.Sprintf("the snapshot of run %d has been pruned; its plan and costs are kept", runID))
	}
	if rec.Problem, err = decodeSnapshot(format, data); err != nil {
		return nil, fmt.Errorf("read the snapshot of run %d: %w", runID, err)
	}
	return &rec, nil
}

// RunOf finds the run that made a version of a day's plan; version 0 is the current one.
func (s *Store) RunOf(ctx context.Context, day Day, version int) (int64, error) {
	var id int64
	err := s.pool.QueryRow(ctx, `
		SELECT run_id FROM fuelplan.plans
		WHERE region = $1 AND delivery_date = $2::date AND (version = $3 OR $3 = 0 AND is_current) LIMIT 1`,
		day.Region, day.Date, version).Scan(&id)
	if errors.Is(err, pgx.ErrNoRows) {
		return 0, Refusal(day.Date + " has no such plan; the view plan_versions lists what it has")
	}
	return id, err
}

// Prune deletes the snapshots, and the records of skipped runs, that are older
// than age. It returns the number of snapshots. Plans, costs and failures stay.
func (s *Store) Prune(ctx context.Context, age time.Duration) (int64, error) {
	tag, err := s.pool.Exec(ctx, `
		WITH idle AS (DELETE FROM fuelplan.runs WHERE status = 'skipped' AND finished_at < now() - make_interval(secs => $1))
		DELETE FROM fuelplan.snapshots WHERE stored_at < now() - make_interval(secs => $1)`, age.Seconds())
	if err != nil {
		return 0, fmt.Errorf("prune snapshots: %w", err)
	}
	return tag.RowsAffected(), nil
}
