"""P-values and corrections in words."""

from moobench.analysis.statistics import SMALLEST_P
from moobench.experiment.schema import Tests
from moobench.report.document import number

_MOST_DIGITS = 12


def p_value(p: float, alpha: float) -> str:
    """Two digits, or as many as keep it on its own side of the level."""
    if p <= SMALLEST_P:
        return f"<{SMALLEST_P:g}"
    for digits in range(2, _MOST_DIGITS):
        if (float(f"{p:.{digits}g}") <= alpha) == (p <= alpha):
            break
    return number(p, digits)


def p_equals(p: float, alpha: float) -> str:
    return f"p = {p_value(p, alpha)}".replace("= <", "< ")


def correction(tests: Tests, over: str) -> str:
    return f"with Holm's correction {over}" if tests.correction == "holm" else "with no correction for multiple tests"
