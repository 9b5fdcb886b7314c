# A starter to edit. `moobench list` shows what exists, and `moobench describe NAME` its parameters.
algorithms:
  - nsga2
  - smpso
  - {name: imopso, islands: [2, 5]}    # a list is a sweep: two columns
  # - mine.py:hill_climber             # your own, relative to this file
problems:
  - zdt1
  - zdt3
  - {name: dtlz2, n_obj: 3}
seeds: 10                              # seeds 1..10, or a list
budgets: 10000                         # evaluations; or a list, or {iterations: 100}
pop_size: 100
metrics: [igd, hv, time]
control: nsga2                         # test the others against this one
