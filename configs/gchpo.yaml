# The GChPO paper's two-objective comparison, tables II to V and VIII. See also gchpo_single.
algorithms: [gchpo, insga2, mosso, mobfoa, mpbi, moitlbo]   # the paper's, with its settings as their defaults
seeds: 20                                                   # the paper's
pop_size: 50                                                # the paper's
front_size: false   # our reading: GChPO is scored on the best of all its points; the rivals return 50 at most

# The paper's iterations, plus one: here the first population counts as an iteration.
# Equal iterations are not equal work, so the evaluations spent are among the metrics.
# The 10,001 reference points are our choice.
problems:
  - {name: zdt1, budgets: {iterations: 401}, front_points: 10001}
  - {name: zdt2, budgets: {iterations: 201}, front_points: 10001}
  - {name: zdt3, budgets: {iterations: 501}, front_points: 10001}
  - {name: zdt6, budgets: {iterations: 401}, front_points: 10001}
  - {name: bnh, budgets: {iterations: 41}, front_points: 10001}
  - {name: osy, budgets: {iterations: 2001}, front_points: 10001}
  - {name: ctp1, budgets: {iterations: 41}, front_points: 10001}

metrics:
  - {name: gd, normalize: false}    # the paper's
  - gchpo_spacing                   # the paper's "spacing"
  - gchpo_hvr                       # what fits the paper's "HVR"
  - igd                             # ours: a swarm that collapses to one good point has a small GD
  - evaluations
  - time
control: gchpo
published:
  figures: gchpo
  tables: [2, 3, 4, 5, 8]
  metrics: {spacing: gchpo_spacing, hvr: gchpo_hvr}
