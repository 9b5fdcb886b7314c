"""Island multi-objective particle swarm with a neighbourhood search on the personal bests."""

import itertools
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from annotated_types import Interval

from moobench.algorithms.entry import Answers, ArchiveSize, PopSize, algorithm
from moobench.algorithms.parts.genetic import Mutation, MutationIndex, mutation_rate
from moobench.algorithms.parts.swarm import Swarm, draw_guides, omopso_coefficients, smpso_coefficients
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import Count, Probability
from moobench.core.population import overwrite
from moobench.core.run import Run
from moobench.errors import InputError
from moobench.kernels.compiling import kernel
from moobench.kernels.ordering import identity
from moobench.kernels.sorting import dominates
from moobench.kernels.stream import below
from moobench.kernels.variation import mutate
from moobench.operators.archives import pruned_in_turn


@kernel
def adopted_bests(F: Floats, violation: Floats, edges: Indices, neighbours: int, stream: Indices) -> Indices:
    """Whose best each particle ends with: it visits distinct others of its island and adopts any that dominates."""
    adopted = identity(len(F))
    for island in range(len(edges) - 1):
        first, others = edges[island], edges[island + 1] - edges[island] - 1
        offsets = identity(others)
        for i in range(first, edges[island + 1]):
            for turn in range(min(neighbours, others)):
                pick = turn + below(stream, others - turn)
                offsets[turn], offsets[pick] = offsets[pick], offsets[turn]
                other = first + (i - first + 1 + offsets[turn]) % (others + 1)
                if dominates(F, violation, other, F, violation, adopted[i]):
                    adopted[i] = other
    return adopted


def migrate(swarm: Swarm, islands: list[Indices], rate: float, rng: np.random.Generator) -> list[Indices]:
    """Round a random ring, copy random particles over random residents. Returns each island's replaced rows."""
    count = max(1, int(rate * min(map(len, islands))))
    ring = rng.permutation(len(islands))
    sender = dict(zip(np.roll(ring, -1), ring))
    arrivals = [rng.choice(rows, count, replace=False) for rows in islands]
    emigrants = np.concatenate([rng.choice(islands[sender[i]], count, replace=False) for i in range(len(islands))])
    residents = np.concatenate(arrivals)
    overwrite(swarm.particles, residents, swarm.particles[emigrants])
    overwrite(swarm.best, residents, swarm.best[emigrants])
    swarm.V[residents] = swarm.V[emigrants]
    return arrivals


def _check(parameters: Mapping[str, Any]) -> None:
    if parameters["islands"] > parameters["pop_size"]:
        message = "{islands} islands need a pop_size of at least {islands}, not {pop_size}; raise it or lower islands"
        raise InputError(message.format_map(parameters), "islands")


@algorithm(
    "Island multi-objective particle swarm",
    "H. Abadlia, N. Smairi and K. Ghedira, "
    "An Enhanced Particle Swarm Optimization Algorithm for Multiobjective Problems",
    note="The paper gives no swarm coefficients, so they are OMOPSO's. Its 'variable neighbourhood search' follows "
    "its Algorithm 2, which copies neighbours' bests and evaluates nothing.",
    check=_check,
)
def imopso(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    archive_size: ArchiveSize = None,
    islands: Annotated[Count, "number of islands"] = 5,
    migration_interval: Annotated[Count, "iterations between migrations"] = 100,
    migration_rate: Annotated[Probability, "share of an island that migrates; at least one particle"] = 0.1,
    neighbours: Annotated[int, Interval(ge=0, le=10**9), "neighbourhood size; 0 turns the search off"] = 3,
    velocity: Annotated[Literal["omopso", "smpso"], "whose coefficients and speed limit to use"] = "omopso",
    mutate_every: Annotated[Count, "1 mutates every particle, as the paper says; 6 every sixth"] = 1,
    mutation: Mutation = None,
    eta_m: MutationIndex = 20.0,
) -> Answers:
    swarm = Swarm(run, pop_size)
    members = np.array_split(np.arange(pop_size), islands)
    edges = np.array([*(rows[0] for rows in members), pop_size])
    coefficients = smpso_coefficients if velocity == "smpso" else omopso_coefficients
    archive = swarm.particles[:0]
    leaders = [archive] * islands
    for t in itertools.count(1):
        archive = pruned_in_turn(archive, swarm.particles, archive_size or pop_size)
        yield archive
        leaders = [pruned_in_turn(own, swarm.particles[rows], len(rows)) for own, rows in zip(leaders, members)]
        if t > 1:
            swarm.best = swarm.best[adopted_bests(swarm.best.F, swarm.best.violation, edges, neighbours, run.stream)]
        if t % migration_interval == 0 and islands > 1:
            for i, arrivals in enumerate(migrate(swarm, members, migration_rate, rng)):
                leaders[i] = pruned_in_turn(leaders[i], swarm.particles[arrivals], len(members[i]))
        guides = np.concatenate([draw_guides(own, len(rows), run) for own, rows in zip(leaders, members)])
        X = swarm.fly(guides, coefficients(pop_size, rng), limited=velocity == "smpso")
        mutate(X, mutate_every, run.box, mutation_rate(run, mutation), eta_m, run.stream)
        swarm.land(X)
