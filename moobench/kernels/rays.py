"""An estimate of the volume that one point alone dominates, for any number of objectives.

In the least box around that region (Bringmann and Friedrich, 2009), the region's share is the mean of t^m, where t is
how far a ray from the point gets before another point dominates it (as in Shang, Ishibuchi and Ni, 2020). Points drawn
in the box would all miss a region that fills little of it; a ray always finds it.
"""

from typing import TypeAlias

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import inlined, kernel, lean
from moobench.kernels.stream import uniform

RAYS = 256
_BUNDLE = 32  # rays that are followed together, on the vector units
_GROUP = 4  # objectives that one pass over a bundle deals with

# The box's far corner; two values for each ray of a bundle; and a row for each rival: how much worse it is, in
# which objectives, and (last column) in how many.
Scratch: TypeAlias = tuple[Floats, Floats, Floats, Floats, Indices]


@kernel
def draw_rays(n_obj: int, stream: Indices) -> Floats:
    """Rays from the near corner of a unit box to uniform points of its far faces, as 1 / each coordinate."""
    rays = np.empty((RAYS // _BUNDLE if n_obj else 0, n_obj, _BUNDLE), np.float32)
    for bundle in range(len(rays)):
        for ray in range(_BUNDLE):
            for k in range(n_obj):
                rays[bundle, k, ray] = 1 / (1 - uniform(stream))
            rays[bundle, (bundle * _BUNDLE + ray) % n_obj, ray] = 1.0
    return rays


@kernel
def ray_scratch(size: int, n_obj: int) -> Scratch:
    free, entry = np.empty(_BUNDLE, np.float32), np.zeros(_BUNDLE, np.float32)
    gaps, axes = np.empty((size, n_obj + _GROUP), np.float32), np.zeros((size, n_obj + _GROUP + 1), np.int64)
    return np.empty(n_obj), free, entry, gaps, axes


@lean
def _enclose(P: Floats, size: int, i: int, corner: Floats, far: Floats) -> bool:
    """A point that is worse than i in one objective alone ends the box there. False if i has a twin."""
    for k in range(len(far)):
        far[k] = corner[k]
    for j in range(size):
        worse = where = 0
        for k in range(len(far)):
            worse += P[k, j] > P[k, i]
            where += k * (P[k, j] > P[k, i])
        if worse == 0 and j != i:
            return False
        if worse == 1:
            far[where] = min(far[where], P[where, j])
    return True


@lean
def _list_rivals(P: Floats, size: int, i: int, far: Floats, gaps: Floats, axes: Indices) -> int:
    """The points that reach into i's box, with their gaps from i as shares of its sides. Gives their number."""
    count = 0
    for j in range(size):
        reaches, worse = j != i, 0
        for k in range(len(far)):
            reaches &= P[k, j] < far[k]
            gaps[count, worse], axes[count, worse] = (P[k, j] - P[k, i]) / (far[k] - P[k, i]), k
            worse += P[k, j] > P[k, i]
        for unused in range(_GROUP):
            gaps[count, worse + unused] = 0.0
        axes[count, -1] = worse
        count += reaches
    return count


@inlined
def _shorten(free: Floats, entry: Floats, bundle: Floats, gaps: Floats, axes: Indices) -> None:
    """End each ray where it enters what one rival dominates. `entry` is 0 before and after."""
    for at in range(0, axes[-1], _GROUP):
        a, b, c, d = bundle[axes[at]], bundle[axes[at + 1]], bundle[axes[at + 2]], bundle[axes[at + 3]]
        gap_a, gap_b, gap_c, gap_d = gaps[at], gaps[at + 1], gaps[at + 2], gaps[at + 3]
        is_last = at + _GROUP >= axes[-1]
        for ray in range(len(free)):
            t = max(max(max(gap_a * a[ray], gap_b * b[ray]), max(gap_c * c[ray], gap_d * d[ray])), entry[ray])
            entry[ray] = np.float32(0) if is_last else t
            free[ray] = min(free[ray], t) if is_last else free[ray]


@lean
def estimated_contribution(
    P: Floats, size: int, i: int, corner: Floats, enough: float, rays: Floats, scratch: Scratch
) -> float:
    """Of column i among the first `size` of P. It stops at fewer rays once the result is clearly above `enough`."""
    far, free, entry, gaps, axes = scratch
    if not _enclose(P, size, i, corner, far):
        return 0.0
    rivals, box, total, volume = _list_rivals(P, size, i, far, gaps, axes), 1.0, 0.0, 0.0
    for k in range(len(far)):
        box *= far[k] - P[k, i]
    for done in range(1, len(rays) + 1):
        for ray in range(len(free)):
            free[ray] = 1.0
        for rival in range(rivals):
            _shorten(free, entry, rays[done - 1], gaps[rival], axes[rival])
        for ray in range(len(free)):
            total += np.float64(free[ray]) ** len(far)
        volume = box * total / (done * len(free))
        if volume > enough * (1 + 1 / done):  # the margin narrows as the estimate settles
            break
    return volume
