"""What several commands share."""

import re
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path, readable=False)


def _jobs(_: Any, __: Any, value: int | None) -> int | None:
    if value is not None and value != -1 and not 1 <= value <= 1024:
        raise click.BadParameter("give 1 to 1024, or -1 for all cores")
    return value


jobs = click.option(
    "--jobs", "-j", type=int, callback=_jobs, metavar="N", help="Worker processes.  [default: all cores]"
)


def _names(_: Any, __: Any, values: tuple[str, ...]) -> list[str]:
    """Split at commas, but not within the brackets of a label such as de(f=0.5, cr=0.9)."""
    return [name.strip() for value in values for name in re.split(r",(?![^(]*\))", value) if name.strip()]


def names(*flags: str, help: str) -> Any:
    return click.option(*flags, multiple=True, callback=_names, metavar="A,B", help=help)
