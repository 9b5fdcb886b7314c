"""Single-objective functions of any number of variables: F1-F13 of the classic 23, and the GChPO paper's."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.core.problem import MAX_VARIABLES, BuiltIn, Problem
from moobench.problems.entry import ProblemEntry, problem

CITATION = "X. Yao, Y. Liu and G. Lin, IEEE Transactions on Evolutionary Computation 3(2), 1999"
_SCHWEFEL_AT = 420.968746359982


def _numbers(X: Floats) -> Floats:
    return np.arange(1, X.shape[1] + 1)


def sphere(X: Floats) -> Floats:
    return np.square(X).sum(axis=1)


def rosenbrock(X: Floats) -> Floats:
    return (100 * (X[:, 1:] - X[:, :-1] ** 2) ** 2 + (X[:, :-1] - 1) ** 2).sum(axis=1)


def rastrigin_sum(X: Floats) -> Floats:
    return (X**2 - 10 * np.cos(2 * np.pi * X) + 10).sum(axis=1)


def ackley_value(X: Floats) -> Floats:
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt((X**2).mean(axis=1))) - np.exp(np.cos(2 * np.pi * X).mean(axis=1))


def griewank(X: Floats) -> Floats:
    return sphere(X) / 4000 - np.cos(X / np.sqrt(_numbers(X))).prod(axis=1) + 1


def _schwefel(X: Floats) -> Floats:
    X = np.where(np.abs(X) > 500, (X + 500) % 1000 - 500, X)  # a shift wraps round: beyond 500 lie deeper minima
    return -(X * np.sin(np.sqrt(np.abs(X)))).sum(axis=1)


def _sum_and_product(X: Floats) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.abs(X).sum(axis=1) + np.abs(X).prod(axis=1)


def _quartic(X: Floats) -> Floats:
    return (_numbers(X) * np.square(X * X)).sum(axis=1)


def _wall(X: Floats, start: float) -> Floats:
    return 100 * sphere(np.maximum(np.abs(X) - start, 0) ** 2)


def _penalised_first(X: Floats) -> Floats:
    offset = (X + 1) / 4
    ripple = 10 * np.sin(np.pi * (1 + offset)) ** 2
    chain = (offset[:, :-1] ** 2 * (1 + ripple[:, 1:])).sum(axis=1)
    return np.pi / X.shape[1] * (ripple[:, 0] + chain + offset[:, -1] ** 2) + _wall(X, 10)


def _penalised_second(X: Floats) -> Floats:
    ripple = np.sin(3 * np.pi * X) ** 2
    chain = ((X[:, :-1] - 1) ** 2 * (1 + ripple[:, 1:])).sum(axis=1)
    return 0.1 * (ripple[:, 0] + chain + (X[:, -1] - 1) ** 2 * (1 + np.sin(2 * np.pi * X[:, -1]) ** 2)) + _wall(X, 5)


def _member(
    title: str, function: Callable[[Floats], Floats], bound: float, at: float = 0, usual: int = 30, noisy: bool = False
) -> ProblemEntry:
    """A function on [-bound, bound]^n whose minimum has every variable equal to `at`."""

    @problem(title, CITATION)
    def build(
        n_var: Annotated[int, Interval(ge=1, le=MAX_VARIABLES), "number of variables"] = usual,
        shift: Annotated[
            float, Interval(ge=-bound - at, le=bound - at), "moves the optimum this far along every variable"
        ] = 0.0,
    ) -> Problem:
        def evaluate(X: Floats) -> Floats:
            values = function(X - shift)
            # The runner seeds numpy's global generator for every run.
            return (values + np.random.random(len(X)) if noisy else values)[:, None]

        return BuiltIn(evaluate, [-bound] * n_var, bound, 1, function(np.full((1, n_var), float(at))))

    return build


f1 = _member("Sphere", sphere, 100)
f2 = _member("Schwefel 2.22", _sum_and_product, 10)
f3 = _member("Schwefel 1.2", lambda X: sphere(X.cumsum(axis=1)), 100)
f4 = _member("Schwefel 2.21", lambda X: np.abs(X).max(axis=1), 100)
f5 = _member("Rosenbrock", rosenbrock, 30, at=1)
f6 = _member("Step", lambda X: sphere(np.floor(X + 0.5)), 100)
f7 = _member("Quartic with noise", _quartic, 1.28, noisy=True)
f8 = _member("Schwefel 2.26", _schwefel, 500, at=_SCHWEFEL_AT)
f9 = _member("Rastrigin", rastrigin_sum, 5.12)
f10 = _member("Ackley", ackley_value, 32)
f11 = _member("Griewank", griewank, 600)
f12 = _member("Penalised function 1", _penalised_first, 50, at=-1)
f13 = _member("Penalised function 2", _penalised_second, 50, at=1)

rastrigin = _member("Rastrigin, at the GChPO paper's size", rastrigin_sum, 5.12, usual=2)
ackley = _member("Ackley, at the GChPO paper's size", ackley_value, 32.8, usual=2)
schwefel = _member(
    "Schwefel 2.26 raised to a minimum near 0, at the GChPO paper's size",
    lambda X: 418.9829 * X.shape[1] + _schwefel(X),
    500,
    at=_SCHWEFEL_AT,
    usual=5,
)
