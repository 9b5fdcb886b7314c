"""The five algorithms beside independent prototypes of the same readings: `python benchmarks/prototypes.py`.

The prototypes were written from the papers before moobench was, and only their figures were kept. Each row repeats
a prototype's settings, with more seeds where it had few. A difference points to a slip in one of the two.
"""

import numpy as np
from peers import table

import moobench
from moobench.analysis.scorer import limited
from moobench.indicators import METRICS
from moobench.indicators.entry import Reference
from moobench.kernels.lattice import simplex_lattice

RAW = {"normalize": False}


def reference(problem, name, points):
    if name == "dtlz2":  # the prototypes' lattice of 9,870 points
        lattice = simplex_lattice(3, 139)
        return lattice / np.linalg.norm(lattice, axis=1, keepdims=True)
    return problem.pareto_front(points)


def rows(algorithm, centre, seeds, run, cases, limit=None):
    for name, sizes, points, budget, expected in cases:
        problem = moobench.get_problem(name, **sizes)
        front = Reference(reference(problem, name, points), np.ones(problem.n_obj))
        fronts = [moobench.minimize(problem, algorithm, seed=seed + 1, **run, **budget).F for seed in range(seeds)]
        for metric, options, theirs in expected:
            entry = METRICS[metric]
            values = [entry.score(limited(F, limit), front, entry.resolve(options)) for F in fronts]
            low, high = np.nanpercentile(values, [10, 90])
            label = algorithm + f", thinned to {limit}" * bool(limit)
            yield (
                label,
                name,
                f"{centre.__name__[3:]} {metric}",
                f"{theirs:g}",
                f"{centre(values):.3g}",
                f"{low:.3g} to {high:.3g}",
            )


def everything():
    def four(*figures):
        return [(name, {}, figure) for name, figure in zip(("gd_rss", "igd_rss", "spread", "moimo_spacing"), figures)]

    yield from rows("moimo", np.nanmean, 30, {"iterations": 200}, [
        ("zdt1", {"n_var": 5}, 1000, {}, four(1.3e-4, 3.6e-4, 0.76, 0.054)),
        ("bnh", {}, 1000, {}, four(2.8e-4, 3.4e-4, 0.68, 20.1)),
    ])  # fmt: skip
    yield from rows("gchpo", np.nanmean, 30, {}, [
        ("zdt1", {}, 10001, {"iterations": 401}, [("gd", RAW, 0.025), ("nos", {}, 44)]),
        ("zdt2", {}, 10001, {"iterations": 201}, [("gd", RAW, 0.032)]),
        ("bnh", {}, 10001, {"iterations": 41}, [("gd", RAW, 0.068)]),
        ("ctp1", {}, 10001, {"iterations": 41}, [("gd", RAW, 0.003)]),
        ("rastrigin", {"n_var": 2}, None, {"iterations": 101}, [("best", {}, 0.14)]),
    ])  # fmt: skip
    figures = {"zdt1": 0.93, "dtlz2": 0.19, "uf1": 0.47, "uf2": 0.107}
    cases = [(name, {}, None, {}, [("igd", RAW, figure)]) for name, figure in figures.items()]
    cases.append(("location_allocation", {}, None, {}, [("spacing", RAW, 12.4), ("max_spread", RAW, 2963)]))
    yield from rows("moisa", np.nanmedian, 31, {"evaluations": 10_000}, cases)
    yield from rows("imopso", np.nanmedian, 31, {"evaluations": 50_000}, [
        ("zdt1", {}, None, {}, [("hv_unit", {}, 0.6602), ("epsilon", RAW, 0.0077), ("spread", {}, 0.1)]),
        ("zdt4", {}, None, {}, [("epsilon", RAW, 6.8)]),
        ("dtlz1", {}, None, {}, [("epsilon", RAW, 6.3)]),
        ("dtlz2", {}, None, {}, [("hv_unit", {}, 0.36), ("epsilon", RAW, 0.127)]),
    ])  # fmt: skip
    yield from rows("movps", np.nanmean, 30, {}, [
        ("zdt1", {}, 10_000, {}, [("igd", {}, 0.0057), ("nos", {}, 1189)]),
        ("dtlz2", {}, None, {}, [("igd", {}, 0.0276), ("nos", {}, 2243)]),
    ])  # fmt: skip
    cases = [("zdt1", {}, 10_000, {}, [("igd", {}, 0.0078)]), ("dtlz2", {}, None, {}, [("igd", {}, 0.0682)])]
    yield from rows("movps", np.nanmean, 30, {}, cases, limit=100)


if __name__ == "__main__":
    columns = ["Algorithm", "Problem", "Figure", "Prototype", "moobench", "10% to 90% of our runs"]
    table("Beside the prototypes", columns, everything())
