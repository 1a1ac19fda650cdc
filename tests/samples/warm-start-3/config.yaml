version: 1
system: system.yaml
horizon: {start_year: 2025, weeks: 20}
inflows: {years: 2001-2007}
training: {iterations: 10}
output: policy
