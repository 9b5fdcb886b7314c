"""A bounded archive that takes points one at a time and prunes after each, which is what spaces its front evenly."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.compiling import exact, inlined, kernel
from moobench.kernels.ordering import identity, sort_by
from moobench.kernels.rows import copy_row, require_alike, stack_into, stacked
from moobench.kernels.screening import require_no_nan
from moobench.kernels.sorting import dominates


@inlined
def _remove(rows: Indices, values: Floats, size: int, row: int) -> None:
    for k in range(len(rows)):
        position = 0
        while rows[k, position] != row:
            position += 1
        for j in range(np.uint64(position), np.uint64(size - 1)):  # unsigned indices let the copy vectorise
            rows[k, j], values[k, j] = rows[k, j + np.uint64(1)], values[k, j + np.uint64(1)]


@inlined
def _most_crowded(rows: Indices, values: Floats, size: int, distance: Floats) -> int:
    for j in range(size):
        distance[rows[0, j]] = 0.0
    for k in range(len(rows)):
        extent = values[k, size - 1] - values[k, 0]
        if extent > 0:
            distance[rows[k, 0]] = distance[rows[k, size - 1]] = np.inf
            scale = 1 / extent
            for j in range(size - 2):
                distance[rows[k, j + 1]] += (values[k, j + 2] - values[k, j]) * scale
    worst, least = rows[0, 0], distance[rows[0, 0]]
    for j in range(size):
        if distance[rows[0, j]] < least:
            worst, least = rows[0, j], distance[rows[0, j]]
    return worst


@kernel
def offer_in_turn(F: Floats, violation: Floats, size: int, capacity: int) -> Indices:
    """The first `size` rows are the archive; offer it each later row. Returns the members, by first objective.

    A row is refused if a member dominates or equals it. Each objective's order is kept up to date,
    so an offer takes linear time.
    """
    n, m = F.shape
    rows, values = np.empty((m, n), np.int64), np.empty((m, n))
    for k in range(m):
        order = identity(size)
        sort_by(order, F, k)
        for j in range(size):
            rows[k, j], values[k, j] = order[j], F[order[j], k]
    distance, beaten, place = np.empty(n), np.empty(n, np.int64), np.empty(m, np.int64)
    for new in range(size, n):
        if size and violation[new] != violation[rows[0, 0]]:
            if violation[new] > violation[rows[0, 0]]:
                continue
            size = 0
        split = 0
        for j in range(size):
            split += values[0, j] <= F[new, 0]
        # Members before the split can refuse the row, those after it can be beaten; with two objectives
        # only the nearest matter.
        refused = False
        for j in range(split - 1, max(split - 2, -1) if m == 2 else -1, -1):
            refused = True
            for k in range(1, m):
                refused &= F[rows[0, j], k] <= F[new, k]
            if refused:
                break
        if refused:
            continue
        while split and values[0, split - 1] == F[new, 0]:
            split -= 1
        losers = 0
        for j in range(split, size):
            loses = True
            for k in range(1, m):
                loses &= F[new, k] <= F[rows[0, j], k]
            beaten[losers] = rows[0, j]
            losers += loses
            if m == 2 and not loses:
                break
        for j in range(losers):
            _remove(rows, values, size, beaten[j])
            size -= 1
        for k in range(m):
            value, position = F[new, k], 0
            for j in range(size):
                position += values[k, j] <= value
            place[k] = position
        for k in range(m):
            for j in range(size, place[k], -1):
                rows[k, j], values[k, j] = rows[k, j - 1], values[k, j - 1]
            rows[k, place[k]], values[k, place[k]] = new, F[new, k]
        size += 1
        if size > capacity:
            _remove(rows, values, size, _most_crowded(rows, values, size, distance))
            size -= 1
    return rows[0, :size]


@inlined
def _could_be_archive(F: Floats, violation: Floats) -> bool:
    """A quick test, of neighbours alone: members come by first objective, and none dominates another."""
    sound = True
    for i in range(1, len(F)):
        sound &= F[i - 1, 0] <= F[i, 0]
        sound &= not (dominates(F, violation, i - 1, F, violation, i) | dominates(F, violation, i, F, violation, i - 1))
    return sound


@exact
@kernel
def after_offers(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats, capacity: int
) -> tuple[Floats, Floats, Floats]:
    """The arrays of an archive, once it was offered the new points in turn."""
    require_alike(X, F, violation, new_X, new_F, new_violation)
    size, total = len(F), len(F) + len(new_F)
    if capacity < size:
        raise InputError("the archive is over its capacity; start with an empty one, or see thinning_survival")
    pool, pool_violation = stacked(F, new_F), np.empty(total)
    stack_into(pool_violation, violation, new_violation)
    require_no_nan(pool, pool_violation)
    if not _could_be_archive(F, violation):
        raise InputError("the archive should be an earlier result, or empty; offer any other points as newcomers")
    rows = offer_in_turn(pool, pool_violation, size, capacity)
    kept_X, kept_F = np.empty((len(rows), X.shape[1])), np.empty((len(rows), F.shape[1]))
    kept_violation = np.empty(len(rows))
    for i, row in enumerate(rows):
        copy_row(kept_X, i, X if row < size else new_X, row if row < size else row - size)
        copy_row(kept_F, i, pool, row)
        kept_violation[i] = pool_violation[row]
    return kept_X, kept_F, kept_violation
