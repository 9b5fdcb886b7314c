"""A plain function, with a loop of its own or a library's."""

import copy
import ctypes
import multiprocessing
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from processes import posix_only
from scipy import optimize
from support import ROOT, plain_front

import moobench
from moobench.core.budget import Budget
from moobench.core.execute import execute
from moobench.indicators import igd


def one_by_one(run, rng):
    while True:
        run.evaluate(run.sample(1)[0])


def in_batches(run, rng):
    for _ in range(99):
        points = run.evaluate(run.sample(40))
    return points


def catches_exceptions(run, rng):
    while True:
        with suppress(Exception):
            run.evaluate(run.sample(3))


def catches_everything(run, rng):
    while True:
        try:  # noqa: SIM105
            run.evaluate(run.sample(3))
        except:  # noqa: E722
            pass


def wraps_errors(run, rng):
    try:
        one_by_one(run, rng)
    except BaseException as error:
        raise RuntimeError("the objective failed") from error


def trips_over_infinity(run, rng):
    while True:
        assert np.isfinite(run.evaluate(run.sample(40)).F).all()


def returns_a_stub(run, rng):
    while run.progress < 1:
        points = run.evaluate(run.sample(50))
    return points.front()


def copies_the_run(run, rng):
    one_by_one(copy.deepcopy([run])[0], rng)


def in_threads(run, rng):
    with ThreadPoolExecutor(4) as pool:
        futures = [pool.submit(run.evaluate, x) for x in run.sample(500)]
        for future in futures[::-1]:  # the last ones ran long after the first stop
            future.exception()


def through_scipy(run, rng):
    optimize.differential_evolution(lambda x: run.evaluate(x).F.sum(), run.bounds.T, seed=rng, tol=0, maxiter=10**6)


def through_a_c_callback(run, rng):
    """ctypes prints an exception, and goes on."""
    callback = ctypes.CFUNCTYPE(None)(lambda: run.evaluate(run.sample(1)) and None)
    while True:
        callback()


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(
    "function",
    [
        one_by_one, in_batches, catches_exceptions, catches_everything, wraps_errors, trips_over_infinity,
        returns_a_stub, copies_the_run, in_threads, through_scipy, through_a_c_callback,
    ],
)  # fmt: skip
def test_it_is_stopped_and_scored_on_all_it_evaluated(function):
    seen, tracer = [], sys.gettrace()
    problem = moobench.Problem(lambda X: seen.extend(X) or X[:, :2], [0] * 3, [1] * 3, 2)
    result, snapshots = execute(function, {}, problem, Budget(201), 1, 4)
    X = np.array(seen)
    assert (len(X), result.evaluations, result.stopped_early, result.answer) == (201, 201, False, "all")
    assert sorted(result.X.tolist()) == sorted(X[plain_front(X[:, :2])].tolist())
    assert len(snapshots) >= 4
    assert_array_equal(snapshots[-1].F, result.F)
    assert sys.gettrace() is tracer


@pytest.mark.parametrize("budget", [200, 210])
def test_a_population_returned_in_time_is_the_answer(budget):
    def elitist(run, rng):
        population = run.evaluate(run.sample(50))
        while run.progress < 1:
            population = (population + run.evaluate(run.sample(50))).best(3)
        return population

    result = moobench.minimize("zdt1", elitist, evaluations=budget)
    assert (len(result.F), result.answer, result.evaluations) == (3, "final", budget)


def test_an_error_before_the_budget_is_spent_fails_the_run():
    def faulty(run, rng):
        run.evaluate(run.sample(run.budget))
        return 1 / 0

    with pytest.raises(ZeroDivisionError):
        moobench.minimize("zdt1", faulty, evaluations=10)


def test_an_iteration_is_a_population(tmp_path):
    def sized(run, rng, pop_size=30):
        assert run.budget == 5 * pop_size
        one_by_one(run, rng)

    def hands_over(run, rng):
        return (run.evaluate(run.sample(500)) for _ in range(99))

    results = [moobench.minimize("zdt1", function, iterations=5) for function in (sized, one_by_one, hands_over)]
    assert [(r.evaluations, r.iterations, r.stopped_early) for r in results] == [
        (n, 5, False) for n in (150, 500, 2500)
    ]
    for size in (10, 20):
        grid = {"algorithms": [one_by_one, "nsga2"], "problems": "zdt1", "seeds": 1, "budget": {"iterations": 5}}
        outcome = moobench.run(grid | {"pop_size": size}, tmp_path, 1)
        assert moobench.table(outcome, "evaluations").values.tolist() == [[5 * size] * 2]


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_evaluations_in_another_process_are_refused():
    def forks(run, rng):
        def child():
            with pytest.raises(moobench.InputError, match="another process"):
                run.evaluate(run.lower)

        run.evaluate(run.lower)
        process = multiprocessing.get_context("fork").Process(target=child)
        process.start()
        process.join()
        assert process.exitcode == 0
        pickle.dumps(run)

    with pytest.raises(moobench.InputError, match="another process"):
        moobench.minimize("zdt1", forks)


@pytest.mark.parametrize("library", ["pygmo", "optuna", "platypus"])
def test_the_examples(library):
    pytest.importorskip(library)
    name, zdt1 = f"{ROOT}/examples/with_{library}.py:{library}_nsga2", moobench.get_problem("zdt1", n_var=8)
    first, again, other = (moobench.minimize(zdt1, name, evaluations=810, pop_size=20, seed=seed) for seed in (1, 1, 2))
    assert (first.evaluations, first.stopped_early) == (810, False)
    assert_array_equal(first.X, again.X)
    assert first.X.tolist() != other.X.tolist()
    blind = moobench.minimize(zdt1, "random", evaluations=810)
    assert igd(first.F, zdt1.pareto_front()) < 0.5 * igd(blind.F, zdt1.pareto_front())

    holed = moobench.Problem(lambda X: (np.sqrt(X - 0.1), 1.5 - X.sum(axis=1)), [0, 0], [1, 1], 2, n_constraints=1)
    sums = moobench.minimize(holed, name, evaluations=400, pop_size=20).X.sum(axis=1)
    assert sums.min() >= 1.5
    assert np.median(sums) < 1.55
