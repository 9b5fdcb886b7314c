"""What doubts need to know of a run's front, whichever metrics a table shows. They are cached like scores."""

from functools import lru_cache

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.indicators.entry import Reference

DISTANCE, DOMINANCE, BELOW_IDEAL = NAMES = ("distance", "dominance", "below ideal")
_MOST_POINTS = 300  # of the reference front; enough to see 1% of its range
_BLOCK = 2**12  # pairs at a time: a larger block leaves the cache, and malloc maps its pages anew each time


def probe(F: Floats, scored: Floats, reference: Reference) -> dict[str, float]:
    """F is a whole front and `scored` what the size limit leaves, both minimised. Results are in scaled objectives."""
    import moocore

    if not len(F) or not len(reference.points):
        return dict.fromkeys(NAMES, np.nan)
    F, front = reference.scale(F), _thinned(reference.scaled_points)
    return {
        DISTANCE: moocore.igd_plus(reference.scale(scored), ref=front) if F.shape[1] > 1 else max(F.min(), 0.0),
        DOMINANCE: _dominance(F, front),
        BELOW_IDEAL: float(-F.min()),
    }


def _thinned(points: Floats) -> Floats:
    if len(points) <= _MOST_POINTS:
        return points
    return points[_chosen_of(len(points))]


@lru_cache(maxsize=8)
def _chosen_of(count: int) -> Indices:
    return np.random.default_rng(0).choice(count, _MOST_POINTS, replace=False)


def _dominance(F: Floats, front: Floats) -> float:
    """The most by which a point beats one of the front in every objective. On a true front, none does."""
    columns, most = F.T.copy(), -np.inf
    step = _BLOCK // len(F) + 1
    for part in (front[start : start + step] for start in range(0, len(front), step)):
        lead = part[:, :1] - columns[0]
        for objective in range(1, len(columns)):
            np.minimum(lead, part[:, objective, None] - columns[objective], out=lead)
        most = max(most, lead.max())
    return float(most)
