"""One timed run of moobench or a peer under the same settings. Each gives (F, seconds)."""

import copy
import dataclasses
import platform
import time
from importlib.metadata import version

import numpy as np
from other_tools import pymoo_method

import moobench
from moobench.algorithms import ALGORITHMS
from moobench.indicators import igd
from moobench.indicators.plain import clean_rows
from moobench.kernels.lattice import weight_vectors
from moobench.store.machine import machine

LIBRARIES = ("numpy", "numba", "pygmo", "pymoors", "vamos-optimization", "pymoo")
SLOW_STRIDE = 4  # what takes over a second runs only every fourth seed


def header():
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    return f"{machine()['processor']}, {machine()['cores']} cores; Python {platform.python_version()}, {libraries}"


class Case:
    def __init__(self, name, n_obj=2, pop_size=100, evaluations=25_000, **parameters):
        self.name, self.pop_size, self.evaluations = name, pop_size, evaluations
        self.problem = moobench.get_problem(name, n_obj=n_obj, **parameters)
        self.front = self.problem.pareto_front()

    def __str__(self):
        objectives = f", {self.problem.n_obj} objectives" * self.name.startswith("dtlz")
        return f"{self.name}{objectives}" + f", population {self.pop_size:,}" * (self.pop_size != 100)

    def igd(self, F):
        return igd(F[clean_rows(F)], self.front)


def ours(case, algorithm, seed, **parameters):
    """Timed from outside, like the peers, so that set-up and cleaning the front count too."""
    started = time.perf_counter()
    result = moobench.minimize(
        case.problem, algorithm, evaluations=case.evaluations, seed=seed, pop_size=case.pop_size, **parameters
    )
    return result.F, time.perf_counter() - started


def pygmo(case, algorithm, seed):
    """pygmo's own C++ problems, so that it never calls Python."""
    import pygmo as pg

    n_var, n_obj, number = case.problem.n_var, case.problem.n_obj, int(case.name[-1])
    problem = pg.zdt(number, n_var) if case.name.startswith("zdt") else pg.dtlz(number, n_var, n_obj)
    size = case.pop_size if algorithm == "nsga2" else len(weight_vectors(n_obj, case.pop_size))
    generations = case.evaluations // size - 1
    started = time.perf_counter()
    if algorithm == "nsga2":
        method = pg.nsga2(gen=generations, cr=0.9, eta_c=20, m=1 / n_var, eta_m=20, seed=seed)
    else:
        method = pg.moead(gen=generations, seed=seed)
    population = pg.algorithm(method).evolve(pg.population(problem, size, seed=seed))
    return population.get_f(), time.perf_counter() - started


def pymoors(case, algorithm, seed):
    """It has no problems and no polynomial mutation, so it gets our compiled problem and its Gaussian mutation.

    It evaluates the parents again in each generation. Those calls are not counted against its budget.
    """
    import pymoors as rs

    n_var, started = case.problem.n_var, time.perf_counter()
    method = {"nsga2": rs.Nsga2, "spea2": rs.Spea2}[algorithm](
        sampler=rs.RandomSamplingFloat(min=0, max=1),
        crossover=rs.SimulatedBinaryCrossover(distribution_index=20),
        mutation=rs.GaussianMutation(gene_mutation_rate=1 / n_var, sigma=0.1),
        fitness_fn=lambda X: case.problem.minimised(X)[0],
        constraints_fn=rs.Constraints(lower_bound=0.0, upper_bound=1.0),
        num_vars=n_var,
        population_size=case.pop_size,
        num_offsprings=case.pop_size,
        num_iterations=case.evaluations // case.pop_size - 1,
        crossover_rate=0.9,
        mutation_rate=1.0,
        verbose=False,
        seed=seed,
    )
    method.run()
    return method.population.fitness, time.perf_counter() - started


def vamos(case, algorithm, seed):
    """On its numba engine and its own problems, with our operator settings."""
    from vamos import algorithms, optimize, problems

    n_var, n_obj, settings = case.problem.n_var, case.problem.n_obj, ALGORITHMS[algorithm].resolve({})
    problem = problems.ZDT1(n_var) if case.name == "zdt1" else getattr(problems, case.name.upper())(n_var, n_obj)
    changes = {"crossover": ("sbx", {"prob": settings["crossover"], "eta": settings["eta_c"]})}
    if algorithm == "moead":
        usual = algorithms.MOEADConfig.default(len(weight_vectors(n_obj, case.pop_size)), n_var, n_obj)
        changes |= {"aggregation": ("tchebycheff", {}), "delta": 1.0, "replace_limit": settings["neighbours"]}
    else:
        kinds = {
            "nsga2": algorithms.NSGAIIConfig,
            "spea2": algorithms.SPEA2Config,
            "sms_emoa": algorithms.SMSEMOAConfig,
        }
        usual = kinds[algorithm].default(case.pop_size, n_var)
    name, config = (
        {"nsga2": "nsgaii", "sms_emoa": "smsemoa"}.get(algorithm, algorithm),
        dataclasses.replace(usual, **changes),
    )
    started = time.perf_counter()
    result = optimize(
        problem, algorithm=name, algorithm_config=config, max_evaluations=case.evaluations, engine="numba", seed=seed
    )
    return result.F, time.perf_counter() - started


def pymoo(case, algorithm, seed, **parameters):
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    n_var, n_obj = case.problem.n_var, case.problem.n_obj
    problem = get_problem(case.name, n_var=n_var, **({"n_obj": n_obj} if case.name.startswith("dtlz") else {}))
    method = pymoo_method(algorithm, n_var, n_obj, case.pop_size, **parameters)
    started = time.perf_counter()
    result = minimize(problem, method, ("n_eval", case.evaluations), seed=seed)
    return result.pop.get("F"), time.perf_counter() - started


def medians(case, seeds, *entrants):
    """Median seconds and IGD of each (tool, algorithm, parameters).

    The entrants take turns, so that a slow spell of the machine falls on all. Each first makes a short run for nothing.
    """
    short = copy.copy(case)
    short.evaluations = 12 * case.pop_size
    for tool, algorithm, parameters in entrants:
        tool(short, algorithm, 0, **parameters)
    runs = [[] for _ in entrants]
    for seed in range(seeds):
        for own, (tool, algorithm, parameters) in zip(runs, entrants):
            if not (own and own[0][1] > 1 and seed % SLOW_STRIDE):
                own.append(tool(case, algorithm, seed + 1, **parameters))
    return [(np.median([run[1] for run in own]), np.median([case.igd(run[0]) for run in own])) for own in runs]


def table(title, header, rows):
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
