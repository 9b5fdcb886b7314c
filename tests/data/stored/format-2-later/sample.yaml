algorithms: [mopso, {name: moead, neighbours: 2}, mine.py:fixed]
problems: [{name: zdt1, n_var: 2, front_points: 11}]
seeds: 3
budgets: 40
pop_size: 4
snapshots: 2
metrics: [hv, mine.py:size, time]
check: {alpha: 0.5}
published: paper.csv
