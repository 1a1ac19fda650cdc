version: 1
system: ../system.yaml
horizon:
  start_year: 2025
  start_month: 1
  months: 3
  terminal_value: false
  steady_state: false
  annual_discount: 1
  discounting: monthly
inflows:
  years: 2001-2012
  model: par
  memory_start: usual
  first_month_known: false
  dia_window: 0
  dia_years: training
  year_weights:
    2001-2006: 0
risk:
  measure: euclidean
  radius: 0
training:
  iterations: 10
  stall_tolerance: 1e-06
  seed: 1
  forward_paths: 1
  chains: 0
  gap_paths: 20
  threads: 0
solver:
  kernel: true
simulation:
  years: 2011-2012
  seed: 1
  distribution: nominal
  cycles: 1
  tail: 0.1
  detail: costs
output: "."
# Written by `drsddp train`. Fingerprint: 7630fbcbaafcc45a
