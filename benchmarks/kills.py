"""Kill the command outright at 50 random moments, then resume: `python benchmarks/kills.py`."""

import os
import random
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path

import numpy as np
import psutil

KILLS = 50
GRID = "algorithms: [nsga2, moimo, movps, imopso]\nproblems: [zdt1, dtlz2]\nseeds: 250\nbudgets: 25000\n"
RUN = [sys.executable, "-m", "moobench", "run", "grid.yaml"]
MARK = uuid.uuid4().hex  # in the environment of every process that the command starts


def survivors():
    return [p for p in psutil.process_iter(["environ"]) if (p.info["environ"] or {}).get("KILL_TEST") == MARK]


def files(out):
    return {path.relative_to(out): path.stat().st_mtime_ns for path in Path(out).rglob("*.npz")}


def wait_for_a_moment(process, rng, stored):
    """One time in five during start-up; otherwise once runs are being stored, which is when most can go wrong."""
    if rng.random() < 0.2:
        time.sleep(rng.uniform(0, 3))
        return
    while process.poll() is None and len(list(Path("killed").rglob("*.npz"))) == stored:
        time.sleep(0.05)
    time.sleep(rng.uniform(0, 0.5))


def main():
    Path("grid.yaml").write_text(GRID)
    subprocess.run([*RUN, "--out", "unbroken"], check=True, capture_output=True)
    rng, before, lingering, lost, midway = random.Random(1), {}, 0, 0, 0
    for _ in range(KILLS):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen([*RUN, "--out", "killed"], env=os.environ | {"KILL_TEST": MARK}, **quiet)
        wait_for_a_moment(process, rng, len(before))
        process.kill()
        process.wait()
        time.sleep(0.5)
        lingering += len(survivors())
        now = files("killed")
        lost += len(before.items() - now.items())
        midway += len(now) > len(before)
        before = now
    resumed = subprocess.run([*RUN, "--out", "killed"], check=True, capture_output=True, text=True)
    expected, different = files("unbroken"), 0
    for path in expected:
        ours, theirs = np.load("killed" / path), np.load("unbroken" / path)
        different += any(not np.array_equal(ours[name], theirs[name]) for name in theirs if name != "meta")
    unreadable, partial = resumed.stderr.count("truncated"), len(list(Path("killed").rglob("*.partial")))
    print(
        f"{KILLS} kills, {midway} while runs were being stored; {len(before)} of {len(expected)} runs done by the last."
    )
    print(f"Lingering processes {lingering}, runs lost {lost}, unreadable {unreadable}, partial files left {partial}.")
    print(f"Runs whose arrays differ from the unbroken grid's: {different}.")
    return bool(lingering or lost or unreadable or partial or different)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        sys.exit(main())
