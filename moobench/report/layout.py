"""What all tables of a study share: the user's options, the rows and the columns."""

from dataclasses import dataclass

from moobench.analysis.study import Row, Study
from moobench.report.document import Field


@dataclass
class Options:
    cell: str = "mean"
    control: str | None = None
    stats: bool = False

    @property
    def centre(self) -> str:
        return "median" if self.cell == "median" else "mean"


def stubs(rows: list[Row]) -> tuple[list[str], list[list[Field | str]]]:
    """The columns that name a row. The budget is one of them where it varies."""
    if len({row.budget for row in rows}) == 1:
        return ["Problem"], [[row.problem.label] for row in rows]
    units = {row.budget.unit for row in rows}
    heading = "Budget" if len(units) > 1 else units.pop().capitalize()
    amounts = [str(row.budget) if heading == "Budget" else f"{row.budget.amount:,}" for row in rows]
    return ["Problem", heading], [[row.problem.label, amount] for row, amount in zip(rows, amounts)]


def columns(study: Study, rows: list[Row]) -> list[str]:
    return [label for label in study.algorithms if any(label in row.samples for row in rows)]
