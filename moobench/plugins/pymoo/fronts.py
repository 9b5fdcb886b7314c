"""The front of one of pymoo's problems as pymoo gives it when it is asked for no particular size."""

from typing import Any

import numpy as np
from pymoo.problems import get_problem

from moobench.arrays import Floats
from moobench.plugins.pymoo import given


def usual_front(name: str, parameters: dict[str, Any]) -> Floats | None:
    """Only for a problem whose front is not downloaded."""
    if name.startswith("wfg"):  # drawn anew at each call
        return None
    settings = given(parameters)
    first = [settings.pop("difficulty")] if "difficulty" in settings else []
    try:
        points = get_problem(name, *first, **settings).pareto_front()
    except Exception:  # some insist on weights, each with an error of its own kind
        return None
    return None if points is None else np.array(points, float, ndmin=2)
