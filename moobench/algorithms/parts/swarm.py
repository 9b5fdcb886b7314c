"""The particle swarm that OMOPSO, SMPSO and IMOPSO share."""

import numpy as np

from moobench.arrays import Floats
from moobench.core.population import Population
from moobench.core.run import Run
from moobench.kernels.flight import accelerate, bounce
from moobench.kernels.selection import lonely_leaders


def constriction(total: Floats) -> Floats:
    """SMPSO's factor for c1 + c2. Above 4 it is negative, unlike Clerc's; SMPSO fails on ZDT4 without the sign."""
    return np.where(total > 4, 2 / (2 - total - np.sqrt(np.maximum(total**2 - 4 * total, 0))), 1.0)


def omopso_coefficients(count: int, rng: np.random.Generator) -> Floats:
    """Rows of weights for the velocity, the pull of the own best and that of the leader: one draw a particle."""
    w, c1, c2, r1, r2 = rng.random((5, count))
    return np.array([0.1 + 0.4 * w, (1.5 + 0.5 * c1) * r1, (1.5 + 0.5 * c2) * r2])


def smpso_coefficients(count: int, rng: np.random.Generator) -> Floats:
    c1, c2, r1, r2 = rng.random((4, count))
    return constriction(3 + c1 + c2) * np.array([np.full(count, 0.1), (1.5 + c1) * r1, (1.5 + c2) * r2])


def draw_guides(leaders: Population, count: int, run: Run) -> Floats:
    return leaders.X.take(lonely_leaders(leaders.F, count, run.stream), 0)


class Swarm:
    """Particles, their velocities and their own best points."""

    def __init__(self, run: Run, pop_size: int) -> None:
        self._run = run
        self.particles = run.evaluate(run.sample(pop_size))
        self.best = self.particles[:]
        self.V = np.zeros((pop_size, run.n_var))

    def fly(self, guides: Floats, coefficients: Floats, limited: bool = False) -> Floats:
        """The next positions. With `limited`, no speed exceeds half its variable's range."""
        box = self._run.box
        accelerate(self.V, self.particles.X, self.best.X, guides, coefficients, box, limited)
        return bounce(self.particles.X, self.V, box)

    def land(self, X: Floats) -> Population:
        """Evaluate the positions; each becomes its particle's best unless the old best dominates it."""
        self.particles = self._run.evaluate(X)
        self.best = self.particles.replaced(self.best.dominates(self.particles), self.best)
        return self.particles
