"""One mutated child of two members of a group, as steady-state methods breed."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.compiling import exact, kernel, lean
from moobench.kernels.crossover import MARK_ROWS, QUEUE_ROWS, cross_pairs, queue_length
from moobench.kernels.mutation import mutate
from moobench.kernels.stream import below
from moobench.kernels.turns import NO_VALUES, Memory


@lean
def _draw_pairs(groups: Indices, pairs: Indices, stream: Indices) -> None:
    size = groups.shape[1]
    if size < 2:
        raise InputError("a group needs at least two members, to be the parents")
    for group in range(len(groups)):
        first = below(stream, size)
        second = first + 1 + below(stream, size - 1)
        pairs[group, 0], pairs[group, 1] = groups[group, first], groups[group, second - size * (second >= size)]


@exact
@kernel
def breed_within(
    X: Floats, groups: Indices, bounds: Floats,
    crossover: float, eta_c: float, mutation: float, eta_m: float, stream: Indices,
) -> Floats:  # fmt: skip
    """A child for each row of `groups`."""
    pairs, children = np.empty((len(groups), 2), np.int64), np.empty((len(groups), X.shape[1]))
    room = queue_length(len(groups), X.shape[1])
    queue, marks = np.empty((QUEUE_ROWS, room)), np.empty((MARK_ROWS, room), np.int64)
    _draw_pairs(groups, pairs, stream)
    cross_pairs(X, pairs, 1, bounds, crossover, eta_c, stream, children, queue, marks)
    mutate(children, bounds, mutation, eta_m, stream)
    return children


def breeding_memory(n_var: int, crossover: float, eta_c: float, mutation: float, eta_m: float) -> Memory:
    room, settings = queue_length.py_func(1, n_var), np.array([crossover, eta_c, mutation, eta_m])  # type: ignore
    return settings, NO_VALUES, np.empty((QUEUE_ROWS, room)), np.empty((MARK_ROWS + 1, room), np.int64)


@lean
def breed_one(X: Floats, group: Indices, bounds: Floats, stream: Indices, memory: Memory, child: Floats) -> None:
    """`breed_within` as a step."""
    settings, _, queue, marks = memory
    crossover, eta_c, mutation, eta_m = settings[0], settings[1], settings[2], settings[3]
    pair = marks[MARK_ROWS:]
    _draw_pairs(group, pair, stream)
    cross_pairs(X, pair, 1, bounds, crossover, eta_c, stream, child, queue, marks)
    mutate(child, bounds, mutation, eta_m, stream)
