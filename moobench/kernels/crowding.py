"""Crowding distance, and the selections that rest on it.

The distance is the sum over objectives of (next - previous) / range, infinite at both ends. A constant objective
adds 0; an infinite value is an end and is left out of the range; of equal points the first counts and the others get 0.
"""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel
from moobench.kernels.ordering import identity, lexicographic, same_row, sort_by, sort_by_value
from moobench.kernels.sorting import feasible_first, sort_fronts

_AT_AN_END = 1e300  # `thin` keeps infinity to mark a dropped row


@kernel
def _crowd(F: Floats, members: Indices, distance: Floats) -> None:
    """Fill in `distance` for `members`, which come in dictionary order."""
    order = np.empty(len(members), np.int64)
    n = 0
    for i in members:
        distance[i] = 0.0
        if n == 0 or not same_row(F, i, order[n - 1]):
            order[n] = i
            n += 1
    if n == 1:
        distance[order[0]] = np.inf
    for k in range(F.shape[1] if n > 1 else 0):
        if k:
            # Along a front the next objective mostly falls, and input in order sorts in linear time.
            for j in range(n // 2):
                order[j], order[n - 1 - j] = order[n - 1 - j], order[j]
            sort_by(order[:n], F, k)
        low, high = 0, n - 1
        if F[order[low], k] == F[order[high], k]:
            continue
        distance[order[low]] = distance[order[high]] = np.inf
        while low < high and F[order[low], k] == -np.inf:
            low += 1
        while low < high and F[order[high], k] == np.inf:
            high -= 1
        extent = F[order[high], k] - F[order[low], k]
        if extent > 0:
            distance[order[low]] = distance[order[high]] = np.inf
            for j in range(low + 1, high):
                distance[order[j]] += (F[order[j + 1], k] - F[order[j - 1], k]) / extent


@kernel
def crowding_distance(F: Floats) -> Floats:
    distance = np.empty(len(F))
    _crowd(F, lexicographic(F), distance)
    return distance


@kernel
def best_first(F: Floats, violation: Floats, count: int) -> Indices:
    """The best `count` rows, by rank and then by larger crowding distance: NSGA-II's order."""
    if F.shape[1] == 1:  # a front is one point and its copies
        return feasible_first(F, violation)[:count]
    _, order, starts = sort_fronts(F, violation)
    distance = np.empty(len(F))
    for front in range(len(starts) - 1):
        if starts[front] >= count:
            break
        members = order[starts[front] : starts[front + 1]]
        if len(members) > 1:
            _crowd(F, members, distance)
            for i in members:
                distance[i] = -distance[i]
            sort_by_value(members, distance)
    return order[:count]


@inlined
def _linked_distance(F: Floats, i: int, before: Indices, after: Indices, extent: Floats) -> float:
    total = 0.0
    for k in range(F.shape[1]):
        if extent[k] > 0:
            a, b = before[k, i], after[k, i]
            total += np.inf if a < 0 or b < 0 else (F[b, k] - F[a, k]) / extent[k]
    return min(total, _AT_AN_END)


@inlined
def _replay(winner: Indices, distance: Floats, node: int) -> None:
    a, b = winner[2 * node], winner[2 * node + 1]
    winner[node] = a if distance[a] < distance[b] or (distance[a] == distance[b] and a < b) else b


@kernel
def thin(F: Floats, count: int) -> Indices:
    """The `count` rows left by dropping the most crowded one at a time, in their own order. O(n log n).

    The rows are distinct and finite. Only a dropped row's neighbours change, and a tournament tree finds the next.
    """
    n, m = F.shape
    if n <= count:
        return identity(n)
    before, after, extent = np.empty((m, n), np.int64), np.empty((m, n), np.int64), np.empty(m)
    for k in range(m):
        order = identity(n)
        sort_by(order, F, k)
        extent[k] = F[order[n - 1], k] - F[order[0], k]
        for j in range(n):
            before[k, order[j]] = order[j - 1] if j else -1
            after[k, order[j]] = order[j + 1] if j < n - 1 else -1
    distance, winner = np.empty(n), np.empty(2 * n, np.int64)
    for i in range(n):
        distance[i], winner[n + i] = _linked_distance(F, i, before, after, extent), i
    for node in range(n - 1, 0, -1):
        _replay(winner, distance, node)
    changed = np.empty(2 * m + 1, np.int64)
    for _ in range(n - count):
        dropped = changed[2 * m] = winner[1]
        for k in range(m):
            a, b = before[k, dropped], after[k, dropped]
            changed[2 * k], changed[2 * k + 1] = a, b
            if a >= 0:
                after[k, a] = b
            if b >= 0:
                before[k, b] = a
        for i in changed:
            if i >= 0:
                distance[i] = np.inf if i == dropped else _linked_distance(F, i, before, after, extent)
                node = (n + i) >> 1
                while node:
                    _replay(winner, distance, node)
                    node >>= 1
    kept, size = np.empty(count, np.int64), 0
    for i in range(n):
        if distance[i] < np.inf:
            kept[size] = i
            size += 1
    return kept
