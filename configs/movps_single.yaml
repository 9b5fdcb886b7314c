# The MOVPS paper's single-objective set. Its tables 9 and 10 are lost from our copy, so nothing is compared.
algorithms: [movps, vps, ga, pso]   # the rivals are our choice
# That these are the paper's functions is our inference. The composites are substitutes, with data of our own.
problems:
  - f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11, f12, f13, f14, f15, f16, f17, f18, f19, f20, f21, f22, f23
  - composite1, composite2, composite3, composite4, composite5, composite6
seeds: 10                           # the paper's
pop_size: 30                        # our choice: the paper gives none
budgets: {iterations: 500}          # our choice: the paper gives none
metrics: [best, time]
