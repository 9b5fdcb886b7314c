"""How particles fly."""

import numpy as np

from moobench.arrays import Floats
from moobench.kernels.compiling import kernel


@kernel
def accelerate(V: Floats, X: Floats, best: Floats, guides: Floats, weights: Floats, box: Floats, limited: bool) -> None:
    for i in range(len(X)):
        inertia, own, social = weights[0, i], weights[1, i], weights[2, i]
        for j in range(X.shape[1]):
            v = inertia * V[i, j] + own * (best[i, j] - X[i, j]) + social * (guides[i, j] - X[i, j])
            limit = (box[1, j] - box[0, j]) / 2 if limited else np.inf
            V[i, j] = min(max(v, -limit), limit)


@kernel
def bounce(X: Floats, V: Floats, box: Floats) -> Floats:
    """X + V. A variable that passes a bound stops there, and its velocity is reversed in place."""
    moved = np.empty(X.shape)
    for i in range(len(X)):
        for j in range(X.shape[1]):
            free = X[i, j] + V[i, j]
            held = min(max(free, box[0, j]), box[1, j])
            moved[i, j], V[i, j] = held, V[i, j] if held == free else -V[i, j]
    return moved
