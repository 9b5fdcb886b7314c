"""Counts of verdicts, beside the agreement that chance gives."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from moobench.analysis.published.verdicts import Judge
from moobench.experiment.published import Statement

OWN, RIVAL, RECONSTRUCTION, NOT_RUN = ROLES = ("proposed", "rival", "reconstructed rival", "rival not run")
_JUDGED = ("agrees", "inconclusive", "differs", "impossible")


@dataclass
class Tally:
    kinds: Counter[str] = field(default_factory=Counter)
    wrong_kinds: Counter[str] = field(default_factory=Counter)  # against our runs of each other algorithm of the row

    @property
    def agreement(self) -> tuple[int, int]:
        """How many agree, of how many that were judged."""
        return _agreement(self.kinds)

    @property
    def wrong_agreement(self) -> tuple[int, int]:
        return _agreement(self.wrong_kinds)


def _agreement(kinds: Counter[str]) -> tuple[int, int]:
    return kinds["agrees"], sum(kinds[kind] for kind in _JUDGED)


def role_of(judge: Judge, statement: Statement) -> str:
    if statement.our_algorithm == judge.paper.proposed:
        return OWN
    if not statement.our_algorithm:
        return NOT_RUN
    return RECONSTRUCTION if judge.study.algorithms[statement.our_algorithm].status == "reconstruction" else RIVAL


def tally(judge: Judge, means: Iterable[Statement]) -> Tally:
    counts = Tally()
    for statement in means:
        counts.kinds[kind := judge.verdict(statement).kind] += 1
        others = {other.our_algorithm for other in judge.row(statement)} - {"", statement.our_algorithm}
        for label in others if kind in _JUDGED else ():
            counts.wrong_kinds[judge.verdict(replace(statement, our_algorithm=label)).kind] += 1
    return counts


def tallies(judge: Judge, means: list[Statement]) -> dict[str, Tally]:
    """By role: that our copy of a rival matches says nothing of the proposed algorithm."""
    groups = {role: [statement for statement in means if role_of(judge, statement) == role] for role in ROLES}
    return {role: tally(judge, own) for role, own in groups.items() if own}
