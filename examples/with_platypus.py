"""Platypus's NSGA-II as an entrant. `pip install platypus-opt`."""

import platypus


def platypus_nsga2(run, rng, pop_size=100):
    """Platypus's NSGA-II. It draws from Python's `random`, which moobench seeds."""

    def function(x):
        point = run.evaluate(x)
        return point.F[0].tolist(), [float(point.violation[0])]

    problem = platypus.Problem(run.n_var, run.n_obj, 1, function)
    problem.types[:] = [platypus.Real(low, high) for low, high in zip(run.lower, run.upper)]
    problem.constraints[:] = "<=0"
    # Platypus counts unchanged children too, without evaluating them. So it gets room, and moobench stops it.
    platypus.NSGAII(problem, population_size=pop_size).run(10 * run.budget)
