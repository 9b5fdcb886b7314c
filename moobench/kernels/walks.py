"""Random walks of unit steps, many side by side so that the processor advances several at once."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import kernel
from moobench.kernels.stream import bits


@kernel
def walk_positions(count: int, at: int, length: int, stream: Indices) -> Floats:
    """Where each of `count` walks of `length` steps stands after `at` of them, its own range scaled to [0, 1]."""
    height, low, high = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    positions, words = np.zeros(count), np.empty((count + 1) // 2, np.uint64)
    coins = words.view(np.uint32)
    done = 0
    while done < length:
        for j in range(len(words)):
            words[j] = bits(stream)
        steps = min(32, (at if done < at else length) - done)
        if steps == 32:
            for j in range(count):
                here, lowest, highest, coin = height[j], low[j], high[j], coins[j]
                for step in range(32):
                    here = np.int32(here + np.int32(2 * ((coin >> step) & 1) - 1))
                    lowest, highest = min(lowest, here), max(highest, here)
                height[j], low[j], high[j] = here, lowest, highest
        else:
            for step in range(steps):
                for j in range(count):
                    height[j] += np.int32(2 * ((coins[j] >> step) & 1) - 1)
                    low[j], high[j] = min(low[j], height[j]), max(high[j], height[j])
        done += steps
        for j in range(count if done == at else 0):
            positions[j] = height[j]
    for j in range(count):
        positions[j] = (positions[j] - low[j]) / (high[j] - low[j])
    return positions
