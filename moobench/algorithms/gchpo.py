"""Gravitational charged particle optimisation."""

import functools
import itertools
import math
from typing import Annotated, Literal

import numpy as np
from annotated_types import Interval

from moobench import operators
from moobench.algorithms.entry import Answers, PopSize, algorithm
from moobench.arrays import Floats
from moobench.catalogue.parameters import NonNegative, Positive
from moobench.core.run import Run
from moobench.kernels.compiling import kernel, lean
from moobench.kernels.rows import transposed

GRAVITY = 9.8


@functools.cache
def falling_weights(n: int) -> Floats:
    return np.arange(n, 0, -1) * (2 / (n * (n + 1)))


def rank_weights(values: Floats) -> Floats:
    """Weights that fall evenly from the best value to the worst, and sum to 1."""
    weights = np.empty(len(values))
    weights[values.argsort(kind="stable")] = falling_weights(len(values))
    return weights


@kernel
def attraction(X: Floats, charge: Floats, mass: Floats, power: int) -> Floats:
    """The electric and gravitational pull on each particle. Particles in the same place exert none."""
    n, width = X.shape
    columns, force, pull = transposed(X), np.zeros((width, n)), np.empty(n)
    for i in range(n):
        for j in range(n):
            pull[j] = 0.0
        for k in range(width):
            x = columns[k, i]
            for j in range(n):
                pull[j] += (columns[k, j] - x) ** 2
        for j in range(n):
            falloff = pull[j] if power == 2 else math.sqrt(pull[j]) * (pull[j] if power == 3 else 1.0)
            pull[j] = (charge[i] * charge[j] + mass[i] * mass[j]) / falloff if pull[j] > 1e-80 else 0.0
        for k in range(width):  # i's pull on all the others, which vectorises where a running sum would not
            x = columns[k, i]
            for j in range(n):
                force[k, j] += pull[j] * (x - columns[k, j])
    return transposed(force)


def lengths_of(V: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", V, V))


def random_fields(count: int, strength: float, n_var: int, rng: np.random.Generator) -> Floats:
    strengths, directions = strength * rng.random((count, 1)), rng.standard_normal((count, n_var))
    return strengths * (directions / lengths_of(directions)[:, None])


@lean
def advance(X: Floats, V: Floats, speed: Floats, force: Floats, mass: Floats, friction: float, draws: Floats) -> None:
    """In place. Friction acts against the motion; each particle has a draw for its velocity and one for its step."""
    assert X.shape == V.shape == force.shape and len(X) == len(mass) == draws.shape[1]  # a kernel checks no index
    for i in range(len(X)):
        length, own_mass, push, step = speed[i] or 1.0, mass[i], draws[0, i], draws[1, i]
        for j in range(X.shape[1]):
            V[i, j] += push * (force[i, j] / own_mass - friction * GRAVITY * (V[i, j] / length))
            X[i, j] += step * V[i, j]


@algorithm(
    "Gravitational charged particle optimisation",
    "V. Nekoukar, International Journal of Industrial Electronics, Control and Optimization 2(2), 113-126, 2019",
    note="The paper's force exponent is illegible, and it does not say what is returned. The swarm itself collapses "
    "to a few points, so the default result is the non-dominated part of all points evaluated.",
    objectives=(1, 2),
    constraints="a random repelling field",
)
def gchpo(
    run: Run,
    rng: np.random.Generator,
    pop_size: PopSize = 50,
    power: Annotated[int, Interval(ge=1, le=3), "force = distance vector / distance^power; 3 is inverse-square"] = 2,
    mass_from: Annotated[Literal["f2", "f1"], "the objective that gives mass; the other gives charge"] = "f2",
    field: Annotated[NonNegative, "greatest strength of the random electric field"] = 1.0,
    friction: Annotated[NonNegative, "coefficient of friction"] = 0.1,
    tau: Annotated[Positive, "the field acts with probability exp(-iteration / tau)"] = 100.0,
    result: Annotated[Literal["all", "swarm"], "the best of all points evaluated, or of the last swarm"] = "all",
) -> Answers:
    swarm, V = run.evaluate(run.sample(pop_size)), np.zeros((pop_size, run.n_var))
    record = operators.Archive(swarm)
    for t in itertools.count(1):
        yield record.members if result == "all" else swarm
        first, second = rank_weights(swarm.F[:, 0]), rank_weights(swarm.F[:, -1])
        charge, mass = (first, second) if mass_from == "f2" else (second, first)
        force = attraction(swarm.X, charge, mass, power)
        if rng.random() < math.exp(-t / tau):
            force += charge[:, None] * random_fields(1, field, run.n_var, rng)
        if len(infeasible := swarm.violation.nonzero()[0]):
            force[infeasible] += charge[infeasible, None] * random_fields(len(infeasible), field, run.n_var, rng)
        advance(X := swarm.X.copy(), V, lengths_of(V), force, mass, friction, rng.random((2, pop_size)))
        swarm = run.evaluate(run.clip(X))
        record.add(swarm)
