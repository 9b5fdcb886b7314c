"""Multi-objective interior search algorithm."""

from typing import Annotated, Literal

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts.interior import Alpha, repaired, trials
from moobench.core.run import Run


@algorithm(
    "Multi-objective interior search algorithm",
    "doi:10.3233/JIFS-172005",
    note="Our copy of the paper lacks its equations: the moves are ISA's, and pooled survival is our reading. "
    "It converges poorly under every reading tried.",
)
def moisa(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    alpha: Alpha = None,
    survival: Annotated[
        Literal["pooled", "if_better", "unless_worse"], "the best of elements and trials, or each trial for its element"
    ] = "pooled",
    mirror: Annotated[Literal["element", "variable"], "one mirror position for each element or variable"] = "element",
    bounds: Annotated[Literal["repair", "clip"], "ISA's repair towards the best element, or clipping"] = "repair",
) -> Answers:
    elements = run.evaluate(run.sample(pop_size))
    moves = run.iterations(pop_size) - 1
    yield elements
    for t in range(1, moves + 1):
        front = (elements.ranks() == 0).nonzero()[0]
        best = front[rng.integers(len(front))]
        Y = trials(elements.X, best, t / moves if alpha is None else alpha, run, rng, mirror == "variable")
        tried = run.evaluate(repaired(Y, elements.X[best], run, rng) if bounds == "repair" else run.clip(Y))
        if survival == "pooled":
            elements = (elements + tried).best(pop_size)
        else:
            accepted = tried.dominates(elements) if survival == "if_better" else ~elements.dominates(tried)
            elements = elements.replaced(accepted, tried)
        yield elements
