"""Our figures beside a paper's, in the paper's own tables."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from moobench.analysis.claims import Claim, Standings, claim_of, count_wins
from moobench.analysis.statistics import ALPHA, Friedman, omnibus, ranks_of
from moobench.analysis.study import Study
from moobench.analysis.verdicts import KINDS, Judge
from moobench.errors import InputError, counted
from moobench.experiment.figures import ALL, Figure
from moobench.report import conventions
from moobench.report.document import NO_VALUE, Entry, Report, Table, listing, number
from moobench.report.layout import Options
from moobench.report.tables import metric_tables, remark, size_of

RULE = (
    "A printed mean agrees with ours if they are equal as rounded, within 5%, or within three standard errors and a "
    "factor of 2. Times are compared as shares of their row, within a factor of 1.5. Impossible means beyond a limit "
    "computed from the reference front. A difference may lie in our reading of the paper."
)


def _judge(study: Study) -> Judge:
    if study.record.paper is None:
        raise InputError(f"{study.folder}: its experiment names no printed figures; add published: FILE.csv and run it")
    return Judge(study, study.record.paper)


def _parts(judge: Judge) -> dict[tuple[str, str], list[Figure]]:
    parts = defaultdict(list)
    for figure in judge.paper.figures:
        if figure.our_metric in judge.metrics or not figure.our_metric:  # the rest were left out by --metrics
            parts[figure.table, figure.metric].append(figure)
    return dict(sorted(parts.items(), key=lambda item: item[0][0].zfill(9)))


def _printed(figure: Figure | None, corrected: bool = False) -> str:
    if figure is None:
        return NO_VALUE
    return f"{figure.value:g}" if corrected and figure.corrected is not None else figure.printed


def _theirs(judge: Judge, figure: Figure, corrected: bool = False) -> str:
    if judge.is_time(figure):
        return f"{_printed(figure, corrected)} ({number(judge.time_shares(figure)[0], 2)})"
    if judge.beside(figure, "best") or judge.beside(figure, "worst"):
        return " / ".join(_printed(judge.beside(figure, name), corrected) for name in ("best", "mean", "worst"))
    sd = judge.beside(figure, "sd")
    return _printed(figure, corrected) + (f" ({_printed(sd, corrected)})" if sd else "")


def _ours(judge: Judge, figure: Figure, ranged: bool) -> Entry:
    """In the form of the paper's table."""
    cell, mean = judge.cell(figure), judge.our_mean(figure)
    if judge.is_time(figure):
        text = f"{number(mean, 3)} ({number(judge.time_shares(figure)[1], 2)})"
    elif cell is None:
        text = number(mean)
    elif ranged:
        values = [cell.best, mean, cell.worst][:: -1 if figure.metric in judge.paper.reversed else 1]
        text = " / ".join(number(value, 3) for value in values)
    else:
        text = f"{number(mean, 6 if abs(mean) > 100 else 4)} ({number(cell.sd, 2)})"
    return Entry(text, remark=remark(cell, judge.is_time(figure)) if cell else "")


def _anova(judge: Judge, row: list[Figure]) -> list[list[str]]:
    """The last cell of the paper's line, of ours, and of any other."""
    printed = judge.beside(row[0], "anova", ALL)
    p = omnibus([cell.costs for figure in row if (cell := judge.cell(figure))])[0]
    theirs = "" if printed is None else "+" if printed.value else "-"
    return [[theirs], [f"{'+' if p <= ALPHA else '-'} ({number(p, 2)})"], [""]]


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


def _errata(figures: list[Figure]) -> list[str]:
    places = defaultdict(list)
    for figure in figures:
        if figure.note:
            places[figure.note].append(figure)
    return [
        f"{listing(f.algorithm for f in own)} on {listing((f.problem for f in own), 4)}: {note.rstrip('.')}."
        for note, own in places.items()
    ]


def _comparison(judge: Judge, title: str, figures: list[Figure], claim: Claim | None) -> Table:
    means = {(figure.problem, figure.algorithm): figure for figure in figures if figure.statistic == "mean"}
    problems, algorithms = (list(dict.fromkeys(names)) for names in zip(*means))
    marked = any(figure.statistic == "anova" for figure in figures)
    ranged = any(figure.statistic in ("best", "worst") for figure in figures)
    rows: list[list[Entry | str]] = []
    for problem in problems:
        row = [means.get((problem, algorithm)) for algorithm in algorithms]
        own = [figure for figure in row if figure]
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
        shown = [row for row in study.longest_rows(metric) if row.problem.label in {f.our_problem for f in figures}]
        notes += [conventions.convention(study, metric, shown)] if shown else []
        ours = [study.algorithms[label] for label in dict.fromkeys(f.our_algorithm for f in figures) if label]
        notes += conventions.flagged([*ours, *(row.problem for row in shown)])
    if first.metric in judge.paper.reversed:
        notes.append("The paper ranks this metric the other way round, and so do its best, worst and mean ranks here.")
    if marked:
        notes.append(f"ANOVA: + where the algorithms differ at level {ALPHA}, with our p-value.")
    return Table(
        f"{title}, {form}", ["Problem", "", *algorithms, *["ANOVA"] * marked], rows, 2, notes + _errata(figures)
    )


def _ranks(judge: Judge, title: str, figures: list[Figure]) -> Table:
    printed = [figure for figure in figures if figure.statistic == "rank"]
    labels, metric = [figure.our_algorithm for figure in printed], printed[0].our_metric
    full = [row for (_, own), row in judge.cells.items() if own == metric and all(label in row for label in labels)]
    ours = np.full((2, len(labels)), np.nan)
    if len(full) > 1 and judge.paper.proposed in labels:
        test = Friedman(np.array([ranks_of([row[label].standing("mean") for label in labels]) for row in full]))
        ours[:] = test.mean_ranks, test.conover(labels.index(judge.paper.proposed))
    rows: list[list[Entry | str]] = [
        [figure.algorithm, figure.printed, number(rank, 3), _printed(judge.beside(figure, "p")), number(p, 2)]
        for figure, rank, p in zip(printed, *ours)
    ]
    note = f"Our p-values are Conover's, against {judge.paper.proposed}, after Holm's correction."
    header = ["Algorithm", "Rank, paper", "Rank, ours", "p, paper", "p, ours"]
    return Table(f"{title}, Friedman mean ranks", header, rows, 1, [note, *_errata(figures)])


def _wins(judge: Judge, claims: list[Figure]) -> Table:
    labels, rows = list(judge.study.algorithms), []
    groups = {figure.metric: [other for other in claims if other.metric == figure.metric] for figure in claims}
    for name, group in (groups | {"all": claims}).items():
        wins = count_wins(judge, group)
        ours = [f"{wins.outright[x]}" + f" (+{wins.shared[x]} shared)" * bool(wins.shared[x]) for x in labels]
        rows += [[name, "paper", *(str(wins.claimed[label]) for label in labels)], ["", "ours", *ours]]
    proposed = judge.paper.proposed
    holds = all(wins.outright[proposed] > wins.outright[label] for label in labels if label != proposed)
    notes = [f"Here {proposed} {'wins' if holds else 'does not win'} more rows outright than each rival."]
    if stand_ins := [figure.our_problem for figure in claims if judge.is_substitute(figure)]:
        notes.append(
            f"{listing(stand_ins)} are substitutes for the paper's problems, so only the counts can be compared."
        )
    return Table(f"Rows won, of {len(claims)}", ["Metric", "", *labels], [list(row) for row in rows], 2, notes, 2)


def _unprinted(judge: Judge) -> Iterator[Table]:
    """Our own tables of the metrics for which the paper prints no mean."""
    printed = {figure.our_metric for figure in judge.paper.figures if figure.statistic == "mean"}
    for metric in judge.study.metrics:
        for table in metric_tables(judge.study, metric, Options()) if metric.label not in printed else []:
            table.title = f"Ours alone, {table.title}"
            yield table


def published_report(study: Study) -> Report:
    judge, tables, total = _judge(study), [], Counter[str]()
    overview: list[list[Entry | str]] = []
    for (table, metric), figures in _parts(judge).items():
        title = f"Table {table}: {metric}"
        if means := [figure for figure in figures if figure.statistic == "mean"]:
            claim, counts = claim_of(judge, means), Counter(judge.verdict(figure).kind for figure in means)
            total.update(counts)
            tables.append(_comparison(judge, title, figures, claim))
            overview.append([table, metric, *(str(counts[kind]) for kind in KINDS), *_outcome(claim)])
        if any(figure.statistic == "rank" for figure in figures):
            tables.append(_ranks(judge, title, figures))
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
    if claims := [figure for part in _parts(judge).values() for figure in part if figure.statistic == "winner"]:
        tables.append(_wins(judge, claims))
    tables += _unprinted(judge)
    return Report(f"{study.record.name}, beside the paper", lead, tables, conventions.study_notes(study))


def published_rows(study: Study) -> Iterator[dict[str, Any]]:
    """One row for each printed mean or claimed winner."""
    judge = _judge(study)
    for figure in (f for part in _parts(judge).values() for f in part if f.statistic in ("mean", "winner")):
        cell, sd, mean = judge.cell(figure), judge.beside(figure, "sd"), figure.statistic == "mean"
        verdict = judge.verdict(figure) if mean else None
        yield {
            "experiment": study.record.name,
            **{key: getattr(figure, key) for key in ("table", "problem", "algorithm", "metric", "statistic")},
            "printed": float(figure.printed),
            "corrected": figure.corrected,
            "printed_sd": sd and sd.value,
            "our_metric": figure.our_metric,
            "runs": cell and len(cell.sample.seeds),
            "mean": judge.our_mean(figure),
            "sd": cell and cell.sd,
            **{
                name: verdict and getattr(verdict, key)
                for name, key in (("verdict", "kind"), ("detail",) * 2, ("ratio",) * 2)
            },
            "note": figure.note,
        }
