"""Speed beside pygmo and pymoo, on an idle machine: `python benchmarks/speed.py [peers steady catalogue growth]`."""

import cProfile
import os
import pstats
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from peers import Case, header, medians, ours, pygmo, pymoo, table

from moobench.algorithms import ALGORITHMS

SEEDS, PYMOO_SEEDS = 11, 3
FIVE = ["moimo", "gchpo", "moisa", "imopso", "movps"]


def shown(seconds, quality):
    return f"{seconds * 1000:,.{int(seconds < 0.1)}f} ms, {quality:.4f}"


def against_peers():
    zdt1, dtlz2 = Case("zdt1"), Case("dtlz2", 3)
    contests = [
        (zdt1, "nsga2", {}, pygmo, {}, 5),
        (zdt1, "nsga2", {}, pymoo, {}, 60),
        (dtlz2, "nsga2", {}, pygmo, {}, 3),
        (Case("dtlz2", 5), "nsga2", {}, pygmo, {}, 3),
        (Case("zdt1", pop_size=1000), "nsga2", {}, pygmo, {}, 3),
        (Case("dtlz2", 3, pop_size=1000), "nsga2", {}, pygmo, {}, 3),
    ]
    for case in (zdt1, dtlz2):
        contests += [(case, name, {}, pymoo, {}, 20) for name in ("nsga3", "spea2", "moead")]
        contests += [
            (case, "sms_emoa", {}, pymoo, {"n_offsprings": 1}, 20),
            (case, "sms_emoa", {"batch": 100}, pymoo, {}, 20),  # pymoo's default is a whole population at a time
            (case, "sms_emoa", {}, pymoo, {}, 20),
            (case, "moead", {}, pygmo, {}, None),
            (case, "moead", {"batch": 20}, pygmo, {}, None),
        ]
    for case, name, own, peer, theirs, target in contests:
        mine, other = medians(case, PYMOO_SEEDS if peer is pymoo else SEEDS, (ours, name, own), (peer, name, theirs))
        ratio, label = other[0] / mine[0], name + "".join(f", {key} {value}" for key, value in own.items())
        verdict = "" if target is None else f"{target}x" + " (missed)" * int(ratio < target)
        yield (
            label,
            case,
            shown(*mine),
            peer.__name__ + ", one child at a time" * bool(theirs),
            shown(*other),
            f"{ratio:.1f}x",
            verdict,
        )


def steady_state():
    """Where a run's time goes. The profiler inflates Python's share a little, so shares are scaled to a plain run."""
    parts = ({"breed_within"}, {"evaluate"}, {"replace_neighbours", "absorb"})
    for name in ("moead", "sms_emoa"):
        for case in (Case("zdt1"), Case("dtlz2", 3)):
            each = medians(case, 3, (ours, name, {}))[0][0] / case.evaluations * 1e6
            with cProfile.Profile() as profile:
                ours(case, name, 1)
            stats = pstats.Stats(profile)
            spent = [sum(row[3] for (*_, function), row in stats.stats.items() if function in part) for part in parts]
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


if __name__ == "__main__":
    parts = sys.argv[1:] or ["peers", "steady", "catalogue", "growth"]
    print(header())
    if "peers" in parts:
        columns = ["Algorithm", "Problem", "moobench: time, IGD", "Peer", "Peer: time, IGD", "Faster by", "Target"]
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
