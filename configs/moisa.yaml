# The MOISA paper's comparison, on stand-ins. Our copy of the paper keeps no figure, only the winners that it names.
algorithms:
  - moisa, mopso, nsga2   # the paper's, as are the next two; their settings are our choice
  - {name: moead, label: moead, normalize: true}   # the objectives of model 17 are of unlike size
  - {name: spea2, label: spea2, normalize: true}
  # Other readings of MOISA; see published.readings below.
  - {name: moisa, label: as_text, survival: if_better}
  - {name: moisa, label: unless_worse, survival: unless_worse}
  - {name: moisa, label: fixed_alpha, alpha: 0.2}
  - {name: moisa, label: each_variable, mirror: variable}
  - {name: moisa, label: one_draw, scatter: element}
problems:
  - uf1                   # our six stand-ins for its models F1 to F6, which cannot be recovered
  - uf2
  - uf4
  - uf7
  - uf8
  - uf10
  - location_allocation   # our reconstruction of its model 17
seeds: 100                # the paper's for model 17, and our choice for the rest
budgets: 10000            # likewise
pop_size: 100             # our choice
metrics:
  - {name: spacing, normalize: false}       # the paper's S
  - nos                                     # the paper's NOS
  - {name: max_spread, normalize: false}    # the paper's MS
  - igd                                     # ours: the other three ignore convergence
  - time
snapshots: 5
published:
  figures: moisa
  substitutes: {f1: uf1, f2: uf2, f3: uf4, f4: uf7, f5: uf8, f6: uf10}
  problems: {model17: location_allocation}
  readings:
    moisa: the default, in which elements and trials are pooled, and the best survive
    as_text: the nearest to the text, in which a trial replaces its element only if it dominates that
    unless_worse: a trial replaces its element unless that dominates it
    fixed_alpha: a fixed share of mirror moves, not a rising one
    each_variable: a mirror position for each variable
    one_draw: one draw for all variables in the composition
