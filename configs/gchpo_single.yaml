# The GChPO paper's single-objective comparison, tables VII and IX.
algorithms: [gchpo, pso, ga, abc]   # the paper's; it gives no settings for the rivals, so those are our choice
problems:                           # the paper's
  - shubert
  - {name: rastrigin, n_var: 2}
  - {name: schwefel, n_var: 5}
  - {name: ackley, n_var: 2}
seeds: 20                           # the paper's
pop_size: 50                        # the paper's
budgets: {iterations: 101}          # the paper's 100, after the first population; its early stop is undefined
metrics: [best, evaluations, time]
published:
  figures: gchpo
  tables: [7, 9]
  metrics: {best_f: best}
