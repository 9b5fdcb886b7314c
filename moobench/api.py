"""The public functions."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from moobench.core.budget import Budget
from moobench.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from moobench.analysis.study import Study
    from moobench.core.result import Result
    from moobench.experiment.grid import Experiment
    from moobench.runner.grid import Outcome


def minimize(
    problem: Any,
    algorithm: str | Callable[..., Any],
    *,
    evaluations: int | None = None,
    iterations: int | None = None,
    seed: int = 1,
    **parameters: Any,
) -> "Result":
    """One run in this process, with 25,000 evaluations unless told otherwise.

    `problem` is a Problem, a pymoo problem or a name; `algorithm` is a name or a generator function.
    The result has F, X, evaluations and seconds.
    """
    from moobench.core.execute import execute
    from moobench.experiment.components import choose, own_entry
    from moobench.experiment.loading import USUAL_BUDGET, require_room
    from moobench.problems import Problem

    if evaluations is not None and iterations is not None:
        raise InputError("give either evaluations or iterations")
    budget = USUAL_BUDGET if evaluations is None else Budget(_whole("evaluations", evaluations, 1))
    budget = budget if iterations is None else Budget(_whole("iterations", iterations, 1), "iterations")
    title = problem if isinstance(problem, str) else "the problem"
    if not isinstance(problem, Problem):
        maker = (
            choose("problem", problem, Path()).entry()
            if isinstance(problem, str)
            else own_entry("problem", problem, title)
        )
        problem = maker.build({})[0]
    name = algorithm if isinstance(algorithm, str) else getattr(algorithm, "__name__", "the algorithm")
    entry = (
        choose("algorithm", name, Path()).entry()
        if isinstance(algorithm, str)
        else own_entry("algorithm", algorithm, name)
    )
    parameters = entry.resolve(parameters)
    entry.require_fit(name, title, problem.n_obj)
    require_room(parameters.get("pop_size"), problem.n_var)
    return execute(entry.function, parameters, problem, budget, _whole("seed", seed, 0))[0]


def _whole(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool | str) or not hasattr(value, "__int__") or not least <= value < 2**63 or value % 1:
        raise InputError(f"{name} should be a whole number from {least} up; found {value!r}")
    return int(value)


def run(
    file: str | os.PathLike[str],
    out: str | os.PathLike[str] = "results",
    jobs: int | None = None,
    *,
    force: bool = False,
    scheduler: str | None = None,
) -> "Outcome":
    """Run what is missing of an experiment file into `out/NAME`, on all cores unless `jobs` says otherwise.

    The outcome has `folder`, the counts `ran` and `reused`, and the list `failed`: a failed run raises nothing.
    """
    from moobench.experiment.loading import load_experiment
    from moobench.runner.grid import run_grid
    from moobench.workers.parallel import cores

    experiment = load_experiment(file)
    outcome = run_grid(experiment, Path(out), jobs and cores(jobs), force, scheduler)
    if any(component.code for component, _ in experiment.metrics):
        first_scores(experiment, outcome.folder, jobs)
    return outcome


def first_scores(experiment: "Experiment", folder: Path, jobs: int | None) -> "Study":
    """Score the first metric, for a summary, and the user's own, which a report could not compute."""
    from moobench.analysis.scoring import score
    from moobench.analysis.study import Study

    study, code = Study(folder), {component.label: component for component, _ in experiment.metrics if component.code}
    study.metrics = [metric for at, metric in enumerate(study.metrics) if at == 0 or metric.source]
    score(study, jobs, code)
    return study


def scores(folder: str | os.PathLike[str], metrics: str | Sequence[str] = ()) -> "pd.DataFrame":
    """One row for each run and metric, for one experiment's folder or every experiment below it."""
    import pandas as pd

    from moobench.analysis.frames import RUN_COLUMNS, run_rows
    from moobench.analysis.scoring import open_study
    from moobench.store.record import experiment_folders

    names = metrics.split(",") if isinstance(metrics, str) else metrics
    rows = [row for found in experiment_folders(Path(folder)) for row in run_rows(open_study(found, names))]
    return pd.DataFrame(rows, columns=RUN_COLUMNS)
