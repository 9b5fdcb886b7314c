"""Read parameters off a signature, and check values against them.

A parameter is a keyword with a type and a default. `Annotated` adds a range and a line of help.
"""

import inspect
import math
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, Union

from annotated_types import Interval

from moobench.errors import InputError, unknown

REQUIRED: Any = inspect.Parameter.empty

Probability = Annotated[float, Interval(ge=0, le=1)]
NonNegative = Annotated[float, Interval(ge=0, le=1e6)]
Positive = Annotated[float, Interval(gt=0, le=1e6)]
Count = Annotated[int, Interval(ge=1, le=10**9)]


@dataclass
class Parameter:
    name: str
    annotation: Any
    default: Any

    @cached_property
    def parts(self) -> list[Any]:
        return _unwrap(self.annotation)

    @property
    def help(self) -> str:
        return next((part for part in reversed(self.parts) if isinstance(part, str)), "")

    @property
    def choices(self) -> list[Any]:
        return [v for part in self.parts if typing.get_origin(part) is Literal for v in typing.get_args(part)]

    @property
    def takes_list(self) -> bool:
        """Whether a list is one value for this parameter; for any other a list is a sweep."""
        return any((typing.get_origin(part) or part) in (list, tuple) for part in self.parts)

    @cached_property
    def _validator(self) -> Any:
        from pydantic import ConfigDict, TypeAdapter

        return TypeAdapter(self.annotation, config=ConfigDict(arbitrary_types_allowed=True, coerce_numbers_to_str=True))

    def check(self, value: Any) -> Any:
        from pydantic import ValidationError

        value = value.tolist() if hasattr(value, "tolist") else value
        if self.choices and isinstance(value, str):
            value = value.lower() if value.lower() in self.choices else value
            if value not in self.choices:
                raise InputError(unknown(self.name, value, map(str, self.choices)), self.name)
        if isinstance(value, float) and math.isnan(value):
            raise InputError(f"{self.name} should be a number, not NaN", self.name)
        if isinstance(value, bool) and not {bool, Any} & {part for part in self.parts if isinstance(part, type)}:
            raise InputError(f"{self.name} does not take true or false", self.name)
        try:
            return self._validator.validate_python(value)
        except ValidationError as error:
            raise InputError(explain(self.name, error.errors()[0]["msg"], value), self.name) from None


def explain(name: str, complaint: str, value: Any) -> str:
    """Turn pydantic's complaint about a value into a sentence about `name`."""
    complaint = complaint.removeprefix("Value error, ").split(", unable to")[0].split(", got a")[0]
    for subject in ("Input ", "List ", "String ", "Value "):
        complaint = complaint.removeprefix(subject)
    found = "nothing" if value is None else repr(value)[:60]
    comma = isinstance(value, str) and value.replace(",", "", 1).isdigit()
    return f"{name} {complaint}; found {found}" + (" (write decimals with a point)" if comma else "")


def _unwrap(annotation: Any) -> list[Any]:
    if typing.get_origin(annotation) in (Annotated, Union, types.UnionType):
        return [part for argument in typing.get_args(annotation) for part in _unwrap(argument)]
    return [annotation]


def _inferred(default: Any) -> Any:
    """The type of an unannotated parameter. `load=6000` may well be given 6000.5, so an int stays open."""
    if isinstance(default, bool | float | str | list | tuple):
        return type(default)
    return int | float if isinstance(default, int) else Any


def parameters_of(function: Callable[..., Any], inputs: int = 0) -> dict[str, Parameter]:
    inner = inspect.unwrap(function)
    try:
        hints = typing.get_type_hints(inner.__init__ if inspect.isclass(inner) else inner, include_extras=True)
    except (NameError, TypeError):  # a user's hints may name types that exist only for a type checker
        hints = {}
    return {
        p.name: Parameter(p.name, hints.get(p.name) or _inferred(p.default), p.default)
        for p in list(inspect.signature(function).parameters.values())[inputs:]
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    }


def resolve(parameters: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given:
        if name not in parameters:
            raise InputError(unknown("parameter", name, parameters), name)
    for name, parameter in parameters.items():
        if parameter.default is REQUIRED and name not in given:
            raise InputError(f"the parameter '{name}' has no default: give it a value")
    return {name: p.check(given[name]) if name in given else p.default for name, p in parameters.items()}
