"""What the names of metrics mean in other tools. docs/conventions.md gives the evidence."""

from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from moobench.indicators import METRICS
from moobench.indicators.conventions import ceilings, spreads, volumes
from moobench.indicators.entry import Metric


class Tool(NamedTuple):
    name: str
    version: str
    metrics: dict[str, Metric]  # those that it has, by our names


def _like(name: str, normalize: bool, **changes: Any) -> Metric:
    """One of ours, with the limits that hold on any reference set."""
    return replace(METRICS[name], normalize=normalize, limit=ceilings.LIMITS.get(name), **changes)


def _distances(gd: str, igd: str, normalize: bool) -> dict[str, Metric]:
    return {"gd": _like(gd, normalize), "igd": _like(igd, normalize), "igd_plus": _like("igd_plus", normalize)}


_PLATEMO = {
    **_distances("gd_rss", "igd", normalize=False),
    "hv": volumes.FROM_THE_ORIGIN,
    "spacing": _like("spacing", False),
    "spread": _like("spread", False, function=spreads.platemo_spread, formula=spreads.PLATEMO_SPREAD),
}
_PYMOO = {
    **_distances("gd", "igd", normalize=False),
    "epsilon": _like("epsilon", False),
    "hv": volumes.UP_TO_THE_NADIR,
    "spacing": _like("spacing", False, function=spreads.pymoo_spacing, formula=spreads.PYMOO_SPACING),
}
_JMETAL = {
    **_distances("gd_rss", "igd_rss", normalize=True),
    "epsilon": _like("epsilon", True),
    "hv": volumes.IN_THE_UNIT_BOX,
    "spread": _like("spread", True),
    "generalized_spread": _like("generalized_spread", True, function=spreads.jmetal_generalized_spread),
}
_JMETALPY = {
    **_distances("gd", "igd_rss", normalize=False),
    "epsilon": _like("epsilon", False),
    "hv": volumes.UP_TO_THE_NADIR,
}
TOOLS = {
    "platemo": Tool("PlatEMO", "4", _PLATEMO),
    "pymoo": Tool("pymoo", "0.6.2", _PYMOO),
    "jmetal": Tool("jMetal", "6 (Java)", _JMETAL),
    "jmetalpy": Tool("jMetalPy", "1.10", _JMETALPY),
}


@cache
def metric_under(convention: str, name: str) -> Metric:
    """The tool's metric of that name, or else ours, without a limit that needs a dense and even reference front.

    >>> metric_under("platemo", "gd").formula
    'sqrt(sum d^2) / n over the n points'
    """
    entry = METRICS[name]
    if name in TOOLS[convention].metrics:
        return TOOLS[convention].metrics[name]
    return entry if entry.fits(1) else replace(entry, limit=ceilings.LIMITS.get(name))
