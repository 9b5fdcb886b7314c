"""The metrics as plain functions."""

import inspect

import numpy as np
import pytest
from hypothesis import given
from pymoo.indicators.gd import GD
from pymoo.indicators.hv import HV
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus
from support import on_sphere, point_sets

import moobench
from moobench import indicators

OF_POINTS = [name for name in indicators.METRICS.names if name not in ("time", "evaluations")]
RNG = np.random.default_rng(1)
F, FRONT = 1.05 * on_sphere(RNG.random((9, 2))) + 1, on_sphere(RNG.random((30, 2))) + 1


def call(name, F, front, **options):
    function = getattr(indicators, name)
    return (
        function(F, front, **options) if "front" in inspect.signature(function).parameters else function(F, **options)
    )


@pytest.mark.parametrize("name", sorted(set(OF_POINTS) - {"best"}))
def test_maximising_is_minimising_the_negative(name):
    assert call(name, F * [1, -1], FRONT * [1, -1], maximize=[False, True]) == call(name, F, FRONT) > 0
    assert call(name, np.vstack([F, [np.nan, 0]]), FRONT) == call(name, F, FRONT)
    assert not call(name, F[:0], FRONT) > 0


@given(point_sets(objectives=(2, 4), ties=False))
def test_beside_pymoo(F):
    front, corner = on_sphere(F[::-1] + 0.1), np.full(F.shape[1], 1.5)
    for name, theirs in (("gd", GD), ("igd", IGD), ("igd_plus", IGDPlus)):
        assert call(name, F, front) == pytest.approx(theirs(front)(F))
    assert indicators.hv(-F, reference=-corner, maximize=True) == pytest.approx(HV(corner)(F))
    assert indicators.hypervolume(-F, -1.5, maximize=True) == pytest.approx(HV(corner)(F))


def test_normalised_they_give_the_tables_values(tmp_path):
    grid = {"algorithms": "nsga2", "problems": "bnh", "seeds": 1, "budgets": 300}
    scores = moobench.scores(moobench.run(grid, tmp_path, 1), ["igd", "hv", "spacing", "spread"])
    F, front = moobench.minimize("bnh", "nsga2", evaluations=300).F, moobench.get_problem("bnh").pareto_front()
    assert [call(name, F, front, normalize=True) for name in scores.metric] == pytest.approx(list(scores.value))


@pytest.mark.parametrize(
    "slip",
    [
        lambda: indicators.hv(F, [3, 3]),
        lambda: indicators.hv(F),
        lambda: indicators.hv(F, reference=[3, 3, 3]),
        lambda: indicators.spacing(F, normalize=True),
        lambda: indicators.gd(F, np.eye(3)),
        lambda: indicators.igd(F, None),
        lambda: indicators.igd(F, FRONT, maximize=[0, 1]),
        lambda: indicators.best(F),
    ],
)
def test_refusals(slip):
    with pytest.raises(moobench.InputError):
        slip()
