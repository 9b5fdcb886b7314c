import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import dominates, on_sphere, plain_crowding, plain_front, point_sets, population

from moobench.kernels.bounds import inside
from moobench.kernels.crowding import best_first, crowding_distance, thin
from moobench.kernels.ordering import lexicographic, sort_by
from moobench.kernels.screening import screen
from moobench.kernels.sorting import first_front, sort_fronts


def plain_ranks(F, violation):
    def beats(i, j):
        return violation[i] < violation[j] or (violation[i] == violation[j] and dominates(F[i], F[j]))

    ranks, left, level = np.zeros(len(F), int), set(range(len(F))), 0
    while left:
        front = {j for j in left if not any(beats(i, j) for i in left)}
        ranks[list(front)], left, level = level, left - front, level + 1
    return ranks


@given(point_sets(most=300))
def test_dictionary_order(F):
    assert lexicographic(F).tolist() == np.lexsort(F.T[::-1]).tolist()


@given(st.integers(0, 2**32), st.integers(1, 300), st.sampled_from([1e-320, 1e-9, 1, 1e308]), st.integers(1, 40))
def test_sorting_of_clustered_huge_and_infinite_keys(seed, count, scale, skew):
    rng = np.random.default_rng(seed)
    keys = scale * rng.random(count) ** skew * rng.choice([-1, 1], count)
    keys[rng.random(count) < 0.05] = rng.choice([np.inf, -np.inf, 0])
    sort_by(order := np.arange(count), keys[:, None], 0)
    assert order.tolist() == keys.argsort(kind="stable").tolist()


@given(point_sets(), st.integers(1, 3))
def test_ranks(F, levels):
    violation = np.random.default_rng(len(F)).integers(levels, size=len(F)).astype(float)
    rank, order, starts = sort_fronts(F, violation)
    assert rank.tolist() == plain_ranks(F, violation).tolist()
    assert rank[order].tolist() == np.repeat(np.arange(len(starts) - 1), np.diff(starts)).tolist()


@given(point_sets())
def test_first_front_and_row_dominance(F):
    feasible, other = np.zeros(len(F)), F[::-1].copy()
    assert first_front(F, feasible, True).nonzero()[0].tolist() == plain_front(F)
    assert population(F).dominates(population(other)).tolist() == list(map(dominates, F, other))


@given(point_sets(ties=False).filter(lambda F: len(F) > 1))
def test_crowding(F):
    np.testing.assert_allclose(crowding_distance(F), plain_crowding(F))


@given(point_sets(objectives=(2, 4), ties=False), st.integers(1, 40))
def test_best_first(F, count):
    count, ranks, distance = min(count, len(F)), plain_ranks(F, np.zeros(len(F))), np.empty(len(F))
    for rank in set(ranks):
        distance[ranks == rank] = plain_crowding(F[ranks == rank]) if (ranks == rank).sum() > 1 else np.inf
    chosen, expected = best_first(F, np.zeros(len(F)), count), np.lexsort((-distance, ranks))[:count]
    assert len(set(chosen)) == count
    assert ranks[chosen].tolist() == ranks[expected].tolist()
    np.testing.assert_allclose(distance[chosen], distance[expected])


@given(point_sets(objectives=(2, 4), most=60, ties=False), st.integers(8, 30))
def test_thinning(F, count):
    F, rows = on_sphere(F), list(range(len(F)))
    while len(rows) > count:
        rows.pop(plain_crowding(F[rows]).argmin())
    assert thin(F, count).tolist() == rows


def test_a_constant_objective_adds_nothing():
    F = np.array([[0, 7], [1, 7], [3, 7], [4, 7]], float)
    assert crowding_distance(F).tolist() == [np.inf, 0.75, 0.75, np.inf]


def test_an_infinite_objective_gives_no_nan():
    distance = crowding_distance(np.array([[0, np.inf], [1, 4], [2, 2], [3, 1], [4, 0]]))
    assert distance.tolist() == [np.inf, np.inf, 0.5 + 0.75, 0.5 + 0.5, np.inf]


def test_copies_get_no_distance_and_both_extremes_survive():
    F = np.array([[0, 1], [0, 1], [0.5, 0.5], [1, 0]])
    assert crowding_distance(F).tolist() == [np.inf, 0, 2, np.inf]
    assert sorted(best_first(F, np.zeros(4), 2)) == [0, 3]


def test_screening():
    F, G = np.array([[1, 2], [np.nan, 0], [1, -np.inf], [1, 1]]), np.array([[0.5, -1], [0, 0], [0, 0], [np.nan, 0]])
    violation = np.empty(4)
    assert screen(F, G, violation) == 3
    assert violation.tolist() == [0.5, np.inf, np.inf, np.inf]
    assert np.isposinf(F[1:]).all()


@pytest.mark.parametrize(("value", "expected"), [(0, True), (1, True), (-1e-300, False), (np.nan, False)])
def test_inside(value, expected):
    assert inside(np.array([[0.5, value]]), np.array([[0.0, 0], [1, 1]])) == expected


@given(st.integers(0, 2**32), st.integers(0, 300), st.sampled_from([3, 10**6]), st.sampled_from([0, 1, 5, 300]))
def test_every_way_of_sorting_is_stable(seed, size, levels, unsorted):
    rng = np.random.default_rng(seed)
    keys = rng.choice([-np.inf, -0.0, np.inf, np.nan, *rng.integers(levels, size=50)], size)
    keys[: max(size - unsorted, 0)].sort()
    order = np.arange(size)
    sort_by(order, keys[:, None].copy(), 0)
    assert order.tolist() == np.argsort(np.where(np.isnan(keys), np.inf, keys), kind="stable").tolist()
