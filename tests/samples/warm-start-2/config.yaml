version: 1
system: ../1.0.0/system.yaml
horizon: {start_year: 2025, start_week: 51, weeks: 3, terminal_value: true}
inflows: {years: 2001-2004}
risk: {radius: 0.5/m}
training: {iterations: 202}
output: policy
