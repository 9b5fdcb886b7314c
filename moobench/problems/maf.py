"""The MaF suite of the CEC 2017 competition on many-objective optimisation."""

import math
from collections.abc import Callable
from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.core.formula import Formula, Point
from moobench.core.problem import Problem, columns, compiled
from moobench.errors import InputError
from moobench.kernels.compiling import inlined, lean
from moobench.problems import cec2009, dtlz, fronts, wfg
from moobench.problems.entry import NObj, NVar, ProblemEntry, UsualNVar, problem, sized

CITATION = "R. Cheng and others, Complex & Intelligent Systems 3, 67-81, 2017"

ThreeOrMore = Annotated[NObj, Interval(ge=3)]

_LINE = 3  # numbers: a normal, and its product with any point of the line


def _like_dtlz(title: str, point: Point, front: Callable[[int, int], Floats], whole_up_to: int = 1000) -> ProblemEntry:
    @problem(title, CITATION)
    def build(n_obj: NObj = 3, n_var: UsualNVar = None) -> Problem:
        lower, note = np.zeros(sized(n_var, n_obj + 9, n_obj)), dtlz.CURVE_ONLY if n_obj > whole_up_to else ""
        return compiled(Formula(point, n_obj), lower, 1, lambda count: front(n_obj, count), note)

    return build


def _doubling(n_obj: int) -> Floats:
    return 2.0 ** np.arange(1, n_obj + 1)


@lean
def _on_simplex(x: Floats, f: Floats) -> None:
    dtlz.fill(x[: len(f) - 1], 1, f)
    for m in range(len(f)):
        f[m] *= 2


@inlined
def _squares(x: Floats, start: int, end: int) -> float:
    total = 0.0
    for j in range(start, end):
        total += (x[j] - 0.5) ** 2
    return total


@lean
def _maf1(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    _on_simplex(x, f)
    g = _squares(x, len(f) - 1, len(x))
    for m in range(len(f)):
        f[m] = (1 + g) * (1 - f[m])


@lean
def _maf2(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    last, rest = len(f) - 1, 1.0
    for m in range(last):
        angle = math.pi / 2 * (x[m] / 2 + 0.25)
        f[last - m], rest = rest * math.sin(angle), rest * math.cos(angle)
    f[0], size = rest, (len(x) - last) // len(f)
    for m in range(len(f)):
        start = last + m * size
        f[m] *= 1 + _squares(x, start, len(x) if m == last else start + size) / 4


@lean
def _maf3(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    dtlz.fill(x, 3, f)
    for m in range(len(f)):
        f[m] = f[m] ** 2 if m == len(f) - 1 else f[m] ** 4


@lean
def _maf4(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    g = dtlz.fill(x, 3, f)
    for m in range(len(f)):
        f[m] = 2.0 ** (m + 1) * (1 + g - f[m])


@lean
def _maf5(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    dtlz.fill(x, 4, f)
    for m in range(len(f)):
        f[m] *= 2.0 ** (len(f) - m)


@lean
def _maf6(x: Floats, _: Floats, f: Floats, __: Floats) -> None:
    g = dtlz.fill(x, 5, f)
    for m in range(len(f)):
        f[m] = f[m] * (1 + 100 * g) / (1 + g)


def _maf2_front(n_obj: int, count: int) -> Floats:
    if n_obj == 2:
        return fronts.curve(dtlz.sphere, [(0.25, 0.75)], count)
    return fronts.surface(dtlz.sphere(fronts.cube_sample(n_obj - 1, count) / 2 + 0.25), count)


def _convex(V: Floats) -> Floats:
    return V ** np.append(np.full(V.shape[1] - 1, 4), 2)


maf1 = _like_dtlz("Inverted linear front", _maf1, lambda n_obj, count: 1 - dtlz.simplex_front(n_obj, count))
maf2 = _like_dtlz("Patch of a sphere, with a distance for each objective", _maf2, _maf2_front)
maf3 = _like_dtlz(
    "Convex front behind many local ones",
    _maf3,
    lambda n_obj, count: dtlz.sphere_front(n_obj, count, _convex),
)
maf4 = _like_dtlz(
    "Inverted, badly scaled front behind many local ones",
    _maf4,
    lambda n_obj, count: _doubling(n_obj) * (1 - dtlz.sphere_front(n_obj, count)),
)
maf5 = _like_dtlz(
    "Badly scaled spherical front, strongly biased",
    _maf5,
    lambda n_obj, count: _doubling(n_obj)[::-1] * dtlz.sphere_front(n_obj, count),
)
maf6 = _like_dtlz("Degenerate front", _maf6, lambda n_obj, count: dtlz.front(5, n_obj, count), whole_up_to=6)
maf7 = dtlz.member(7, 20, "DTLZ7", CITATION)
maf10 = wfg.member(1, "WFG1 with fewer variables", CITATION, compact=True)
maf11 = wfg.member(2, "WFG2 with fewer variables", CITATION, compact=True)
maf12 = wfg.member(9, "WFG9 with fewer variables", CITATION, compact=True)


def _on_circle(turns: Floats) -> Floats:
    return columns(np.sin(2 * np.pi * turns), np.cos(2 * np.pi * turns))


def _vertices(n_obj: int) -> Floats:
    return _on_circle(np.arange(1, n_obj + 1) / n_obj)


def _polygon_front(distances: Callable[[Floats], Floats], n_obj: int, count: int) -> Floats:
    weights, corners = fronts.simplex_sample(3, count // n_obj), _vertices(n_obj)
    weights = weights[:: max(1, n_obj // 8)]
    triangles = [weights[:, :2] @ pair for pair in zip(corners, np.roll(corners, 1, axis=0))]
    return fronts.surface(distances(np.vstack([corners, *triangles])), count)


@lean
def _to_corners(x: Floats, corners: Floats, f: Floats, _: Floats) -> None:
    for m in range(len(f)):
        f[m] = math.hypot(x[0] - corners[2 * m], x[1] - corners[2 * m + 1])


@problem("Distances to the corners of a polygon", CITATION)
def maf8(n_obj: ThreeOrMore = 3) -> Problem:
    formula = Formula(_to_corners, n_obj, 0, _vertices(n_obj))
    return compiled(formula, [-1e4] * 2, 1e4, lambda count: _polygon_front(formula.objectives, n_obj, count))


def _forbidden_zones(n_obj: int) -> list[Floats]:
    """MaF9's convex zones, each as `n_obj + 2` lines. A point is in a zone if it is beyond them all."""
    corners, sides = _vertices(n_obj), n_obj + 2
    zones = []
    for first in range(n_obj):
        for span in range(1, (n_obj + 1) // 2 - 1):
            chain = corners[(first + np.arange(span + 1)) % n_obj]
            reach = np.cos(np.pi / n_obj) / np.cos(np.pi * (span + 1) / n_obj)
            crossing = reach * _on_circle(np.array([(first + 1 + span / 2) / n_obj]))[0]
            # The chain bulges into the zone, so its chord stands in for it and the polygon is cut out afterwards.
            zone = np.vstack([chain[[0, -1]], 2 * crossing - chain])
            edges = np.roll(zone, -1, axis=0) - zone
            inward = columns(edges[:, 1], -edges[:, 0])
            inward *= np.sign(((crossing - zone) * inward).sum(axis=1))[:, None]
            zones.append(np.resize(np.column_stack([inward, (inward * zone).sum(axis=1)]), (sides, _LINE)))
    return zones


@inlined
def _beyond(x: Floats, lines: Floats, line: int) -> float:
    return x[0] * lines[_LINE * line] + x[1] * lines[_LINE * line + 1] - lines[_LINE * line + 2]


@lean
def _to_edges(x: Floats, lines: Floats, f: Floats, g: Floats) -> None:
    """The lines are the polygon's edges, and then the zones' sides."""
    outside = deepest = -np.inf
    for m in range(len(f)):
        f[m], outside = abs(_beyond(x, lines, m)), max(outside, _beyond(x, lines, m))
    sides = len(f) + 2
    for first in range(len(f), len(lines) // _LINE, sides):
        depth = np.inf
        for side in range(first, first + sides):
            depth = min(depth, _beyond(x, lines, side))
        deepest = max(deepest, depth)
    if len(g):
        g[0] = min(deepest, outside - 1e-12)


@problem(
    "Distances to the edges of a polygon",
    CITATION,
    note="From five objectives on, the forbidden zones are a constraint here. Other tools redraw such a point at "
    "random, which makes an evaluation change its own input.",
)
def maf9(n_obj: Annotated[ThreeOrMore, Interval(le=30)] = 3) -> Problem:
    outward = _on_circle((np.arange(1, n_obj + 1) + 0.5) / n_obj)
    edges, zones = np.column_stack([outward, np.full(n_obj, np.cos(np.pi / n_obj))]), _forbidden_zones(n_obj)
    formula, distances = (
        Formula(_to_edges, n_obj, int(bool(zones)), np.vstack([edges, *zones])),
        Formula(_to_edges, n_obj, 0, edges),
    )
    return compiled(formula, [-1e4] * 2, 1e4, lambda count: _polygon_front(distances.objectives, n_obj, count))


@lean
def _maf13(x: Floats, settings: Floats, f: Floats, _: Floats) -> None:
    a, b = math.pi / 2 * x[0], math.pi / 2 * x[1]
    f[0], f[1], f[2] = math.sin(a), math.cos(a) * math.sin(b), math.cos(a) * math.cos(b)
    for m in range(3):
        f[m] += cec2009.mean_distance(x, settings, 3 + (m + 1) % 3, 3)
    redundant = f[0] ** 2 + f[1] ** 10 + f[2] ** 10 + cec2009.mean_distance(x, settings, 4, 1)
    for m in range(3, len(f)):
        f[m] = redundant


@problem("Spherical front with redundant objectives", CITATION)
def maf13(n_obj: ThreeOrMore = 3, n_var: Annotated[NVar, Interval(ge=5)] = 5) -> Problem:
    def extended(F: Floats) -> Floats:
        return columns(*F.T, *[F[:, 0] ** 2 + F[:, 1] ** 10 + F[:, 2] ** 10] * (n_obj - 3))

    formula, tail = Formula(_maf13, n_obj, 0, cec2009.settings_of(8, n_var)), n_var - 2
    return compiled(formula, [0, 0] + [-2] * tail, [1, 1] + [2] * tail, lambda n: dtlz.sphere_front(3, n, extended))


_RASTRIGIN, _ROSENBROCK, _GRIEWANK, _SPHERE = range(4)


@lean
def _block(x: Floats, stretch: Floats, start: int, size: int, landscape: int) -> float:
    """A landscape's value on some variables, each linked to the first."""
    total, product, before = 0.0, 1.0, 0.0
    for place in range(size):
        y = stretch[start + place] * x[start + place] - 10 * x[0]
        if landscape == _RASTRIGIN:
            total += y * y - 10 * math.cos(2 * math.pi * y) + 10
        elif landscape == _ROSENBROCK:
            total += 100 * (y - before**2) ** 2 + (before - 1) ** 2 if place else 0.0
        else:
            total += y * y
        if landscape == _GRIEWANK:
            product *= math.cos(y / math.sqrt(place + 1))
        before = y
    return total / 4000 - product + 1 if landscape == _GRIEWANK else total


@lean
def _linked(x: Floats, settings: Floats, f: Floats, _: Floats) -> None:
    """The settings are each variable's stretch, the size of each objective's two blocks, and the member's number."""
    is_flat, end, later = settings[-1] == 14, len(f) - 1, 0.0
    if is_flat:
        _on_simplex(x, f)
    else:
        dtlz.fill(x[:end], 2, f)
    for m in range(len(f)):
        end += 2 * int(settings[len(x) + m])
    for m in range(len(f) - 1, -1, -1):
        size, landscape = int(settings[len(x) + m]), (_RASTRIGIN if is_flat else _GRIEWANK) + m % 2
        end -= 2 * size
        g = (_block(x, settings, end, size, landscape) + _block(x, settings, end + size, size, landscape)) / (2 * size)
        f[m], later = (1 + g) * f[m] if is_flat else (1 + (g + later)) * (1 - f[m]), g


def _large_scale(number: int, title: str) -> ProblemEntry:
    @problem(title, CITATION, note="The block sizes are those of PlatEMO since 2020; jMetal has an older variant.")
    def build(n_obj: NObj = 3, n_var: UsualNVar = None) -> Problem:
        width = sized(n_var, 20 * n_obj, n_obj)
        chaos = [0.342]
        while len(chaos) < n_obj:
            chaos.append(3.8 * chaos[-1] * (1 - chaos[-1]))
        sizes = np.floor((width - n_obj + 1) * np.array(chaos) / (2 * sum(chaos))).astype(int)
        if not sizes.all():
            raise InputError(f"n_var={width} leaves an objective without variables; use {20 * n_obj}", "n_var")
        share = np.arange(1, width + 1) / width
        stretch = 1 + (share if number == 14 else np.cos(np.pi / 2 * share))
        formula = Formula(_linked, n_obj, 0, np.concatenate([stretch, sizes, [number]]))

        def front(count: int) -> Floats:
            return dtlz.simplex_front(n_obj, count) if number == 14 else 1 - dtlz.sphere_front(n_obj, count)

        return compiled(formula, 0, [1] * (n_obj - 1) + [10] * (width - n_obj + 1), front)

    return build


maf14 = _large_scale(14, "Linear front, many linked variables")
maf15 = _large_scale(15, "Inverted spherical front, many linked variables")
