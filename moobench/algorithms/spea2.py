"""Strength Pareto evolutionary algorithm 2."""

import numpy as np

from moobench.algorithms.entry import Answers, PairwisePopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.core.population import finite_objectives
from moobench.core.run import Run
from moobench.kernels.strength import spea2_survivors


@algorithm(
    "Strength Pareto evolutionary algorithm 2",
    "E. Zitzler, M. Laumanns and L. Thiele, TIK report 103, ETH Zurich, 2001",
    note="Distances are in raw objectives, as in the report.",
)
def spea2(
    run: Run,
    rng: np.random.Generator,
    pop_size: PairwisePopSize = 100,
    crossover: genetic.Crossover = 1.0,
    eta_c: genetic.CrossoverIndex = 20.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    pool = run.evaluate(run.sample(pop_size))
    while True:
        kept, fitness = spea2_survivors(finite_objectives(pool), pool.violation, pop_size)
        yield (archive := pool[kept])
        pool = archive + run.evaluate(variation.by_tournament(archive.X, fitness, pop_size))
