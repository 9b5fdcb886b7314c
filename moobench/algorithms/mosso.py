"""Multi-objective simplified swarm optimisation."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from moobench import operators
from moobench.algorithms.entry import (
    Answers,
    ArchiveSize,
    PopSize,
    algorithm,
)
from moobench.catalogue.parameters import Probability
from moobench.core.run import Run
from moobench.errors import InputError


def check_parameters(parameters: Mapping[str, Any]) -> None:
    if not parameters["cg"] <= parameters["cp"] <= parameters["cw"]:
        raise InputError("the thresholds should rise, cg <= cp <= cw; found {cg}, {cp}, {cw}".format_map(parameters))


@algorithm(
    "Multi-objective simplified swarm optimisation",
    "C.-M. Lai, 2018",
    status="reconstruction",
    note="of a gene-selection method whose paper was not available: the SSO update with a crowding archive",
    check=check_parameters,
)
def mosso(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    archive_size: ArchiveSize = None,
    cg: Annotated[Probability, "a draw below this copies the leader's value"] = 0.65,
    cp: Annotated[Probability, "below this, the personal best's"] = 0.8,
    cw: Annotated[Probability, "below this the value stays; above, it is redrawn"] = 0.95,
) -> Answers:
    best = particles = run.evaluate(run.sample(pop_size))
    archive = particles[:0]
    while True:
        pool = archive + particles
        archive = pool[operators.thinning_survival(pool, archive_size or pop_size)]
        yield archive
        leaders, draw = archive.X[rng.integers(len(archive), size=pop_size)], rng.random(particles.X.shape)
        own = np.where(draw < cp, best.X, np.where(draw < cw, particles.X, run.sample(pop_size)))
        particles = run.evaluate(np.where(draw < cg, leaders, own))
        best = particles.replaced(best.dominates(particles), best)
