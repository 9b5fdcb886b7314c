"""Our results beside a paper's: the counts first, then the paper's own tables."""

from collections.abc import Iterator
from typing import Any

from moobench.analysis.published.claims import claim_of
from moobench.analysis.published.tallies import role_of, tally
from moobench.analysis.published.verdicts import Judge
from moobench.analysis.study import Study
from moobench.errors import InputError
from moobench.report import footnotes
from moobench.report.document import Report
from moobench.report.plain import Numeral
from moobench.report.published import overview, tables
from moobench.report.tables import size_of


def _judge(study: Study) -> Judge:
    if study.record.paper is None:
        raise InputError(f"{study.folder}: its experiment names no printed values; add published: FILE.csv and run it")
    return Judge(study, study.record.paper)


def published_report(study: Study) -> Report:
    judge, details, claims = _judge(study), [], {}
    for (table, metric), statements in judge.parts().items():
        title = f"Table {table}: {metric}"
        if means := [statement for statement in statements if statement.statistic == "mean"]:
            claims[table, metric] = claim_of(judge, means)
            details.append(tables.comparison(judge, title, statements, claims[table, metric]))
        if any(statement.statistic == "rank" for statement in statements):
            details.append(tables.ranks(judge, title, statements))
    counts = [overview.by_role(judge), overview.by_table(judge, claims)] if claims else []
    if winners := overview.stated(judge, "winner"):
        counts.append(overview.wins(judge, winners))
    if judge.paper.readings:
        counts.append(overview.readings(judge))
    title = f"{study.record.name}, beside the paper"
    return Report(title, [size_of(study)], [*counts, *details, *tables.unprinted(judge)], footnotes.study_notes(study))


def published_rows(study: Study) -> Iterator[dict[str, Any]]:
    """One row for each printed mean or claimed winner."""
    judge = _judge(study)
    for statement in overview.stated(judge, "mean", "winner"):
        cell, sd, mean = judge.cell(statement), judge.beside(statement, "sd"), statement.statistic == "mean"
        verdict = judge.verdict(statement) if mean else None
        yield {
            "experiment": study.record.name,
            **{key: getattr(statement, key) for key in ("table", "problem", "algorithm", "metric", "statistic")},
            "printed": Numeral(statement.printed),
            "corrected": statement.corrected,
            "printed_sd": sd and (Numeral(sd.printed) if sd.corrected is None else sd.corrected),
            "our_metric": statement.our_metric,
            "runs": cell and len(cell.sample.seeds),
            "mean": judge.our_mean(statement),
            "sd": cell and cell.sd,
            "verdict": verdict and verdict.kind,
            "detail": verdict and verdict.detail,
            "ratio": verdict and verdict.ratio,
            "note": statement.note,
            "stopped_early": cell and int(cell.sample.stopped_early.sum()),
            "sampling_error": judge.sampling_error(statement),
            "role": role_of(judge, statement),
            **dict(zip(("wrong_agree", "wrong_tried"), tally(judge, [statement] * mean).wrong_agreement)),
        }
