"""moobench run"""

import logging
import time
from pathlib import Path
from typing import Any

import click

from moobench.cli import options
from moobench.cli.shell import quoted
from moobench.errors import counted

log = logging.getLogger("moobench")


@click.command()
@click.argument("file", type=options.PATH)
@click.option("--out", type=options.PATH, default="results", show_default=True, help="Runs go into OUT/NAME/.")
@options.jobs
@click.option("--dry-run", is_flag=True, help="Check the file and show the grid; run and write nothing.")
@click.option("--force", is_flag=True, help="Run again what is already stored.")
@click.option("--refresh", is_flag=True, help="Run again only the cells that other code made.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
def run(
    file: Path, out: Path, jobs: int | None, dry_run: bool, force: bool, refresh: bool, scheduler: str | None
) -> int:
    """Run what is missing of an experiment."""
    from moobench.analysis.doubts import doubts_of
    from moobench.api import first_scores
    from moobench.experiment.loading import load_experiment
    from moobench.report.document import Report
    from moobench.report.layout import Options
    from moobench.report.plain import as_text
    from moobench.report.tables import metric_tables
    from moobench.runner.grid import failure_summary, run_grid
    from moobench.runner.plan import redo_of

    experiment, started = load_experiment(file), time.perf_counter()
    redo = redo_of(force, refresh)
    if dry_run:
        click.echo(as_text(_plan(experiment, out / experiment.name, redo)), nl=False)
        return 0
    outcome = run_grid(experiment, out, jobs, redo, scheduler)
    seconds = time.perf_counter() - started
    try:
        study = first_scores(experiment, outcome.folder, jobs)
        tables, doubts = metric_tables(study, study.metrics[0], Options()), list(map(str, doubts_of(study)))
        click.echo(as_text(Report("", tables=tables, doubts=doubts)), nl=False)
    finally:
        log.info(
            "%s done in %.1f s, %s already stored. For all tables: moobench report %s",
            counted(outcome.ran, "run"), seconds, f"{outcome.reused:,}", quoted(outcome.folder),
        )  # fmt: skip
        if outcome.failed:
            log.error("%s", failure_summary(outcome))
    return int(bool(outcome.failed))


def _plan(experiment: Any, folder: Path, redo: Any) -> Any:
    from moobench.report.document import Report, Table
    from moobench.runner.plan import plan_of, reasons_to_redo

    plan = plan_of(experiment, folder, redo, tidy=False)
    missing = {work.cell.key: len(work.seeds) for work in plan}
    rows: Any = [[c.problem.label, c.algorithm.label, str(c.budget), str(missing[c.key])] for c in experiment.cells]
    total, to_run = len(missing) * len(experiment.seeds), sum(missing.values())
    summary = (
        f"{counted(total, 'run')} ({counted(len(experiment.algorithms), 'algorithm')}, "
        f"{counted(len(experiment.problems), 'problem')}, {counted(len(experiment.seeds), 'seed')}): "
        f"{to_run:,} to run, {total - to_run:,} already stored in {folder}."
    )
    notes = [summary, *reasons_to_redo(plan)]
    if left := sum(not work.starts_anew and work.codes not in ([], [work.cell.code]) for work in plan):
        notes.append(f"Other code made {counted(left, 'complete cell')}, which only --refresh runs again.")
    return Report(experiment.name, [], [Table("", ["Problem", "Algorithm", "Budget", "To run"], rows)], notes)
