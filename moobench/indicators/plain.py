"""The geometry under the metrics, on minimised objectives."""

from typing import Any

import numpy as np

from moobench.arrays import Floats

EXACT_UP_TO = 6  # objectives
SAMPLES = 50_000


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
