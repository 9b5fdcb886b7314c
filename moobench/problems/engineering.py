"""Engineering design problems."""

import itertools

import numpy as np

from moobench.arrays import Floats
from moobench.core.problem import BuiltIn, Problem, columns
from moobench.problems import fronts
from moobench.problems.entry import problem

_RE_SUITE = "as in R. Tanabe and H. Ishibuchi, Applied Soft Computing 89, 2020"
_ROOT2 = 2**0.5


@problem(
    "Welded beam: cost against deflection",
    "T. Ray and K. M. Liew, 2002, in the form that comes with MOMVO",
    note="pymoo's version has half this polar moment and another buckling constant.",
)
def welded_beam() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        h, length, t, b = X.T
        radius = np.hypot(length, h + t) / 2
        moment = 2 * _ROOT2 * h * length * (length**2 / 12 + (h + t) ** 2 / 4)
        direct, twisting = 6000 / (_ROOT2 * h * length), 6000 * (14 + length / 2) * radius / moment
        shear = np.sqrt(direct**2 + direct * twisting * length / radius + twisting**2)
        buckling = 4.013 * 30e6 / 196 * t * b**3 / 6 * (1 - t * (30 / 48) ** 0.5 / 28)
        F = columns(1.10471 * h**2 * length + 0.04811 * t * b * (14 + length), 2.1952 / (b * t**3))
        return F, columns(shear - 13600, 504000 / (b * t**2) - 30000, h - b, 6000 - buckling)

    front = fronts.shipped("welded_beam")
    return BuiltIn(evaluate, [0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5], 2, front, 4, fronts.FROM_RUNS)


@problem(
    "Pressure vessel: cost against volume",
    "B. K. Kannan and S. N. Kramer, 1994",
    status="reconstruction",
    note="of the MOIMO paper's problem, which it does not state: inferred from its figures, "
    "with continuous thicknesses",
)
def pressure_vessel() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        shell, head, r, length = X.T
        cost = 0.6224 * shell * r * length + 1.7781 * head * r**2 + shell**2 * (3.1661 * length + 19.84 * r)
        return columns(cost, -np.pi * r**2 * (length + 4 / 3 * r)), columns(0.0193 * r - shell, 0.00954 * r - head)

    front = fronts.shipped("pressure_vessel")
    return BuiltIn(evaluate, [0.0625, 0.0625, 10, 10], [6.1875, 6.1875, 200, 200], 2, front, 2, fronts.FROM_RUNS)


@problem(
    "Frontal crashworthiness: mass, deceleration and intrusion",
    f"X. Liao, Q. Li, X. Yang, W. Zhang and W. Li, 2008, {_RE_SUITE}",
    note="The MOVPS paper prints two signs of f2 wrongly. That this is the MOIMO paper's 'car crash' is inferred.",
)
def crashworthiness() -> Problem:
    def evaluate(X: Floats) -> Floats:
        a, b, c, d, e = X.T
        mass = 1640.2823 + 2.3573285 * a + 2.3220035 * b + 4.5688768 * c + 7.7213633 * d + 4.4559504 * e
        deceleration = (
            6.5856 + a * (1.15 - 0.1106 * a - 0.3695 * d + 0.0861 * e) + b * (0.3628 * d - 1.0427)
            + c * (0.9738 - 0.3437 * c) + d * (0.8364 + 0.1764 * d)
        )  # fmt: skip
        intrusion = (
            -0.0551 + 0.0181 * a + b * (0.1024 - 0.0073 * a - 0.0241 * b + 0.024 * c - 0.0118 * d)
            + c * (0.0421 - 0.0204 * d - 0.008 * e) + 0.0109 * d**2
        )  # fmt: skip
        return columns(mass, deceleration, intrusion)

    return BuiltIn(evaluate, [1] * 5, 3, 3, fronts.shipped("crashworthiness"), front_note=fronts.FROM_RUNS)


@problem(
    "Satellite heat pipe: conductance against mass",
    "after M. J. Jeong, T. Kobayashi and S. Yoshimura, 2005",
    status="unverified",
    note="The constants of this response surface could not be checked against a source",
)
def satellite_heat_pipe() -> Problem:
    def evaluate(X: Floats) -> Floats:
        lf, lc, tf, tb, top = X.T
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
        return columns(-(constant + tb * linear + tb**2 * square), 21 * mass)

    lower, upper = [10, 1.5, 1, 0.12, -20], [25.4, 2.5, 1.7, 0.22, 60]
    return BuiltIn(evaluate, lower, upper, 2, fronts.shipped("satellite_heat_pipe"), front_note=fronts.FROM_RUNS)


@problem(
    "Four-bar truss: volume against displacement",
    f"F. Y. Cheng and X. S. Li, 1999, {_RE_SUITE}",
    status="substitute",
    note="for the MOIMO paper's three-bar truss, which could not be identified",
)
def four_bar_truss() -> Problem:
    def evaluate(X: Floats) -> Floats:
        a, b, c, d = X.T
        return columns(200 * (2 * a + _ROOT2 * b + np.sqrt(c) + d), 0.02 * (1 / a + _ROOT2 / b - _ROOT2 / c + 1 / d))

    def optimal(t: Floats) -> Floats:
        """Both objectives are separable, and x3 is best at its least; the others grow in the ratio 1 : root 2."""
        return evaluate(np.clip(t[:, None] * [1, _ROOT2, 0, _ROOT2], [1, _ROOT2, _ROOT2, 1], 3))

    return BuiltIn(
        evaluate, [1, _ROOT2, _ROOT2, 1], 3, 2, lambda count: fronts.curve(optimal, [(1 / _ROOT2, 3)], count)
    )


@problem(
    "Speed reducer: volume against stress",
    f"J. Golinski, 1970, {_RE_SUITE}",
    note="The number of teeth is rounded. Only 0.4% of the box is feasible.",
)
def speed_reducer() -> Problem:
    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        b, m, z, l1, l2, d1, d2 = X.T
        z = np.round(z)
        volume = (
            0.7854 * b * m**2 * (10 * z**2 / 3 + 14.933 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
            + 7.477 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
        )  # fmt: skip
        stress = np.sqrt((745 * l1 / (m * z)) ** 2 + 1.69e7) / (0.1 * d1**3)
        second_stress = np.sqrt((745 * l2 / (m * z)) ** 2 + 1.575e8) / (0.1 * d2**3)
        return columns(volume, stress), columns(
            1 / (b * m**2 * z) - 1 / 27,
            1 / (b * m**2 * z**2) - 1 / 397.5,
            l1**3 / (m * z * d1**4) - 1 / 1.93,
            l2**3 / (m * z * d2**4) - 1 / 1.93,
            m * z - 40,
            b / m - 12,
            5 - b / m,
            1.9 - l1 + 1.5 * d1,
            1.9 - l2 + 1.1 * d2,
            stress - 1300,
            second_stress - 1100,
        )

    lower, upper = [2.6, 0.7, 17, 7.3, 7.3, 2.9, 5], [3.6, 0.8, 28, 8.3, 8.3, 3.9, 5.5]
    return BuiltIn(evaluate, lower, upper, 2, fronts.shipped("speed_reducer"), 11, fronts.FROM_RUNS)


@problem(
    "Machining: roughness, surface integrity, tool life and removal rate",
    "M. Ghiassi, R. E. DeVor, M. I. Dessouky and B. A. Kijowski, 1984",
    note="The MOVPS paper prints the negatives of these objectives under 'minimize'.",
)
def machining() -> Problem:
    slopes = np.array([[-0.44, 1.16, -0.61], [-0.92, 0.16, -0.43], [1.94, 0.30, 1.04], [-1, -1, -1]])
    limits = np.array([-3.17, -8.04, 18.5])

    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        linear = np.einsum("pv,ov->po", X, slopes, order="C")
        return linear + np.array([7.49, 4.31, -21.9, 11.331]), linear[:, :3] - limits

    def corner(constraints: list[int], bounds: dict[int, float]) -> Floats:
        planes = np.vstack([slopes[constraints], np.eye(3)[list(bounds)]])
        return np.linalg.solve(planes, [*limits[constraints], *bounds.values()])

    def front(count: int) -> Floats:
        """The Pareto set is a triangle and a pentagon that share the edge from p to q."""
        p, q = corner([1], {1: 0.69, 2: 4.61}), corner([2], {1: 0.69, 2: 4.61})
        fan = [q, corner([2], {0: 7.09, 1: 0.69}), [7.09, 0.69, 3.91], corner([1], {1: 0.69, 2: 3.91})]
        triangles = [(p, q, corner([1, 2], {2: 4.61})), *((p, a, b) for a, b in itertools.pairwise(fan))]
        weights = fronts.simplex_sample(3, count // 2)
        return fronts.surface(evaluate(np.vstack([weights @ np.array(corners) for corners in triangles]))[0], count)

    return BuiltIn(evaluate, [6.4, 0.69, 3.91], [7.09, 2.89, 4.61], 4, front, 3)
