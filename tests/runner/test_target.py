"""stop_within"""

import pytest
from support import stored, write

MINE = """
    import moobench

    def slope(sign=1):
        return moobench.Problem(lambda X: sign * (X + 7), [0], [1], 1, front=[[sign * 7]], maximize=sign < 0)

    unknown = moobench.Problem(lambda X: X, [0], [1], 1)

    def halves(run, rng, most=99):
        for power in range(most):
            yield run.evaluate([[0.5**power]])

    def loop(run, rng):
        return run.evaluate(run.sample(9))
"""


def run(cli, algorithm="mine.py:halves", problem="mine.py:slope", within="stop_within: 0.1", status=0):
    write("mine.py", MINE)
    text = f"algorithms: {algorithm}\nproblems: {problem}\nseeds: 4\nbudgets: 20\n{within}"
    return cli("run", write("e.yaml", text), "--jobs", 1, status=status)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_run_ends_at_its_target_and_has_not_stopped_early(cli, sign):
    out = run(cli, problem=f"{{name: mine.py:slope, sign: {sign}}}").out
    assert {(F[0, 0], meta["evaluations"]) for F, _, meta in stored("results").values()} == {(sign * 7.0625, 5)}
    assert "within 0.1 of the optimum" in out and "early" not in out


def test_a_run_that_gives_up_short_of_it_has(cli):
    assert "Early stops" in run(cli, "{name: mine.py:halves, most: 3}").out


def test_another_target_makes_other_runs(cli):
    for within, runs in (("stop_within: 0.1", 4), ("", 4), ("stop_within: 0.2", 4), ("stop_within: 0.1", 0)):
        assert f"{runs} runs done" in run(cli, within=within).err


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"algorithm": "mine.py:loop"}, "loop does not yield"),
        ({"problem": "mine.py:unknown"}, "a known optimum"),
        ({"problem": "zdt1"}, "needs one objective"),
        ({"within": "stop_within: -1"}, "greater than or equal to 0"),
    ],
)
def test_refusals(cli, keys, words):
    said = run(cli, **keys, status=2).err
    assert "e.yaml, line" in said and words in said
