# The GChPO paper's single-objective comparison, tables VII and IX.
algorithms:
  - gchpo, pso, ga, abc             # the paper's; it gives no settings for the rivals, so those are our choice
  - {name: gchpo, label: as_text, power: 3, result: swarm}
  - {name: gchpo, label: no_falloff, power: 1}
  - {name: gchpo, label: each_variable, draws: variable}
problems:                           # the paper's
  - shubert
  - {name: rastrigin, n_var: 2}
  - {name: schwefel, n_var: 5}
  - {name: ackley, n_var: 2}
seeds: 20                           # the paper's
pop_size: 50                        # the paper's
budgets: {iterations: 101}          # the paper's 100, after the first population
stop_within: 1e-6                   # the paper's "tolerance"; that it is of the gap to the optimum is our reading
metrics: [best, evaluations, time]
published:
  figures: gchpo
  tables: [7, 9]
  metrics: {best_f: best}
  runs: 20
  readings:
    gchpo: the default; its force, which falls with the distance, came closest to print
    as_text: the nearest to the text, with an inverse-square force and the last swarm as the result
    no_falloff: a force that does not fall with the distance
    each_variable: random factors for each variable
