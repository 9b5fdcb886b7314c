"""A validated experiment, and its grid."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from moobench.core.budget import Budget
from moobench.digests import digest
from moobench.experiment.components import Component

if TYPE_CHECKING:
    from moobench.experiment.published import Paper
    from moobench.experiment.schema import ExperimentFile


@dataclass
class Cell:
    """One algorithm on one problem with one budget: a run for each seed."""

    algorithm: Component
    problem: Component
    budget: Budget
    snapshots: int | list[int] | None = None  # None: the usual ones

    @cached_property
    def key(self) -> str:
        """Names the folder of the runs. It comes from what they compute, not from labels or places in a list."""
        names = (
            re.sub(r"[^a-z0-9]+", "_", c.name.rpartition(":")[2].lower())[:30] for c in (self.algorithm, self.problem)
        )
        return "-".join([*names, digest(self.algorithm.identity, self.problem.identity, self.budget, self.snapshots)])


@dataclass
class Setting:
    """A problem, built, with what the file says about running and scoring it."""

    component: Component
    problem: Any
    budgets: list[Budget]
    pop_size: int | None
    front_points: int | None
    front_size: int | None  # True until the population size is known


@dataclass
class Experiment:
    name: str
    path: Path
    text: str
    file: "ExperimentFile"
    seeds: list[int] | range
    algorithms: list[Component]
    problems: list[Setting]
    metrics: list[tuple[Component, str]]  # each with the direction that is better
    cells: list[Cell]
    control: str | None
    paper: "Paper | None"
