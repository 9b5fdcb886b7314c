"""Footnotes: what was scored, against what, and what a reader should know of the algorithms and problems."""

from collections import defaultdict
from collections.abc import Iterable

from moobench.analysis.estimates import STANDARD_ERRORS, is_estimated
from moobench.analysis.study import Row, Study, entry_of
from moobench.errors import counted, listing
from moobench.indicators.sampling import SAMPLES
from moobench.report.document import status_text
from moobench.store.record import Described, MetricRecord


def _grouped(pairs: Iterable[tuple[str, str]]) -> str:
    """Each wording with the problems that it holds for; the commonest needs no list."""
    groups = defaultdict(list)
    for problem, wording in dict(pairs).items():
        groups[wording].append(problem)
    usual, *others = sorted(groups, key=lambda wording: -len(groups[wording]))
    return "; ".join([usual, *(f"for {listing(groups[wording])}, {wording}" for wording in others)])


def _reference(study: Study, row: Row) -> str:
    if not row.problem.front:
        return "the non-dominated union of all runs"
    points = counted(len(study.reference(row.problem.label).points), "point")
    return f"{row.problem.front_note} ({points})" if row.problem.front_note else "the true front"


def better(metric: MetricRecord) -> str:
    return (
        "lower is better, unless the objective is maximised" if metric.name == "best" else f"{metric.better} is better"
    )


def convention(study: Study, metric: MetricRecord, rows: list[Row]) -> str:
    entry, scaled = entry_of(metric), metric.parameters.get("normalize")
    parts = [f"{metric.label}: {entry.formula or metric.name}; {better(metric)}."]
    if "reference" in metric.parameters and not metric.source:
        point = metric.parameters["reference"]
        point = (1.1 if scaled else "a tenth of the range past the nadir") if point is None else point
        parts.append(f"Reference point: {point}{' in every objective' * isinstance(point, float)}.")
    if scaled is not None:
        parts.append(
            "Objectives are scaled by the reference front's ideal and nadir."
            if scaled
            else "Objectives are not scaled."
        )
    if scaled or entry.needs_front:
        parts.append(f"Reference front: {_grouped((row.problem.label, _reference(study, row)) for row in rows)}.")
    if estimated := [row.problem.label for row in rows if is_estimated(metric, row.problem)]:
        parts.append(
            f"Past {entry.exact_up_to} objectives ({listing(estimated)}) it rests on a seeded Monte Carlo estimate "
            f"from {SAMPLES:,} samples. A cell's sampling error is {STANDARD_ERRORS} standard errors of that estimate. "
            "All runs share the samples, so more runs do not shrink it, and no test allows for it."
        )
    if not entry.fact and (several := [row.problem for row in rows if row.problem.n_obj > 1]):
        sizes = [(p.label, f"{p.front_size} points" if p.front_size else "none") for p in several]
        unlimited = "Fronts are scored whole, with no size limit, which favours large archives."
        limited = f"Size limit for every front: {_grouped(sizes)} (the most crowded are dropped)."
        parts.append(limited if any(p.front_size for p in several) else unlimited)
    origins = {origin for row in rows for sample in row.samples.values() for origin in sample.origins}
    if entry.fact == "seconds" and origins:
        parts.append(f"Measured with {listing(sorted(origins))}{', so not all are comparable' * (len(origins) > 1)}.")
    if not metric.source and entry.note:
        parts.append(f"A {status_text(entry.status, entry.note)}")
    return " ".join(parts)


def standing_notes(items: Iterable[Described]) -> list[str]:
    """One note for each kind of departure from "as published"."""
    groups = defaultdict(list)
    for item in items:
        if item.status != "as published":
            groups[item.status, item.note].append(item.label)
    return [f"{listing(labels)}: {status_text(status, note)}" for (status, note), labels in groups.items()]


def flagged(items: Iterable[Described]) -> list[str]:
    """The short form, for under each table, which may be copied out alone."""
    groups = defaultdict(list)
    for item in items:
        if item.status in ("reconstruction", "substitute", "unverified"):
            groups[item.status].append(item.label)
    return (
        [" ".join(f"{status.capitalize()}: {listing(labels)}." for status, labels in groups.items())] if groups else []
    )


def study_notes(study: Study) -> list[str]:
    notes = standing_notes([*study.algorithms.values(), *study.problems.values()])
    if published := [label for label, item in study.algorithms.items() if item.status == "as published"]:
        notes.insert(0, f"As published: {listing(published, 40)}. Where a paper is silent, the reading is ours.")
    return notes
