# A year of a New Zealand-style system. Its demand and its 45 years of inflows are synthetic.
version: 1
system: ../data/nz/system.yaml
horizon:
  start_year: 2025
  start_week: 1
  weeks: 52
  terminal_value: true
inflows:
  years: 1980-2009    # Each week's outcomes are that week in these m = 30 years.
  # model: memory     # Better for planning, since this record's dry spells persist.
risk:
  radius: 1/m         # How far their weights may move. 0 is plain SDDP.
training:
  gap: 0.05           # Train until the policy is estimated to be within 5% of the best,
  time_limit: 120     # or for this many seconds.
  seed: 1
simulation:
  years: 2010-2024    # Years that training never saw.
penalties:
  energy_content: own_river    # A default penalty on a flow depends on its own river alone.
output: ../results/nz
