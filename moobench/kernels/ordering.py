"""Stable sorting. numba's own takes seconds to compile and is not linear on input that is nearly in order."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel

_RUN = 8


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


@kernel
def sort_by(order: Indices, table: Floats, column: int) -> None:
    """Sort the row numbers in `order` by one column of `table`, in place; ties keep their order."""
    n = len(order)
    keys, left_keys, left = np.empty(n), np.empty(n), np.empty(n, np.int64)
    for i in range(n):
        row = order[i]
        key = table[row, column]
        j, first = i, i - i % _RUN
        while j > first and keys[j - 1] > key:
            keys[j], order[j] = keys[j - 1], order[j - 1]
            j -= 1
        keys[j], order[j] = key, row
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
