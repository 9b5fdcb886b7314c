"""Dominance and non-dominated sorting.

One point dominates another if its constraint violation is smaller, or is equal and it is Pareto-better.
"""

import numpy as np

from moobench.arrays import Floats, Indices, Mask
from moobench.errors import InputError
from moobench.kernels.compiling import exact, inlined, kernel, lean
from moobench.kernels.ordering import lexicographic, same_row, sort_by_value
from moobench.kernels.rows import require_alike

_SCANNED_FRONTS = 3  # among so few, bisecting stops


@inlined
def dominates(A: Floats, a_violation: Floats, a: int, B: Floats, b_violation: Floats, b: int) -> bool:
    no_worse, better = True, False
    for k in range(A.shape[1]):
        no_worse &= A[a, k] <= B[b, k]
        better |= A[a, k] < B[b, k]
    return (a_violation[a] < b_violation[b]) | ((a_violation[a] == b_violation[b]) & no_worse & better)


@exact
@kernel
def dominates_rows(a_X: Floats, A: Floats, a_violation: Floats, b_X: Floats, B: Floats, b_violation: Floats) -> Mask:
    """Whether each point of one population dominates the same row of the other."""
    require_alike(a_X, A, a_violation, b_X, B, b_violation)
    if len(A) != len(B):
        raise InputError("dominates() goes row by row, so both populations need the same length")
    result = np.empty(len(A), np.bool_)
    for i in range(len(A)):
        result[i] = dominates(A, a_violation, i, B, b_violation, i)
    return result


@kernel
def _rank_two(F: Floats, order: Indices, rank: Indices, first: int) -> int:
    """Two objectives or one: in dictionary order a front's last member decides, so bisect over the fronts."""
    lowest = np.empty(len(order))
    fronts, last = 0, F.shape[1] - 1
    for position in range(len(order)):
        i = order[position]
        if position and same_row(F, i, order[position - 1]):
            rank[i] = rank[order[position - 1]]
            continue
        value, low, span = F[i, last], 0, fronts
        while span > _SCANNED_FRONTS:
            half = span >> 1
            low, span = low + half * (lowest[low + half - 1] <= value), span - half
        for front in range(np.uint64(low), np.uint64(low + span)):  # counting has no branch to mispredict
            low += lowest[front] <= value
        lowest[low] = value
        fronts = max(fronts, low + 1)
        rank[i] = first + low
    return first + fronts


@kernel
def _rank_many(F: Floats, order: Indices, rank: Indices, first: int) -> int:
    """Three or more: one more than the highest rank among the dominators, in loops without branches."""
    n, m = len(order), F.shape[1]
    columns = np.empty((m, n))
    for position in range(n):
        for k in range(m):
            columns[k, position] = F[order[position], k]
    depth, candidate = np.empty(n, np.int64), np.empty(n, np.int64)
    fronts = 0
    for position in range(n):
        if position and same_row(F, order[position], order[position - 1]):
            deepest = depth[position - 1] - 1
        else:
            second, last = columns[1, position], columns[m - 1, position]
            for j in range(position):
                candidate[j] = depth[j] * ((columns[1, j] <= second) & (columns[m - 1, j] <= last))
            for k in range(2, m - 1):
                value = columns[k, position]
                for j in range(position):
                    candidate[j] *= columns[k, j] <= value
            deepest = 0
            for j in range(position):
                deepest = max(deepest, candidate[j])
        depth[position] = deepest + 1
        rank[order[position]] = first + deepest
        fronts = max(fronts, deepest + 1)
    return first + fronts


@kernel
def feasible_first(F: Floats, violation: Floats) -> Indices:
    """Row numbers by violation, and then in dictionary order."""
    order = lexicographic(F)
    for i in range(len(F)):
        if violation[i] != violation[0]:
            sort_by_value(order, violation)
            break
    return order


@kernel
def sort_fronts(F: Floats, violation: Floats) -> tuple[Indices, Indices, Indices]:
    """Each row's rank from 0, the rows front by front (each in dictionary order), and where each front starts."""
    n, order = len(F), feasible_first(F, violation)
    rank = np.empty(n, np.int64)
    start = fronts = 0
    for end in range(1, n + 1):
        if end == n or violation[order[end]] != violation[order[start]]:
            if F.shape[1] <= 2:
                fronts = _rank_two(F, order[start:end], rank, fronts)
            else:
                fronts = _rank_many(F, order[start:end], rank, fronts)
            start = end
    starts, by_front = np.zeros(fronts + 2, np.int64), np.empty(n, np.int64)
    for i in range(n):
        starts[rank[i] + 2] += 1
    for front in range(fronts):
        starts[front + 2] += starts[front + 1]
    for i in order:
        by_front[starts[rank[i] + 1]] = i
        starts[rank[i] + 1] += 1
    return rank, by_front, starts[: fronts + 1]


@lean
def _mark_distinct(F: Floats, front: Indices, keep_copies: bool, kept: Mask) -> None:
    for position in range(len(front)):
        if position == 0 or not same_row(F, front[position], front[position - 1]):
            kept[front[position]] = True
        elif not keep_copies:
            kept[front[position - 1]] = False


def first_front(F: Floats, violation: Floats, keep_copies: bool) -> Mask:
    """The non-dominated rows. Of equal rows the first is kept, or with `keep_copies` off none."""
    _, order, starts = sort_fronts(F, violation)  # from Python, or the sort would be compiled once more
    kept = np.zeros(len(F), bool)
    _mark_distinct(F, order[: starts[1] if len(F) else 0], keep_copies, kept)
    return kept
