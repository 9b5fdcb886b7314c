"""Estimated volumes, and the errors that are stated for them."""

import runpy

import moocore
import numpy as np
import pytest
from support import ROOT

from moobench.indicators import METRICS, hypervolume, sampling, volumes
from moobench.indicators.entry import Reference
from moobench.indicators.plain import volume, volume_error

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks/volumes.py"))


def sphere(n_obj, seed=0):
    return BENCHMARK["on_a_sphere"](np.random.default_rng(seed), n_obj)


def test_the_exact_volumes_of_the_benchmark_are_moocores():
    assert BENCHMARK["exact_volume"](sphere(7)) == pytest.approx(moocore.hypervolume(sphere(7), ref=1.1))


@pytest.mark.parametrize("shape", ["on_a_sphere", "scattered"])
@pytest.mark.parametrize("n_obj", [7, 20, 31, 32, 50])
def test_the_stated_error_covers_the_true_one(shape, n_obj):
    true, stated = np.transpose(list(BENCHMARK["errors"](BENCHMARK[shape], n_obj, 4)))
    assert (true <= stated).all()


@pytest.mark.parametrize("n_obj", [7, 15, 40])
def test_the_standard_error_is_the_spread_over_seeds(n_obj, monkeypatch):
    monkeypatch.setattr(sampling, "SAMPLES", 5000)
    F, estimates = sphere(n_obj), []
    stated = volume_error(F, 1.1)
    for seed in range(60):
        monkeypatch.setattr(sampling, "_SEED", seed)
        estimates.append(volume(F, 1.1))
    assert np.std(estimates) == pytest.approx(stated, rel=0.3)


def test_a_thin_union_of_many_objectives_is_not_missed():
    """Each box is 1 by 0.5^49, and any two share only the cube of side 0.5."""
    F = 0.5 - 0.5 * np.eye(50)
    assert hypervolume(F, 1) == pytest.approx(51 * 0.5**50, rel=0.01, abs=0)
    assert hypervolume(F[::-1], 1) == hypervolume(F, 1)


@pytest.mark.parametrize("name", [name for name in METRICS.names if METRICS[name].exact_up_to])
def test_every_volume_has_an_error_just_where_it_is_estimated(name, monkeypatch):
    metric = METRICS[name]

    def scored(n_obj):
        F = np.vstack([3 * sphere(n_obj)[:6] + 1, np.full(n_obj, 4)])  # the last row sets gchpo_hvr's box
        setting = F, Reference(3 * sphere(n_obj) + 1, np.ones(n_obj)), metric.resolve({})
        return metric.score(*setting), metric.standard_error(*setting)

    assert scored(metric.exact_up_to)[1] == 0 < scored(metric.exact_up_to + 1)[1]
    estimate, error = scored(8)
    monkeypatch.setattr(sampling, "estimate", lambda reach: moocore.hypervolume(-reach, ref=0))
    volumes._front_volume.cache_clear()
    exact = scored(8)[0]
    volumes._front_volume.cache_clear()
    assert 0 < abs(estimate - exact) <= 3 * error < 0.2 * exact
