"""Choosing parents and leaders."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import kernel
from moobench.kernels.crowding import crowding_distance
from moobench.kernels.ordering import identity
from moobench.kernels.stream import below
from moobench.kernels.variation import breed


@kernel
def tournament(cost: Floats, count: int, stream: Indices) -> Indices:
    """Winners of binary tournaments on lower cost. Entrants come from shuffles, so all enter equally often."""
    n = len(cost)
    deck, winners = identity(n), np.empty(count, np.int64)
    for entrant in range(2 * count):
        position = entrant % n
        other = position + below(stream, n - position)
        deck[position], deck[other] = deck[other], deck[position]
        if entrant % 2 == 0 or cost[deck[position]] < cost[winners[entrant // 2]]:
            winners[entrant // 2] = deck[position]
    return winners


@kernel
def lonely_leaders(F: Floats, count: int, stream: Indices) -> Indices:
    """Of two rows drawn with replacement, the one with the larger crowding distance; the first on a tie."""
    distance, winners = crowding_distance(F), np.empty(count, np.int64)
    for i in range(count):
        first, second = below(stream, len(F)), below(stream, len(F))
        winners[i] = second if distance[second] > distance[first] else first
    return winners


@kernel
def breed_within(
    X: Floats, groups: Indices, start: int, count: int, box: Floats, rates: Floats, stream: Indices
) -> Floats:
    """One child of two distinct members of each of `count` rows of `groups`, from row `start` on and wrapping round."""
    parents, size = np.empty(2 * count, np.int64), groups.shape[1]
    for child in range(count):
        group, first = (start + child) % len(groups), below(stream, size)
        parents[2 * child] = groups[group, first]
        parents[2 * child + 1] = groups[group, (first + 1 + below(stream, size - 1)) % size]
    return breed(X, parents, count, box, rates, stream)
