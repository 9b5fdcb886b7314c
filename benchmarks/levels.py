"""How often each test finds a difference where there is none: `python benchmarks/levels.py`. It takes some minutes.

In every trial all cells are drawn from one distribution. A family of tests counts once if any of them is significant.
"""

import numpy as np

from moobench.analysis import gate
from moobench.analysis.baseline import Baseline, Scores
from moobench.analysis.ranking import relative_difference
from moobench.analysis.statistics import Friedman, against_control, anova, kruskal_wallis, ranks_of, signed_rank
from moobench.experiment.schema import Check, Tests

TRIALS = 2000
TESTS, CHECK = Tests(), Check()
DATA = {
    "Normal": lambda rng, size: rng.normal(10, 1, size),
    "Skewed": lambda rng, size: rng.lognormal(0, 2, size),
    "Three values": lambda rng, size: rng.integers(1, 4, size).astype(float),
    "80% zeros": lambda rng, size: rng.random(size) * (rng.random(size) < 0.2),
    "30% failed": lambda rng, size: np.where(rng.random(size) < 0.3, np.inf, rng.random(size)),
}


def rank_sums(*sizes):
    def trial(draw):
        samples = {str(place): draw(size) for place, size in enumerate(sizes)}
        return any(test.mark in "+-" for test in against_control(samples, "0", TESTS).values())

    return trial


def omnibus(test, *sizes):
    return lambda draw: test([draw(size) for size in sizes]).significant(TESTS.alpha)


def ranked(draw, problems, algorithms):
    return Friedman(np.array([ranks_of(list(row)) for row in draw((problems, algorithms))]))


def friedman(*shape):
    return lambda draw: ranked(draw, *shape).overall.significant(TESTS.alpha)


def against_one(*shape):
    """A report shows post-hoc tests only after a significant Friedman's test; here they stand alone."""
    return lambda draw: (ranked(draw, *shape).against(0, TESTS) <= TESTS.alpha).any()


def all_pairs(*shape):
    return lambda draw: (ranked(draw, *shape).between_all(TESTS) <= TESTS.alpha).any()


def signed_ranks(problems):
    def trial(draw):
        rows = draw((problems, 2)) * 10.0 ** np.arange(problems)[:, None]
        standings = [[(float(np.isinf(value)), value) for value in row] for row in rows.tolist()]
        return signed_rank(np.array([relative_difference(*row) for row in standings])).outcome.significant(TESTS.alpha)

    return trial


def gated(cells, seeds):
    def measured(draw):
        rows = [[None if np.isinf(value) else value for value in row] for row in draw((cells, seeds)).tolist()]
        place = {"problem": "", "budget": "", "metric": "", "direction": 1}
        scores = [Scores(algorithm=str(at), scores=dict(enumerate(row)), **place) for at, row in enumerate(rows)]
        return Baseline(metrics=[], cells=scores, problems=[])

    return lambda draw: not gate.compare(measured(draw), measured(draw), CHECK.alpha, tolerance=0).passed


CASES = {
    "Rank-sum, 10 and 10 runs": (rank_sums(10, 10), TESTS.alpha),
    "Rank-sum, 4 and 30": (rank_sums(4, 30), TESTS.alpha),
    "Rank-sum, 200 and 100": (rank_sums(200, 100), TESTS.alpha),
    "Rank-sum with Holm, 12 against 3, 5, 12 and 30": (rank_sums(12, 3, 5, 12, 30), TESTS.alpha),
    "ANOVA, 3, 3 and 3": (omnibus(anova, 3, 3, 3), TESTS.alpha),
    "ANOVA, 3, 10 and 30": (omnibus(anova, 3, 10, 30), TESTS.alpha),
    "Kruskal-Wallis, 3, 3 and 3": (omnibus(kruskal_wallis, 3, 3, 3), TESTS.alpha),
    "Kruskal-Wallis, 3, 10 and 30": (omnibus(kruskal_wallis, 3, 10, 30), TESTS.alpha),
    "Friedman, 4 problems, 3 algorithms": (friedman(4, 3), TESTS.alpha),
    "Friedman, 8 problems, 4 algorithms": (friedman(8, 4), TESTS.alpha),
    "Post-hoc against a control, 10 problems, 5 algorithms": (against_one(10, 5), TESTS.alpha),
    "Post-hoc over all pairs, the same": (all_pairs(10, 5), TESTS.alpha),
    "Signed-rank, 12 problems": (signed_ranks(12), TESTS.alpha),
    "The gate, 20 cells, 15 seeds, no tolerance": (gated(20, 15), CHECK.alpha),
}


def rejected(trial, data, trials):
    rng = np.random.default_rng(1)
    return sum(bool(trial(lambda size: data(rng, size))) for _ in range(trials))


if __name__ == "__main__":
    from peers import table

    rows = (
        [name, f"{level:.0%}", *(f"{rejected(trial, data, TRIALS) / TRIALS:.1%}" for data in DATA.values())]
        for name, (trial, level) in CASES.items()
    )
    table(f"False alarms in {TRIALS:,} trials", ["Test", "Level", *DATA], rows)
