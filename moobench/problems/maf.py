"""The MaF suite of the CEC 2017 competition on many-objective optimisation."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.core.problem import BuiltIn, Problem, columns
from moobench.errors import InputError
from moobench.problems import cec2009, dtlz, fronts, scalable, wfg
from moobench.problems.entry import NObj, NVar, ProblemEntry, UsualNVar, problem, sized

CITATION = "R. Cheng and others, Complex & Intelligent Systems 3, 67-81, 2017"

ThreeOrMore = Annotated[NObj, Interval(ge=3)]


def _like_dtlz(
    title: str, function: Callable[[Floats, int], Floats], front: Callable[[int, int], Floats], whole_up_to: int = 1000
) -> ProblemEntry:
    @problem(title, CITATION)
    def build(n_obj: NObj = 3, n_var: UsualNVar = None) -> Problem:
        lower, note = np.zeros(sized(n_var, n_obj + 9, n_obj)), dtlz.CURVE_ONLY if n_obj > whole_up_to else ""
        return BuiltIn(lambda X: function(X, n_obj), lower, 1, n_obj, lambda n: front(n_obj, n), front_note=note)

    return build


def _squares(X: Floats, n_obj: int) -> Floats:
    return np.square(X[:, n_obj - 1 :] - 0.5).sum(axis=1, keepdims=True)


def _doubling(n_obj: int) -> Floats:
    return 2.0 ** np.arange(1, n_obj + 1)


def _maf2(X: Floats, n_obj: int) -> Floats:
    squares = np.square(X[:, n_obj - 1 :] / 2 - 0.25)
    edges = np.append(np.arange(n_obj) * (squares.shape[1] // n_obj), squares.shape[1])
    g = np.diff(np.pad(squares.cumsum(axis=1), ((0, 0), (1, 0))).take(edges, axis=1))
    return (1 + g) * dtlz.sphere(X[:, : n_obj - 1] / 2 + 0.25)


def _maf2_front(n_obj: int, count: int) -> Floats:
    if n_obj == 2:
        return fronts.curve(dtlz.sphere, [(0.25, 0.75)], count)
    return fronts.surface(dtlz.sphere(fronts.cube_sample(n_obj - 1, count) / 2 + 0.25), count)


def _convex(V: Floats) -> Floats:
    return V ** np.append(np.full(V.shape[1] - 1, 4), 2)


def _maf4(X: Floats, n_obj: int) -> Floats:
    V = dtlz.evaluate(X, 3, n_obj)
    return _doubling(n_obj) * (np.linalg.norm(V, axis=1, keepdims=True) - V)


def _maf6(X: Floats, n_obj: int) -> Floats:
    g = _squares(X, n_obj)
    return dtlz.evaluate(X, 5, n_obj) * (1 + 100 * g) / (1 + g)


maf1 = _like_dtlz(
    "Inverted linear front",
    lambda X, n_obj: (1 + _squares(X, n_obj)) * (1 - dtlz.simplex(X[:, : n_obj - 1])),
    lambda n_obj, count: 1 - dtlz.simplex_front(n_obj, count),
)
maf2 = _like_dtlz("Patch of a sphere, with a distance for each objective", _maf2, _maf2_front)
maf3 = _like_dtlz(
    "Convex front behind many local ones",
    lambda X, n_obj: _convex(dtlz.evaluate(X, 3, n_obj)),
    lambda n_obj, count: dtlz.sphere_front(n_obj, count, _convex),
)
maf4 = _like_dtlz(
    "Inverted, badly scaled front behind many local ones",
    _maf4,
    lambda n_obj, count: _doubling(n_obj) * (1 - dtlz.sphere_front(n_obj, count)),
)
maf5 = _like_dtlz(
    "Badly scaled spherical front, strongly biased",
    lambda X, n_obj: _doubling(n_obj)[::-1] * dtlz.evaluate(X, 4, n_obj),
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


@problem("Distances to the corners of a polygon", CITATION)
def maf8(n_obj: ThreeOrMore = 3) -> Problem:
    corners = _vertices(n_obj)

    def distances(X: Floats) -> Floats:
        return np.hypot(X[:, :1] - corners[:, 0], X[:, 1:] - corners[:, 1])

    return BuiltIn(distances, [-1e4] * 2, 1e4, n_obj, lambda count: _polygon_front(distances, n_obj, count))


def _forbidden_zones(n_obj: int) -> tuple[Floats, Floats]:
    """The half-planes of MaF9's convex zones: a point is in a zone where `point @ normals > offsets` for all sides."""
    corners, sides = _vertices(n_obj), n_obj + 2
    normals, offsets = [], []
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
            normals.append(np.resize(inward, (sides, 2)))
            offsets.append(np.resize((inward * zone).sum(axis=1), sides))
    return np.array(normals), np.array(offsets)


@problem(
    "Distances to the edges of a polygon",
    CITATION,
    note="From five objectives on, the forbidden zones are a constraint here. Other tools redraw such a point at "
    "random, which makes an evaluation change its own input.",
)
def maf9(n_obj: Annotated[ThreeOrMore, Interval(le=30)] = 3) -> Problem:
    outward = _on_circle((np.arange(1, n_obj + 1) + 0.5) / n_obj)
    normals, offsets = _forbidden_zones(n_obj)

    def beyond_edges(X: Floats) -> Floats:
        return X[:, :1] * outward[:, 0] + X[:, 1:] * outward[:, 1] - np.cos(np.pi / n_obj)

    def distances(X: Floats) -> Floats:
        return np.abs(beyond_edges(X))

    def with_zones(X: Floats) -> tuple[Floats, Floats]:
        depth = (np.einsum("pd,zsd->pzs", X, normals) - offsets).min(axis=2).max(axis=1)
        return distances(X), columns(np.minimum(depth, beyond_edges(X).max(axis=1) - 1e-12))

    return BuiltIn(
        with_zones if len(normals) else distances,
        [-1e4] * 2,
        1e4,
        n_obj,
        lambda count: _polygon_front(distances, n_obj, count),
        n_constraints=int(len(normals) > 0),
    )


@problem("Spherical front with redundant objectives", CITATION)
def maf13(n_obj: ThreeOrMore = 3, n_var: Annotated[NVar, Interval(ge=5)] = 5) -> Problem:
    uf8, angles = cec2009.uf8.function(n_var), np.pi * np.arange(4, n_var + 1) / n_var

    def extended(F: Floats, distance: Floats | float = 0.0) -> Floats:
        redundant = F[:, 0] ** 2 + F[:, 1] ** 10 + F[:, 2] ** 10 + distance
        return columns(*F.T, *[redundant] * (n_obj - 3))

    def evaluate(X: Floats) -> Floats:
        base, y = dtlz.sphere(X[:, :2]), X[:, 3:] - 2 * X[:, 1:2] * np.sin(2 * np.pi * X[:, :1] + angles)
        return extended(uf8.minimised(X)[0] - base + base[:, ::-1], 2 * np.square(y).mean(axis=1))

    return BuiltIn(evaluate, uf8.lower, uf8.upper, n_obj, lambda count: dtlz.sphere_front(3, count, extended))


def _large_scale(number: int, title: str) -> ProblemEntry:
    landscapes = (scalable.rastrigin_sum, scalable.rosenbrock) if number == 14 else (scalable.griewank, scalable.sphere)

    @problem(title, CITATION, note="The block sizes are those of PlatEMO since 2020; jMetal has an older variant.")
    def build(n_obj: NObj = 3, n_var: UsualNVar = None) -> Problem:
        width = sized(n_var, 20 * n_obj, n_obj)
        chaos = [0.342]
        while len(chaos) < n_obj:
            chaos.append(3.8 * chaos[-1] * (1 - chaos[-1]))
        sizes = np.floor((width - n_obj + 1) * np.array(chaos) / (2 * sum(chaos))).astype(int)
        if not sizes.all():
            raise InputError(f"n_var={width} leaves an objective without variables; use {20 * n_obj}", "n_var")
        share = np.arange(n_obj, width + 1) / width
        stretch = 1 + (share if number == 14 else np.cos(np.pi / 2 * share))

        def evaluate(X: Floats) -> Floats:
            blocks = np.split(stretch * X[:, n_obj - 1 :] - 10 * X[:, :1], 2 * sizes.cumsum(), axis=1)
            pairs = [landscapes[m % 2](blocks[m].reshape(-1, size)).reshape(-1, 2) for m, size in enumerate(sizes)]
            G, positions = columns(*np.sum(pairs, axis=2)) / (2 * sizes), X[:, : n_obj - 1]
            if number == 14:
                return (1 + G) * dtlz.simplex(positions)
            G[:, :-1] += G[:, 1:]
            return (1 + G) * (1 - dtlz.sphere(positions))

        def front(count: int) -> Floats:
            return dtlz.simplex_front(n_obj, count) if number == 14 else 1 - dtlz.sphere_front(n_obj, count)

        return BuiltIn(evaluate, 0, [1] * (n_obj - 1) + [10] * (width - n_obj + 1), n_obj, front)

    return build


maf14 = _large_scale(14, "Linear front, many linked variables")
maf15 = _large_scale(15, "Inverted spherical front, many linked variables")
