"""Our results beside a paper's, in the paper's own tables."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from moobench.analysis.published.claims import Claim, Standings, claim_of, count_wins
from moobench.analysis.published.verdicts import KINDS, Judge
from moobench.analysis.ranking import rank
from moobench.analysis.statistics import anova
from moobench.analysis.study import Study
from moobench.errors import InputError, counted, listing
from moobench.experiment.published import ALL, Statement
from moobench.report import conventions
from moobench.report.document import NO_VALUE, Field, Report, Table, number
from moobench.report.layout import Options
from moobench.report.p_values import correction, p_value
from moobench.report.significance import overall_note
from moobench.report.tables import error_text, metric_tables, remark, size_of

RULE = (
    "A printed mean agrees with ours if they are equal as rounded, within 5%, or within three standard errors and a "
    "factor of 2. Times are compared as shares of their row, within a factor of 1.5. Impossible means beyond a limit "
    "computed from the reference front. A difference may lie in our reading of the paper."
)


def _judge(study: Study) -> Judge:
    if study.record.paper is None:
        raise InputError(f"{study.folder}: its experiment names no printed values; add published: FILE.csv and run it")
    return Judge(study, study.record.paper)


def _parts(judge: Judge) -> dict[tuple[str, str], list[Statement]]:
    parts = defaultdict(list)
    for statement in judge.paper.statements:
        if statement.our_metric in judge.metrics or not statement.our_metric:  # the rest were left out by --metrics
            parts[statement.table, statement.metric].append(statement)
    return dict(sorted(parts.items(), key=lambda item: item[0][0].zfill(9)))


def _printed(statement: Statement | None, corrected: bool = False) -> str:
    if statement is None:
        return NO_VALUE
    return f"{statement.value:g}" if corrected and statement.corrected is not None else statement.printed


def _theirs(judge: Judge, statement: Statement, corrected: bool = False) -> str:
    if judge.is_time(statement):
        return f"{_printed(statement, corrected)} ({number(judge.time_shares(statement)[0], 2)})"
    if judge.beside(statement, "best") or judge.beside(statement, "worst"):
        return " / ".join(_printed(judge.beside(statement, name), corrected) for name in ("best", "mean", "worst"))
    sd = judge.beside(statement, "sd")
    return _printed(statement, corrected) + (f" ({_printed(sd, corrected)})" if sd else "")


def _ours(judge: Judge, statement: Statement, ranged: bool) -> Field:
    """In the form of the paper's table."""
    cell, mean = judge.cell(statement), judge.our_mean(statement)
    if judge.is_time(statement):
        text = f"{number(mean, 3)} ({number(judge.time_shares(statement)[1], 2)})"
    elif cell is None:
        text = number(mean)
    elif ranged:
        values = [cell.best, mean, cell.worst][:: -1 if statement.metric in judge.paper.reversed else 1]
        text = " / ".join(number(value, 3) for value in values)
    else:
        text = f"{number(mean, 6 if abs(mean) > 100 else 4)} ({number(cell.sd, 2)})"
    error = judge.sampling_error(statement)
    return Field(
        text, remark=remark(cell, judge.is_time(statement), error) if cell else error_text(error) * bool(error)
    )


def _anova(judge: Judge, row: list[Statement]) -> list[list[str]]:
    """The last cell of the paper's line, of ours, and of any other."""
    printed = judge.beside(row[0], "anova", ALL)
    ours, alpha = anova([cell.costs for f in row if (cell := judge.cell(f))]), judge.study.record.tests.alpha
    mark = "?" if ours.too_few(alpha) else "+" if ours.significant(alpha) else "-"
    theirs = "" if printed is None else "+" if printed.value else "-"
    return [[theirs], [f"{mark} ({p_value(ours.p, alpha)})"], [""]]


def _order(standings: Standings) -> str:
    return ", ".join(f"{label} {rank:.2f}" for label, rank in standings.mean_ranks.items())


def _claim_note(claim: Claim) -> str:
    return (
        f"Mean ranks in print: {_order(claim.printed)}. Ours: {_order(claim.ours)}. {claim.proposed} is best on "
        f"{claim.printed.wins[claim.proposed]} of {counted(claim.problems, 'problem')} in print, and on "
        f"{claim.ours.wins[claim.proposed]} here."
        + " Rivals that we did not run keep their printed figures."
        * claim.quoted
    )


def _outcome(claim: Claim | None) -> list[str]:
    if claim is None:
        return [NO_VALUE] * 2
    return ["same" if claim.same_order else "differs", claim.outcome + ", against quoted rivals" * claim.quoted]


def _errata(statements: list[Statement]) -> list[str]:
    places = defaultdict(list)
    for statement in statements:
        if statement.note:
            places[statement.note].append(statement)
    return [
        f"{listing(f.algorithm for f in own)} on {listing((f.problem for f in own), 4)}: {note.rstrip('.')}."
        for note, own in places.items()
    ]


def _comparison(judge: Judge, title: str, statements: list[Statement], claim: Claim | None) -> Table:
    means = {
        (statement.problem, statement.algorithm): statement for statement in statements if statement.statistic == "mean"
    }
    problems, algorithms = (list(dict.fromkeys(names)) for names in zip(*means))
    marked = any(statement.statistic == "anova" for statement in statements)
    ranged = any(statement.statistic in ("best", "worst") for statement in statements)
    rows: list[list[Field | str]] = []
    for problem in problems:
        row = [means.get((problem, algorithm)) for algorithm in algorithms]
        own = [statement for statement in row if statement]
        theirs, corrected = ([_theirs(judge, f, mended) if f else "" for f in row] for mended in (False, True))
        ran = f"ours, on {own[0].our_problem}" if problem in judge.paper.substitutes else "ours"
        marks = _anova(judge, own) if marked else [[]] * 3
        rows.append([problem, "paper", *theirs, *marks[0]])
        if corrected != theirs:
            rows.append(["", "corrected", *corrected, *marks[2]])
        rows.append(["", ran, *(_ours(judge, f, ranged) if f else "" for f in row), *marks[1]])
        rows.append(["", "verdict", *(str(judge.verdict(f)) if f else "" for f in row), *marks[2]])
    first, study = next(iter(means.values())), judge.study
    form = "best / mean / worst" if ranged else "mean (SD)"
    form = "seconds (share of the row's geometric mean)" if judge.is_time(first) else form
    notes = [_claim_note(claim)] if claim else []
    if metric := judge.metrics.get(first.our_metric):
        shown = [row for row in study.longest_rows(metric) if row.problem.label in {f.our_problem for f in statements}]
        notes += [conventions.convention(study, metric, shown)] if shown else []
        ours = [study.algorithms[label] for label in dict.fromkeys(f.our_algorithm for f in statements) if label]
        notes += conventions.flagged([*ours, *(row.problem for row in shown)])
    if first.metric in judge.paper.reversed:
        notes.append("The paper ranks this metric the other way round, and so do its best, worst and mean ranks here.")
    if marked:
        notes.append(
            f"ANOVA: + where the algorithms differ, ? where there are too few runs to tell. Ours is a permutation test "
            f"at level {study.record.tests.alpha:g}, with its p-value."
        )
    return Table(
        f"{title}, {form}", ["Problem", "", *algorithms, *["ANOVA"] * marked], rows, 2, notes + _errata(statements)
    )


def _ranks(judge: Judge, title: str, statements: list[Statement]) -> Table:
    printed = [statement for statement in statements if statement.statistic == "rank"]
    labels, metric = [statement.our_algorithm for statement in printed], printed[0].our_metric
    full = [
        problem
        for (problem, own), row in judge.cells.items()
        if own == metric and all(label in row and len(row[label].costs) for label in labels)
    ]
    ranking = rank(judge.study, judge.metrics[metric], algorithms=labels, problems=full) if len(full) > 1 else None
    ours, notes, tests = np.full((2, len(labels)), np.nan), [], judge.study.record.tests
    if ranking and judge.paper.proposed in labels:
        ours[0], notes = ranking.test.mean_ranks, [f"Ours: {overall_note(ranking, against_control=True)}"]
        if not ranking.pair and ranking.tells_pairs_apart(against_control=True):
            ours[1] = ranking.against(labels.index(judge.paper.proposed))
            notes.append(
                f"Our p-values are against {judge.paper.proposed}: a two-sided exact test of the mean ranks, "
                f"{correction(tests, 'over its rivals')}. The paper's may come from another test."
            )
    rows: list[list[Field | str]] = [
        [f.algorithm, f.printed, number(mean_rank, 3), _printed(judge.beside(f, "p")), p_value(p, tests.alpha)]
        for f, mean_rank, p in zip(printed, *ours)
    ]
    header = ["Algorithm", "Rank, paper", "Rank, ours", "p, paper", "p, ours"]
    return Table(f"{title}, Friedman mean ranks", header, rows, 1, notes + _errata(statements))


def _wins(judge: Judge, claims: list[Statement]) -> Table:
    labels, rows = list(judge.study.algorithms), []
    groups = {statement.metric: [other for other in claims if other.metric == statement.metric] for statement in claims}
    for name, group in (groups | {"all": claims}).items():
        wins = count_wins(judge, group)
        ours = [f"{wins.outright[x]}" + f" (+{wins.shared[x]} shared)" * bool(wins.shared[x]) for x in labels]
        rows += [[name, "paper", *(str(wins.claimed[label]) for label in labels)], ["", "ours", *ours]]
    proposed = judge.paper.proposed
    holds = all(wins.outright[proposed] > wins.outright[label] for label in labels if label != proposed)
    notes = [f"Here {proposed} {'wins' if holds else 'does not win'} more rows outright than each rival."]
    if stand_ins := [statement.our_problem for statement in claims if judge.is_substitute(statement)]:
        notes.append(
            f"{listing(stand_ins)} are substitutes for the paper's problems, so only the counts can be compared."
        )
    return Table(f"Rows won, of {len(claims)}", ["Metric", "", *labels], [list(row) for row in rows], 2, notes, 2)


def _unprinted(judge: Judge) -> Iterator[Table]:
    """Our own tables of the metrics for which the paper prints no mean."""
    printed = {statement.our_metric for statement in judge.paper.statements if statement.statistic == "mean"}
    for metric in judge.study.metrics:
        for table in metric_tables(judge.study, metric, Options()) if metric.label not in printed else []:
            table.title = f"Ours alone, {table.title}"
            yield table


def published_report(study: Study) -> Report:
    judge, tables, total = _judge(study), [], Counter[str]()
    overview: list[list[Field | str]] = []
    for (table, metric), statements in _parts(judge).items():
        title = f"Table {table}: {metric}"
        if means := [statement for statement in statements if statement.statistic == "mean"]:
            claim, counts = claim_of(judge, means), Counter(judge.verdict(statement).kind for statement in means)
            total.update(counts)
            tables.append(_comparison(judge, title, statements, claim))
            overview.append([table, metric, *(str(counts[kind]) for kind in KINDS), *_outcome(claim)])
        if any(statement.statistic == "rank" for statement in statements):
            tables.append(_ranks(judge, title, statements))
    lead = [size_of(study)]
    if overview:
        overview.append(["all", "", *(str(total[kind]) for kind in KINDS), "", ""])
        header = [
            "Table",
            "Metric",
            *map(str.capitalize, KINDS),
            "Ranking",
            f"Claim: {judge.paper.proposed} ranks first",
        ]
        tables.insert(0, Table(f"Verdicts on {counted(total.total(), 'printed mean')}", header, overview, 2, [RULE], 1))
    if claims := [
        statement for part in _parts(judge).values() for statement in part if statement.statistic == "winner"
    ]:
        tables.append(_wins(judge, claims))
    tables += _unprinted(judge)
    return Report(f"{study.record.name}, beside the paper", lead, tables, conventions.study_notes(study))


def published_rows(study: Study) -> Iterator[dict[str, Any]]:
    """One row for each printed mean or claimed winner."""
    judge = _judge(study)
    for statement in (f for part in _parts(judge).values() for f in part if f.statistic in ("mean", "winner")):
        cell, sd, mean = judge.cell(statement), judge.beside(statement, "sd"), statement.statistic == "mean"
        verdict = judge.verdict(statement) if mean else None
        yield {
            "experiment": study.record.name,
            **{key: getattr(statement, key) for key in ("table", "problem", "algorithm", "metric", "statistic")},
            "printed": float(statement.printed),
            "corrected": statement.corrected,
            "printed_sd": sd and sd.value,
            "our_metric": statement.our_metric,
            "runs": cell and len(cell.sample.seeds),
            "mean": judge.our_mean(statement),
            "sd": cell and cell.sd,
            **{
                name: verdict and getattr(verdict, key)
                for name, key in (("verdict", "kind"), ("detail",) * 2, ("ratio",) * 2)
            },
            "note": statement.note,
            "stopped_early": cell and int(cell.sample.stopped_early.sum()),
            "sampling_error": judge.sampling_error(statement),
        }
