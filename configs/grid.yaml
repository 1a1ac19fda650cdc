# Four weeks of a made-up grid with hydro, wind, sun and a battery. The policy is trained on typical
# days, and then followed hour by hour.
version: 1
system: ../data/grid/system.yaml

horizon:
  start_year: 2025
  start_week: 1
  weeks: 4
  terminal_value: true    # The system says what water left at the end is worth.

inflows:
  years: 2001-2006

training:
  gap: 0.01               # Train until the policy is estimated to be within 1% of the best,
  time_limit: 60          # or for this many seconds.

simulation:
  years: 2007-2009        # Years that training has not seen.
  hourly: true            # Follow each of them by the hour too.
  hourly_detail: 1        # The weeks whose hours are written for every node, line and station.

output: ../results/grid
