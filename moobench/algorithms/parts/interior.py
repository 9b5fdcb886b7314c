"""The moves of the interior search algorithm."""

from typing import Annotated

import numpy as np

from moobench.arrays import Floats, Mask
from moobench.catalogue.parameters import Probability
from moobench.core.run import Run
from moobench.kernels.compiling import lean
from moobench.kernels.rows import extremes

Alpha = Annotated[Probability | None, "share of mirror moves; by default it rises from 0 to 1 over the run"]


@lean
def mirror_or_scatter(
    Y: Floats, X: Floats, g: Floats, mirrored: Mask, mirrors: Floats, low: Floats, high: Floats
) -> None:
    """Y comes with uniform draws. `mirrors` has a draw for each element, or for each of its variables."""
    for i in range(len(X)):
        if not mirrored[i]:
            for j in range(X.shape[1]):
                Y[i, j] = low[j] + (high[j] - low[j]) * Y[i, j]
            continue
        for j in range(X.shape[1]):
            Y[i, j] = g[j] + (2 * mirrors[i, j if mirrors.shape[1] > 1 else 0] - 1) * (X[i, j] - g[j])


def trials(
    X: Floats, best: int, alpha: float, run: Run, rng: np.random.Generator, per_variable: bool = False
) -> Floats:
    """A mirror image about the best element, or a point in the population's box; the best takes a small step."""
    count, g = len(X), X[best]
    mirrored, mirrors = rng.random(count) <= alpha, rng.random(X.shape if per_variable else (count, 1))
    mirror_or_scatter(Y := rng.random(X.shape), X, g, mirrored, mirrors, *extremes(X))
    Y[best] = g + 0.01 * (run.upper - run.lower) * rng.standard_normal(run.n_var)
    return Y


@lean
def pull_inside(Y: Floats, g: Floats, lower: Floats, upper: Floats, shares: Floats) -> None:
    assert Y.shape[1] == len(g) == len(lower) == len(upper)  # a kernel checks no index
    for i in range(len(Y)):
        from_below, from_above = shares[0, i], shares[1, i]
        for j in range(Y.shape[1]):
            y, least, most, best = Y[i, j], lower[j], upper[j], g[j]
            y = (
                best + from_below * (least - best)
                if y < least
                else best + from_above * (most - best)
                if y > most
                else y
            )
            Y[i, j] = min(max(y, least), most)  # against rounding


def repaired(Y: Floats, g: Floats, run: Run, rng: np.random.Generator) -> Floats:
    """Put a variable that left its bounds between that bound and the best element."""
    pull_inside(Y := Y.copy(), g, run.lower, run.upper, rng.random((2, len(Y))))
    return Y
