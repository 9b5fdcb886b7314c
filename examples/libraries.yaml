# NSGA-II from five libraries. pip install pygmo optuna platypus-opt pymoo
algorithms:
  - nsga2
  - with_pygmo.py:pygmo_nsga2
  - with_optuna.py:optuna_nsga2
  - with_platypus.py:platypus_nsga2
  - pymoo:nsga2
problems: [{name: zdt1, n_var: 10}, tnk]
seeds: 5
budgets: 2000
pop_size: 40
answer: all       # a plain function is scored on all that it evaluated; this scores the others alike
metrics: [igd, time]
control: nsga2
