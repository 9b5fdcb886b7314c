"""The handle through which an algorithm sees its problem and its budget."""

from collections.abc import Callable

import numpy as np

from moobench.arrays import Floats
from moobench.core.budget import Budget
from moobench.core.population import Population
from moobench.errors import InputError
from moobench.kernels.screening import inside, screen
from moobench.kernels.stream import new_stream

# Calls past the budget after which an algorithm is taken never to yield: above one for each member of any population.
_PATIENCE = 250_000


class Run:
    """Evaluates batches of points, counts them and stops counting at the budget."""

    def __init__(
        self,
        function: Callable[[Floats], tuple[Floats, Floats]],
        box: Floats,
        n_obj: int,
        n_constraints: int,
        budget: Budget,
        rng: np.random.Generator,
    ) -> None:
        self.box = box
        self.lower, self.upper = box
        self.n_var = box.shape[1]
        self.n_obj = n_obj
        self.n_constraints = n_constraints
        self.evaluations = 0
        self.iteration = 0
        self.invalid = 0
        self.stream = new_stream(rng)
        self._function = function
        self._budget = budget
        self._by_iterations = budget.unit == "iterations"
        self._limit = 2**62 if self._by_iterations else budget.amount
        self._rng = rng
        self._late_calls = 0

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        return (self.iteration if self._by_iterations else self.evaluations) / self._budget.amount

    def iterations(self, batch: int) -> int:
        """How many iterations the whole run has, at `batch` evaluations each."""
        return self._budget.amount if self._by_iterations else -(-self._budget.amount // batch)

    def sample(self, count: int) -> Floats:
        """Points drawn uniformly within the bounds."""
        return np.minimum(self.lower + self._rng.random((count, self.n_var)) * (self.upper - self.lower), self.upper)

    def clip(self, X: Floats) -> Floats:
        return np.minimum(np.maximum(X, self.lower), self.upper)

    def evaluate(self, X: Floats, penalty: Callable[[Floats], Floats] | None = None) -> Population:
        """Evaluate the rows of X. Rows past the budget are not evaluated, and come back invalid.

        So the last iteration needs no special case. `penalty` maps the constraint values to an amount
        for each point, which is added to all its objectives.
        """
        X = np.array(X, dtype=float, order="C", ndmin=2)
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise InputError(f"run.evaluate was given shape {X.shape}; it needs (points, {self.n_var}), a row a point")
        if not inside(X, self.box):
            raise InputError("run.evaluate was given a point that is NaN or out of bounds; pass it through run.clip")
        count = len(X)
        if count == 0 or count > self._limit - self.evaluations:
            return self._evaluate_what_fits(X, penalty)
        F, G = self._function(X)
        self.evaluations += count
        if penalty and self.n_constraints:
            F = F + penalty(G)[:, None]
        violation = np.empty(count)
        self.invalid += screen(F, G, violation)
        return Population(X, F, violation)

    def _evaluate_what_fits(self, X: Floats, penalty: Callable[[Floats], Floats] | None) -> Population:
        fits = min(len(X), self._limit - self.evaluations)
        rest = Population(X[fits:], np.full((len(X) - fits, self.n_obj), np.inf), np.full(len(X) - fits, np.inf))
        if fits:
            return self.evaluate(X[:fits], penalty) + rest
        self._late_calls += len(X) > 0
        if self._late_calls > _PATIENCE:
            raise InputError("the algorithm goes on past its budget; it must yield a population after each iteration")
        return rest
