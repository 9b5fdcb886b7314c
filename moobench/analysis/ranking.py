"""Who comes first across problems."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moobench.analysis.statistics import Friedman, ranks_of
from moobench.analysis.study import Study
from moobench.analysis.summaries import summaries
from moobench.store.record import MetricRecord


@dataclass
class Ranking:
    labels: list[str]
    problems: list[str]
    left_out: list[str]  # algorithms without runs on every problem
    test: Friedman

    @property
    def order(self) -> list[int]:
        return self.test.mean_ranks.argsort(kind="stable").tolist()


def rank(
    study: Study,
    metric: MetricRecord,
    centre: str = "mean",
    algorithms: Sequence[str] = (),
    problems: Sequence[str] = (),
) -> Ranking | None:
    """Each problem counts once, at its largest budget. None if fewer than two algorithms ran on all of them."""
    table = {
        row.problem.label: {
            label: cell.standing(centre) for label, cell in summaries(row, metric).items() if len(cell.costs)
        }
        for row in study.longest_rows(metric)
        if not problems or row.problem.label in problems
    }
    table = {problem: standings for problem, standings in table.items() if standings}
    seen = [
        label for label in algorithms or study.algorithms if any(label in standings for standings in table.values())
    ]
    labels = [label for label in seen if all(label in standings for standings in table.values())]
    if len(labels) < 2:
        return None
    ranks = np.array([ranks_of([standings[label] for label in labels]) for standings in table.values()])
    return Ranking(labels, list(table), [label for label in seen if label not in labels], Friedman(ranks))
