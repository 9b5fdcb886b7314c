"""The moves of the vibrating particles system."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from moobench.arrays import Floats
from moobench.catalogue.parameters import Probability
from moobench.core.population import Population
from moobench.core.run import Run
from moobench.errors import InputError

FLAT_PENALTY = "a flat penalty"

Alpha = Annotated[Probability, "the damping is (t / T)^-alpha"]
BestWeight = Annotated[Probability, "weight of the best point"]
GoodWeight = Annotated[Probability, "weight of the good particle; the bad one has the rest"]
BadShare = Annotated[Probability, "probability that the bad particle takes part"]


def check_weights(parameters: Mapping[str, Any]) -> None:
    if parameters["w1"] + parameters["w2"] > 1 + 1e-12:
        raise InputError("w1 + w2 should be at most 1, since w3 is the rest; lower one of them", "w1")


def flatly_penalised(points: Population) -> Population:
    """The same order as adding 1e11 to an infeasible point's objectives, without the loss of their digits."""
    violation = np.where(points.violation < np.inf, points.violation > 0, np.inf)
    return Population(points.X, points.F, violation)


def draw_anchors(particles: Population, memory: Floats, rng: np.random.Generator) -> Floats:
    """For each particle: a remembered best point, one of the better half and one of the worse half."""
    count, half = len(particles), len(particles) // 2
    tie, best, good, bad = rng.random((4, count))
    order = (particles.ranks() + tie).argsort()
    rows = order[(good * half).astype(int)], order[half + (bad * (count - half)).astype(int)]
    return np.array([memory.take((best * len(memory)).astype(int), 0), *particles.X.take(rows, 0)])


def draw_weights(count: int, w1: float, w2: float, p: float, rng: np.random.Generator) -> Floats:
    """The three anchors' weights, a column for each particle."""
    return np.where(p < rng.random(count), [[w1], [1 - w1], [0.0]], [[w1], [w2], [max(1 - w1 - w2, 0)]])


def plain_move(X: Floats, anchors: Floats, weights: Floats, damping: float, rng: np.random.Generator) -> Floats:
    """Vibrate about the weighted mean of the anchors."""
    centre = np.einsum("an,anj->nj", weights, anchors)
    return centre + damping * (centre - X) * np.einsum("an,anj->nj", weights, rng.random(anchors.shape))


def enhanced_move(
    X: Floats, anchors: Floats, weights: Floats, damping: float, per_variable: bool, rng: np.random.Generator
) -> Floats:
    """Vibrate about one anchor, drawn by its weight."""
    draw = rng.random(len(X))
    anchor = anchors[(draw >= weights[0]).astype(int) + (draw >= weights[0] + weights[1]), np.arange(len(X))]
    amplitude = np.copysign(damping, 0.5 - rng.random(X.shape if per_variable else (len(X), 1)))
    return anchor + amplitude * rng.random(X.shape) * (anchor - X)


def harmony_repair(X: Floats, memory: Floats, run: Run, rng: np.random.Generator) -> Floats:
    """A variable out of bounds is mostly copied from a remembered point, sometimes with a nudge, or else redrawn."""
    copy, nudge, step, donor = rng.random((4, *X.shape))
    copied = np.take_along_axis(memory, (donor * len(memory)).astype(int), axis=0)
    copied += (nudge < 0.1) * 0.01 * (2 * step - 1) * (run.upper - run.lower)
    return run.clip(np.where(run.clip(X) == X, X, np.where(copy < 0.95, copied, run.sample(len(X)))))
