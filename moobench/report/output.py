"""Studies in the format that was asked for."""

from dataclasses import replace

from moobench.analysis.frames import RUN_COLUMNS, cell_rows, run_rows
from moobench.analysis.study import Study
from moobench.errors import InputError, unknown
from moobench.experiment.sweeps import find_label
from moobench.report import latex
from moobench.report.layout import Options
from moobench.report.plain import as_csv, as_markdown, as_text
from moobench.report.tables import study_report


def _controls(studies: list[Study], asked: str | None) -> list[str | None]:
    """An experiment that lacks the algorithm keeps its own control, as long as one of them has it."""
    found = [find_label("algorithm", asked, study.algorithms) if asked else None for study in studies]
    if asked and not any(found):
        raise InputError(
            "--control: " + unknown("algorithm", asked, [x for study in studies for x in study.algorithms])
        )
    return [label or study.record.control for label, study in zip(found, studies)]


def render(
    studies: list[Study],
    form: str,
    options: Options,
    per_run: bool,
    published: bool,
    standalone: bool,
    jobs: int | None,
) -> str:
    pairs = list(zip(studies, _controls(studies, options.control)))
    if per_run:
        return as_csv(row for study in studies for row in run_rows(study)) or ",".join(RUN_COLUMNS) + "\n"
    if published:
        from moobench.report.published import published_report, published_rows

        if form == "csv":
            return as_csv(row for study in studies for row in published_rows(study))
        reports = [published_report(study) for study in studies]
    elif form == "csv":
        return as_csv(row for study, control in pairs for row in cell_rows(study, control))
    else:
        reports = [study_report(study, replace(options, control=control)) for study, control in pairs]
    if not any(report.tables for report in reports):
        raise InputError("none of these metrics suits the problems' number of objectives; choose others")
    if form == "html":
        from moobench.report.page import as_html

        return as_html(list(zip(studies, reports)), options, jobs)
    text = "\n".join(map({"text": as_text, "markdown": as_markdown, "latex": latex.as_latex}[form], reports))
    return latex.standalone(text) if standalone and form == "latex" else text
