"""An experiment as a dict, which may hold functions and problems where a file has names."""

import inspect
import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from moobench import indicators
from moobench.catalogue import Kind
from moobench.core.problem import Problem
from moobench.errors import InputError
from moobench.experiment import fronts
from moobench.experiment.components import Component
from moobench.experiment.document import MAX_DEPTH, Document, Place
from moobench.plugins.fingerprints import Fingerprint
from moobench.plugins.objects import UserObject
from moobench.problems import get_problem

_LISTS: dict[str, Kind] = {"algorithms": "algorithm", "problems": "problem", "metrics": "metric"}
_SCALARS = (str, int, float, bool, type(None))


class _NotPlain(Exception):
    pass


def _plain(value: Any, depth: int = 0) -> Any:
    """As YAML could have given it."""
    if depth > MAX_DEPTH:
        raise _NotPlain
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim <= 1):
        value = value.tolist()
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {key: _plain(item, depth + 1) for key, item in value.items()}
    if type(value) in (list, tuple, range):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if type(value) not in _SCALARS:
        raise _NotPlain
    return value


class DictDocument(Document):
    def __init__(self, given: Mapping[str, Any], variables: Mapping[str, Any]) -> None:
        """`variables` are the caller's: an object without a name of its own takes that of its variable."""
        super().__init__(Path("experiment"), "")
        self._variables = variables
        self._labelled: dict[tuple[Kind, str], Any] = {}
        for key, value in given.items():
            self.data[str(key)] = self._listed(key, value) if key in _LISTS else self._value((str(key),), value)
        self.text = yaml.safe_dump(self.data, sort_keys=False, default_flow_style=None, allow_unicode=True)

    def where(self, place: Place) -> str:
        return "experiment" + "".join(f"[{part!r}]" for part in place if part != "")

    def _value(self, place: Place, value: Any) -> Any:
        try:
            return _plain(value)
        except _NotPlain:
            raise self.error(place, f"should be numbers, text, or lists of them; found {value!r:.60}") from None

    def _listed(self, key: str, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [self._item(_LISTS[key], (key, at), item) for at, item in enumerate(value)]
        return self._item(_LISTS[key], (key,), value)

    def _item(self, kind: Kind, place: Place, item: Any) -> Any:
        if item is None or isinstance(item, str | int | float | list | tuple | set):
            return self._value(place, item)
        keys = {str(key): value for key, value in item.items()} if isinstance(item, Mapping) else {"name": item}
        keys = _built_in(kind, keys.get("name")) | {key: value for key, value in keys.items() if key != "name"}
        thing = keys.get("name")
        if kind == "problem" and _is_array(keys.get(fronts.KEY)) and not _takes_front(thing):
            with self.at(place):
                keys[fronts.KEY] = fronts.name_for(self, keys[fronts.KEY])
        if type(thing) in _SCALARS:
            return {key: self._value((*place, key), value) for key, value in keys.items() if key != "name" or thing}
        plain, bound = {}, {}
        for key in keys.keys() - {"name"}:
            try:
                plain[key] = _plain(keys[key])
            except _NotPlain:  # such as a function or a matrix, which then goes with the code
                bound[key] = keys[key]
        with self.at(place):
            name = self._register(kind, thing, dict(sorted(bound.items())))
        return {"name": name} | {key: plain[key] for key in keys if key in plain}

    def _register(self, kind: Kind, thing: Any, bound: dict[str, Any]) -> str:
        own_name, label = _name_of(thing) or kind, self._label(kind, thing)
        if inspect.isgenerator(thing):
            raise InputError(f"give the function {own_name} itself, without calling it")
        if bound:
            _require_parameters(thing, label, bound)
        code = UserObject(partial(thing, **bound) if bound else thing, own_name)
        name = f"<{label} {code.digest}>"
        self.objects[name] = Component(kind, f"object:{label}", label, {}, code, code.digest, f"my_{label}")
        return name

    def _label(self, kind: Kind, thing: Any) -> str:
        """Its own name if it is a function; else, or where two closures share that, the name of its variable."""
        held_in = [name for name, value in self._variables.items() if value is thing and not name.startswith("_")]
        own = [_name_of(thing)] if _name_of(thing) else []
        is_plain_function = getattr(thing, "__qualname__", None) in own
        names = [*own, *held_in] if is_plain_function else [*held_in, *own] or [kind]
        numbered = (f"{names[0]}_{number}" for number in range(2, len(self._labelled) + 2))
        return next(name for name in (*names, *numbered) if self._labelled.setdefault((kind, name), thing) is thing)


def _name_of(thing: Any) -> str:
    """Empty for a lambda."""
    inner = thing._function if type(thing) is Problem else thing
    inner = inner.func if isinstance(inner, partial) else inner
    name = getattr(inner, "__name__", None) or type(inner).__name__
    return name if isinstance(name, str) and name.isidentifier() else ""


def _is_array(value: Any) -> bool:
    """Lists of numbers are left as they are, since they may be a sweep of a parameter."""
    try:
        _plain(value)
    except _NotPlain:
        return True
    return False


def _takes_front(thing: Any) -> bool:
    try:
        inspect.signature(thing).bind_partial(**{fronts.KEY: None})
    except (TypeError, ValueError):
        return False
    return True


def _require_parameters(thing: Any, label: str, bound: dict[str, Any]) -> None:
    try:
        inspect.signature(thing).bind_partial(**bound)
    except (TypeError, ValueError):
        raise InputError(f"{label} has no parameter for {', '.join(bound)}; remove it") from None


def _built_in(kind: Kind, thing: Any) -> dict[str, Any]:
    """Ours go by name, and so keep their direction and their notes: a metric, or a problem that is as it was made."""
    if kind == "metric" and str(getattr(thing, "__module__", "")).startswith("moobench.indicators."):
        return {"name": indicators.METRICS.find(thing.__name__) or thing}
    if kind == "problem" and (made_as := getattr(thing, "made_as", None)):
        name, parameters = made_as
        if Fingerprint(thing).digest == Fingerprint(get_problem(name, **parameters)).digest:
            return {"name": name, **parameters}
    return {"name": thing}
