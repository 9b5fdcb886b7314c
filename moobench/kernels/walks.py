"""Random walks of unit steps, taken a dozen at a time from a table."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import kernel
from moobench.kernels.stream import bits

_STRIDE = 12


@kernel
def _strides() -> Indices:
    """Net rise, lowest and highest point of every short walk. Its row is a 1 followed by a bit for each step."""
    table = np.zeros((2 << _STRIDE, 4), np.int8)
    for row in range(2, len(table)):
        rise = table[row >> 1, 0] + 2 * (row & 1) - 1
        table[row, 0], table[row, 1], table[row, 2] = rise, min(table[row >> 1, 1], rise), max(table[row >> 1, 2], rise)
    return table


@kernel
def walk_positions(count: int, at: int, length: int, stream: Indices) -> Floats:
    """Where each of `count` walks of `length` steps stands after `at` of them, its own range scaled to [0, 1]."""
    table, positions, words = _strides(), np.zeros(count), np.empty((count + 3) // 4, np.uint64)
    height, low, high = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    coins, strides, done = words.view(np.uint16), np.empty(count, np.int32), 0
    packed = table.view(np.int32)
    while done < length:
        steps = min(_STRIDE, (at if done < at else length) - done)
        for j in range(len(words)):
            words[j] = bits(stream)
        for j in range(count):
            strides[j] = packed[np.uint64(1 << steps | coins[j] >> (16 - steps)), 0]
        for j in range(count):
            low[j] = min(low[j], np.int32(height[j] + np.int8(strides[j] >> 8)))
            high[j] = max(high[j], np.int32(height[j] + np.int8(strides[j] >> 16)))
            height[j] += np.int8(strides[j])
        done += steps
        for j in range(count if done == at else 0):
            positions[j] = height[j]
    for j in range(count):
        positions[j] = (positions[j] - low[j]) / (high[j] - low[j])
    return positions
