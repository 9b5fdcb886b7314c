"""Whether any cells of a row differ: ANOVA and Kruskal-Wallis, as permutation tests.

Over all ways to deal the runs to the cells, F grows with the sum of squares between the cells, and H with that of the
ranks. So one test serves both, and neither needs normal data. The deals are made once for all rows of one size: scipy's
permutation test, which gives the same p-values, would make them anew for each.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import stats

from moobench.analysis.statistics.levels import RESAMPLES, SEED, PValue, bounded
from moobench.analysis.statistics.two_samples import least_p, rank_sum
from moobench.arrays import Floats, Indices

_UNDEFINED = PValue(math.nan, 0.0)
_BATCH = 200_000  # runs that are shuffled at once
_KEPT_UP_TO = 2000  # runs in a row, whose shuffles take 40 MB
_ROUND = 100  # runs
# Runs in every cell, for each unit of kurtosis, from which the F distribution serves. Outliers raise the kurtosis.
_LARGE, _LARGE_IF_TIED = 50, 1000
_ROUNDING = 1e-11  # of a sum of squares, relative to the total


def anova(samples: Sequence[Floats]) -> PValue:
    """On the runs that have a value."""
    return _test([finite for costs in samples if len(finite := costs[np.isfinite(costs)])])


def kruskal_wallis(samples: Sequence[Floats]) -> PValue:
    """On all runs. For two cells it is the rank-sum test."""
    samples = [costs for costs in samples if len(costs)]
    if len(samples) < 2 or len(np.unique(pooled := np.concatenate(samples))) == 1:
        return _UNDEFINED
    if len(samples) == 2:
        return bounded(rank_sum(samples[0], samples[1]), least_p(len(samples[0]), len(samples[1]), 2))
    return _test(np.split(stats.rankdata(pooled), np.cumsum([len(costs) for costs in samples])[:-1]))


def _test(groups: list[Floats]) -> PValue:
    if len(groups) < 2 or len(np.unique(pooled := np.concatenate(groups))) == 1:
        return _UNDEFINED
    groups = sorted(groups, key=len)
    sizes, scores = tuple(map(len, groups)), _standardised(np.concatenate(groups))
    between = float(_between(scores, sizes))
    log_deals = math.lgamma(len(pooled) + 1) - sum(math.lgamma(size + 1) for size in sizes)
    if _is_large(scores, sizes):
        among, within = len(sizes) - 1, len(pooled) - len(sizes)
        p = stats.beta.sf(between, among / 2, within / 2)  # the F distribution, for a share of the total
    else:
        listed = log_deals <= math.log(RESAMPLES) and len(pooled) <= _KEPT_UP_TO
        null = _null_distribution(np.sort(scores).tobytes(), sizes, listed)
        extreme = int((null >= between - _ROUNDING).sum())
        p = extreme / len(null) if listed else (extreme + 1) / (len(null) + 1)
    # Cells of one size can swap all their runs and change nothing.
    log_swaps = sum(math.lgamma(count + 1) for count in Counter(sizes).values())
    return bounded(p, math.exp(log_swaps - log_deals))


def _standardised(values: Floats) -> Floats:
    """Their sum is 0 and that of their squares 1, to the same bit in any order."""
    values = np.ldexp(values, -np.frexp(np.abs(values).max())[1])  # so that no square overflows
    values = values - values.min()
    values = values - math.fsum(values) / len(values)
    return values / math.sqrt(math.fsum(values**2))


def _between(scores: Floats, sizes: tuple[int, ...]) -> Floats:
    sums = np.add.reduceat(scores, np.cumsum((0, *sizes[:-1])), axis=-1)
    return (sums**2 / sizes).sum(axis=-1)


def _is_large(scores: Floats, sizes: tuple[int, ...]) -> bool:
    kurtosis, tied = len(scores) * math.fsum(scores**4), 2 * len(np.unique(scores)) < len(scores)
    return min(sizes) >= kurtosis * (_LARGE_IF_TIED if tied else _LARGE)


@lru_cache(maxsize=16)
def _null_distribution(ordered: bytes, sizes: tuple[int, ...], listed: bool) -> Floats:
    scores = np.frombuffer(ordered)
    if listed:
        return _between(scores[_every_deal(sizes)], sizes)
    return np.concatenate([_between(scores.take(batch), sizes) for batch in _shuffles(len(scores))])


@lru_cache(maxsize=16)
def _every_deal(sizes: tuple[int, ...]) -> Indices:
    """A row for each way to deal the runs to cells of these sizes."""
    deals: list[tuple[int, ...]] = [()]
    for size in sizes:
        deals = [
            dealt + hand
            for dealt in deals
            for hand in combinations(sorted(set(range(sum(sizes))).difference(dealt)), size)
        ]
    return np.array(deals)


def _shuffles(runs: int) -> Iterable[Indices]:
    """Rows that lack a few runs share the shuffles of a round number, without the places that they do not have."""
    if runs > _KEPT_UP_TO:
        return _new_shuffles(runs)
    if runs < _ROUND or not runs % _ROUND:
        return _kept_shuffles(runs)
    return (batch[batch < runs].reshape(-1, runs) for batch in _kept_shuffles(runs - runs % _ROUND + _ROUND))


def _new_shuffles(runs: int) -> Iterator[Indices]:
    rng, step = np.random.default_rng(SEED), max(_BATCH // runs, 1)
    for done in range(0, RESAMPLES, step):
        batch = np.tile(np.arange(runs), (min(step, RESAMPLES - done), 1))
        yield rng.permuted(batch, axis=1, out=batch).astype(np.min_scalar_type(runs))


@lru_cache(maxsize=4)
def _kept_shuffles(runs: int) -> list[Indices]:
    return list(_new_shuffles(runs))
