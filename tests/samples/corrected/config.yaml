version: 1
system: system.yaml
horizon: {start_year: 2025, months: 3}
inflows: {years: 2001-2012, model: par, year_weights: {2001-2006: 0}, memory_start: usual}
training: {iterations: 10}
simulation: {years: 2011-2012, detail: costs}
output: policy
