"""The WFG suite."""

import math
from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.core.formula import Formula
from moobench.core.problem import Problem, columns, compiled
from moobench.errors import InputError
from moobench.kernels.compiling import inlined, kernel, lean
from moobench.problems import dtlz, fronts
from moobench.problems.entry import NObj, ProblemEntry, UsualNVar, problem, sized

CITATION = "S. Huband, P. Hingston, L. Barone and L. While, IEEE Transactions on Evolutionary Computation 10(5), 2006"

_Positions = Annotated[int, Interval(ge=1, le=100_000)]

# Each later piece starts just past the point that ties with the end of the piece before.
_WFG2_PIECES = [
    (0.0, 0.0415885354),
    (0.1296924674, 0.2095949656),
    (0.3549347148, 0.4049933326),
    (0.5640500913, 0.6033554792),
    (0.7690984709, 0.8025237409),
    (0.9724372741, 1.0),
]


@inlined
def _clamp(y: float) -> float:
    return min(max(y, 0.0), 1.0)


@inlined
def _shift(y: float) -> float:
    return (0.35 - y) / 0.35 if y < 0.35 else (y - 0.35) / 0.65


@inlined
def _flat(y: float) -> float:
    return 0.8 * y / 0.75 if y < 0.75 else 0.8 + 0.2 * max(y - 0.85, 0.0) / 0.15


@inlined
def _deceptive(y: float) -> float:
    if abs(y - 0.35) <= 0.001:
        return _clamp(abs(y - 0.35) / 0.001)
    return 0.05 + 0.95 * (y / 0.349 if y < 0.35 else (1 - y) / 0.649)


@inlined
def _multimodal(y: float, hills: float) -> float:
    q = _shift(y) / 2
    return _clamp((1 + math.cos(122 * math.pi * (0.5 - q)) + 4 * hills * q * q) / (hills + 2))


@inlined
def _bias(y: float, u: float) -> float:
    return y ** (0.02 + 1.96 * u if u < 0.5 else 1 + 98 * (u - 0.5))


@lean
def _transform(y: Floats, number: int, k: int) -> int:
    """Apply the problem's steps in place; returns how many values are left."""
    n, total = len(y), 0.0
    if number in (7, 9):
        for j in range(n - 1, -1, -1):
            before = y[j]
            if j < (k if number == 7 else n - 1):
                y[j] = _bias(before, total / (n - 1 - j))
            total += before
    for j in range(n):
        before = y[j]
        if number == 4 or (number == 9 and j >= k):
            y[j] = _multimodal(before, 10.0 if number == 4 else 95.0)
        elif number in (5, 9):
            y[j] = _deceptive(before)
        elif j >= k:
            y[j] = _shift(_bias(before, total / j) if number == 8 else before)
        if number == 1:
            y[j] = _clamp(_flat(y[j]) if j >= k else y[j]) ** 0.02
        total += before
    if number not in (2, 3):
        return n
    for pair in range((n - k) // 2):
        a, b = y[k + 2 * pair], y[k + 2 * pair + 1]
        y[k + pair] = (a + b + 2 * abs(a - b)) / 3
    return k + (n - k) // 2


@lean
def _reduce(y: Floats, start: int, end: int, number: int) -> float:
    total = weights = 0.0
    for j in range(start, end):
        weight = j + 1.0 if number == 1 else 1.0
        total, weights = total + weight * y[j], weights + weight
        for other in range(j + 1, end if number in (6, 9) else 0):
            total += 2 * abs(y[j] - y[other])
    half = (end - start + 1) // 2
    return _clamp(total / (half * (1 + 2 * (end - start - half)) if number in (6, 9) else weights))


@lean
def _shape(positions: Floats, settings: Floats, h: Floats, _: Floats) -> None:
    """The front at these position values, before the scaling by 2, 4, 6, ..."""
    number, last, rest = int(settings[0]), len(h) - 1, 1.0
    for m in range(last):
        p = positions[m]
        sine, cosine = math.sin(math.pi / 2 * p), math.cos(math.pi / 2 * p)
        a, b = (1 - cosine, 1 - sine) if number < 3 else (p, 1 - p) if number == 3 else (sine, cosine)
        h[last - m], rest = rest * b, rest * a
    h[0], p = rest, positions[0]
    if number == 1:
        h[last] = 1 - p + math.sin(10 * math.pi * p) / (10 * math.pi)
    elif number == 2:
        h[last] = 1 - p * math.cos(5 * math.pi * p) ** 2


@kernel
def _point(x: Floats, settings: Floats, f: Floats, g: Floats) -> None:
    number, k, y = int(settings[0]), int(settings[1]), np.empty(len(x))
    group = k // (len(f) - 1)
    for j in range(len(y)):
        y[j] = x[j] / (2 * j + 2)
    distance = _reduce(y, k, _transform(y, number, k), number)
    for m in range(len(f) - 1):  # each position value takes the place of a variable that is no longer needed
        freedom = distance if number == 3 and m else 1.0
        y[m] = freedom * (_reduce(y, m * group, (m + 1) * group, number) - 0.5) + 0.5
    _shape(y, settings, f, g)
    for m in range(len(f)):
        f[m] = distance + (2 * m + 2) * f[m]


def _convex_positions(n_obj: int, count: int) -> Floats:
    """Position values whose convex image is spread over all directions; a uniform sample crowds one corner."""
    weights = np.vstack([sample := fronts.simplex_sample(n_obj, count), sample**3]) + 1e-30
    P, rest = np.empty((len(weights), n_obj - 1)), np.ones(len(weights))
    for m in range(1, n_obj):
        # Solve (1 - sin a) / (1 - cos a) = ratio, which is (cot(a / 2) - 1)^2 / 2.
        ratio = weights[:, m] / weights[:, 0] * rest
        P[:, -m] = 4 / np.pi * np.arctan(1 / (1 + np.sqrt(2 * ratio)))
        rest = rest * 2 * np.sin(np.pi / 4 * P[:, -m]) ** 2
    return P


def _front(number: int, n_obj: int, count: int) -> Floats:
    scale = 2.0 * np.arange(1, n_obj + 1)
    if number > 3:
        return scale * dtlz.sphere_front(n_obj, count)
    pieces = _WFG2_PIECES if number == 2 else [(0.0, 1.0)]
    shape = Formula(_shape, n_obj, 0, [number]).objectives
    if n_obj == 2 or (number == 3 and n_obj > 3):
        halves = np.full(n_obj - 2, 0.5)
        return scale * fronts.curve(lambda t: shape(columns(t, *np.add.outer(halves, 0 * t))).round(15), pieces, count)
    if number == 3:
        s, t = fronts.cube_sample(2, count).T
        t, along = 1 - (1 - t) * (1 / 3 - 1e-9), np.linspace(0, 1, 2001)
        sheet = columns(s + t * (1 + s), s + 2 * t * (1 - s), s + 6 * (1 - t))
        return fronts.surface(np.vstack([columns(along, 2 * along, 6 - 6 * along), sheet]), count)
    P = _convex_positions(n_obj, count)
    P[:, 0] = fronts.over_pieces(P[:, 0], pieces)
    return scale * fronts.surface(shape(P), count)


def member(number: int, title: str, citation: str = CITATION, compact: bool = False) -> ProblemEntry:
    """`compact` gives MaF's sizes, k = n_obj - 1 and 10 distance variables, in place of pymoo's."""

    @problem(title, citation)
    def build(
        n_obj: NObj = 3,
        n_var: UsualNVar = None,
        k: Annotated[
            _Positions | None, "position variables, a multiple of n_obj - 1; by default the usual number"
        ] = None,
    ) -> Problem:
        position = k or (n_obj - 1 if compact else max(4, 2 * (n_obj - 1)))
        width = sized(n_var, position + (10 if compact else 20), position + 1)
        if position % (n_obj - 1):
            raise InputError(f"k should be a multiple of n_obj - 1 = {n_obj - 1}; found {position}", "k")
        if number in (2, 3) and (width - position) % 2:
            raise InputError(f"n_var - k should be even for this problem; found {width} - {position}", "n_var")
        return compiled(
            Formula(_point, n_obj, 0, [number, position]),
            0,
            2.0 * np.arange(1, width + 1),
            lambda count: _front(number, n_obj, count),
            front_note=dtlz.CURVE_ONLY if number == 3 and n_obj > 3 else "",
            k=position,
        )

    return build


wfg1 = member(1, "Mixed front, strongly biased")
wfg2 = member(2, "Convex front in pieces, non-separable")
wfg3 = member(3, "Partly degenerate front, non-separable")
wfg4 = member(4, "Concave front, multimodal")
wfg5 = member(5, "Concave front, deceptive")
wfg6 = member(6, "Concave front, non-separable")
wfg7 = member(7, "Concave front, biased")
wfg8 = member(8, "Concave front, biased and non-separable")
wfg9 = member(9, "Concave front, biased, deceptive, multimodal and non-separable")
