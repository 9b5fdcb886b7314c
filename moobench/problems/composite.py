"""Six composition functions, each a blend of ten shifted and rotated landscapes."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from annotated_types import Interval

from moobench.arrays import Floats
from moobench.core.problem import BuiltIn, Problem
from moobench.kernels.compiling import kernel
from moobench.problems.entry import ProblemEntry, problem
from moobench.problems.scalable import ackley_value, griewank, rastrigin_sum, sphere

_PARTS = _SIZE = 10


@kernel
def _weierstrass(Z: Floats) -> Floats:
    values = np.zeros(len(Z))
    for i in range(len(Z)):
        for j in range(Z.shape[1]):
            # Cubing a point of the unit circle triples its angle, at a fraction of the cost of a cosine.
            angle, weight = 2 * np.pi * (Z[i, j] + 0.5), 1.0
            for k in range(21):
                if k % 7 == 0:
                    turn = complex(np.cos(angle * 3.0**k), np.sin(angle * 3.0**k))
                values[i] += weight * (turn.real + 1)
                turn, weight = turn * turn * turn, weight / 2
    return values


def centres_and_rotations(number: int) -> tuple[Floats, Floats]:
    rng = np.random.default_rng([2005, min(number, 5)])
    centres = rng.uniform(-4.5, 4.5, (_PARTS, _SIZE))
    centres[-1] = 0
    Q, R = np.linalg.qr(rng.standard_normal((_PARTS, _SIZE, _SIZE)))
    rotations = Q * np.sign(np.diagonal(R, axis1=1, axis2=2))[:, None, :]
    return centres, np.array([np.eye(_SIZE)] * _PARTS) if number == 1 else rotations


def _member(number: int, title: str, parts: list[tuple[Callable[[Floats], Floats], float]]) -> ProblemEntry:
    """`parts` lists landscapes with their stretch; each fills an equal run of the ten components."""

    @problem(
        title,
        "J. J. Liang, P. N. Suganthan and K. Deb, IEEE Swarm Intelligence Symposium, 2005",
        status="substitute",
        note=f"for their CF{number}: the centres and rotations are seeded stand-ins for the authors' data files, "
        "so results are not comparable with published ones",
    )
    def build(
        shift: Annotated[float, Interval(ge=-0.5, le=0.5), "moves the optimum this far along every variable"] = 0.0,
    ) -> Problem:
        centres, rotations = centres_and_rotations(number)
        sigma = np.arange(1, _PARTS + 1)[:, None] / 10 if number == 6 else np.ones((_PARTS, 1))
        stretch = sigma * np.repeat([stretch for _, stretch in parts], _PARTS // len(parts))[:, None]

        def heights(offsets: Floats) -> Floats:
            Z = (offsets / stretch[:, None] @ rotations).reshape(len(parts), -1, _SIZE)
            return np.reshape([landscape(z) for (landscape, _), z in zip(parts, Z)], (_PARTS, -1))

        tops = heights(np.full((_PARTS, 1, _SIZE), 5.0))

        def evaluate(X: Floats) -> Floats:
            offsets = X - shift - centres[:, None]
            weights = np.exp(-np.square(offsets).sum(axis=2) / (2 * _SIZE * sigma**2))
            greatest = weights.max(axis=0)
            weights = np.where(weights == greatest, weights, weights * (1 - greatest**10))
            values = 2000 * heights(offsets) / tops + 100 * np.arange(_PARTS)[:, None]
            return ((weights * values).sum(axis=0) / weights.sum(axis=0))[:, None]

        return BuiltIn(evaluate, [-5] * _SIZE, 5, 1, 0.0)

    return build


_MIXED = [(rastrigin_sum, 1 / 5), (_weierstrass, 10), (griewank, 5 / 100), (ackley_value, 5 / 32), (sphere, 5 / 100)]

composite1 = _member(1, "Ten spheres", [(sphere, 5 / 100)])
composite2 = _member(2, "Ten Griewank functions", [(griewank, 5 / 100)])
composite3 = _member(3, "Ten Rastrigin functions", [(rastrigin_sum, 1)])
composite4 = _member(
    4,
    "Five kinds of landscape, the best being Ackley's",
    [(ackley_value, 5 / 32), (rastrigin_sum, 1), (_weierstrass, 10), (griewank, 5 / 100), (sphere, 5 / 100)],
)
composite5 = _member(5, "Five kinds of landscape, the best being Rastrigin's", _MIXED)
composite6 = _member(6, "As composite5, with a narrow basin round the optimum", _MIXED)
