"""Density measures other than crowding distance: boxes around points, grid cells and reference directions."""

import numpy as np

from moobench.arrays import Floats, Indices, Mask
from moobench.errors import InputError
from moobench.kernels.compiling import kernel
from moobench.kernels.ordering import lexicographic, same_row
from moobench.kernels.rows import transposed
from moobench.kernels.stream import below

_OFF_AXIS_WEIGHT = 1e6  # in the achievement function
_ON_AXIS = 1e-3  # without this dead zone, a far point that lies exactly on the axis beats every converged one
_UNIT_ROUNDING = 1e-12  # a direction this near to length 1 is left as it is


@kernel
def box_counts(F: Floats, divisions: float) -> Floats:
    """For each row, the rows (itself included) nearer than range / divisions in every objective."""
    n, m = F.shape
    columns, radius = transposed(F), np.empty(m)
    for k in range(m):
        low, high = np.inf, -np.inf
        for j in range(n):
            low, high = min(low, columns[k, j]), max(high, columns[k, j])
        radius[k] = (high - low) / divisions
    counts, near = np.empty(n), np.empty(n, np.int64)
    for i in range(n):
        for j in range(n):
            near[j] = 1
        for k in range(m):
            centre, reach = columns[k, i], radius[k]
            for j in range(n):
                near[j] &= abs(columns[k, j] - centre) < reach
        total = 0
        for j in range(n):
            total += near[j]
        counts[i] = total
    return counts


@kernel
def grid_cells(F: Floats, divisions: int) -> Indices:
    """Number the occupied cells of a grid over the rows' range; returns each row's cell."""
    n, m = F.shape
    place = np.zeros((n, m))
    for k in range(m):
        low, high = np.inf, -np.inf
        for i in range(n):
            low, high = min(low, F[i, k]), max(high, F[i, k])
        for i in range(n if high > low else 0):
            place[i, k] = min(int((F[i, k] - low) / (high - low) * divisions), divisions - 1)
    order, cells = lexicographic(place), np.zeros(n, np.int64)
    for j in range(1, n):
        cells[order[j]] = cells[order[j - 1]] + (not same_row(place, order[j], order[j - 1]))
    return cells


@kernel
def evict_from_fullest(cells: Indices, capacity: int, stream: Indices) -> Mask:
    """The rows left by dropping a random member of the fullest cell until `capacity` remain."""
    n = len(cells)
    kept, occupancy, fullest = np.ones(n, np.bool_), np.zeros(n, np.int64), np.empty(n, np.int64)
    for cell in cells:
        occupancy[cell] += 1
    for _ in range(n - capacity):
        most = tied = 0
        for cell in range(n):
            most = max(most, occupancy[cell])
        for i in range(n):
            fullest[tied] = i
            tied += kept[i] & (occupancy[cells[i]] == most)
        dropped = fullest[below(stream, tied)]
        kept[dropped] = False
        occupancy[cells[dropped]] -= 1
    return kept


@kernel
def _unit_columns(weights: Floats) -> Floats:
    directions = transposed(weights)
    for line in range(len(weights)):
        squared = 0.0
        for k in range(len(directions)):
            squared += weights[line, k] ** 2
        if not 0 < squared < np.inf:
            raise InputError("a direction is zero, infinite or NaN; remove it")
        for k in range(len(directions) if abs(squared - 1) > _UNIT_ROUNDING else 0):
            directions[k, line] /= np.sqrt(squared)
    return directions


@kernel
def associate(F: Floats, weights: Floats) -> tuple[Indices, Floats]:
    """Each row's nearest line through the origin, and its squared distance from it."""
    n, columns, directions = len(F), transposed(F), _unit_columns(weights)
    nearest, longest, partial = np.zeros(n, np.int64), np.full(n, -np.inf), np.empty(n)
    last = len(columns) - 1
    for line in range(len(weights)):  # all rows go together, on the vector units
        share = directions[0, line] if last else 0.0
        for i in range(n):
            partial[i] = columns[0, i] * share
        for k in range(1, last):
            share = directions[k, line]
            for i in range(n):
                partial[i] += columns[k, i] * share
        share = directions[last, line]
        for i in range(n):
            along, before = partial[i] + columns[last, i] * share, longest[i]
            nearest[i] += (line - nearest[i]) * (along > before)
            longest[i] = max(before, along)
    distance = np.zeros(n)
    for i in range(n):
        for k in range(len(columns)):
            distance[i] += F[i, k] * F[i, k]
        distance[i] -= longest[i] * longest[i]
    return nearest, distance


@kernel
def fill_niches(niche: Indices, distance: Floats, accepted: int, count: int, lines: int, stream: Indices) -> Mask:
    """NSGA-III's niching: keep the first `accepted` rows, then serve the emptiest niches until `count` are kept."""
    n = len(niche)
    kept, members, waiting = np.zeros(n, np.bool_), np.zeros(lines, np.int64), np.zeros(lines, np.int64)
    queue, heads = np.empty(n, np.int64), np.zeros(lines + 1, np.int64)
    for i in range(n):
        kept[i] = i < accepted
        members[niche[i]] += i < accepted
        heads[niche[i] + 1] += i >= accepted
    for line in range(lines):
        heads[line + 1] += heads[line]
    for i in range(accepted, n):
        queue[heads[niche[i]] + waiting[niche[i]]] = i
        waiting[niche[i]] += 1
    due, level = np.empty(lines + 1, np.int64), 0
    while accepted < count:
        size = 0
        for line in range(lines):
            due[size] = line
            size += (members[line] == level) & (waiting[line] > 0)
        while size and accepted < count:
            pick = below(stream, size)
            line, due[pick] = due[pick], due[size - 1]
            size -= 1
            first, last = heads[line], heads[line] + waiting[line] - 1
            chosen = first + below(stream, waiting[line])
            for j in range(first, last + 1 if level == 0 else first):  # an empty niche takes its nearest
                if distance[queue[j]] < distance[queue[chosen]]:
                    chosen = j
            kept[queue[chosen]], queue[chosen] = True, queue[last]
            waiting[line] -= 1
            members[line] += 1
            accepted += 1
        level += 1
    return kept


@kernel
def axis_points(F: Floats) -> Indices:
    """For each axis, the row that minimises the achievement function along it. The ideal point is the origin."""
    n, m = F.shape
    rows = np.zeros(m, np.int64)
    for axis in range(m):
        least = np.inf
        for i in range(n):
            achievement = F[i, axis]
            for k in range(m):
                off_axis = k != axis and F[i, k] >= _ON_AXIS
                achievement = max(achievement, _OFF_AXIS_WEIGHT * F[i, k] if off_axis else 0.0)
            if achievement < least:
                rows[axis], least = i, achievement
    return rows
