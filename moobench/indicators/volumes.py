"""Hypervolume, in the forms that tools and papers give it."""

import math
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.indicators.entry import metric
from moobench.indicators.limits import volume_ceiling
from moobench.indicators.plain import EXACT_UP_TO, volume, volume_error

_Finite = Annotated[float, Interval(ge=-1e300, le=1e300)]
Corner = Annotated[
    _Finite | list[_Finite] | None,
    "the reference point, one number or one for each objective; by default a tenth of the range past the nadir",
]
_VOLUME: dict[str, Any] = {"better": "higher", "empty": 0.0, "exact_up_to": EXACT_UP_TO}
_FRONT_EXACT_UP_TO = 4  # a reference front has thousands of points


def _corner(front: Floats, reference: Any) -> Any:
    if reference is not None:
        return reference
    extent = np.ptp(front, axis=0)
    return front.min(axis=0) + 1.1 * np.where(extent > 0, extent, 1)


def _ceiling(front: Floats, corner: Any) -> float:
    return volume_ceiling(front, lambda F: volume(F, corner, _FRONT_EXACT_UP_TO))


@lru_cache(maxsize=4)
def _front_volume(front: bytes, corner: tuple[float, ...]) -> float:
    return volume(np.frombuffer(front).reshape(-1, len(corner)), corner, _FRONT_EXACT_UP_TO)


@lru_cache(maxsize=4)
def _front_error(front: bytes, corner: tuple[float, ...]) -> float:
    return volume_error(np.frombuffer(front).reshape(-1, len(corner)), corner, _FRONT_EXACT_UP_TO)


def _ratio_error(F: Floats, front: Floats, reference: Any) -> float:
    """As if the two errors were independent. They come from one seed, and so mostly cancel in part."""
    corner = np.full(F.shape[1], _corner(front, reference), dtype=float)
    whole, error = (of(front.tobytes(), tuple(corner)) for of in (_front_volume, _front_error))
    return math.hypot(volume_error(F, corner), volume(F, corner) / whole * error) / whole if whole else 0.0


def _share_error(F: Floats, front: Floats) -> float:
    F = np.maximum(F, 0)
    box = F.max(axis=0).prod()
    return volume_error(F, F.max(axis=0)) / box if box else 0.0


@metric(
    "Hypervolume",
    "volume dominated up to the reference point, undivided",
    "E. Zitzler and L. Thiele, 1998; PlatEMO divides it by 1.1^M and scales from the origin",
    limit=lambda front, size, reference: _ceiling(front, _corner(front, reference)),
    error=lambda F, front, reference: volume_error(F, _corner(front, reference)),
    **_VOLUME,
)
def hv(F: Floats, front: Floats, reference: Corner = None) -> float:
    return volume(F, _corner(front, reference))


@metric(
    "Hypervolume ratio",
    "hypervolume over that of the reference front",
    "D. A. Van Veldhuizen, PhD thesis, 1999",
    limit=lambda front, size, reference: 1.0,
    error=_ratio_error,
    **_VOLUME | {"exact_up_to": _FRONT_EXACT_UP_TO},
)
def hvr(F: Floats, front: Floats, reference: Corner = None) -> float:
    corner = np.full(F.shape[1], _corner(front, reference), dtype=float)
    whole = _front_volume(front.tobytes(), tuple(corner))
    return volume(F, corner) / whole if whole else np.nan


@metric(
    "Hypervolume in the unit box",
    "volume dominated up to 1 in every objective, after clipping to [0, 1]",
    "the form in jMetal 4 and, by our reading, the IMOPSO paper",
    limit=lambda front, size: _ceiling(front, 1.0),
    error=lambda F, front: volume_error(np.maximum(F, 0), 1.0),
    **_VOLUME,
)
def hv_unit(F: Floats, front: Floats) -> float:
    return volume(np.maximum(F, 0), 1.0)


@metric(
    "The GChPO paper's 'HVR'",
    "dominated share of the box from the origin to the set's own worst values",
    "the GChPO paper",
    status="reconstruction",
    note="The printed values are no ratio to the true front, and this share fits them. Outliers raise it, "
    "so it is no basis for a ranking.",
    normalize=False,
    needs_front=False,
    error=_share_error,
    **_VOLUME,
)
def gchpo_hvr(F: Floats, front: Floats) -> float:
    F = np.maximum(F, 0)
    box = F.max(axis=0).prod()
    return volume(F, F.max(axis=0)) / box if box else 0.0


@metric(
    "The MOVPS paper's hypervolume",
    "volume dominated up to 1 + 1 / (n - 1) for n points, so a smaller set gets a larger box",
    "the MOVPS paper, eqs 9 and 10",
    limit=lambda front, size: _ceiling(front, 1 + 1 / (min(size, 100) - 1)),  # a larger set gets a smaller box
    error=lambda F, front: volume_error(F, 1 + 1 / (len(F) - 1)) if len(F) > 1 else 0.0,
    **_VOLUME,
)
def movps_hv(F: Floats, front: Floats) -> float:
    return volume(F, 1 + 1 / (len(F) - 1)) if len(F) > 1 else np.nan
