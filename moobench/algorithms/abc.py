"""Artificial bee colony."""

from typing import Annotated

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import Count
from moobench.core.population import Population, overwrite
from moobench.core.run import Run


def nectar(sources: Population) -> Floats:
    """Karaboga's roulette weights. An infeasible source gets none, unless all are infeasible."""
    f = sources.F[:, 0]
    weights = np.where(f >= 0, 1 / (1 + np.abs(f)), 1 + np.abs(f)) * (sources.violation == 0)
    return weights if weights.any() else np.ones(len(f))


def forage(sources: Population, failures: Indices, rows: Indices, run: Run, rng: np.random.Generator) -> None:
    """One trial near each of `rows`; a source moves to the best of its trials if that is better."""
    X = sources.X[rows]
    others = sources.X[(rng.random(len(rows)) * len(sources)).astype(int)]
    trials = run.evaluate(run.clip(X + (2 * rng.random(X.shape) - 1) * (X - others)))
    failures += np.bincount(rows, minlength=len(sources))
    better = trials.dominates(sources[rows]).nonzero()[0]
    better = better[trials.ranks()[better].argsort(kind="stable")]
    improved, first = np.unique(rows[better], return_index=True)
    overwrite(sources, improved, trials[better[first]])
    failures[improved] = 0


@algorithm(
    "Artificial bee colony",
    "D. Karaboga, technical report TR06, Erciyes University, 2005",
    status="reconstruction",
    note="of the GChPO paper's rival, for which it gives no settings; as in PlatEMO, a trial alters every variable",
    objectives=(1, 1),
)
def abc(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    limit: Annotated[Count, "failures after which a source is abandoned"] = 20,
) -> Answers:
    sources, failures = run.evaluate(run.sample(pop_size)), np.zeros(pop_size, int)
    best = sources.best(1)
    while True:
        yield best
        forage(sources, failures, np.arange(pop_size), run, rng)
        total = nectar(sources).cumsum()
        forage(sources, failures, total.searchsorted(rng.random(pop_size) * total[-1]), run, rng)
        best = (best + sources).best(1)
        if len(abandoned := (failures > limit).nonzero()[0]):
            scouts = run.evaluate(run.sample(len(abandoned)))
            overwrite(sources, abandoned, scouts)
            failures[abandoned] = 0
            best = (best + scouts).best(1)
