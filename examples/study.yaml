algorithms:
  - {name: mine.py:hill_climber, step: [0.01, 0.1]}
  - nsga2
  - smpso
problems:
  - mine.py:beam
  - zdt1
seeds: 10
budgets: 10000
metrics: [igd, hv, mine.py:knee]
control: nsga2
