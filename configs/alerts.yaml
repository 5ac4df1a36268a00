# Example Prometheus rules. They expect the daemons to be scraped as job "fuelplan".
# Every daemon reports the same figures, so each rule takes the greatest.
groups:
  - name: fuelplan
    rules:
      # The evening's run plans tomorrow. At 05:00 that date has become today, and
      # the trucks are about to load. The clock is that of schedule.timezone.
      - alert: FuelplanNoPlanBy0500
        expr: |
          max by (region) (fuelplan_unplanned_orders{day="today"}) > 0
          and on () max(fuelplan_local_time_of_day_seconds) >= 5 * 3600
        labels: {severity: page}
        annotations:
          summary: "Region {{ $labels.region }} has {{ $value }} orders for today and no plan"

      # The same, while there is time to correct it. It suits a schedule that runs at 20:00.
      - alert: FuelplanNoPlanForTomorrow
        expr: |
          max by (region) (fuelplan_unplanned_orders{day="tomorrow"}) > 0
          and on () max(fuelplan_local_time_of_day_seconds) >= 22 * 3600
        labels: {severity: warning}
        annotations:
          summary: "Region {{ $labels.region }} has {{ $value }} orders for tomorrow and no plan"

      # Without this one, a dead daemon or database would silence the others.
      - alert: FuelplanDown
        expr: absent(fuelplan_database_up{job="fuelplan"} == 1)
        for: 5m
        labels: {severity: page}
        annotations:
          summary: No daemon is running with a working database

      - alert: FuelplanRunsFailing
        expr: max by (region) (increase(fuelplan_run_failures_total[30m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Runs of region {{ $labels.region }} are failing; run_history has the cause"

      - alert: FuelplanOrdersUnserved
        expr: max by (region) (fuelplan_last_plan_unserved_orders) > 0
        labels: {severity: warning}
        annotations:
          summary: "The last plan of region {{ $labels.region }} leaves {{ $value }} orders unserved"

      - alert: FuelplanTanksAtRisk
        expr: max by (region) (fuelplan_tanks_at_risk) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} tanks of region {{ $labels.region }} could run dry; tank_outlook names them"
