"""Checks for values that are no numbers."""

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.kernels.compiling import lean


@lean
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


@lean
def require_no_nan(F: Floats, violation: Floats) -> None:
    found = False
    for k in range(F.shape[1]):
        for i in range(len(F)):
            found |= F[i, k] != F[i, k]
    for i in range(len(violation)):
        found |= violation[i] != violation[i]
    if found:
        raise InputError(
            "the objectives or violations hold NaN, which run.evaluate never gives; look for a division by 0"
        )


@lean
def all_finite(values: Floats) -> bool:
    finite = True
    for i in range(len(values)):
        finite &= abs(values[i]) < np.inf
    return finite
