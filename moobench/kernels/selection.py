"""Choosing parents and leaders."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.compiling import kernel
from moobench.kernels.crowding import crowding_distance
from moobench.kernels.ordering import identity
from moobench.kernels.stream import below


@kernel
def tournament(cost: Floats, count: int, stream: Indices) -> Indices:
    """Winners of binary tournaments on lower cost. Entrants come from shuffles, so all enter equally often."""
    n = len(cost)
    for i in range(n):
        if cost[i] != cost[i]:
            raise InputError("a cost is NaN; use infinity for a point that should lose")
    deck, winners = identity(n), np.empty(count, np.int64)
    position = 0
    for match in range(count):
        winner = 0
        for entrant in range(2):
            other = position + below(stream, n - position)
            drawn, deck[other] = deck[other], deck[position]
            deck[position] = drawn
            winner += (drawn - winner) * ((entrant == 0) | (cost[drawn] < cost[winner]))
            position = position + 1 if position + 1 < n else 0
        winners[match] = winner
    return winners


@kernel
def lonely_leaders(F: Floats, count: int, stream: Indices) -> Indices:
    """Of two rows drawn with replacement, the one with the larger crowding distance; the first on a tie."""
    distance, winners = crowding_distance(F), np.empty(count, np.int64)
    for i in range(count):
        first, second = below(stream, len(F)), below(stream, len(F))
        winners[i] = second if distance[second] > distance[first] else first
    return winners
