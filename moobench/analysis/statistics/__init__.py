"""Significance tests. Samples are costs: lower is better, and infinity stands for a run without a result.

A p-value depends on the data alone, never on the order of runs, algorithms or problems.
"""

from moobench.analysis.statistics.across_problems import Friedman, SignedRank, ranks_of, signed_rank
from moobench.analysis.statistics.levels import RESAMPLES, SMALLEST_P, PValue, holm, tidy
from moobench.analysis.statistics.several_samples import anova, kruskal_wallis
from moobench.analysis.statistics.two_samples import Comparison, a12, against_control, least_p, rank_sum

__all__ = [
    "RESAMPLES",
    "SMALLEST_P",
    "Comparison",
    "Friedman",
    "PValue",
    "SignedRank",
    "a12",
    "against_control",
    "anova",
    "holm",
    "kruskal_wallis",
    "least_p",
    "rank_sum",
    "ranks_of",
    "signed_rank",
    "tidy",
]
