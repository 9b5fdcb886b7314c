"""How often the gate errs on configs/regression.yaml: `python benchmarks/gate.py`. It takes a while.

Each of 100 comparisons has a baseline and a run on seeds of their own. A fault is planted in NSGA-II alone, and counts
as caught if one of NSGA-II's cells is called worse, with Holm's correction over all cells of the file.
"""

import re
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
from peers import table

from moobench import operators
from moobench.analysis import gate
from moobench.analysis.baseline import read_baseline
from moobench.experiment.loading import load_experiment

ROOT = Path(__file__).resolve().parent.parent
COMPARISONS = 100
FAULTS = {
    "mutation off": ("{name: nsga2, mutation: 0}", 1),
    "crowding reversed": (f"{{name: '{Path(__file__).resolve()}:crowding_reversed', label: nsga2}}", 1),
    "half the budget": ("nsga2", 2),
}


def crowding_reversed(run, rng, pop_size=100):
    pool = run.evaluate(run.sample(pop_size))
    while True:
        ranks, distance = pool.ranks(), np.zeros(len(pool))
        for rank in range(np.sort(ranks)[pop_size - 1] + 1):
            distance[ranks == rank] = operators.crowding_distance(pool.F[ranks == rank])
        yield (population := pool[np.lexsort((distance, ranks))[:pop_size]])
        pairs = operators.tournament(np.arange(pop_size), (pop_size // 2, 2), rng)
        X = operators.sbx(population.X, pairs, run.bounds, rng, probability=0.9)
        pool = population + run.evaluate(operators.polynomial_mutation(X, run.bounds, rng))


def measured(text, scale, size):
    """The scores of each of COMPARISONS + 1 sets of seeds."""
    sets = []
    for first in range(0, COMPARISONS + 1, 10):
        groups = [range(1000 + size * k, 1000 + size * (k + 1)) for k in range(first, min(first + 10, COMPARISONS + 1))]
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "gate.yaml")
            path.write_text(re.sub(r"seeds: \d+", f"seeds: {[seed for group in groups for seed in group]}", text))
            experiment = load_experiment(path)
            whole, outcome = gate.measure(experiment, gate.gated_metrics(experiment, False), scale, None)
        assert not outcome.failed
        for seeds in groups:
            cells = [cell.model_copy(update={"scores": {s: cell.scores[s] for s in seeds}}) for cell in whole.cells]
            sets.append(whole.model_copy(update={"cells": cells}))
    return sets


def rows():
    experiment, scale = (
        load_experiment(ROOT / "configs/regression.yaml"),
        read_baseline(ROOT / "results/regression.json"),
    )
    text, size, settings = experiment.text, len(experiment.seeds), experiment.file.check
    clean, budget = measured(text, scale, size), experiment.cells[0].budget.amount

    def judged(baseline, current):
        return gate.compare(baseline, current, settings.alpha, settings.tolerance)

    yield "unchanged code", sum(not judged(old, new).passed for old, new in pairwise(clean))
    for name, (algorithm, divisor) in FAULTS.items():
        faulty = re.sub(r"algorithms:.*?(?=problems:)", f"algorithms: [{algorithm}]\n", text, flags=re.DOTALL)
        faulty, count = faulty.replace(f"budgets: {budget}", f"budgets: {budget // divisor}"), Counter()
        for old, new, planted in zip(clean, clean[1:], measured(faulty, scale, size)[1:]):
            cells = [cell.model_copy(update={"budget": old.cells[0].budget}) for cell in planted.cells]
            cells += [cell for cell in new.cells if cell.algorithm != "nsga2"]
            findings = judged(old, new.model_copy(update={"cells": cells})).findings
            count[any(finding.status == "worse" and finding.place[0] == "nsga2" for finding in findings)] += 1
        yield name, count[True]


if __name__ == "__main__":
    table("The gate", ["Code", f"Fails, of {COMPARISONS}"], rows())
