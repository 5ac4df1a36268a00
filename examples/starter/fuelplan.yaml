# `fuelplan solve` reads this file by itself. The commands that use the database
# read it when given --config. `fuelplan settings --example` lists every setting.
rules:
  max_stops: 5        # stations on one trip
  min_fill: 0.8       # a used compartment is at least this full
  cost_per_km: 0.55
