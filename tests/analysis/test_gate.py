import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from support import write

from moobench.analysis.baseline import Baseline, Scores
from moobench.analysis.gate import compare

TEXT = "algorithms: [{name: nsga2, label: ours}]\nproblems: zdt1\nseeds: 8\nbudgets: 3000\npop_size: 20\n"
CHECK = "check", "e.yaml", "--baseline", "base.json"


def scores(values, direction=1):
    cell = Scores(
        algorithm="a", problem="p", budget="b", metric="m", direction=direction, scores=dict(enumerate(values))
    )
    return Baseline(metrics=[], cells=[cell], problems=[])


@pytest.mark.parametrize(
    ("change", "direction", "status"),
    [(0, 1, "same"), (0.005, 1, "same"), (0.02, 1, "worse"), (-0.02, 1, "better"), (-0.02, -1, "worse")],
)
def test_a_change_must_be_significant_and_large(change, direction, status):
    values = np.linspace(1, 1.001, 10)
    assert (
        compare(scores(values, direction), scores(values + change, direction), 0.01, 0.01).findings[0].status == status
    )


def test_noise_passes_and_lost_feasibility_fails():
    assert compare(scores(np.arange(1.0, 11)), scores(np.arange(1.5, 11)), 0.01, 0.01).passed
    assert not compare(scores(np.arange(1.0, 11)), scores([None] * 10), 0.01, 0.01).passed
    assert compare(scores([None] * 10), scores([None] * 10), 0.01, 0.01).passed


def test_ties_raise_no_false_alarm():
    finding = compare(scores([0] * 10), scores([0] * 6 + [1, 2, 3, 4]), 0.03, 0.01).findings[0]
    assert (finding.status, finding.p) == ("same", pytest.approx(210 / 4845))  # C(10, 4) of C(20, 4)


def test_one_tied_cell_can_fail_among_hundreds():
    before, after = scores([0] * 15), scores([0] * 15)
    for baseline in (before, after):
        baseline.cells = [baseline.cells[0].model_copy(update={"problem": str(at)}) for at in range(500)]
    after.cells[0].scores = dict.fromkeys(range(15), 1)
    worse = [finding.p for finding in compare(before, after, 0.01, 0.01).findings if finding.status == "worse"]
    assert worse == [pytest.approx(500 / 155117520)]  # C(30, 15)


def test_the_gate_shows_the_error_of_an_estimate_and_stores_none(cli):
    text = (
        "algorithms: random\nproblems: {name: dtlz2, n_obj: 7, front_points: 50}\nseeds: 5\nmetrics: hv\nbudgets: 200"
    )
    write("e.yaml", text)
    cli(*CHECK, "--update")
    stored = json.loads(Path("base.json").read_text("utf-8"))
    assert "errors" not in stored
    stored["cells"][0]["scores"] = dict.fromkeys(range(1, 6), 2)
    write("base.json", json.dumps(stored))
    assert "[sampling error" in cli(*CHECK, "--junit", "junit.xml", status=1).out
    assert "(sampling error" in Path("junit.xml").read_text("utf-8")


def test_the_gate(cli):
    write("e.yaml", TEXT)
    assert "write one with --update" in cli(*CHECK, status=2).err
    cli(*CHECK, "--update")
    first = Path("base.json").read_text("utf-8")
    assert [cell["metric"] for cell in json.loads(first)["cells"]] == ["hv", "igd"]  # and not time
    cli(*CHECK, "--update")
    assert Path("base.json").read_text("utf-8") == first
    write("e.yaml", TEXT.replace("seeds: 8", f"seeds: {list(range(11, 19))}"))
    assert "e: passed" in cli(*CHECK).out

    write("e.yaml", TEXT.replace("label: ours", "label: ours, mutation: 0"))
    assert "WORSE" in cli(*CHECK, "--junit", "junit.xml", "--markdown", "summary.md", status=1).out
    assert "igd on zdt1, 3,000 evaluations" in [
        c.get("name") for c in ElementTree.parse("junit.xml").iterfind(".//*[failure]")
    ]
    assert "| ours | zdt1 | 3,000 evaluations | igd | WORSE |" in Path("summary.md").read_text("utf-8")
    cli(*CHECK, "--update")
    write("e.yaml", TEXT)
    assert "2 better" in cli(*CHECK).out

    write("e.yaml", TEXT.replace("ours", "renamed"))
    out = cli(*CHECK, status=1).out
    assert (out.count("MISSING from this run"), out.count("MISSING from the baseline")) == (2, 2)


def test_stored_runs_hide_nothing_and_a_crash_fails(cli, monkeypatch):
    write("mine.py", """
        import os
        def search(run, rng):
            assert not os.environ.get("BROKEN") or rng.random() < 0.8
            yield run.evaluate(run.sample(100))
    """)  # fmt: skip
    write("e.yaml", "algorithms: mine.py:search\nproblems: zdt1\nseeds: 8\nbudgets: 100")
    cli("run", "e.yaml")
    cli(*CHECK, "--update")
    monkeypatch.setenv("BROKEN", "1")
    assert "Crashed runs" in cli(*CHECK, status=1).out
    assert "No baseline was written" in cli(*CHECK, "--update", status=1).err


def test_refusals(cli):
    write("e.yaml", TEXT.replace("seeds: 8", "seeds: 4"))
    assert "set seeds: 5 or more" in cli(*CHECK, "--update", status=2).err  # 2 / 252 is the first below 0.01
    write("e.yaml", TEXT)
    assert "not written by moobench" in cli("check", "e.yaml", "--baseline", "e.yaml", "--update", status=2).err
    cli(*CHECK, "--update")
    write("e.yaml", TEXT + "metrics: [igd, {name: hv, reference: 2}]")
    assert "the baseline scored hv as" in cli(*CHECK, status=2).err
    write("base.json", '{"format": 99}')
    assert "upgrade moobench" in cli(*CHECK, "--update", status=2).err
