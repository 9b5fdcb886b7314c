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


def timed(*arguments, code=MEASURED, **environment):
    """Seconds, and the main process's peak memory in MB."""
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, check=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"} | environment,
    )  # fmt: skip
    return time.perf_counter() - started, int(done.stderr.split()[-1]) / 1024 if code == MEASURED else 0


def experiment(name, seeds, budget, problems="zdt1"):
    """With time as its first metric, `run` scores nothing else."""
    text = f"algorithms: nsga2\nproblems: {problems}\nseeds: {seeds}\nbudgets: {budget}\nmetrics: [time, igd, hv]"
    Path(f"{name}.yaml").write_text(text)
    return f"{name}.yaml"


def two_workers():
    """The machine's speed drifts within a minute, so these are medians of several rounds, with their range."""
    minute, rounds = experiment("minute", 1200, 55_000), []
    for _ in range(ROUNDS):
        one, two = (timed("run", minute, "--force", "--jobs", jobs)[0] for jobs in (1, 2))
        start_up = np.median([timed("run", experiment("warm", 2, 500), "--force")[0] for _ in range(3)])
        runs = moobench.scores("results/minute", "time").value
        overhead = (2 * (two - start_up) - runs.sum()) / len(runs)
        rounds.append((start_up, one, one / two, runs.mean() * 1000, overhead / runs.mean()))
    rows = {
        "Start-up and finish: a command with two tiny runs": "{:.1f} s",
        "1,200 runs on one worker": "{:.0f} s",
        "Two workers are faster by": "{:.2f}x",
        "One of those runs": "{:.0f} ms",
        "Dispatch, snapshots and storage add to it": "{:.1%}",
    }
    for (what, form), values in zip(rows.items(), np.transpose(rounds)):
        yield what, f"{form} ({form} to {form})".format(np.median(values), values.min(), values.max())


def figures():
    cold = timed("run", ZDT, NUMBA_CACHE_DIR=str(Path("cache").resolve()))[0]
    warm = timed("run", ZDT, "--force", NUMBA_CACHE_DIR=str(Path("cache").resolve()))[0]
    yield "configs/zdt.yaml, first run and once compiled", f"{cold:.1f} s and {warm:.1f} s"
    idle = np.median([timed("run", ZDT)[0] for _ in range(7)])
    modules = (
        "moobench.cli, moobench.experiment.loading, moobench.runner.grid, moobench.report.tables, moobench.problems.zdt"
    )
    imports = np.median([timed(code=f"import {modules}")[0] for _ in range(7)])
    yield "The same with nothing left to run, and its imports alone", f"{idle:.2f} s and {imports:.2f} s"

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
