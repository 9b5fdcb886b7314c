"""Evaluated points."""

from typing import Any

import numpy as np

from moobench.arrays import Floats, Indices, Mask
from moobench.kernels.crowding import best_first
from moobench.kernels.sorting import dominates_rows, first_front, sort_fronts


class Population:
    """Rows of variables `X`, minimised objectives `F` and total constraint `violation` (0 where feasible).

    An invalid point (a NaN or infinite value, or past the budget) is infinite in `F` and `violation`.
    Index with a slice, a mask or row numbers; join two with `+`.
    """

    __slots__ = ("F", "X", "violation")

    def __init__(self, X: Floats, F: Floats, violation: Floats) -> None:
        self.X = X
        self.F = F
        self.violation = violation

    def __len__(self) -> int:
        return len(self.F)

    def __getitem__(self, rows: Any) -> "Population":
        rows = np.arange(len(self))[rows] if isinstance(rows, slice) else np.atleast_1d(rows)
        if rows.dtype == bool:
            rows = rows.nonzero()[0]
        return Population(self.X.take(rows, 0), self.F.take(rows, 0), self.violation.take(rows))

    def __add__(self, other: "Population") -> "Population":
        join = np.concatenate
        return Population(join((self.X, other.X)), join((self.F, other.F)), join((self.violation, other.violation)))

    def ranks(self) -> Indices:
        """Each point's non-dominated front, from 0. Feasible points come first, then smaller violations."""
        return sort_fronts(self.F, self.violation)[0]

    def best(self, count: int) -> "Population":
        """The best `count` points, best first: by rank, then by larger crowding distance."""
        return self[best_first(self.F, self.violation, min(int(count), len(self)))]

    def front(self) -> "Population":
        """The distinct non-dominated points."""
        return self[first_front(self.F, self.violation, True)]

    def dominates(self, other: "Population") -> Mask:
        """Row by row, whether this point dominates the other."""
        if len(other) != len(self):
            raise ValueError(f"cannot compare {len(self)} points with {len(other)} row by row")
        return dominates_rows(self.F, self.violation, other.F, other.violation)

    def replaced(self, where: Mask, other: "Population") -> "Population":
        """A copy that has the other's rows where the mask is true."""
        return Population(
            np.where(where[:, None], other.X, self.X),
            np.where(where[:, None], other.F, self.F),
            np.where(where, other.violation, self.violation),
        )


def finite_objectives(population: Population) -> Floats:
    """F with each invalid point moved to the worst valid values, for arithmetic that infinity would spoil."""
    valid = population.violation < np.inf
    if valid.all():
        return population.F
    return np.where(valid[:, None], population.F, population.F[valid].max(axis=0) if valid.any() else 0.0)


def overwrite(population: Population, rows: Indices, newcomers: Population) -> None:
    population.X[rows], population.F[rows], population.violation[rows] = newcomers.X, newcomers.F, newcomers.violation
