import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats
from support import point_sets

from moobench.analysis.statistics import Friedman, a12, against_control, holm, omnibus, rank_sum, ranks_of
from moobench.experiment import schema
from moobench.experiment.published import BUNDLED, read_statements


@pytest.fixture
def gchpo():
    """The GChPO paper's table II, ranked, in the order of its table III."""
    table = {(f.problem, f.algorithm): f.value for f in read_statements(BUNDLED / "gchpo.csv") if f.table == "2"}
    order = ["gchpo", "mosso", "i-nsga-ii", "mpbi", "mobfoa", "mo-itlbo"]
    return Friedman(np.array([ranks_of([table[problem, a] for a in order]) for problem in {p for p, _ in table}]))


def test_friedman_on_the_worked_table(gchpo):
    assert_allclose(gchpo.mean_ranks * 7, [9, 18, 19, 27, 34, 40])
    assert_allclose([gchpo.statistic, gchpo.p], [26.5102, 7.10e-5], rtol=1e-3)
    printed = [0.011955, 0.0056768, 6.081e-6, 1.1319e-8, 6.8695e-11]
    assert_allclose(gchpo.conover(0, degrees=36, correct=False)[1:], printed, rtol=1e-4)
    assert_allclose(gchpo.conover(0)[1:], [0.02337, 0.02337, 1.117e-4, 7.738e-7, 1.360e-8], rtol=1e-3)
    assert_allclose(gchpo.z_test(0)[1:], [0.3063, 0.3063, 0.03038, 1.420e-3, 4.743e-5], rtol=1e-3)
    assert gchpo.critical_difference == pytest.approx(2.850, abs=1e-3)  # Demsar's q for six; the standard error is 1


@given(point_sets(objectives=(3, 5)).filter(lambda table: np.ptp(table, axis=1).any()))
def test_friedman_against_scipy(table):
    test = Friedman(np.array([ranks_of(list(row)) for row in table]))
    assert_allclose([test.statistic, test.p], stats.friedmanchisquare(*table.T), atol=1e-9)


@given(point_sets(objectives=(2, 2)))
def test_a12_counts_pairs(table):
    ours, theirs = table.T
    assert a12(ours, theirs) == pytest.approx(np.mean([(a < b) + (a == b) / 2 for a in ours for b in theirs]))


def test_holm():
    assert_allclose(holm([0.04, 0.01, 0.03, 0.9]), [0.09, 0.04, 0.09, 0.9])


def test_marks():
    base = np.arange(10.0)
    samples = {"control": base, "better": base - 20, "worse": base + 20, "same": base + 0.5, "lost": base + np.inf}
    tests = against_control(samples, "control", schema.Tests())
    assert [test.mark for test in tests.values()] == ["+", "-", "=", "-"]
    assert tests["better"].p == pytest.approx(4 * 2 / 184756)
    assert against_control({"a": base[:3], "b": base[:3] + 9}, "a", schema.Tests())["b"].mark == "?"
    assert rank_sum(np.ones(5), np.ones(5)) == 1


def test_omnibus():
    # F = 13.5 on (1, 4) degrees of freedom; H = 27 / 7 on 1.
    assert_allclose(omnibus([np.array([1.0, 2, 3]), np.array([4.0, 5, 6])]), [0.021312, 0.049535], rtol=1e-4)
    assert np.isnan(omnibus([np.ones(3), np.ones(3)])).all()
