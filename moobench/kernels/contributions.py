"""Survival by hypervolume contribution: exact for two and three objectives, a Monte Carlo estimate beyond."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.compiling import exact, kernel, lean
from moobench.kernels.rays import draw_rays, estimated_contribution, ray_scratch
from moobench.kernels.rows import copy_row, require_alike
from moobench.kernels.screening import require_no_nan
from moobench.kernels.sorting import sort_fronts

EXACT_UP_TO = 3  # objectives
STAIRCASE_ROWS = 2
_START, _HEIGHT = range(STAIRCASE_ROWS)


@lean
def exact_contribution(P: Floats, size: int, i: int, corner: Floats, enough: float, steps: Floats) -> float:
    """Three objectives, P ordered by the first: sweep along it while other points eat into i's rectangle."""
    y, z, right, top = P[1, i], P[2, i], corner[1], corner[2]
    for j in range(i):
        right = min(right, P[1, j] if P[2, j] <= z else np.inf)
        top = min(top, P[2, j] if P[1, j] <= y else np.inf)
    # The free area is a staircase: each step has a start and a height.
    steps[_START, 0], steps[_HEIGHT, 0], count = y, top, 1
    volume, level = 0.0, P[0, i]
    for j in range(size + 1):
        if j < size and (j == i or (P[1, j] >= right) | (P[2, j] >= steps[_HEIGHT, 0])):
            continue
        if j > i:
            area, reached = 0.0, P[0, j] if j < size else corner[0]
            for s in range(count):
                area += ((steps[_START, s + 1] if s + 1 < count else right) - steps[_START, s]) * (
                    steps[_HEIGHT, s] - z
                )
            volume, level = volume + max(area, 0.0) * (reached - level), reached
            if j == size or volume > enough:
                break
        cut_y, cut_z = max(P[1, j], y), max(P[2, j], z)
        if cut_y == y and cut_z == z:
            break
        at = 0
        while at < count and steps[_START, at] < cut_y:
            at += 1
        if (at and steps[_HEIGHT, at - 1] <= cut_z) or (
            at < count and steps[_START, at] == cut_y and steps[_HEIGHT, at] <= cut_z
        ):
            continue
        end = at
        while end < count and steps[_HEIGHT, end] >= cut_z:
            end += 1
        if end == at:
            for s in range(count, at, -1):
                steps[_START, s], steps[_HEIGHT, s] = steps[_START, s - 1], steps[_HEIGHT, s - 1]
        else:
            for s in range(end, count):
                steps[_START, s - end + at + 1], steps[_HEIGHT, s - end + at + 1] = steps[_START, s], steps[_HEIGHT, s]
        steps[_START, at], steps[_HEIGHT, at], count = cut_y, cut_z, count + at + 1 - end
    return volume


@kernel
def drop_least_contributors(F: Floats, members: Indices, keep: int, offset: float, stream: Indices) -> None:
    """Shrink a front, given in dictionary order, to its first `keep` places; the dropped rows go to the end.

    The reference point lies `offset` ranges beyond the front. With two objectives both ends always stay.
    """
    size, m = len(members), F.shape[1]
    P, corner = np.empty((m, size)), np.empty(m)
    for k in range(m):
        low, high = np.inf, -np.inf
        for j in range(size):
            P[k, j] = F[members[j], k]
            low, high = min(low, P[k, j]), max(high, P[k, j])
        corner[k] = high + (offset * (high - low) if high > low else 1.0)
    # Dropping a point only raises the others' contributions, so a value once computed serves as a lower bound.
    bound, steps = np.zeros(size), np.empty((STAIRCASE_ROWS, size + 2))
    rays, scratch = draw_rays(m if m > EXACT_UP_TO else 0, stream), ray_scratch(size, m)
    while size > keep:
        worst, least = size - 1, np.inf
        if m == 2:
            for j in range(1, size - 1):
                area = (P[0, j + 1] - P[0, j]) * (P[1, j - 1] - P[1, j])
                if area < least:
                    worst, least = j, area
        elif P[0, 0] < np.inf:
            first = 0
            for j in range(size):
                first = j if bound[j] < bound[first] else first
            for turn in range(size):
                j = first + turn - (size if first + turn >= size else 0)
                if bound[j] < least:
                    if m == EXACT_UP_TO:
                        bound[j] = exact_contribution(P, size, j, corner, 2 * least, steps)
                    else:
                        bound[j] = estimated_contribution(P, size, j, corner, least, rays, scratch)
                    if bound[j] < least:
                        worst, least = j, bound[j]
        size -= 1
        dropped = members[worst]
        for j in range(worst, size):
            members[j], bound[j] = members[j + 1], bound[j + 1]
        for k in range(m):
            for j in range(worst, size):
                P[k, j] = P[k, j + 1]
        members[size] = dropped


@exact
@kernel
def absorb(
    X: Floats, F: Floats, violation: Floats, slots: Indices,
    new_X: Floats, new_F: Floats, new_violation: Floats, offset: float, stream: Indices,
) -> None:  # fmt: skip
    """SMS-EMOA's reduction, in place: of members and newcomers, the last front loses its least contributors.

    `slots` lists the rows in the order of the last call, which makes the next sort nearly free.
    """
    require_alike(X, F, violation, new_X, new_F, new_violation)
    n, m, total = len(F), F.shape[1], len(F) + len(new_F)
    if m < 2 or not 0 <= offset < np.inf:
        raise InputError("hypervolume contributions need two objectives or more, and an offset of 0 or more")
    if len(slots) != n:
        raise TypeError  # for the operator to start a new order
    if total == n:
        return
    pool, pool_violation, home = np.empty((total, m)), np.empty(total), np.empty(total, np.int64)
    for i in range(n):
        home[i], pool_violation[i] = slots[i], violation[slots[i]]
        copy_row(pool, i, F, slots[i])
    for i in range(n, total):
        pool_violation[i] = new_violation[i - n]
        copy_row(pool, i, new_F, i - n)
    require_no_nan(pool, pool_violation)
    rank, order, starts = sort_fronts(pool, pool_violation)
    cut = rank[order[n]]
    if starts[cut] < n:
        drop_least_contributors(pool, order[starts[cut] : starts[cut + 1]], n - starts[cut], offset, stream)
    loser = n
    for position in range(n):
        i = order[position]
        if i >= n:
            while order[loser] >= n:
                loser += 1
            row = home[i] = home[order[loser]]
            loser += 1
            violation[row] = pool_violation[i]
            copy_row(F, row, pool, i)
            copy_row(X, row, new_X, i - n)
        slots[position] = home[i]
