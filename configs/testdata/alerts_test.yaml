# Run by "promtool test rules". Time 0 is 04:50 in the first test, and 21:50 in the second.
rule_files: [../alerts.yaml]
evaluation_interval: 1m
tests:
  - name: a region with orders and no plan pages at 05:00, once for all daemons
    interval: 1m
    input_series:
      - {series: 'fuelplan_local_time_of_day_seconds{instance="a"}', values: 17400+60x20}
      - {series: 'fuelplan_unplanned_orders{instance="a", region="north", day="today"}', values: 12x15 0x5}
      - {series: 'fuelplan_unplanned_orders{instance="b", region="north", day="today"}', values: 12x15 0x5}
      - {series: 'fuelplan_unplanned_orders{instance="a", region="south", day="today"}', values: 0x20}
      - {series: 'fuelplan_unplanned_orders{instance="a", region="south", day="tomorrow"}', values: 7x20}
    alert_rule_test:
      - {alertname: FuelplanNoPlanBy0500, eval_time: 9m}
      - alertname: FuelplanNoPlanBy0500
        eval_time: 10m
        exp_alerts:
          - exp_labels: {region: north, severity: page}
            exp_annotations: {summary: Region north has 12 orders for today and no plan}
      - {alertname: FuelplanNoPlanBy0500, eval_time: 17m}
      - {alertname: FuelplanNoPlanForTomorrow, eval_time: 10m}

  - name: tomorrow without a plan warns at 22:00, as do failures and unserved orders
    interval: 1m
    input_series:
      - {series: fuelplan_local_time_of_day_seconds, values: 78600+60x20}
      - {series: 'fuelplan_unplanned_orders{region="south", day="tomorrow"}', values: 7x20}
      - {series: 'fuelplan_run_failures_total{region="south"}', values: 3x9 4x10}
      - {series: 'fuelplan_last_plan_unserved_orders{region="north"}', values: 0x9 2x10}
    alert_rule_test:
      - {alertname: FuelplanNoPlanForTomorrow, eval_time: 9m}
      - {alertname: FuelplanRunsFailing, eval_time: 9m}
      - {alertname: FuelplanOrdersUnserved, eval_time: 9m}
      - alertname: FuelplanNoPlanForTomorrow
        eval_time: 10m
        exp_alerts:
          - exp_labels: {region: south, severity: warning}
            exp_annotations: {summary: Region south has 7 orders for tomorrow and no plan}
      - alertname: FuelplanRunsFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {region: south, severity: warning}
            exp_annotations: {summary: Runs of region south are failing; run_history has the cause}
      - alertname: FuelplanOrdersUnserved
        eval_time: 10m
        exp_alerts:
          - exp_labels: {region: north, severity: warning}
            exp_annotations: {summary: The last plan of region north leaves 2 orders unserved}

  - name: one working daemon is enough, and none pages
    interval: 1m
    input_series:
      - {series: 'fuelplan_database_up{job="fuelplan", instance="a"}', values: 0x30}
      - {series: 'fuelplan_database_up{job="fuelplan", instance="b"}', values: 1x10 stale}
    alert_rule_test:
      - {alertname: FuelplanDown, eval_time: 10m}
      - alertname: FuelplanDown
        eval_time: 17m
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations: {summary: No daemon is running with a working database}
