"""A verdict on every printed mean. The rule is the one in docs/reproduction.md."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Literal

import numpy as np

from moobench.analysis import estimates
from moobench.analysis.study import Study, direction, entry_of
from moobench.analysis.summaries import Summary, summaries
from moobench.experiment.published import ALL, Paper, Statement

CLOSE = 0.05
STANDARD_ERRORS = 3
FACTOR = 2
TIME_FACTOR = 1.5

Kind = Literal["agrees", "differs", "impossible", "not comparable"]
KINDS: tuple[Kind, ...] = ("agrees", "differs", "impossible", "not comparable")


@dataclass
class Verdict:
    kind: Kind
    detail: str = ""
    ratio: float = math.nan  # ours over the paper's; for times, of the shares of their rows

    def __str__(self) -> str:
        return f"{self.kind}: {self.detail}" if self.detail else self.kind


def rounding(printed: str) -> float:
    """Half a unit of the last printed digit. A bare 0 counts as 0.000."""
    return 0.0005 if printed.strip("+-") == "0" else 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _difference(ours: float, theirs: float) -> Verdict:
    ratio = ours / theirs if theirs else math.nan
    side = "higher" if ours > theirs else "lower"
    if not ratio > 0:
        return Verdict("differs", f"ours {side} by {abs(ours - theirs):.2g}", ratio)
    factor = max(ratio, 1 / ratio)
    return Verdict("differs", f"ours {float(f'{factor:.3g}'):,g}x {side}", ratio)


def compare(ours: float, theirs: float, half_unit: float, standard_error: float) -> Verdict:
    if math.isnan(ours):
        return Verdict("differs", "no run of ours has a value")
    gap, ratio = abs(ours - theirs), ours / theirs if theirs else math.nan
    within_noise = gap <= STANDARD_ERRORS * standard_error and 1 / FACTOR <= ratio <= FACTOR
    if gap <= max(half_unit, CLOSE * abs(theirs)) or within_noise:
        return Verdict("agrees", ratio=ratio)
    return _difference(ours, theirs)


class Judge:
    def __init__(self, study: Study, paper: Paper) -> None:
        self.study, self.paper = study, paper
        self.metrics = {metric.label: metric for metric in study.metrics}
        self.cells = {
            (row.problem.label, metric.label): summaries(row, metric)
            for metric in study.metrics
            for row in study.longest_rows(metric)
        }
        self._statements = {(f.table, f.metric, f.problem, f.algorithm, f.statistic): f for f in paper.statements}
        self._limit = cache(self._best_possible)

    def beside(self, statement: Statement, statistic: str, algorithm: str = "") -> Statement | None:
        return self._statements.get(
            (statement.table, statement.metric, statement.problem, algorithm or statement.algorithm, statistic)
        )

    def _means_like(self, statement: Statement) -> list[Statement]:
        place = statement.table, statement.metric, "mean"
        return [other for other in self.paper.statements if (other.table, other.metric, other.statistic) == place]

    def cell(self, statement: Statement) -> Summary | None:
        cell = self.cells.get((statement.our_problem, statement.our_metric), {}).get(statement.our_algorithm)
        return cell if cell and len(cell.costs) else None

    def sampling_error(self, statement: Statement) -> float:
        """Of our mean, if it is of an estimated volume."""
        if statement.problem == ALL:
            return float(np.mean([self.sampling_error(other) for other in self._column(statement)] or [0]))
        cell = self.cell(statement)
        return estimates.sampling_error(self.study, cell.sample, self.metrics[statement.our_metric]) if cell else 0.0

    def _column(self, statement: Statement) -> list[Statement]:
        return [f for f in self._means_like(statement) if f.algorithm == statement.algorithm and f.problem != ALL]

    def our_mean(self, statement: Statement) -> float:
        if statement.problem != ALL:
            return cell.mean if (cell := self.cell(statement)) else math.nan
        column = self._column(statement)
        return float(np.mean([self.our_mean(other) for other in column])) if column else math.nan

    def is_substitute(self, statement: Statement) -> bool:
        problem = self.study.problems.get(statement.our_problem)
        return statement.problem in self.paper.substitutes or (problem is not None and problem.status == "substitute")

    def is_time(self, statement: Statement) -> bool:
        return statement.our_metric in self.metrics and entry_of(self.metrics[statement.our_metric]).fact == "seconds"

    def time_shares(self, statement: Statement) -> tuple[float, float]:
        """The paper's time and ours, each over the geometric mean of its row: machines differ, ratios less so."""
        row = [(f.value, self.our_mean(f)) for f in self._means_like(statement) if f.problem == statement.problem]
        usable = [pair for pair in row if pair[0] > 0 and pair[1] > 0]
        if len(usable) < 2:
            return math.nan, math.nan
        theirs, ours = np.exp(np.log(usable).mean(axis=0))
        return statement.value / theirs, self.our_mean(statement) / ours

    def verdict(self, statement: Statement) -> Verdict:
        note, cell = statement.note.lower(), self.cell(statement)
        if self.is_substitute(statement):
            return Verdict("not comparable", "substitute problem")
        if "quoted" in note:
            return Verdict("not comparable", "quoted rival")
        if "misprint" in note and statement.corrected is None:
            return Verdict("not comparable", "misprint")
        if cell is None and math.isnan(self.our_mean(statement)):
            return Verdict("not comparable", "not run here")
        if self.is_time(statement):
            theirs, ours = self.time_shares(statement)
            if not ours * theirs > 0:
                return Verdict("not comparable", "no other time in its row")
            close = 1 / TIME_FACTOR <= ours / theirs <= TIME_FACTOR
            return Verdict("agrees", ratio=ours / theirs) if close else _difference(ours, theirs)
        half_unit, error = (
            rounding(statement.printed if statement.corrected is None else repr(statement.corrected)),
            0.0,
        )
        sampling = self.sampling_error(statement)
        if cell:
            size = self.study.problems[statement.our_problem].front_size or int(np.nanmax([*cell.sample.spent, 100]))
            limit = self._limit(statement.our_problem, statement.our_metric, size)
            if limit is not None and (limit - statement.value) * cell.direction > half_unit + sampling:
                return Verdict("impossible", f"the limit is {limit:.3g}")
            printed_sd = self.beside(statement, "sd")
            error = math.hypot(cell.sd, printed_sd.value if printed_sd else cell.sd) / math.sqrt(len(cell.costs))
        error = math.hypot(error, sampling / estimates.STANDARD_ERRORS)
        return compare(self.our_mean(statement), statement.value, half_unit, error)

    def _best_possible(self, problem_label: str, metric_label: str, size: int) -> float | None:
        from moobench.problems.fronts import FROM_RUNS

        problem, metric = self.study.problems[problem_label], self.metrics[metric_label]
        if not problem.front or problem.front_note not in ("", FROM_RUNS):
            return None
        limit = entry_of(metric).best_possible(self.study.reference(problem_label), size, metric.parameters)
        return limit * direction(metric, problem) if limit is not None and metric.name == "best" else limit
