# The five papers' algorithms and two yardsticks on the ZDT suite.
algorithms: [moimo, gchpo, moisa, imopso, movps, nsga2, random]
problems: [zdt1, zdt2, zdt3, zdt4, zdt6]
seeds: 10
budgets: 25000
pop_size: 100
metrics: [igd, hv, spacing, time]
