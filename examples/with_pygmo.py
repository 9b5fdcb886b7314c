"""pygmo's NSGA-II as an entrant. `pip install pygmo`."""

import numpy as np
import pygmo

INVALID = 1e30  # pygmo's arithmetic does not survive infinity


class Counted:
    """A pygmo problem that evaluates through the run."""

    def __init__(self, run):
        self.run = run

    def fitness(self, x):
        point = self.run.evaluate(x)
        # Its NSGA-II takes no constraints, so an infeasible point is made worse than any feasible one.
        return np.minimum(point.F[0] + 1e9 * (point.violation[0] > 0) * (1 + point.violation[0]), INVALID)

    def get_bounds(self):
        return self.run.lower, self.run.upper

    def get_nobj(self):
        return self.run.n_obj


def pygmo_nsga2(run, rng, pop_size=100):
    """pygmo's NSGA-II. pop_size must be a multiple of 4."""
    seeds = rng.integers(2**31, size=2).tolist()
    method = pygmo.nsga2(gen=min(run.budget, 2**31), m=1 / run.n_var, seed=seeds[0])  # moobench stops it
    pygmo.algorithm(method).evolve(pygmo.population(Counted(run), pop_size, seed=seeds[1]))
