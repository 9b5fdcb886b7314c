"""An algorithm, a problem and a metric of your own. study.yaml compares them with the catalogue."""

import numpy as np

import moobench


def hill_climber(run, rng, pop_size=100, step=0.1):
    """Gaussian steps; the best of parents and children survive."""
    population = run.evaluate(run.sample(pop_size))
    while True:
        yield population
        moves = step * (run.upper - run.lower) * rng.standard_normal(population.X.shape)
        children = run.evaluate(run.clip(population.X + moves))
        population = (population + children).best(pop_size)


def beam(load=6000.0):
    """A steel cantilever, 1 m long, of width b and height h in mm: light, yet stiff."""

    def function(X):
        b, h = X.T
        mass = 7.85e-3 * b * h  # kg
        stiffness = 3 * 210e3 * (b * h**3 / 12) / 1000**3  # N/mm
        stress = 6 * load * 1000 / (b * h**2)  # MPa
        return np.column_stack([mass, stiffness]), np.column_stack([stress / 250 - 1, h / b - 4])

    return moobench.Problem(function, lower=[10, 10], upper=[60, 120], n_obj=2, n_constraints=2, maximize=[False, True])


def knee(F, front):
    """Distance from the ideal point to the nearest solution."""
    return np.linalg.norm(F, axis=1).min()
