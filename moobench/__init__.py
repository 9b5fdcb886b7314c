"""Benchmark multi-objective optimisers. The names here and in `moobench.indicators` are the public interface."""

from importlib import import_module
from typing import Any

from moobench.errors import InputError
from moobench.version import __version__

__all__ = ["InputError", "Problem", "__version__", "get_problem", "minimize", "run", "scores"]

# Loaded on first use, so that `moobench --help` pays for no numerical library.
_HOMES = {"Problem": "problems", "get_problem": "problems", "minimize": "api", "run": "api", "scores": "api"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'moobench' has no attribute {name!r}")
    return getattr(import_module(f"moobench.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
