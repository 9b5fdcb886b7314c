# The MOISA paper's comparison, on stand-ins. Our copy of the paper keeps no figure, only the winners that it names.
algorithms: [moisa, moead, mopso, nsga2, spea2]   # the paper's; their settings are our choice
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
