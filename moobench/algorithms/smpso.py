"""Speed-constrained multi-objective particle swarm."""

import numpy as np

from moobench.algorithms.entry import Answers, ArchiveSize, PopSize, algorithm
from moobench.algorithms.parts.genetic import Mutation, MutationIndex, mutation_rate
from moobench.algorithms.parts.swarm import Swarm, draw_guides, smpso_coefficients
from moobench.core.run import Run
from moobench.kernels.variation import mutate
from moobench.operators.archives import pruned_in_turn


@algorithm(
    "Speed-constrained multi-objective particle swarm",
    "A. J. Nebro, J. J. Durillo, J. Garcia-Nieto, C. A. Coello Coello, F. Luna and E. Alba, IEEE MCDM, 2009",
    note="Follows the behaviour of jMetal, which reverses the velocity at a bound.",
)
def smpso(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    archive_size: ArchiveSize = None,
    mutation: Mutation = None,
    eta_m: MutationIndex = 20.0,
) -> Answers:
    swarm = Swarm(run, pop_size)
    leaders = swarm.particles[:0]
    while True:
        leaders = pruned_in_turn(leaders, swarm.particles, archive_size or pop_size)
        yield leaders
        X = swarm.fly(draw_guides(leaders, pop_size, run), smpso_coefficients(pop_size, rng), limited=True)
        mutate(X, 6, run.box, mutation_rate(run, mutation), eta_m, run.stream)
        swarm.land(X)
