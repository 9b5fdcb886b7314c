"""Particle swarm optimisation with a global best."""

from typing import Annotated

import numpy as np

from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.catalogue.parameters import Probability
from moobench.core.run import Run


@algorithm(
    "Particle swarm optimisation",
    "J. Kennedy and R. Eberhart, IEEE International Conference on Neural Networks, 1995",
    status="reconstruction",
    note="of the GChPO paper's rival, for which it gives no settings; these are PlatEMO's",
    objectives=(1, 1),
)
def pso(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    inertia: Annotated[Probability, "share of its velocity that a particle keeps"] = 0.4,
) -> Answers:
    best = particles = run.evaluate(run.sample(pop_size))
    V = np.zeros((pop_size, run.n_var))
    while True:
        yield (leader := best.best(1))
        r1, r2 = rng.random((2, *V.shape))
        V = inertia * V + r1 * (best.X - particles.X) + r2 * (leader.X - particles.X)
        particles = run.evaluate(run.clip(particles.X + V))
        best = best.replaced(particles.dominates(best), particles)
