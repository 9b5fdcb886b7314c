"""Solution quality beside pymoo and jMetal: `python benchmarks/quality.py [ALGORITHM ...]`. It takes a while."""

import sys

import numpy as np
from joblib import Parallel, delayed
from peers import Case, header, ours, pymoo, table
from scipy.stats import mannwhitneyu

from moobench.indicators import METRICS
from moobench.indicators.entry import Reference

PROBLEMS = [f"zdt{i}" for i in (1, 2, 3, 4, 6)] + [f"dtlz{i}" for i in range(1, 8)]
SEEDS, PEER_SEEDS, SECOND_LOOK = 31, 5, 21
# Medians of five runs of jMetal 4.3 at 50,000 evaluations, on its own reference fronts: (hv_unit, unscaled epsilon).
JMETAL = {
    "omopso": [
        (0.6617, 0.0056), (0.3285, 0.0055), (0.5154, 0.0052), (0, 7.0), (0.4013, 0.0048), (0, 8.3),
        (0.360, 0.13), (0, 121), (0.365, 0.11), (0.0938, 0.0046), (0.0949, 0.0043), (0.264, 0.21),
    ],
    "smpso": [
        (0.6620, 0.0054), (0.3287, 0.0052), (0.5158, 0.0049), (0.6618, 0.0056), (0.4014, 0.0046), (0.745, 0.057),
        (0.355, 0.13), (0.360, 0.14), (0.364, 0.12), (0.0939, 0.0043), (0.0949, 0.0041), (0.279, 0.16),
    ],
}  # fmt: skip


def case_of(name, **settings):
    return Case(name, 2 if name.startswith("zdt") else 3, **settings)


def beside_pymoo(column, name):
    """A cell that looks over 10% worse gets more of the peer's seeds, since medians of five are noisy."""
    case, algorithm = case_of(name), column.removesuffix("_batched")
    options = {} if column == algorithm else {"batch": 100}  # as pymoo's SMS-EMOA does by default
    mine = [case.igd(ours(case, algorithm, seed, **options)[0]) for seed in range(1, SEEDS + 1)]
    theirs = []
    for count in (PEER_SEEDS, SECOND_LOOK):
        if not theirs or np.median(mine) > 1.1 * np.median(theirs):
            theirs += [case.igd(pymoo(case, algorithm, seed)[0]) for seed in range(len(theirs) + 1, count + 1)]
    ratio = np.median(mine) / np.median(theirs)
    doubt = f" **over**, p = {mannwhitneyu(mine, theirs).pvalue:.2g}" if ratio > 1.1 else ""
    return f"{np.median(mine):.3g} / {np.median(theirs):.3g} ({ratio:.2f}){doubt}"


def beside_jmetal(algorithm, name):
    case, (volume, epsilon) = case_of(name, evaluations=50_000), JMETAL[algorithm][PROBLEMS.index(name)]
    options = {"normalize": False} if algorithm == "omopso" else {}  # as in jMetal
    fronts = [ours(case, algorithm, seed, **options)[0] for seed in range(1, SEEDS + 1)]
    reference = Reference(case.front, np.ones(case.problem.n_obj))
    our_volume, our_epsilon = (
        np.median([METRICS[metric].score(F, reference, {"normalize": metric == "hv_unit"}) for F in fronts])
        for metric in ("hv_unit", "epsilon")
    )
    over = " **over**" if our_epsilon > 1.1 * epsilon or our_volume < 0.9 * volume else ""
    return f"{our_volume:.4g} / {volume:g}; {our_epsilon:.2g} / {epsilon:g}{over}"


def compare(title, cell, algorithms):
    if algorithms := [name for name in algorithms if name in (sys.argv[1:] or algorithms)]:
        cells = Parallel(-1, return_as="generator")(delayed(cell)(a, name) for name in PROBLEMS for a in algorithms)
        table(title, ["Problem", *algorithms], ([name, *(next(cells) for _ in algorithms)] for name in PROBLEMS))


if __name__ == "__main__":
    print(header())
    compare("Median hv_unit and epsilon: ours / jMetal's", beside_jmetal, list(JMETAL))
    columns = ["nsga2", "nsga3", "spea2", "moead", "sms_emoa", "sms_emoa_batched"]
    compare("Median IGD: ours / pymoo's (ratio)", beside_pymoo, columns)
