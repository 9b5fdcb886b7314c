"""Metrics that need no reference front."""

from moobench.arrays import Floats
from moobench.indicators.entry import Metric, metric


@metric(
    "Best value",
    "best feasible value of a single objective, in its own sign",
    "",
    normalize=None,
    objectives=(1, 1),
    needs_front=False,
    own_sign=True,
    limit=lambda front, size: front.min(),
)
def best(F: Floats, front: Floats) -> float:
    return F[0, 0]  # a front of one objective is one point


def _fact(name: str, title: str, formula: str) -> Metric:
    return Metric(
        function=lambda: None,
        title=title,
        formula=formula,
        fact=name,
        normalize=None,
        objectives=(1, None),
        needs_front=False,
    )


time = _fact("seconds", "Time", "wall-clock seconds of a run, without compiling, snapshots and storage")
evaluations = _fact("evaluations", "Evaluations", "points evaluated; worth showing when budgets are iterations")
