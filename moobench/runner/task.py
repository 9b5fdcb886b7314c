"""What a worker does with one run of a grid: build its parts by name, run, and pack the file."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numba
import numpy as np

from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.digests import digest, digest_code
from moobench.experiment.components import Component, storable
from moobench.experiment.grid import Cell
from moobench.kernels.compiling import cache_folder, on_compile
from moobench.problems import Problem
from moobench.store.machine import machine, versions
from moobench.store.runs import encode
from moobench.workers import worker

_warm: set[str] = set()
_last_problem: dict[str, Problem] = {}

on_compile(worker.say_compiling)


@contextmanager
def _alone_the_first_time(key: str) -> Iterator[None]:
    """While one worker compiles, the others wait and then load its work from the cache."""
    folder = cache_folder()
    marker = f"warm-{digest(key, sys.version, numba.__version__, __file__, digest_code('algorithms', 'problems'))}"
    if folder is None or (folder / marker).exists():
        yield
        return
    from filelock import FileLock

    with FileLock(folder / "compiling.lock"):
        yield
        (folder / marker).touch()


def _warm_up(component: Component, problem: Problem) -> None:
    """Compile what the run will need. A user's code is never run for this, since it may be costly."""
    switches = {name: value for name, value in component.parameters.items() if isinstance(value, str)}
    key = digest(component.kind, component.name, switches, min(problem.n_obj, 4))
    if key in _warm or (component.source and component.kind == "problem"):
        return
    with _alone_the_first_time(key):
        if component.kind == "problem":
            problem.evaluate(problem.lower)
        else:
            n_obj = min(problem.n_obj, 4)
            stand_in = Problem(lambda X: np.sin(9 * X), [0] * n_obj, 1, n_obj)
            function = _plain_search if component.source else component.entry().function
            execute(function, {} if component.source else switches, stand_in, Budget(4, "iterations"), 0)
    _warm.add(key)
    gc.freeze()  # or a full collection of numba's objects adds some 80 ms to one unlucky run


def _plain_search(run: Any, rng: np.random.Generator) -> Any:
    return run.evaluate(run.sample(4)).best(2).front()


def _problem(component: Component) -> Problem:
    """A user's problem is built for every run, since it may keep state; one of ours is reused."""
    key = digest(component.identity)
    if component.source or key not in _last_problem:
        _last_problem.clear()
        _last_problem[key] = component.entry().function(**component.parameters)
    return _last_problem[key]


def perform(cell: Cell, seed: int) -> bytes:
    problem, algorithm = _problem(cell.problem), cell.algorithm.entry()
    _warm_up(cell.problem, problem)
    _warm_up(cell.algorithm, problem)
    worker.start_the_clock()
    result, snapshots = execute(
        algorithm.function, cell.algorithm.parameters, problem, cell.budget, seed, cell.snapshots
    )
    meta = {
        "key": cell.key,
        "algorithm": cell.algorithm.label,
        "problem": cell.problem.label,
        "names": {"algorithm": cell.algorithm.name, "problem": cell.problem.name},
        "parameters": storable({"algorithm": cell.algorithm.parameters, "problem": cell.problem.parameters}),
        "sources": {"algorithm": cell.algorithm.source, "problem": cell.problem.source},
        "maximize": problem.maximize.tolist(),
        "seed": seed,
        "budget": cell.budget.amount,
        "budget_unit": cell.budget.unit,
        **{fact: getattr(result, fact) for fact in ("evaluations", "iterations", "invalid", "seconds")},
        "versions": versions(),
        "machine": machine(),
    }
    return encode(result.F, result.X, meta, snapshots)
