"""A steady state gives the same run whether its loop is compiled or in Python, and keeps every rule both ways."""

import os
import subprocess
import sys
from unittest import mock

import moocore
import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import dominates, on_sphere, population

import moobench
from moobench import InputError, Problem, operators
from moobench.algorithms import ALGORITHMS
from moobench.algorithms.forking import fork
from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.core.meter import Meter

STEADY = ["moead", "sms_emoa"]


def in_python(problem):
    function = problem.evaluate if problem.n_constraints else lambda X: problem.evaluate(X)[0]
    sizes = {"n_constraints": problem.n_constraints, "maximize": problem.maximize}
    return Problem(function, problem.lower, problem.upper, problem.n_obj, **sizes)


def whole_run(function, problem, budget=Budget(437), answer="final"):  # noqa: B008
    """All that a run stores, and whether any of it was compiled."""
    with mock.patch.object(Meter, "lend", autospec=True, side_effect=Meter.lend) as lend:
        result, snapshots = execute(function, {"pop_size": 15}, problem, budget, 3, 7, answer)
    counts = result.evaluations, result.iterations, result.invalid, result.answer
    history = [(snapshot.iteration, snapshot.evaluations, snapshot.F.tolist()) for snapshot in snapshots]
    return (result.F.tolist(), result.X.tolist(), counts, history), lend.called


def assert_same_both_ways(function, problem, *settings):
    fast, plain = whole_run(function, problem, *settings), whole_run(function, in_python(problem), *settings)
    assert (fast[1], plain[1]) == (True, False)
    assert fast[0] == plain[0]
    return fast[0]


@pytest.mark.parametrize("name", STEADY)
@pytest.mark.parametrize("problem", ["zdt1", "zdt3", "dtlz2", "wfg4", "uf1", "maf7", "bnh", "kursawe"])
@pytest.mark.parametrize(
    ("budget", "answer", "spent"),
    [(Budget(437), "final", 437), (Budget(437), "all", 437), (Budget(9, "iterations"), "final", 9 * 15)],
)
def test_a_built_in_problem(name, problem, budget, answer, spent):
    F, X, counts, _ = assert_same_both_ways(ALGORITHMS[name].function, moobench.get_problem(problem), budget, answer)
    assert counts[0] == spent
    assert moobench.get_problem(problem).evaluate(X)[0].tolist() == F


@pytest.mark.parametrize("name", STEADY)
def test_a_fork(name):
    exec(fork(name), forked := {"__name__": "fork"})
    problem = moobench.get_problem("dtlz2")
    assert assert_same_both_ways(forked[name], problem) == whole_run(ALGORITHMS[name].function, problem)[0]


def own_loop(run, rng, pop_size):
    members, steps = run.evaluate(run.sample(pop_size)), (operators.breeding(), operators.hypervolume_replacement())
    while True:
        operators.steady_state(run, members, [range(pop_size)], rng, breed=steps[0], replace=steps[1], turns=1000)


def test_a_function_that_never_yields_is_stopped_at_the_budget():
    assert assert_same_both_ways(own_loop, moobench.get_problem("zdt1"))[2][0] == 437


def with_holes(x):
    return (np.nan if 0.4 < x[0] < 0.5 else x[0]), (np.inf if x[1] > 0.9 else 1 - x[0] + x[1])


def spoils_its_input(x):
    x *= 2
    return np.array([x[0], 2 - x[0] + x[1]])


def by_rows(X):
    return np.column_stack((X[:, 0], X[:, 0] - X[:, 1]))


def constrained(x):
    return (x[0], 1 - x[0] + x[1]), np.array([0.2 - x[1]])


@pytest.mark.parametrize(
    ("function", "settings"),
    [
        (with_holes, {"vectorized": False}),
        (spoils_its_input, {"vectorized": False}),
        (by_rows, {"maximize": [False, True]}),
        (constrained, {"vectorized": False, "n_constraints": 1}),
    ],
)
def test_a_users_compiled_problem(function, settings):
    problem = Problem(numba.njit(function), [0, 0], 1, 2, **settings)
    for name in STEADY:
        counts = assert_same_both_ways(ALGORITHMS[name].function, problem)[2]
        assert (counts[2] > 0) == (function is with_holes)


def fails_with_none(x):
    return None if x[1] < 0.1 else np.array([x[0], 1 - x[0] + x[1]])


def two_columns(X):
    return X[:, 0], 1 - X[:, 0] + X[:, 1]


@pytest.mark.parametrize(("function", "vectorized"), [(fails_with_none, False), (two_columns, True)])
def test_answers_that_only_python_can_read(function, vectorized):
    plain, fast = (Problem(own, [0, 0], 1, 2, vectorized=vectorized) for own in (function, numba.njit(function)))
    assert whole_run(ALGORITHMS["moead"].function, fast) == whole_run(ALGORITHMS["moead"].function, plain)


def raises_near_the_front(x):
    if x[1] < 1e-3:
        raise ValueError("the solver diverged")
    return x[0], 1 - x[0] + x[1]


def test_an_error_of_the_problem_passes_on_and_its_evaluation_counts():
    def goes_on(run, rng, pop_size):
        members, steps = run.evaluate(run.sample(pop_size)), (operators.breeding(), operators.hypervolume_replacement())
        while True:
            yield members
            try:
                operators.steady_state(run, members, [range(pop_size)], rng, breed=steps[0], replace=steps[1], turns=9)
            except ValueError as error:
                errors.append(str(error))

    errors, problem = [], Problem(numba.njit(raises_near_the_front), [0, 0], 1, 2, vectorized=False)
    counts = assert_same_both_ways(goes_on, problem)[2]
    assert counts[0] == 437
    assert errors == ["the solver diverged"] * 2 * counts[2] != []


def steady(problem, groups=((0, 1, 2),), change=lambda run, members: None, **options):
    def algorithm(run, rng):
        change(run, members := run.evaluate(run.sample(3)))
        steps = {"breed": operators.breeding(mutation=1, eta_m=0), "replace": operators.hypervolume_replacement()}
        operators.steady_state(run, members, groups, rng, **steps | {"turns": 50} | options)
        return members

    return moobench.minimize(problem, algorithm)


def widen_bounds(run, _):
    run.bounds[1] = 9


@pytest.mark.parametrize("way", [lambda problem: problem, in_python])
@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ({"groups": [[0, 3]]}, "not that of a row"),
        ({"groups": [[0]]}, "two members"),
        ({"groups": [0, 1]}, "table of row numbers"),
        ({"groups": np.empty((0, 2), int)}, "no rows"),
        ({"breed": None}, "functions as breed and replace"),
        ({"turns": -1}, "whole number"),
        ({"change": widen_bounds}, "out of bounds"),
        ({"change": lambda _, members: members.F.fill(np.nan)}, "NaN"),
        ({"replace": operators.neighbour_replacement([[1, 0]], np.zeros(2))}, "weight"),
        ({"replace": operators.neighbour_replacement(np.eye(3), np.zeros(3))}, "objective"),
    ],
)
def test_a_slip_is_named(way, slip, message):
    with pytest.raises(InputError, match=message):
        steady(way(moobench.get_problem("zdt1")), **slip)


def test_the_loop_calls_its_steps_in_turn():
    seen = []

    def breed(X, group, bounds, rng):
        return X[group[:, 0]] / 2

    def replace(members, children, group, rng):
        seen.append((group.tolist(), (members.X[group[:, 0]] == children.X * 2).all()))

    result = steady("zdt1", [[0], [1], [2]], breed=breed, replace=replace, turns=5, batch=2)
    assert seen == [([[0], [1]], True), ([[2], [0]], True), ([[1]], True)]
    assert result.evaluations == 3 + 5


def volume_left(F, front, corner):
    return moocore.hypervolume(F[front], ref=corner) if len(front) else 0.0


@given(st.integers(0, 2**32), st.sampled_from([2, 3]), st.sampled_from(["cloud", "front", "grid"]), st.integers(2, 14))
def test_each_child_ousts_a_least_contributor_of_the_last_front(seed, n_obj, shape, size):
    rng = np.random.default_rng(seed)
    F = rng.integers(5, size=(size + 40, n_obj)).astype(float) if shape == "grid" else rng.random((size + 40, n_obj))
    F = on_sphere(F) * (1 + 0.05 * rng.random((len(F), 1))) if shape == "front" else F
    points, step = population(F, np.arange(len(F))[:, None]), operators.hypervolume_replacement()
    members = points[:size]
    for child in range(size, len(F)):
        if child % 13 == 0:
            members = members[rng.permutation(size)]  # behind the step's back
        pool = [*members.X[:, 0].astype(int), child]
        step(members, points[[child]], [[0, 1]], rng)
        (lost,) = set(pool) - set(members.X[:, 0])
        last = pool
        while beaten := [j for j in last if any(dominates(F[i], F[j]) for i in last)]:
            last = beaten
        extent = np.ptp(F[last], axis=0)
        corner = F[last].max(axis=0) + (1e6 if n_obj == 2 else np.where(extent > 0, extent, 1))
        left = {i: volume_left(F, [j for j in last if j != i], corner) for i in last}
        assert lost in last
        if n_obj == 3 or len(last) > 2:  # of the two ends, either may go
            assert left[lost] >= max(left.values()) * (1 - 1e-15 if n_obj == 2 else 1 - 1e-12)
        assert_array_equal(members.F, F[members.X[:, 0].astype(int)])


def test_the_kernels_mean_the_same_in_plain_python():
    names, code = [*STEADY, "nsga2", "movps", "moisa", "moimo", "gchpo", "imopso"], (
        "import moobench, sys\n"
        "for name in sys.argv[1:]: print(moobench.minimize('zdt1', name, evaluations=50, pop_size=10).F.sum())"
    )  # fmt: skip
    command, environment = [sys.executable, "-c", code, *names], os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout
    expected = [moobench.minimize("zdt1", name, evaluations=50, pop_size=10).F.sum() for name in names]
    assert_allclose(np.array(printed.split(), float), expected)
