"""One timed run of moobench, pygmo or pymoo under the same settings. Each gives (F, seconds)."""

import platform
import time
from importlib.metadata import version

import numpy as np

import moobench
from moobench.algorithms import ALGORITHMS
from moobench.indicators import igd
from moobench.indicators.plain import clean_rows
from moobench.kernels.lattice import weight_vectors
from moobench.store.machine import machine


def header():
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "pygmo", "pymoo"))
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


def pymoo(case, algorithm, seed, **parameters):
    """With our operator settings, where pymoo's defaults differ, so that the same method is compared."""
    from pymoo.algorithms.moo import moead, nsga2, nsga3, sms, spea2
    from pymoo.decomposition.tchebicheff import Tchebicheff
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    n_var, n_obj, settings = case.problem.n_var, case.problem.n_obj, ALGORITHMS[algorithm].resolve({})
    problem = get_problem(case.name, n_var=n_var, **({"n_obj": n_obj} if case.name.startswith("dtlz") else {}))
    parameters |= {
        "crossover": SBX(prob=settings["crossover"], eta=settings["eta_c"]),
        "mutation": PM(prob=1.0, prob_var=1 / n_var, eta=settings["eta_m"]),
    }
    weights = weight_vectors(n_obj, case.pop_size)
    if algorithm == "moead":
        method = moead.MOEAD(np.maximum(weights, 1e-6), decomposition=Tchebicheff(), **parameters)
    elif algorithm == "nsga3":
        method = nsga3.NSGA3(weights, pop_size=case.pop_size, **parameters)
    else:
        cls = {"nsga2": nsga2.NSGA2, "spea2": spea2.SPEA2, "sms_emoa": sms.SMSEMOA}[algorithm]
        method = cls(pop_size=case.pop_size, **parameters)
    started = time.perf_counter()
    result = minimize(problem, method, ("n_eval", case.evaluations), seed=seed)
    return result.pop.get("F"), time.perf_counter() - started


def medians(case, seeds, *entrants):
    """Median seconds and IGD of each (tool, algorithm, parameters).

    The entrants take turns, so that a slow spell of the machine falls on all. All but pymoo first run for nothing.
    """
    for tool, algorithm, parameters in entrants:
        if tool is not pymoo:
            tool(case, algorithm, 0, **parameters)
    runs = [[tool(case, name, seed + 1, **parameters) for tool, name, parameters in entrants] for seed in range(seeds)]
    return [(np.median([run[1] for run in own]), np.median([case.igd(run[0]) for run in own])) for own in zip(*runs)]


def table(title, header, rows):
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
