"""Defaults are part of a cell's key. These are the ones with which runs were stored up to format 2."""

from collections.abc import Container
from typing import Any

from moobench.experiment.components import Component

LAST_FORMAT = 2  # of experiment.json

_CHANGED: dict[str, dict[str, Any]] = {
    "abc": {"limit": 20},
    "imo": {"redraw": 0.5},
    "insga2": {"pop_size": 50, "crossover": 0.85, "mutation": 0.15},
    "mobfoa": {"pop_size": 50, "step": 1.8},
    "moead": {"decomposition": "tchebycheff"},
    "moimo": {"divisions": 20.0},
    "moitlbo": {"pop_size": 50},
    "mopso": {"divisions": 30},
    "mosso": {"pop_size": 50, "cg": 0.65, "cp": 0.8, "cw": 0.95},
    "mpbi": {"pop_size": 50, "theta": 7.0, "crossover": 0.85, "mutation": 0.15},
    "pso": {"inertia": 0.4},
    "vps": {"p": 0.7},
}
_ADDED = {
    "abc": "alter",
    "gchpo": "softening braking draws field_shape infeasible bounds update normalize",
    "imopso": "draws adopt migrants",
    "mobfoa": "relative_step",
    "moimo": "minus_one draws leaders bounds normalize",
    "moisa": "best scatter within alpha_margin",
    "movps": "anchor order memory",
    "pso": "c1 c2 bounds",
} | dict.fromkeys(("imo", "moalo", "moda", "moead", "moitlbo", "momvo", "mpbi", "omopso", "spea2"), "normalize")


def former_defaults(algorithm: Component, given: Container[str]) -> dict[str, Any]:
    """Of the parameters that the experiment does not set, where they were others. None for one that did not exist."""
    if algorithm.source:
        return {}
    former = _CHANGED.get(algorithm.name, {}) | dict.fromkeys(_ADDED.get(algorithm.name, "").split())
    return {name: value for name, value in former.items() if name not in given}
