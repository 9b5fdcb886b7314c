"""The runs of one cell against those of another: Wilcoxon's rank-sum test, and the size of the effect."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import stats

from moobench.analysis.statistics.levels import SMALLEST_P, corrected
from moobench.arrays import Floats, Indices
from moobench.experiment.schema import Tests

_MOST_ADDITIONS = 50_000_000  # in an exact count; enough for 50 runs a side, however they are tied
_MOST_WAYS = 1e300  # that a float can count


def a12(costs: Floats, control: Floats) -> float:
    """Vargha and Delaney's effect size: the chance that a run beats one of the control, ties counting half."""
    ordered = np.sort(control)
    beaten = 2 * len(control) - ordered.searchsorted(costs, "left") - ordered.searchsorted(costs, "right")
    return float(beaten.mean() / (2 * len(control)))


def least_p(n: int, m: int, sides: int) -> float:
    """The p-value of complete separation: no data can give less."""
    if 2 ** min(n, m, 1000) > _MOST_WAYS:
        return SMALLEST_P
    return min(1.0, max(sides / math.comb(n + m, n), SMALLEST_P))


def _scores(ties: Indices) -> Indices:
    """For each distinct value, its rank as the least whole numbers that keep the ratios; 0 for the commonest."""
    doubled = 2 * ties.cumsum() - ties
    commonest = np.flatnonzero(ties == ties.max())
    scores = doubled - doubled[commonest[len(commonest) // 2]]
    return scores // np.gcd.reduce(scores)


@lru_cache(maxsize=256)
def _sums_drawn(pattern: tuple[int, ...], drawn: int) -> tuple[Indices, Floats] | None:
    """Every sum of the scores of `drawn` runs, and its chance; None if that is too much to count.

    This is what scipy's permutation test finds by listing every split, which takes seconds for ten runs a side.
    Runs that score 0 add to no sum, so a large sample in which most runs tie is cheap too.
    """
    ties = np.array(pattern)
    every = np.repeat(_scores(ties), ties)
    scores = every[every != 0]
    most = min(drawn, len(scores))
    lowest, highest = int(scores[:most].clip(max=0).sum()), int(scores[-most:].clip(min=0).sum())
    width = highest - lowest + 1
    if len(scores) * most * width > _MOST_ADDITIONS or math.comb(len(scores), min(most, len(scores) // 2)) > _MOST_WAYS:
        return None
    ways = np.zeros((most + 1, width))  # to reach each sum with each number of runs
    ways[0, -lowest] = 1
    start, stop = -lowest, 1 - lowest  # the sums reached so far; small scores first keep them few
    for seen, score in enumerate(sorted(scores.tolist(), key=abs), 1):
        rows, first, last = min(seen, most), max(start + score, 0), min(stop + score, width)
        ways[1 : rows + 1, first:last] += ways[:rows, first - score : last - score]
        start, stop = min(start, first), max(stop, last)
    splits, zeros = math.comb(len(every), drawn), len(every) - len(scores)
    chances = [math.comb(zeros, drawn - count) / splits for count in range(most + 1)]
    return np.arange(lowest, highest + 1), (ways * np.array(chances)[:, None]).sum(axis=0)


def _normal_tails(total: float, ties: Indices, drawn: int) -> tuple[float, float]:
    """The continuity correction is half the widest step between ranks, which ties make far more than 1."""
    scores, size = _scores(ties).astype(float), int(ties.sum())
    mean = np.average(scores, weights=ties)
    sd = math.sqrt(np.average((scores - mean) ** 2, weights=ties) * drawn * (size - drawn) / (size - 1))
    gap, half_step = total - drawn * mean, np.diff(scores).max() / 2
    return stats.norm.cdf((gap + half_step) / sd), stats.norm.sf((gap - half_step) / sd)


def rank_sum(costs: Floats, control: Floats, alternative: str = "two-sided") -> float:
    """Exact, with ties too; only large samples get the normal approximation. Two sides double the smaller tail."""
    _, places, ties = np.unique(np.concatenate([costs, control]), return_inverse=True, return_counts=True)
    if len(ties) < 2 or not len(costs) or not len(control):
        return 1.0
    swapped = len(control) < len(costs)
    smaller = places[len(costs) :] if swapped else places[: len(costs)]
    total = _scores(ties)[smaller].sum()
    if counted := _sums_drawn(tuple(ties.tolist()), len(smaller)):
        sums, chances = counted
        tails = chances[sums <= total].sum(), chances[sums >= total].sum()
    else:
        tails = _normal_tails(total, ties, len(smaller))
    less, greater = tails[::-1] if swapped else tails
    p, sides = {"less": (less, 1), "greater": (greater, 1), "two-sided": (2 * min(tails), 2)}[alternative]
    return float(np.clip(p, least_p(len(costs), len(control), sides), 1))


@dataclass
class Comparison:
    p: float  # after the correction
    a12: float
    mark: str  # + better than the control, - worse, = no difference shown, ? too few runs


def against_control(samples: Mapping[str, Floats], control: str, tests: Tests) -> dict[str, Comparison]:
    """The correction is over the rivals in this row."""
    base = samples.get(control, np.empty(0))
    rivals = {label: costs for label, costs in samples.items() if label != control and len(costs) and len(base)}
    p_values = corrected([rank_sum(costs, base) for costs in rivals.values()], tests)
    # Under Holm's correction a rival with few runs gains from the others' many, so its best case is theirs too.
    best_cases = corrected([least_p(len(costs), len(base), 2) for costs in rivals.values()], tests)
    comparisons = {}
    for (label, costs), p, least in zip(rivals.items(), p_values, best_cases):
        effect = a12(costs, base)
        mark = "?" if least > tests.alpha else "=" if p > tests.alpha else "+" if effect > 0.5 else "-"
        comparisons[label] = Comparison(p, effect, mark)
    return comparisons
