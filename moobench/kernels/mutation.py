"""Polynomial mutation in its bounded form (Deb and Goyal, 1996)."""

import math

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.bounds import LOWER, UPPER, clip_into, require_bounds
from moobench.kernels.compiling import exact, inlined, kernel, lean
from moobench.kernels.stream import uniform

LARGEST_INDEX = 1e6


@inlined
def _power(base: float, exponent: float) -> float:
    """A whole exponent, the usual case, takes a few multiplications in place of a call to pow."""
    whole = int(exponent)
    if whole != exponent:
        return base**exponent
    result = 1.0
    while whole:
        if whole & 1:
            result *= base
        base *= base
        whole >>= 1
    return result


@inlined
def polynomial_step(x: float, lower: float, upper: float, u: float, eta: float) -> float:
    width, exponent = upper - lower, eta + 1.0
    if width == 0:
        return x
    down = u <= 0.5  # chosen without a branch, which would be mispredicted half of the time
    share, room = 2 * min(u, 1 - u), x - lower if down else upper - x
    length = 1 - (share + abs(1 - 2 * u) * _power(1 - room / width, exponent)) ** (1 / exponent)
    step = length * (1 - 2 * down)
    return min(max(x + step * width, lower), upper)


@lean
def mutate(X: Floats, bounds: Floats, rate: float, eta: float, stream: Indices) -> None:
    """Mutate each variable with probability `rate`, in place. One draw gives the gap to the next that mutates."""
    if not (0 <= rate <= 1 and 0 <= eta <= LARGEST_INDEX):
        raise InputError("the mutation's probability should be from 0 to 1, and its index eta from 0 to a million")
    if rate == 0:
        return
    n, width = X.shape
    decay = math.log1p(-rate)
    position = -1
    while True:
        gap = math.log(1.0 - uniform(stream)) / decay
        if gap >= n * width - position - 1:
            return
        position += 1 + int(gap)
        i, j = np.uint64(position) // np.uint64(width), np.uint64(position) % np.uint64(width)
        X[i, j] = polynomial_step(X[i, j], bounds[LOWER, j], bounds[UPPER, j], uniform(stream), eta)


@exact
@kernel
def mutated(X: Floats, bounds: Floats, rate: float, eta: float, stream: Indices) -> Floats:
    require_bounds(X, bounds)
    mutants = np.empty(X.shape)
    clip_into(mutants, X, bounds[LOWER], bounds[UPPER])
    mutate(mutants, bounds, rate, eta, stream)
    return mutants
