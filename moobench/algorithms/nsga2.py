"""NSGA-II. Its loop, which i-NSGA-II and GA share, is `genetic.evolve`."""

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.core.run import Run


@algorithm(
    "Non-dominated sorting genetic algorithm II",
    "K. Deb, A. Pratap, S. Agarwal and T. Meyarivan, IEEE Transactions on Evolutionary Computation 6(2), 2002",
)
def nsga2(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    crossover: genetic.Crossover = 0.9,
    eta_c: genetic.CrossoverIndex = 20.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    yield from genetic.evolve(run, run.evaluate(run.sample(pop_size)), pop_size, variation)
