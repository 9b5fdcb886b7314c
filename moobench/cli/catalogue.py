"""moobench init, list and describe"""

from pathlib import Path

import click

from moobench.errors import InputError, plain, unknown

_KINDS = ("algorithms", "problems", "metrics", "experiments")


@click.command()
@click.argument("name", default="experiment")
def init(name: str) -> None:
    """Write a starter experiment file here, or the bundled one called NAME."""
    from moobench.formats.saving import write_atomically
    from moobench.report.catalogue import bundled_experiments

    bundled = bundled_experiments()
    source = {plain(known): path for known, path in bundled.items()}.get(plain(name.removesuffix(".yaml")))
    if source is None:
        raise InputError(unknown("experiment", name, bundled))
    target = Path(source.name)
    if target.exists() and target.read_bytes() != source.read_bytes():
        raise InputError(f"{target}: exists, and is left as it is; rename or delete it first")
    write_atomically(target, source.read_bytes())
    click.echo(f"Wrote {target}. Next: moobench run {target}")


@click.command("list")
@click.argument("kind", required=False)
def list_(kind: str | None) -> None:
    """Show the built-in algorithms, problems, metrics and experiments, or one KIND of them."""
    from moobench.report import catalogue
    from moobench.report.document import Report
    from moobench.report.plain import as_text

    wanted = [known for known in _KINDS if kind is None or known == kind.lower().removesuffix("s") + "s"]
    if not wanted:
        raise InputError(unknown("kind", kind or "", _KINDS))
    tables = [catalogue.listing_table(known) for known in catalogue.KINDS if f"{known}s" in wanted]
    tables += [catalogue.experiments_table()] if "experiments" in wanted else []
    click.echo(
        as_text(Report("", tables=tables, notes=["`moobench describe NAME` gives parameters and sources."])), nl=False
    )


@click.command()
@click.argument("name")
def describe(name: str) -> None:
    """Show the parameters, defaults, status and citation of an algorithm, problem or metric."""
    from moobench.report.catalogue import description
    from moobench.report.plain import as_text

    click.echo(as_text(description(name)), nl=False)


COMMANDS = (init, list_, describe)
