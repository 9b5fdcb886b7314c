"""Simulated binary crossover in its bounded form (Deb and Agrawal, 1995), and that of differential evolution.

SBX spends its time on powers. So the variables that cross wait in a queue, and are worked out many at a time.
"""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.bounds import LOWER, UPPER, clipped, require_bounds, row_inside
from moobench.kernels.compiling import exact, inlined, kernel, lean
from moobench.kernels.mutation import LARGEST_INDEX
from moobench.kernels.powers import EXPONENT_BIAS, MANTISSA_BITS, raise_fractions_to, raise_to
from moobench.kernels.rows import copy_row
from moobench.kernels.stream import below, bits, uniform, uniform_if

_LANES = 4  # work is padded to whole vectors; a remainder would go one number at a time
_BATCH = 128  # crossings that are worked out together
_SAME = 1e-14  # of a variable's range: parents closer than this do not cross
_COINS = 64  # in one draw of bits
_ALL_BITS, _EXPONENT_MASK = np.uint64(2**64 - 1), 2**11 - 1

QUEUE_ROWS, MARK_ROWS = 8, 3
_FIRST, _SECOND, _LOWER, _UPPER, _DRAW, _RESULT, _SPARE, _OTHER_SPARE = range(QUEUE_ROWS)
_TOSSES, _CHILD, _VARIABLE = range(MARK_ROWS)


@lean
def _cross(queue: Floats, count: int, eta: float, is_twin: bool) -> None:
    """A child of each pair of values. A draw in [0, 1) sends it down, one in [1, 2) up; its twin goes the other way."""
    first, second, lower, upper, draws = queue[_FIRST], queue[_SECOND], queue[_LOWER], queue[_UPPER], queue[_DRAW]
    result, exponent = queue[_RESULT], eta + 1.0
    for i in range(count):
        low, high = min(first[i], second[i]), max(first[i], second[i])
        room_above, room_below = upper[i] - high, low - lower[i]
        room = room_above if (draws[i] >= 1.0) != is_twin else room_below
        result[i] = (high - low) / (high - low + 2.0 * room)  # 1 / beta
    raise_fractions_to(result, count, exponent, queue[_SPARE], queue[_OTHER_SPARE])
    for i in range(count):
        share = (draws[i] - (1.0 if draws[i] >= 1.0 else 0.0)) * (2.0 - result[i])  # u alpha
        result[i] = share if share <= 1.0 else 1.0 / (2.0 - share)
    raise_to(result, count, 1.0 / exponent, queue[_SPARE], queue[_OTHER_SPARE])
    for i in range(count):
        half_gap = (0.5 if (draws[i] >= 1.0) != is_twin else -0.5) * abs(first[i] - second[i])
        result[i] = min(max(0.5 * (first[i] + second[i]) + result[i] * half_gap, lower[i]), upper[i])


@inlined
def _lowest_bit(word: int) -> int:
    """Its place, read off the exponent that the bit has as a float."""
    return int((np.float64(word & -word).view(np.int64) >> MANTISSA_BITS) & _EXPONENT_MASK) - EXPONENT_BIAS


@inlined
def _enqueue(
    X: Floats, mother: int, father: int, child: int, bounds: Floats, stream: Indices,
    queue: Floats, marks: Indices, waiting: np.uint64,
) -> np.uint64:  # fmt: skip
    """Toss a coin for each variable, and queue the winners in which the parents differ. Gives the queue's length."""
    words = (X.shape[1] + _COINS - 1) // _COINS
    for word in range(words):
        marks[_TOSSES, word] = np.int64(
            bits(stream) & (_ALL_BITS >> np.uint64(max(_COINS * (word + 1) - X.shape[1], 0)))
        )
    for word in range(words):
        coins = marks[_TOSSES, word]
        while coins:
            j = np.uint64(_COINS * word + _lowest_bit(coins))
            coins &= coins - 1
            first, second, lower, upper = X[mother, j], X[father, j], bounds[LOWER, j], bounds[UPPER, j]
            differ = abs(first - second) > _SAME * (upper - lower)
            # Written in any case, and overwritten if they do not differ: a branch would often be mispredicted.
            queue[_FIRST, waiting], queue[_SECOND, waiting] = first, second
            queue[_LOWER, waiting], queue[_UPPER, waiting] = lower, upper
            queue[_DRAW, waiting] = 2.0 * uniform_if(stream, differ)
            marks[_CHILD, waiting], marks[_VARIABLE, waiting] = child, j
            waiting += np.uint64(differ)
    return waiting


@inlined
def _empty_queue(queue: Floats, marks: Indices, waiting: np.uint64, brood: int, eta: float, children: Floats) -> None:
    """Work out the waiting crossings, and put each in its place among the children."""
    for spare in range(waiting, waiting + np.uint64(_LANES)):
        queue[_FIRST, spare] = queue[_LOWER, spare] = queue[_DRAW, spare] = 0.0
        queue[_SECOND, spare] = queue[_UPPER, spare] = 1.0
    for twin in range(brood):
        _cross(queue, (int(waiting) + _LANES - 1) // _LANES * _LANES, eta, twin > 0)
        for at in range(waiting):
            children[np.uint64(marks[_CHILD, at] + twin), np.uint64(marks[_VARIABLE, at])] = queue[_RESULT, at]


@inlined
def _require_parent(X: Floats, row: int, bounds: Floats) -> None:
    if not 0 <= row < len(X):
        raise InputError("a parent's row number is not that of a row of X; count from 0")
    if not row_inside(X, row, bounds):
        raise InputError("a parent is NaN or out of bounds; pass X through run.clip")


@inlined
def queue_length(pairs: int, width: int) -> int:
    return min(pairs * width, _BATCH) + width + _LANES


@lean
def cross_pairs(
    X: Floats, pairs: Indices, brood: int, bounds: Floats, probability: float, eta: float, stream: Indices,
    children: Floats, queue: Floats, marks: Indices,
) -> None:  # fmt: skip
    """Fill in `brood` children, one or two, of each pair of rows. `queue` and `marks` are room to work in."""
    require_bounds(X, bounds)
    if not (0 <= probability <= 1 and 0 <= eta <= LARGEST_INDEX):
        raise InputError("the crossover's probability should be from 0 to 1, and its index eta from 0 to a million")
    waiting = np.uint64(0)  # unsigned indices spare the check for negative ones
    for pair in range(len(pairs)):
        mother, father, child = pairs[pair, 0], pairs[pair, 1], pair * brood
        _require_parent(X, mother, bounds)
        _require_parent(X, father, bounds)
        for twin in range(brood):
            copy_row(children, child + twin, X, pairs[pair, twin])
        if uniform(stream) < probability:
            waiting = _enqueue(X, mother, father, child, bounds, stream, queue, marks, waiting)
        if waiting >= _BATCH or pair == len(pairs) - 1:
            _empty_queue(queue, marks, waiting, brood, eta, children)
            waiting = np.uint64(0)


@exact
@kernel
def simulated_binary(
    X: Floats, pairs: Indices, brood: int, bounds: Floats, probability: float, eta: float, stream: Indices
) -> Floats:
    if pairs.shape[1] != 2:
        raise InputError("pairs should have two row numbers in each row")
    children, room = np.empty((len(pairs) * brood, X.shape[1])), queue_length(len(pairs), X.shape[1])
    queue, marks = np.empty((QUEUE_ROWS, room)), np.empty((MARK_ROWS, room), np.int64)
    cross_pairs(X, pairs, brood, bounds, probability, eta, stream, children, queue, marks)
    return children


@kernel
def differential(
    X: Floats, base: Floats, first: Floats, second: Floats,
    bounds: Floats, scale: float, crossover: float, stream: Indices,
) -> Floats:  # fmt: skip
    """Binomial crossover of X with base + scale (first - second). One variable of each row always crosses."""
    require_bounds(X, bounds)
    trials = np.empty(X.shape)
    for i in range(len(X)):
        forced = below(stream, X.shape[1])
        for j in range(X.shape[1]):
            crosses = crossover == 1 or j == forced or uniform(stream) < crossover
            trials[i, j] = clipped(base[i, j] + scale * (first[i, j] - second[i, j]) if crosses else X[i, j], bounds, j)
    return trials
