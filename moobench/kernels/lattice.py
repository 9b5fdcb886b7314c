"""Evenly spaced points: weight vectors on the simplex, and even subsets of a dense sample."""

import itertools
import math

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import kernel


def simplex_lattice(n_obj: int, divisions: int) -> Floats:
    """All vectors of multiples of 1 / divisions that sum to 1 (Das and Dennis, 1998)."""
    places = divisions + n_obj - 1
    bars = np.array(list(itertools.combinations(range(places), n_obj - 1)), dtype=float)
    return (np.diff(bars, axis=1, prepend=-1, append=places) - 1) / divisions


def most_divisions(n_obj: int, count: int) -> int:
    """The divisions of the finest lattice with at most `count` points; 0 if there is none."""
    divisions = 0
    while math.comb(divisions + n_obj, n_obj - 1) <= count:
        divisions += 1
    return divisions


def weight_vectors(n_obj: int, count: int) -> Floats:
    """At most `count` weights. A lattice with no interior point gets an inner layer (Deb and Jain, 2014)."""
    divisions = most_divisions(n_obj, count)
    if divisions == 0:
        return np.eye(n_obj)[:count]
    weights = simplex_lattice(n_obj, divisions)
    if divisions < n_obj and (inner := most_divisions(n_obj, count - len(weights))):
        return np.vstack([weights, (simplex_lattice(n_obj, inner) + 1 / n_obj) / 2])
    return weights


@kernel
def farthest_points(columns: Floats, first: Indices, count: int) -> Indices:
    """Starting with `first`, keep taking the point farthest from those taken. A point is a column."""
    m, n = columns.shape
    taken, gap, squared = np.empty(count, np.int64), np.full(n, np.inf), np.empty(n)
    # Non-negative floats order as their bits do, and a maximum over integers vectorises.
    patterns = gap.view(np.int64)
    farthest = 0
    for turn in range(count):
        taken[turn] = first[turn] if turn < len(first) else farthest
        for j in range(n):
            squared[j] = 0.0
        for k in range(m):
            value = columns[k, taken[turn]]
            for j in range(n):
                squared[j] += (columns[k, j] - value) ** 2
        for j in range(n):
            gap[j] = min(gap[j], squared[j])
        widest = 0
        for j in range(n):
            widest = max(widest, patterns[j])
        if widest == 0:
            return taken[: turn + 1]
        farthest = 0
        while patterns[farthest] != widest:
            farthest += 1
    return taken
