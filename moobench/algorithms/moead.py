"""Multi-objective evolutionary algorithm based on decomposition."""

from typing import Annotated, Literal

import numpy as np
from annotated_types import Interval

from moobench import operators
from moobench.algorithms.entry import (
    Answers,
    Crossover,
    CrossoverIndex,
    Mutation,
    MutationIndex,
    PairwisePopSize,
    ScaledObjectives,
    algorithm,
)
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import Count, NonNegative
from moobench.core.run import Run

LEAST_WEIGHT = 1e-6  # with a weight of 0, an objective could be as bad as it liked
MANY_OBJECTIVES = 4  # most weights then have zeros, and Tchebycheff sends them to the same few corners


def nearest_weights(weights: Floats, count: int) -> Indices:
    """For each weight, the rows of the `count` nearest, itself among them."""
    # Rounding makes equal distances tie, whatever the last bits of the product are on this machine.
    remoteness = (np.square(weights).sum(axis=1) - 2 * weights @ weights.T).round(12)
    return remoteness.argsort(axis=1, kind="stable")[:, :count].copy()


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
    decomposition: Annotated[
        Literal["tchebycheff", "pbi"] | None, "the scalarising function; by default PBI from four objectives on"
    ] = None,
    theta: Annotated[NonNegative, "PBI's penalty"] = 5.0,
    batch: Annotated[Count, "children evaluated together; 1 is the published steady state"] = 1,
    crossover: Crossover = 1.0,
    eta_c: CrossoverIndex = 20.0,
    mutation: Mutation = None,
    eta_m: MutationIndex = 20.0,
    normalize: ScaledObjectives = False,
) -> Answers:
    weights = np.maximum(operators.weight_vectors(run.n_obj, pop_size), LEAST_WEIGHT)
    neighbourhoods = nearest_weights(weights, neighbours)
    population = run.evaluate(run.sample(len(weights)))
    ideal = population.F.min(axis=0)
    breed = operators.breeding(crossover=crossover, eta_c=eta_c, mutation=mutation, eta_m=eta_m)
    function = decomposition or ("tchebycheff" if run.n_obj < MANY_OBJECTIVES else "pbi")
    replace = operators.neighbour_replacement(weights, ideal, decomposition=function, theta=theta, normalize=normalize)
    while True:
        yield population
        # For each weight, a child of two neighbours lowers the ideal point and replaces those that are no better.
        operators.steady_state(run, population, neighbourhoods, rng, breed=breed, replace=replace, batch=batch)
