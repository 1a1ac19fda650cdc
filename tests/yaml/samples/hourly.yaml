# A made-up system that is given by the hour.
version: 1
blocks_from_hours: {kind: typical_days, count: 2, blocks_per_day: 6}
nodes:
  Town: {demand_mw: 100}
