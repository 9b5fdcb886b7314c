"""NSGA-II started from the best of a larger random pool."""

from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.core.run import Run


@algorithm(
    "NSGA-II with inheritance",
    "M. Kumar and C. Guria, 2017",
    status="reconstruction",
    note="of a binary-coded method whose paper was not available: real-coded NSGA-II, started from a random pool",
)
def insga2(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    pool: Annotated[int, Interval(ge=1, le=100), "size of the first pool, in populations; it is charged"] = 5,
    crossover: genetic.Crossover = 0.85,
    eta_c: genetic.CrossoverIndex = 20.0,
    mutation: genetic.Mutation = 0.15,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    yield from genetic.evolve(run, run.evaluate(run.sample(pool * pop_size)), pop_size, variation)
