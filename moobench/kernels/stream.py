"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood, 2014) on a one-element state array.

Handing a numpy Generator to a kernel costs more than a whole steady-state step, hence a stream of our own.
"""

import numpy as np

from moobench.arrays import Indices
from moobench.kernels.compiling import inlined

GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio
_FIRST_MIXER, _SECOND_MIXER = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_FLOAT_BITS = 53


@inlined
def bits(stream: Indices) -> np.uint64:
    z = stream[0] + GOLDEN_GAMMA
    stream[0] = z
    z = (z ^ (z >> np.uint64(30))) * _FIRST_MIXER
    z = (z ^ (z >> np.uint64(27))) * _SECOND_MIXER
    return z ^ (z >> np.uint64(31))


@inlined
def uniform(stream: Indices) -> float:
    """Uniform on [0, 1)."""
    return float(np.int64(bits(stream) >> np.uint64(64 - _FLOAT_BITS))) * 2.0**-_FLOAT_BITS


@inlined
def uniform_if(stream: Indices, wanted: bool) -> float:
    """`uniform`, but the stream moves on only if the number is wanted."""
    before = stream[0]
    draw = uniform(stream)
    stream[0] = before + GOLDEN_GAMMA * np.uint64(wanted)
    return draw


@inlined
def below(stream: Indices, limit: int) -> int:
    """Uniform on 0 .. limit - 1."""
    return int(uniform(stream) * limit)
