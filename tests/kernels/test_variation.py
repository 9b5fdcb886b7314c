import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from moobench.kernels.mutation import mutate, polynomial_step
from moobench.kernels.powers import raise_fractions_to, raise_to
from moobench.kernels.selection import lonely_leaders, tournament
from moobench.kernels.stream import bits
from moobench.kernels.walks import walk_positions
from moobench.operators import breed, sbx

UNIT = st.floats(0, 1, exclude_max=True)
ETAS = [0.0, 2.5, 20.0]


def stream(seed=1):
    return np.array([seed], np.uint64)


def plain_sbx(y1, y2, lower, upper, u, eta):
    def spread(beta):
        alpha = 2 - beta ** -(eta + 1)
        return np.where(u <= 1 / alpha, u * alpha, 1 / (2 - u * alpha)) ** (1 / (eta + 1))

    d = y2 - y1
    return (y1 + y2 - d * spread(1 + 2 * (y1 - lower) / d)) / 2, (y1 + y2 + d * spread(1 + 2 * (upper - y2) / d)) / 2


def test_the_stream_is_splitmix64():
    state = stream(1234567)  # the reference implementation's first outputs for this seed
    assert [bits(state), bits(state)] == [6457827717110365317, 3203168211198807973]


@pytest.mark.parametrize("eta", ETAS)
@pytest.mark.parametrize("parents", [(0.3, 0.6), (-0.99, 0.2)])
def test_sbx_has_the_plain_versions_distribution(eta, parents):
    X, box = np.repeat(np.array(parents)[:, None], 50, axis=1), np.repeat([[-1.0], [2.0]], 50, axis=1)
    children = sbx(X, np.tile([0, 1], (400, 1)), box, np.random.default_rng(1), eta=eta)
    crossed = children[::2] != parents[0]
    low, high = np.sort([children[::2][crossed], children[1::2][crossed]], axis=0)
    expected = plain_sbx(*parents, -1, 2, np.linspace(0, 1, 20_000, endpoint=False), eta)
    assert crossed.mean() == pytest.approx(0.5, abs=0.02)
    assert (children[::2] > children[1::2])[crossed].mean() == pytest.approx(0.5, abs=0.02)
    assert stats.ks_2samp(low, expected[0]).statistic < 0.02
    assert stats.ks_2samp(high, expected[1]).statistic < 0.02
    # Both children come from one draw, so the plain version maps one to the other.
    np.testing.assert_allclose(np.median(np.abs(np.interp(-low, -expected[0], expected[1]) - high)), 0, atol=1e-6)


@given(UNIT, UNIT, st.sampled_from(ETAS))
def test_polynomial_step(share, u, eta):
    x, e = -1 + 3 * share, eta + 1
    if u <= 0.5:
        q = (2 * u + (1 - 2 * u) * (1 - share) ** e) ** (1 / e) - 1
    else:
        q = 1 - (2 * (1 - u) + (2 * u - 1) * share**e) ** (1 / e)
    assert polynomial_step(x, -1.0, 2.0, u, eta) == pytest.approx(x + 3 * q, abs=1e-9)


@pytest.mark.parametrize("rate", [0.0, 0.1, 1.0])
def test_mutation_rate(rate):
    X = np.full((3000, 10), 0.5)
    mutate(X, np.array([[0.0] * 10, [1.0] * 10]), rate, 20.0, stream())
    np.testing.assert_allclose((X != 0.5).mean(axis=0), rate, atol=0.03)


@given(st.integers(0, 2**32), st.integers(1, 9))
def test_children_stay_in_bounds(seed, count):
    rng, box = np.random.default_rng(seed), np.array([[0, 0.5, -1e9, 0], [1, 0.5, 1e9, 1e-300]])
    X = box[0] + rng.choice([0, 1e-17, 0.3, 1], (6, 4)) * (box[1] - box[0])
    children = breed(X, np.tile(np.arange(6), (count, 1)), box, rng, eta_c=2, mutation=0.5, eta_m=2)
    assert children.shape == (count, 4)
    assert ((box[0] <= children) & (children <= box[1])).all()


def test_selection_pressure():
    wins = np.bincount(tournament(np.arange(4.0), 6000, stream()), minlength=4) / 6000
    np.testing.assert_allclose(wins, [3 / 6, 2 / 6, 1 / 6, 0], atol=0.02)
    leaders = lonely_leaders(np.array([[0, 1], [0.5, 0.5], [1, 0]]), 9000, stream())
    assert (leaders == 1).mean() == pytest.approx(1 / 9, abs=0.02)


@pytest.mark.parametrize(("at", "length"), [(0, 5), (3, 7), (40, 100), (64, 200)])
def test_walks_have_the_plain_versions_distribution(at, length):
    steps = np.random.default_rng(0).choice([-1, 1], (20_000, length))
    walks = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0)))
    expected = (walks[:, at] - walks.min(axis=1)) / np.ptp(walks, axis=1)
    assert stats.ks_2samp(walk_positions(20_001, at, length, stream()).round(12), expected.round(12)).statistic < 0.02


@given(st.floats(1e-300, 1e16), st.floats(1e-3, 15))
def test_power(base, exponent):
    raise_to(values := np.full(9, base), 9, exponent, np.empty(9), np.empty(9))
    np.testing.assert_allclose(values, base**exponent, rtol=1e-12, atol=1e-300)


@given(UNIT, st.sampled_from([1.0, 2.0, 3.5, 16.0, 21.0, 1001.0]))
def test_power_of_a_fraction(base, exponent):
    raise_fractions_to(values := np.full(9, base), 9, exponent, np.empty(9), np.empty(9))
    np.testing.assert_allclose(values, base**exponent, rtol=1e-12, atol=1e-99)


@pytest.mark.parametrize("width", [1, 63, 64, 65, 200])
def test_every_variable_crosses_half_of_the_time_unless_the_parents_agree(width):
    X, box = np.repeat([[0.3], [0.6]], width, axis=1), np.repeat([[0.0], [1.0]], width, axis=1)
    X[1, 5::7] = 0.3
    children = sbx(X, np.tile([0, 1], (2000, 1)), box, np.random.default_rng(1), twins=False)
    np.testing.assert_allclose((children != 0.3).mean(axis=0), (X[1] != 0.3) / 2, atol=0.05)
