"""Stable sorting. numba's own takes seconds to compile and is not linear on input that is nearly in order."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel, lean

_RUN = 8  # rows that are sorted by insertion, before merging begins
# For this many rows, comparing all pairs on the vector units beats a sort that branches.
_FEWEST_COUNTED, _MOST_COUNTED = 17, 256
_LANES = 16  # keys are padded to whole vectors
_FEW_DESCENTS = 4  # input with no more is nearly in order, and merges in linear time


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
def _sort_by_counting(order: Indices, keys: Floats, rows: Indices, taken: Indices) -> None:
    """A row's place is the number of smaller keys, plus that of the equal ones before it. Two rows go at a time."""
    n = len(order)
    for i in range(n):
        rows[i], taken[i] = order[i], 0
    for i in range(0, n, 2):
        key, next_key, smaller, next_smaller = keys[i], keys[i + 1], 0, 0
        for j in range(len(keys)):
            smaller += keys[j] < key
            next_smaller += keys[j] < next_key
        order[smaller + taken[smaller]] = rows[i]
        taken[smaller] += 1
        if i + 1 < n:
            order[next_smaller + taken[next_smaller]] = rows[i + 1]
            taken[next_smaller] += 1


@inlined
def _insert(order: Indices, keys: Floats, i: int, first: int) -> None:
    """Move the row in place i down among those from place `first` on, which are in order."""
    row, key = order[i], keys[i]
    while i > first and keys[i - 1] > key:
        keys[i], order[i] = keys[i - 1], order[i - 1]
        i -= 1
    keys[i], order[i] = key, row


@lean
def _sort_by_merging(order: Indices, keys: Floats, left_keys: Floats, left: Indices) -> None:
    n = len(order)
    for i in range(n):
        _insert(order, keys, i, i - i % _RUN)
    width = _RUN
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
    padded = (n // _LANES + 1) * _LANES
    scratch = np.empty((3, padded))
    keys, spare_keys, spare_rows = scratch[0], scratch[1], scratch[2].view(np.int64)
    descents, previous = 0, -np.inf
    for i in range(n):
        key = table[order[i], column]
        key = key if key == key else np.inf
        descents += key < previous
        keys[i] = previous = key
    if descents == 1 and keys[n - 1] < keys[n - 2]:  # one newcomer, as in a steady state
        _insert(order, keys, n - 1, n - n)
    elif descents > _FEW_DESCENTS and _FEWEST_COUNTED <= n <= _MOST_COUNTED:
        for i in range(n, padded):
            keys[i] = np.inf
        _sort_by_counting(order, keys, spare_rows, spare_keys.view(np.int64))
    elif descents:
        _sort_by_merging(order, keys, spare_keys, spare_rows)


@kernel
def sort_by_value(order: Indices, values: Floats) -> None:
    sort_by(order, values.reshape((len(values), 1)), np.int64(0))  # type: ignore[arg-type]


@kernel
def lexicographic(F: Floats) -> Indices:
    """Row numbers in dictionary order."""
    n, m = F.shape
    order = identity(n)
    for k in range(m):
        start, tied = 0, False
        for end in range(1, n + 1):
            same = end < n
            for earlier in range(k):
                same = same and F[order[end], earlier] == F[order[start], earlier]
            if same:
                continue
            if end - start == 2:
                if F[order[start], k] > F[order[start + 1], k]:
                    order[start], order[start + 1] = order[start + 1], order[start]
            elif end - start > 2:
                sort_by(order[start:end], F, k)
            tied |= end - start > 1
            start = end
        if not tied:
            break
    return order
