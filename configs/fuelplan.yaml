# Settings of fuelplan, each at its default. To change one, remove the # before it.
# A flag overrides the environment, which overrides this file. The variable for
# schedule.cron is FUELPLAN_SCHEDULE_CRON, and so on for all of them.
# "fuelplan settings --config FILE" checks a file and shows what is in force.

database:
  # PostgreSQL URL, such as postgres://planner@db.example.com/fuel. Empty uses the
  # local server.
  #url: ""

  # Poll for jobs instead of using LISTEN. Behind PgBouncer the daemon does so by
  # itself.
  #poll_only: false

schedule:
  # When to plan: five cron fields, or a descriptor such as @daily or @every 30m.
  #cron: "0 20 * * *"

  # Time zone of the schedule and of all times of day, such as Europe/Athens. Empty
  # uses the machine's.
  #timezone: ""

  # A scheduled run plans the delivery date this many days after it.
  #days_ahead: 1

jobs:
  # Regions and dates that one daemon plans at the same time.
  #workers: 1

retention:
  # Days to keep the input snapshots that replay needs. 0 keeps them for ever. Plans
  # and costs are always kept.
  #snapshot_days: 90

  # Days to keep the tanks' readings. The forecast uses the last 56. 0 keeps them for
  # ever.
  #reading_days: 400

http:
  # Address of the pages, health checks and metrics, or off. Any address but loopback
  # needs http.password or http.require_sign_in.
  #listen: "127.0.0.1:8080"

  # A shared password with which anyone may read the pages. Only users may change
  # things.
  #password: ""

  # Ask for a sign-in even while there are no users. With it, http.listen may be any
  # address without http.password.
  #require_sign_in: false

  # Hours after which a user must sign in again.
  #sign_in_hours: 12

  # PEM file with the certificate and its chain. With it and http.tls_key, everything
  # is served over HTTPS.
  #tls_certificate: ""

  # PEM file with the certificate's private key.
  #tls_key: ""

  # Street tiles for the board's map, such as
  # https://tiles.example.com/{z}/{x}/{y}.png. Browsers fetch them from there.
  #tile_url: ""

  # The attribution that is shown on the street tiles.
  #tile_credit: "© OpenStreetMap contributors"

webhook:
  # Receives a JSON POST when a run fails or leaves orders unserved.
  #url: ""

  # Form of that POST: json for programs and Slack, google_chat, or teams.
  #format: json

osrm:
  # Your own OSRM server, for the roads command, such as http://localhost:5000.
  #url: ""

log:
  # Format of the log on standard error: text or json.
  #format: text

  # Least level to log: debug, info, warn or error.
  #level: info

report:
  # Currency shown with amounts of money: a sign such as € or a code such as EUR. It
  # converts nothing.
  #currency: ""

  # Unit of volume on pages, sheets and the terminal: litres, us_gallons or
  # imperial_gallons.
  #volume_unit: litres

  # Unit of distance on pages, sheets and the terminal: km or miles.
  #distance_unit: km

solver:
  # Upper bound on the search. A proven optimum returns at once.
  #time: 60s

  # Search for this many moves, so that a seed and a thread count always give one
  # plan. The default time then does not apply. 0 searches by the clock.
  #iterations: 0

  # Seed of the search's random numbers.
  #seed: 1

  # Threads of one search. 0 uses all cores.
  #threads: 0

  # Way of searching: auto, anneal, exact or genetic. auto anneals, and proves the
  # optimum of small days.
  #method: auto

  # Next best plans to return beside the best.
  #alternatives: 0

  moves:
    # Weight of the move that removes strings of stops and inserts them again. With
    # all four weights 0 the annealer uses its own mix.
    #ruin_recreate: 0

    # Weight of the move that swaps two trucks' trips.
    #swap_trucks: 0

    # Weight of the move that swaps two neighbouring stops of a trip.
    #swap_neighbours: 0

    # Weight of the move that swaps any two places of the table of trucks and stops.
    #swap_cells: 0

  cooling:
    # First temperature, in currency units. 0 sets it from the day's costs.
    #start: 0

    # Last temperature, in currency units. 0 sets it from the day's costs.
    #end: 0

    # Each step multiplies the temperature by this, below 1. 0 stretches the cooling
    # over the time or the iterations.
    #factor: 0

    # Moves at each temperature, where a factor is set. 0 leaves it to the annealer.
    #moves_per_step: 0

rules:
  # Stops of one trip, or none.
  #max_stops: 5

  # min_fill: a used compartment is at least min_fill full. adr: an unbaffled
  # compartment over 7,500 litres is at least 80% or at most 20% full.
  #fill_rule: min_fill

  # Least fill of a used compartment, as a fraction.
  #min_fill: 0.8

  # Greatest fill of a compartment, as a fraction, to leave room for expansion.
  #max_fill: 1

  # Cost of a kilometre, for trucks that state none.
  #cost_per_km: 0.55

  # Cost of an hour of loading, driving and service, for trucks that state none.
  #cost_per_hour: 0

  # Weight of uneven working time among the used trucks. It steers the search and is
  # not part of the money cost.
  #balance_weight: 0

  # When planning again near an earlier plan, the saving it takes to move one station
  # to another truck.
  #change_cost: 1000

  # Price of each cubic metre by which a delivery differs from its order. It steers
  # the search and is not part of the money cost.
  #deviation_cost: 1000

  # Pay the cost per hour for the whole duty, waits and breaks included.
  #pay_waiting: false

  # A leg with no road is the great circle times this.
  #road_factor: 1.3

  # Speed where a road has no minutes.
  #speed_kmh: 50

  # Time at the depot before each trip.
  #load_minutes: 0

  # Time at a station that states none.
  #service_minutes: 0

  # When trucks with no shift set out, unless opening hours call for another time.
  #day_start: "06:00"

  # Driving after which a break is due. 0 plans no breaks. For EU law, set
  # driver_hours instead.
  #break_after_minutes: 0

  # Length of a break.
  #break_minutes: 45

  # Cap on the driving in one shift. 0 is no cap, or 540 under driver_hours: eu.
  #max_driving_minutes: 0

  # eu keeps the driving limits of Regulation 561/2006 and the working-time breaks of
  # Directive 2002/15, in place of the two break settings. none does not.
  #driver_hours: none

  # Unloading must end, and not only start, within a station's opening hours.
  #finish_by_close: false

  # Compartments are loaded in multiples of this where the orders allow it. 1 asks for
  # no rounding.
  #load_step_litres: 100

  # Allow several visits to a station, where that serves more or costs less.
  #split_orders: false

  # Plan an unserved or failed order again for up to this many days, with its priority
  # one higher each day. 0 forgets it.
  #carry_forward_days: 0

  # Among plans of equal cost, prefer the trucks used least in this many days. 0 turns
  # it off.
  #recent_days: 14

  top_up:
    # Grid on which a top-up's litres are counted. A finer one is slower.
    #step_litres: 200

    # Standard deviation of a top-up as a fraction of its estimate, for orders that
    # state none.
    #spread: 0.25

    # Recorded deliveries it takes to replace the estimate.
    #min_history: 5

    # Charged each time a truck runs dry at a station.
    #run_out_cost: 0

    # Cap on a round's expected cost. 0 is no cap.
    #max_cost: 0

    # Cap on a round's expected time. 0 is no cap.
    #max_minutes: 480

# Your own headings for the columns of day files, by table and column. Separate several
# with |, and add the unit where the file's heading has none.
#headings:
#  orders:
#    station: Kunde
#    litres: Menge (m3)
