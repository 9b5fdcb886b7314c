"""Simulated binary crossover and polynomial mutation, both in their bounded forms (Deb and Agrawal, 1995)."""

import math

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel
from moobench.kernels.stream import bits, uniform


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
def _spread_base(u: float, gap: float, room: float, exponent: float) -> float:
    """The spread factor to the power `exponent`, for a child with `room` between its parent and the bound."""
    scaled = u * (2.0 - _power(gap / (gap + 2.0 * room), exponent))
    return scaled if scaled <= 1.0 else 1.0 / (2.0 - scaled)


@inlined
def sbx_pair(low: float, high: float, lower: float, upper: float, u: float, eta: float) -> tuple[float, float]:
    """The two children of parent values low < high, for one draw u."""
    gap, exponent = high - low, eta + 1.0
    first, second = _spread_base(u, gap, low - lower, exponent), _spread_base(u, gap, upper - high, exponent)
    down = first ** (1.0 / exponent)
    up = down if second == first else second ** (1.0 / exponent)
    return max(0.5 * (low + high - down * gap), lower), min(0.5 * (low + high + up * gap), upper)


@inlined
def polynomial_step(x: float, lower: float, upper: float, u: float, eta: float) -> float:
    width, exponent = upper - lower, eta + 1.0
    if width == 0:
        return x
    if u <= 0.5:
        step = (2 * u + (1 - 2 * u) * _power(1 - (x - lower) / width, exponent)) ** (1 / exponent) - 1
    else:
        step = 1 - (2 * (1 - u) + (2 * u - 1) * _power(1 - (upper - x) / width, exponent)) ** (1 / exponent)
    return min(max(x + step * width, lower), upper)


@kernel
def mutate(X: Floats, every: int, box: Floats, rate: float, eta: float, stream: Indices) -> None:
    """Mutate the variables of rows 0, `every`, 2 `every`, ... with probability `rate`, in place.

    One draw gives the gap to the next variable that mutates.
    """
    if rate <= 0:
        return
    n, width = (len(X) + every - 1) // every, X.shape[1]
    decay = math.log1p(-rate)
    position = -1
    while True:
        gap = math.log(1.0 - uniform(stream)) / decay
        if gap >= n * width - position - 1:
            return
        position += 1 + int(gap)
        i, j = position // width * every, position % width
        X[i, j] = polynomial_step(X[i, j], box[0, j], box[1, j], uniform(stream), eta)


@kernel
def breed(X: Floats, parents: Indices, count: int, box: Floats, rates: Floats, stream: Indices) -> Floats:
    """`count` children of the consecutive pairs in `parents`: one a pair if there are that many pairs, else two.

    `box` holds the lower and upper bounds, `rates` the crossover probability and index, then those of mutation.
    """
    width = X.shape[1]
    children, crossing = np.empty((count, width)), np.empty(width + 1, np.int64)
    per_pair = 1 if len(parents) >= 2 * count else 2
    for child in range(0, count, per_pair):
        mother, father = parents[2 * child // per_pair], parents[2 * child // per_pair + 1]
        twin = per_pair == 2 and child + 1 < count
        for j in range(width):
            children[child, j] = X[mother, j]
        for j in range(width if twin else 0):
            children[child + 1, j] = X[father, j]
        if uniform(stream) >= rates[0]:
            continue
        crossed, coins = 0, np.uint64(0)
        for j in range(width):
            coins = bits(stream) if j % 64 == 0 else coins >> np.uint64(1)
            crossing[crossed] = j
            crossed += int(coins & np.uint64(1)) & (abs(X[mother, j] - X[father, j]) > 1e-14 * (box[1, j] - box[0, j]))
        for position in range(crossed):
            j = crossing[position]
            low, high = min(X[mother, j], X[father, j]), max(X[mother, j], X[father, j])
            draw = 2.0 * uniform(stream)  # its whole part swaps the children, its fraction spreads them
            swap = int(draw)
            a, b = sbx_pair(low, high, box[0, j], box[1, j], draw - swap, rates[1])
            children[child, j] = b if swap else a
            if twin:
                children[child + 1, j] = a if swap else b
    mutate(children, 1, box, rates[2], rates[3], stream)
    return children
