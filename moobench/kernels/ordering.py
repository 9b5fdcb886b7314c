"""Stable sorting. numba's own takes seconds to compile and is not linear on input that is nearly in order."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel, lean

_RUN = 8  # rows that are sorted by insertion, before merging begins
_FEW_DESCENTS = 4  # input with no more is nearly in order, and merges in linear time
_MOVES_FOR_TIES = 8  # for each row: beyond, sorting by every column is quicker
_MOST_SHARING = 6  # others in a row's bucket, on average: beyond, merging beats insertion


@inlined
def same_row(F: Floats, a: int, b: int) -> bool:
    same = True
    for k in range(F.shape[1]):
        same &= F[a, k] == F[b, k]
    return same


@kernel
def identity(count: int) -> Indices:
    order = np.empty(count, np.int64)
    for i in range(count):
        order[i] = i
    return order


@lean
def _spread(order: Indices, keys: Floats, spare_keys: Floats, spare: Indices) -> bool:
    """Deal the rows into as many buckets, by their keys. True if they spread so evenly that little is left to sort."""
    n, rows, buckets, starts = len(order), spare[0], spare[1], spare[2]
    low, high = np.inf, -np.inf
    for i in range(n):
        if abs(keys[i]) < np.inf:
            low, high = min(low, keys[i]), max(high, keys[i])
        starts[i] = 0
    scale, sharing = (n - 1) / (high - low), 0
    if not 0 < scale < np.inf:
        return False
    for i in range(n):
        bucket = np.uint64(int(min(max((keys[i] - low) * scale, 0.0), n - 1.0)))
        rows[i], spare_keys[i], buckets[i] = order[i], keys[i], bucket
        sharing += starts[bucket]
        starts[bucket] += 1
    end = 0
    for i in range(n):
        starts[i], end = end, end + starts[i]
    for i in range(n):
        place = np.uint64(starts[np.uint64(buckets[i])])
        order[place], keys[place] = rows[i], spare_keys[i]
        starts[np.uint64(buckets[i])] += 1
    return 2 * sharing <= _MOST_SHARING * n


@inlined
def _insert(order: Indices, keys: Floats, i: int, first: int) -> None:
    """Move the row in place i down among those from place `first` on, which are in order."""
    row, key = order[i], keys[i]
    while i > first and keys[i - 1] > key:
        keys[i], order[i] = keys[i - 1], order[i - 1]
        i -= 1
    keys[i], order[i] = key, row


@lean
def _sort_by_merging(order: Indices, keys: Floats, left_keys: Floats, left: Indices, width: int) -> None:
    """Runs of `width` rows are sorted by insertion first."""
    n = len(order)
    for start in range(0, n, width):
        for i in range(start + 1, min(start + width, n)):
            _insert(order, keys, i, start)
    while width < n:
        for start in range(0, n - width, 2 * width):
            middle, end = start + width, min(start + 2 * width, n)
            if keys[middle - 1] <= keys[middle]:
                continue
            for i in range(width):
                left_keys[i], left[i] = keys[start + i], order[start + i]
            a, b, out = 0, middle, start
            while a < width and b < end:
                key_a, key_b, row_a, row_b = left_keys[a], keys[b], left[a], order[b]
                second = key_b < key_a
                keys[out] = key_b if second else key_a
                order[out] = row_b if second else row_a
                a, b, out = a + 1 - second, b + second, out + 1
            for i in range(a, width):
                keys[out + i - a], order[out + i - a] = left_keys[i], left[i]
        width *= 2


@kernel
def sort_by(order: Indices, table: Floats, column: int) -> None:
    """Sort the row numbers in `order` by one column of `table`, in place; ties keep their order, and NaN is last."""
    n = len(order)
    room, spare = np.empty((2, n)), np.empty((3, n), np.int64)
    keys, descents, previous = room[0], 0, -np.inf
    for i in range(n):
        key = table[order[i], column]
        key = key if key == key else np.inf
        descents += key < previous
        keys[i] = previous = key
    if descents:
        has_one_newcomer = descents == 1 and keys[n - 1] < keys[n - 2]  # as in a steady state
        little_left = has_one_newcomer or (descents > _FEW_DESCENTS and _spread(order, keys, room[1], spare))
        _sort_by_merging(order, keys, room[1], spare[0], n if little_left else _RUN)


@kernel
def sort_by_value(order: Indices, values: Floats) -> None:
    sort_by(order, values[:, None], 0)


@inlined
def _precedes(F: Floats, a: int, b: int) -> bool:
    k = 0
    while k < F.shape[1] - 1 and F[a, k] == F[b, k]:
        k += 1
    return F[a, k] < F[b, k]


@inlined
def _sort_ties(F: Floats, order: Indices, most_moves: int) -> bool:
    """Finish by insertion what is sorted by the first column. False if that would take too many moves."""
    for i in range(1, len(order)):
        row, place = order[i], i
        while place and _precedes(F, row, order[place - 1]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = row
        most_moves -= i - place
        if most_moves < 0:
            return False
    return True


@kernel
def lexicographic(F: Floats) -> Indices:
    """Row numbers in dictionary order."""
    order = identity(len(F))
    sort_by(order, F, 0)
    if not _sort_ties(F, order, _MOVES_FOR_TIES * len(F)):
        for k in range(F.shape[1] - 1, -1, -1):
            sort_by(order, F, k)
    return order
