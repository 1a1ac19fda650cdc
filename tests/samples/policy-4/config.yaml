version: 1
system: system.yaml
horizon: {start_year: 2025, weeks: 3}
inflows: {years: 2001-2002}
training: {iterations: 60}
output: policy
