"""`stop_within`: ending a run once it is close enough to the optimum."""

import functools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from moobench.core.population import Population


def stopping_at(target: float, function: Callable[..., Iterator[Any]]) -> Callable[..., Iterator[Any]]:
    """The generator, ended after the first answer that holds a feasible point no higher than the target."""

    @functools.wraps(function)
    def search(*arguments: Any, **parameters: Any) -> Iterator[Any]:
        for points in function(*arguments, **parameters):
            yield points
            if isinstance(points, Population) and np.any((points.F[:, 0] <= target) & (points.violation == 0)):
                return

    return search
