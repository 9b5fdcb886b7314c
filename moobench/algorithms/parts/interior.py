"""The moves of the interior search algorithm."""

from typing import Annotated

import numpy as np

from moobench.arrays import Floats
from moobench.catalogue.parameters import Probability
from moobench.core.run import Run

Alpha = Annotated[Probability | None, "share of mirror moves; by default it rises from 0 to 1 over the run"]


def trials(
    X: Floats, best: int, alpha: float, run: Run, rng: np.random.Generator, per_variable: bool = False
) -> Floats:
    """A mirror image about the best element, or a point in the population's box; the best takes a small step."""
    count, g = len(X), X[best]
    mirrored = rng.random((count, 1)) <= alpha
    mirror = g + (2 * rng.random(X.shape if per_variable else (count, 1)) - 1) * (X - g)
    low = X.min(axis=0)
    Y = np.where(mirrored, mirror, low + (X.max(axis=0) - low) * rng.random(X.shape))
    Y[best] = g + 0.01 * (run.upper - run.lower) * rng.standard_normal(run.n_var)
    return Y


def repaired(Y: Floats, g: Floats, run: Run, rng: np.random.Generator) -> Floats:
    """Put a variable that left its bounds between that bound and the best element."""
    a, b = rng.random((2, len(Y), 1))
    Y = np.where(run.lower > Y, g + a * (run.lower - g), np.where(run.upper < Y, g + b * (run.upper - g), Y))
    return run.clip(Y)  # against rounding
