# A config with every section, and values other than the defaults.
version: 1
system: system.yaml
horizon: {start_year: 2025, start_week: 2, weeks: 2, annual_discount: 0.9, discounting: year_end}
inflows:
  years: [2001, 2002]
  dia_window: 3
  openings: 20
  dia_years: all
  year_weights: {2002: 3}
  half_life_years: 1
risk:
  measure: total-variation
  radius: 1/30
  radius_by_week: {3-4: 0.2/m, 9: 0}
training:
  iterations: 7
  time_limit: 60
  gap: 0.001
  stall_iterations: 5
  stall_tolerance: 0.0001
  seed: 18446744073709551615
  forward_paths: 2
  chains: 3
  gap_paths: 4
  initial_cuts: earlier/cuts.json
  threads: 2
solver: {kernel: false}
simulation:
  years: 2003
  samples: 50
  seed: 9
  distribution: worst_case
  cycles: 2
  inflow_scale: {all: 0.9, pūkaki: 0.8}
  sequences: sequences.csv
  tail: 0.25
  detail: weekly
penalties: {above_max_flow_per_mwh: 45}
jade: {loss_model: as_given, fuel_storage: false}
output: out/first
