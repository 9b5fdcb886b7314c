"""An archive without a size limit: a one-level ND-tree (Jaszkiewicz and Lust, 2018).

Members are grouped into leaves of neighbours, each with its bounding box. A new point is compared with the boxes,
and with the members of only those few leaves that could dominate it or be dominated by it.
"""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.bounds import LOWER, UPPER
from moobench.kernels.compiling import inlined, kernel, lean
from moobench.kernels.rows import copy_row

LEAF_SIZE = 64


@lean
def _refit(F: Floats, home: Indices, members: Indices, fill: Indices, boxes: Floats, leaf: int) -> None:
    for k in range(F.shape[1]):
        low, high = np.inf, -np.inf
        for j in range(fill[leaf]):
            low, high = min(low, F[members[leaf, j], k]), max(high, F[members[leaf, j], k])
        boxes[LOWER, k, leaf], boxes[UPPER, k, leaf] = low, high
    for j in range(fill[leaf]):
        home[members[leaf, j]] = leaf


@lean
def _split(F: Floats, home: Indices, members: Indices, fill: Indices, boxes: Floats, leaf: int, spare: int) -> None:
    """Move the upper half of a full leaf, along its widest objective, to the leaf `spare`."""
    widest = 0
    for k in range(F.shape[1]):
        if boxes[UPPER, k, leaf] - boxes[LOWER, k, leaf] > boxes[UPPER, widest, leaf] - boxes[LOWER, widest, leaf]:
            widest = k
    for j in range(1, LEAF_SIZE):  # so few are sorted by insertion, which is quick to compile
        row, place = members[leaf, j], j
        while place and F[members[leaf, place - 1], widest] > F[row, widest]:
            members[leaf, place] = members[leaf, place - 1]
            place -= 1
        members[leaf, place] = row
    half = fill[leaf] = fill[spare] = LEAF_SIZE // 2
    for j in range(half):
        members[spare, j] = members[leaf, half + j]
    _refit(F, home, members, fill, boxes, leaf)
    _refit(F, home, members, fill, boxes, spare)


@inlined
def _is_covered(F: Floats, members: Indices, fill: Indices, leaf: int, new_F: Floats, new: int) -> bool:
    for j in range(fill[leaf]):
        covers = True
        for k in range(F.shape[1]):
            covers &= F[members[leaf, j], k] <= new_F[new, k]
        if covers:
            return True
    return False


@kernel
def offer(
    X: Floats, F: Floats, violation: Floats, home: Indices, members: Indices, fill: Indices, boxes: Floats,
    size: int, leaves: int, new_X: Floats, new_F: Floats, new_violation: Floats,
) -> tuple[int, int]:  # fmt: skip
    """Offer each new point, in place; returns the numbers of members and leaves. There must be room for all.

    The members fill the first `size` rows. `boxes[LOWER]` and `boxes[UPPER]` hold the leaves' corners.
    """
    m = F.shape[1]
    above, below = np.empty(len(fill)), np.empty(len(fill))
    for new in range(len(new_F)):
        if size and new_violation[new] > violation[0]:
            continue
        if size == 0 or new_violation[new] < violation[0]:
            size, leaves, fill[0] = 0, 1, 0
            _refit(F, home, members, fill, boxes, size)
        # How far each box lies above and below the point; a leaf can cover it only if `above` is not positive.
        for leaf in range(leaves):
            above[leaf] = below[leaf] = -np.inf
        for k in range(m):
            value = new_F[new, k]
            for leaf in range(leaves):
                above[leaf] = max(above[leaf], boxes[LOWER, k, leaf] - value)
                below[leaf] = max(below[leaf], value - boxes[UPPER, k, leaf])
        covered = size > 0 and new_violation[new] == np.inf
        for leaf in range(leaves):
            if covered or (above[leaf] <= 0 and _is_covered(F, members, fill, leaf, new_F, new)):
                covered = True
                break
        if covered:
            continue
        nearest, least = leaves - 1, np.inf
        for leaf in range(leaves):
            if max(above[leaf], below[leaf]) < least:
                nearest, least = leaf, max(above[leaf], below[leaf])
        for leaf in range(leaves - 1, -1, -1):
            if below[leaf] > 0:
                continue
            before = fill[leaf]
            for j in range(before - 1, -1, -1):
                row, beaten = members[leaf, j], True
                for k in range(m):
                    beaten &= new_F[new, k] <= F[row, k]
                if beaten:
                    fill[leaf] -= 1
                    members[leaf, j] = members[leaf, fill[leaf]]
                    size -= 1
                    if row != size:  # the last member moves into the gap
                        copy_row(X, row, X, size)
                        copy_row(F, row, F, size)
                        home[row], slot = home[size], 0
                        while members[home[row], slot] != size:
                            slot += 1
                        members[home[row], slot] = row
            if fill[leaf] == before:
                continue
            if fill[leaf] == 0 and leaf != nearest:
                leaves -= 1
                fill[leaf] = fill[leaves]
                copy_row(members, leaf, members, leaves)
                nearest = leaf if nearest == leaves else nearest
            _refit(F, home, members, fill, boxes, leaf)
        copy_row(X, size, new_X, new)
        copy_row(F, size, new_F, new)
        violation[size], home[size], members[nearest, fill[nearest]] = new_violation[new], nearest, size
        fill[nearest] += 1
        size += 1
        for k in range(m):
            boxes[LOWER, k, nearest] = min(boxes[LOWER, k, nearest], new_F[new, k])
            boxes[UPPER, k, nearest] = max(boxes[UPPER, k, nearest], new_F[new, k])
        if fill[nearest] == LEAF_SIZE:
            _split(F, home, members, fill, boxes, nearest, leaves)
            leaves += 1
    return size, leaves
