"""What every test shares: when a p-value is significant, and when none could be."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from moobench.arrays import Floats
from moobench.experiment.schema import Tests

SMALLEST_P = 1e-300  # stands for anything less, so that no p-value underflows to 0
RESAMPLES = 9999  # of a permutation test that cannot be enumerated; its p-value is at least 1 / (RESAMPLES + 1)
SEED = 1


def tidy(p: float) -> float:
    """Within (0, 1], and without the rounding error that would lift an exact 3 / 60 above a level of 0.05."""
    return float(f"{np.clip(p, SMALLEST_P, 1):.12g}")


class PValue(NamedTuple):
    p: float  # NaN where there is nothing to test
    least: float  # that any outcome of so many runs or problems could give

    def significant(self, alpha: float) -> bool:
        return self.p <= alpha

    def too_few(self, alpha: float) -> bool:
        return self.least > alpha


def bounded(p: float, least: float) -> PValue:
    """Resampling and approximation can fall short of what is possible; such a p-value is raised."""
    return PValue(tidy(max(p, least)), tidy(least))


def holm(p_values: Sequence[float] | Floats) -> Floats:
    p = np.asarray(p_values, float)
    order = p.argsort()
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.where(p <= SMALLEST_P, SMALLEST_P, [tidy(value) for value in adjusted])


def corrected(p_values: Sequence[float] | Floats, tests: Tests) -> list[float]:
    return holm(p_values).tolist() if tests.correction == "holm" else [tidy(p) for p in p_values]
