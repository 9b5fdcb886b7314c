import numpy as np
import pytest
from hypothesis import given
from pymoo.indicators.gd import GD
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus
from support import on_sphere, plain_front, point_sets

from moobench import get_problem
from moobench.indicators import METRICS, hypervolume, igd
from moobench.indicators.entry import Reference
from moobench.indicators.plain import clean_rows

LINE = [[0, 1], [0.5, 0.5], [1, 0]]
THREE = [[0, 1], [0.25, 0.5], [1, 0]]
FOUR = [[0, 10], [6, 1], [1, 6], [3, 2]]


def score(name, F, front=LINE, signs=None, **parameters):
    front = np.array(front, float)
    signs = np.array(signs or [1] * front.shape[1], float)
    F = np.array(F, float).reshape(-1, len(signs))
    return METRICS[name].score(F * signs, Reference(front * signs, signs), METRICS[name].resolve(parameters))


@pytest.mark.parametrize(
    ("name", "F", "parameters", "expected"),
    [
        ("igd", [[0, 2], [2, 0]], {"front": [[0, 1], [1, 0]]}, 1),
        ("igd_rss", [[0, 2], [2, 0]], {"front": [[0, 1], [1, 0]]}, 0.707107),
        ("gd", [[0, 2], [4, 0]], {}, 2),
        ("gd_rss", [[0, 2], [4, 0]], {}, 10**0.5 / 2),
        ("gchpo_spacing", [[0, 2], [4, 0]], {}, 1),
        ("igd", [[10, 400]], {"front": [[10, 200], [10, 200], [20, 100]]}, (4 + 10**0.5) / 3),
        ("igd_plus", [[0.5, 0.5]], {}, 1 / 3),
        ("epsilon", [[0.2, 0.7]], {}, 0.7),
        ("hv", [[0, 1], [1, 0]], {}, 0.21),
        ("hv", [[0, 1], [1, 0]], {"reference": 1.0}, 0),
        ("hv", [[1, 2], [2, 1]], {"reference": [4, 4], "normalize": False}, 8),
        ("hv", [[5, 50], [3, 30]], {"reference": [0, 60], "normalize": False, "signs": [-1, 1]}, 110),
        ("hvr", [[0, 1], [1, 0]], {}, 0.21 / 0.46),
        ("hv_unit", [[-1, 0.5]], {}, 0.5),
        ("movps_hv", LINE, {}, 1.5),
        ("gchpo_hvr", [[0, 4], [1, 2], [4, 0]], {}, 6 / 16),
        ("spacing", THREE, {}, 0.288675),
        ("spacing", FOUR, {}, 0.577350),
        ("moimo_spacing", FOUR, {}, 2.645751),
        ("movps_spacing", [[0, 8], [3, 4], [9, -4]], {}, np.std([5, 5, 10])),
        ("max_spread", THREE, {}, 1.414214),
        ("nos", THREE, {}, 3),
        ("spread", LINE, {}, 0),
        ("spread", [[0.1, 0.9], [0.2, 0.8], [0.6, 0.4]], {}, (0.5 + 0.3) / (0.5 + 0.5)),
        ("generalized_spread", [[0.1, 0.9], [0.2, 0.8], [0.6, 0.4]], {}, (0.5 + 0.4) / (0.5 + 0.6)),
        ("best", [[7]], {"front": [[9]], "signs": [-1]}, 7),
    ],
)
def test_by_hand(name, F, parameters, expected):
    assert score(name, F, **parameters) == pytest.approx(expected, abs=1e-6)


@given(point_sets(objectives=(2, 4), ties=False))
def test_distances_against_pymoo(F):
    front = on_sphere(np.random.default_rng(1).random((50, F.shape[1])))
    for name, theirs in (("gd", GD), ("igd", IGD), ("igd_plus", IGDPlus)):
        assert score(name, F, front, normalize=False) == pytest.approx(theirs(front)(F))


def test_large_sets_take_another_route_to_the_same_igd():
    F, front = np.random.default_rng(0).random((2, 1500, 3))
    assert igd(F, front) == pytest.approx(IGD(front)(F))


@given(point_sets())
def test_clean_rows(F):
    assert clean_rows(F).nonzero()[0].tolist() == plain_front(F)


def test_the_conventions_of_hypervolume():
    front = get_problem("dtlz1", n_obj=2).pareto_front()
    volumes = [score("hv", front, front, **p) for p in ({"reference": 1, "normalize": False}, {"reference": 1}, {})]
    assert volumes == pytest.approx([0.875, 0.5, 0.71], abs=1e-3)


@pytest.mark.parametrize("n_obj", [7, 12, 35])
def test_many_objectives_get_a_repeatable_estimate(n_obj):
    F = 0.5 * np.eye(n_obj)[:2]  # two half cubes that share a quarter
    assert hypervolume(F, [1] * n_obj) == hypervolume(F, 1) == pytest.approx(0.75, rel=0.05)


def test_nothing_never_scores_well():
    assert (score("hv", []), score("nos", []), hypervolume([], [1, 1])) == (0, 0, 0)
    assert np.isnan([score("igd", []), score("spread", []), score("spacing", [[0, 1]]), igd([], LINE)]).all()
    assert hypervolume([[np.nan, np.nan], [0.2, 0.8], [0.9, 0.9]], [1, 1]) == pytest.approx(0.16)


@pytest.mark.parametrize(("name", "whole"), [("zdt1", 2 / 3), ("dtlz1", 5 / 6), ("dtlz2", 1 - np.pi / 6)])
def test_the_ceiling_lies_just_above_the_whole_fronts_volume(name, whole):
    problem = get_problem(name)
    reference = Reference(problem.pareto_front(), np.ones(problem.n_obj))
    assert whole <= METRICS["hv_unit"].best_possible(reference, 100, {"normalize": True}) <= 1.05 * whole


def test_floors_lie_below_the_best_possible_set():
    # On the line f1 + f2 = 1, n even points give an epsilon of 1 / (2n) and an IGD of sqrt(2) / (4n).
    t = np.linspace(0, 1, 2000)
    line = Reference(np.column_stack([t, 1 - t]), np.ones(2))
    assert 0.3 <= METRICS["epsilon"].best_possible(line, 20, {}) * 40 <= 1
    assert 0.1 <= METRICS["igd"].best_possible(line, 20, {}) * 80 / 2**0.5 <= 1
