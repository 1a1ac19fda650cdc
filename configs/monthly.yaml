# Two years, by month, of a made-up system. Where a weekly config says week, this one says month.
version: 1
system: ../data/monthly/system.yaml

horizon:
  start_year: 2025
  start_month: 1
  months: 24
  annual_discount: 0.92

inflows:
  years: [1991-2002, 2004-2011]    # The record lacks 2003.
  model: memory                    # A dry month makes the next ones drier.
  memory_start: usual              # Or name a file of the latest inflows in `latest`.

risk:
  radius: 0.25/m

training:
  gap: 0.02                        # Train until the policy is estimated to be within 2% of the best,
  time_limit: 120                  # or for this many seconds.

simulation:
  years: 2012-2019                 # Each sequence runs on through the next year.

penalties:
  energy_content: own_river    # A default penalty on a flow depends on its own river alone.

output: ../results/monthly
