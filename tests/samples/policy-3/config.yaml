version: 1
system: system.yaml
horizon: {start_year: 2025, start_month: 12, months: 2, annual_discount: 0.9}
inflows: {years: [2001-2002, 2004-2005], model: memory, memory_start: usual}
risk: {radius: 0.5/m}
training: {iterations: 150}
simulation: {years: 2004-2005}
output: policy
