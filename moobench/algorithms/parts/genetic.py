"""Crossover and mutation settings, and the elitist loop that NSGA-II shares with its relatives."""

from typing import Annotated

import numpy as np

from moobench.algorithms.entry import Answers
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import NonNegative, Probability
from moobench.core.population import Population
from moobench.core.run import Run
from moobench.kernels.selection import breed_within, tournament
from moobench.kernels.variation import breed

Crossover = Annotated[Probability, "probability that a pair is crossed (SBX)"]
CrossoverIndex = Annotated[NonNegative, "distribution index of the crossover"]
Mutation = Annotated[Probability | None, "probability that a variable mutates; 1 / n_var if not given"]
MutationIndex = Annotated[NonNegative, "distribution index of the polynomial mutation"]


def mutation_rate(run: Run, mutation: float | None) -> float:
    return 1 / run.n_var if mutation is None else mutation


class Variation:
    """Simulated binary crossover followed by polynomial mutation."""

    def __init__(self, run: Run, crossover: float, eta_c: float, mutation: float | None, eta_m: float) -> None:
        self._settings = run.box, np.array([crossover, eta_c, mutation_rate(run, mutation), eta_m], float), run.stream
        self._stream = run.stream

    def of_pairs(self, X: Floats, parents: Indices, count: int) -> Floats:
        return breed(X, parents, count, *self._settings)

    def by_tournament(self, X: Floats, cost: Floats, count: int) -> Floats:
        return breed(X, tournament(cost, count + count % 2, self._stream), count, *self._settings)

    def within(self, X: Floats, groups: Indices, start: int, count: int) -> Floats:
        return breed_within(X, groups, start, count, *self._settings)


def evolve(run: Run, start: Population, pop_size: int, variation: Variation) -> Answers:
    """Breed by binary tournament; of parents and children keep the best by rank, then crowding."""
    population = start.best(pop_size)
    place = np.arange(pop_size, dtype=float)  # the population is kept best first
    while True:
        yield population
        children = run.evaluate(variation.by_tournament(population.X, place, pop_size))
        population = (population + children).best(pop_size)
