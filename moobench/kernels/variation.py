"""Simulated binary crossover and polynomial mutation, both in their bounded forms (Deb and Agrawal, 1995)."""

import math

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel
from moobench.kernels.powers import power
from moobench.kernels.stream import bits, uniform

_LANES = 8  # work is padded to whole vectors; a remainder would go one number at a time
_BATCH = 256  # crossings that are worked out together
_ONE = np.uint64(1)  # unsigned indices spare the check for negative ones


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


@kernel
def _cross(values: Floats, mates: Floats, lower: Floats, upper: Floats, draws: Floats, count: int, eta: float) -> None:
    """Replace each value by its child with its mate. A draw in [0, 1) sends the child down, one in [1, 2) up."""
    exponent = eta + 1.0
    for i in range(count):
        low, high, up = min(values[i], mates[i]), max(values[i], mates[i]), draws[i] >= 1.0
        room = upper[i] - high if up else low - lower[i]
        values[i], mates[i] = 0.5 * (low + high), (up - 0.5) * (high - low)
        draws[i] = (draws[i] - up) * (2.0 - power((high - low) / (high - low + 2.0 * room), exponent))
    for i in range(count):
        spread = power(draws[i] if draws[i] <= 1.0 else 1.0 / (2.0 - draws[i]), 1.0 / exponent)
        values[i] = min(max(values[i] + spread * mates[i], lower[i]), upper[i])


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
    width, per_pair = X.shape[1], 1 if len(parents) >= 2 * count else 2
    room = min(count * width, _BATCH) + 2 * width + _LANES
    children, crossing, places = np.empty((count, width)), np.empty(width + 1, np.uint64), np.empty(room, np.uint64)
    scratch, flat = np.empty((5, room)), children.reshape(count * width)
    values, mates, lower, upper, draws = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    waiting = np.uint64(0)
    for child in range(0, count, per_pair):
        mother, father = X[parents[2 * child // per_pair]], X[parents[2 * child // per_pair + 1]]
        twins = per_pair == 2 and child + 1 < count
        for j in range(width):
            children[child, j] = mother[j]
        for j in range(width if twins else 0):
            children[child + 1, j] = father[j]
        crossed, coins = np.uint64(0), np.uint64(0)
        for j in range(width if uniform(stream) < rates[0] else 0):
            coins = bits(stream) if j % 64 == 0 else coins >> _ONE
            crossing[crossed] = j
            crossed += coins & np.uint64(abs(mother[j] - father[j]) > 1e-14 * (box[1, j] - box[0, j]))
        for k in crossing[:crossed]:
            draw = 2.0 * uniform(stream)
            for twin in range(1 + twins):  # twins share the draw's fraction, and go opposite ways
                values[waiting], mates[waiting], lower[waiting], upper[waiting] = (
                    mother[k],
                    father[k],
                    box[0, k],
                    box[1, k],
                )
                draws[waiting] = draw + twin * (1 - 2 * int(draw))
                places[waiting] = np.uint64((child + twin) * width) + k
                waiting += _ONE
        if waiting >= _BATCH or child + per_pair >= count:
            for spare in range(waiting, waiting + np.uint64(_LANES)):
                values[spare] = mates[spare] = lower[spare] = upper[spare] = draws[spare] = 0.0
            _cross(values, mates, lower, upper, draws, (int(waiting) + _LANES - 1) // _LANES * _LANES, rates[1])
            for at in range(waiting):
                flat[places[at]] = values[at]
            waiting = np.uint64(0)
    mutate(children, 1, box, rates[2], rates[3], stream)
    return children
