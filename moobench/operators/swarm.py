"""How particles move."""

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats
from moobench.kernels.compiling import UNCONVERTED, call_converted
from moobench.kernels.flight import accelerated, bounced
from moobench.operators import checks


def accelerate(
    X: ArrayLike, V: ArrayLike, best: ArrayLike, leaders: ArrayLike,
    *, inertia: ArrayLike, cognitive: ArrayLike, social: ArrayLike, limit: ArrayLike = np.inf,
) -> Floats:  # fmt: skip
    """The next velocities: inertia * V + cognitive * (best - X) + social * (leaders - X), held within `limit`.

    Each weight is a number or one for each particle, random factors included. `limit` is a number or one for each
    variable. A single leader serves all particles.

    >>> accelerate([[0.0]], [[1.0]], [[2.0]], [[4.0]], inertia=0.5, cognitive=1, social=0.25).tolist()
    [[3.5]]
    """
    try:
        return accelerated(X, V, best, leaders, inertia, cognitive, social, limit)
    except UNCONVERTED:
        pass
    X = checks.table(X, "X")
    V, best, leaders = checks.table(V, "V", X), checks.table(best, "best", X), checks.table(leaders, "leaders", X)
    inertia, cognitive = checks.vector(inertia, "inertia", len(X)), checks.vector(cognitive, "cognitive", len(X))
    social, limit = checks.vector(social, "social", len(X)), checks.vector(limit, "limit", X.shape[1])
    return call_converted(accelerated, X, V, best, leaders, inertia, cognitive, social, limit)


def bounce(X: ArrayLike, V: ArrayLike, bounds: ArrayLike) -> tuple[Floats, Floats]:
    """The positions X + V, and the velocities afterwards: a variable that passes a bound stops there, and turns round.

    >>> X, V = bounce([[0.5, 0.5]], [[0.25, 2.0]], ([0, 0], [1, 1]))
    >>> X.tolist(), V.tolist()
    ([[0.75, 1.0]], [[0.25, -2.0]])
    """
    try:
        return bounced(X, V, bounds)
    except UNCONVERTED:
        pass
    X, bounds = checks.with_bounds(X, bounds)
    return call_converted(bounced, X, checks.table(V, "V", X), bounds)
