"""The moves of the interior search algorithm."""

from typing import Annotated

import numpy as np

from moobench.arrays import Floats, Indices, Mask
from moobench.catalogue.parameters import Probability
from moobench.core.run import Run
from moobench.kernels.compiling import lean
from moobench.kernels.rows import extremes

Alpha = Annotated[Probability | None, "share of mirror moves; by default it rises from 0 to 1 over the run"]
WALK = 0.01  # the SD of the best element's step, as a share of the range


@lean
def mirror_or_scatter(
    Y: Floats, X: Floats, g: Floats, mirrored: Mask, mirrors: Floats, low: Floats, high: Floats
) -> None:
    """Y comes with uniform draws. `mirrors` has one for each element or variable, and g a row for each or for all."""
    for i in range(len(X)):
        best = g[i if len(g) > 1 else 0]
        if not mirrored[i]:
            for j in range(X.shape[1]):
                Y[i, j] = low[j] + (high[j] - low[j]) * Y[i, j]
            continue
        for j in range(X.shape[1]):
            Y[i, j] = best[j] + (2 * mirrors[i, j if mirrors.shape[1] > 1 else 0] - 1) * (X[i, j] - best[j])


def trials(
    X: Floats, best: int | Indices, alpha: float, run: Run, rng: np.random.Generator,
    mirror: str = "element", scatter: str = "variable", within: str = "population",
) -> Floats:  # fmt: skip
    """A mirror image about the best element, or a point in a box; the best takes a small step.

    `best` is one row, or one for each element.
    """
    count, g = len(X), np.atleast_2d(X[best])
    mirrored, mirrors = rng.random(count) <= alpha, rng.random(X.shape if mirror == "variable" else (count, 1))
    Y = rng.random(X.shape) if scatter == "variable" else rng.random((count, 1)).repeat(run.n_var, 1)
    low, high = extremes(X) if within == "population" else run.bounds
    mirror_or_scatter(Y, X, g, mirrored, mirrors, low, high)
    walkers = best if len(g) == 1 else best == np.arange(count)
    Y[walkers] = X[walkers] + WALK * (run.upper - run.lower) * rng.standard_normal(X[walkers].shape)
    return Y


@lean
def pull_inside(Y: Floats, g: Floats, lower: Floats, upper: Floats, shares: Floats) -> None:
    assert Y.shape[1] == g.shape[1] == len(lower) == len(upper)  # a kernel checks no index
    for i in range(len(Y)):
        from_below, from_above, own = shares[0, i], shares[1, i], i if len(g) > 1 else 0
        for j in range(Y.shape[1]):
            y, least, most, best = Y[i, j], lower[j], upper[j], g[own, j]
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
    pull_inside(Y := Y.copy(), np.atleast_2d(g), run.lower, run.upper, rng.random((2, len(Y))))
    return Y
