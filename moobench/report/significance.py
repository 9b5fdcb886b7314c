"""Tables of tests: against a control, over all algorithms of a row, and across problems."""

from moobench.analysis.ranking import Ranking, rank
from moobench.analysis.statistics import ALPHA, Comparison, against_control, omnibus
from moobench.analysis.study import Row, Study
from moobench.analysis.summaries import Summary, summaries
from moobench.errors import counted
from moobench.report.document import Field, Table, listing, number
from moobench.report.layout import Options, columns, stubs
from moobench.store.record import MetricRecord

Cells = list[dict[str, Summary]]
Tests = list[dict[str, Comparison]]


def p_value(p: float) -> str:
    return number(p, 2)


def comparisons(study: Study, cells: Cells, control: str | None) -> Tests:
    return [
        against_control({label: cell.costs for label, cell in row.items()}, control or "", study.record.tests)
        for row in cells
    ]


def legend(tests: Tests, control: str | None) -> str:
    text = (
        f"Against the control, {control}: + better, - worse, = no difference shown (two-sided Wilcoxon rank-sum test "
        f"at level {ALPHA}, with Holm's correction within each row)."
    )
    powerless = any(test.mark == "?" for row in tests for test in row.values())
    return text + " ? too few runs: no outcome could be significant, so add seeds." * powerless


def tables(
    study: Study, metric: MetricRecord, rows: list[Row], cells: Cells, tests: Tests, options: Options
) -> list[Table]:
    if len(labels := columns(study, rows)) < 2:
        return []
    rivals, (header, body) = [label for label in labels if any(label in row for row in tests)], stubs(rows)
    for line, row, tested in zip(body, cells, tests):
        line += map(p_value, omnibus([cell.costs for cell in row.values()]))
        line += [f"{tested[x].a12:.2f} ({p_value(tested[x].p)})" if x in tested else "" for x in rivals]
    notes = ["ANOVA and Kruskal-Wallis give the p-value for any difference among the row's algorithms."]
    if rivals:
        notes.append(
            f"Under each algorithm: A12, the chance that one of its runs beats one of {options.control}, and in "
            "brackets the rank-sum p-value after Holm's correction."
        )
    header = [*header, "ANOVA", "Kruskal-Wallis", *rivals]
    found = [
        Table(f"{metric.label}: tests on each problem", header, body, len(header) - len(rivals) - 2, notes, detail=True)
    ]
    ranking = rank(study, metric, options.centre)
    if ranking and len(ranking.problems) > 1:
        found.append(friedman_table(metric, ranking, options, several_budgets=len(rows) > len(ranking.problems)))
    return found


def friedman_table(metric: MetricRecord, ranking: Ranking, options: Options, several_budgets: bool) -> Table:
    test, labels = ranking.test, ranking.labels
    control = labels.index(options.control) if options.control in labels else ranking.order[0]
    ranks, z, conover = test.mean_ranks, test.z_test(control), test.conover(control)
    rows: list[list[Field | str]] = [
        [
            labels[i],
            Field(f"{ranks[i]:.2f}", ranks[i] == ranks.min() < ranks.max()),
            *(["control", ""] if i == control else [p_value(z[i]), p_value(conover[i])]),
        ]
        for i in ranking.order
    ]
    note = (
        f"Ranks of the {options.centre}s, 1 is best{', at the largest budget' if several_budgets else ''}. "
        f"Friedman's chi-square is {test.statistic:.2f}, p = {p_value(test.p)}. "
        f"Post-hoc p-values are against {labels[control]}, two-sided, "
        f"after Holm's correction; read them only if Friedman's p is below {ALPHA}."
    )
    if ranking.left_out:
        note += f" Left out for lack of runs on some problem: {listing(ranking.left_out)}."
    title = f"{metric.label}: Friedman mean ranks over {counted(len(ranking.problems), 'problem')}"
    return Table(title, ["Algorithm", "Mean rank", "p (z test)", "p (Conover)"], rows, 1, [note], detail=True)


def answer(metric: MetricRecord, ranking: Ranking, study: Study) -> str:
    """Who ranks first, on what, and how surely."""
    test, labels, first = ranking.test, ranking.labels, ranking.order[0]
    ranks, problems = test.mean_ranks, ranking.problems
    tied = [labels[i] for i in ranking.order if ranks[i] == ranks[first]]
    if len(tied) == len(labels):
        return f"On {metric.label}, all algorithms rank alike."
    opening = f"{listing(tied)} {'share first place' if len(tied) > 1 else 'ranks first'} on {metric.label}"
    if len(problems) == 1:
        row = next(row for row in study.longest_rows(metric) if row.problem.label == problems[0])
        tests = comparisons(study, [summaries(row, metric)], labels[first])[0]
        if all(test.mark == "?" for test in tests.values()):
            return f"{opening} on {problems[0]}, but there are too few runs for a test."
        close, method = [label for label, test in tests.items() if test.mark != "-"], "rank-sum test"
        opening += f" on {problems[0]}"
    else:
        best = int((test.ranks[:, first] == test.ranks.min(axis=1)).sum())
        opening += f": mean rank {ranks[first]:.2f} of {len(labels)}, and best on {best} of {len(problems)} problems"
        if test.p > ALPHA:
            return f"{opening}. The order may be chance (Friedman's p = {p_value(test.p)})."
        z, method = test.z_test(first), f"Friedman's p = {p_value(test.p)}; z test"
        close = [labels[i] for i in ranking.order if z[i] > ALPHA]
    sure = f"Its lead over {listing(close)} is not significant" if close else "Its lead over every rival is significant"
    return f"{opening}. {sure} ({method} with Holm's correction, level {ALPHA})."
