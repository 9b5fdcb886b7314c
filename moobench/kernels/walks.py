"""Random walks of unit steps, taken a dozen at a time from a table."""

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.kernels.compiling import kernel
from moobench.kernels.stream import bits

_STRIDE = 12
_RISE, _LOWEST, _HIGHEST = 0, 1, 2  # bytes of a row of the table
_COIN_BITS = 16  # drawn for each stride


@kernel
def _strides() -> Indices:
    """Net rise, lowest and highest point of every short walk. Its row is a 1 followed by a bit for each step."""
    table = np.zeros((2 << _STRIDE, 4), np.int8)
    for row in range(2, len(table)):
        shorter = row >> 1
        rise = table[row, _RISE] = table[shorter, _RISE] + 2 * (row & 1) - 1
        table[row, _LOWEST] = min(table[shorter, _LOWEST], rise)
        table[row, _HIGHEST] = max(table[shorter, _HIGHEST], rise)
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
            strides[j] = packed[np.uint64(1 << steps | coins[j] >> (_COIN_BITS - steps)), 0]
        for j in range(count):
            low[j] = min(low[j], np.int32(height[j] + np.int8(strides[j] >> 8 * _LOWEST)))
            high[j] = max(high[j], np.int32(height[j] + np.int8(strides[j] >> 8 * _HIGHEST)))
            height[j] += np.int8(strides[j])
        done += steps
        for j in range(count if done == at else 0):
            positions[j] = height[j]
    for j in range(count):
        positions[j] = (positions[j] - low[j]) / (high[j] - low[j])
    return positions
