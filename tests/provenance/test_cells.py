"""What `run` and `report` do with cells that other code made."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from processes import posix_only, wait_for
from support import COMMAND, stored, write

import moobench

# Every run gives the point (0.5, 0.5) + SHIFT, which is also the middle of the front: a hypervolume of 0.6 squared.
TASKS = """
    import numpy as np
    import moobench
    from . import numbers

    def line():
        front = np.array([[0, 1], [0.5, 0.5], [1, 0]]) + numbers.SHIFT if numbers.HAS_FRONT else None
        return moobench.Problem(lambda X: np.hstack([X, 1 - X]) + numbers.SHIFT, [0], [1], 2, front=front)

    def size(F, front):
        return numbers.SHIFT
"""
SEARCHES = """
    import os, time

    def middle(run, rng):
        if os.path.exists("fail"):
            raise RuntimeError("no licence")
        if os.path.exists("hang"):
            open("hanging", "w").close()
            time.sleep(300)
        return run.evaluate([[0.5]] * run.budget)

    def twin(run, rng):
        return run.evaluate([[0.5]] * run.budget)
"""
ON_ITS_FRONT = pytest.approx(0.36)


class Lab:
    def __init__(self, home, cli):
        self.home, self.cli = home, cli
        write(home / "__init__.py", "")
        write(home / "tasks.py", TASKS)
        write("mine.py", SEARCHES)
        self.release(0)

    def release(self, shift, has_front=True):
        # Each of another length, or Python would trust its .pyc within the same second.
        write(self.home / "numbers.py", f"SHIFT, HAS_FRONT = {shift}, {has_front}  {'#' * int(shift)}")

    def run(self, *flags, algorithms=("middle",), seeds=4, metrics="hv", status=0, front="null"):
        names = [f"mine.py:{name}" for name in algorithms]
        problem = f"{{name: '{self.home.name}.tasks:line', front: {front}}}"
        text = f"algorithms: {names}\nproblems: {problem}\nseeds: {seeds}\nbudgets: 2\n"
        return self.cli("run", write("e.yaml", f"{text}metrics: {metrics}"), "--jobs", 1, *flags, status=status)

    def cells(self, *flags):
        return {row["algorithm"]: row for row in self.cli("report", "results", "--format", "csv", *flags).rows}

    def values(self, part="runs"):
        return sorted(np.load(path)["F"][0, 0] for path in Path("results/e", part).rglob("*.npz"))


@pytest.fixture
def lab(cli, tmp_path, monkeypatch):
    lab = Lab(tmp_path / "site" / f"lab_{abs(hash(tmp_path))}", cli)
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, [str(tmp_path / "site"), os.getenv("PYTHONPATH")])))
    return lab


def test_a_cell_that_other_code_made_is_done_again_whole(lab):
    lab.run()
    lab.cli("report", "results", "--strict")
    lab.release(1)
    assert "6 to run" in (plan := lab.run("--dry-run", seeds=6).out) and "problem line has changed" in plan
    assert lab.values() == [0.5] * 4
    said = lab.run(seeds=6).err
    assert "The code of the problem line has changed" in said and "6 runs done" in said
    assert (lab.values(), lab.values("superseded")) == ([1.5] * 6, [0.5] * 4)
    assert float(lab.cells("--strict")["middle"]["mean"]) == ON_ITS_FRONT


def test_a_complete_cell_stays_keeps_its_front_and_is_refreshed_on_request(lab):
    lab.run()
    lab.release(1)
    assert "problem's code has changed" in lab.cells()["middle"]["doubts"]  # before any `run`
    answer = lab.run()
    assert "0 runs done" in answer.err and "--refresh" in answer.out
    assert float(lab.cells()["middle"]["mean"]) == ON_ITS_FRONT
    lab.cli("report", "results", "--strict", status=1)

    assert "4 runs done" in lab.run(algorithms=["middle", "twin"]).err
    cells = lab.cells("--control", "twin")
    assert [float(cell["mean"]) for cell in cells.values()] == [ON_ITS_FRONT] * 2  # each on its own
    assert "different versions" in cells["middle"]["doubts"] and not cells["twin"]["doubts"]
    assert not cells["middle"]["p"]
    assert "[another version of the problem]" in (out := lab.cli("report", "results").out) and "*" not in out

    assert "4 runs done" in lab.run("--refresh", algorithms=["middle", "twin"]).err
    assert (lab.values(), lab.values("superseded")) == ([1.5] * 8, [0.5] * 4)
    lab.cli("report", "results", "--strict")
    outcome = moobench.run("e.yaml", refresh=True)
    assert (outcome.ran, outcome.reused) == (0, 8)


def test_without_a_front_each_version_has_a_union_of_its_own(lab):
    lab.release(0, has_front=False)
    lab.run(metrics="igd")
    lab.release(1, has_front=False)
    lab.run(algorithms=["middle", "twin"], metrics="igd")
    assert [float(cell["mean"]) for cell in lab.cells().values()] == [0, 0]


def test_a_given_front_scores_kept_cells_too_but_keeps_two_versions_apart(lab):
    lab.run(front="[[0, 10], [10, 0]]")
    lab.release(1)
    answer = lab.run(algorithms=["middle", "twin"], front="[[0, 5], [5, 0]]")
    assert "4 runs done" in answer.err and "[another version of the problem]" in answer.out
    assert "keep the front" not in " ".join(answer.out.split())
    assert [float(cell["mean"]) for cell in lab.cells().values()] == pytest.approx([1.0**2, 0.8**2])
    assert "0 runs done" in lab.run(algorithms=["middle", "twin"]).err
    assert [float(cell["mean"]) for cell in lab.cells().values()] == [ON_ITS_FRONT] * 2


def test_seeds_that_are_no_longer_named_do_not_mix_in_later(lab):
    lab.run(seeds=[1, 2])
    lab.release(1)
    lab.run(seeds=[3, 4])
    assert "2 runs done" in lab.run().err
    assert lab.values() == [1.5] * 4


def test_runs_whose_front_is_lost_are_done_again(lab):
    lab.run()
    lab.release(1)
    shutil.rmtree("results/e/references")
    assert "4 runs done" in lab.run().err


def test_a_run_copied_in_from_other_code_is_never_scored(lab):
    lab.run()
    lab.release(1)
    lab.run("--refresh")
    shutil.copy(next(Path("results/e/superseded").rglob("seed-1.npz")), next(Path("results/e/runs").iterdir()))
    assert "another version of line" in lab.cli("report", "results", status=2).err
    assert "4 runs done" in lab.run().err
    assert lab.values() == [1.5] * 4


def test_a_metric_is_scored_again_when_another_module_of_its_package_changes(lab):
    for shift in (0, 1):
        lab.release(shift)
        lab.run(metrics=f"{lab.home.name}.tasks:size")
        assert float(lab.cells()["middle"]["mean"]) == shift


def test_an_edit_to_the_users_file_shows_before_the_next_run(lab):
    lab.run()
    write("mine.py", f"{Path('mine.py').read_text('utf-8')}# a comment")
    lab.cli("report", "results", "--strict")
    write("mine.py", SEARCHES.replace("0.5", "0.25"))
    assert "mine.py changed after" in lab.cli("report", "results", "--strict", status=1).out
    Path("mine.py").unlink()
    lab.cli("report", "results", "--strict")


def test_a_failed_force_leaves_no_old_result_in_the_table(lab):
    lab.run()
    lab.run("--force")
    assert (len(lab.values()), lab.values("superseded")) == (4, [])
    write("fail", "")
    lab.run("--force", status=1)
    assert [lab.cells()["middle"][key] for key in ("runs", "failed", "mean")] == ["0", "4", ""]
    assert len(lab.values("superseded")) == 4
    Path("fail").unlink()
    assert "4 runs done" in lab.run().err


@posix_only
def test_an_interrupted_force_leaves_no_old_result_in_any_cell(lab):
    lab.run(algorithms=["middle", "twin"])
    write("hang", "")
    with subprocess.Popen([*COMMAND, "run", "e.yaml", "--force", "--jobs", "1"]) as process:
        wait_for(Path("hanging").exists)
        process.send_signal(signal.SIGKILL)
    assert [cell["missing"] for cell in lab.cells().values()] == ["4", "4"]
    Path("hang").unlink()
    assert "8 runs done" in lab.run(algorithms=["middle", "twin"]).err


def test_a_force_that_cannot_start_moves_nothing(lab):
    lab.run()
    lab.run("--force", "--scheduler", "no-such-protocol://127.0.0.1:1", status=2)
    assert lab.cells("--strict")["middle"]["runs"] == "4"


def test_a_dask_worker_with_other_code_is_refused(lab, tmp_path, monkeypatch):
    from distributed import LocalCluster

    shutil.copytree(lab.home, tmp_path / "elsewhere" / lab.home.name)
    write(tmp_path / "elsewhere" / lab.home.name / "numbers.py", "SHIFT, HAS_FRONT = 7, True")
    with monkeypatch.context() as patch:
        patch.syspath_prepend(tmp_path / "elsewhere")
        cluster = LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster:
        said = lab.run("--scheduler", cluster.scheduler_address, status=2).err
    assert "has other code for line" in said and f"same moobench and {lab.home.name}" in said
    assert not stored("results")


def test_the_gate_refuses_a_problem_whose_front_has_moved(lab):
    lab.run(seeds=8)
    arguments = ["check", "e.yaml", "--baseline", "b.json", "--jobs", 1]
    lab.cli(*arguments, "--update")
    lab.release(1)
    assert "no longer the baseline's" in lab.cli(*arguments, status=2).err
    assert json.loads(Path("b.json").read_text("utf-8"))["format"] == 2
