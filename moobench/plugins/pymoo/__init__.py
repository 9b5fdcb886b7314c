"""pymoo's algorithms and problems as entries, under our count of evaluations and our seeds."""

import importlib
import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from moobench.errors import InputError

CITATION = "J. Blank and K. Deb, IEEE Access 8, 2020"


def version() -> str:
    try:
        return importlib.import_module("pymoo").__version__
    except ImportError:
        raise InputError("pymoo is not installed; pip install 'moobench[pymoo]'", "name") from None


def is_pymoo(thing: Any, base: str) -> bool:
    """Whether it is a pymoo Problem or Algorithm, or a class of them, without importing pymoo to find out."""
    ancestors = (thing if inspect.isclass(thing) else type(thing)).__mro__
    return any(cls.__name__ == base and cls.__module__.startswith("pymoo.") for cls in ancestors)


def keywords_of(cls: type, stop: str) -> dict[str, Any]:
    """Plain keywords of a class and its ancestors. pymoo itself swallows a misspelt one."""
    found: dict[str, Any] = {}
    for ancestor in cls.__mro__:
        if ancestor.__name__ == stop:
            break
        for name, parameter in inspect.signature(vars(ancestor).get("__init__", lambda: None)).parameters.items():
            if isinstance(parameter.default, bool | int | float | str | None):
                found.setdefault(name, parameter.default)
    return found


def with_keywords(function: Callable[..., Any], defaults: Mapping[str, Any]) -> Callable[..., Any]:
    """Spell out **options in the signature, each of the type of pymoo's default. One left at None is not passed on."""
    own = [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
    extra = [name for name in defaults if name not in [p.name for p in own]]
    keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in extra]
    types = {bool: bool | None, int: int | float | None, float: int | float | None}
    function.__annotations__ |= {name: types.get(type(defaults[name]), Any) for name in extra}
    function.__signature__ = inspect.Signature(own + keywords)  # type: ignore[attr-defined]
    return function


def given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@contextmanager
def all_seeded_by(rng: np.random.Generator) -> Iterator[None]:
    """Parts of pymoo, such as its archives, make a generator of their own without a seed."""
    original = np.random.default_rng
    np.random.default_rng = lambda seed=None: original(rng if seed is None else seed)
    try:
        yield
    finally:
        np.random.default_rng = original
