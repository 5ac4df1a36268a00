package configs

import (
	"fmt"
	"math"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// setting is the one declaration of a setting.
type setting struct {
	key string
	// fallback is the default, written as a user would write it.
	fallback string
	// set validates the text and stores it.
	set  func(text string) error
	help string
	// flag is the setting's own flag, on the commands that ask for it.
	flag   string
	secret bool
	// unlisted says that the setting is one of many alike, and is shown only where it is set.
	unlisted bool
}

// declare lists the settings, each bound to its place in s.
func declare(s *Settings) []setting {
	var all []setting
	for _, group := range [][]setting{daemonSettings(s), reportSettings(s), solverSettings(&s.options), ruleSettings(s), topUpSettings(&s.rules.TopUp)} {
		all = append(all, group...)
	}
	return append(all, headingSettings(s)...)
}

func daemonSettings(s *Settings) []setting {
	return []setting{
		{key: "database.url", flag: "database-url", secret: true, set: checked(&s.Database.URL, checkDatabaseURL),
			help: "PostgreSQL URL, such as postgres://planner@db.example.com/fuel. Empty uses the local server."},
		{key: "database.poll_only", fallback: "false", set: boolean(&s.Database.PollOnly),
			help: "Poll for jobs instead of using LISTEN. Behind PgBouncer the daemon does so by itself."},

		{key: "schedule.cron", fallback: "0 20 * * *", set: checked(&s.Schedule.Cron, checkCron),
			help: "When to plan: five cron fields, or a descriptor such as @daily or @every 30m."},
		{key: "schedule.timezone", set: s.setTimezone,
			help: "Time zone of the schedule and of all times of day, such as Europe/Athens. Empty uses the machine's."},
		{key: "schedule.days_ahead", fallback: "1", set: whole(&s.Schedule.DaysAhead, 0, 60),
			help: "A scheduled run plans the delivery date this many days after it."},

		{key: "jobs.workers", fallback: "1", set: whole(&s.Jobs.Workers, 1, 256),
			help: "Regions and dates that one daemon plans at the same time."},
		{key: "retention.snapshot_days", fallback: "90", set: whole(&s.Retention.SnapshotDays, 0, 36500),
			help: "Days to keep the input snapshots that replay needs. 0 keeps them for ever. Plans and costs are always kept."},
		{key: "retention.reading_days", fallback: "400", set: whole(&s.ReadingDays, 0, 36500),
			help: "Days to keep the tanks' readings. The forecast uses the last 56. 0 keeps them for ever."},

		{key: "http.listen", flag: "listen", fallback: "127.0.0.1:8080", set: s.setListen,
			help: "Address of the pages, health checks and metrics, or off. Any address but loopback needs http.password or http.require_sign_in."},
		{key: "http.password", secret: true, set: checked(&s.HTTP.Password, nil),
			help: "A shared password with which anyone may read the pages. Only users may change things."},
		{key: "http.require_sign_in", fallback: "false", set: boolean(&s.Pages.RequireSignIn),
			help: "Ask for a sign-in even while there are no users. With it, http.listen may be any address without http.password."},
		{key: "http.sign_in_hours", fallback: "12", set: whole(&s.Pages.SignInHours, 1, 24*90),
			help: "Hours after which a user must sign in again."},
		{key: "http.tls_certificate", set: checked(&s.Pages.TLSCertificate, nil),
			help: "PEM file with the certificate and its chain. With it and http.tls_key, everything is served over HTTPS."},
		{key: "http.tls_key", set: checked(&s.Pages.TLSKey, nil),
			help: "PEM file with the certificate's private key."},
		{key: "http.tile_url", secret: true, set: checked(&s.Pages.TileURL, checkTileURL),
			help: "Street tiles for the board's map, such as https://tiles.example.com/{z}/{x}/{y}.png. Browsers fetch them from there."},
		{key: "http.tile_credit", fallback: "© OpenStreetMap contributors", set: checked(&s.Pages.TileCredit, nil),
			help: "The attribution that is shown on the street tiles."},
		{key: "webhook.url", secret: true, set: checked(&s.Webhook.URL, checkWebURL),
			help: "Receives a JSON POST when a run fails or leaves orders unserved."},
		{key: "webhook.format", fallback: "json", set: oneOf(&s.WebhookFormat, "json", "google_chat", "teams"),
			help: "Form of that POST: json for programs and Slack, google_chat, or teams."},
		{key: "osrm.url", flag: "osrm-url", secret: true, set: checked(&s.OSRM.URL, checkWebURL),
			help: "Your own OSRM server, for the roads command, such as http://localhost:5000."},

		{key: "log.format", flag: "log-format", fallback: "text", set: oneOf(&s.Log.Format, "text", "json"),
			help: "Format of the log on standard error: text or json."},
		{key: "log.level", flag: "log-level", fallback: "info", set: logLevel(&s.Log.Level),
			help: "Least level to log: debug, info, warn or error."},
	}
}

func solverSettings(o *model.Options) []setting {
	const heavy, hot = 1e6, 1e15
	return []setting{
		{key: "solver.time", flag: "time", fallback: "60s", set: duration(&o.Time, time.Millisecond, 24*time.Hour),
			help: "Upper bound on the search. A proven optimum returns at once."},
		{key: "solver.iterations", flag: "iterations", fallback: "0", set: whole(&o.Iterations, 0, 1e15),
			help: "Search for this many moves, so that a seed and a thread count always give one plan. The default time then does not apply. 0 searches by the clock."},
		{key: "solver.seed", flag: "seed", fallback: "1", set: whole(&o.Seed, 0, math.MaxInt64),
			help: "Seed of the search's random numbers."},
		{key: "solver.threads", flag: "threads", fallback: "0", set: whole(&o.Threads, 0, 256),
			help: "Threads of one search. 0 uses all cores."},
		{key: "solver.method", flag: "method", fallback: "auto", set: oneOf(&o.Method, model.Auto, model.Anneal, model.Exact, model.Genetic),
			help: "Way of searching: auto, anneal, exact or genetic. auto anneals, and proves the optimum of small days."},
		{key: "solver.alternatives", flag: "alternatives", fallback: "0", set: whole(&o.Alternatives, 0, 20),
			help: "Next best plans to return beside the best."},

		{key: "solver.moves.ruin_recreate", fallback: "0", set: number(&o.Moves.RuinRecreate, 0, heavy),
			help: "Weight of the move that removes strings of stops and inserts them again. With all four weights 0 the annealer uses its own mix."},
		{key: "solver.moves.swap_trucks", fallback: "0", set: number(&o.Moves.SwapTrucks, 0, heavy),
			help: "Weight of the move that swaps two trucks' trips."},
		{key: "solver.moves.swap_neighbours", fallback: "0", set: number(&o.Moves.SwapNeighbours, 0, heavy),
			help: "Weight of the move that swaps two neighbouring stops of a trip."},
		{key: "solver.moves.swap_cells", fallback: "0", set: number(&o.Moves.SwapCells, 0, heavy),
			help: "Weight of the move that swaps any two places of the table of trucks and stops."},

		{key: "solver.cooling.start", fallback: "0", set: number(&o.Cooling.Start, 0, hot),
			help: "First temperature, in currency units. 0 sets it from the day's costs."},
		{key: "solver.cooling.end", fallback: "0", set: number(&o.Cooling.End, 0, hot),
			help: "Last temperature, in currency units. 0 sets it from the day's costs."},
		{key: "solver.cooling.factor", fallback: "0", set: number(&o.Cooling.Factor, 0, 1),
			help: "Each step multiplies the temperature by this, below 1. 0 stretches the cooling over the time or the iterations."},
		{key: "solver.cooling.moves_per_step", fallback: "0", set: whole(&o.Cooling.MovesPerStep, 0, 1e12),
			help: "Moves at each temperature, where a factor is set. 0 leaves it to the annealer."},
	}
}

func ruleSettings(s *Settings) []setting {
	r := &s.rules
	return []setting{
		{key: "rules.max_stops", fallback: "5", set: stopLimit(&r.MaxStops),
			help: "Stops of one trip, or none."},
		{key: "rules.fill_rule", fallback: "min_fill", set: oneOf(&r.FillRule, model.MinFillRule, model.ADRRule),
			help: "min_fill: a used compartment is at least min_fill full. adr: an unbaffled compartment over 7,500 litres is at least 80% or at most 20% full."},
		{key: "rules.min_fill", fallback: "0.8", set: share(&r.MinFill),
			help: "Least fill of a used compartment, as a fraction."},
		{key: "rules.max_fill", fallback: "1", set: share(&r.MaxFill),
			help: "Greatest fill of a compartment, as a fraction, to leave room for expansion."},
		{key: "rules.cost_per_km", fallback: "0.55", set: money(&r.CostPerKm),
			help: "Cost of a kilometre, for trucks that state none."},
		{key: "rules.cost_per_hour", fallback: "0", set: money(&r.CostPerHour),
			help: "Cost of an hour of loading, driving and service, for trucks that state none."},
		{key: "rules.balance_weight", fallback: "0", set: money(&r.BalanceWeight),
			help: "Weight of uneven working time among the used trucks. It steers the search and is not part of the money cost."},
		{key: "rules.change_cost", fallback: "1000", set: money(&r.ChangeCost),
			help: "When planning again near an earlier plan, the saving it takes to move one station to another truck."},
		{key: "rules.deviation_cost", fallback: fmt.Sprint(model.DefaultDeviationCost.Float()),
			set:  unlessDefault(model.DefaultDeviationCost, money, func(cost model.Money) { r.DeviationCost = &cost }),
			help: "Price of each cubic metre by which a delivery differs from its order. It steers the search and is not part of the money cost."},
		{key: "rules.pay_waiting", fallback: "false", set: boolean(&r.PayWaiting),
			help: "Pay the cost per hour for the whole duty, waits and breaks included."},
		{key: "rules.road_factor", fallback: "1.3", set: number(&r.RoadFactor, 1, 5),
			help: "A leg with no road is the great circle times this."},
		{key: "rules.speed_kmh", fallback: "50", set: number(&r.SpeedKmh, 1, 200),
			help: "Speed where a road has no minutes."},
		{key: "rules.load_minutes", fallback: "0", set: minutes(&r.LoadTime),
			help: "Time at the depot before each trip."},
		{key: "rules.service_minutes", fallback: "0", set: minutes(&r.ServiceTime),
			help: "Time at a station that states none."},
		{key: "rules.day_start", fallback: "06:00", set: clock(&r.DayStart),
			help: "When trucks with no shift set out, unless opening hours call for another time."},
		{key: "rules.break_after_minutes", fallback: "0", set: minutes(&r.BreakAfter),
			help: "Driving after which a break is due. 0 plans no breaks. For EU law, set driver_hours instead."},
		{key: "rules.break_minutes", fallback: "45", set: minutes(&r.BreakTime),
			help: "Length of a break."},
		{key: "rules.max_driving_minutes", fallback: "0", set: minutes(&r.MaxDriving),
			help: "Cap on the driving in one shift. 0 is no cap, or 540 under driver_hours: eu."},
		{key: "rules.driver_hours", fallback: "none", set: unlessDefault("none", driverHours, func(law model.DriverHours) { r.DriverHours = law }),
			help: "eu keeps the driving limits of Regulation 561/2006 and the working-time breaks of Directive 2002/15, in place of the two break settings. none does not."},
		{key: "rules.finish_by_close", fallback: "false", set: boolean(&r.FinishByClose),
			help: "Unloading must end, and not only start, within a station's opening hours."},
		{key: "rules.load_step_litres", fallback: "100", set: unlessDefault(100, loadStep, func(step model.Litres) { r.LoadStep = step }),
			help: "Compartments are loaded in multiples of this where the orders allow it. 1 asks for no rounding."},
		{key: "rules.split_orders", fallback: "false", set: boolean(&r.SplitOrders),
			help: "Allow several visits to a station, where that serves more or costs less."},
		{key: "rules.carry_forward_days", fallback: "0", set: whole(&r.CarryForwardDays, 0, 60),
			help: "Plan an unserved or failed order again for up to this many days, with its priority one higher each day. 0 forgets it."},
		{key: "rules.recent_days", fallback: "14", set: whole(&s.RecentDays, 0, 366),
			help: "Among plans of equal cost, prefer the trucks used least in this many days. 0 turns it off."},
	}
}

func topUpSettings(t *model.TopUpRules) []setting {
	return []setting{
		{key: "rules.top_up.step_litres", fallback: "200", set: whole(&t.Step, 1, 10_000),
			help: "Grid on which a top-up's litres are counted. A finer one is slower."},
		{key: "rules.top_up.spread", fallback: "0.25", set: share(&t.Spread),
			help: "Standard deviation of a top-up as a fraction of its estimate, for orders that state none."},
		{key: "rules.top_up.min_history", fallback: "5", set: whole(&t.MinHistory, 1, 10_000),
			help: "Recorded deliveries it takes to replace the estimate."},
		{key: "rules.top_up.run_out_cost", fallback: "0", set: money(&t.RunOutCost),
			help: "Charged each time a truck runs dry at a station."},
		{key: "rules.top_up.max_cost", fallback: "0", set: money(&t.MaxCost),
			help: "Cap on a round's expected cost. 0 is no cap."},
		{key: "rules.top_up.max_minutes", fallback: "480", set: minutes(&t.MaxTime),
			help: "Cap on a round's expected time. 0 is no cap."},
	}
}
