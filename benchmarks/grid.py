"""The runner around the runs: `python benchmarks/grid.py`, on an idle machine. Every figure is of the real command."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from peers import header, table

import moobench

ZDT = Path(__file__).parent.parent / "configs" / "zdt.yaml"
ROUNDS = 5
# Linux's VmHWM, since getrusage's peak starts at that of the parent.
MEASURED = (
    "import atexit, sys; from moobench.cli import main; atexit.register(lambda: "
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0], file=sys.stderr)); main()"
)

# As many NSGA-II runs as the experiment has runs, on its problems and two cores. Nothing is stored or scored.
PYGMO = """
import multiprocessing, pygmo as pg
def run(seed):
    number, n_var = [(1, 30), (2, 30), (3, 30), (4, 10), (6, 10)][seed % 5]
    method = pg.nsga2(gen=249, cr=0.9, eta_c=20, m=1 / n_var, eta_m=20, seed=seed)
    return pg.algorithm(method).evolve(pg.population(pg.zdt(number, n_var), 100, seed=seed)).get_f()
with multiprocessing.get_context("fork").Pool(2) as pool:
    pool.map(run, range(350), chunksize=1)
"""
# With bytecode, as an installed package has it.
ENVIRONMENT = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}


def timed(*arguments, code=MEASURED, **environment):
    """Seconds, and the main process's peak memory in MB."""
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, check=True,
        env=ENVIRONMENT | environment,
    )  # fmt: skip
    return time.perf_counter() - started, int(done.stderr.split()[-1]) / 1024 if code == MEASURED else 0


def experiment(name, seeds, budget, problems="zdt1"):
    """With time as its first metric, `run` scores nothing else."""
    text = f"algorithms: nsga2\nproblems: {problems}\nseeds: {seeds}\nbudgets: {budget}\nmetrics: [time, igd, hv]"
    Path(f"{name}.yaml").write_text(text)
    return f"{name}.yaml"


def two_workers():
    """The machine's speed drifts within a minute, so these are medians of several rounds, with their range."""
    minute, rounds = experiment("minute", 1200, 25_000), []
    for _ in range(ROUNDS):
        one, two = (timed("run", minute, "--force", "--jobs", jobs)[0] for jobs in (1, 2))
        start_up = np.median([timed("run", experiment("warm", 2, 500), "--force")[0] for _ in range(3)])
        runs = moobench.scores("results/minute", "time").value
        overhead = (2 * (two - start_up) - runs.sum()) / len(runs)
        rounds.append((start_up, one, one / two, runs.mean() * 1000, overhead * 1000))
    rows = {
        "Start-up and finish: a command with two tiny runs": "{:.1f} s",
        "1,200 runs on one worker": "{:.0f} s",
        "Two workers are faster by": "{:.2f}x",
        "One of those runs": "{:.0f} ms",
        "Dispatch, snapshots and storage add to it": "{:.1f} ms",
    }
    for (what, form), values in zip(rows.items(), np.transpose(rounds)):
        yield what, f"{form} ({form} to {form})".format(np.median(values), values.min(), values.max())


def beside_pygmo():
    rounds = []
    timed("run", ZDT)
    for turn in range(ROUNDS):
        cache = {"NUMBA_CACHE_DIR": str(Path(f"cache{turn}").resolve())}
        cold = timed("run", ZDT, "--jobs", 2, "--out", f"cold{turn}", **cache)[0]
        theirs = timed(code=PYGMO)[0]
        rounds.append((theirs, timed("run", ZDT, "--jobs", 2, "--out", f"warm{turn}", **cache)[0], cold))
    theirs, *ours = np.transpose(rounds)
    yield "350 runs of pygmo's NSGA-II", f"{np.median(theirs):.1f} s"
    for what, own in zip(("`run configs/zdt.yaml`, 350 runs", "The same with an empty kernel cache"), ours):
        ratios = theirs / own
        yield what, f"{np.median(own):.1f} s: **{np.median(ratios):.2f}x** ({ratios.min():.2f}x to {ratios.max():.2f}x)"


def figures():
    yield from beside_pygmo()
    yield "The same with nothing left to run", f"{np.median([timed('run', ZDT)[0] for _ in range(7)]):.1f} s"
    yield from two_workers()

    problems = "[zdt1, zdt2, zdt3, zdt6, dtlz2]"
    (short, small), (long, large) = (timed("run", experiment(f"n{n}", n, 10_000, problems)) for n in (200, 2000))
    yield "1,000 runs and 10,000: time", f"{short:.1f} s and {long:.1f} s: {long / short:.1f}x"
    yield "Their main process's peak memory", f"{small:.0f} MB and {large:.0f} MB"
    first, second = (timed("report", "results/n2000")[0] for _ in range(2))
    yield "First and second report on the 10,000", f"{first:.1f} s and {second:.2f} s: {first / second:.0f}x"
    sizes = [("zdt1", 25_000), ("zdt1", 250_000), ("{name: zdt1, n_var: 300}", 25_000)]
    memory = [timed("run", experiment(f"size{i}", 40, budget, problem))[1] for i, (problem, budget) in enumerate(sizes)]
    yield (
        "Main process's memory: 40 runs, at 10x budget, at 10x variables",
        "{:.0f}, {:.0f} and {:.0f} MB".format(*memory),
    )


if __name__ == "__main__":
    print(header())
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        table("The grid", ["What", "Measured"], figures())
