"""How a set is spread. None of these tells how close it is to the front."""

import numpy as np

from moobench.arrays import Floats
from moobench.indicators.entry import metric
from moobench.indicators.plain import nearest, neighbour_distances, tree


def _unevenness(gaps: Floats, ends: float) -> float:
    return (ends + np.abs(gaps - gaps.mean()).sum()) / (ends + gaps.sum())


@metric(
    "Spacing",
    "sample SD of each point's L1 distance to its nearest neighbour",
    "J. R. Schott, MSc thesis, 1995; the MOISA paper takes it unscaled",
    needs_front=False,
)
def spacing(F: Floats, front: Floats) -> float:
    return neighbour_distances(F, norm=1).std(ddof=1) if len(F) > 1 else np.nan


@metric(
    "Spread (Delta)",
    "(df + dl + sum |d - mean d|) / (df + dl + sum d) over consecutive gaps d; meant for two objectives",
    "K. Deb et al., IEEE Transactions on Evolutionary Computation 6(2), 2002; the form in jMetal, MOIMO and IMOPSO",
)
def spread(F: Floats, front: Floats) -> float:
    if len(F) == 1:
        return 1.0
    F = F[np.lexsort(F.T[::-1])]
    ends = front[np.isin(front[:, 0], [front[:, 0].min(), front[:, 0].max()])]
    ends = ends[np.lexsort(ends.T[::-1])]
    missed = np.linalg.norm(F[[0, -1]] - ends[[0, -1]], axis=1).sum()
    return _unevenness(np.linalg.norm(np.diff(F, axis=0), axis=1), missed)


@metric(
    "Generalised spread",
    "Delta with nearest-neighbour distances, and the distances from the front's extreme points",
    "A. Zhou, Y. Jin, Q. Zhang, B. Sendhoff and E. Tsang, CEC 2006; the form in jMetal, and the MOVPS paper's SP "
    "once its missing absolute value is restored",
)
def generalized_spread(F: Floats, front: Floats) -> float:
    if len(F) == 1:
        return 1.0
    return _unevenness(neighbour_distances(F), nearest(front[front.argmax(axis=0)], F).sum())


@metric(
    "Maximum spread",
    "diagonal of the box round the points; a set far from the front can score high",
    "E. Zitzler, PhD thesis, 1999; the MOISA paper takes it unscaled",
    better="higher",
    needs_front=False,
)
def max_spread(F: Floats, front: Floats) -> float:
    return float(np.linalg.norm(np.ptp(F, axis=0)))


@metric(
    "Number of solutions",
    "count of distinct non-dominated points",
    "the MOISA paper",
    better="higher",
    normalize=None,
    needs_front=False,
    empty=0.0,
)
def nos(F: Floats, front: Floats) -> float:
    return len(F)


@metric(
    "The MOIMO paper's 'spacing'",
    "sample SD of the difference in objective sums between each point and a neighbour, in archive order",
    "the MOIMO paper, which takes higher as better",
    status="reconstruction",
    note="Inferred from the printed magnitudes. An indexing slip pairs half the points with an unrelated one, "
    "so it reflects the extent of the front, not its evenness.",
    better="higher",
    normalize=False,
    needs_front=False,
)
def moimo_spacing(F: Floats, front: Floats) -> float:
    if len(F) == 1:
        return np.nan
    distances, neighbours = tree(F).query(F, k=min(len(F), 9))
    closest = np.where(distances[:, 1:] == distances[:, 1:2], neighbours[:, 1:], len(F)).min(axis=1)
    sums = F.sum(axis=1)
    return (sums - sums[closest - (closest > np.arange(len(F)))]).std(ddof=1)


@metric(
    "The MOVPS paper's SPA",
    "SD, with divisor n, of each point's Euclidean distance to its nearest neighbour",
    "the MOVPS paper, eq. 12",
    normalize=False,
    needs_front=False,
)
def movps_spacing(F: Floats, front: Floats) -> float:
    return neighbour_distances(F).std() if len(F) > 1 else np.nan
