"""Files as each release wrote them. They are never regenerated."""

import shutil
from pathlib import Path

import pytest
from support import DATA


@pytest.fixture(params=sorted((DATA / "stored").iterdir()), ids=lambda path: path.name)
def sample(request, cli):
    shutil.copytree(request.param, ".", dirs_exist_ok=True)


def means(cli):
    rows = cli("report", "sample", "--format", "csv").rows
    return {(row["algorithm"], row["metric"]): float(row["mean"] or "nan") for row in rows}


def test_results_open_whole(cli, sample):
    Path("mine.py").unlink()
    found = means(cli)
    assert found["fixed", "hv"] == pytest.approx((1.1 - 0.25) * (1.1 - 0.5))
    assert found["other", "hv"] == pytest.approx(0.21)  # imported: (0, 1) and (1, 0)
    assert found["fixed", "size"] == 1  # from the stored scores
    assert cli("report", "sample", "--published", "--format", "csv").rows[0]["verdict"] == "agrees"
    assert "convergence" in cli("plot", "sample", "--kind", "convergence").out


def test_stored_runs_are_still_recognised(cli, sample):
    before = means(cli)
    assert "0 runs done" in cli("run", "sample.yaml", "--out", ".").err
    assert means(cli) == pytest.approx(before | {("other", "size"): 2}, nan_ok=True)


def test_the_baseline_opens(cli, sample):
    Path("mine.py").write_text(Path("mine.py").read_text().replace("0.25, 0.0", "1.0, 0.0"))
    out = cli("check", "sample.yaml", "--baseline", "baseline.json", status=1).out
    assert "0 missing" in out
    assert any(all(word in line for word in ("fixed", "0.51", "0.11")) for line in out.splitlines())


def test_stored_runs_outlast_a_comment_but_not_an_edit(cli, sample):
    code = Path("mine.py").read_text()
    for text, runs in (
        (code, 0),
        (f"# a comment\n{code}", 0),
        (f"{code}\n# another", 0),
        (code.replace("0.25", "0.5"), 3),
    ):
        Path("mine.py").write_text(text)
        assert f"{runs} runs done" in cli("run", "sample.yaml", "--out", ".").err
