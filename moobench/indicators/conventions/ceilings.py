"""Limits that hold for any sample of the true front, however sparse or uneven, as the tools' sets may be."""

from collections.abc import Callable
from typing import Any

import numpy as np

from moobench.arrays import Floats
from moobench.indicators.limits import igd_floor
from moobench.indicators.plain import EXACT_UP_TO, volume

SHORTFALL = 0.02  # of the range: the most by which a set without a note may miss the true ideal
_WHOLE_UP_TO, _MOST_POINTS = 3, 200  # objectives, and the points whose exact volume is quick beyond


def ceiling(front: Floats, least: Any, corner: Any) -> float:
    """The box from `least` to `corner`, less all that dominates a point of the front: nothing feasible reaches that."""
    least, corner = (np.full(front.shape[1], side, dtype=float) for side in (least, corner))
    box = float(np.maximum(corner - least, 0).prod())
    if front.shape[1] > EXACT_UP_TO:
        return box
    some = front if front.shape[1] <= _WHOLE_UP_TO else front[:: len(front) // _MOST_POINTS + 1]
    return box - volume(-np.minimum(some, corner), -least)


def least_values(front: Floats) -> Floats:
    return front.min(axis=0) - SHORTFALL * np.ptp(front, axis=0)


LIMITS: dict[str, Callable[..., float]] = {
    "igd": igd_floor,
    "hv_unit": lambda front, size: ceiling(front, 0, 1),
    "movps_hv": lambda front, size: ceiling(front, least_values(front), 1 + 1 / (min(size, 100) - 1)),
}
