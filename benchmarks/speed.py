"""Speed beside pygmo and pymoo: `python benchmarks/speed.py [peers] [catalogue] [growth]`, on an idle machine."""

import os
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
            (case, "moead", {}, pygmo, {}, None),
            (case, "moead", {"batch": 20}, pygmo, {}, None),
        ]
    for case, name, own, peer, theirs, target in contests:
        mine = medians(case, ours, name, SEEDS, **own)
        other = medians(case, peer, name, PYMOO_SEEDS if peer is pymoo else SEEDS, **theirs)
        ratio, label = other[0] / mine[0], name + "".join(f", {key} {value}" for key, value in own.items())
        verdict = "" if target is None else f"{target}x" + " (missed)" * int(ratio < target)
        yield label, case, shown(*mine), peer.__name__, shown(*other), f"{ratio:.1f}x", verdict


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
    cases, sphere = [Case("zdt1"), Case("dtlz2", 3)], Case("f1", 1)
    yardsticks = [(medians(case, ours, "nsga2", SEEDS)[0], medians(case, pygmo, "nsga2", SEEDS)) for case in cases]
    yield "pygmo's nsga2", *(text for own, peer in yardsticks for text in (shown(*peer), f"{peer[0] / own:.1f}x", ""))
    for name in ALGORITHMS.names:
        row = [name]
        for case, (nsga2, (peer, _)) in zip(cases if ALGORITHMS[name].fits(2) else [sphere, None], yardsticks):
            if case is None or not ALGORITHMS[name].fits(case.problem.n_obj):
                row += [""] * 3
                continue
            seconds, quality = medians(case, ours, name, 5)
            remark = " (slower than pygmo)" if name in FIVE and seconds > peer else " (f1)" * (case is sphere)
            floor = min(evaluation_floor(case, name) for _ in range(2)) / seconds
            row += [shown(seconds, quality) + remark, f"{seconds / nsga2:.1f}x", f"{floor:.0%}"]
        yield row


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
        times = [medians(c, ours, name, 3)[0] if ALGORITHMS[name].fits(c.problem.n_obj) else np.nan for c in cases]
        ratios = [*(np.array(times[1:4]) / times[0]), *(np.array(times[5:]) / times[4])]
        yield name, *("" if np.isnan(ratio) else f"{ratio:.1f}x" for ratio in ratios)


if __name__ == "__main__":
    parts = sys.argv[1:] or ["peers", "catalogue", "growth"]
    print(header())
    if "peers" in parts:
        columns = ["Algorithm", "Problem", "moobench: time, IGD", "Peer", "Peer: time, IGD", "Faster by", "Target"]
        table("Beside the peers", columns, against_peers())
    if "catalogue" in parts:
        columns = [text for case in ("ZDT1", "DTLZ2") for text in (f"{case}: time, IGD", "Of our NSGA-II", "Evaluation")]
        table("Every algorithm", ["Algorithm", *columns], catalogue())
    if "growth" in parts:
        columns = ["ZDT1: budget", "variables", "population", "DTLZ2: budget", "population"]
        table("Time at ten times the size", ["Algorithm", *columns], growth())
