"""How particles fly."""

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.kernels.bounds import clipped, require_bounds
from moobench.kernels.compiling import exact, kernel


@exact
@kernel
def accelerated(
    X: Floats,
    V: Floats,
    best: Floats,
    leaders: Floats,
    inertia: Floats,
    cognitive: Floats,
    social: Floats,
    limit: Floats,
) -> Floats:
    if not (X.shape == V.shape == best.shape == leaders.shape and len(limit) == X.shape[1]):
        raise TypeError  # for the operator to repeat a single row, or to say what is wrong
    if not len(X) == len(inertia) == len(cognitive) == len(social):
        raise TypeError
    for j in range(len(limit)):
        if not limit[j] >= 0:
            raise InputError("a speed limit should be 0 or more")
    new = np.empty(V.shape)
    for i in range(len(X)):
        kept, to_best, to_leader = inertia[i], cognitive[i], social[i]
        for j in range(X.shape[1]):
            v = kept * V[i, j] + to_best * (best[i, j] - X[i, j]) + to_leader * (leaders[i, j] - X[i, j])
            new[i, j] = min(max(v, -limit[j]), limit[j])
    return new


@exact
@kernel
def bounced(X: Floats, V: Floats, bounds: Floats) -> tuple[Floats, Floats]:
    """X + V, and the velocities afterwards. A variable that passes a bound stops there, and turns round."""
    require_bounds(X, bounds)
    if V.shape != X.shape:
        raise TypeError
    moved, turned = np.empty(X.shape), np.empty(X.shape)
    for i in range(len(X)):
        for j in range(X.shape[1]):
            free = X[i, j] + V[i, j]
            held = clipped(free, bounds, j)
            moved[i, j], turned[i, j] = held, V[i, j] if held == free else -V[i, j]
    return moved, turned
