version: 1
system: ../system.yaml
horizon:
  start_year: 2025
  start_month: 1
  months: 2
  post_study_months: 1
  terminal_value: false
  steady_state: false
  annual_discount: 1
  discounting: monthly
inflows:
  years: 2001-2006
  model: parp
  max_order: 1
  memory_start: usual
  first_month_known: false
  dia_window: 0
  dia_years: training
risk:
  measure: euclidean
  radius: 0
training:
  iterations: 60
  stall_tolerance: 1e-06
  seed: 1
  forward_paths: 1
  chains: 0
  gap_paths: 20
  threads: 0
solver:
  kernel: true
simulation:
  years: 2007-2008
  seed: 1
  distribution: nominal
  cycles: 1
  tail: 0.1
  detail: auto
output: "."
# Written by `drsddp train`. Fingerprint: 25aa2eea6ca55039
