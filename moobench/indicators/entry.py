"""How a metric declares itself, and the reference that it is scored against."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np

from moobench.arrays import Floats
from moobench.catalogue import Entry
from moobench.catalogue.parameters import Parameter, parameters_of
from moobench.errors import InputError

_Normalize = Annotated[bool, "scale objectives by the reference front's ideal and nadir"]


class Reference:
    """A reference front, minimised, with the scale that it sets. `signs` are -1 for maximised objectives."""

    def __init__(self, points: Floats, signs: Floats) -> None:
        self.points = points
        self.signs = signs
        self.ideal = points.min(axis=0) if len(points) else 0 * signs
        self.nadir = points.max(axis=0) if len(points) else 0 * signs
        self.extent = np.where(self.nadir > self.ideal, self.nadir - self.ideal, 1.0)
        self.scaled_points = self.scale(points)

    def scale(self, F: Floats) -> Floats:
        return (F - self.ideal) / self.extent


@dataclass(kw_only=True)
class Metric(Entry):
    """A function of (F, front, parameters). Both are minimised, and scaled unless `normalize` is off."""

    inputs: int = 2
    better: Literal["lower", "higher"] = "lower"
    formula: str = ""
    normalize: bool | None = True  # None: scaling means nothing for it
    objectives: tuple[int, int | None] = (2, None)
    empty: float = np.nan  # the score of a run with no feasible point
    needs_front: bool = True
    exact_up_to: int | None = None  # objectives, beyond which the value is an estimate
    error: Callable[..., float] | None = None  # the standard error of such an estimate; called as the function is
    fact: str = ""  # read off the run, not its front
    own_sign: bool = False  # unscaled objectives come in the user's sign
    limit: Callable[..., float] | None = None  # (front, size, parameters): what no set of that size can beat

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        own = parameters_of(self.function, self.inputs)
        return (
            own if self.normalize is None else own | {"normalize": Parameter("normalize", _Normalize, self.normalize)}
        )

    def require_fit(self, parameters: Mapping[str, Any], problem: str, n_obj: int) -> None:
        point = None if self.own_sign else parameters.get("reference")
        if self.fits(n_obj) and isinstance(point, list) and len(point) != n_obj:
            message = f"reference has {len(point)} values, but {problem} has {n_obj} objectives; one number fits all"
            raise InputError(message, "reference")

    def score(self, F: Floats, reference: Reference, parameters: Mapping[str, Any]) -> float:
        return self._apply(self.function, F, reference, parameters) if len(F) else self.empty

    def standard_error(self, F: Floats, reference: Reference, parameters: Mapping[str, Any]) -> float:
        return self._apply(self.error, F, reference, parameters) if self.error and len(F) else 0.0

    def _apply(
        self, function: Callable[..., Any], F: Floats, reference: Reference, parameters: Mapping[str, Any]
    ) -> float:
        scaled, front, own = self._setting(reference, parameters)
        F = reference.scale(F) if scaled else F
        if self.own_sign:  # copies, which a user's function may change
            F, front = (points * (1.0 if scaled else reference.signs) for points in (F, front))
        return float(function(*(F, front)[: self.inputs], **own))

    def best_possible(self, reference: Reference, size: int, parameters: Mapping[str, Any]) -> float | None:
        _, front, own = self._setting(reference, parameters)
        return self.limit(front, size, **own) if self.limit else None

    def _setting(self, reference: Reference, parameters: Mapping[str, Any]) -> tuple[bool, Floats, dict[str, Any]]:
        own = dict(parameters)
        scaled = bool(own.pop("normalize", False))
        if not scaled and not self.own_sign and own.get("reference") is not None:
            own["reference"] = own["reference"] * reference.signs
        return scaled, reference.scaled_points if scaled else reference.points, own


def metric(title: str, formula: str, citation: str, **details: Any) -> Callable[[Callable[..., Any]], Metric]:
    return lambda function: Metric(function=function, title=title, formula=formula, citation=citation, **details)
