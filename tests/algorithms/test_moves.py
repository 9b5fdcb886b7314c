"""Update rules, each on a case small enough to work by hand."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import Draws, box_run, population

import moobench
from moobench import operators
from moobench.algorithms import (
    abc,
    gchpo,
    imopso,
    moalo,
    mobfoa,
    moda,
    moimo,
    moitlbo,
    momvo,
    mopso,
    mosso,
    mpbi,
    nsga3,
    omopso,
    pso,
    smpso,
)
from moobench.algorithms.parts import interior, ions, vibration
from moobench.algorithms.parts.niche_archive import NicheArchive, death_penalty

STREAM = np.array([1], np.uint64)


def array(*rows):
    return np.array(rows, float)


def test_ions_follow_the_best_of_the_opposite_charge():
    leaders = ions.opposite_leaders(array(1.0), array(2.0), 3)
    assert leaders.tolist() == [[2], [1], [1]]
    moved = ions.liquid_phase(array([1.9], [1], [3]), leaders)
    assert_allclose(moved[:, 0], [1.9 + 0.1 / (1 + math.exp(-1)), 1, 3 - 2 / (1 + math.exp(-0.05))])


def test_crystal_phase():
    rng = Draws(0.75, [[0.9], [0.1], [0.9], [0.1]], [0.9, 0.1], 0.25)  # phi = 0.5; the second pair is redrawn
    moved = ions.crystal_phase(np.ones((4, 1)), np.full((4, 1), 3.0), 0.5, box_run([0], [8], rng=rng), rng)
    assert moved[:, 0].tolist() == [1 + 0.5 * 2, 2, 1 + 0.5 * 2, 2]
    rng = Draws(0.75, 0.1, 0.9, 0)
    assert ions.crystal_phase(np.ones((2, 1)), np.full((2, 1), 3.0), 0.5, box_run([0], [8], rng=rng), rng)[0] == 2.5


def test_crystal_test():
    best, charge = array(1, 3), array([4, 1], [2, 5])  # against half the worst: 1 < 2, 3 >= 2.5
    assert [moimo.is_crystal(best, charge, test) for test in ("any", "all", "first")] == [True, False, False]


def test_niche_archive():
    points = population([[0, 1], [0.01, 0.99], [0.5, 0.5], [0.5, 0.5], [1, 0], [2, 2]])
    archive = NicheArchive(points, 10, np.random.default_rng(0))
    assert archive.members.F.tolist() == [[0, 1], [0.01, 0.99], [1, 0]]  # equal points delete each other
    assert archive.rank.tolist() == [2, 2, 1]
    assert np.mean([archive.leader() == 2 for _ in range(2000)]) == pytest.approx(0.5, abs=0.04)
    assert death_penalty(array([2, -1, 1])).tolist() == [5e15]


@pytest.mark.parametrize(("power", "expected"), [(2, [1.5, 0.416667]), (3, [1.5, 0.208333])])
def test_gchpo_force(power, expected):
    charge, mass = gchpo.rank_weights(array(1, 2, 3)), gchpo.rank_weights(array(3, 1, 2))
    assert_allclose(charge, [1 / 2, 1 / 3, 1 / 6])
    force = gchpo.attraction(array([0, 0], [1, 0], [0, 2]), charge, mass, power)
    assert_allclose(force[0] / mass[0], expected, atol=1e-6)


def test_gchpo_step():
    X, V = array([1, 1]), array([3, 4])
    gchpo.advance(X, V, gchpo.lengths_of(V), array([1, 0]), array(0.5), array(0.98), array([[0.5]], [[0.25]]))
    assert_allclose(V, [[3 + 0.5 * (2 - 0.98 * 0.6), 4 - 0.5 * 0.98 * 0.8]])
    assert_allclose(X, 1 + 0.25 * V)


def test_interior_search():
    run, X = box_run([0], [10]), array([4], [2], [8])
    Y = interior.trials(X, 0, 0.5, run, Draws([0, 0.2, 0.9], 0.25, 0.5, 2))
    mirror = 0.25 * 2 + 0.75 * 4
    assert_allclose(Y[:, 0], [4 + 0.01 * 10 * 2, 2 * mirror - 2, 2 + 0.5 * 6])
    assert_allclose(interior.repaired(array([-1], [11], [7]), X[0], run, Draws(0.25))[:, 0], [3, 5.5, 7])


def test_vibration():
    X, anchors, weights = array([1]), array([[2]], [[4]], [[6]]), array([0.3], [0.3], [0.4])
    assert_allclose(vibration.plain_move(X, anchors, weights, 2, Draws(0.5)), 4.2 + 2 * 3.2 * 0.5)
    assert_allclose(vibration.enhanced_move(X, anchors, weights, 2, False, Draws(0.4, 0.9, 0.25)), 4 - 2 * 0.25 * 3)
    assert_allclose(vibration.draw_weights(2, 0.3, 0.3, 0.2, Draws([0.1, 0.9])).T, [[0.3, 0.3, 0.4], [0.3, 0.7, 0]])
    drawn = vibration.draw_anchors(population([[3], [1], [4], [2]]), array([9]), Draws(0))
    assert drawn[:, 0, 0].tolist() == [9, 1, 3]


def test_swarm_flight():
    X = array([0.5, 0.5])
    V = operators.accelerate(X, [0.2, 0.2], [0.7, 0.5], [0.4, 1], inertia=0.5, cognitive=1, social=2)
    assert_allclose(np.vstack(operators.bounce(X, V, ([0, 0], [1, 1]))), [[0.6, 1], [0.1 + 0.2 - 0.2, -(0.1 + 1)]])
    assert_allclose(smpso.constriction(array(3.5, 4.5)), [1, -0.5])
    assert_allclose(np.ravel(smpso.constricted_weights(1, Draws(0.75))), np.array([0.1, 1.6875, 1.6875]) * -0.5)
    assert_allclose(np.ravel(omopso.random_weights(1, Draws(0.5))), [0.3, 0.875, 0.875])


def test_imopso_adopts_only_within_an_island():
    F = array([1, 1], [2, 2], [0, 3], [5, 5], [4, 6], [6, 6])
    adopted = imopso.adopted_bests(F, np.zeros(6), np.array([0, 3, 6]), 3, False, STREAM)
    assert adopted[:5].tolist() == [0, 0, 2, 3, 4]
    assert adopted[5] in (3, 4)


def test_imopso_migration_is_a_ring():
    V, islands = (np.arange(30.0) // 10)[:, None], np.split(np.arange(30), 3)
    particles, best = population(V), population(V)
    arrivals = np.concatenate(imopso.migrate(particles, best, V, islands, 0.1, np.random.default_rng(0)))
    assert V[arrivals, 0].tolist() in ([1, 2, 0], [2, 0, 1])
    assert (particles.X[:, 0] != np.arange(30) // 10).sum() == 3
    assert particles.X.tolist() == best.X.tolist() == V.tolist()


def test_momvo():
    X, F = array([1, 1], [2, 2], [3, 3]), array([4, 4], [3, 9], [5, 3])  # the second row's inflation rate is 0.707
    assert momvo.exchange(X, F, Draws([[1, 1], [1, 1], [0.4, 0.6]])).tolist() == [[2, 2], [2, 2], [2, 3]]
    rng = Draws([[0], [0], [0.2], [0.9]], 0.5)
    moved = momvo.travel(np.zeros((4, 1)), array(3), 1 / 64, box_run([0], [4], rng=rng), rng)
    assert_allclose(moved[:, 0], [0, 3 + 0.5 * 2, 3 - 0.5 * 2, 0])


def test_moalo():
    assert [moalo.shrink_ratio(share) for share in (0.1, 0.2, 0.6, 1)] == [1, 21, 601, 1_000_001]
    moved = moalo.around(array(5), array([0.25]), 2, box_run([2], [10]), Draws([[[0.9]], [[0.1]]]))
    assert_allclose(moved, 4 + 0.25 * (10 - 4))


def test_moda_near_food():
    V = array([0.1])
    X = moda.fly(array([5]), V, array(6), array(4), array([0], [100]), 0.25, 1.5, STREAM)
    assert_allclose([V[0, 0], X[0, 0] - 5], 0.725 * 0.1 + 0.05 * (0.1 + 9) + 1.5)
    assert pytest.approx(0.006966, abs=1e-6) == moda.LEVY_SCALE


def test_moda_sees_its_neighbours_earlier_moves():
    V = array([0.1], [0.2], [0.4])
    X = moda.fly(array([5], [6], [8]), V, array(6), array(4), array([0], [100]), 0.25, 1.5, STREAM)
    first = 0.725 * 0.1 + 0.05 * (-4 + 0.3 + 2 + 9) + 1.5  # separation, alignment, cohesion, escape
    second = 0.725 * 0.2 + 0.05 * (-2.9375 + 1.16875 + 1.46875 + 10)  # with the first now at 6.9375
    assert_allclose(X[:2, 0], [5 + first, 6 + second])


def test_mopso():
    leaders = mopso.draw_leaders(np.array([0, 0, 1]), 6000, np.random.default_rng(0))
    assert (leaders == 2).mean() == pytest.approx(2 / 3, abs=0.02)
    X = array([0.9, 0.5])
    mopso.mutate(X, 0.3, box_run([0, 0], [1, 1]), Draws(0.1, [[0.2], [0.5]]))
    assert_allclose(X, [[0.8, 0.5]])


def test_omopso_mutation():
    X = omopso.mutate_thirds(np.full((3, 1), 0.5), 1, 0.5, array(1), 0.75, box_run([0], [1]), Draws(0, [[0.25], [0.1]]))
    assert_allclose(X[:, 0], [0.5 + 0.5 * (1 - 0.25**0.5), 0.5 - 0.125, 0.5])


def test_scalarising():
    assert operators.tchebycheff([3, 2], [0.5, 0.5], [1, 1]) == 1
    assert operators.pbi([3, 2], [0.5, 0.5], [1, 1]) == pytest.approx((3 + 5) / math.sqrt(2))


def test_nsga3_normalises_to_the_intercepts():
    assert_allclose(nsga3.Normaliser(2).scale(array([1, 12], [3, 2], [2, 4]), 3), [[0, 1], [1, 0], [0.5, 0.2]])


def test_mpbi():
    lines = mpbi.Lines(3, 7)
    lines.fit(population([[0, 1], [1, 0], [5, 9], [-1, 5]], violation=[0, 0, 0, 1]).front().F)
    line, score = lines.assign(array([0.5, 0.5], [0.4, 0.5], [0.9, 0]))
    assert line.tolist() == [1, 1, 2]
    assert_allclose(score, [1, 0.9 + 0.7, 0.9 + 0.7])
    assert mpbi.rounds(line, score).tolist() == [0, 1, 0]


def test_mobfoa_swims_while_it_improves():
    run = box_run([-9], [9], np.abs)
    assert mobfoa.chemotaxis(population([[5]]), array([-2.2]), 6, run).X[0, 0] == pytest.approx(0.6)
    assert run.evaluations == 3


def test_moitlbo_lesson():
    X, first, size = array([1], [3]), np.zeros(2, int), np.full(2, 2)
    moved = moitlbo.lesson(X, array([2], [2]), first, size, Draws([[0], [0.9]], 0.5))
    assert_allclose(moved[:, 0], [1 + 0.5 * (1 - 4) + 0.5 * (1 - 3), 3 + 0.5 * (1 - 4) + 0.5 * (1 - 3)])


def second_population(algorithm, rng, lower, upper, **parameters):
    seen = []
    answers = algorithm.function(
        box_run(lower, upper, lambda X: seen.append(X) or X[:, :1].copy(), 1, rng), rng, **parameters
    )
    next(answers), next(answers)
    return seen[1]


def test_pso_step():
    assert_allclose(
        second_population(pso.pso, Draws([[0.2], [0.8]], 0.5), [0], [1], pop_size=2)[:, 0],
        [0.2, 0.8 - 1.49618 * 0.5 * 0.6],
    )


def test_imopso_follows_eq_2_as_stated():
    """From rest, and at its own best, a particle moves by c2 r2 (leader - x), with an r2 for each variable."""
    eq_2 = {"pop_size": 40, "islands": 1, "mutation": 0, "inertia": 0.3, "c1": 0.5, "c2": 0.8}
    X = np.random.default_rng(1).random((40, 6))
    way = X[X[:, 0].argmin()] - X
    is_follower = way.any(axis=1)
    for draws in ("variable", "particle"):
        moved = second_population(imopso.imopso, np.random.default_rng(1), [0] * 6, [1] * 6, draws=draws, **eq_2)
        r2 = (moved - X)[is_follower] / (0.8 * way[is_follower])
        assert 0 <= r2.min() < 0.1 and 0.9 < r2.max() <= 1
        assert ((np.ptp(r2, axis=1) > 1e-9) == (draws == "variable")).all()


def test_moimo_has_the_niche_radius_of_its_paper():
    def answer(**parameters):
        return moobench.minimize("sch1", "moimo", iterations=30, pop_size=40, archive_size=30, **parameters).F.tolist()

    assert answer() == answer(divisions=30) != answer(divisions=20)


def test_gchpo_in_turn_feels_the_moves_before():
    X, V, ones = array([0], [2]), np.zeros((2, 1)), np.ones(2)
    gchpo.advance_in_turn(X, V, 0 * ones, 0 * V, ones, 0 * ones, np.ones((2, 2, 1)), 0 * ones, 2, 0.0)
    assert_allclose(X[:, 0], [1 / 2, 2 - 1 / 1.5])


def test_gchpo_softening():
    assert_allclose(gchpo.attraction(array([0], [3]), np.ones(2), np.zeros(2), 2, 4.0)[:, 0], [3 / 25, -3 / 25])


def test_mosso_thresholds():
    rng = Draws([[0.1], [0.6]], [0.6, 0.7, 0.9, 0.99], 0.3)
    rng.integers = lambda _, size: np.zeros(size, int)
    assert_allclose(second_population(mosso.mosso, rng, [0] * 4, [1] * 4, pop_size=2, cw=0.95)[1], [0.1, 0.6, 0.6, 0.3])


def test_abc_is_greedy():
    assert_allclose(abc.nectar(population([[3], [-2]])), [0.25, 3])
    sources, failures = population([[2], [4]]), np.zeros(2, int)
    abc.forage(sources, failures, np.arange(2), "one", box_run([0], [9]), Draws([0.9, 0], 0, 0.25))
    assert (sources.X[:, 0].tolist(), failures.tolist()) == ([2, 3], [1, 0])
