"""What no set of points can beat, worked out from a sample of the true front. Each bound errs on the lenient side."""

from collections.abc import Callable

import numpy as np

from moobench.arrays import Floats
from moobench.indicators.plain import neighbour_distances, tree


def volume_ceiling(front: Floats, volume: Callable[[Floats], float]) -> float:
    """The sample's volume, plus twice what a quarter of the sample loses: more than the sample itself loses."""
    whole = volume(front)
    return whole + 2 * (whole - volume(front[::4]))


def igd_floor(front: Floats, size: int) -> float:
    """At least half the front shares its nearest point with `share` others, and d(a, s) + d(b, s) >= d(a, b)."""
    share = len(front) // (2 * size) - 1
    if share < 1:
        return 0.0
    apart = tree(front).query(front, k=share + 1)[0][:, 1:].mean(axis=1)
    return float(np.sort(apart)[: len(front) // 2].sum() / 2 / len(front))


def epsilon_floor(front: Floats, size: int) -> float:
    """Of size + 1 points of the front, two are covered by the same point, which cannot lie beyond the front."""
    from moobench.kernels.lattice import farthest_points

    if size > 300 or len(front) <= 2 * size:
        return 0.0
    columns = np.ascontiguousarray(front.T)
    spaced = front[farthest_points(columns, np.zeros(1, np.int64), size + 1)]
    least = min(
        (columns[:, None] - np.minimum(point, spaced[:i]).T[:, :, None]).max(axis=0).min()
        for i, point in enumerate(spaced)
        if i
    )
    return max(0.0, float(least - np.median(neighbour_distances(front))))
