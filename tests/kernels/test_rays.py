"""The estimate of what a point alone dominates, against pymoo's exact volumes."""

import numpy as np
import pytest
from pymoo.indicators.hv import HV
from support import on_sphere

from moobench.core.seeding import stream_of
from moobench.kernels.rays import draw_rays, estimated_contribution, ray_scratch


def estimates(F, corner, seed):
    rays, P = draw_rays(F.shape[1], stream_of(np.random.default_rng(seed))), F.T.copy()
    return [estimated_contribution(P, len(F), i, corner, np.inf, rays, ray_scratch(*F.shape)) for i in range(len(F))]


@pytest.mark.parametrize("n_obj", [4, 5, 7])
def test_it_is_unbiased_and_never_misses(n_obj):
    F, corner = on_sphere(np.random.default_rng(n_obj).random((20, n_obj))), np.full(n_obj, 2.0)
    volume = HV(ref_point=corner)
    exact = [volume(F) - volume(np.delete(F, i, 0)) for i in range(len(F))]
    found = np.array([estimates(F, corner, seed) for seed in range(400)])
    assert (found > 0).all()
    assert (abs(found.mean(axis=0) - exact) <= 4 * found.std(axis=0) / 20 + 1e-5 * np.array(exact)).all()
    assert np.median(abs(found / exact - 1)) < 0.05 * n_obj  # 256 rays cover more objectives less well


def test_a_twin_adds_nothing():
    F = np.array([[0, 1, 1, 1], [0, 1, 1, 1], [1, 0, 0, 0]], float)
    assert estimates(F, np.full(4, 2.0), 0)[:2] == [0, 0]
