report:
  currency: €
retention:
  reading_days: 0 # The example's readings are old, and the demo's daemon must keep them.
rules:
  fill_rule: adr
  driver_hours: eu
  cost_per_km: 0.9
  cost_per_hour: 24
  pay_waiting: true
  speed_kmh: 60
  service_minutes: 12
  split_orders: true
