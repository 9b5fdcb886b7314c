"""OMOPSO: a particle swarm with crowding-based leaders and two kinds of mutation."""

from typing import Annotated

import numpy as np

from moobench.algorithms.entry import Answers, ArchiveSize, PopSize, algorithm
from moobench.algorithms.parts.genetic import Mutation, mutation_rate
from moobench.algorithms.parts.swarm import Swarm, draw_guides, omopso_coefficients
from moobench.arrays import Floats
from moobench.catalogue.parameters import Positive
from moobench.core.run import Run
from moobench.operators.archives import pruned_in_turn


def mutate_thirds(
    X: Floats, rate: float, perturbation: float, progress: float, run: Run, rng: np.random.Generator
) -> Floats:
    """A third of the swarm mutates non-uniformly, a third uniformly (by an absolute step), a third not at all."""
    rows, columns = np.divmod((rng.random(X.size) < rate).nonzero()[0], run.n_var)
    u, side = rng.random((2, len(rows)))
    towards_bound = run.box[(side < 0.5).astype(int), columns] - X[rows, columns]
    non_uniform = towards_bound * (1 - u ** ((1 - progress) ** perturbation))
    X[rows, columns] += np.choose(rows % 3, [non_uniform, perturbation * (u - 0.5), 0.0])
    return run.clip(X)


@algorithm(
    "Optimised multi-objective particle swarm",
    "M. Reyes Sierra and C. A. Coello Coello, EMO, 2005",
    note="Follows the behaviour of jMetal 4.3, which returns the leaders and not the epsilon archive.",
)
def omopso(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    archive_size: ArchiveSize = None,
    mutation: Mutation = None,
    perturbation: Annotated[Positive, "step of the uniform mutation and exponent of the non-uniform"] = 0.5,
) -> Answers:
    swarm = Swarm(run, pop_size)
    leaders = swarm.particles[:0]
    last = run.iterations(pop_size)
    for t in range(1, last + 1):
        leaders = pruned_in_turn(leaders, swarm.particles, archive_size or pop_size)
        yield leaders
        X = swarm.fly(draw_guides(leaders, pop_size, run), omopso_coefficients(pop_size, rng))
        swarm.land(mutate_thirds(X, mutation_rate(run, mutation), perturbation, t / last, run, rng))
