"""Receipts for evaluations. A receipt is a row of 64-bit words: a hash of the point, its violation, its objectives."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel, lean
from moobench.kernels.screening import screen
from moobench.kernels.stream import GOLDEN_GAMMA

HASH, VIOLATION, OBJECTIVES = 0, 1, 2  # columns
NOT_FOUND = -1

_HALF_WORD, _MANTISSA_BITS = np.uint64(32), np.uint64(52)


@inlined
def _word(value: float) -> np.uint64:
    return np.float64(value + 0.0).view(np.uint64)  # the sum turns -0.0 into 0.0


@inlined
def _folded(word: np.uint64) -> np.uint64:
    """A product keeps little of its factors' high bits, and numbers such as 0.5 and -1 have no others."""
    return word ^ (word >> _HALF_WORD) ^ (word >> _MANTISSA_BITS)


@lean
def write_receipts(X: Floats, F: Floats, violation: Floats, factors: Indices, receipts: Indices, start: int) -> None:
    """Fill `receipts` from row `start` on. The hash is a sum with a random odd factor for each variable."""
    for i in range(len(X)):
        total = np.uint64(0)
        for j in range(X.shape[1]):
            total += _folded(_word(X[i, j])) * factors[j]
        receipts[start + i, HASH], receipts[start + i, VIOLATION] = total, _word(violation[i])
        for k in range(F.shape[1]):
            receipts[start + i, OBJECTIVES + k] = np.float64(F[i, k]).view(np.uint64)


@lean
def screen_and_write(
    X: Floats, F: Floats, G: Floats, violation: Floats, factors: Indices, receipts: Indices, start: int
) -> int:
    """`screen` and `write_receipts` in one call, since a steady-state method pays for each."""
    invalid = screen(F, G, violation)
    write_receipts(X, F, violation, factors, receipts, start)
    return invalid


@inlined
def _slot(table: Indices, wanted: Indices, rows: Indices, row: int, columns: int) -> int:
    """Where the hash table holds a wanted row equal to this one, or else the free place for it."""
    mask = len(table) - 1
    slot = int(np.int64((rows[row, HASH] * GOLDEN_GAMMA) >> _HALF_WORD)) & mask
    while table[slot] != NOT_FOUND:
        equal = True
        for k in range(columns):
            equal &= wanted[table[slot], k] == rows[row, k]
        if equal:
            break
        slot = (slot + 1) & mask
    return slot


@kernel
def first_matches(receipts: Indices, wanted: Indices, columns: int) -> Indices:
    """For each wanted row, the first receipt that agrees with it in the leading `columns`."""
    size = 4096  # a sparse table answers most questions at the first look
    while size < 8 * len(wanted):
        size *= 2
    table = np.empty(size, np.int64)
    for slot in range(size):
        table[slot] = NOT_FOUND
    twin, found = np.empty(len(wanted), np.int64), np.empty(len(wanted), np.int64)
    for i in range(len(wanted)):
        slot = _slot(table, wanted, wanted, i, columns)
        if table[slot] == NOT_FOUND:
            table[slot] = i
        twin[i], found[i] = table[slot], NOT_FOUND
    for row in range(len(receipts)):
        i = table[_slot(table, wanted, receipts, row, columns)]
        if i != NOT_FOUND and found[i] == NOT_FOUND:
            found[i] = row
    for i in range(len(wanted)):
        found[i] = found[twin[i]]
    return found
