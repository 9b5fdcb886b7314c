"""Island multi-objective particle swarm with a neighbourhood search on the personal bests."""

import itertools
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from annotated_types import Interval

from moobench import operators
from moobench.algorithms.entry import (
    Answers,
    ArchiveSize,
    Mutation,
    MutationIndex,
    PopSize,
    algorithm,
)
from moobench.algorithms.omopso import random_weights
from moobench.algorithms.smpso import constricted_weights
from moobench.arrays import Floats, Indices
from moobench.catalogue.parameters import Count, Probability
from moobench.core.population import Population, overwrite
from moobench.core.run import Run
from moobench.core.seeding import stream_of
from moobench.errors import InputError
from moobench.kernels.compiling import kernel
from moobench.kernels.ordering import identity
from moobench.kernels.sorting import dominates
from moobench.kernels.stream import below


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
                other = i + 1 + offsets[turn]
                other -= (others + 1) * (other > first + others)  # round the island
                if dominates(F, violation, other, F, violation, adopted[i]):
                    adopted[i] = other
    return adopted


def migrate(
    particles: Population, best: Population, V: Floats, islands: list[Indices], rate: float, rng: np.random.Generator
) -> list[Indices]:
    """Round a random ring, copy random particles over random residents. Returns each island's replaced rows."""
    count = max(1, int(rate * min(map(len, islands))))
    ring = rng.permutation(len(islands))
    sender = dict(zip(np.roll(ring, -1), ring))
    arrivals = [rng.choice(rows, count, replace=False) for rows in islands]
    emigrants = np.concatenate([rng.choice(islands[sender[i]], count, replace=False) for i in range(len(islands))])
    residents = np.concatenate(arrivals)
    overwrite(particles, residents, particles[emigrants])
    overwrite(best, residents, best[emigrants])
    V[residents] = V[emigrants]
    return arrivals


def check_parameters(parameters: Mapping[str, Any]) -> None:
    if parameters["islands"] > parameters["pop_size"]:
        message = "{islands} islands need a pop_size of at least {islands}, not {pop_size}; raise it or lower islands"
        raise InputError(message.format_map(parameters), "islands")


@algorithm(
    "Island multi-objective particle swarm",
    "H. Abadlia, N. Smairi and K. Ghedira, "
    "An Enhanced Particle Swarm Optimization Algorithm for Multiobjective Problems",
    note="The paper gives no swarm coefficients, so they are OMOPSO's. Its 'variable neighbourhood search' follows "
    "its Algorithm 2, which copies neighbours' bests and evaluates nothing.",
    check=check_parameters,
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
    particles, V = run.evaluate(run.sample(pop_size)), np.zeros((pop_size, run.n_var))
    best, archive = particles[:], particles[:0]
    members = np.array_split(np.arange(pop_size), islands)
    edges = np.array([*(rows[0] for rows in members), pop_size])
    leaders, mutants = [archive] * islands, slice(None, None, mutate_every)
    draw_weights = constricted_weights if velocity == "smpso" else random_weights
    limit = (run.upper - run.lower) / 2 if velocity == "smpso" else np.full(run.n_var, np.inf)
    for t in itertools.count(1):
        archive = operators.crowding_archive(archive, particles, archive_size or pop_size)
        yield archive
        leaders = [operators.crowding_archive(own, particles[rows], len(rows)) for own, rows in zip(leaders, members)]
        if t > 1:
            best = best[adopted_bests(best.F, best.violation, edges, neighbours, stream_of(rng))]
        if t % migration_interval == 0 and islands > 1:
            for i, arrivals in enumerate(migrate(particles, best, V, members, migration_rate, rng)):
                leaders[i] = operators.crowding_archive(leaders[i], particles[arrivals], len(members[i]))
        guides = np.concatenate(
            [own.X.take(operators.leader_tournament(own.F, len(rows), rng), 0) for own, rows in zip(leaders, members)]
        )
        inertia, cognitive, social = draw_weights(pop_size, rng)
        V = operators.accelerate(
            particles.X, V, best.X, guides, inertia=inertia, cognitive=cognitive, social=social, limit=limit
        )
        X, V = operators.bounce(particles.X, V, run.bounds)
        X[mutants] = operators.polynomial_mutation(X[mutants], run.bounds, rng, probability=mutation, eta=eta_m)
        particles = run.evaluate(X)
        best = particles.replaced(best.dominates(particles), best)
