"""The tools' formulas, against pymoo and jMetalPy themselves, PlatEMO's known limits, and hand calculations."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from jmetal.core import quality_indicator as jmetalpy
from pymoo.indicators import epsilon, gd, hv, igd, igd_plus, spacing
from pymoo.util.ref_dirs import get_reference_directions
from support import on_sphere

from moobench.indicators.conventions import TOOLS, metric_under
from moobench.indicators.entry import Reference
from moobench.problems.tool_sets import tool_set


def setting(convention, name, front, signs=None, **given):
    entry, front = metric_under(convention, name), np.array(front, float)
    return entry, Reference(front, np.ones(front.shape[1]) if signs is None else np.array(signs)), entry.resolve(given)


def score(convention, name, F, front, signs=None, **given):
    entry, reference, parameters = setting(convention, name, front, signs, **given)
    return entry.score(np.array(F, float), reference, parameters)


def limit(convention, name, front, size=100):
    entry, reference, parameters = setting(convention, name, front)
    return entry.best_possible(reference, size, parameters)


@st.composite
def fronts_and_sets(draw):
    """Of any scale and sign; the set lies on both sides of the front's ideal and nadir."""
    rng, n_obj = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.integers(2, 5))
    scale, shift = 10 ** rng.uniform(-1, 2, n_obj), rng.normal(size=n_obj)
    F = on_sphere(rng.random((draw(st.integers(2, 20)), n_obj))) * 1.1 - 0.1
    return (F + shift) * scale, (on_sphere(rng.random((30, n_obj))) + shift) * scale


def by_jmetalpy(F, front):
    return {
        "gd": jmetalpy.GenerationalDistance(front).compute(F),
        "igd": jmetalpy.InvertedGenerationalDistance(front).compute(F),
        "igd_plus": jmetalpy.InvertedGenerationalDistancePlus(front).compute(F),
        "epsilon": jmetalpy.AdditiveEpsilonIndicator(front).compute(F),
        "hv": jmetalpy.HyperVolume(reference_front=front).compute(F),
    }


@given(fronts_and_sets())
def test_pymoos_numbers(pair):
    F, front = pair
    indicators = {"gd": gd.GD, "igd": igd.IGD, "igd_plus": igd_plus.IGDPlus, "epsilon": epsilon.Epsilon, "hv": hv.HV}
    indicators["spacing"] = spacing.SpacingIndicator
    assert indicators.keys() == TOOLS["pymoo"].metrics.keys()
    for name, theirs in indicators.items():
        for scaled in (False, True):
            ours = score("pymoo", name, F, front, **{"normalize": True} if scaled else {})
            assert ours == pytest.approx(theirs(pf=front, zero_to_one=scaled)(F), rel=1e-9, abs=1e-12), name
    point = F.max(axis=0) + 1
    assert score("pymoo", "hv", F, front, reference=point) == pytest.approx(hv.HV(ref_point=point)(F))


@given(fronts_and_sets())
def test_jmetalpys_numbers(pair):
    assert {name: score("jmetalpy", name, *pair) for name in TOOLS["jmetalpy"].metrics} == pytest.approx(
        by_jmetalpy(*pair), rel=1e-9
    )


@given(fronts_and_sets())
def test_jmetal_is_jmetalpy_on_scaled_objectives_but_for_gd_and_the_clipping(pair):
    F, front = ((points - pair[1].min(axis=0)) / np.ptp(pair[1], axis=0) for points in pair)
    expected = by_jmetalpy(F, front) | {
        "gd": jmetalpy.InvertedGenerationalDistance(F).compute(front),
        "hv": by_jmetalpy(F.clip(0, 1), front)["hv"],
    }
    assert {name: score("jmetal", name, *pair) for name in expected} == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("n_obj", "divisions", "printed"),
    [(3, 12, (2.0556e-2, 5.4464e-2, 0.55962)), (5, 5, (6.3325e-2, 1.9490e-1, 0.79485))],
)
def test_platemos_scores_for_a_point_on_each_weight(n_obj, divisions, printed):
    weights = get_reference_directions("das-dennis", n_obj, n_partitions=divisions)
    plane, sphere = (tool_set("platemo", name, n_obj).build() for name in ("dtlz1", "dtlz2"))
    ours = [score("platemo", "igd", weights / 2, plane)]
    ours += [score("platemo", name, on_sphere(weights), sphere) for name in ("igd", "hv")]
    assert tuple(float(f"{value:.5g}") for value in ours) == printed


def test_platemos_formulas_by_hand():
    F, front = [[0, 13], [3, 9], [9, 1], [14, 0]], [[0, 10], [10, 0]]
    assert score("platemo", "gd", F, front) == pytest.approx(math.sqrt(9 + 10 + 2 + 16) / 4)
    assert score("platemo", "igd", F, front) == pytest.approx((3 + 2**0.5) / 2)
    assert score("platemo", "igd_plus", F, front) == pytest.approx((3 + 1) / 2)
    assert score("platemo", "spacing", F, front) == pytest.approx(math.sqrt(1 / 3))  # of 7, 7, 6 and 6
    assert score("platemo", "hv", F, front) == pytest.approx((8 * 2 + 2 * 8) / 121)
    ends, gap = 3 + 2**0.5, 26**0.5  # the other two gaps are 5
    assert score("platemo", "spread", F, front) == pytest.approx((ends + 2 * (gap - 5)) / (ends + gap + 5))


def test_platemo_scales_a_negative_objective_by_the_runs_own_least_value():
    front = [[1, 2], [4, -5]]
    assert score("platemo", "hv", [[2, -1]], front) == pytest.approx(1 - 2 / 4.4)
    assert score("platemo", "hv", [[2, 1]], front) == pytest.approx((1 - 2 / 4.4) * (1 - 1 / 2.2))
    assert limit("platemo", "hv", front) is None


def test_where_platemo_would_rank_a_poor_set_first_there_is_no_score():
    assert math.isnan(score("platemo", "hv", [[1, -1]], [[1, -2], [4, -5]]))  # its box would be inside out
    assert math.isnan(score("platemo", "spread", np.eye(9)[:2], np.eye(9)[:2]))


def test_what_the_user_sets_wins():
    F, front = [[2, -6]], [[0, -5], [10, -10]]  # the second objective is maximised
    assert score("platemo", "hv", F, front, [1, -1], normalize=False, reference=[5, 1]) == pytest.approx(3 * 5)
    assert score("platemo", "hv", F, front, [1, -1], normalize=False) == pytest.approx((11 - 2) * 1.1)
    assert score("platemo", "hv", F, front, [1, -1], reference=2) == pytest.approx((2 - 2 / 11) * 2)
    assert score("jmetal", "hv", F, front, [1, -1], normalize=False) == pytest.approx(8 * 1)


def test_jmetal_takes_the_last_of_equal_extremes():
    F = [[0, 1, 1], [1, 1, 0]]  # the extremes are (1, 1, 0) twice, then (0, 1, 1) and not (1, 0, 1)
    assert score("jmetal", "generalized_spread", F, [[1, 0, 1], [1, 1, 0], [0, 1, 1]]) == 0


def test_a_tools_estimate_has_an_error_in_its_own_unit():
    F, front = np.eye(8) * 5, np.eye(8) * 10
    entry, reference, parameters = setting("platemo", "hv", front)
    error, exact = entry.standard_error(F, reference, parameters), 1 - (5 / 11) ** 8
    assert abs(entry.score(F, reference, parameters) - exact) < 3 * error < 0.02


@pytest.mark.parametrize("convention", TOOLS)
@pytest.mark.parametrize(("n_obj", "divisions"), [(2, 3000), (3, 90), (5, 9)])
def test_no_limit_is_beaten_by_a_set_far_denser_than_the_reference(convention, n_obj, divisions):
    sparse, dense = (
        on_sphere(get_reference_directions("das-dennis", n_obj, n_partitions=count)) for count in (3, divisions)
    )
    for name in ("hv", "hv_unit", "movps_hv"):
        assert score(convention, name, dense, sparse) <= limit(convention, name, sparse, len(dense))
    assert score(convention, "hvr", dense[::7], sparse) > 1
    assert limit(convention, "hvr", sparse) is None


def test_the_limit_of_a_volume_is_close_on_a_dense_set():
    front = tool_set("platemo", "zdt1", 2).build()
    whole = (2 / 3 + 0.21) / 1.21
    assert whole < limit("platemo", "hv", front) < whole + 0.005
    assert 0 < limit("platemo", "igd", front) < score("platemo", "igd", front[50::100], front)
    assert limit("jmetal", "igd", front) is None  # ours would be far too high
