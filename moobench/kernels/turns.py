"""The loops that call a problem's compiled function of one point: over given rows, and in a steady state.

They are given addresses, so each is compiled once for all problems and steps. The functions there take:

    point(x, settings, f, g)
    breed(X, group, bounds, stream, memory, child_X)
    replace(X, F, violation, child_X, child_F, child_violation, group, stream, memory)

`group` and the child's arrays have one row. A step keeps what it likes in its memory.
"""

from functools import cache
from typing import Any, TypeAlias

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.bounds import inside
from moobench.kernels.compiling import Address, address_of, call_at, lean
from moobench.kernels.screening import screen

Memory: TypeAlias = tuple[Floats, Floats, Floats, Indices]  # settings, a flat array, a table, a table of whole numbers

ASKED, ANSWERED = 0, 1  # places in the tally
OUT_OF_BOUNDS = "run.evaluate was given a point that is NaN or out of bounds; pass it through run.clip"

NO_VALUES, NO_TABLE, NO_MARKS = np.empty(0), np.empty((0, 0)), np.empty((0, 0), np.int64)
_STREAM, _MEMORY = np.empty(1, np.uint64), (NO_VALUES, NO_VALUES, NO_TABLE, NO_MARKS)


@cache
def point_address(point: Any) -> Address:
    return address_of(point, NO_VALUES, NO_VALUES, NO_VALUES, NO_VALUES)


@cache
def breed_address(breed: Any) -> Address:
    return address_of(breed, NO_TABLE, NO_MARKS, NO_TABLE, _STREAM, _MEMORY, NO_TABLE)


@cache
def replace_address(replace: Any) -> Address:
    points = NO_TABLE, NO_TABLE, NO_VALUES
    return address_of(replace, *points, *points, NO_MARKS, _STREAM, _MEMORY)


@lean
def evaluate_rows(point: Address, settings: Floats, X: Floats, F: Floats, G: Floats) -> None:
    for i in range(len(X)):
        call_at(point, X[i], settings, F[i], G[i])


@lean
def take_turns(
    X: Floats, F: Floats, violation: Floats, groups: Indices, first: int, bounds: Floats, stream: Indices,
    breed: Address, breed_memory: Memory, replace: Address, replace_memory: Memory,
    point: Address, settings: Floats, limits: Floats,
    new_X: Floats, new_F: Floats, new_G: Floats, new_violation: Floats, tally: Indices,
) -> None:  # fmt: skip
    """Fill the new rows, one child at a time, taking the groups in turn from number `first` on.

    `limits` are the problem's bounds. The tally tells how far it came, if a step or the problem raises.
    """
    for turn in range(len(new_X)):
        row, end = (first + turn) % len(groups), turn + 1
        group, child_X, child_F = groups[row : row + 1], new_X[turn:end], new_F[turn:end]
        call_at(breed, X, group, bounds, stream, breed_memory, child_X)
        if not inside(child_X, limits):
            raise InputError(OUT_OF_BOUNDS)
        tally[ASKED] = end
        call_at(point, new_X[turn], settings, new_F[turn], new_G[turn])
        tally[ANSWERED] = end
        screen(child_F, new_G[turn:end], new_violation[turn:end])
        call_at(replace, X, F, violation, child_X, child_F, new_violation[turn:end], group, stream, replace_memory)
