"""The geometry under the metrics, on minimised objectives."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats
from moobench.errors import InputError

EXACT_UP_TO = 6  # objectives
SAMPLES = 50_000


def _points(values: ArrayLike, width: int | None = None) -> Floats:
    points = np.array(values, dtype=float, ndmin=2)
    if not points.size:
        return np.empty((0, width or points.shape[-1]))
    if points.ndim != 2 or points.shape[1] != (width or points.shape[1]):
        raise InputError(f"the points have shape {points.shape}; they need (points, {width or 'objectives'})")
    return points[np.isfinite(points).all(axis=1)]


def hypervolume(F: ArrayLike, point: ArrayLike) -> float:
    """The volume that the rows of F dominate, up to `point`. Rows with NaN or infinity are left out.

    Exact up to six objectives; beyond, a repeatable Monte Carlo estimate.
    """
    corner = np.asarray(point, dtype=float)
    if corner.ndim > 1 or not np.isfinite(corner).all():
        raise InputError(f"the reference point should be a number or a list of finite numbers; found {point!r}")
    return volume(_points(F, len(corner) if corner.ndim else None), corner)


def igd(F: ArrayLike, front: ArrayLike) -> float:
    """The mean distance from the rows of `front` to their nearest row of F; NaN if F has no finite row."""
    front = _points(front)
    F = _points(F, front.shape[1])
    return float(nearest(front, F).mean()) if len(F) and len(front) else np.nan


def volume(F: Floats, corner: Any, exact_up_to: int = EXACT_UP_TO) -> float:
    import moocore

    corner = np.full(F.shape[1], corner, dtype=float)
    F = F[(corner > F).all(axis=1)]
    if not len(F):
        return 0.0
    if F.shape[1] == 1:
        return float(corner[0] - F.min())
    if F.shape[1] <= exact_up_to:
        return float(moocore.hypervolume(F, ref=corner))
    return _estimated_volume(corner - F)


def _estimated_volume(reach: Floats) -> float:
    """Average, over random rays from the reference point, how far the ray stays dominated (Deng and Zhang, 2019)."""
    import moocore

    extent = reach.max(axis=0)
    unit = -reach / extent  # rays sample a cube far better than a flat box
    if unit.shape[1] <= 31:
        share = moocore.hv_approx(unit, ref=np.zeros(len(extent)), nsamples=SAMPLES, seed=1, method="DZ2019-MC")
    else:  # more objectives than moocore takes
        samples = -np.random.default_rng(1).random((SAMPLES // 10, len(extent)))
        share = np.mean([(unit <= sample).all(axis=1).any() for sample in samples])
    return float(share * extent.prod())


def tree(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points, leafsize=24, balanced_tree=False)


def nearest(sources: Floats, targets: Floats) -> Floats:
    """The distance from each source to its nearest target."""
    if len(sources) * len(targets) > 1_000_000:
        return tree(targets).query(sources)[0]
    from scipy.spatial.distance import cdist

    # numpy reduces fastest along the long side.
    if len(sources) > len(targets):
        return np.sqrt(cdist(targets, sources, "sqeuclidean").min(axis=0))
    return np.sqrt(cdist(sources, targets, "sqeuclidean").min(axis=1))


def neighbour_distances(F: Floats, norm: int = 2) -> Floats:
    """The distance from each row to its nearest other row."""
    return tree(F).query(F, k=2, p=norm)[0][:, 1]


def clean_rows(F: Floats) -> np.ndarray:
    """Which rows of finite F are non-dominated; of equal rows, the first."""
    import moocore

    if F.shape[1] == 1 or not len(F):
        return np.arange(len(F)) == (F.argmin() if len(F) else 0)
    first = np.zeros(len(F), bool)
    first[np.unique(F, axis=0, return_index=True)[1]] = True
    return first & moocore.is_nondominated(F, keep_weakly=True)
