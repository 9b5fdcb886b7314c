"""How long a run may last."""

from typing import Literal, NamedTuple

USUAL_POP_SIZE = 100


class Budget(NamedTuple):
    """A number of evaluations, or of iterations (the first population is iteration 1)."""

    amount: int
    unit: Literal["evaluations", "iterations"] = "evaluations"

    def __str__(self) -> str:
        return f"{self.amount:,} {self.unit}"
