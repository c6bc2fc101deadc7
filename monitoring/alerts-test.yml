# promtool test rules monitoring/alerts-test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy deployment, with a brief restart and a few rejections
    interval: 1m
    input_series:
      - {series: 'up{job="jobgate"}', values: 1x20 0 1x40}
      - {series: jobgate_ready, values: 1x20 0 0 1x40}
      - {series: 'jobgate_lag_records{plan="ndd"}', values: 0x20 9000 9000 0x40}
      - {series: 'jobgate_jobs_total{plan="ndd",outcome="accepted"}', values: 0+98x60}
      - {series: 'jobgate_jobs_total{plan="ndd",outcome="rejected"}', values: 0+2x60}
      - {series: 'jobgate_oldest_letter_age_seconds{plan="ndd"}', values: 0+50x60}
      - {series: 'jobgate_held_jobs{plan="ndd"}', values: 3x20 0x40}
      - {series: 'jobgate_plan_findings{plan="ndd",severity="error"}', values: 0x20 4x5 0x35}
      - {series: 'jobgate_plan_findings{plan="ndd",severity="warning"}', values: 2x60}
      - {series: 'jobgate_findings_total{plan="ndd",code="INTERNAL_ERROR"}', values: 0x60}
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[1h])
        eval_time: 1h
        exp_samples: []
  - name: everything wrong
    interval: 1m
    input_series:
      - {series: 'up{job="jobgate"}', values: 0x60}
      - {series: jobgate_ready, values: 0x60}
      - {series: 'jobgate_lag_records{plan="ndd"}', values: 9000x60}
      - {series: 'jobgate_jobs_total{plan="ndd",outcome="accepted"}', values: 0+90x60}
      - {series: 'jobgate_jobs_total{plan="ndd",outcome="rejected"}', values: 0+10x60}
      - {series: 'jobgate_oldest_letter_age_seconds{plan="ndd"}', values: 3000+60x60}
      - {series: 'jobgate_held_jobs{plan="ndd"}', values: 3x60}
      - {series: 'jobgate_plan_findings{plan="ndd",severity="error"}', values: 1x60}
      - {series: 'jobgate_findings_total{plan="ndd",code="INTERNAL_ERROR"}', values: 0x55 1x5}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="JobgateDown"}', value: 1}
          - {labels: '{alertname="JobgateNotReady"}', value: 1}
          - {labels: '{alertname="JobgateLagging"}', value: 1}
          - {labels: '{alertname="JobgateRejecting"}', value: 1}
          - {labels: '{alertname="JobgateLettersWaiting"}', value: 1}
          - {labels: '{alertname="JobgateJobsHeld"}', value: 1}
          - {labels: '{alertname="JobgatePlanFaulty"}', value: 1}
          - {labels: '{alertname="JobgateInternalError"}', value: 1}
