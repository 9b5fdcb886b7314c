"""NSGA-III: non-dominated sorting with niches around reference directions."""

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.arrays import Floats
from moobench.core.run import Run
from moobench.kernels.lattice import weight_vectors
from moobench.kernels.niches import associate, axis_points, fill_niches
from moobench.kernels.sorting import sort_fronts


class Normaliser:
    """Scales objectives so that the plane through the extreme points cuts every axis at 1."""

    def __init__(self, n_obj: int) -> None:
        self.ideal, self.extremes = np.full(n_obj, np.inf), np.empty((0, n_obj))

    def scale(self, F: Floats, front_size: int) -> Floats:
        """F holds the accepted fronts, the first of which has `front_size` rows."""
        self.ideal = np.minimum(self.ideal, F.min(axis=0))
        candidates = np.concatenate([self.extremes, F[:front_size]])
        self.extremes = candidates[axis_points(candidates - self.ideal)]
        shifted = F - self.ideal
        try:
            plane = np.linalg.solve(self.extremes - self.ideal, np.ones(len(self.ideal)))
        except np.linalg.LinAlgError:
            plane = np.zeros(1)
        if plane.min() > 1e-100 and plane.max() < 1e6:
            return shifted * plane
        # No plane with positive intercepts: use the worst of the first front, or failing that of all.
        worst = shifted[:front_size].max(axis=0)
        worst = np.where(worst > 1e-6, worst, shifted.max(axis=0))
        return shifted / np.where(worst > 0, worst, 1)


@algorithm(
    "Non-dominated sorting genetic algorithm III",
    "K. Deb and H. Jain, IEEE Transactions on Evolutionary Computation 18(4), 2014",
    note="The directions are the finest lattice that fits the population: 91 for 100 members and three objectives. "
    "Normalisation keeps its extreme points between generations (Blank, Deb and Roy, 2019).",
    objectives=(2, None),
)
def nsga3(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    crossover: genetic.Crossover = 1.0,
    eta_c: genetic.CrossoverIndex = 30.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    weights = weight_vectors(run.n_obj, pop_size)
    directions = np.ascontiguousarray(weights.T / np.linalg.norm(weights, axis=1))
    normaliser = Normaliser(run.n_obj)
    population = run.evaluate(run.sample(pop_size))
    while True:
        yield population
        pool = population + run.evaluate(variation.by_tournament(population.X, population.violation, pop_size))
        rank, order, starts = sort_fronts(pool.F, pool.violation)
        last = rank[order[pop_size - 1]]
        rows = order[: starts[last + 1]]
        if pool.violation[rows[-1]] == 0:  # otherwise the least violations decide alone
            niche, distance = associate(normaliser.scale(pool.F.take(rows, 0), starts[1]), directions)
            rows = rows[fill_niches(niche, distance, starts[last], pop_size, len(weights), run.stream)]
        population = pool[rows[:pop_size]]
