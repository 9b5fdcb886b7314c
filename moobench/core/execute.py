"""One run. Stopping at the budget, timing, snapshots and cleaning the result are done here for every algorithm."""

import inspect
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from moobench.core.budget import Budget
from moobench.core.population import Population
from moobench.core.problem import Problem
from moobench.core.result import Result, Snapshot
from moobench.core.run import Run
from moobench.core.seeding import seeded
from moobench.errors import InputError
from moobench.kernels.compiling import compile_clock

USUAL_SNAPSHOTS = 20
_IDLE_ITERATIONS = 100_000  # without an evaluation, after which a run is taken to be stuck


def _answers(function: Callable[..., Any], run: Run, rng: np.random.Generator, parameters: Any) -> Iterator[Population]:
    answers = function(run, rng, **parameters)
    for answer in answers if inspect.isgenerator(answers) else [answers]:
        if not isinstance(answer, Population):
            raise InputError(
                f"the algorithm gave {type(answer).__name__}; it should yield a population, as run.evaluate returns"
            )
        yield answer


def execute(
    function: Callable[..., Any],
    parameters: Mapping[str, Any],
    problem: Problem,
    budget: Budget,
    seed: int,
    snapshots: int | list[int] | None = 0,
) -> tuple[Result, list[Snapshot]]:
    rng, signs = np.random.default_rng(seed), np.where(problem.maximize, -1.0, 1.0)
    run = Run(
        problem.minimised, np.array([problem.lower, problem.upper]), problem.n_obj, problem.n_constraints, budget, rng
    )
    steps = snapshots if isinstance(snapshots, int) else USUAL_SNAPSHOTS
    chosen = set(snapshots) if isinstance(snapshots, list) else set()
    taken: list[Snapshot] = []
    answer, step, spent, idle = None, -1, 0, 0
    with seeded(seed):
        compiled, paused, started = compile_clock.seconds, 0.0, time.perf_counter()
        for answer in _answers(function, run, rng, parameters):
            run.iteration += 1
            progress = run.progress
            if steps and (int(progress * steps + 1e-9) > step or run.iteration in chosen):
                before, step = time.perf_counter(), int(progress * steps + 1e-9)
                taken.append(Snapshot(run.iteration, run.evaluations, answer.F[answer.violation == 0] * signs))
                paused += time.perf_counter() - before
            if progress >= 1:
                break
            idle, spent = idle + 1 if run.evaluations == spent else 0, run.evaluations
            if idle > _IDLE_ITERATIONS and budget.unit == "evaluations":
                raise InputError("the algorithm keeps yielding without calling run.evaluate, so it would never end")
        seconds = time.perf_counter() - started - paused - (compile_clock.seconds - compiled)
    if answer is None:
        raise InputError("the algorithm ended without yielding a population")
    answer = answer[(answer.violation == 0) & np.isfinite(answer.F).all(axis=1)]
    answer = answer.front()
    return Result(answer.F * signs, answer.X, run.evaluations, seconds, run.iteration, run.invalid), taken
