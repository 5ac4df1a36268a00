# At 60 an hour, a cost of 1 is a minute of driving or service.
rules:
  max_stops: none
  cost_per_km: 0
  cost_per_hour: 60
  service_minutes: 15
  balance_weight: 1
