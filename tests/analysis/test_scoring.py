import os
from pathlib import Path

import numpy as np
import pytest
from pymoo.indicators.igd import IGD
from support import stored, write

import moobench
from moobench.analysis import scorer, scoring

FIXED = """
    import numpy as np
    import moobench

    def plane(front=None):
        return moobench.Problem(lambda X: X, [0, 0], [9, 9], 2, front=front)

    def at(run, rng, shift=0):
        while True:
            yield run.evaluate(np.array([[1, 2], [2, 1]]) + shift)
"""


def means(cli, *options):
    return {
        (r["algorithm"], r["metric"]): float(r["mean"]) for r in cli("report", ".", "--format", "csv", *options).rows
    }


def test_one_scale_and_one_reference_for_all_algorithms(cli):
    write("fixed.py", FIXED)
    write("e.yaml", """
        algorithms: [{name: fixed.py:at, label: A}, {name: fixed.py:at, shift: 1, label: B}]
        problems: fixed.py:plane
        seeds: 2
        budgets: 2
        metrics: [igd, hv, {name: hv, reference: [4, 4], normalize: false, label: raw}]
    """)  # fmt: skip
    cli("run", "e.yaml")
    expected = {"igd": (0, 2**0.5), "hv": (0.21, 0), "raw": (8, 3)}
    assert means(cli) == pytest.approx({(a, m): pair[i] for m, pair in expected.items() for i, a in enumerate("AB")})
    assert "non-dominated union of all runs" in " ".join(cli("report", ".").out.split())
    write("better.csv", "0,1\n1,0\n")
    cli("import", "better.csv", "--algorithm", "C", "--problem", "plane", "--into", "results/e")
    assert means(cli)["A", "igd"] == pytest.approx(2**0.5)  # the union moved, and so did the scores


def test_a_front_file_and_its_edits(cli):
    write("study/fixed.py", FIXED)
    write(
        "study/e.yaml", "algorithms: fixed.py:at\nproblems: {name: fixed.py:plane, front: pf.csv}\nseeds: 1\nbudgets: 2"
    )
    for front, expected in (("0;1\n1;0", 2**0.5), ("1;2\n2;1", 0)):
        write("study/pf.csv", front)
        cli("run", "study/e.yaml")
        assert means(cli)["at", "igd"] == pytest.approx(expected)


def test_the_size_limit_and_plain_igd(cli):
    text = "algorithms: movps\nproblems: dtlz2\nseeds: 1\nbudgets: 2000\npop_size: 20\nmetrics: [nos, igd]\n"
    cli("run", write("e.yaml", text))
    assert means(cli)["movps", "nos"] == 20
    cli("run", write("e.yaml", text + "front_size: false"))
    ((F, _, _),) = stored("results").values()
    assert len(F) > 20
    expected = {("movps", "nos"): len(F), ("movps", "igd"): IGD(moobench.get_problem("dtlz2").pareto_front())(F)}
    assert means(cli) == pytest.approx(expected)
    assert "no size limit" in " ".join(cli("report", ".").out.split())


def test_scores_are_computed_once_and_dropped_when_stale(cli, monkeypatch):
    text = "algorithms: nsga2\nproblems: zdt1\nseeds: 3\nbudgets: 300\nmetrics: [igd, hv]\n"
    cli("run", write("e.yaml", text))
    before, calls, original = means(cli), [], scorer.Scorer._value
    monkeypatch.setattr(scorer.Scorer, "_value", lambda *arguments: calls.append(1) or original(*arguments))
    os.utime(next(Path("results").rglob("seed-1.npz")))
    assert (means(cli), len(calls)) == (before, 0)
    path = next(Path("results").rglob("seed-2.npz"))
    np.savez(path, **dict(np.load(path)) | {"F": np.array([[0.25, 0.5]])})
    assert (means(cli)["nsga2", "hv"], len(calls)) == (pytest.approx(0.85 * 0.6 / 3), 2)
    cli("run", write("e.yaml", text.replace("zdt1", "{name: zdt1, front_points: 5}")))
    assert means(cli)["nsga2", "igd"] != before["nsga2", "igd"]


def test_workers_score_as_this_process_does(cli, monkeypatch):
    cli("run", write("e.yaml", "algorithms: [nsga2, random]\nproblems: zdt1\nseeds: 5\nbudgets: 300\nmetrics: time"))
    alone = means(cli, "--metrics", "igd,spread", "--jobs", "1")
    for path in Path("results").rglob("scores.json"):
        path.unlink()
    monkeypatch.setattr(scoring, "_WORTH_WORKERS", 0)
    monkeypatch.setattr(scoring, "_CHUNK", 2)
    assert means(cli, "--metrics", "igd,spread", "--jobs", "2") == alone
