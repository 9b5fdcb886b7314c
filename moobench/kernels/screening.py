"""The checks around every evaluation."""

import numpy as np

from moobench.arrays import Floats
from moobench.kernels.compiling import kernel


@kernel
def inside(X: Floats, box: Floats) -> bool:
    """Whether every value lies within its bounds; NaN does not."""
    outside = 0
    for i in range(len(X)):
        for j in range(X.shape[1]):
            outside += 1 - ((X[i, j] >= box[0, j]) & (X[i, j] <= box[1, j]))
    return outside == 0


@kernel
def screen(F: Floats, G: Floats, violation: Floats) -> int:
    """Fill in each row's total violation, and count the invalid rows.

    A row is invalid if an objective or its violation is not finite. It becomes infinite throughout, to rank last.
    """
    invalid = 0
    for i in range(len(F)):
        total = 0.0
        for j in range(G.shape[1]):
            total += 0.0 if G[i, j] <= 0 else G[i, j]
        valid = total < np.inf
        for k in range(F.shape[1]):
            valid &= abs(F[i, k]) < np.inf
        violation[i] = total if valid else np.inf
        if not valid:
            invalid += 1
            for k in range(F.shape[1]):
                F[i, k] = np.inf
    return invalid
