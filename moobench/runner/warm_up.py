"""Compiling what a run will need, before its clock starts. Workers share the work, through the cache on disk."""

import gc
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from moobench.algorithms import ALGORITHMS
from moobench.arrays import Floats
from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.core.formula import Formula
from moobench.core.population import Population
from moobench.core.problem import Problem, compiled
from moobench.experiment.grid import Cell
from moobench.kernels.compiling import cache_folder, compile_clock, lean, on_compile, with_roomy_stack
from moobench.kernels.crowding import thin
from moobench.store.lock import has_locks
from moobench.workers import worker

_MANY_OBJECTIVES = 4  # more call no other kernels
_ITERATIONS = Budget(4, "iterations")
_PAUSE = 0.02  # seconds, when all that is left is being compiled by others


@dataclass(frozen=True)
class Rehearsal:
    """A short run on a stand-in problem, which calls the kernels that a cell's runs will. It runs no user's code."""

    algorithm: str  # empty for a user's
    switches: tuple[tuple[str, str], ...]
    n_obj: int
    is_compiled: bool  # the problem

    def __call__(self) -> None:
        box = [0] * self.n_obj, 1
        stand_in = (
            compiled(Formula(_wave, self.n_obj), *box, [[0] * self.n_obj])
            if self.is_compiled
            else Problem(lambda X: np.sin(9 * X), *box, self.n_obj)
        )
        function = ALGORITHMS[self.algorithm].function if self.algorithm else _plain_search
        execute(function, dict(self.switches), stand_in, _ITERATIONS, 0)


def rehearsal_of(cell: Cell, problem: Problem) -> Rehearsal:
    name, parameters = ("", {}) if cell.algorithm.source else (cell.algorithm.name, cell.algorithm.parameters)
    switches = tuple((key, value) for key, value in parameters.items() if isinstance(value, str))
    is_compiled = not cell.problem.source and problem.formula() is not None
    return Rehearsal(name, switches, min(problem.n_obj, _MANY_OBJECTIVES), is_compiled)


@lean
def _wave(x: Floats, settings: Floats, f: Floats, g: Floats) -> None:
    for k in range(len(f)):
        f[k] = abs(3 * x[k] - 1)


def _plain_search(run: Any, rng: np.random.Generator) -> Any:
    points = run.evaluate(run.clip(run.sample(4)))
    return (points + points).best(2).front()


def _rehearse_answer() -> None:
    """What every run ends with, and scoring begins with. It needs none of the kernels that a run starts with."""
    points = Population(np.eye(2), np.eye(2), np.zeros(2))
    thin(points.front().F, 1)


class _Taken(BaseException):
    """Another process is compiling this kernel. Nothing that catches errors should take it for one."""


_done: set[object] = set()
_claims = ExitStack()  # on the kernel that this process is compiling
_is_sharing: list[bool] = []


def _before_compiling(function: Any) -> None:
    if _is_sharing and (folder := cache_folder()) and str(function.__module__).startswith("moobench."):
        from filelock import FileLock, Timeout

        with suppress(OSError):  # the lock only saves work
            try:
                if has_locks(folder):
                    name = f"{function.__module__}.{function.__name__}.lock"
                    _claims.enter_context(FileLock(folder / name, timeout=0))
            except Timeout:
                raise _Taken from None
    worker.say_compiling(str(function.__module__), function.__qualname__)


def _after_compiling() -> None:
    _claims.close()
    gc.freeze()  # or a full collection of numba's objects adds some 80 ms to one unlucky run
    worker.resume_the_clock()


def watch_compiling() -> None:
    """In a worker: tell the command of it, and keep it out of the timeout."""
    on_compile(_before_compiling)
    compile_clock.beforehand, compile_clock.afterwards = worker.pause_the_clock, _after_compiling


@contextmanager
def _sharing() -> Iterator[None]:
    _is_sharing.append(True)
    try:
        yield
    finally:
        _is_sharing.clear()


def _attempt(work: Callable[[], object]) -> bool:
    try:
        work()
    except _Taken:
        return False
    return True


def _help_with(later: Sequence[Callable[[], None]]) -> None:
    """Finish one piece of work that is not yet needed, or else wait a little."""
    for work in later:
        try:
            if work in _done or not _attempt(work):
                continue
        except Exception:  # the cell that needs it will say so
            continue
        _done.add(work)
        return
    time.sleep(_PAUSE)


@with_roomy_stack
def warm_up(cell: Cell, problem: Problem, own: Rehearsal, others: Sequence[Rehearsal]) -> None:
    """While another worker compiles a kernel that this cell needs, compile those of the `others`."""
    needs: dict[object, Callable[[], object]] = {own: own}
    if not cell.problem.source:
        needs[cell.problem.name] = partial(problem.evaluate, problem.lower)
    for key, work in needs.items():
        if key not in _done:
            with _sharing():
                while not _attempt(work):
                    _help_with([_rehearse_answer, *reversed(others)])
            _done.add(key)
            gc.freeze()
