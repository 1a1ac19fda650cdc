version: 1
system: system.yaml
horizon: {start_year: 2025, start_month: 1, months: 2, post_study_months: 1}
inflows: {years: 2001-2006, model: parp, max_order: 1, memory_start: usual}
training: {iterations: 60}
simulation: {years: 2007-2008}
output: policy
