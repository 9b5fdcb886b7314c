"""A paper's printed values, read from CSV and matched to the labels of an experiment."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import Field

from moobench.catalogue import Kind
from moobench.errors import InputError, counted, unknown
from moobench.experiment.document import Document
from moobench.experiment.schema import Published
from moobench.experiment.sweeps import find_label, require_label
from moobench.formats.delimited import decimal_mark, is_number, loosely, number, records, split, with_point
from moobench.formats.packed import read_unpacked
from moobench.formats.text import MEGABYTE, decode

BUNDLED = Path(__file__).parent
MAX_BYTES = 20 * MEGABYTE
STATISTICS = ("mean", "sd", "median", "best", "worst", "rank", "p", "anova", "winner")
ALL = "all"  # in place of a problem or an algorithm: over all of them

_REQUIRED = ("table", "problem", "algorithm", "metric", "statistic", "value")

log = logging.getLogger("moobench")


@dataclass
class Statement:
    """One printed number. The `our_` fields are labels in the experiment, or empty where it has none."""

    table: str
    problem: str
    algorithm: str
    metric: str
    statistic: str
    printed: str
    corrected: float | None
    note: str
    our_problem: str = ""
    our_algorithm: str = ""
    our_metric: str = ""

    @property
    def value(self) -> float:
        return float(self.printed) if self.corrected is None else self.corrected

    @property
    def is_quoted(self) -> bool:
        """From another paper, whose formulas, sizes and budgets may be others."""
        return "quoted" in self.note.lower()


@dataclass
class Paper:
    name: str
    proposed: str
    substitutes: list[str]
    reversed: list[str]
    statements: Annotated[list[Statement], Field(alias="figures")]  # its name in experiment.json
    runs: int | None = None  # behind each printed mean
    readings: dict[str, str] = field(default_factory=dict)  # what each is, by our label
    notes: dict[str, str] = field(default_factory=dict)  # by table


def load_paper(document: Document, given: Published | str, labels: Mapping[Kind, list[str]]) -> Paper:
    settings = Published.model_validate({"figures": given}) if isinstance(given, str) else given
    bundled = {path.stem: path for path in sorted(BUNDLED.glob("*.csv"))}
    path = bundled.get(settings.figures.lower(), document.path.parent / settings.figures)
    with document.at(("published",)):
        if not path.suffix and not path.exists():
            raise InputError(unknown("paper", settings.figures, bundled))
        statements = read_statements(path)
        tables = {statement.table for statement in statements}
        for key, named in (("tables", settings.tables or []), ("notes", list(settings.notes))):
            if stray := next((table for table in named if table not in tables), None):
                raise InputError(unknown("table", stray, sorted(tables)), key)
        statements = [
            statement for statement in statements if statement.table in (settings.tables or [statement.table])
        ]
        renamed = {
            "algorithm": settings.algorithms,
            "problem": settings.problems | settings.substitutes,
            "metric": settings.metrics,
        }
        for kind, ours in labels.items():
            printed = {getattr(statement, kind) for statement in statements}
            matched = {name: find_label(kind, name, ours) or "" for name in printed}
            for name, label in renamed[kind].items():
                matched[require_label(kind, name, printed)] = require_label(kind, label, ours)
            for statement in statements:
                setattr(statement, f"our_{kind}", matched[getattr(statement, kind)])
        proposed = require_label("algorithm", settings.proposed or labels["algorithm"][0], labels["algorithm"])
        substitutes = [require_label("problem", name, {f.problem for f in statements}) for name in settings.substitutes]
        turned = [require_label("metric", name, {f.metric for f in statements}) for name in settings.reversed]
        _apply_formulas(settings.formulas, statements, labels["metric"])
        readings = {require_label("algorithm", x, labels["algorithm"]): text for x, text in settings.readings.items()}
        if rival := next((f for f in statements if f.our_algorithm in readings.keys() - {proposed}), None):
            message = f"{rival.our_algorithm} has a column in the paper, so it is no reading of {proposed}; remove it"
            raise InputError(message, "readings")
    return Paper(path.stem, proposed, substitutes, turned, statements, settings.runs, readings, settings.notes)


def _apply_formulas(formulas: Mapping[str, Mapping[str, str]], statements: list[Statement], ours: list[str]) -> None:
    for name, metrics in formulas.items():
        algorithm = require_label("algorithm", name, {f.algorithm for f in statements})
        column = [statement for statement in statements if statement.algorithm == algorithm]
        labels = {
            require_label("metric", printed, {f.metric for f in column}): require_label("metric", label, ours)
            for printed, label in metrics.items()
        }
        for statement in column:
            statement.our_metric = labels.get(statement.metric, statement.our_metric)


def _rows(path: Path) -> tuple[list[tuple[int, dict[str, str]]], str]:
    lines = decode(path, read_unpacked(path, MAX_BYTES), aloud=True).split("\n")
    for start, line in enumerate(lines, 1):
        for delimiter in ",;\t|":
            header = [cell.lower() for cell in split(line, delimiter)]
            if set(_REQUIRED) <= set(header):
                below = records("\n".join(lines[start:]), delimiter)
                rows = [(start + at, split(text, delimiter)) for at, text in below]
                return _named(path, header, start, rows), delimiter
    raise InputError(f"{path}: no header line with the columns {', '.join(_REQUIRED)}; add one")


def _named(
    path: Path, header: list[str], start: int, rows: list[tuple[int, list[str]]]
) -> list[tuple[int, dict[str, str]]]:
    if twice := next((name for name in (*_REQUIRED, "corrected") if header.count(name) > 1), None):
        raise InputError(f"{path}, line {start}: two columns are called {twice}; keep one")
    named, commented_out = [], []
    for at, cells in rows:
        row = dict(zip(header, cells))
        if cells and cells[0].startswith("#"):
            commented_out += [at] * is_number(row.get("value", ""))
        elif len(cells) > len(header):
            raise InputError(f"{path}, line {at}: more cells than the header; put text with a comma in quotes")
        elif cells:
            named.append((at, row))
    if commented_out:
        log.warning("%s, line %d: left out %s behind a #", path, commented_out[0], counted(len(commented_out), "value"))
    return named


def read_statements(path: Path) -> list[Statement]:
    rows, delimiter = _rows(path)
    numbers = [(at, row[key]) for at, row in rows for key in ("value", "corrected") if row.get(key)]
    try:
        for at, row in rows:
            if empty := [key for key in _REQUIRED if not row.get(key)]:
                raise ValueError(at, f"the {empty[0]} is empty; fill it in, or remove the row")
            if row["statistic"].lower() not in STATISTICS:
                raise ValueError(at, unknown("statistic", row["statistic"], STATISTICS))
        for at, cell in numbers:
            if not math.isfinite(loosely(cell)):
                raise ValueError(at, f"'{cell}' is not a finite number; mend it, or remove the row")
        mark = decimal_mark(numbers, delimiter)
        statements: dict[tuple[str, ...], Statement] = {}
        for at, row in rows:
            key = (row["table"], row["problem"], row["algorithm"], row["metric"], row["statistic"].lower())
            if key in statements:
                raise ValueError(at, f"a second {key[4]} for {key[2]} on {key[1]} in table {key[0]}; keep one")
            corrected = number(row["corrected"], mark) if row.get("corrected") else None
            statements[key] = Statement(*key, with_point(row["value"], mark), corrected, row.get("note", ""))
    except ValueError as error:
        raise InputError("{}, line {}: {}".format(path, *error.args)) from None
    if not statements:
        raise InputError(f"{path}: has no values below its header")
    return list(statements.values())
