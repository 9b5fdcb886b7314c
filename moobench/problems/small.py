"""Classic two-objective problems of a few variables."""

from collections.abc import Callable, Sequence

import moocore
import numpy as np

from moobench.arrays import Floats
from moobench.core.problem import BuiltIn, Problem, columns
from moobench.problems import fronts
from moobench.problems.entry import NVar, problem

_SCHAFFER = "J. D. Schaffer, PhD thesis, Vanderbilt University, 1984"
_DEB = "K. Deb, Multi-Objective Optimization Using Evolutionary Algorithms, 2001"
_OPEN = 1e-9  # keeps a piece clear of an end that another piece dominates


def _along(
    evaluate: Callable[[Floats], tuple[Floats, Floats]],
    path: Callable[[Floats], Floats],
    pieces: Sequence[tuple[float, float]],
) -> Callable[[int], Floats]:
    """The front of a constrained problem whose optimal points lie on `path`."""
    return lambda count: fronts.curve(lambda t: evaluate(path(t))[0], pieces, count)


@problem("Two parabolas", _SCHAFFER)
def sch1() -> Problem:
    def evaluate(X: Floats) -> Floats:
        return np.square(X - [0, 2])

    return BuiltIn(evaluate, -10, 10, 2, lambda count: fronts.curve(lambda t: evaluate(t[:, None]), [(0, 2)], count))


@problem("Front in two pieces", _SCHAFFER)
def sch2() -> Problem:
    def objectives(x: Floats) -> Floats:
        return columns(np.interp(x, [-5, 1, 3, 4, 10], [5, -1, 1, 0, 6]), (x - 5) ** 2)

    return BuiltIn(
        lambda X: objectives(X[:, 0]), -5, 10, 2, lambda n: fronts.curve(objectives, [(1, 2 - _OPEN), (4, 5)], n)
    )


@problem("Concave front between two Gaussian wells", "C. M. Fonseca and P. J. Fleming, 1995")
def fonseca(n_var: NVar = 3) -> Problem:
    def evaluate(X: Floats) -> Floats:
        r = X.shape[1] ** -0.5
        return 1 - np.exp(-columns(np.square(X - r).sum(axis=1), np.square(X + r).sum(axis=1)))

    return BuiltIn(evaluate, [-4] * n_var, 4, 2, lambda n: fronts.curve(lambda t: evaluate(t[:, None]), [(-1, 1)], n))


@problem("Front in pieces, multimodal", "F. Kursawe, PPSN I, 1991")
def kursawe() -> Problem:
    def evaluate(X: Floats) -> Floats:
        f1 = -10 * np.exp(-0.2 * np.hypot(X[:, :-1], X[:, 1:])).sum(axis=1)
        return columns(f1, (np.abs(X) ** 0.8 + 5 * np.sin(X**3)).sum(axis=1))

    return BuiltIn(evaluate, [-5] * 3, 5, 2, fronts.shipped("kursawe"), front_note=fronts.FROM_RUNS)


@problem("Linear, with two constraints", "A. D. Belegundu, D. V. Murthy, R. R. Salagame and E. W. Constans, 1994")
def bel() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        return columns(y - 2 * x, 2 * x + y), columns(y - x - 1, x + y - 7)

    return BuiltIn(evaluate, 0, [5, 3], 2, _along(evaluate, fronts.through((0, 0), (5, 0)), [(0, 1)]), 2)


@problem("Convex front, with two constraints", "T. T. Binh and U. Korn, 1997")
def bnh() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        F = columns(4 * x**2 + 4 * y**2, (x - 5) ** 2 + (y - 5) ** 2)
        return F, columns((x - 5) ** 2 + y**2 - 25, 7.7 - (x - 8) ** 2 - (y + 3) ** 2)

    return BuiltIn(evaluate, 0, [5, 3], 2, _along(evaluate, fronts.through((0, 0), (3, 3), (5, 3)), [(0, 2)]), 2)


@problem("Front partly on a constraint", _DEB)
def constr() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        return columns(x, (1 + y) / x), columns(6 - 9 * x - y, 1 - 9 * x + y)

    path = fronts.through((7 / 18, 2.5), (2 / 3, 0), (1, 0))
    return BuiltIn(evaluate, [0.1, 0], [1, 5], 2, _along(evaluate, path, [(0, 2)]), 2)


@problem("Front with two kinks, with the rounded constants of the GChPO paper", _DEB)
def ctp1() -> Problem:
    def floors(f1: Floats) -> Floats:
        return columns(0.858 * np.exp(-0.541 * f1), 0.728 * np.exp(-0.295 * f1))

    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        f2 = (1 + y) * np.exp(-x / (1 + y))
        return columns(x, f2), floors(x) - f2[:, None]

    def optimal(f1: Floats) -> Floats:
        return columns(f1, np.maximum(np.exp(-f1), floors(f1).max(axis=1)))

    return BuiltIn(evaluate, 0, [1, 1], 2, lambda count: fronts.curve(optimal, [(0, 1)], count), 2)


@problem("Front in five segments, with six constraints", "A. Osyczka and S. Kundu, 1995")
def osy() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        a, b, c, d, e, f = X.T
        f1 = -(25 * (a - 2) ** 2 + (b - 2) ** 2 + (c - 1) ** 2 + (d - 4) ** 2 + (e - 1) ** 2)
        G = columns(2 - a - b, a + b - 6, b - a - 2, a - 3 * b - 2, (c - 3) ** 2 + d - 4, 4 - (e - 3) ** 2 - f)
        return columns(f1, np.square(X).sum(axis=1)), G

    x1, x3 = 4.056543012431, 3.731684756057  # where the third and fourth segments cross
    path = fronts.through(
        (5, 1, 5, 0, 5, 0), (5, 1, 1, 0, 5, 0), (5, 1, 5, 0, 1, 0), (5, 1, 1, 0, 1, 0), (x1, (x1 - 2) / 3, 1, 0, 1, 0),
        (0, 2, x3, 0, 1, 0), (0, 2, 1, 0, 1, 0), (1, 1, 1, 0, 1, 0),
    )  # fmt: skip
    front = _along(evaluate, path, [(0, 1), (2, 4), (5, 7)])
    return BuiltIn(evaluate, [0, 0, 1, 0, 1, 0], [10, 10, 5, 6, 5, 10], 2, front, 6)


@problem("Front in three segments, with two constraints", "N. Srinivas and K. Deb, Evolutionary Computation 2(3), 1994")
def srn() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        return columns(2 + (x - 2) ** 2 + (y - 1) ** 2, 9 * x - (y - 1) ** 2), columns(
            x**2 + y**2 - 225, x - 3 * y + 10
        )

    def path(t: Floats) -> Floats:
        x, y = fronts.through((1.1, 3.7), (-2.5, 2.5), (-2.5, 218.75**0.5), (-4.840977370875, 15))(t).T
        return columns(x, np.minimum(y, np.sqrt(225 - x**2)))

    return BuiltIn(evaluate, [-20, -20], 20, 2, _along(evaluate, path, [(0, 3)]), 2)


@problem("Front in pieces on a wavy constraint", "M. Tanaka, H. Watanabe, Y. Furukawa and T. Tanino, 1995")
def tnk() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        x, y = X.T
        wave = 1 + 0.1 * np.cos(16 * np.arctan2(x, y)) - x**2 - y**2
        return X.copy(), columns(wave, (x - 0.5) ** 2 + (y - 0.5) ** 2 - 0.5)

    def boundary(angle: Floats) -> Floats:
        return np.sqrt(1 + 0.1 * np.cos(16 * angle))[:, None] * columns(np.sin(angle), np.cos(angle))

    def front(count: int) -> Floats:
        angles = np.linspace(
            0.040099955671, np.pi / 2 - 0.040099955671, 100_001
        )  # between the crossings with the second constraint
        optimal = np.flatnonzero(moocore.is_nondominated(boundary(angles)))
        pieces = np.split(angles[optimal], np.flatnonzero(np.diff(optimal) > 1) + 1)
        return fronts.curve(boundary, [(piece[0], piece[-1]) for piece in pieces], count)

    return BuiltIn(evaluate, 0, [np.pi, np.pi], 2, front, 2)
