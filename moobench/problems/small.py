"""Classic two-objective problems of a few variables."""

import math
from collections.abc import Callable, Sequence

import moocore
import numpy as np

from moobench.arrays import Floats
from moobench.core.formula import Formula
from moobench.core.problem import Problem, columns, compiled
from moobench.kernels.compiling import lean
from moobench.problems import fronts
from moobench.problems.entry import NVar, problem

_SCHAFFER = "J. D. Schaffer, PhD thesis, Vanderbilt University, 1984"
_DEB = "K. Deb, Multi-Objective Optimization Using Evolutionary Algorithms, 2001"
_OPEN = 1e-9  # keeps a piece clear of an end that another piece dominates


def _along(
    formula: Formula, path: Callable[[Floats], Floats], pieces: Sequence[tuple[float, float]]
) -> Callable[[int], Floats]:
    """The front of a problem whose optimal points lie on `path`."""
    return lambda count: fronts.curve(lambda t: formula.objectives(path(t)), pieces, count)


@lean
def _sch1(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    f[0], f[1] = x[0] ** 2, (x[0] - 2) ** 2


@problem("Two parabolas", _SCHAFFER)
def sch1() -> Problem:
    formula = Formula(_sch1, 2)
    return compiled(formula, -10, 10, _along(formula, columns, [(0, 2)]))


@lean
def _sch2(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    t = x[0]
    f[0], f[1] = -t if t <= 1 else t - 2 if t <= 3 else abs(t - 4), (t - 5) ** 2


@problem("Front in two pieces", _SCHAFFER)
def sch2() -> Problem:
    formula = Formula(_sch2, 2)
    return compiled(formula, -5, 10, _along(formula, columns, [(1, 2 - _OPEN), (4, 5)]))


@lean
def _fonseca(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    well, first, second = len(x) ** -0.5, 0.0, 0.0
    for j in range(len(x)):
        first, second = first + (x[j] - well) ** 2, second + (x[j] + well) ** 2
    f[0], f[1] = 1 - math.exp(-first), 1 - math.exp(-second)


@problem("Concave front between two Gaussian wells", "C. M. Fonseca and P. J. Fleming, 1995")
def fonseca(n_var: NVar = 3) -> Problem:
    formula = Formula(_fonseca, 2)
    return compiled(formula, [-4] * n_var, 4, _along(formula, columns, [(-1, 1)]))  # one variable gives the same front


@lean
def _kursawe(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    f[0], f[1] = -10 * (math.exp(-0.2 * math.hypot(x[0], x[1])) + math.exp(-0.2 * math.hypot(x[1], x[2]))), 0.0
    for j in range(3):
        f[1] += abs(x[j]) ** 0.8 + 5 * math.sin(x[j] ** 3)


@problem("Front in pieces, multimodal", "F. Kursawe, PPSN I, 1991")
def kursawe() -> Problem:
    return compiled(Formula(_kursawe, 2), [-5] * 3, 5, fronts.shipped("kursawe"), fronts.FROM_RUNS)


@lean
def _bel(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    x, y = point[0], point[1]
    f[0], f[1] = y - 2 * x, 2 * x + y
    g[0], g[1] = y - x - 1, x + y - 7


@problem("Linear, with two constraints", "A. D. Belegundu, D. V. Murthy, R. R. Salagame and E. W. Constans, 1994")
def bel() -> Problem:
    formula = Formula(_bel, 2, 2)
    return compiled(formula, 0, [5, 3], _along(formula, fronts.through((0, 0), (5, 0)), [(0, 1)]))


@lean
def _bnh(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    x, y = point[0], point[1]
    f[0], f[1] = 4 * x**2 + 4 * y**2, (x - 5) ** 2 + (y - 5) ** 2
    g[0], g[1] = (x - 5) ** 2 + y**2 - 25, 7.7 - (x - 8) ** 2 - (y + 3) ** 2


@problem("Convex front, with two constraints", "T. T. Binh and U. Korn, 1997")
def bnh() -> Problem:
    formula = Formula(_bnh, 2, 2)
    return compiled(formula, 0, [5, 3], _along(formula, fronts.through((0, 0), (3, 3), (5, 3)), [(0, 2)]))


@lean
def _constr(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    x, y = point[0], point[1]
    f[0], f[1] = x, (1 + y) / x
    g[0], g[1] = 6 - 9 * x - y, 1 - 9 * x + y


@problem("Front partly on a constraint", _DEB)
def constr() -> Problem:
    formula, path = Formula(_constr, 2, 2), fronts.through((7 / 18, 2.5), (2 / 3, 0), (1, 0))
    return compiled(formula, [0.1, 0], [1, 5], _along(formula, path, [(0, 2)]))


@lean
def _ctp1(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    x, y = point[0], point[1]
    f[0], f[1] = x, (1 + y) * math.exp(-x / (1 + y))
    g[0], g[1] = 0.858 * math.exp(-0.541 * x) - f[1], 0.728 * math.exp(-0.295 * x) - f[1]


@problem("Front with two kinks, with the rounded constants of the GChPO paper", _DEB)
def ctp1() -> Problem:
    formula = Formula(_ctp1, 2, 2)

    def optimal(f1: Floats) -> Floats:
        """The curve y = 0, lifted to where both constraints hold."""
        F, G = formula(columns(f1, 0 * f1))
        return columns(f1, F[:, 1] + G.max(axis=1, initial=0))

    return compiled(formula, 0, [1, 1], lambda count: fronts.curve(optimal, [(0, 1)], count))


@lean
def _osy(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    f[0] = -(25 * (x[0] - 2) ** 2 + (x[1] - 2) ** 2 + (x[2] - 1) ** 2 + (x[3] - 4) ** 2 + (x[4] - 1) ** 2)
    f[1] = x[0] ** 2 + x[1] ** 2 + x[2] ** 2 + x[3] ** 2 + x[4] ** 2 + x[5] ** 2
    g[0], g[1], g[2], g[3] = 2 - x[0] - x[1], x[0] + x[1] - 6, x[1] - x[0] - 2, x[0] - 3 * x[1] - 2
    g[4], g[5] = (x[2] - 3) ** 2 + x[3] - 4, 4 - (x[4] - 3) ** 2 - x[5]


@problem("Front in five segments, with six constraints", "A. Osyczka and S. Kundu, 1995")
def osy() -> Problem:
    x1, x3 = 4.056543012431, 3.731684756057  # where the third and fourth segments cross
    path = fronts.through(
        (5, 1, 5, 0, 5, 0), (5, 1, 1, 0, 5, 0), (5, 1, 5, 0, 1, 0), (5, 1, 1, 0, 1, 0), (x1, (x1 - 2) / 3, 1, 0, 1, 0),
        (0, 2, x3, 0, 1, 0), (0, 2, 1, 0, 1, 0), (1, 1, 1, 0, 1, 0),
    )  # fmt: skip
    formula = Formula(_osy, 2, 6)
    return compiled(formula, [0, 0, 1, 0, 1, 0], [10, 10, 5, 6, 5, 10], _along(formula, path, [(0, 1), (2, 4), (5, 7)]))


@lean
def _srn(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    x, y = point[0], point[1]
    f[0], f[1] = 2 + (x - 2) ** 2 + (y - 1) ** 2, 9 * x - (y - 1) ** 2
    g[0], g[1] = x**2 + y**2 - 225, x - 3 * y + 10


@problem("Front in three segments, with two constraints", "N. Srinivas and K. Deb, Evolutionary Computation 2(3), 1994")
def srn() -> Problem:
    def path(t: Floats) -> Floats:
        x, y = fronts.through((1.1, 3.7), (-2.5, 2.5), (-2.5, 218.75**0.5), (-4.840977370875, 15))(t).T
        return columns(x, np.minimum(y, np.sqrt(225 - x**2)))

    formula = Formula(_srn, 2, 2)
    return compiled(formula, [-20, -20], 20, _along(formula, path, [(0, 3)]))


@lean
def _tnk(point: Floats, _: Floats, f: Floats, g: Floats) -> None:
    f[0], f[1] = x, y = point[0], point[1]
    g[0], g[1] = 1 + 0.1 * math.cos(16 * math.atan2(x, y)) - x**2 - y**2, (x - 0.5) ** 2 + (y - 0.5) ** 2 - 0.5


@problem("Front in pieces on a wavy constraint", "M. Tanaka, H. Watanabe, Y. Furukawa and T. Tanino, 1995")
def tnk() -> Problem:
    def boundary(angle: Floats) -> Floats:
        return np.sqrt(1 + 0.1 * np.cos(16 * angle))[:, None] * columns(np.sin(angle), np.cos(angle))

    def front(count: int) -> Floats:
        crossing = 0.040099955671  # the angle at which the second constraint cuts the boundary
        angles = np.linspace(crossing, np.pi / 2 - crossing, 100_001)
        optimal = np.flatnonzero(moocore.is_nondominated(boundary(angles)))
        pieces = np.split(angles[optimal], np.flatnonzero(np.diff(optimal) > 1) + 1)
        return fronts.curve(boundary, [(piece[0], piece[-1]) for piece in pieces], count)

    return compiled(Formula(_tnk, 2, 2), 0, [np.pi, np.pi], front)
