"""Multi-objective ions motion optimisation."""

from typing import Annotated, Literal

import numpy as np

from moobench.algorithms.entry import (
    Answers,
    ArchiveSize,
    PopSize,
    algorithm,
)
from moobench.algorithms.parts.ions import crystal_phase, liquid_phase, opposite_leaders
from moobench.algorithms.parts.niche_archive import PENALTY, NicheArchive, death_penalty
from moobench.arrays import Floats
from moobench.catalogue.parameters import Positive, Probability
from moobench.core.run import Run
from moobench.kernels.rows import extremes


def is_crystal(best: Floats, charge: Floats, test: str) -> bool:
    """The paper's eq. 13 for one charge. It compares scalars; `test` says how to read it for vectors."""
    passes = (best >= extremes(charge)[1] / 2).tolist()
    return {"any": any(passes), "all": all(passes), "first": passes[0], "always": True, "never": False}[test]


@algorithm(
    "Multi-objective ions motion optimisation",
    "H. Buch and I. N. Trivedi, Multiobjective Ions Motion Optimization",
    note="The paper states its crystal test for one objective only. Clipping lands ions on the bounds, "
    "which flatters it wherever the optimum lies there.",
    constraints=PENALTY,
)
def moimo(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 100,
    archive_size: ArchiveSize = None,
    crystal_test: Annotated[
        Literal["any", "all", "first", "always", "never"], "which objectives must pass the crystal test"
    ] = "any",
    redraw: Annotated[Probability, "probability that the crystal phase redraws a pair of ions"] = 0.5,
    divisions: Annotated[Positive, "the archive's niche radius is the range over this"] = 20.0,
) -> Answers:
    ions = run.evaluate(run.sample(pop_size), death_penalty)
    archive = NicheArchive(ions, archive_size or pop_size, rng, divisions)
    half = pop_size // 2
    while True:
        yield (best := archive.members)
        anion, cation = archive.leader(), archive.leader()
        leaders = opposite_leaders(best.X[anion], best.X[cation], pop_size)
        X = liquid_phase(ions.X, leaders)
        if is_crystal(best.F[anion], ions.F[:half], crystal_test) and is_crystal(
            best.F[cation], ions.F[half:], crystal_test
        ):
            X = crystal_phase(X, leaders, redraw, run, rng)
        ions = run.evaluate(run.clip(X), death_penalty)
        archive.add(ions)
