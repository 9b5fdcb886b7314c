# The fair study with three objectives, where GChPO cannot run.
algorithms:
  - moimo, moisa, imopso, movps, nsga2, nsga3
  - {name: moead, label: moead, normalize: true}   # as published, the widest objective would decide
  - smpso, sms_emoa, random
problems: [dtlz1, dtlz2, dtlz7, {name: wfg4, n_obj: 3}, crashworthiness]
seeds: 30
budgets: 25000
pop_size: 100
metrics: [igd_plus, hv, time]
control: nsga2
snapshots: 10
