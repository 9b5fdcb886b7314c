"""The two moves of ions motion optimisation. The first half of the rows are anions, the rest cations."""

import numpy as np

from moobench.arrays import Floats
from moobench.core.run import Run


def opposite_leaders(best_anion: Floats, best_cation: Floats, pop_size: int) -> Floats:
    """For each ion, the best ion of the opposite charge."""
    return np.repeat([best_cation, best_anion], [pop_size // 2, pop_size - pop_size // 2], axis=0)


def liquid_phase(X: Floats, leaders: Floats) -> Floats:
    gap = leaders - X
    # Below a distance of 0.002 the force is 1 to the last bit; the floor spares exp its slow underflow.
    return X + gap / (1 + np.exp(-0.1 / np.maximum(np.abs(gap), 0.002)))


def crystal_phase(X: Floats, leaders: Floats, redraw: float, run: Run, rng: np.random.Generator) -> Floats:
    count = len(X)
    phi, coin = 2 * rng.random((count, 1)) - 1, rng.random((count, 1))
    X = X + phi * (leaders - (coin > 0.5))
    pairs = rng.random(count - count // 2) < redraw
    redrawn = np.concatenate([pairs[: count // 2], pairs])
    X[redrawn] = run.sample(int(redrawn.sum()))
    return X
