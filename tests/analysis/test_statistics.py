"""Each test against enumeration, a peer library or a worked table."""

import math
import runpy
from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from support import ROOT, point_sets

from moobench.analysis.ranking import relative_difference
from moobench.analysis.statistics import (
    Friedman,
    a12,
    against_control,
    anova,
    holm,
    kruskal_wallis,
    least_p,
    rank_sum,
    ranks_of,
    signed_rank,
)
from moobench.experiment import schema
from moobench.experiment.published import BUNDLED, read_statements

HOLM, UNCORRECTED = schema.Tests(), schema.Tests(correction="none")
SIMULATION = runpy.run_path(str(ROOT / "benchmarks/levels.py"))


def costs(most):
    return st.lists(st.sampled_from([0.0, 0.0, 0.5, 1, 2, 3, 7, 50, np.inf]), min_size=1, max_size=most).map(np.array)


def ranked(table):
    return Friedman(np.array([ranks_of(list(row)) for row in table]))


@pytest.fixture
def gchpo():
    """The GChPO paper's table II, ranked, in the order of its table III."""
    table = {(f.problem, f.algorithm): f.value for f in read_statements(BUNDLED / "gchpo.csv") if f.table == "2"}
    order = ["gchpo", "mosso", "i-nsga-ii", "mpbi", "mobfoa", "mo-itlbo"]
    return ranked([[table[problem, a] for a in order] for problem in {p for p, _ in table}])


@given(costs(7), costs(7))
def test_rank_sum_against_every_split(ours, theirs):
    ranks = stats.rankdata([*ours, *theirs])
    sums = np.array([sum(split) for split in combinations(ranks, len(ours))])
    less, greater = (sums <= ranks[: len(ours)].sum()).mean(), (sums >= ranks[: len(ours)].sum()).mean()
    found = [rank_sum(ours, theirs, side) for side in ("less", "greater", "two-sided")]
    assert_allclose(found, [less, greater, min(1, 2 * less, 2 * greater)], rtol=1e-12)


@pytest.mark.parametrize(("zeros", "expected"), [(10, 0.0867), (1000, 0.1246)])
def test_four_runs_that_leave_a_tie_prove_nothing(zeros, expected):
    """All four fall on one side with a chance of C(n, 4) / C(2n, 4)."""
    assert rank_sum(np.zeros(zeros), np.r_[np.zeros(zeros - 4), 1:5]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("n", "m", "rel"), [(30, 30, 1e-9), (50, 45, 1e-9), (3, 400, 1e-9), (120, 100, 0.02)])
def test_larger_samples_against_scipy(n, m, rel):
    rng = np.random.default_rng(0)
    ours, theirs = rng.normal(0.2, 1, n), rng.normal(0, 1, m)
    assert rank_sum(ours, theirs) == pytest.approx(stats.mannwhitneyu(ours, theirs, method="exact")[1], rel=rel)


@pytest.mark.parametrize(("n", "ours", "theirs", "rel"), [(50, 30, 10, 1e-9), (3000, 1500, 1400, 0.02)])
def test_two_values_give_fishers_test(n, ours, theirs, rel):
    expected = stats.fisher_exact([[ours, n - ours], [theirs, n - theirs]], "greater")[1]
    assert rank_sum(np.arange(n) < ours, np.arange(n) < theirs, "greater") == pytest.approx(expected, rel=rel)


def test_a_p_value_is_never_zero():
    assert rank_sum(np.arange(5000.0), np.arange(5000.0) + 1e4) == least_p(5000, 5000, 2) == 1e-300


@given(point_sets(objectives=(2, 2)))
def test_a12_counts_pairs(table):
    ours, theirs = table.T
    assert a12(ours, theirs) == pytest.approx(np.mean([(a < b) + (a == b) / 2 for a in ours for b in theirs]))


def test_holm():
    assert_allclose(holm([0.04, 0.01, 0.03, 0.9]), [0.09, 0.04, 0.09, 0.9])
    assert holm([0.1, 0.5, 0.5])[0] == 0.3  # and not a bit more, which a level of 0.3 would miss


def test_marks():
    base = np.arange(10.0)
    samples = {"control": base, "better": base - 20, "worse": base + 20, "same": base + 0.5, "lost": base + np.inf}
    tests = against_control(samples, "control", HOLM)
    assert [test.mark for test in tests.values()] == ["+", "-", "=", "-"]
    assert tests["better"].p == pytest.approx(4 * 2 / 184756)
    assert against_control(samples, "control", UNCORRECTED)["better"].p == pytest.approx(2 / 184756)
    assert against_control({"a": base[:3], "b": base[:3] + 9}, "a", HOLM)["b"].mark == "?"
    assert against_control({"a": base[:3], "b": base[:3] + 9}, "a", schema.Tests(alpha=0.1))["b"].mark == "-"


def test_a_rival_with_few_runs_can_be_significant_at_holms_last_step():
    base = np.arange(10.0)
    few = against_control({"control": base, "many": base + 20, "few": base[:2] + 20}, "control", HOLM)["few"]
    assert (few.mark, few.p) == ("-", pytest.approx(2 / 66))


@given(st.lists(st.integers(1, 9), min_size=2, max_size=5), st.sampled_from([HOLM, UNCORRECTED]))
def test_too_few_means_that_not_even_complete_separation_is_significant(sizes, tests):
    samples = {str(place): np.arange(size) + 100.0 * bool(place) for place, size in enumerate(sizes)}
    for test in against_control(samples, "0", tests).values():
        assert test.mark == ("-" if test.p <= 0.05 else "?")


@settings(max_examples=25)
@given(st.tuples(costs(3), costs(2), costs(3)).filter(lambda groups: len(set(np.concatenate(groups))) > 1))
def test_kruskal_wallis_against_every_deal(groups):
    ranks, ends = stats.rankdata(np.concatenate(groups)), np.cumsum([len(group) for group in groups])
    cells = np.searchsorted(ends, range(len(ranks)), "right")
    deals = np.array([cells, *set(permutations(cells.tolist()))])
    H = sum(((deals == cell) @ ranks) ** 2 / (cells == cell).sum() for cell in range(3))
    outcome = kruskal_wallis(groups)
    assert outcome.least <= outcome.p == pytest.approx((H[1:] >= H[0] - 1e-9).mean())


@pytest.mark.parametrize(("sizes", "tolerance"), [((2, 3, 4), 1e-9), ((5, 6), 1e-9), ((3, 4, 5), 0.015)])
def test_anova_against_scipys_permutation_test(sizes, tolerance):
    rng = np.random.default_rng(1)
    groups = [rng.lognormal(place, 2, size) for place, size in enumerate(sizes)]

    def F(*groups, axis):
        return stats.f_oneway(*groups, axis=axis)[0]

    expected = stats.permutation_test(groups, F, n_resamples=np.inf, alternative="greater").pvalue
    for scale, shift in ((1, 0), (1e-200, 0), (1e200, 0), (-1, 1e6)):
        assert anova([group * scale + shift for group in groups]).p == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("sizes", [(40, 40, 37), (50, 50, 100), (1000, 1000, 20)])
def test_resampling_normal_data_comes_close_to_the_f_distribution(sizes):
    groups = [np.random.default_rng(size + at).normal(size=size) for at, size in enumerate(sizes)]
    assert anova(groups).p == pytest.approx(stats.f_oneway(*groups)[1], abs=0.02)


def test_large_cells_get_the_f_distribution():
    groups = np.random.default_rng(0).normal([[0], [0], [0.7]], 1, (3, 400))
    assert anova(groups).p == pytest.approx(stats.f_oneway(*groups)[1], rel=1e-6, abs=0)


def test_three_runs_against_three_are_too_few():
    groups = [np.array([1.0, 2, 3]), np.array([4.0, 5, 6])]  # F and chi-square would give 0.021 and 0.0495
    for test in (anova, kruskal_wallis):
        assert test(groups) == (0.1, 0.1)
        assert math.isnan(test([np.ones(3), np.ones(3)]).p)


def test_friedman_on_the_worked_table(gchpo):
    assert_allclose(gchpo.mean_ranks * 7, [9, 18, 19, 27, 34, 40])
    assert gchpo.statistic == pytest.approx(26.5102, rel=1e-5)
    assert gchpo.overall.p == 1e-4  # no resample is as extreme


@given(point_sets(objectives=(3, 5)).filter(lambda table: np.ptp(table, axis=1).any()))
def test_friedmans_statistic_against_scipy(table):
    assert ranked(table).statistic == pytest.approx(stats.friedmanchisquare(*table.T)[0], abs=1e-9)


def every_table(test):
    """The rank sums when each problem's ranks are dealt in every way."""
    return np.array(list(product(*(permutations(row) for row in test.ranks.tolist())))).sum(axis=1)


@settings(max_examples=30)
@given(point_sets(objectives=(2, 3), most=5))
def test_friedman_and_its_post_hoc_test_against_every_table(table):
    test = ranked(table)
    sums, own = every_table(test), test.ranks.sum(axis=0)
    assert test.overall.p == pytest.approx(((sums**2).sum(axis=1) >= (own**2).sum()).mean())
    expected = [(abs(sums[:, 0] - sums[:, 1]) >= abs(own[0] - other)).mean() for other in own[1:]]
    assert_allclose(test.against(0, UNCORRECTED)[1:], expected)
    assert_allclose(test.against(0, HOLM)[1:], holm(expected))
    assert test.least_post_hoc(HOLM, against_control=False) <= np.nanmin(test.between_all(HOLM)) or test.overall.p == 1


def test_resampling_comes_close_to_every_table():
    test = ranked([[1, 2, 3, 4], [2, 1, 3, 3], [1, 3, 4, 2], [2, 1, 4, 3]])
    expected = ((every_table(test) ** 2).sum(axis=1) >= (test.ranks.sum(axis=0) ** 2).sum()).mean()
    assert test.overall.p == pytest.approx(expected, abs=0.01)


@given(point_sets(objectives=(3, 7)), st.sampled_from([HOLM, UNCORRECTED]))
def test_the_critical_difference_parts_the_significant_pairs_from_the_rest(table, tests):
    test = ranked(table + 0.3 * np.arange(table.shape[1]))
    gaps = abs(test.mean_ranks[:, None] - test.mean_ranks)
    assert ((gaps >= test.critical_difference(tests) - 1e-9) == (test.between_all(tests) <= 0.05)).all()


@given(st.lists(st.integers(-4, 6), max_size=10))
def test_signed_rank_against_every_choice_of_signs(differences):
    kept = np.array([difference for difference in differences if difference], float)
    ranks = stats.rankdata(abs(kept))
    sums = np.array([ranks @ signs for signs in product((-1, 1), repeat=len(kept))])
    expected = (abs(sums) >= abs(ranks @ np.sign(kept))).mean()
    assert signed_rank(np.array(differences, float)).outcome.p == pytest.approx(expected)


@pytest.mark.parametrize(("problems", "rel"), [(40, 1e-9), (350, 0.02)])
def test_signed_rank_against_scipy(problems, rel):
    differences = np.random.default_rng(0).normal(0.1, 1, problems)
    assert signed_rank(differences).outcome.p == pytest.approx(stats.wilcoxon(differences, method="exact")[1], rel=rel)


def test_relative_differences():
    assert relative_difference((0, 3e-9), (0, 1e-9)) == relative_difference((0, -100), (0, -300)) == 0.5
    assert relative_difference((0, 0), (0, 0)) == relative_difference((1, np.inf), (1, np.inf)) == 0
    assert relative_difference((0, 1e9), (0.1, 0)) < relative_difference((0, -1), (0, 1e9)) == -1
    assert relative_difference((1, np.inf), (1, 5)) == 1


@pytest.mark.parametrize("digits", [0, 9])
def test_order_changes_no_p_value(digits):
    rng = np.random.default_rng(0)
    table = rng.lognormal(size=(9, 5)).round(digits)
    groups = [column[:size] for column, size in zip(table.T, (9, 4, 9, 6, 4))]
    order = [3, 0, 4, 2, 1]
    for test in (anova, kruskal_wallis):
        assert test(groups) == test([rng.permutation(groups[at]) for at in order])
    before, after = ranked(table), ranked(rng.permutation(table)[:, order])
    assert before.overall == after.overall
    np.testing.assert_array_equal(before.between_all(HOLM)[np.ix_(order, order)], after.between_all(HOLM))


@pytest.mark.parametrize(
    ("case", "data", "trials"),
    [
        ("Rank-sum, 10 and 10 runs", "80% zeros", 1000),
        ("Rank-sum with Holm, 12 against 3, 5, 12 and 30", "Three values", 300),
        ("ANOVA, 3, 10 and 30", "Skewed", 400),
        ("Kruskal-Wallis, 3, 10 and 30", "80% zeros", 400),
        ("Friedman, 4 problems, 3 algorithms", "Normal", 400),
        ("Post-hoc over all pairs, the same", "30% failed", 300),
        ("Signed-rank, 12 problems", "Skewed", 400),
        ("The gate, 20 cells, 15 seeds, no tolerance", "Normal", 150),
    ],
)
def test_where_nothing_differs_a_test_keeps_to_its_level(case, data, trials):
    trial, level = SIMULATION["CASES"][case]
    assert SIMULATION["rejected"](trial, SIMULATION["DATA"][data], trials) <= stats.binom.ppf(0.99, trials, level)
