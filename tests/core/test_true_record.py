"""Whatever an algorithm does, what is stored is what the problem returned."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from support import plain_front

import moobench
from moobench import InputError, Population
from moobench.core import receipts
from moobench.core.budget import Budget
from moobench.core.execute import execute


class Witness(moobench.Problem):
    """Keeps its own list of what it was asked and what it said. The second objective is maximised."""

    def __init__(self, noise=0.0):
        self.said = []
        noises = np.random.default_rng(0)

        def function(X):
            F = np.column_stack([X[:, 0], X[:, 0] ** 0.5 - X[:, 1] - X[:, 2]]) + noise * noises.random((len(X), 2))
            G = 0.2 - X[:, :1]
            self.said += np.hstack([X, F, G]).tolist()
            return F, G

        super().__init__(function, [0] * 3, [1] * 3, 2, n_constraints=1, maximize=[False, True])

    def feasible(self, rows=slice(None)):
        said = np.array(self.said)[rows]
        return said[said[:, -1] <= 0, :-1]

    def best(self, rows=slice(None)):
        said = self.feasible(rows)
        return sorted(said[plain_front(said[:, 3:] * [1, -1])].tolist())


def rows_of(result):
    return sorted(np.hstack([result.X, result.F]).tolist())


def assert_true(algorithm, budget=450, noise=0.0):
    problem = Witness(noise)
    result, snapshots = execute(algorithm, {}, problem, Budget(budget), 1, None)
    assert result.evaluations == len(problem.said) <= budget
    assert len(result.F)
    assert set(map(tuple, rows_of(result))) <= set(map(tuple, problem.feasible()))
    assert snapshots
    for snapshot in snapshots:
        assert set(map(tuple, snapshot.F)) <= set(map(tuple, problem.feasible(slice(snapshot.evaluations))[:, 3:]))
    return problem, result


def editing(edit):
    def search(run, rng):
        population = run.evaluate(run.sample(20))
        while True:
            yield population
            pool = population + run.evaluate(run.sample(20))
            with np.errstate(all="ignore"):
                edit(pool)
            population = pool[np.arange(len(pool.X))[-30:-10]]

    return search


EDITS = {
    "shifted": lambda p: p.F.__isub__(p.F.min(axis=0) + 1),
    "negated": lambda p: np.negative(p.F, out=p.F),
    "sorted apart from X": lambda p: p.F.sort(axis=0),
    "NaN": lambda p: p.F.fill(np.nan),
    "single precision": lambda p: setattr(p, "F", p.F.astype(np.float32)),
    "constraints waived": lambda p: p.violation.fill(0),
    "called infeasible": lambda p: p.violation.fill(1),
    "late rows made good": lambda p: (np.nan_to_num(p.F, copy=False, posinf=-9), p.violation.fill(0)),
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("budget", [440, 447])
def test_edited_values_are_restored(edit, budget):
    edited, untouched = (assert_true(editing(change), budget)[1] for change in (EDITS[edit], lambda p: None))
    assert_array_equal(edited.F, untouched.F)


def test_a_helper_objective_and_a_penalty_are_left_out():
    def search(run, rng):
        points = run.evaluate(run.sample(50), lambda G: G[:, 0] - 5)
        points.F = np.column_stack([points.F, points.X[:, 1]])
        yield points

    problem, result = assert_true(search)
    assert rows_of(result) == problem.best()


def test_noise_keeps_the_value_that_the_algorithm_saw():
    def search(run, rng):
        for _ in range(5):
            yield run.evaluate([0.5, 0.5, 0.5])

    problem, result = assert_true(search, noise=0.1)
    assert rows_of(result) == [problem.said[-1][:-1]]


def test_code_that_moves_its_points_in_place_keeps_working():
    def search(run, rng):
        swarm = run.evaluate(run.sample(20))
        for _ in range(5):
            yield swarm
            swarm.X *= 0.9
            moved = run.evaluate(swarm.X)
            swarm.F[:], swarm.violation[:] = moved.F, moved.violation
        swarm.X[:] = 7

    problem, result = assert_true(search)
    assert rows_of(result) == problem.best(slice(80, 100))


def moved_after_evaluating(run, rng):
    points = run.evaluate(run.sample(20))
    points.X *= 0.9
    yield points


def invented(run, rng):
    return run.evaluate(run.sample(5)) + Population([[0.5] * 3], [[-9, -9]], [0])


def filtered_apart(run, rng):
    points = run.evaluate(run.sample(20))
    points.F = points.F[:5]
    yield points


def wider_bounds(run, rng):
    run.upper *= 2
    yield run.evaluate(run.upper)


def yields_only_at_first(run, rng):
    yield (points := run.evaluate(run.sample(20)))
    while run.progress < 1:
        points = (points + run.evaluate(run.sample(20))).best(20)
    return points


def yields_too_late(run, rng):
    yield run.evaluate(run.sample(20))
    yield [run.evaluate(run.sample(20)) for _ in range(99)][-1]


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        (moved_after_evaluating, r"never evaluated.*X = population.X \+ step"),
        (invented, "1 of the 6 points"),
        (filtered_apart, "a row of 3 variables for each point"),
        (wider_bounds, "out of bounds"),
        (yields_only_at_first, "last yielded after 20 of its 400"),
        (yields_too_late, "wholly past the budget"),
        (lambda run, rng: None, "without evaluating"),
        (lambda run, rng: run.evaluate("x"), "needs numbers"),
    ],
)
def test_what_cannot_be_restored_fails_with_the_cure(algorithm, message):
    with pytest.raises(InputError, match=message):
        moobench.minimize(Witness(), algorithm, evaluations=400)


def test_nothing_carries_over_from_another_run():
    kept = []

    def warm_start(run, rng):
        kept.append((run, run.evaluate(run.sample(20))))
        return kept[0][1]

    moobench.minimize(Witness(), warm_start, seed=1)
    with pytest.raises(InputError, match="never evaluated in this run"):
        moobench.minimize(Witness(), warm_start, seed=2)
    with pytest.raises(InputError, match="this run is over"):
        kept[0][0].evaluate([0, 0, 0])


def test_the_count_is_not_the_algorithms_to_change():
    def search(run, rng):
        run.evaluations = 0

    with pytest.raises(AttributeError, match="evaluations"):
        moobench.minimize("zdt1", search)


def test_a_failure_that_the_algorithm_catches_is_paid_for():
    def search(run, rng):
        while True:
            with pytest.raises(ZeroDivisionError):
                run.evaluate(run.sample(10))

    result = moobench.minimize(moobench.Problem(lambda X: 1 / 0, [0], [1], 2), search, evaluations=95)
    assert (result.evaluations, result.invalid, len(result.F)) == (95, 95, 0)


@pytest.mark.parametrize("answer", [lambda p: p, Population.front, lambda p: p.best(30), lambda p: p[p.violation == 0]])
@pytest.mark.parametrize("sizes_itself", [False, True])
def test_a_cut_generation_is_not_the_whole_answer(answer, sizes_itself):
    def generational(run, rng):
        while True:
            yield answer(run.evaluate(run.sample(min(100, run.budget - run.evaluations) if sizes_itself else 100)))

    problem, result = assert_true(generational, 1001)
    assert rows_of(result) == problem.best(slice(900, None))


def test_nor_is_it_in_a_built_in():
    problem = Witness()
    result = moobench.minimize(problem, "gchpo", evaluations=201, result="swarm")
    assert rows_of(result) == problem.best(slice(150, None))


def test_an_elite_and_a_whole_last_generation_stand_as_they_are():
    def elitist(run, rng):
        population = run.evaluate(run.sample(100)).best(4)
        while True:
            last[:] = [population]
            yield population
            population = (population + run.evaluate(run.sample(100))).best(4)

    def generational(run, rng):
        while True:
            yield run.evaluate(run.sample(100))

    last = []
    assert_array_equal(assert_true(elitist, 1010)[1].X, last[0].front().X)
    problem, result = assert_true(generational, 1000)
    assert rows_of(result) == problem.best(slice(900, None))


@pytest.mark.parametrize("budget", [400, 401])
def test_a_single_answer_from_past_the_budget_gives_way_to_the_best_of_all(budget):
    def search(run, rng):
        yield [run.evaluate(run.sample(100)) for _ in range(9)][-1]

    problem, result = assert_true(search, budget)
    assert (rows_of(result), result.answer) == (problem.best(), "all")


@pytest.mark.parametrize("name", ["nsga2", "moimo", "vps", "pymoo:nsga2"])
def test_answer_all(name):
    problem = Witness() if name != "vps" else moobench.get_problem("f1")
    final, everything = (
        moobench.minimize(problem, name, evaluations=400, pop_size=6, answer=a) for a in ("final", "all")
    )
    if name == "vps":
        assert everything.F == final.F
    else:
        assert rows_of(everything) == problem.best(slice(400, None)) != rows_of(final)


@given(
    st.integers(0, 2**32),
    st.integers(1, 70),
    st.sampled_from([[0.0, 1], [-1.0, 1], [-0.5, 0, 0.25, 2], [1, 1 + 2e-16]]),
)
def test_points_on_a_grid_keep_their_own_receipts(seed, n_var, levels):
    X = np.unique(np.random.default_rng(seed).choice(levels, (3000, n_var)), axis=0)
    book, number = receipts.Receipts(n_var, 1, 10), np.arange(float(len(X)))[:, None]
    book.enter(X, number, np.empty((0, 0)), np.empty(len(X)))
    assert_array_equal(book.look_up(book.claimed(X * -1 * -1, number * np.nan, number[:, 0])).F, number)


def test_memory_does_not_grow_with_the_budget(monkeypatch):
    def search(run, rng):
        first = run.evaluate(run.sample(500))
        first.F.fill(0)
        while True:
            yield first + run.evaluate(run.sample(500))

    def peak(budget):
        tracemalloc.start()
        result = moobench.minimize(zdt1, search, evaluations=budget)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert_array_equal(result.F, zdt1.evaluate(result.X)[0])
        return most

    monkeypatch.setattr(receipts, "PAGE_WORDS", 4000)
    zdt1 = moobench.get_problem("zdt1", n_var=2)
    peak(5000)
    assert peak(500_000) < 1.5 * peak(5000)


def test_random_numbers_in_compiled_code_follow_the_seed():
    import random

    import numba

    draw = numba.njit(lambda: np.array([np.random.random(), random.random(), np.random.random()]))

    def search(run, rng):
        seen.append((*draw(), np.random.random()))
        run.evaluate(run.lower)

    seen = []
    for seed in (1, 2, 1):
        moobench.minimize("zdt1", search, seed=seed)
    assert seen[0] == seen[2]
    assert len({*seen[0], *seen[1]}) == 8


@pytest.mark.parametrize("failure", [None, np.nan])
@pytest.mark.parametrize("constraints", [0, 1])
def test_a_simulation_that_fails_costs_its_point(failure, constraints):
    def simulate(x):
        return failure if x[0] > 0.5 else ([x[0], -x[0]], [-1]) if constraints else [x[0], -x[0]]

    problem = moobench.Problem(simulate, [0], [1], 2, n_constraints=constraints, vectorized=False)
    result = moobench.minimize(problem, lambda run, rng: run.evaluate([[0.1], [0.9], [0.2]]))
    assert (result.invalid, result.X.tolist()) == (1, [[0.1], [0.2]])
