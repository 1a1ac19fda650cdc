version: 1
system: system.yaml
horizon: {start_year: 2025, start_week: 1, weeks: 2, terminal_value: true}
inflows: {years: 2001-2003}
training: {iterations: 60}
simulation: {years: 2007-2008}
output: policy
