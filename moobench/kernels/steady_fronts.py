"""SMS-EMOA's reduction as one point comes and one goes, without sorting anew or computing every contribution.

Ranks: a newcomer pushes down only points that it dominates, and a loss from the last front moves nobody
(Li, Deb, Zhang and Zhang, 2017).

Contributions: each member of the first front keeps a floor under its own, and the far corner of the box that held its
exclusive region. A loss only raises contributions, and a newcomer takes no more than its part of that box. So only
those are computed anew whose floor is below the least so far.

Two or three objectives: beyond, contributions are estimates, and one that came out high by luck must not be kept.

The memory has a column for each member, and one more for the newcomer.
"""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import exact, inlined, lean
from moobench.kernels.contributions import STAIRCASE_ROWS, exact_contribution
from moobench.kernels.rows import copy_row, require_alike
from moobench.kernels.screening import require_no_nan
from moobench.kernels.turns import Memory

OBJECTIVES = (2, 3)

# Rows of the table. Then come, with a row for each objective: the points, their far corners, and one's neighbours.
_VIOLATION, _FLOOR, _TRIAL_FLOOR, _STAIRCASE = range(4)
_POINTS = _STAIRCASE + STAIRCASE_ROWS
# Rows of the marks. Then come the points' keys.
_RANK, _COUNT, _LIST, _KEYS = range(4)

_WORSE, _BETTER = 1, 2  # bits: a member is so in some objective, beside the newcomer
_LEFT_OUT = 2  # as a count of worse objectives
_MAGNITUDE = 2**63 - 1
_SAFE_SHARE = 1 - 1e-9  # keeps a floor below its contribution, whatever the rounding


@inlined
def _key(value: float) -> int:
    """A whole number in the order of the values. Their least is found on the vector units; that of floats is not."""
    pattern = np.float64(value + 0.0).view(np.int64)
    return pattern ^ ((pattern >> 63) & _MAGNITUDE)  # type: ignore[return-value]


@inlined
def _value(key: int) -> float:
    return np.int64(key ^ ((key >> 63) & _MAGNITUDE)).view(np.float64)


def fronts_memory(F: Floats, violation: Floats, rank: Indices, offset: float) -> Memory:
    size, n_obj = F.shape
    columns = size + 3  # a staircase has two steps more than there are points
    table, marks = np.zeros((_POINTS + 3 * n_obj, columns)), np.zeros((_KEYS + n_obj, columns), np.int64)
    patterns = (F.T + 0.0).view(np.int64)
    table[_VIOLATION, :size], table[_POINTS : _POINTS + n_obj, :size] = violation, F.T
    marks[_RANK, :size], marks[_KEYS:, :size] = rank, patterns ^ ((patterns >> 63) & _MAGNITUDE)
    return np.array([offset]), np.empty(2 * n_obj), table, marks


@exact
@lean
def describes(F: Floats, violation: Floats, table: Floats) -> bool:
    """Whether the memory is that of these points: anybody may have changed them."""
    if len(table) != _POINTS + 3 * F.shape[1] or not table.shape[1] - 3 == len(F) == len(violation):
        return False
    same = True
    for j in range(len(F)):
        same &= table[_VIOLATION, j] == violation[j]
    for k in range(F.shape[1]):
        for j in range(len(F)):
            same &= table[_POINTS + k, j] == F[j, k]
    return same


@inlined
def _dominates(keys: Indices, violation: Floats, a: int, b: int) -> bool:
    no_worse, better = True, False
    for k in range(len(keys)):
        no_worse &= keys[k, a] <= keys[k, b]
        better |= keys[k, a] < keys[k, b]
    return (violation[a] < violation[b]) | ((violation[a] == violation[b]) & no_worse & better)


@lean
def _rank_newcomer(marks: Indices, violation: Floats, new: int) -> int:
    """Give the newcomer its rank, and push down whom it displaces. Returns the last rank."""
    keys, rank, side, pushed = marks[_KEYS:], marks[_RANK], marks[_COUNT], marks[_LIST]
    for j in range(new):
        side[j] = 0
    for k in range(len(keys)):
        own = keys[k, new]
        for j in range(new):
            side[j] |= (keys[k, j] > own) * _WORSE + (keys[k, j] < own) * _BETTER
    level = last = beaten = 0
    own_violation = violation[new]
    for j in range(new):
        by_violation = (violation[j] > own_violation) * _WORSE + (violation[j] < own_violation) * _BETTER
        side[j] = outcome = by_violation + side[j] * (by_violation == 0)
        level, last = max(level, (rank[j] + 1) * (outcome == _BETTER)), max(last, rank[j])
        beaten += outcome == _WORSE
    rank[new], pushed[0], count = level, new, 1
    for j in range(new if beaten else 0):
        pushed[count] = j
        count += side[j] == _WORSE
    start, end = 0, 1  # these places of the list have just entered the front `level`
    while start < end:
        last, further = max(last, level), end
        for place in range(end, count):
            j = pushed[place]
            for entrant in range(start, end if rank[j] == level else start):
                if _dominates(keys, violation, pushed[entrant], j):
                    rank[j], pushed[place], pushed[further] = level + 1, pushed[further], j
                    further += 1
                    break
        start, end, level = end, further, level + 1
    return last


@lean
def _place_corner(marks: Indices, size: int, front: int, offset: float, corner: Floats) -> None:
    """The reference point. With two objectives it is infinitely far, so that both ends stay."""
    for k in range(len(corner)):
        low, high = _MAGNITUDE, -_MAGNITUDE
        for j in range(size if len(corner) > 2 else 0):
            key, belongs = marks[_KEYS + k, j], marks[_RANK, j] == front
            low, high = min(low, key if belongs else _MAGNITUDE), max(high, key if belongs else -_MAGNITUDE)
        beyond = offset * (_value(high) - _value(low)) if high > low else 1.0
        corner[k] = _value(high) + beyond if len(corner) > 2 else np.inf


@lean
def _enclose(marks: Indices, size: int, i: int, corner: Floats, far: Floats) -> bool:
    """The least box around i's exclusive region: a point that is worse in one objective alone ends it there.

    False if i has a twin, and so no such region.
    """
    keys, worse, front = marks[_KEYS:], marks[_COUNT], marks[_RANK, i]
    for j in range(size):
        worse[j] = _LEFT_OUT * (marks[_RANK, j] != front)
    for k in range(len(keys)):
        own = keys[k, i]
        for j in range(size):
            worse[j] += keys[k, j] > own
    twins = -1
    for j in range(size):
        twins += worse[j] == 0
    for k in range(len(keys)):
        own, nearest = keys[k, i], _key(corner[k])
        for j in range(size):
            key = keys[k, j]
            nearest = min(nearest, key if (worse[j] == 1) & (key > own) else _MAGNITUDE)
        far[k] = _value(nearest)
    return twins == 0


@lean
def _gather(marks: Indices, points: Floats, size: int, i: int, far: Floats, near: Floats) -> tuple[int, int]:
    """Copy the points of i's front that reach into its box, by the first objective. Gives their count and i's place."""
    keys, reaches, rows, front = marks[_KEYS:], marks[_COUNT], marks[_LIST], marks[_RANK, i]
    for j in range(size):
        reaches[j] = marks[_RANK, j] == front
    for k in range(len(keys)):
        limit = _key(far[k])
        for j in range(size):
            reaches[j] &= keys[k, j] < limit
    reaches[i], count, own_place = 1, 0, 0
    for j in range(size):
        rows[count] = j
        count += reaches[j]
    for done in range(1, count):
        place, j = done, rows[done]
        while place and keys[0, rows[place - 1]] > keys[0, j]:
            rows[place], place = rows[place - 1], place - 1
        rows[place] = j
    for place in range(count):
        own_place += place * (rows[place] == i)
        for k in range(len(keys)):
            near[k, place] = points[k, rows[place]]
    return count, own_place


@lean
def _contribution(table: Floats, marks: Indices, size: int, i: int, corners: Floats) -> float:
    """Computed anew, and kept as i's floor."""
    m = len(corners) // 2
    points, near, far, volume = table[_POINTS : _POINTS + m], table[_POINTS + 2 * m :], corners[m:], 0.0
    if _enclose(marks, size, i, corners, far):
        if m == 2:
            volume = (far[0] - points[0, i]) * (far[1] - points[1, i])
        else:
            count, place = _gather(marks, points, size, i, far, near)
            volume = exact_contribution(near, count, place, far, np.inf, table[_STAIRCASE:])
    for k in range(m):
        table[_POINTS + m + k, i] = far[k]
    table[_FLOOR, i] = table[_TRIAL_FLOOR, i] = volume * _SAFE_SHARE
    return volume


@lean
def _try_floors(table: Floats, m: int, new: int) -> None:
    """The floors, less the part of each box that the newcomer dominates."""
    points, far, lost = table[_POINTS:], table[_POINTS + m :], table[_TRIAL_FLOOR]
    for j in range(new):
        lost[j] = 1.0
    for k in range(m):
        own = points[k, new]
        for j in range(new):
            side = far[k, j] - max(own, points[k, j])
            lost[j] = lost[j] * side if (side > 0) & (lost[j] > 0) else 0.0
    for j in range(new):
        left = table[_FLOOR, j] - lost[j]
        lost[j] = left if left > 0 else 0.0


@inlined
def _comes_first(keys: Indices, a: int, b: int) -> bool:
    """In dictionary order; of twins, the member before the newcomer."""
    for k in range(len(keys)):
        if keys[k, a] != keys[k, b]:
            return keys[k, a] < keys[k, b]
    return a < b


@lean
def _least_contributor(table: Floats, marks: Indices, size: int, start: int, corners: Floats) -> int:
    """Of the front of member `start`. A tie goes to the first in order, but one of the two ends to the last."""
    keys, floor, worst, least = marks[_KEYS:], table[_TRIAL_FLOOR], start, np.inf
    for j in range(start, -1, -1):
        if floor[j] > least or marks[_RANK, j] != marks[_RANK, start]:
            continue
        wins_tie = j == start or _comes_first(keys, j, worst) == (least < np.inf)
        if floor[j] < least or wins_tie:
            volume = _contribution(table, marks, size, j, corners)
            if volume < least or (volume == least and wins_tie):
                worst, least = j, volume
    return worst


@lean
def _loser(memory: Memory, new: int) -> int:
    """The column that goes, now that the newcomer is in column `new`."""
    settings, corners, table, marks = memory
    m, size, rank = len(corners) // 2, new + 1, marks[_RANK]
    last, members, newest = _rank_newcomer(marks, table[_VIOLATION], new), 0, 0
    for j in range(size):
        members, newest = members + (rank[j] == last), max(newest, j * (rank[j] == last))
    table[_FLOOR, new] = table[_TRIAL_FLOOR, new] = 0.0
    if rank[new] == 0:
        _try_floors(table, m, new)
    loser = newest
    if members > 1 and table[_VIOLATION, newest] < np.inf:
        _place_corner(marks, size, last, settings[0], corners[:m])
        for k in range(m):  # a floor holds only in the first front, and while its box is within the reference point
            limit = corners[k] if last == 0 else -np.inf
            for j in range(new):
                void = (rank[j] == last) & (table[_POINTS + m + k, j] > limit)
                table[_TRIAL_FLOOR, j] = 0.0 if void else table[_TRIAL_FLOOR, j]
        loser = _least_contributor(table, marks, size, newest, corners)
    for j in range(new if rank[new] == 0 and loser != new else 0):
        table[_FLOOR, j] = table[_TRIAL_FLOOR, j]
    return loser


@exact
@lean
def absorb_in_turn(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats,
    _group: Indices, _stream: Indices, memory: Memory,
) -> None:  # fmt: skip
    """For each newcomer, the last front loses its least contributor. The memory must describe the members."""
    require_alike(X, F, violation, new_X, new_F, new_violation)
    require_no_nan(new_F, new_violation)
    table, marks, (new, m) = memory[2], memory[3], F.shape
    for child in range(len(new_F)):
        table[_VIOLATION, new] = new_violation[child]
        for k in range(m):
            table[_POINTS + k, new], marks[_KEYS + k, new] = new_F[child, k], _key(new_F[child, k])
        row = _loser(memory, new)
        if row != new:
            copy_row(X, row, new_X, child)
            copy_row(F, row, new_F, child)
            violation[row] = new_violation[child]
            for k in range(_POINTS + 2 * m):
                table[k, row] = table[k, new]
            for k in range(len(marks)):
                marks[k, row] = marks[k, new]
