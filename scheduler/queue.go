package scheduler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/fuelplan/fuelplan/solver/model"
	"github.com/fuelplan/fuelplan/store"
)

const (
	// jobMargin is a job's time beyond the solver's: reading, top-ups, checking and writing.
	jobMargin = 5 * time.Minute
	// countedSearchTime bounds a search that is paced by iterations alone.
	countedSearchTime = 6 * time.Hour

	longestBackOff = 5 * time.Minute
	// lateAttempts is how often a dispatcher's request for a past date is tried.
	lateAttempts = 3
)

// planJob is stored in the queue, so its JSON is a promise to later releases.
type planJob struct {
	Region string `json:"region"`
	Date   string `json:"delivery_date"`
}

func (planJob) Kind() string { return "plan_day" }

// InsertOpts allows one unfinished job a region and date. By River's default a
// completed job would block the next for a day; the table days keeps that count instead.
func (planJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{
		MaxAttempts: math.MaxInt16,
		UniqueOpts: river.UniqueOpts{ByArgs: true, ByState: []rivertype.JobState{
			rivertype.JobStateAvailable, rivertype.JobStatePending, rivertype.JobStateRetryable,
			rivertype.JobStateRunning, rivertype.JobStateScheduled,
		}},
	}
}

// queue is a daemon's River client.
type queue struct {
	*river.Client[pgx.Tx]
	store *store.Store
}

func newQueue(ctx context.Context, d *Daemon) (*queue, error) {
	pooled, err := d.Planner.Store.Pooled(ctx)
	if err != nil {
		return nil, err
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{daemon: d})
	driver, schema := d.Planner.Store.Queue()
	config := queueConfig(d)
	config.Schema, config.Workers, config.PollOnly = schema, workers, d.PollOnly || pooled
	client, err := river.NewClient(driver, config)
	return &queue{Client: client, store: d.Planner.Store}, err
}

func queueConfig(d *Daemon) *river.Config {
	timeout := jobTimeout(d.Planner.Options)
	return &river.Config{
		Queues:               map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: max(d.Workers, 1)}},
		JobTimeout:           timeout,
		RescueStuckJobsAfter: timeout + defaultLease,
		SoftStopTimeout:      finishTime,
		FetchCooldown:        10 * time.Millisecond,
		Logger:               slog.New(warningsOnly{d.Planner.log().Handler()}),
		// Only the table's owner may reindex, and the planner's role is not that.
		ReindexerSchedule: river.NeverSchedule(),
		// A job that hangs is rescued when its heartbeat stops; this frees its place here.
		JobStuckHandler: func(context.Context, river.JobStuckHandlerParams) river.JobStuckHandlerResult {
			return river.JobStuckHandlerResult{AddWorkerSlot: true}
		},
	}
}

func jobTimeout(o model.Options) time.Duration {
	if o.Time == 0 && o.Iterations > 0 {
		return countedSearchTime
	}
	return cmp.Or(o.Time, time.Minute) + jobMargin
}

// enqueuePending gives each day with an open request a job, unless it has one.
func (q *queue) enqueuePending(ctx context.Context) error {
	days, err := q.store.OwedDays(ctx)
	if err != nil || len(days) == 0 {
		return err
	}
	jobs := make([]river.InsertManyParams, len(days))
	for i, day := range days {
		jobs[i].Args = planJob(day)
	}
	if _, err := q.InsertMany(ctx, jobs); err != nil {
		return fmt.Errorf("enqueue: %w", err)
	}
	return nil
}

type worker struct {
	river.WorkerDefaults[planJob]
	daemon *Daemon
}

// Work may be called any number of times for one request. The plan commits together
// with the day's count of answered requests, so a repeat finds nothing to do.
func (w *worker) Work(ctx context.Context, job *river.Job[planJob]) error {
	d := w.daemon
	// A daemon may have been running since before another upgraded the schema.
	err := d.Planner.Store.CheckSchema(ctx)
	if err != nil {
		d.Planner.log().Error("job refused", "date", job.Args.Date, "region", job.Args.Region, "error", err)
		d.failed(store.Day(job.Args), job.Attempt, err)
		return err
	}
	run, err := d.Planner.Store.Owed(ctx, store.Day(job.Args))
	if run == nil {
		return err
	}
	run.JobID, run.Attempt = job.ID, job.Attempt
	var skip string
	if run.Date < d.Schedule.Today(d.now()) && (run.Kind == store.Scheduled || run.Attempt > lateAttempts) {
		skip = "the delivery date is over"
	}

	out, err := d.Planner.run(ctx, run, skip)
	switch {
	case errors.Is(err, errInterrupted):
		return river.JobSnooze(0)
	case errors.Is(err, store.ErrRunLost):
	case err != nil:
		d.failed(run.Day, run.Attempt, err)
	case out.Plan != nil && d.Planned != nil:
		d.Planned(run.Day, out)
	}
	return err
}

func (*worker) NextRetry(job *river.Job[planJob]) time.Time {
	return time.Now().Add(backOff(job.Attempt))
}

// backOff doubles from a second. River's own grows with the fourth power, and would soon wait past dawn.
func backOff(attempt int) time.Duration {
	return min(time.Second<<min(max(attempt-1, 0), 20), longestBackOff)
}

// warningsOnly keeps River's running commentary out of the daemon's log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
