# The IMOPSO paper's comparison, tables II to IV, and its 2, 5 and 10 islands.
algorithms:
  - imopso                            # five islands, as in the paper's tables
  - {name: omopso, label: omopso, normalize: false}   # jMetal's mutation step, in raw units
  - smpso
  - nsga2
  # Other readings of IMOPSO; see published.readings below.
  - {name: imopso, label: as_text, draws: variable, inertia: 0.3, c1: 1.75, c2: 1.75}
  - {name: imopso, label: every_sixth, mutate_every: 6}
  - {name: imopso, label: smpso_move, velocity: smpso}
  - {name: imopso, label: step_3, adopt: unless_worse}
  - {name: imopso, label: two_islands, islands: 2}
  - {name: imopso, label: ten_islands, islands: 10}
# The paper's problems. The sizes are our choice, jMetal's: it says only that there are 3 to 30 variables.
problems: [zdt1, zdt2, zdt3, zdt4, zdt6, dtlz1, dtlz2, dtlz3, dtlz4, dtlz5, dtlz6, dtlz7]
seeds: 30                             # the paper's
budgets: 50000                        # the paper's: 500 iterations
pop_size: 100                         # the paper's, and the archive's capacity
metrics:                              # the paper's, in the forms of jMetal 4 (our reading)
  - hv_unit
  - {name: epsilon, normalize: false}
  - spread                            # it means little with three objectives, but the paper's figures fit it
  - time
snapshots: 10
published:
  figures: imopso
  metrics: {hv: hv_unit}
  reversed: [hv]                      # the paper ranks a low hypervolume first
  runs: 30
  notes:
    "2": >-
      The paper calls this the hypervolume's difference from that of a reference set. Its figures fit the plain volume:
      runs that fail show 0, and several means equal the whole front's. So ours is the plain volume.
  readings:
    imopso: the default, with OMOPSO's move, which came closer to print than eq. 2
    as_text: eq. 2 as stated, with random factors for each variable; w, c1 and c2 are the middles of OMOPSO's ranges
    every_sixth: every sixth particle is mutated, as in SMPSO, where the paper says all
    smpso_move: SMPSO's coefficients and speed limit
    step_3: a neighbour's best is adopted unless it is worse, as Step 3 has it and Algorithm 2 does not
    two_islands: the paper mentions two islands, but prints no results
    ten_islands: likewise ten
