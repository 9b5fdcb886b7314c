"""The tools' hypervolumes. They differ in how they scale, and in where the reference point lies."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from moobench.arrays import Floats
from moobench.indicators.conventions.ceilings import ceiling, least_values
from moobench.indicators.entry import Metric, Reference
from moobench.indicators.plain import EXACT_UP_TO, volume, volume_error
from moobench.indicators.volumes import hv

_MARGIN = 1.1


@dataclass(kw_only=True)
class Volume(Metric):
    """Up to the front's nadir, which is 1 once scaled."""

    scaling: str = ""  # in words, if it is not by the ideal and nadir
    unscaled_corner: str = "the reference front's nadir"
    clips: bool = False  # whether a scaled value below 0 counts as 0

    def span(self, F: Floats, reference: Reference) -> tuple[Floats, Floats]:
        """The values that scale to 0, and the extent that scales to 1."""
        return reference.ideal, reference.extent

    def usual_corner(self, F: Floats, reference: Reference) -> Floats:
        return reference.nadir

    def _placed(self, F: Floats, reference: Reference, parameters: Mapping[str, Any]) -> tuple[Floats, Any] | None:
        """The points and the reference point, in the space of the volume; None if it has no scale."""
        point = parameters["reference"]
        if not parameters["normalize"]:
            return F, self.usual_corner(F, reference) if point is None else point * reference.signs
        origin, extent = self.span(F, reference)
        if not (extent > 0).all():
            return None
        F = (F - origin) / extent
        return np.maximum(F, 0) if self.clips else F, 1.0 if point is None else point

    def score(self, F: Floats, reference: Reference, parameters: Mapping[str, Any]) -> float:
        if not len(F):
            return self.empty
        return volume(*placed) if (placed := self._placed(F, reference, parameters)) else np.nan

    def standard_error(self, F: Floats, reference: Reference, parameters: Mapping[str, Any]) -> float:
        return volume_error(*placed) if len(F) and (placed := self._placed(F, reference, parameters)) else 0.0

    def best_possible(self, reference: Reference, size: int, parameters: Mapping[str, Any]) -> float | None:
        if not (placed := self._placed(reference.points, reference, parameters)):
            return None
        front, corner = placed
        return ceiling(front, 0 if self.clips and parameters["normalize"] else least_values(front), corner)


@dataclass(kw_only=True)
class PlatemoVolume(Volume):
    def span(self, F: Floats, reference: Reference) -> tuple[Floats, Floats]:
        origin = np.minimum(F.min(axis=0), 0)
        return origin, _MARGIN * (reference.nadir - origin)

    def usual_corner(self, F: Floats, reference: Reference) -> Floats:
        return np.add(*self.span(F, reference))

    def best_possible(self, reference: Reference, size: int, parameters: Mapping[str, Any]) -> float | None:
        """Below zero each run has a scale of its own, and one far from the front can score more than the front."""
        return None if (reference.ideal < 0).any() else super().best_possible(reference, size, parameters)


_SHARED: dict[str, Any] = {
    "function": hv.function,  # for its parameters
    "title": hv.title,
    "formula": "volume dominated up to the reference point",
    "better": "higher",
    "empty": 0.0,
    "exact_up_to": EXACT_UP_TO,
}
UP_TO_THE_NADIR = Volume(normalize=False, **_SHARED)
IN_THE_UNIT_BOX = Volume(clips=True, scaling="by the reference front's ideal and nadir, and clipped at 0", **_SHARED)
FROM_THE_ORIGIN = PlatemoVolume(
    scaling="from 0, or from the run's least value if that is negative, to 1.1 times the way to the front's nadir",
    unscaled_corner="1.1 times the way to the front's nadir from 0, or from the run's least value if that is negative",
    **_SHARED,
)
