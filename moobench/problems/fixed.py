"""Single-objective functions of a fixed size: F14-F23 of the classic 23, and Shubert's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats
from moobench.core.problem import BuiltIn
from moobench.problems.entry import ProblemEntry
from moobench.problems.scalable import CITATION

_HOLES = np.array([(a, b) for b in range(-32, 33, 16) for a in range(-32, 33, 16)])
_KOWALIK_DATA = np.array([0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246])
_KOWALIK_RATES = 1 / np.array([0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16])
_HARTMANN3 = (
    [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
    [[0.3689, 0.117, 0.2673], [0.4699, 0.4387, 0.747], [0.1091, 0.8732, 0.5547], [0.03815, 0.5743, 0.8828]],
)
_HARTMANN6 = (
    [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886],
        [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665],
        [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ],
)
_SHEKEL_WELLS = np.array(
    [[4] * 4, [1] * 4, [8] * 4, [6] * 4, [3, 7] * 2, [2, 9] * 2, [5, 5, 3, 3], [8, 1] * 2, [6, 2] * 2, [7, 3.6] * 2]
)
_SHEKEL_WIDTHS = np.array([0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5])


def _shubert(X: Floats) -> Floats:
    i = np.arange(1, 6)
    return (i * np.cos((i + 1) * X[:, :, None] + i)).sum(axis=2).prod(axis=1)


def _foxholes(X: Floats) -> Floats:
    squares = (X[:, None] - _HOLES) ** 2
    return 1 / (1 / 500 + (1 / (np.arange(1, 26) + (squares * squares * squares).sum(axis=2))).sum(axis=1))


def _kowalik(X: Floats) -> Floats:
    (x1, x2, x3, x4), b = X.T[:, :, None], _KOWALIK_RATES
    with np.errstate(divide="ignore", invalid="ignore"):
        return ((_KOWALIK_DATA - x1 * (b**2 + b * x2) / (b**2 + b * x3 + x4)) ** 2).sum(axis=1)


def _camel(X: Floats) -> Floats:
    x, y = X.T
    return 4 * x**2 - 2.1 * x**4 + x**6 / 3 + x * y - 4 * y**2 + 4 * y**4


def _branin(X: Floats) -> Floats:
    x, y = X.T
    return (y - 5.1 * x**2 / (4 * np.pi**2) + 5 * x / np.pi - 6) ** 2 + 10 * (1 - 1 / (8 * np.pi)) * np.cos(x) + 10


def _goldstein_price(X: Floats) -> Floats:
    x, y = X.T
    first = 1 + (x + y + 1) ** 2 * (19 - 14 * x + 3 * x**2 - 14 * y + 6 * x * y + 3 * y**2)
    return first * (30 + (2 * x - 3 * y) ** 2 * (18 - 32 * x + 12 * x**2 + 48 * y - 36 * x * y + 27 * y**2))


def _hartmann(steepness: Any, centres: Any, X: Floats) -> Floats:
    return -(np.exp(-((X[:, None] - np.array(centres)) ** 2 * steepness).sum(axis=2)) * [1, 1.2, 3, 3.2]).sum(axis=1)


def _shekel(wells: int, X: Floats) -> Floats:
    return -(1 / (((X[:, None] - _SHEKEL_WELLS[:wells]) ** 2).sum(axis=2) + _SHEKEL_WIDTHS[:wells])).sum(axis=1)


def _member(
    title: str,
    function: Callable[[Floats], Floats],
    lower: ArrayLike,
    upper: ArrayLike,
    least: float,
    citation: str = CITATION,
) -> ProblemEntry:
    return ProblemEntry(
        function=lambda: BuiltIn(lambda X: function(X)[:, None], lower, upper, 1, least), title=title, citation=citation
    )


shubert = _member("Shubert", _shubert, [-5.12] * 2, 5.12, -186.7309088, "B. O. Shubert, 1972")
f14 = _member("Shekel's foxholes", _foxholes, [-65.536] * 2, 65.536, 0.9980038378)
f15 = _member("Kowalik", _kowalik, [-5] * 4, 5, 3.074859878e-4)
f16 = _member("Six-hump camel", _camel, [-5] * 2, 5, -1.031628453)
f17 = _member("Branin", _branin, [-5, 0], [10, 15], 0.3978873577)
f18 = _member("Goldstein-Price", _goldstein_price, [-2] * 2, 2, 3)
f19 = _member("Hartmann 3", partial(_hartmann, *_HARTMANN3), [0] * 3, 1, -3.862782148)
f20 = _member("Hartmann 6", partial(_hartmann, *_HARTMANN6), [0] * 6, 1, -3.322368011)
f21 = _member("Shekel 5", partial(_shekel, 5), [0] * 4, 10, -10.15319968)
f22 = _member("Shekel 7", partial(_shekel, 7), [0] * 4, 10, -10.40294057)
f23 = _member("Shekel 10", partial(_shekel, 10), [0] * 4, 10, -10.53640982)
