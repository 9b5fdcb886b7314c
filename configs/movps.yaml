# The MOVPS paper's multi-objective study; tables 1, 2, 3 and 6 survive in our copy. See also movps_single.
algorithms:
  - movps
  - nsga2, momvo, ibea              # those that we have of the rivals, all of which the paper only quotes
  - nsga3                           # our choice
  # Other readings of MOVPS; see published.readings below.
  - {name: movps, label: harmony, bounds: harmony}
  - {name: movps, label: each_variable, sign: variable, anchor: variable}
  - {name: movps, label: memory_of_4, memory: loneliest}
  - {name: movps, label: archive_100, archive_size: 100}
convention: platemo                 # our inference: the quoted NSGA-II column fits PlatEMO's formulas and sets
seeds: 10                           # the paper's
budgets: 25000                      # our choice: the paper gives none
pop_size: 100                       # our choice: the paper gives none
front_size: false                   # the paper's: it scores the whole archive, thousands of points against 100

problems:                           # the paper's suites; all sizes are our choice
  - zdt1, zdt2, zdt3, zdt4, zdt6
  - uf1, uf2, uf3, uf4, uf5, uf6, uf7, uf8, uf9, uf10
  - dtlz1, dtlz2, dtlz3, dtlz4, dtlz5, dtlz6, dtlz7
  - {name: wfg1, n_obj: 3}
  - {name: wfg2, n_obj: 3}
  - {name: wfg3, n_obj: 3}
  - {name: wfg4, n_obj: 3}
  - {name: wfg5, n_obj: 3}
  - {name: wfg6, n_obj: 3}
  - {name: wfg7, n_obj: 3}
  - {name: wfg8, n_obj: 3}
  - {name: wfg9, n_obj: 3}
  # Five objectives and the size limit are our choice: the exact volume of a whole archive would take minutes.
  - &many {name: maf1, n_obj: 5, front_size: 100}
  - {<<: *many, name: maf2}
  - {<<: *many, name: maf3}
  - {<<: *many, name: maf4}
  - {<<: *many, name: maf5}
  - {<<: *many, name: maf6}
  - {<<: *many, name: maf7}
  - {<<: *many, name: maf8}
  - {<<: *many, name: maf9}
  - {<<: *many, name: maf10}
  - {<<: *many, name: maf11}
  - {<<: *many, name: maf12}
  - {<<: *many, name: maf13}
  - {<<: *many, name: maf14}
  - {<<: *many, name: maf15}
  - speed_reducer, crashworthiness, machining

metrics:
  - {name: igd, label: igd, normalize: true}   # the paper's eq. 8; scaling is our choice
  - igd_rss               # ours: another formula, which comes nearer to the size of its printed IGD
  - movps_hv              # the paper's HV
  - movps_spacing         # the paper's SPA
  - generalized_spread    # the paper's SP
  - {name: igd, label: platemo_igd}
  - {name: hv, label: platemo_hv}
  - time
snapshots: 0              # the archives are large
published:
  figures: movps
  metrics: {igd: igd, hv: movps_hv}
  formulas:
    nsga2: {igd: platemo_igd, hv: platemo_hv}
  readings:
    movps: the default, and the nearest to the text, with enhanced VPS's weights and clipping at the bounds
    harmony: VPS's own repair at the bounds
    each_variable: an anchor and a sign for each variable in eq. 7
    memory_of_4: a memory of four points, as in enhanced VPS, and not the whole archive
    archive_100: an archive no larger than the rivals' populations
