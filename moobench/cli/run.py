"""moobench run"""

import logging
import shlex
import time
from pathlib import Path
from typing import Any

import click

from moobench.cli import options
from moobench.errors import counted

log = logging.getLogger("moobench")


@click.command()
@click.argument("file", type=options.PATH)
@click.option("--out", type=options.PATH, default="results", show_default=True, help="Runs go into OUT/NAME/.")
@options.jobs
@click.option("--dry-run", is_flag=True, help="Check the file and show the grid; run and write nothing.")
@click.option("--force", is_flag=True, help="Run again what is already stored.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
def run(file: Path, out: Path, jobs: int | None, dry_run: bool, force: bool, scheduler: str | None) -> int:
    """Run what is missing of an experiment."""
    from moobench.api import first_scores
    from moobench.experiment.loading import load_experiment
    from moobench.report.document import Report
    from moobench.report.layout import Options
    from moobench.report.plain import as_text
    from moobench.report.tables import metric_tables
    from moobench.runner.grid import failure_summary, run_grid

    experiment, started = load_experiment(file), time.perf_counter()
    if dry_run:
        click.echo(as_text(_plan(experiment, out / experiment.name, force)), nl=False)
        return 0
    outcome = run_grid(experiment, out, jobs, force, scheduler)
    seconds = time.perf_counter() - started
    try:
        study = first_scores(experiment, outcome.folder, jobs)
        click.echo(as_text(Report("", tables=metric_tables(study, study.metrics[0], Options()))), nl=False)
    finally:
        log.info(
            "%s done in %.1f s, %s already stored. For all tables: moobench report %s",
            counted(outcome.ran, "run"), seconds, f"{outcome.reused:,}", shlex.quote(str(outcome.folder)),
        )  # fmt: skip
        if outcome.failed:
            log.error("%s", failure_summary(outcome))
    return int(bool(outcome.failed))


def _plan(experiment: Any, folder: Path, force: bool) -> Any:
    from moobench.report.document import Report, Table
    from moobench.runner.grid import missing_runs

    missing = {cell.key: len(seeds) for cell, seeds in missing_runs(experiment, folder, force, tidy=False)}
    rows: Any = [[c.problem.label, c.algorithm.label, str(c.budget), str(missing[c.key])] for c in experiment.cells]
    total, to_run = len(missing) * len(experiment.seeds), sum(missing.values())
    summary = (
        f"{counted(total, 'run')} ({counted(len(experiment.algorithms), 'algorithm')}, "
        f"{counted(len(experiment.problems), 'problem')}, {counted(len(experiment.seeds), 'seed')}): "
        f"{to_run:,} to run, {total - to_run:,} already stored in {folder}."
    )
    return Report(experiment.name, [], [Table("", ["Problem", "Algorithm", "Budget", "To run"], rows)], [summary])
