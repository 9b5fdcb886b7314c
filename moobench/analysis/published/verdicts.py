"""A verdict on every printed mean: what it is compared with, within which margin, and whether it can be at all."""

import copy
import math
from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np

from moobench.analysis import estimates
from moobench.analysis.published.rule import CLOSE, TIME_FACTOR, Noise, Verdict, compare, described, kind_of, rounding
from moobench.analysis.study import Study, direction, entry_of
from moobench.analysis.summaries import Summary, summaries
from moobench.experiment.published import ALL, Paper, Statement

_USUAL_SIZE = 100  # of a front, where the experiment sets no limit


class Judge:
    def __init__(self, study: Study, paper: Paper) -> None:
        self.study = study
        self.metrics = {metric.label: metric for metric in study.metrics}
        self.cells = {
            (row.problem.label, metric.label): summaries(row, metric)
            for metric in study.metrics
            for row in study.longest_rows(metric)
        }
        self.rivals = [label for label in study.algorithms if label not in (paper.proposed, *paper.readings)]
        self._limit = cache(self._best_possible)
        self._take(paper)

    def _take(self, paper: Paper) -> None:
        self.paper = paper
        self._statements = {(f.table, f.metric, f.problem, f.algorithm, f.statistic): f for f in paper.statements}
        self._means = defaultdict(list)
        for statement in paper.statements:
            if statement.statistic == "mean":
                self._means[statement.table, statement.metric].append(statement)

    def reading(self, label: str) -> "Judge":
        """With this algorithm of ours in the place of the proposed one."""
        statements = [
            replace(f, our_algorithm=label) if f.our_algorithm == self.paper.proposed else f
            for f in self.paper.statements
        ]
        other = copy.copy(self)
        other._take(replace(self.paper, proposed=label, statements=statements))
        return other

    def parts(self) -> dict[tuple[str, str], list[Statement]]:
        """The statements by table and metric, but for those that --metrics left out."""
        parts = defaultdict(list)
        for statement in self.paper.statements:
            if statement.our_metric in self.metrics or not statement.our_metric:
                parts[statement.table, statement.metric].append(statement)
        return dict(sorted(parts.items(), key=lambda item: item[0][0].zfill(9)))

    def beside(self, statement: Statement, statistic: str, algorithm: str = "") -> Statement | None:
        return self._statements.get(
            (statement.table, statement.metric, statement.problem, algorithm or statement.algorithm, statistic)
        )

    def row(self, statement: Statement) -> list[Statement]:
        return [f for f in self._means[statement.table, statement.metric] if f.problem == statement.problem]

    def _summed_up(self, statement: Statement) -> list[Statement]:
        """The column, for a mean over all problems; otherwise the statement itself."""
        if statement.problem != ALL:
            return [statement]
        column = (f for f in self._means[statement.table, statement.metric] if f.algorithm == statement.algorithm)
        return [replace(f, our_algorithm=statement.our_algorithm) for f in column if f.problem != ALL]

    def cell(self, statement: Statement) -> Summary | None:
        cell = self.cells.get((statement.our_problem, statement.our_metric), {}).get(statement.our_algorithm)
        return cell if cell and len(cell.costs) else None

    def sampling_error(self, statement: Statement) -> float:
        """Of our mean, if it is of an estimated volume."""
        errors = [
            estimates.sampling_error(self.study, cell.sample, self.metrics[own.our_metric]) if cell else 0.0
            for own in self._summed_up(statement)
            for cell in [self.cell(own)]
        ]
        return float(np.mean(errors or [0]))

    def our_mean(self, statement: Statement) -> float:
        means = [cell.mean if (cell := self.cell(own)) else math.nan for own in self._summed_up(statement)]
        return float(np.mean(means or [math.nan]))

    def is_substitute(self, statement: Statement) -> bool:
        problem = self.study.problems.get(statement.our_problem)
        return statement.problem in self.paper.substitutes or (problem is not None and problem.status == "substitute")

    def is_time(self, statement: Statement) -> bool:
        return statement.our_metric in self.metrics and entry_of(self.metrics[statement.our_metric]).fact == "seconds"

    def time_shares(self, statement: Statement) -> tuple[float, float]:
        """The paper's time and ours, each over the geometric mean of its row: machines differ, ratios less so."""
        row = [(f.value, self.our_mean(f)) for f in self.row(statement) if not f.is_quoted]
        usable = [pair for pair in row if pair[0] > 0 and pair[1] > 0]
        if len(usable) < 2 or statement.is_quoted:  # timed on a third machine
            return math.nan, math.nan
        theirs, ours = np.exp(np.log(usable).mean(axis=0))
        return statement.value / theirs, self.our_mean(statement) / ours

    def row_obstacle(self, statement: Statement) -> str:
        """Why no figure of its problem and metric can be compared, if none can."""
        problem, metric = self.study.problems.get(statement.our_problem), self.metrics.get(statement.our_metric)
        if self.is_substitute(statement):
            return "substitute problem"
        if problem and problem.status == "unverified":
            return "unverified problem"
        # It measures a box from the origin, which a front of negative values does not enter.
        if problem and metric and metric.name == "gchpo_hvr" and self.study.reference(problem.label).nadir.min() <= 0:
            return "our formula gives 0 for any set"
        return ""

    def _obstacle(self, statement: Statement) -> str:
        summed_up = self._summed_up(statement)
        if reason := next(filter(None, map(self.row_obstacle, summed_up)), ""):
            return reason if statement.problem != ALL else "one of its problems is not"
        if not summed_up or not all(map(self.cell, summed_up)):
            return "quoted rival" if statement.is_quoted and not statement.our_algorithm else "not run here"
        return "misprint" if "misprint" in statement.note.lower() and statement.corrected is None else ""

    def verdict(self, statement: Statement) -> Verdict:
        if reason := self._obstacle(statement):
            return Verdict("not comparable", reason)
        if self.is_time(statement):
            return self._time_verdict(statement)
        half_unit = rounding(statement.printed if statement.corrected is None else repr(statement.corrected))
        limit, cell = self._limit_of(statement), self.cell(statement)
        slack = half_unit + self.sampling_error(statement)
        if cell and limit is not None and (limit - statement.value) * cell.direction > slack:
            return Verdict("impossible", f"the limit is {limit:.3g}")
        margin = max(half_unit, float(np.mean([self._margin(own) for own in self._summed_up(statement)])))
        verdict = compare(self.our_mean(statement), statement.value, margin, self._noise(statement))
        if verdict.kind == "agrees" and not statement.value and self._has_a_zero(statement):
            return Verdict("inconclusive", "a printed 0 has no size to match")
        return verdict

    def _time_verdict(self, statement: Statement) -> Verdict:
        theirs, ours = self.time_shares(statement)
        if not ours * theirs > 0:
            return Verdict("not comparable", "no other time in its row")
        cells = [cell for own in self._summed_up(statement) if (cell := self.cell(own))]
        runs = min(self.paper.runs or math.inf, *(len(cell.values) for cell in cells))
        relative = max(cell.sd / cell.mean for cell in cells) * math.sqrt(2 / runs)
        kind = kind_of(math.log(ours / theirs), math.log(TIME_FACTOR), Noise(relative, int(runs)))
        return described(kind, ours, theirs)

    def _noise(self, statement: Statement) -> Noise:
        """Where the paper gives no SD or number of runs, ours stand in."""
        variances, runs = [], []
        for own in self._summed_up(statement):
            if (cell := self.cell(own)) is None or not len(cell.values):
                return Noise(math.nan, 0)
            printed_sd, their_runs = self.beside(own, "sd"), self.paper.runs or len(cell.values)
            variances.append(
                cell.sd**2 / len(cell.values) + (printed_sd.value if printed_sd else cell.sd) ** 2 / their_runs
            )
            runs += [len(cell.values), their_runs]
        sampling = self.sampling_error(statement) / estimates.STANDARD_ERRORS
        return Noise(math.hypot(math.sqrt(sum(variances)) / len(variances), sampling), min(runs))

    def _has_a_zero(self, statement: Statement) -> bool:
        """Whether 0 means something on its scale. An objective may have any offset, and so may a user's metric."""
        metric = self.metrics[statement.our_metric]
        return not metric.source and metric.name != "best"

    def _margin(self, statement: Statement) -> float:
        """A share of the way to the nearer end of the scale, so that no offset widens it."""
        problem, metric = self.study.problems[statement.our_problem], self.metrics[statement.our_metric]
        ends = [0.0] * self._has_a_zero(statement)
        if metric.name == "best" and problem.front:
            ends.append(self.study.reference(problem.label).ideal[0] * direction(metric, problem))
        elif metric.better == "higher" and (ceiling := self._limit_of(statement)) is not None:
            ends.append(ceiling)
        if ends:
            return CLOSE * min(abs(statement.value - end) for end in ends)
        spread = self.beside(statement, "sd")  # a scale without ends has only the runs' own spread
        return spread.value if spread else float(np.nan_to_num(cell.sd)) if (cell := self.cell(statement)) else 0.0

    def _limit_of(self, statement: Statement) -> float | None:
        if (cell := self.cell(statement)) is None:
            return None
        size = self.study.problems[statement.our_problem].front_size or np.nanmax([*cell.sample.spent, _USUAL_SIZE])
        return self._limit(statement.our_problem, statement.our_metric, int(size))

    def _best_possible(self, problem_label: str, metric_label: str, size: int) -> float | None:
        from moobench.problems.fronts import FROM_RUNS

        problem, metric = self.study.problems[problem_label], self.metrics[metric_label]
        if not problem.front or problem.front_note not in ("", FROM_RUNS):
            return None
        limit = entry_of(metric).best_possible(self.study.reference(problem_label), size, metric.parameters)
        return limit * direction(metric, problem) if limit is not None and metric.name == "best" else limit
