# The GChPO paper's two-objective comparison, tables II to V and VIII. See also gchpo_single.
algorithms:
  - gchpo
  # The paper's rivals, with the constants of its appendix. Their defaults are stronger.
  - {name: insga2, label: insga2, crossover: 0.85, mutation: 0.15}
  - {name: mosso, label: mosso, cg: 0.65, cp: 0.8, cw: 0.95}
  - {name: mobfoa, label: mobfoa, step: 1.8}
  - {name: mpbi, label: mpbi, theta: 7, crossover: 0.85, mutation: 0.15}
  - moitlbo
  # Other readings of GChPO; see published.readings below.
  - {name: gchpo, label: as_text, power: 3, result: swarm}
  - {name: gchpo, label: mass_f1, power: 3, result: swarm, mass_from: f1}
  - {name: gchpo, label: inverse_square, power: 3}
  - {name: gchpo, label: no_falloff, power: 1}
  - {name: gchpo, label: last_swarm, result: swarm}
  - {name: gchpo, label: each_variable, draws: variable}
seeds: 20           # the paper's
pop_size: 50        # the paper's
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
snapshots: [11, 41, 101, 201, 301, 401, 501, 1001, 1501, 2001]   # the iterations of its figures 3 to 9, plus one
published:
  figures: gchpo
  tables: [2, 3, 4, 5, 8]
  metrics: {spacing: gchpo_spacing, hvr: gchpo_hvr}
  runs: 20
  readings:
    gchpo: the default; its force, which falls with the distance, came closest to print
    as_text: the nearest to the text, with an inverse-square force and the last swarm as the result
    mass_f1: the same, with mass from the first objective
    inverse_square: that force, but the best of all points as the result
    no_falloff: a force that does not fall with the distance
    last_swarm: the default force, with the last swarm as the result
    each_variable: random factors for each variable
