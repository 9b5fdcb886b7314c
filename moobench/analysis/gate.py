"""The regression gate: run afresh, score on the baseline's scale, and compare distributions."""

import itertools
import logging
import math
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field

from moobench.analysis.baseline import Baseline, Scores, baseline_of, small_reference
from moobench.analysis.estimates import sampling_error
from moobench.analysis.scoring import score
from moobench.analysis.statistics import holm, least_p, rank_sum, tidy
from moobench.analysis.study import Study, signs_of
from moobench.arrays import Floats
from moobench.errors import InputError, counted
from moobench.experiment.components import Component, storable
from moobench.experiment.grid import Experiment
from moobench.indicators.entry import Reference
from moobench.runner.grid import Outcome, run_grid

Status = Literal["worse", "missing", "new", "better", "same"]
FAILING: tuple[Status, ...] = ("worse", "missing", "new")

log = logging.getLogger("moobench")


@dataclass
class Finding:
    place: tuple[str, str, str, str]  # algorithm, problem, budget, metric
    status: Status
    before: float = math.nan  # medians
    after: float = math.nan
    change: float = math.nan  # relative; positive is worse
    p: float = math.nan  # after Holm's correction
    error: float = 0.0  # of an estimated volume, as it is now


class Measured(Baseline):
    """Fresh scores, with the sampling errors of their cells. Those are shown, and never stored."""

    errors: dict[tuple[str, str, str, str], float] = Field({}, exclude=True)


@dataclass
class Judgement:
    findings: list[Finding]
    alpha: float
    tolerance: float
    crashed: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return not self.crashed and not any(finding.status in FAILING for finding in self.findings)


def gated_metrics(experiment: Experiment, time: bool) -> list[Component]:
    metrics = [component for component, _ in experiment.metrics if time or component.name != "time"]
    if not metrics:
        raise InputError(f"{experiment.path}: its only metric is time, which is gated only with --time; add igd or hv")
    return metrics


def require_power(experiment: Experiment, metrics: list[Component], baseline: Baseline | None) -> None:
    """Refuse, before any run, a set-up in which not even complete separation would be significant."""
    objectives = {setting.component.label: setting.problem.n_obj for setting in experiment.problems}
    entries = [component.entry() for component in metrics]
    tests = sum(entry.fits(objectives[cell.problem.label]) for cell in experiment.cells for entry in entries)
    now, alpha = len(experiment.seeds), experiment.file.check.alpha
    then = min((len(cell.scores) for cell in baseline.cells), default=now) if baseline else now
    if tidy(least_p(now, then, 1) * tests) > alpha:
        enough = next(n for n in itertools.count(1) if tidy(least_p(n, n, 1) * tests) <= alpha)
        raise InputError(
            f"{experiment.path}: too few seeds ever to fail. With {counted(min(now, then), 'seed')} and "
            f"{counted(tests, 'comparison')} no change is significant at {alpha:g}; set seeds: {enough} or more, "
            "and write the baseline with --update"
        )


def require_same_conventions(experiment: Experiment, metrics: list[Component], baseline: Baseline) -> None:
    if baseline.convention != (experiment.file.convention or ""):
        then, now = (
            f"convention: {x}" if x else "no convention" for x in (baseline.convention, experiment.file.convention)
        )
        raise InputError(
            f"{experiment.path}: has {now}, but the baseline was scored with {then}; set it back, or write the "
            "baseline anew with --update"
        )
    stored = {convention.metric: convention for convention in baseline.metrics}
    for component in metrics:
        if (old := stored.get(component.label)) and (
            old.name != component.name
            or any(storable(component.parameters.get(key)) != value for key, value in old.parameters.items())
        ):
            raise InputError(
                f"{experiment.path}: the baseline scored {component.label} as {old.name} with {old.parameters}; "
                "set the metric back, or write the baseline anew with --update"
            )


def measure(
    experiment: Experiment, metrics: list[Component], baseline: Baseline | None, jobs: int | None
) -> tuple[Baseline, Outcome]:
    """Run in a new folder, so that no stored run can hide a change in the code."""
    for cell in experiment.cells:
        cell.snapshots = 0
    with tempfile.TemporaryDirectory(prefix="moobench-check-") as scratch:
        outcome = run_grid(experiment, Path(scratch), jobs)
        study = Study(outcome.folder)
        wanted, study.metrics = [m for m in study.metrics if m.label in {c.label for c in metrics}], []
        score(study, jobs)  # with no metrics, this only finds the runs that a union needs
        scales = {scale.problem: scale for scale in baseline.problems} if baseline else {}
        for label, problem in study.problems.items():
            if (scale := scales.get(label)) and len(scale.ideal) != problem.n_obj:
                raise InputError(
                    f"{label} had {len(scale.ideal)} objectives in the baseline; write it anew with --update"
                )
            if scale and scale.reference:
                problem.front_size = scale.front_size
                study.references[label] = Reference(np.array(scale.reference), signs_of(problem))
            else:
                # A chosen set, once thinned, would give other numbers than those that it was chosen for.
                study.references[label] = small_reference(study.reference(label), whole=not problem.has_own_front)
        study.metrics = wanted
        score(study, jobs, {component.label: component for component in metrics if component.code})
        if early := [f"{s.algorithm} on {s.problem}" for s in study.samples if s.stopped_early.any()]:
            log.warning("stopped early, before the budget was spent: %s", ", ".join(early))
        errors = {
            (sample.algorithm, sample.problem, str(sample.budget), metric.label): sampling_error(study, sample, metric)
            for sample in study.samples
            for metric in study.metrics
        }
        return Measured(**dict(baseline_of(study)), errors=errors), outcome


def _costs(cell: Scores) -> Floats:
    return np.array([np.inf if value is None else value * cell.direction for value in cell.scores.values()])


def _change(old: Floats, new: Floats) -> float:
    """Of the medians. Where those are equal, as when most runs score 0, of the means."""
    for centre in (np.median, np.mean):
        before, after = float(centre(old)), float(centre(new))
        if before != after:
            finite = math.isfinite(before) and before
            return (after - before) / abs(before) if finite else math.copysign(math.inf, after - before)
    lacking = np.isinf(new).mean() - np.isinf(old).mean()
    return math.copysign(math.inf, lacking) if lacking else 0.0


def blind_cells(baseline: Baseline, metrics: list[Component], alpha: float, tolerance: float) -> list[Scores]:
    """The cells that would pass even if no run found a feasible point."""
    worst = {component.label: component.entry().empty for component in metrics}
    cells, blind = [cell for cell in baseline.cells if cell.metric in worst], []
    for cell in cells:
        before, score = _costs(cell), worst[cell.metric]
        after = np.full(len(before), np.inf if math.isnan(score) else score * cell.direction)
        if tidy(rank_sum(after, before, "greater") * len(cells)) > alpha or not _change(before, after) > tolerance:
            blind.append(cell)
    return blind


def unguarded(baseline: Baseline, blind: list[Scores]) -> list[str]:
    """The algorithms for which a baseline is no use: all if every cell is blind, else those that found nothing."""
    algorithms = list(dict.fromkeys(cell.algorithm for cell in baseline.cells))
    if len(blind) == len(baseline.cells):
        return algorithms
    places = {cell.place for cell in blind}
    guarded = {cell.algorithm for cell in baseline.cells if cell.place not in places}
    lacking = {cell.algorithm for cell in blind if all(score is None for score in cell.scores.values())}
    return [algorithm for algorithm in algorithms if algorithm in lacking - guarded]


def compare(baseline: Baseline, current: Baseline, alpha: float, tolerance: float, time: bool = False) -> Judgement:
    timed = {convention.metric for convention in baseline.metrics if convention.name == "time" and not time}
    old = {cell.place: cell for cell in baseline.cells if cell.metric not in timed}
    new = {cell.place: cell for cell in current.cells if cell.scores}
    pairs = {place: (_costs(old[place]), _costs(new[place])) for place in old if place in new}
    worse, better = (holm([rank_sum(b, a, side) for a, b in pairs.values()]) for side in ("greater", "less"))
    findings, errors = [], current.errors if isinstance(current, Measured) else {}
    for (place, (before, after)), p_worse, p_better in zip(pairs.items(), worse, better):
        change = _change(before, after)
        status: Status = "same"
        if p_worse <= alpha and change > tolerance:
            status = "worse"
        elif p_better <= alpha and change < -tolerance:
            status = "better"
        medians = (float(np.median(costs)) * old[place].direction for costs in (before, after))
        p = float(min(p_worse, p_better))
        findings.append(Finding(place, status, next(medians), next(medians), change, p, errors.get(place, 0.0)))
    findings += [Finding(place, "missing") for place in old if place not in new]
    findings += [Finding(place, "new") for place in new if place not in old]
    return Judgement(findings, alpha, tolerance)
