"""Plain versions of the fast code, and the means to drive the real command."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from moobench.core.budget import Budget
from moobench.core.meter import Meter
from moobench.core.population import Population
from moobench.core.problem import Problem
from moobench.core.run import Run

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
COMMAND = [sys.executable, "-m", "moobench"]


@st.composite
def point_sets(draw, objectives=(1, 5), most=40, ties=True):
    """With `ties`, half the sets lie on a coarse grid and so are full of equal values and copies."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(1, most)), draw(st.integers(*objectives))
    return rng.integers(4, size=shape).astype(float) if ties and draw(st.booleans()) else rng.random(shape)


def dominates(a, b):
    return bool((a <= b).all() and (a < b).any())


def plain_front(F):
    """The rows that no other dominates; of equal rows, the first."""
    return [
        i for i, f in enumerate(F) if not any(dominates(g, f) or (j < i and (g == f).all()) for j, g in enumerate(F))
    ]


def plain_crowding(F):
    distance = np.zeros(len(F))
    for column in F.T:
        order = np.argsort(column, kind="stable")
        if extent := np.ptp(column):
            distance[order[[0, -1]]] = np.inf
            distance[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / extent
    return distance


def on_sphere(F):
    """Mutually non-dominated points."""
    return F / np.linalg.norm(F, axis=1, keepdims=True)


def population(F, X=None, violation=None):
    F = np.array(F, float)
    X = F.copy() if X is None else np.array(X, float)
    return Population(X, F, np.zeros(len(F)) if violation is None else np.array(violation, float))


def box_run(lower, upper, function=lambda X: X.copy(), n_obj=None, rng=None):
    problem = Problem(function, lower, upper, n_obj or len(lower))
    return Run(problem, Meter(problem, Budget(10**6), 100), rng or np.random.default_rng(0))


class Draws:
    """Stands for a random generator: each call gives the next of these values, broadcast to the shape asked for."""

    def __init__(self, *values):
        self.values = list(values)

    def random(self, shape=()):
        return np.broadcast_to(np.array(self.values.pop(0), float), shape).copy()

    standard_normal = random


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
    return Path(path)


def command(*arguments, **options):
    """The real command in a process of its own."""
    return subprocess.run(
        [*COMMAND, *map(os.fspath, arguments)], capture_output=True, text=True, timeout=300, **options
    )


def stored(folder):
    """The arrays and meta of every run file, read with plain numpy."""
    runs = {}
    for path in Path(folder).rglob("*.npz"):
        with np.load(path, allow_pickle=False) as file:
            meta = json.loads(str(file["meta"]))
            runs[meta["algorithm"], meta["problem"], meta["budget"], meta["seed"]] = file["F"], file["X"], meta
    return runs


def assert_same_arrays(folder, other):
    ours, theirs = stored(folder), stored(other)
    assert ours
    assert ours.keys() == theirs.keys()
    for key, (F, X, _) in ours.items():
        np.testing.assert_array_equal(F, theirs[key][0])
        np.testing.assert_array_equal(X, theirs[key][1])
