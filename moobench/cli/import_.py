"""moobench import"""

from pathlib import Path

import click

from moobench.cli import options
from moobench.errors import InputError, counted


@click.command("import")
@click.argument("paths", type=options.PATH, nargs=-1, required=True, metavar="PATH...")
@click.option("--algorithm", required=True, metavar="LABEL", help="What the new column is called.")
@click.option("--problem", required=True, metavar="NAME", help="The experiment's problem that the fronts solve.")
@click.option("--into", type=options.PATH, required=True, metavar="DIR", help="The experiment's folder.")
@click.option("--one-run", is_flag=True, help="A file is one run, even with blank or # lines in it.")
@click.option("--replace", is_flag=True, help="Replace fronts imported earlier under this label and problem.")
def import_(paths: tuple[Path, ...], algorithm: str, problem: str, into: Path, one_run: bool, replace: bool) -> None:
    """Add fronts made by another tool, as one more column."""
    from moobench.store.imported import import_fronts
    from moobench.store.record import experiment_folders

    folder, *others = experiment_folders(into)
    if others:
        raise InputError(f"{into}: holds several experiments; give --into one of them, such as {folder}")
    label, files = import_fronts(paths, algorithm, problem, folder, one_run, replace)
    for path, runs, points in files:
        click.echo(f"{path}: {counted(runs, 'run')}, {counted(points, 'non-dominated point')}")
    click.echo(f"Imported {counted(sum(runs for _, runs, _ in files), 'run')} as {algorithm} on {label}.")
