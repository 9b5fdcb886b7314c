"""Speed beside pygmo and pymoo, on an idle machine: `python benchmarks/speed.py [PART...]`.

The parts are peers, steady, catalogue, growth, record and forks.
"""

import cProfile
import os
import pstats
import sys
import time
import tracemalloc
from pathlib import Path
from unittest import mock

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from peers import Case, header, medians, ours, pygmo, pymoo, table

import moobench
from moobench.algorithms import ALGORITHMS
from moobench.algorithms.forking import fork
from moobench.core.answers import Checked
from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.kernels.screening import screen

SEEDS, PYMOO_SEEDS = 11, 3
FIVE = ["moimo", "gchpo", "moisa", "imopso", "movps"]


def shown(seconds, quality):
    return f"{seconds * 1000:,.{int(seconds < 0.1)}f} ms, {quality:.4f}"


def against_peers():
    zdt1, dtlz2 = Case("zdt1"), Case("dtlz2", 3)
    contests = [
        (zdt1, "nsga2", {}, pygmo, {}),
        (zdt1, "nsga2", {}, pymoo, {}),
        (dtlz2, "nsga2", {}, pygmo, {}),
        (Case("dtlz2", 5), "nsga2", {}, pygmo, {}),
        (Case("zdt1", pop_size=1000), "nsga2", {}, pygmo, {}),
        (Case("dtlz2", 3, pop_size=1000), "nsga2", {}, pygmo, {}),
    ]
    for case in (zdt1, dtlz2):
        contests += [(case, name, {}, pymoo, {}) for name in ("nsga3", "spea2", "moead")]
        contests += [
            (case, "sms_emoa", {}, pymoo, {"n_offsprings": 1}),
            (case, "sms_emoa", {"batch": 100}, pymoo, {}),  # pymoo's default is a whole population at a time
            (case, "sms_emoa", {}, pymoo, {}),
            (case, "moead", {}, pygmo, {}),
            (case, "moead", {"batch": 20}, pygmo, {}),
        ]
    for case, name, own, peer, theirs in contests:
        mine, other = medians(case, PYMOO_SEEDS if peer is pymoo else SEEDS, (ours, name, own), (peer, name, theirs))
        ratio, label = other[0] / mine[0], name + "".join(f", {key} {value}" for key, value in own.items())
        yield (
            label,
            case,
            shown(*mine),
            peer.__name__ + ", one child at a time" * bool(theirs),
            shown(*other),
            f"{ratio:.1f}x",
        )


def steady_state():
    """Where a run's time goes. The profiler inflates Python's share a little, so shares are scaled to a plain run."""
    parts = (
        ["variation.py:breed"],
        ["run.py:evaluate"],
        ["decomposition.py:replace_neighbours", "survival.py:replace_by_hypervolume"],
    )
    for name in ("moead", "sms_emoa"):
        for case in (Case("zdt1"), Case("dtlz2", 3)):
            each = medians(case, 3, (ours, name, {}))[0][0] / case.evaluations * 1e6
            with cProfile.Profile() as profile:
                ours(case, name, 1)
            stats = pstats.Stats(profile)
            within = {
                f"{Path(file).name}:{function}": row[3]
                for (file, _, function), row in stats.stats.items()
                if Path(file).parent.name in ("operators", "core")
            }
            spent = [sum(within.get(function, 0) for function in part) for part in parts]
            shares = np.array([*spent, stats.total_tt - sum(spent)]) / stats.total_tt
            yield name, case, *(f"{share * each:.1f}" for share in shares)


def evaluation_floor(case, name):
    """The time of the problem's function alone, on the batches that a run asks for."""
    batches, function = [], case.problem.minimised
    case.problem.minimised = lambda X: batches.append(X) or function(X)
    ours(case, name, 1)
    del case.problem.minimised
    started = time.perf_counter()
    for X in batches:
        function(X)
    return time.perf_counter() - started


def catalogue():
    cases = [Case("zdt1"), Case("dtlz2", 3), Case("f1", 1)]
    cells = {name: ["", "", ""] * 2 for name in ["pygmo's nsga2", *ALGORITHMS.names]}
    for case, column in zip(cases, (0, 3, 0)):
        single = case.problem.n_obj == 1
        names = [name for name in ALGORITHMS.names if ALGORITHMS[name].fits(case.problem.n_obj)]
        names = [name for name in names if name == "nsga2" or not (single and ALGORITHMS[name].fits(2))]
        entrants = {name: (ours, name, {}) for name in names} | (
            {} if single else {"pygmo's nsga2": (pygmo, "nsga2", {})}
        )
        results = dict(zip(entrants, medians(case, SEEDS, *entrants.values())))
        for name, (seconds, quality) in results.items():
            if single and name == "nsga2":
                continue
            missed = name in FIVE and seconds > results["pygmo's nsga2"][0]
            floor = f"{min(evaluation_floor(case, name) for _ in range(3)) / seconds:.0%}" if name in names else ""
            timing = shown(seconds, quality) + (" (slower than pygmo)" if missed else " (f1)" * single)
            cells[name][column : column + 3] = timing, f"{seconds / results['nsga2'][0]:.1f}x", floor
    return ([name, *row] for name, row in cells.items())


def growth():
    cases = [
        Case("zdt1"),
        Case("zdt1", evaluations=250_000),
        Case("zdt1", n_var=300),
        Case("zdt1", pop_size=1000),
        Case("dtlz2", 3),
        Case("dtlz2", 3, evaluations=250_000),
        Case("dtlz2", 3, pop_size=1000),
    ]
    for name in ["nsga2", "nsga3", "spea2", "moead", "smpso", "moalo", *FIVE]:
        times = [
            medians(c, 3, (ours, name, {}))[0][0] if ALGORITHMS[name].fits(c.problem.n_obj) else np.nan for c in cases
        ]
        ratios = [*(np.array(times[1:4]) / times[0]), *(np.array(times[5:]) / times[4])]
        yield name, *("" if np.isnan(ratio) else f"{ratio:.1f}x" for ratio in ratios)


def without_receipts(case, name, seed):
    with (
        mock.patch("moobench.core.receipts.Receipts.enter", lambda _, X, F, G, violation: screen(F, G, violation)),
        mock.patch("moobench.core.execute.check", lambda points, _: Checked(points, np.zeros(len(points)), False)),
    ):
        return ours(case, name, seed)


def paired_ratio(first, second, seeds):
    """The median of the first's time over the second's, seed by seed."""
    first(0), second(0)
    return np.median([first(seed) / second(seed) for seed in range(1, seeds + 1)])


def record():
    """What it costs NSGA-II that every evaluation leaves a receipt, against which the answer is checked."""
    for case in (Case("zdt1"), Case("dtlz2", 3), Case("zdt1", n_var=300)):
        ratio = paired_ratio(
            lambda seed, case=case: ours(case, "nsga2", seed)[1],
            lambda seed, case=case: without_receipts(case, "nsga2", seed)[1],
            101,
        )
        peaks = []
        for evaluations in (25_000, 250_000, 2_500_000):
            tracemalloc.start()
            moobench.minimize(case.problem, "nsga2", evaluations=evaluations)
            peaks.append(f"{tracemalloc.get_traced_memory()[1] / 2**20:.1f} MB")
            tracemalloc.stop()
        yield f"{case}, {case.problem.n_var} variables", f"{ratio - 1:.1%}", *peaks


def forks():
    """Both by the run's own clock, as in a table, and from outside, where the copy of each answer counts too."""
    case = Case("zdt1")

    def timer(function, own_clock):
        def seconds(seed):
            started = time.perf_counter()
            result = execute(function, {}, case.problem, Budget(case.evaluations), seed)[0]
            return result.seconds if own_clock else time.perf_counter() - started

        return seconds

    for name in ("nsga2", "nsga3", "moead", "spea2", "smpso", "sms_emoa"):
        forked = {"__name__": "fork"}
        exec(fork(name), forked)
        pairs = [
            [timer(function, own) for function in (forked[name], ALGORITHMS[name].function)] for own in (True, False)
        ]
        yield name, *(f"{paired_ratio(*pair, 3 * SEEDS):.2f}" for pair in pairs)


if __name__ == "__main__":
    parts = sys.argv[1:] or ["peers", "steady", "catalogue", "growth", "record", "forks"]
    print(header())
    if "peers" in parts:
        columns = ["Algorithm", "Problem", "moobench: time, IGD", "Peer", "Peer: time, IGD", "Faster by"]
        table("Beside the peers", columns, against_peers())
    if "steady" in parts:
        columns = ["Algorithm", "Problem", "Breeding", "Evaluating, with its checks", "Survival", "The loop"]
        table("Microseconds for each evaluation", columns, steady_state())
    if "catalogue" in parts:
        columns = [
            text for case in ("ZDT1", "DTLZ2") for text in (f"{case}: time, IGD", "Of our NSGA-II", "Evaluation")
        ]
        table("Every algorithm", ["Algorithm", *columns], catalogue())
    if "growth" in parts:
        columns = ["ZDT1: budget", "variables", "population", "DTLZ2: budget", "population"]
        table("Time at ten times the size", ["Algorithm", *columns], growth())
    if "record" in parts:
        columns = ["Problem", "Added time", "Peak memory: 25,000 evaluations", "250,000", "2,500,000"]
        table("The cost of a true record", columns, record())
    if "forks" in parts:
        table("A fork's time over its original's", ["Algorithm", "In a table", "From outside"], forks())
