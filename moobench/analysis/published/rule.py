"""Whether two noisy means are alike, unlike, or too noisy to tell. docs/reproduction.md states the rule."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, get_args

CLOSE = 0.2  # of the printed mean's distance from the nearer end of its scale
TIME_FACTOR = 1.5
CONFIDENCE = 0.95
STANDARD_ERRORS = 3  # a smaller gap never differs: a paper has hundreds of cells

Kind = Literal["agrees", "inconclusive", "differs", "impossible", "not comparable"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass
class Verdict:
    kind: Kind
    detail: str = ""
    ratio: float = math.nan  # ours over the paper's; for times, of the shares of their rows

    def __str__(self) -> str:
        return f"{self.kind}: {self.detail}" if self.detail else self.kind


class Noise(NamedTuple):
    """Of the gap between our mean and the printed one."""

    standard_error: float
    runs: int  # on the side that has fewer


def rounding(printed: str) -> float:
    """Half a unit of the last printed digit. A bare 0 counts as 0.000."""
    return 0.0005 if printed.strip("+-") == "0" else 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def kind_of(gap: float, margin: float, noise: Noise) -> Kind:
    """By where the gap's confidence interval lies. More noise widens it, and so can only make a cell inconclusive."""
    from scipy.special import stdtrit

    if noise.runs < 2 or math.isnan(noise.standard_error):
        return "inconclusive"
    gap, reach = abs(gap), noise.standard_error * stdtrit(noise.runs - 1, (1 + CONFIDENCE) / 2)
    if gap + reach <= margin:
        return "agrees"
    return "differs" if gap - reach > margin and gap > STANDARD_ERRORS * noise.standard_error else "inconclusive"


def compare(ours: float, theirs: float, margin: float, noise: Noise) -> Verdict:
    if math.isnan(ours):
        return Verdict("differs", "no run of ours has a value")
    return described(kind_of(ours - theirs, margin, noise), ours, theirs)


def described(kind: Kind, ours: float, theirs: float) -> Verdict:
    ratio, side = ours / theirs if theirs else math.nan, "higher" if ours > theirs else "lower"
    if kind == "agrees" or ours == theirs:
        return Verdict(kind, ratio=ratio)
    factor = float(f"{max(ratio, 1 / ratio):.3g}") if ratio > 0 and theirs > 0 else 1
    size = f"{factor:,.15g}x {side}" if factor > 1 else f"{side} by {abs(ours - theirs):.2g}"
    return Verdict(kind, f"ours {size}", ratio)
