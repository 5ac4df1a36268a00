rules:
  load_minutes: 20
  service_minutes: 15
  top_up:
    step_litres: 200
    run_out_cost: 15
    max_minutes: 420
