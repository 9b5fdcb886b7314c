"""Powers without a call to the maths library, so that a loop of them runs on the processor's vector units."""

import math

import numpy as np

from moobench.kernels.compiling import inlined

_LN2 = math.log(2)
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest whole number in the low bits
# Coefficients from the highest power down, in threes: a loop over them would keep the caller's from vectorising.
_LOG_SERIES = tuple(tuple(2 / (2 * (k - i) + 1) for i in range(3)) for k in (8, 5, 2))
_EXP_SERIES = tuple(tuple(1 / math.factorial(k - i) for i in range(3)) for k in (11, 8, 5, 2))


@inlined
def _horner(total: float, x: float, three: tuple[float, ...]) -> float:
    return ((total * x + three[0]) * x + three[1]) * x + three[2]


@inlined
def power(base: float, exponent: float) -> float:
    """For a finite base >= 0, to a relative 1e-12; a result below 1e-300 stays there."""
    pattern = np.float64(base).view(np.int64)
    twos = (pattern - _ROOT_HALF) >> 52
    mantissa = np.int64(pattern - (twos << 52)).view(np.float64)
    s = (mantissa - 1) / (mantissa + 1)
    series = _horner(_horner(_horner(0.0, s * s, _LOG_SERIES[0]), s * s, _LOG_SERIES[1]), s * s, _LOG_SERIES[2])
    y = max(exponent * (np.int32(twos) * _LN2 + s * series), -700.0)
    rounded = y * (1 / _LN2) + _ROUNDER
    rest = y - (rounded - _ROUNDER) * _LN2
    series = _horner(_horner(0.0, rest, _EXP_SERIES[0]), rest, _EXP_SERIES[1])
    series = _horner(_horner(series, rest, _EXP_SERIES[2]), rest, _EXP_SERIES[3])
    return series * np.int64((np.float64(rounded).view(np.int64) + 1023) << 52).view(np.float64)
