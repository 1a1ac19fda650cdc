version: 1
system: system.yaml
horizon: {start_year: 2025, start_week: 51, weeks: 4, terminal_value: true, annual_discount: 0.9}
inflows:
  years: 2001-2003
  year_weights: {2003: 2}
  dia_window: 2
risk:
  radius: 0.5/m
  radius_by_week: {1: 0.3}
training: {iterations: 30, seed: 3}
simulation: {years: 2004-2005}
output: policy
