package scheduler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	// defaultSweep is the time between two looks at the open requests.
	defaultSweep = 2 * time.Second
	// sweepTimeout keeps a database that has gone quiet from holding the loop.
	sweepTimeout = 30 * time.Second
	pruneEvery   = time.Hour
)

// Daemon plans whenever its schedule is due. Any number of daemons may share a database.
//
// Cron only writes down that a date is asked for. A sweep turns what is asked and
// not answered into jobs, catches up on missed scheduled runs and rescues the jobs of dead
// daemons. All of it can be repeated, by any daemon, at any time, without effect.
type Daemon struct {
	Planner  Planner
	Schedule *Schedule
	// Workers is how many days this daemon plans at once; 0 is one.
	Workers int
	// PollOnly does without LISTEN, as the daemon does by itself behind a pooler.
	PollOnly bool
	// KeepSnapshots is the age at which snapshots are pruned; 0 is never.
	KeepSnapshots time.Duration
	// KeepReadings is the same for the tanks' readings.
	KeepReadings time.Duration

	// Planned and Failed, if set, are told of each stored plan and each failed run. They must not block.
	Planned func(store.Day, *Outcome)
	Failed  func(day store.Day, attempt int, cause error)
	// AtRisk, if set, is told of the tanks that an hourly forecast newly finds at risk. It must not block.
	AtRisk func(today store.Day, tanks []model.TankOutlook)

	// Tests move the clock, and shorten the waits.
	skew, lease, sweepEvery time.Duration
}

func (d *Daemon) now() time.Time { return time.Now().Add(d.skew) }

// Run works until ctx ends, and then stops within ten seconds: a running job stores
// its best plan or goes back to the queue. Only a failure to start is an error.
func (d *Daemon) Run(ctx context.Context) error {
	log := d.Planner.log()
	jobs, err := newQueue(ctx, d)
	if err == nil {
		err = jobs.Start(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("start the job queue: %w", err)
	} else if err != nil {
		return nil
	}
	stopping, release := withGrace(ctx, finishTime+graceTime+time.Second)
	defer release()

	due := make(chan Firing)
	timer := cron.New(cron.WithLogger(cron.DiscardLogger))
	timer.Schedule(cronSchedule{d}, cron.FuncJob(func() {
		select {
		case due <- d.Schedule.latest(d.now()):
		case <-ctx.Done():
		}
	}))
	timer.Start()
	defer timer.Stop()
	next := d.Schedule.Next(d.now())
	log.Info("daemon started", "next_firing", next.At, "next_date", next.Date, "workers", max(d.Workers, 1))

	var background sync.WaitGroup
	defer background.Wait()
	background.Go(func() { d.keepPricing(ctx, cmp.Or(d.sweepEvery, defaultSweep)) })
	background.Go(func() { d.watchTanks(ctx) })

	s := sweeper{Daemon: d, jobs: jobs, unrecorded: map[string]time.Time{}}
	ticks := time.NewTicker(cmp.Or(d.sweepEvery, defaultSweep))
	defer ticks.Stop()
	for ctx.Err() == nil {
		s.sweep(ctx)
		select {
		case scheduled := <-due:
			if !scheduled.At.IsZero() {
				log.Info("schedule fired", "at", scheduled.At, "date", scheduled.Date)
				s.unrecorded[scheduled.Date] = scheduled.At
			}
		case <-ticks.C:
		case <-ctx.Done():
		}
	}

	select {
	case <-jobs.Stopped():
		log.Info("daemon stopped")
	case <-stopping.Done():
		log.Warn("daemon stopped without a word from the job queue; another daemon will rescue its jobs")
	}
	return nil
}

// cronSchedule is the daemon's schedule as robfig/cron asks for it.
type cronSchedule struct{ *Daemon }

func (c cronSchedule) Next(t time.Time) time.Time {
	next := c.Schedule.Next(t.Add(c.skew)).At
	if next.IsZero() {
		return next
	}
	return next.Add(-c.skew)
}

// sweeper is the state of a daemon's loop.
type sweeper struct {
	*Daemon
	jobs *queue
	// unrecorded keeps each date's latest scheduled time until the database has it.
	unrecorded map[string]time.Time
	prunedAt   time.Time
	// lastError is the last error logged, so that an outage is not logged every sweep.
	lastError string
}

var errNoHeartbeat = errors.New("the run sent no heartbeat: its process was killed or lost the database")

func (s *sweeper) sweep(ctx context.Context) {
	limited, cancel := context.WithTimeout(ctx, sweepTimeout)
	defer cancel()
	err := s.Planner.Store.CheckWritable(limited)
	if err == nil {
		err = cmp.Or(s.requestPlans(limited), s.rescue(limited), s.jobs.enqueuePending(limited), s.prune(limited))
	}
	switch {
	case ctx.Err() != nil:
	case err != nil && err.Error() != s.lastError:
		s.lastError = err.Error()
		s.Planner.log().Error("the daemon cannot keep its schedule, and keeps trying", "error", err)
	case err == nil && s.lastError != "":
		s.lastError = ""
		s.Planner.log().Info("the daemon keeps its schedule again")
	}
}

func (s *sweeper) requestPlans(ctx context.Context) error {
	db, now := s.Planner.Store, s.now()
	for date, at := range s.unrecorded {
		if err := db.Fire(ctx, date, at); err != nil {
			return err
		}
		delete(s.unrecorded, date)
	}
	for _, scheduled := range s.Schedule.passed(now) {
		// Today's plan may be on the road, so a missed run does not replace it.
		if err := db.CatchUp(ctx, scheduled.Date, scheduled.At, scheduled.Date > s.Schedule.Today(now)); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweeper) rescue(ctx context.Context) error {
	runs, err := s.Planner.Store.Rescue(ctx, cmp.Or(s.lease, defaultLease))
	for _, run := range runs {
		s.Planner.log().Error("run failed", "date", run.Date, "region", run.Region, "run", run.ID, "error", errNoHeartbeat)
		s.failed(run.Day, run.Attempt, errNoHeartbeat)
	}
	return err
}

func (d *Daemon) failed(day store.Day, attempt int, cause error) {
	if d.Failed != nil {
		d.Failed(day, attempt, cause)
	}
}

func (s *sweeper) prune(ctx context.Context) error {
	if s.KeepSnapshots <= 0 || time.Since(s.prunedAt) < pruneEvery {
		return nil
	}
	s.prunedAt = time.Now()
	pruned, err := s.Planner.Store.Prune(ctx, s.KeepSnapshots)
	if pruned > 0 {
		s.Planner.log().Info("snapshots pruned", "count", pruned)
	}
	return err
}
