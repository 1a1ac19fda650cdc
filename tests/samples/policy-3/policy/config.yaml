version: 1
system: ../system.yaml
horizon:
  start_year: 2025
  start_month: 12
  months: 2
  terminal_value: true
  steady_state: false
  annual_discount: 0.9
  discounting: monthly
inflows:
  years: [2001-2002, 2004-2005]
  model: memory
  memory_start: usual
  first_month_known: false
  dia_window: 0
  dia_years: training
risk:
  measure: euclidean
  radius: 0.5/m
training:
  iterations: 150
  stall_tolerance: 1e-06
  seed: 1
  forward_paths: 1
  chains: 0
  gap_paths: 20
  threads: 1
solver:
  kernel: true
simulation:
  years: 2004-2005
  seed: 1
  distribution: nominal
  cycles: 1
  tail: 0.1
  detail: auto
output: "."
# Written by `drsddp train`. Fingerprint: 6b60382b2ec6bc0f
