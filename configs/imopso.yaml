# The IMOPSO paper's comparison, tables II to IV, and its 2, 5 and 10 islands.
algorithms:
  - imopso                            # five islands, as in the paper's tables
  - omopso
  - smpso
  - nsga2
  - {name: imopso, islands: [2, 10]}  # the paper mentions these, but prints no results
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
