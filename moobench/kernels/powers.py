"""Powers without a call to the maths library, so that a loop of them runs on the processor's vector units."""

import math

import numpy as np

from moobench.kernels.compiling import inlined

_LN2 = math.log(2)
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest whole number in the low bits
_LOG_SERIES = tuple(2 / (2 * k + 1) for k in range(8, -1, -1))
_EXP_SERIES = tuple(1 / math.factorial(k) for k in range(11, -1, -1))


@inlined
def power(base: float, exponent: float) -> float:
    """For a finite base >= 0, to a relative 1e-12; a result below 1e-300 stays there."""
    pattern = np.float64(base).view(np.int64)
    twos = (pattern - _ROOT_HALF) >> 52
    mantissa = np.int64(pattern - (twos << 52)).view(np.float64)
    s, series = (mantissa - 1) / (mantissa + 1), 0.0
    for coefficient in _LOG_SERIES:
        series = series * (s * s) + coefficient
    y = max(exponent * (np.int32(twos) * _LN2 + s * series), -700.0)
    rounded = y * (1 / _LN2) + _ROUNDER
    rest, series = y - (rounded - _ROUNDER) * _LN2, 0.0
    for coefficient in _EXP_SERIES:
        series = series * rest + coefficient
    return series * np.int64((np.float64(rounded).view(np.int64) + 1023) << 52).view(np.float64)
