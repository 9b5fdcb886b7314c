"""Significance tests. Samples are costs: lower is better, and infinity stands for a run without a result."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from moobench.analysis.statistics.levels import holm
from moobench.analysis.statistics.two_samples import Comparison, a12, against_control, least_p, rank_sum
from moobench.arrays import Floats

__all__ = ["Comparison", "a12", "against_control", "holm", "least_p", "rank_sum"]

ALPHA = 0.05


def omnibus(samples: Sequence[Floats]) -> tuple[float, float]:
    """The p-values of ANOVA, on the runs that have a value, and of Kruskal-Wallis, on all. NaN where undefined."""
    samples = [costs for costs in samples if len(costs)]
    finite = [costs[np.isfinite(costs)] for costs in samples if np.isfinite(costs).any()]

    def p_value(test: Any, groups: list[Floats]) -> float:
        if len(groups) < 2 or sum(map(len, groups)) == len(groups) or len(np.unique(np.concatenate(groups))) == 1:
            return np.nan
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about constant groups, which are fine
            return float(test(*groups)[1])

    return p_value(stats.f_oneway, finite), p_value(stats.kruskal, samples)


def ranks_of(standings: Sequence[Any]) -> Floats:
    """Ranks from 1 of anything that sorts; ties share their mean."""
    return stats.rankdata([sorted(standings).index(standing) for standing in standings])


@dataclass
class Friedman:
    """Friedman's test on a table of ranks with a row for each problem."""

    ranks: Floats

    @property
    def mean_ranks(self) -> Floats:
        return self.ranks.mean(axis=0)

    @property
    def statistic(self) -> float:
        """With the correction for ties. scipy's refuses two algorithms."""
        n, k = self.ranks.shape
        spread = np.square(self.ranks - (k + 1) / 2).sum()
        return float((k - 1) * np.square(self.ranks.sum(axis=0) - n * (k + 1) / 2).sum() / spread) if spread else 0.0

    @property
    def p(self) -> float:
        return float(stats.chi2.sf(self.statistic, self.ranks.shape[1] - 1))

    @property
    def standard_error(self) -> float:
        n, k = self.ranks.shape
        return math.sqrt(k * (k + 1) / (6 * n))

    @property
    def critical_difference(self) -> float:
        """Nemenyi's: mean ranks that lie closer are not shown to differ."""
        return stats.studentized_range.ppf(1 - ALPHA, self.ranks.shape[1], np.inf) / math.sqrt(2) * self.standard_error

    def z_test(self, control: int) -> Floats:
        """Two-sided p-values against the control, after Holm's correction; NaN for the control itself."""
        gaps = np.abs(self.mean_ranks - self.mean_ranks[control])
        return self._corrected(2 * stats.norm.sf(gaps / self.standard_error), control)

    def conover(self, control: int, degrees: int | None = None, correct: bool = True) -> Floats:
        """Conover's more powerful test; NaN throughout if every problem ranks alike, where it is undefined."""
        (n, k), sums = self.ranks.shape, self.ranks.sum(axis=0)
        degrees, residual = degrees or (n - 1) * (k - 1), n * np.square(self.ranks).sum() - np.square(sums).sum()
        if residual <= 0:
            return np.full(k, np.nan)
        p = 2 * stats.t.sf(np.abs(sums - sums[control]) / math.sqrt(2 * residual / degrees), degrees)
        return self._corrected(p, control) if correct else p

    @staticmethod
    def _corrected(p: Floats, control: int) -> Floats:
        return np.insert(holm(np.delete(p, control)), control, np.nan)
