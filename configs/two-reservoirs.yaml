# Two weeks of a made-up system. The one question: burn more gas in week 1, at 80 $/MWh, to save
# water that replaces diesel, at 140 $/MWh, if week 2 turns out dry?
#
# With g MW of gas in week 1, from 20 to 50, and a dry week 2 of probability p, the cost is
#   168 * (80 g + p * (80 * 50 + 140 * (90 - g))).
# Radius 0:    p = 0.5, so g = 20 and the cost is $1,428,000.
# Radius 0.2:  p = 0.5 + 0.2 / sqrt(2), so g = 50 and the cost is $1,706,484.
version: 1
system: ../data/two-reservoirs.yaml

horizon:
  start_year: 2025
  start_week: 1
  weeks: 2

inflows:
  years: 2001-2002    # Each week's possible inflows are that week's in these years.

risk:
  radius: 0           # How far the years' weights may be from equal: a number, or such as 1/m.

training:
  gap: 0.001          # Train until the policy is estimated to be within 0.1% of the best,
  time_limit: 60      # or for this many seconds.
  seed: 1

simulation:
  years: 2003-2004    # Years that training has not seen.

penalties:
  energy_content: own_river    # A default penalty on a flow depends on its own river alone.

output: ../results/two-reservoirs
