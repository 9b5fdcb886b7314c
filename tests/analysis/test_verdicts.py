"""Verdicts and claims say no more than the runs know."""

import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import write

from moobench.analysis.published.rule import Noise, compare, kind_of, rounding

MINE = """
    import numpy as np
    import moobench

    def line(offset=0.0, sign=1):
        optimum = [[sign * offset]]
        return moobench.Problem(lambda X: sign * (X + offset), [0], [100], 1, front=optimum, maximize=sign < 0)

    def at(run, rng, x=1.0, noise=0.0):
        while True:
            yield run.evaluate([[x + noise * (2 * rng.random() - 1)]])
"""


def study(cli, algorithms, printed, problems="{name: mine.py:line, label: p}", seeds=10, published=""):
    """`algorithms` are the settings of `at` by label, and `printed` the means of table 1 on p, with any note."""
    write("mine.py", MINE)
    lines = [f"1,p,{name},best,mean,{mean}" for name, mean in printed.items()]
    write("paper.csv", "\n".join(["table,problem,algorithm,metric,statistic,value,note", *lines]))
    write("e.yaml", f"""
        algorithms: {[{"name": "mine.py:at", "label": label} | own for label, own in algorithms.items()]}
        problems: [{problems}]
        seeds: {seeds}
        budgets: 1
        metrics: best
        published: {{figures: paper.csv, {published}}}
    """)  # fmt: skip
    cli("run", "e.yaml", "--jobs", 1)
    rows = cli("report", ".", "--published", "--format", "csv").rows
    return {row["algorithm"]: row for row in rows}, cli("report", ".", "--published", "--format", "markdown").out


@pytest.mark.parametrize(
    ("ours", "error", "runs", "expected"),
    [  # against 1 with a margin of 0.2; t is 2.262 for 10 runs and 12.71 for 2
        (1.1, 0.044, 10, "agrees"),
        (1.1, 0.045, 10, "inconclusive: ours 1.1x higher"),
        (1.1, 0.01, 2, "inconclusive: ours 1.1x higher"),
        (1.25, 0.022, 10, "differs: ours 1.25x higher"),
        (1.25, 0.023, 10, "inconclusive: ours 1.25x higher"),
        (0.25, 0.01, 10, "differs: ours 4x lower"),
        (0.25, 9, 10, "inconclusive: ours 4x lower"),
        (4, 1.1, 10, "inconclusive: ours 4x higher"),  # outside the margin, but within three standard errors
        (1, 0, 1, "inconclusive"),
        (math.nan, 0, 10, "differs: no run of ours has a value"),
    ],
)
def test_the_rule(ours, error, runs, expected):
    assert str(compare(ours, 1.0, 0.2, Noise(error, runs))) == expected


def test_rounding():
    assert [rounding(text) for text in ("0.00", "0", "1.20e-3", "172")] == pytest.approx([0.005, 0.0005, 5e-6, 0.5])


@given(st.floats(0, 2), st.floats(0, 2), st.integers(2, 50), st.integers(1, 50))
def test_fewer_runs_never_buy_a_verdict(gap, sd, fewer, more):
    few, many = (kind_of(gap, 0.2, Noise(sd / math.sqrt(runs), runs)) for runs in (fewer, fewer + more))
    assert few in ("inconclusive", many)


def test_two_seeds_cannot_show_what_thirty_do(cli):
    found = [study(cli, {"a": {"noise": 0.3}}, {"a": "1.00"}, seeds=seeds)[0]["a"]["verdict"] for seeds in (1, 2, 30)]
    assert found == ["inconclusive", "inconclusive", "agrees"]


@pytest.mark.parametrize(("offset", "sign"), [(0, 1), (-186, 1), (1000, 1), (1000, -1)])
def test_an_offset_buys_no_agreement(cli, offset, sign):
    printed = dict.fromkeys("ab", f"{sign * (offset + 1):.2f}")
    problem = f"{{name: mine.py:line, label: p, offset: {offset}, sign: {sign}}}"
    rows, _ = study(cli, {"a": {"x": 1.15}, "b": {"x": 1.25}}, printed, problem)
    assert [rows[label]["verdict"] for label in "ab"] == ["agrees", "differs"]


def test_the_wrong_algorithm_is_tried_and_the_proposed_one_counted_apart(cli):
    rows, out = study(cli, {"a": {}, "b": {"x": 1.1}, "c": {"x": 5}}, {"a": "1.000", "b": "5.0", "c": "9.00"})
    assert [
        (row["printed"], row["role"], row["verdict"], row["wrong_agree"], row["wrong_tried"]) for row in rows.values()
    ] == [
        ("1.000", "proposed", "agrees", "1", "2"),
        ("5.0", "rival", "differs", "1", "2"),
        ("9.00", "rival", "differs", "0", "2"),
    ]
    assert "| proposed | 1 | 0 | 0 | 0 | 0 | 100% of 1 | 50% of 2 |" in out
    assert "| rival | 0 | 0 | 2 | 0 | 0 | 0% of 2 | 25% of 4 |" in out


def test_a_quoted_mean_is_judged_but_not_ranked(cli):
    printed = {"a": "1.0", "b": "2.0", "c": "0.5,quoted", "d": "0.1,quoted"}
    rows, out = study(cli, {"a": {}, "b": {"x": 2}, "c": {"x": 0.5}}, printed)
    assert [(rows[label]["verdict"], rows[label]["detail"]) for label in "cd"] == [
        ("agrees", ""),
        ("not comparable", "quoted rival"),
    ]
    assert "in print: a 1.00, b 2.00. Ours: a 1.00, b 2.00." in out and "Neither ranking has c and d" in out


def test_a_reversed_metric_is_reversed_on_both_sides(cli):
    _, out = study(cli, {"a": {"x": 2}, "b": {}}, {"a": "2.0", "b": "1.0"}, published="reversed: [best]")
    assert "| same | holds, with the worst first |" in out


@pytest.mark.parametrize(("rival", "outcome"), [(9, "holds"), (2, "does not hold"), (5.01, "inconclusive")])
def test_a_claim_within_the_noise_is_inconclusive(cli, rival, outcome):
    _, out = study(cli, {"a": {"x": 5, "noise": 1}, "b": {"x": rival, "noise": 1}}, {"a": "1.0", "b": "2.0"})
    assert f" | {outcome} |" in out


def test_each_reading_takes_the_place_of_the_proposed_algorithm(cli):
    algorithms = {"a": {}, "b": {"x": 2}, "as_text": {"x": 3}}
    _, out = study(cli, algorithms, {"a": "1.0", "b": "2.0"}, published="readings: {as_text: word for word}")
    assert "| a | 1 | 0 | 0 | 100% of 1 | 0% of 1 | 1 of 1 | 1 |" in out
    assert "| as_text | 0 | 0 | 1 | 0% of 1 | 0% of 1 | 0 of 1 | 2 |" in out
    assert "as_text: word for word." in out
    write("e.yaml", Path("e.yaml").read_text("utf-8").replace("{as_text: word", "{b: word"))
    assert "b has a column in the paper" in cli("run", "e.yaml", status=2).err


def test_a_column_of_another_formula_is_judged_by_that_and_not_ranked(cli):
    write("mine.py", """
        def at(run, rng, x=0.25):
            yield run.evaluate([[x] + [0] * 29])
    """)  # fmt: skip
    # (0.25, 0.5) has the volume 0.51 up to 1.1, and 0.375 up to 1.
    write("paper.csv", "table,problem,algorithm,metric,statistic,value\n1,zdt1,a,hv,mean,0.51\n1,zdt1,b,hv,mean,0.375")
    write("e.yaml", """
        algorithms: [{name: mine.py:at, label: a}, {name: mine.py:at, label: b}]
        problems: zdt1
        seeds: 2
        budgets: 1
        metrics: [hv, hv_unit]
        published: {figures: paper.csv, formulas: {b: {hv: hv_unit}}}
    """)  # fmt: skip
    cli("run", "e.yaml", "--jobs", 1)
    rows = cli("report", ".", "--published", "--format", "csv").rows
    assert [(row["our_metric"], row["verdict"]) for row in rows] == [("hv", "agrees"), ("hv_unit", "agrees")]
    assert "Mean ranks" not in cli("report", ".", "--published").out


@pytest.mark.parametrize(
    ("problem", "metric", "reason"),
    [("satellite_heat_pipe", "gd", "unverified problem"), ("osy", "gchpo_hvr", "our formula gives 0 for any set")],
)
def test_no_verdict_where_none_could_mean_anything(cli, problem, metric, reason):
    write("paper.csv", f"table,problem,algorithm,metric,statistic,value\n1,{problem},nsga2,{metric},mean,0.5")
    write(
        "e.yaml", f"{{algorithms: nsga2, problems: {problem}, metrics: {metric}, budgets: 500, published: paper.csv}}"
    )
    cli("run", "e.yaml", "--jobs", 1)
    row = cli("report", ".", "--published", "--format", "csv").rows[0]
    assert (row["verdict"], row["detail"]) == ("not comparable", reason)
