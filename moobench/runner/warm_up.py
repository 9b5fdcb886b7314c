"""Compiling what a run will need, before its clock starts."""

import gc
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import numba
import numpy as np

from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.digests import digest, digest_code
from moobench.experiment.components import Component
from moobench.kernels.compiling import cache_folder, compile_clock, on_compile
from moobench.problems import Problem
from moobench.store.lock import has_locks
from moobench.workers import worker

_warm: set[str] = set()


def _after_compiling() -> None:
    gc.freeze()  # or a full collection of numba's objects adds some 80 ms to one unlucky run
    worker.resume_the_clock()


on_compile(lambda _: worker.say_compiling())
compile_clock.beforehand, compile_clock.afterwards = worker.pause_the_clock, _after_compiling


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

    with ExitStack() as held:
        with suppress(OSError):  # the lock only saves work
            if has_locks(folder):
                held.enter_context(FileLock(folder / "compiling.lock"))
        yield
        with suppress(OSError):
            (folder / marker).touch()


def warm_up(component: Component, problem: Problem) -> None:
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
