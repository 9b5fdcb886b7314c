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
from moobench.experiment.components import Component, imports_of_both, storable
from moobench.experiment.grid import Cell
from moobench.kernels.compiling import cache_folder, compile_clock, on_compile
from moobench.problems import Problem
from moobench.store.machine import machine, versions
from moobench.store.runs import encode
from moobench.workers import worker

_warm: set[str] = set()
_last_problem: dict[str, Problem] = {}
_last_folders: list[str] = []

on_compile(worker.say_compiling)
# Or a full collection of numba's objects adds some 80 ms to one unlucky run.
compile_clock.afterwards = gc.freeze


@contextmanager
def _alone_the_first_time(key: str) -> Iterator[None]:
    """While one worker compiles, the others wait and then load its work from the cache."""
    folder = cache_folder()
    code = digest_code("algorithms", "operators", "core", "problems")
    marker = f"warm-{digest(key, sys.version, numba.__version__, __file__, code)}"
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
    gc.freeze()


def _plain_search(run: Any, rng: np.random.Generator) -> Any:
    points = run.evaluate(run.clip(run.sample(4)))
    return (points + points).best(2).front()


def _problem(component: Component) -> Problem:
    """A user's problem is built for every run, since it may keep state; one of ours is reused."""
    key = digest(component.identity)
    if component.source or key not in _last_problem:
        _last_problem.clear()
        _last_problem[key] = component.entry().function(**component.parameters)
    return _last_problem[key]


def _end_pool_of_other_folders(cell: Cell) -> None:
    """joblib keeps its processes from call to call, and they keep the modules that they imported."""
    folders = [cell.algorithm.folder, cell.problem.folder]
    pool = getattr(sys.modules.get("joblib.externals.loky.reusable_executor"), "_executor", None)
    if pool and folders != _last_folders:
        pool.shutdown()
    _last_folders[:] = folders


def perform(cell: Cell, seed: int) -> bytes:
    _end_pool_of_other_folders(cell)
    problem, algorithm = _problem(cell.problem), cell.algorithm.entry()
    _warm_up(cell.problem, problem)
    _warm_up(cell.algorithm, problem)
    worker.start_the_clock()
    with imports_of_both(cell.algorithm, cell.problem, problem) as problem:
        result, snapshots = execute(
            algorithm.function, cell.algorithm.parameters, problem, cell.budget, seed,
            cell.snapshots, cell.answer, cell.generation,
        )  # fmt: skip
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
        **{fact: getattr(result, fact) for fact in ("evaluations", "iterations", "invalid", "seconds", "answer")},
        "versions": versions(),
        "machine": machine(),
    }
    return encode(result.F, result.X, meta, snapshots)
