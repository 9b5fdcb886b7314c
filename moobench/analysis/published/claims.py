"""Whether a printed table's ranking, and the claim that the proposed algorithm leads, hold in our runs."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from moobench.analysis.published.verdicts import Judge
from moobench.analysis.statistics import ranks_of
from moobench.analysis.study import direction
from moobench.experiment.published import ALL, Statement


@dataclass
class Standings:
    mean_ranks: dict[str, float]  # best first
    wins: Counter[str]  # outright

    @property
    def order(self) -> list[str]:
        return list(self.mean_ranks)

    def leads(self, label: str) -> bool:
        others = [rank for other, rank in self.mean_ranks.items() if other != label]
        return label in self.mean_ranks and self.mean_ranks[label] < min(others)


@dataclass
class Claim:
    proposed: str
    problems: int
    printed: Standings
    ours: Standings
    quoted: bool  # some rivals enter our ranking with their printed values

    @property
    def same_order(self) -> bool:
        return bool((ranks_of(list(self.printed.mean_ranks.values())) == ranks_of(self._ours_as_printed)).all())

    @property
    def _ours_as_printed(self) -> list[float]:
        return [self.ours.mean_ranks[label] for label in self.printed.order]

    @property
    def outcome(self) -> str:
        if not self.printed.leads(self.proposed):
            return "first here, not in print" if self.ours.leads(self.proposed) else "first in neither"
        return "holds" if self.ours.leads(self.proposed) else "does not hold"


def _standings(rows: list[dict[str, tuple[float, float]]]) -> Standings:
    ranks, wins = defaultdict(list), Counter[str]()
    for row in rows:
        for label, rank in zip(row, ranks_of(list(row.values()))):
            ranks[label].append(rank)
            wins[label] += rank == 1
    means = {label: float(np.mean(own)) for label, own in ranks.items()}
    return Standings(dict(sorted(means.items(), key=lambda item: item[1])), wins)


def claim_of(judge: Judge, means: list[Statement]) -> Claim | None:
    """`means` are those of one table and metric. Rows of substitute problems are left out on both sides."""
    printed: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    ours: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    run_here, quoted = set(), False
    for statement in means:
        known = statement.our_problem and statement.our_metric in judge.metrics
        if statement.problem == ALL or not known or judge.is_substitute(statement):
            continue
        sign = direction(judge.metrics[statement.our_metric], judge.study.problems[statement.our_problem])
        label, cell = statement.our_algorithm or statement.algorithm, judge.cell(statement)
        printed[statement.problem][label] = (
            0.0,
            statement.value * sign * (-1 if statement.metric in judge.paper.reversed else 1),
        )
        ours[statement.problem][label] = cell.standing("mean") if cell else (0.0, statement.value * sign)
        quoted |= cell is None
        if cell:
            run_here.add(statement.problem)
    problems = [problem for problem, row in printed.items() if len(row) > 1 and problem in run_here]
    if not problems:
        return None
    sides = (_standings([side[problem] for problem in problems]) for side in (printed, ours))
    return Claim(judge.paper.proposed, len(problems), next(sides), next(sides), quoted)


@dataclass
class Wins:
    """For a paper that names only the winner of each row."""

    claimed: Counter[str]
    outright: Counter[str]
    shared: Counter[str]


def count_wins(judge: Judge, claims: list[Statement]) -> Wins:
    wins = Wins(Counter(statement.our_algorithm or statement.algorithm for statement in claims), Counter(), Counter())
    for statement in claims:
        cells = judge.cells.get((statement.our_problem, statement.our_metric), {})
        standings = {
            label: cell.standing("mean")
            for label, cell in cells.items()
            if len(cell.values) and not (cell.found_nothing or cell.sample.apart)
        }
        best = [label for label, standing in standings.items() if standing == min(standings.values())]
        (wins.outright if len(best) == 1 else wins.shared).update(best)
    return wins
