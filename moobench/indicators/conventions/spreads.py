"""Measures of evenness that a tool computes otherwise than we do."""

import numpy as np

from moobench.arrays import Floats
from moobench.indicators.plain import nearest, neighbour_distances

PYMOO_SPACING = "SD, with divisor n, of each point's L1 distance to its nearest neighbour"
PLATEMO_SPREAD = (
    "(e + sum |d - mean d|) / (e + (n - M) mean d) for n points and M objectives, with nearest-neighbour distances d, "
    "and the sum e of the distances from the front's extreme points"
)


def pymoo_spacing(F: Floats, front: Floats) -> float:
    return neighbour_distances(F, norm=1).std() if len(F) > 1 else np.nan


def platemo_spread(F: Floats, front: Floats) -> float:
    if len(F) == 1:
        return np.nan
    gaps, ends = neighbour_distances(F), nearest(front[front.argmax(axis=0)], F).sum()
    whole = ends + (len(F) - F.shape[1]) * gaps.mean()
    # With fewer points than objectives PlatEMO can go negative, which would rank first.
    return (ends + np.abs(gaps - gaps.mean()).sum()) / whole if whole > 0 else np.nan


def jmetal_generalized_spread(F: Floats, front: Floats) -> float:
    """jMetal sorts the front by each objective in turn and takes the last point, so earlier objectives break a tie."""
    if len(F) == 1:
        return 1.0
    extremes = [np.lexsort(front.T[: objective + 1])[-1] for objective in range(front.shape[1])]
    gaps, ends = neighbour_distances(F), nearest(front[extremes], F).sum()
    return (ends + np.abs(gaps - gaps.mean()).sum()) / (ends + gaps.sum())
