"""Who comes first across problems, and how surely."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moobench.analysis.statistics import Friedman, PValue, SignedRank, ranks_of, signed_rank
from moobench.analysis.study import Study
from moobench.analysis.summaries import Standing, summaries, winners
from moobench.arrays import Floats, Mask
from moobench.experiment.schema import Tests
from moobench.store.record import MetricRecord


@dataclass
class Ranking:
    labels: list[str]
    problems: list[str]
    left_out: list[str]  # algorithms without runs on every problem
    test: Friedman
    pair: SignedRank | None  # for two algorithms; a positive difference is a problem that the first one loses
    wins: list[int]  # the problems on which a table of these algorithms marks each as best
    centre: str
    tests: Tests

    @property
    def order(self) -> list[int]:
        return self.test.mean_ranks.argsort(kind="stable").tolist()

    @property
    def overall(self) -> PValue:
        """Whether any algorithms differ."""
        return self.pair.outcome if self.pair else self.test.overall

    @property
    def favoured(self) -> int:
        """By the signed-rank test, for which a few large wins can outweigh many small ones."""
        return int(self.pair.above > self.pair.below) if self.pair else self.order[0]

    def too_few_for_pairs(self, against_control: bool = False) -> bool:
        return not self.pair and self.test.least_post_hoc(self.tests, against_control) > self.tests.alpha

    def tells_pairs_apart(self, against_control: bool = False) -> bool:
        """Whether post-hoc p-values may be read."""
        return self.overall.significant(self.tests.alpha) and not self.too_few_for_pairs(against_control)

    @property
    def between_all(self) -> Floats:
        return np.where(np.eye(2), np.nan, self.overall.p) if self.pair else self.test.between_all(self.tests)

    def against(self, control: int) -> Floats:
        return self.between_all[control] if self.pair else self.test.against(control, self.tests)

    @property
    def differ(self) -> Mask:
        """For every pair of algorithms."""
        return (self.between_all <= self.tests.alpha) & self.tells_pairs_apart()


def relative_difference(ours: Standing, theirs: Standing) -> float:
    """The same in any unit, so that problems can be compared. To have more runs that rank last outweighs any values."""
    if ours == theirs:
        return 0.0
    (our_share, a), (their_share, b) = ours, theirs
    if our_share != their_share or math.isinf(a - b):
        return round(1 + abs(our_share - their_share), 12) * (1 if ours > theirs else -1)
    return float(f"{(a - b) / (abs(a) + abs(b)):.9g}")  # rounded, so that equal ratios tie


def rank(
    study: Study,
    metric: MetricRecord,
    centre: str = "mean",
    algorithms: Sequence[str] = (),
    problems: Sequence[str] = (),
) -> Ranking | None:
    """Each problem counts once, at its largest budget. None if fewer than two algorithms ran on all of them."""
    table = {
        row.problem.label: {label: cell for label, cell in summaries(row, metric).items() if len(cell.costs)}
        for row in study.longest_rows(metric)
        if not problems or row.problem.label in problems
    }
    table = {problem: cells for problem, cells in table.items() if cells}
    seen = [label for label in algorithms or study.algorithms if any(label in cells for cells in table.values())]
    labels = [label for label in seen if all(label in cells for cells in table.values())]
    if len(labels) < 2:
        return None
    standings = [[cells[label].standing(centre) for label in labels] for cells in table.values()]
    best = [winners({label: cells[label] for label in labels}, centre) for cells in table.values()]
    return Ranking(
        labels=labels,
        problems=list(table),
        left_out=[label for label in seen if label not in labels],
        test=Friedman(np.array([ranks_of(row) for row in standings])),
        pair=signed_rank(np.array([relative_difference(*row) for row in standings])) if len(labels) == 2 else None,
        wins=[sum(label in marked for marked in best) for label in labels],
        centre=centre,
        tests=study.record.tests,
    )
