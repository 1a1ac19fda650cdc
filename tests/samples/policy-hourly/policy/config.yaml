version: 1
system: ../system.yaml
horizon:
  start_year: 2025
  start_week: 1
  weeks: 2
  terminal_value: true
  steady_state: false
  annual_discount: 1
  discounting: weekly
inflows:
  years: 2001-2003
  first_week_known: false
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
# Written by `drsddp train`. Fingerprint: 36dbb653d40eccd2
