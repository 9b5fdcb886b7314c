"""Rows of cells under one header, whichever file they came from."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moobench.arrays import Floats
from moobench.formats.delimited import decimal_mark, filled, is_number, number
from moobench.formats.fronts.reading import Source

UNCOMPUTED = "=?"  # stands for a formula that was saved without its value
_NO_VALUE = ("", "NA")  # as pandas and R write NaN


class Row(NamedTuple):
    line: int
    cells: list[str]
    block: int = 0

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        return len(filled(self.cells))


@dataclass
class Table:
    header: list[str]  # empty if there is none
    rows: list[Row]
    delimiter: str = " "
    may_be_prose: bool = False  # the header is words between spaces, as a title such as "reference set" is

    @property
    def width(self) -> int:
        return max([len(self.header), *(row.width for row in self.rows)])

    def column(self, at: int) -> list[str]:
        return [row.cell(at) for row in self.rows]

    def name(self, at: int) -> str:
        """What the user can call the column in an option."""
        name = self.header[at] if at < len(self.header) else ""
        return name if name and not name.isdigit() else str(at + 1)

    def numbers(self, source: Source, columns: list[int]) -> Floats:
        """Below a header, a cell may say that it has no value."""
        gaps = _NO_VALUE if self.header else ()
        cells = [(row.line, "nan" if row.cell(at) in gaps else row.cell(at)) for row in self.rows for at in columns]
        for line, cell in cells:
            if not is_number(cell):
                raise source.error(not_a_number(cell), line)
        try:
            mark = decimal_mark(cells, self.delimiter)
        except ValueError as error:
            raise source.error(error.args[1], error.args[0]) from None
        return np.array([number(cell, mark) for _, cell in cells]).reshape(-1, len(columns))


def not_a_number(cell: str) -> str:
    if cell == UNCOMPUTED:
        return "a formula was saved without its value; open the workbook in a spreadsheet program and save it"
    found = f"{cell[:40]!r} is not a number" if cell else "a cell is empty"
    return f"{found}; mend it, or remove the row"
