"""Multi-objective evolutionary algorithm based on decomposition."""

import itertools
import math
from typing import Annotated, Literal

import numpy as np
from annotated_types import Interval

from moobench.algorithms.entry import Answers, PairwisePopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import Count, NonNegative
from moobench.core.run import Run
from moobench.kernels.compiling import inlined, kernel
from moobench.kernels.lattice import weight_vectors

TCHEBYCHEFF = -1.0  # in place of PBI's penalty


@inlined
def scalarised(F: Floats, i: int, weights: Floats, w: int, ideal: Floats, theta: float) -> float:
    worst = along = length = norm = 0.0
    if theta == TCHEBYCHEFF:
        for k in range(len(ideal)):
            worst = max(worst, weights[w, k] * (F[i, k] - ideal[k]))
        return worst
    for k in range(len(ideal)):
        along += weights[w, k] * (F[i, k] - ideal[k])
        length += (F[i, k] - ideal[k]) ** 2
        norm += weights[w, k] ** 2
    along /= math.sqrt(norm)
    return along + theta * math.sqrt(max(length - along**2, 0.0))


@kernel
def replace_neighbours(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats,
    start: int, neighbourhoods: Indices, weights: Floats, ideal: Floats, theta: float,
) -> None:  # fmt: skip
    """In turn, each child lowers the ideal point and takes the place of every neighbour that is no better."""
    for child in range(len(new_F)):
        for k in range(len(ideal)):
            ideal[k] = min(ideal[k], new_F[child, k])
        for position in range(neighbourhoods.shape[1]):
            j = neighbourhoods[start + child, position]
            if new_violation[child] < violation[j] or (
                new_violation[child] == violation[j]
                and scalarised(new_F, child, weights, j, ideal, theta) <= scalarised(F, j, weights, j, ideal, theta)
            ):
                violation[j] = new_violation[child]
                for k in range(len(ideal)):
                    F[j, k] = new_F[child, k]
                for k in range(X.shape[1]):
                    X[j, k] = new_X[child, k]


@algorithm(
    "Multi-objective evolutionary algorithm based on decomposition",
    "Q. Zhang and H. Li, IEEE Transactions on Evolutionary Computation 11(6), 2007",
    note="The population is the finest lattice of weights that fits pop_size: 91 for 100 and three objectives.",
    objectives=(2, None),
)
def moead(
    run: Run,
    rng: np.random.Generator,
    pop_size: PairwisePopSize = 100,
    neighbours: Annotated[int, Interval(ge=2), "neighbourhood size"] = 20,
    decomposition: Annotated[Literal["tchebycheff", "pbi"], "the scalarising function"] = "tchebycheff",
    theta: Annotated[NonNegative, "PBI's penalty"] = 5.0,
    batch: Annotated[Count, "children evaluated together; 1 is the published steady state"] = 1,
    crossover: genetic.Crossover = 1.0,
    eta_c: genetic.CrossoverIndex = 20.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    weights = np.maximum(weight_vectors(run.n_obj, pop_size), 1e-6)
    # Rounding makes equal distances tie, whatever the last bits of the product are on this machine.
    remoteness = (np.square(weights).sum(axis=1) - 2 * weights @ weights.T).round(12)
    neighbourhoods = np.ascontiguousarray(remoteness.argsort(axis=1, kind="stable")[:, :neighbours])
    size, penalty = len(weights), theta if decomposition == "pbi" else TCHEBYCHEFF
    population = run.evaluate(run.sample(size))
    X, F, violation, ideal = population.X, population.F, population.violation, population.F.min(axis=0)
    while True:
        yield population
        for start, end in itertools.pairwise([*range(0, size, batch), size]):
            new = run.evaluate(variation.within(X, neighbourhoods, start, end - start))
            replace_neighbours(
                X, F, violation, new.X, new.F, new.violation, start, neighbourhoods, weights, ideal, penalty
            )
