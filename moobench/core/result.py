"""What a run leaves behind."""

from dataclasses import dataclass
from typing import NamedTuple

from moobench.arrays import Floats


class Snapshot(NamedTuple):
    """The feasible points that the algorithm held, dominated ones too."""

    iteration: int
    evaluations: int
    F: Floats


@dataclass
class Result:
    """The feasible, distinct, non-dominated points of a run, in the algorithm's order and the problem's own sign."""

    F: Floats
    X: Floats
    evaluations: int
    seconds: float
    iterations: int
    invalid: int  # evaluations that gave NaN or infinity
