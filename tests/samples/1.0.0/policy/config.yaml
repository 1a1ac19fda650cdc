version: 1
system: ../system.yaml
horizon:
  start_year: 2025
  start_week: 51
  weeks: 4
  terminal_value: true
  steady_state: false
  annual_discount: 0.9
  discounting: weekly
inflows:
  years: 2001-2003
  first_week_known: false
  dia_window: 2
  dia_years: training
  year_weights:
    2003: 2
risk:
  measure: euclidean
  radius: 0.5/m
  radius_by_week:
    1: 0.3
training:
  iterations: 30
  stall_tolerance: 1e-06
  seed: 3
  forward_paths: 1
  chains: 0
  gap_paths: 20
  threads: 0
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
# Written by `drsddp train`. Fingerprint: 02e87f6530377151
