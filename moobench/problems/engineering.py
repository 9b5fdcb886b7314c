"""Engineering design problems."""

import itertools
import math

import numpy as np

from moobench.arrays import Floats
from moobench.core.formula import Formula
from moobench.core.problem import Problem, compiled
from moobench.kernels.compiling import lean
from moobench.problems import fronts
from moobench.problems.entry import problem

_RE_SUITE = "as in R. Tanabe and H. Ishibuchi, Applied Soft Computing 89, 2020"
_ROOT2 = 2**0.5


@lean
def _welded_beam(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    h, length, t, b = x[0], x[1], x[2], x[3]
    radius = math.hypot(length, h + t) / 2
    moment = 2 * _ROOT2 * h * length * (length**2 / 12 + (h + t) ** 2 / 4)
    direct, twisting = 6000 / (_ROOT2 * h * length), 6000 * (14 + length / 2) * radius / moment
    shear = math.sqrt(direct**2 + direct * twisting * length / radius + twisting**2)
    buckling = 4.013 * 30e6 / 196 * t * b**3 / 6 * (1 - t * (30 / 48) ** 0.5 / 28)
    f[0], f[1] = 1.10471 * h**2 * length + 0.04811 * t * b * (14 + length), 2.1952 / (b * t**3)
    g[0], g[1], g[2], g[3] = shear - 13600, 504000 / (b * t**2) - 30000, h - b, 6000 - buckling


@problem(
    "Welded beam: cost against deflection",
    "T. Ray and K. M. Liew, 2002, in the form that comes with MOMVO",
    note="pymoo's version has half this polar moment and another buckling constant.",
)
def welded_beam() -> Problem:
    front = fronts.shipped("welded_beam")
    return compiled(Formula(_welded_beam, 2, 4), [0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5], front, fronts.FROM_RUNS)


@lean
def _pressure_vessel(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    shell, head, r, length = x[0], x[1], x[2], x[3]
    cost = 0.6224 * shell * r * length + 1.7781 * head * r**2 + shell**2 * (3.1661 * length + 19.84 * r)
    f[0], f[1] = cost, -math.pi * r**2 * (length + 4 / 3 * r)
    g[0], g[1] = 0.0193 * r - shell, 0.00954 * r - head


@problem(
    "Pressure vessel: cost against volume",
    "B. K. Kannan and S. N. Kramer, 1994",
    status="reconstruction",
    note="of the MOIMO paper's problem, which it does not state: inferred from its figures, "
    "with continuous thicknesses",
)
def pressure_vessel() -> Problem:
    front = fronts.shipped("pressure_vessel")
    lower, upper = [0.0625, 0.0625, 10, 10], [6.1875, 6.1875, 200, 200]
    return compiled(Formula(_pressure_vessel, 2, 2), lower, upper, front, fronts.FROM_RUNS)


@lean
def _crashworthiness(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    a, b, c, d, e = x[0], x[1], x[2], x[3], x[4]
    mass = 1640.2823 + 2.3573285 * a + 2.3220035 * b + 4.5688768 * c + 7.7213633 * d + 4.4559504 * e
    deceleration = (
        6.5856 + a * (1.15 - 0.1106 * a - 0.3695 * d + 0.0861 * e) + b * (0.3628 * d - 1.0427)
        + c * (0.9738 - 0.3437 * c) + d * (0.8364 + 0.1764 * d)
    )  # fmt: skip
    intrusion = (
        -0.0551 + 0.0181 * a + b * (0.1024 - 0.0073 * a - 0.0241 * b + 0.024 * c - 0.0118 * d)
        + c * (0.0421 - 0.0204 * d - 0.008 * e) + 0.0109 * d**2
    )  # fmt: skip
    f[0], f[1], f[2] = mass, deceleration, intrusion


@problem(
    "Frontal crashworthiness: mass, deceleration and intrusion",
    f"X. Liao, Q. Li, X. Yang, W. Zhang and W. Li, 2008, {_RE_SUITE}",
    note="The MOVPS paper prints two signs of f2 wrongly. That this is the MOIMO paper's 'car crash' is inferred.",
)
def crashworthiness() -> Problem:
    return compiled(Formula(_crashworthiness, 3), [1] * 5, 3, fronts.shipped("crashworthiness"), fronts.FROM_RUNS)


@lean
def _satellite_heat_pipe(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    lf, lc, tf, tb, top = x[0], x[1], x[2], x[3], x[4]
    constant = (
        0.3745378 + 2.324128e-2 * lc - 7.209993e-3 * lc**2 + 1.838379e-3 * lf - 5.379707e-5 * lf**2
        + 2.447391e-2 * tf + 2.304583e-3 * tf**2 - 6.483411e-4 * top - 9.232971e-7 * top**2
    )  # fmt: skip
    linear = (
        -0.9352909 - 2.259702e-2 * lc - 4.735652e-3 * lc**2 + 5.382211e-3 * lf - 9.540484e-5 * lf**2
        + 0.2972589 * tf - 0.1052935 * tf**2
    )  # fmt: skip
    square = (
        1.01612 + 0.1102442 * lc - 9.702533e-3 * lc**2 + 5.15048e-3 * lf - 1.232524e-4 * lf**2
        - 0.5422262 * tf - 0.1829687 * tf**2
    )  # fmt: skip
    mass = (
        1313.877 - 75.5 * lc + 11 * lc**2 + 1.402597 * lf - 1.278314e-15 * lf**2
        + 62.38776 * tf - 6.122449 * tf**2 - 380.8 * tb + 1120 * tb**2
    )  # fmt: skip
    f[0], f[1] = -(constant + tb * linear + tb**2 * square), 21 * mass


@problem(
    "Satellite heat pipe: conductance against mass",
    "after M. J. Jeong, T. Kobayashi and S. Yoshimura, 2005",
    status="unverified",
    note="The constants of this response surface could not be checked against a source",
)
def satellite_heat_pipe() -> Problem:
    lower, upper = [10, 1.5, 1, 0.12, -20], [25.4, 2.5, 1.7, 0.22, 60]
    front = fronts.shipped("satellite_heat_pipe")
    return compiled(Formula(_satellite_heat_pipe, 2), lower, upper, front, fronts.FROM_RUNS)


@lean
def _four_bar_truss(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    a, b, c, d = x[0], x[1], x[2], x[3]
    f[0], f[1] = 200 * (2 * a + _ROOT2 * b + math.sqrt(c) + d), 0.02 * (1 / a + _ROOT2 / b - _ROOT2 / c + 1 / d)


@problem(
    "Four-bar truss: volume against displacement",
    f"F. Y. Cheng and X. S. Li, 1999, {_RE_SUITE}",
    status="substitute",
    note="for the MOIMO paper's three-bar truss, which could not be identified",
)
def four_bar_truss() -> Problem:
    formula, lower = Formula(_four_bar_truss, 2), [1, _ROOT2, _ROOT2, 1]

    def optimal(t: Floats) -> Floats:
        """Both objectives are separable, and x3 is best at its least; the others grow in the ratio 1 : root 2."""
        return formula.objectives(np.clip(t[:, None] * [1, _ROOT2, 0, _ROOT2], lower, 3))

    return compiled(formula, lower, 3, lambda count: fronts.curve(optimal, [(1 / _ROOT2, 3)], count))


@lean
def _speed_reducer(x: Floats, _: Floats, f: Floats, g: Floats) -> None:
    b, m, z, l1, l2, d1, d2 = x[0], x[1], x[2], x[3], x[4], x[5], x[6]
    z = np.rint(z)
    volume = (
        0.7854 * b * m**2 * (10 * z**2 / 3 + 14.933 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
        + 7.477 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
    )  # fmt: skip
    stress = math.sqrt((745 * l1 / (m * z)) ** 2 + 1.69e7) / (0.1 * d1**3)
    second_stress = math.sqrt((745 * l2 / (m * z)) ** 2 + 1.575e8) / (0.1 * d2**3)
    f[0], f[1] = volume, stress
    g[0], g[1] = 1 / (b * m**2 * z) - 1 / 27, 1 / (b * m**2 * z**2) - 1 / 397.5
    g[2], g[3] = l1**3 / (m * z * d1**4) - 1 / 1.93, l2**3 / (m * z * d2**4) - 1 / 1.93
    g[4], g[5], g[6] = m * z - 40, b / m - 12, 5 - b / m
    g[7], g[8] = 1.9 - l1 + 1.5 * d1, 1.9 - l2 + 1.1 * d2
    g[9], g[10] = stress - 1300, second_stress - 1100


@problem(
    "Speed reducer: volume against stress",
    f"J. Golinski, 1970, {_RE_SUITE}",
    note="The number of teeth is rounded. Only 0.4% of the box is feasible.",
)
def speed_reducer() -> Problem:
    lower, upper = [2.6, 0.7, 17, 7.3, 7.3, 2.9, 5], [3.6, 0.8, 28, 8.3, 8.3, 3.9, 5.5]
    return compiled(Formula(_speed_reducer, 2, 11), lower, upper, fronts.shipped("speed_reducer"), fronts.FROM_RUNS)


@lean
def _machining(x: Floats, settings: Floats, f: Floats, g: Floats) -> None:
    """The settings have for each objective three slopes, a constant, and the limit of its linear part."""
    for m in range(len(f)):
        row = settings[5 * m :]
        linear = x[0] * row[0] + x[1] * row[1] + x[2] * row[2]
        f[m] = linear + row[3]
        if m < len(g):
            g[m] = linear - row[4]


@problem(
    "Machining: roughness, surface integrity, tool life and removal rate",
    "M. Ghiassi, R. E. DeVor, M. I. Dessouky and B. A. Kijowski, 1984",
    note="The MOVPS paper prints the negatives of these objectives under 'minimize'.",
)
def machining() -> Problem:
    slopes = np.array([[-0.44, 1.16, -0.61], [-0.92, 0.16, -0.43], [1.94, 0.30, 1.04], [-1, -1, -1]])
    limits = np.array([-3.17, -8.04, 18.5])
    formula = Formula(_machining, 4, 3, np.column_stack([slopes, [7.49, 4.31, -21.9, 11.331], [*limits, np.nan]]))

    def corner(constraints: list[int], bounds: dict[int, float]) -> Floats:
        planes = np.vstack([slopes[constraints], np.eye(3)[list(bounds)]])
        return np.linalg.solve(planes, [*limits[constraints], *bounds.values()])

    def front(count: int) -> Floats:
        """The Pareto set is a triangle and a pentagon that share the edge from p to q."""
        p, q = corner([1], {1: 0.69, 2: 4.61}), corner([2], {1: 0.69, 2: 4.61})
        fan = [q, corner([2], {0: 7.09, 1: 0.69}), [7.09, 0.69, 3.91], corner([1], {1: 0.69, 2: 3.91})]
        triangles = [(p, q, corner([1, 2], {2: 4.61})), *((p, a, b) for a, b in itertools.pairwise(fan))]
        weights = fronts.simplex_sample(3, count // 2)
        return fronts.surface(
            formula.objectives(np.vstack([weights @ np.array(corners) for corners in triangles])), count
        )

    return compiled(formula, [6.4, 0.69, 3.91], [7.09, 2.89, 4.61], front)
