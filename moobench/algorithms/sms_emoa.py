"""S-metric selection evolutionary multi-objective algorithm."""

from typing import Annotated

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.algorithms.parts import genetic
from moobench.catalogue.parameters import Count, Positive
from moobench.core.run import Run
from moobench.kernels.contributions import absorb


@algorithm(
    "S-metric selection evolutionary multi-objective algorithm",
    "N. Beume, B. Naujoks and M. Emmerich, European Journal of Operational Research 181(3), 2007",
    note="Hypervolume contributions are exact for two and three objectives, and a Monte Carlo estimate beyond. "
    "An iteration is pop_size children. With batch above 1, survival acts less often, so parents are not drawn at "
    "random but, as in pymoo, by tournament (here on rank).",
    objectives=(2, None),
)
def sms_emoa(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    batch: Annotated[Count, "children evaluated together; 1 is the published steady state"] = 1,
    offset: Annotated[
        Positive, "from three objectives on, the reference point is this many ranges past the front"
    ] = 1.0,
    crossover: genetic.Crossover = 0.9,
    eta_c: genetic.CrossoverIndex = 15.0,
    mutation: genetic.Mutation = None,
    eta_m: genetic.MutationIndex = 20.0,
) -> Answers:
    variation = genetic.Variation(run, crossover, eta_c, mutation, eta_m)
    population = run.evaluate(run.sample(pop_size))
    X, F, violation = population.X, population.F, population.violation
    everyone, slots = np.arange(pop_size)[None], np.arange(pop_size)
    while True:
        yield population
        for start in range(0, pop_size, batch):
            if batch == 1:
                children = variation.within(X, everyone, 0, 1)
            else:
                children = variation.by_tournament(X, population.ranks().astype(float), min(batch, pop_size - start))
            new = run.evaluate(children)
            absorb(X, F, violation, slots, new.X, new.F, new.violation, offset, run.stream)
