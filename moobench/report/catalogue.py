"""What is built in, for `list`, `describe` and the docs."""

from pathlib import Path
from typing import Any

from moobench.algorithms.weaknesses import WEAKNESSES
from moobench.catalogue import Kind
from moobench.catalogue.parameters import REQUIRED, Parameter
from moobench.errors import InputError, unknown
from moobench.experiment.components import catalogue, choose
from moobench.report.document import Field, Report, Table, status_text

KINDS: tuple[Kind, ...] = ("algorithm", "problem", "metric")


def bundled_experiments() -> dict[str, Path]:
    package = Path(__file__).parent.parent
    folder = next(path for path in (package / "configs", package.parent / "configs") if path.is_dir())
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def _facts(kind: Kind, entry: Any) -> dict[str, str]:
    if kind == "algorithm":
        return {"Objectives": entry.objectives_text, "Constraints": entry.constraints}
    if kind == "metric":
        scaled = {True: "yes", False: "no", None: ""}[entry.normalize]
        return {"Better": entry.better, "Scaled": scaled, "Formula": entry.formula}
    if entry.status == "external":
        return {}
    problem = entry.function()
    return {
        "Variables": f"{problem.n_var}{' (n_var)' * ('n_var' in entry.parameters)}",
        "Objectives": f"{problem.n_obj}{' (n_obj)' * ('n_obj' in entry.parameters)}",
        "Constraints": str(problem.n_constraints),
    }


def listing_table(kind: Kind, cited: bool = False) -> Table:
    rows: list[list[Field | str]] = []
    for name in catalogue(kind).names:
        entry = catalogue(kind)[name]
        facts = _facts(kind, entry) | {"Status": entry.status}
        if not cited:
            facts.pop("Constraints" if kind == "algorithm" else "Formula", None)
        facts = {"Name": name, "What it is": entry.title} | facts | ({"Source": entry.citation} if cited else {})
        rows.append(list(facts.values()))
    return Table(f"{kind.capitalize()}s", list(facts), rows)


def experiments_table() -> Table:
    rows: list[list[Field | str]] = [
        [name, path.read_text("utf-8").split("\n")[0].lstrip("# ")] for name, path in bundled_experiments().items()
    ]
    return Table("Experiments, for `moobench init NAME`", ["Name", "What it is"], rows)


def shown_default(parameter: Parameter) -> str:
    value = parameter.default
    return (
        "required"
        if value is REQUIRED
        else ""
        if value is None
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
    )


def meaning(parameter: Parameter) -> str:
    return parameter.help + (f" ({', '.join(map(str, parameter.choices))})" if parameter.choices else "")


def description(spelling: str) -> Report:
    kind = next((kind for kind in KINDS if catalogue(kind).find(spelling)), None)
    if kind is None and spelling.lower().startswith("pymoo:"):
        kind = "algorithm"
    if kind is None:
        names = [name for kind in KINDS for name in catalogue(kind).names]
        raise InputError(unknown("name", spelling, names, "`moobench list` shows the built-in ones"))
    component = choose(kind, spelling, Path())
    entry = component.entry()
    facts = {"Source": entry.citation, "Status": status_text(entry.status, entry.note), **_facts(kind, entry)}
    if kind == "algorithm":
        facts["Behind random search"] = WEAKNESSES.get(component.name, "")
    if kind == "problem":
        facts["Reference front"] = entry.function().front_note or "the true one, computed"
    report = Report(
        f"{component.name} ({kind}): {entry.title}", [f"{key}: {text}" for key, text in facts.items() if text]
    )
    rows: list[list[Field | str]] = [[name, shown_default(p), meaning(p)] for name, p in entry.parameters.items()]
    report.tables += [Table("", ["Parameter", "Default", "Meaning"], rows)] if rows else []
    return report
