"""Values worked out independently of this code, and other sizes against pymoo."""

import numpy as np
import pymoo.problems
import pytest
from numpy.testing import assert_allclose

from moobench import InputError, Problem, get_problem
from moobench.problems import location, motor


def value(name, x, **parameters):
    problem = get_problem(name, **parameters)
    return problem.evaluate(np.broadcast_to(x, problem.n_var))[0][0]


@pytest.mark.parametrize(
    ("name", "x", "expected"),
    [
        ("sch1", 3, [9, 1]),
        ("sch2", 3.5, [0.5, 2.25]),
        ("bel", [2, 1], [-3, 5]),
        ("ctp1", [0.5, 1], [0.5, 2 * np.exp(-0.25)]),
        ("welded_beam", [1, 2, 2, 1], [2.20942 + 1.53952, 0.2744]),
        ("pressure_vessel", [1, 1, 10, 10], [62.24 + 177.81 + 31.661 + 198.4, -7000 * np.pi / 3]),
        ("four_bar_truss", 2, [200 * (6 + 3 * 2**0.5), 0.02]),
        ("crashworthiness", 2, [1683.13335, 9.6266, 0.1233]),
        ("speed_reducer", [3.5, 0.7, 17.2, 7.3, 7.8, 3.4, 5.2], [2954.868011, 1052.383040]),
        ("machining", [6.9, 1, 4.5], [2.869, -3.813, -3.534, -1.069]),
        ("satellite_heat_pipe", [20, 2, 1.5, 0.15, 0], [-0.341776, 26939.12]),
        ("bldc_motor", [0.189, 0.75, 3e6, 1.8, 0.8], [1 - 0.948119, 13.92376]),
        ("location_allocation", 0, [0, 3068.59]),
        ("location_allocation", 1, [4680, 457.36]),
        ("location_allocation", 0.75, [2730, 1306.49]),
        ("location_allocation", np.arange(84) / 83, [1474, 2060.32]),
        ("shubert", [-1.4251, -0.8003], -186.730909),
        ("f14", -31.97833, 0.9980038378),
        ("f15", [0.192833, 0.190836, 0.123117, 0.135766], 3.074859878e-4),
        ("f16", [0.089842, -0.712656], -1.031628453),
        ("f17", [np.pi, 2.275], 0.3978873577),
        ("f18", [0, -1], 3),
        ("f19", [0.114614, 0.555649, 0.852547], -3.862782148),
        ("f20", [0.201690, 0.150011, 0.476874, 0.275332, 0.311652, 0.657301], -3.322368011),
        ("f21", [4.000037, 4.000133, 4.000037, 4.000133], -10.15319968),
        ("f22", [4.000573, 4.000689, 3.999490, 3.999606], -10.40294057),
        ("f23", [4.000747, 4.000593, 3.999663, 3.999510], -10.53640982),
    ],
)
def test_point(name, x, expected):
    assert_allclose(value(name, x), expected, rtol=1.1e-5)


def test_the_scalable_functions_at_one_half():
    expected = {1: 7.5, 2: 15, 3: 2363.75, 4: 0.5, 5: 188.5, 6: 30, 8: -9.744554086, 9: 607.5, 10: 4.253654027}
    expected |= {11: 0.4003084664, 12: 4.980812743, 13: 1.575}
    assert_allclose([value(f"f{number}", 0.5)[0] for number in expected], list(expected.values()), rtol=1e-9)
    assert 29.0625 <= value("f7", 0.5)[0] < 30.0625
    assert_allclose(value("schwefel", 420.968746, n_var=5), 6.4e-5, atol=1e-6)
    assert_allclose([value("rastrigin", 0.5, n_var=2), value("ackley", 0, n_var=2)], [[40.5], [0]], atol=1e-12)


def test_the_composites_at_one():
    expected = [976.709177, 949.771444, 1446.219321, 1313.460984, 1078.797649, 989.363849]
    assert_allclose([value(f"composite{k}", 1)[0] for k in range(1, 7)], expected, rtol=1e-8)
    assert_allclose(value("composite3", 0), 900)


def test_constraints_and_instances():
    assert_allclose(get_problem("machining").evaluate([6.9, 1, 4.5])[1], [[-1.451, -0.083, -0.134]])
    design = motor.design(np.array([0.189, 0.75, 3e6, 1.8, 0.8]))
    assert all(np.isclose(design, figure, rtol=1e-5).any() for figure in (0.233608, 0.079607, 278.440, 102.400))
    _, in_reach, too_close = location.instance()
    assert (len(in_reach), len(too_close)) in ((557, 7), (557, 14))


@pytest.mark.parametrize(
    ("name", "ideal", "nadir"),
    [
        ("speed_reducer", [2771.915, 694.706], [5777.920, 1300]),
        ("bldc_motor", [1 - 0.95819, 10.569], [1 - 0.93424, 28.95]),
        ("crashworthiness", [1661.7078, 6.1428, 0.0394], [1695.2002, 10.7454, 0.2640]),
        ("machining", [2.41676, -3.97885, -3.98524, -1.57951], [3.36459, -3.73, -3.40, -0.30063]),
    ],
)
def test_engineering_fronts_reach_their_ends(name, ideal, nadir):
    front = get_problem(name).pareto_front()
    assert_allclose([front.min(axis=0), front.max(axis=0)], [ideal, nadir], rtol=1e-3)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [(f"zdt{i}", {"n_var": n}) for i in (1, 2, 3, 4, 6) for n in (2, 101)]
    + [(f"dtlz{i}", {"n_var": m + 3, "n_obj": m}) for i in range(1, 8) for m in (2, 4, 10)]
    + [(f"wfg{i}", {"n_var": 3 * (m - 1) + 6, "n_obj": m, "k": 3 * (m - 1)}) for i in range(1, 10) for m in (4, 7)],
)
def test_other_sizes_against_pymoo(name, sizes):
    ours = get_problem(name, **sizes)
    X = np.random.default_rng(0).uniform(ours.lower, ours.upper, (20, ours.n_var))
    assert_allclose(ours.evaluate(X)[0], pymoo.problems.get_problem(name, **sizes).evaluate(X), rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"])
def test_a_shift_moves_the_optimum_and_keeps_the_front(name):
    x = np.array([0.2] + [0.35] * 9)
    assert_allclose(value(name, x, n_var=10, shift=0.35), value(name, x * (x < 0.3), n_var=10))
    assert value(name, x * (x < 0.3), n_var=10, shift=0.35)[1] > value(name, x, n_var=10, shift=0.35)[1]
    assert_allclose(get_problem(name, shift=0.35).pareto_front(), get_problem(name).pareto_front())


def test_variants_are_never_defaults():
    assert (get_problem("zdt4").lower[1], get_problem("zdt4", unit_box=True).lower[1]) == (-5, 0)
    assert (get_problem("cf1").n_constraints, get_problem("cf1", constrained=False).n_constraints) == (1, 0)
    assert (value("f9", 1.5, shift=1.5), value("f9", 0)) == (0, 0)


@pytest.mark.parametrize("name", ["dtlz1", "dtlz2", "dtlz7", "wfg2", "maf1", "maf8"])
def test_fronts_for_many_objectives(name):
    front = get_problem(name, n_obj=10).pareto_front(200)
    assert 100 < len(front) <= 200
    if name in ("dtlz1", "dtlz2"):
        assert_allclose(np.linalg.norm(front, int(name[-1]), axis=1), int(name[-1]) / 2)


def test_own_problems():
    one_at_a_time = Problem(lambda x: ((x[0], -x[1]), x[0] - 1), [0, 0], 2, 2, n_constraints=1, vectorized=False)
    F, G = one_at_a_time.evaluate([[1, 2], [0, 1]])
    assert (F.tolist(), G.tolist()) == ([[1, -2], [0, -1]], [[0], [-1]])
    with pytest.raises(InputError, match=r"shape \(2, 3\) for 3 points, but n_obj=2 needs \(3, 2\)"):
        Problem(lambda X: X.T, [0, 0], 1, 2).evaluate(np.zeros((3, 2)))
    with pytest.raises(InputError, match="variable 1 has the bounds"):
        Problem(np.sin, [0, 2], [1, 1], 2)
