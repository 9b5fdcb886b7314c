# The MOIMO paper's comparison, tables 1 to 13. Then: moobench report results/moimo --published
algorithms:
  - moimo, momvo, moalo, moda               # the paper's
  # Other readings of MOIMO; see published.readings below.
  - {name: moimo, label: test_all, crystal_test: all}
  - {name: moimo, label: test_first, crystal_test: first}
  - {name: moimo, label: test_always, crystal_test: always}
  - {name: moimo, label: earlier_best, minus_one: earlier}
  - {name: moimo, label: rare_redraw, redraw: 0.05}
  - {name: moimo, label: wide_niche, divisions: 20}
seeds: 10                                   # the paper's
budgets: {iterations: 200}                  # the paper's
pop_size: 100                               # the paper's, and the archive's capacity

# The paper gives no formula, size, bound or reference front. These are our choices, inferred from the size of its
# figures: five variables, ZDT4 in [0, 1], CF1 without its constraint, and the number of reference points, on which
# its GD and IGD depend. Where that number cannot be inferred it is 500.
problems:
  - {name: zdt1, n_var: 5, front_points: 500}
  - {name: zdt2, n_var: 5, front_points: 500}
  - {name: zdt3, n_var: 5, front_points: 500}
  - {name: zdt4, n_var: 5, front_points: 500, unit_box: true}
  - {name: zdt6, n_var: 5, front_points: 500}
  - {name: sch1, front_points: 200}
  - {name: sch2, front_points: 500}
  - {name: bel, front_points: 500}
  - {name: bnh, front_points: 150}
  - {name: cf1, constrained: false, front_points: 21}
  - {name: constr, front_points: 500}
  - {name: osy, front_points: 500}
  # The paper's population for its engineering problems is 200.
  - {name: four_bar_truss, pop_size: 200, front_points: 500}
  - {name: bldc_motor, pop_size: 200, front_points: 500}
  - {name: pressure_vessel, pop_size: 200, front_points: 500}
  - {name: satellite_heat_pipe, pop_size: 200, front_points: 500}
  - {name: welded_beam, pop_size: 200, front_points: 500}
  - {name: crashworthiness, pop_size: 200, front_points: 500}

metrics: [gd_rss, igd_rss, spread, moimo_spacing, time]   # the formulas that its figures follow
published:
  figures: moimo
  metrics: {gd: gd_rss, igd: igd_rss, spacing: moimo_spacing}
  substitutes: {three_bar_truss: four_bar_truss}          # the paper's truss could not be identified
  runs: 10
  readings:
    moimo: the default, and the nearest to the text; its crystal test, any objective, came closest to print
    test_all: every objective must pass the crystal test
    test_first: the first objective alone decides
    test_always: the crystal phase acts in every iteration
    earlier_best: '"best - 1" is the best of the iteration before'
    rare_redraw: ions are redrawn with the probability reported for the original IMO, not the printed 0.5
    wide_niche: the niche radius of the three rivals, not the one that the paper states
