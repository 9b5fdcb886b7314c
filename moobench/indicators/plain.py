"""The geometry under the metrics, on minimised objectives."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from moobench.arrays import Floats
from moobench.indicators import sampling

EXACT_UP_TO = 6  # objectives
_BLOCK = 2**12  # distances at a time: a larger block leaves the cache, and malloc maps its pages anew each time


def _inside(F: Floats, corner: Any) -> tuple[Floats, Floats]:
    corner = np.full(F.shape[1], corner, dtype=float)
    return F[(corner > F).all(axis=1)], corner


def volume(F: Floats, corner: Any, exact_up_to: int = EXACT_UP_TO) -> float:
    import moocore

    F, corner = _inside(F, corner)
    if not len(F):
        return 0.0
    if F.shape[1] == 1:
        return float(corner[0] - F.min())
    if F.shape[1] <= exact_up_to:
        return float(moocore.hypervolume(F, ref=corner))
    return sampling.estimate(corner - F)


def volume_error(F: Floats, corner: Any, exact_up_to: int = EXACT_UP_TO) -> float:
    """The standard error of `volume`."""
    F, corner = _inside(F, corner)
    return sampling.standard_error(corner - F) if len(F) and F.shape[1] > exact_up_to else 0.0


def tree(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points, leafsize=24, balanced_tree=False)


def nearest(sources: Floats, targets: Floats) -> Floats:
    """The distance from each source to its nearest target."""
    if len(sources) * len(targets) > 1_000_000:
        return tree(targets).query(sources)[0]
    # numpy reduces fastest along the long side.
    if len(sources) > len(targets):
        return np.sqrt(reduce(np.minimum, (block.min(axis=0) for block in _squared_distances(targets, sources))))
    return np.sqrt(np.concatenate([block.min(axis=1) for block in _squared_distances(sources, targets)]))


def _squared_distances(few: Floats, many: Floats) -> Iterator[Floats]:
    """The table of them, some of its rows at a time."""
    if few.shape[1] != 2 or not len(few):
        from scipy.spatial.distance import cdist  # the import takes as long as a thousand scores

        yield cdist(few, many, "sqeuclidean")
        return
    (x, y), step = many.T.copy(), _BLOCK // len(many) + 1
    for start in range(0, len(few), step):
        across, up = x - few[start : start + step, :1], y - few[start : start + step, 1:]
        across *= across
        up *= up
        across += up
        yield across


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
