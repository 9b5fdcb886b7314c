"""An elitist real-coded genetic algorithm."""

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.core.run import Run


@algorithm(
    "Genetic algorithm",
    "J. H. Holland, Adaptation in Natural and Artificial Systems, 1975",
    status="reconstruction",
    note="of the GChPO paper's rival, for which it gives no settings; these are PlatEMO's",
    objectives=(1, 1),
)
def ga(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    crossover: genetic.Crossover = 1.0,
    eta_c: genetic.CrossoverIndex = 20.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    yield from genetic.evolve(run, run.evaluate(run.sample(pop_size)), pop_size, variation)
