"""Powers without a call to the maths library, so that a loop of them runs on the processor's vector units."""

import math

import numpy as np

from moobench.arrays import Floats
from moobench.kernels.compiling import inlined, lean

_LN2 = math.log(2)
MANTISSA_BITS, EXPONENT_BIAS, _LEAST_LOGARITHM = 52, 1023, -700.0
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
_NEGLIGIBLE = 1e-100  # products stop here: far smaller numbers are slow to multiply
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest whole number in the low bits
# Coefficients from the highest power down, in threes: a loop over them would keep the caller's from vectorising.
_LOG_SERIES = tuple(tuple(2 / (2 * (k - i) + 1) for i in range(3)) for k in (8, 5, 2))
_EXP_SERIES = tuple(tuple(1 / math.factorial(k - i) for i in range(3)) for k in (11, 8, 5, 2))


@inlined
def _horner(total: float, x: float, three: tuple[float, ...]) -> float:
    return ((total * x + three[0]) * x + three[1]) * x + three[2]


@inlined
def raise_fractions_to(values: Floats, count: int, exponent: float, twos: Floats, rests: Floats) -> None:
    """`raise_to` for values up to 1. A whole exponent, the usual case, takes a few multiplications."""
    whole, bit = int(exponent), 1
    if whole != exponent:
        raise_to(values, count, exponent, twos, rests)
        return
    while 2 * bit <= whole:
        bit *= 2
    for i in range(count):
        twos[i] = values[i]
    while bit := bit >> 1:
        for i in range(count):
            values[i] = max(values[i] * values[i] * (twos[i] if whole & bit else 1.0), _NEGLIGIBLE)


@lean
def raise_to(values: Floats, count: int, exponent: float, twos: Floats, rests: Floats) -> None:
    """The first `count` values, in place: finite and >= 0, to a relative 1e-12. A result below 1e-300 stays there.

    `twos` and `rests` are room to work in. In one loop, each step would wait for the last, and take twice as long.
    """
    for i in range(count):  # value = 2^twos (1 + s) / (1 - s)
        pattern = np.float64(values[i]).view(np.int64)
        whole = (pattern - _ROOT_HALF) >> MANTISSA_BITS
        mantissa = np.int64(pattern - (whole << MANTISSA_BITS)).view(np.float64)
        values[i], twos[i] = (mantissa - 1) / (mantissa + 1), np.int32(whole)
    for i in range(count):  # the power's logarithm
        s = values[i]
        series = _horner(_horner(_horner(0.0, s * s, _LOG_SERIES[0]), s * s, _LOG_SERIES[1]), s * s, _LOG_SERIES[2])
        values[i] = max(exponent * (twos[i] * _LN2 + s * series), _LEAST_LOGARITHM)
    for i in range(count):  # power = 2^twos e^rest
        rounded = values[i] * (1 / _LN2) + _ROUNDER
        rest = values[i] - (rounded - _ROUNDER) * _LN2
        values[i], twos[i], rests[i] = _horner(0.0, rest, _EXP_SERIES[0]), rounded, rest
    for i in range(count):
        rest = rests[i]
        series = _horner(_horner(_horner(values[i], rest, _EXP_SERIES[1]), rest, _EXP_SERIES[2]), rest, _EXP_SERIES[3])
        scale = (np.float64(twos[i]).view(np.int64) + EXPONENT_BIAS) << MANTISSA_BITS
        values[i] = series * np.int64(scale).view(np.float64)
