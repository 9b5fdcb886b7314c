"""Fronts in .xlsx workbooks. A sheet is read as the text that it would be exported to."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from moobench.errors import InputError, unknown
from moobench.formats.delimited import is_number
from moobench.formats.fronts.names import Role, role_of
from moobench.formats.fronts.reading import MAX_BYTES, Front, Source, listing
from moobench.formats.fronts.runs import text_runs
from moobench.formats.fronts.table import UNCOMPUTED
from moobench.formats.text import plain_typography

MAX_CELLS = 10_000_000  # empty ones too: a small file can put its cells far apart

Sheet = list[list[str]]


def workbook_runs(source: Source, data: bytes) -> list[Front]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            sheets = _sheets(source, data)
    except InputError:
        raise
    except Exception as error:  # the zip and XML readers raise many kinds
        raise source.error(f"damaged ({error}); save it again, or export it as CSV") from None
    fronts = []
    for name in _chosen(source, sheets):
        sheet = replace(source, name=f"{source.name}, sheet '{name}'", is_sheet=True)
        if not (runs := text_runs(sheet, "\n".join("\t".join(row) for row in sheets[name]))):
            raise sheet.error("holds no points; fill it in, or leave it out")
        fronts += runs if len(runs) > 1 else [replace(runs[0], is_block=False)]
    return fronts


def _sheets(source: Source, data: bytes) -> dict[str, Sheet]:
    import openpyxl

    # Only the two together tell an empty cell from a formula whose value was never worked out.
    values, formulas = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False))
    names = [sheet.title for sheet in values.worksheets]
    if stray := next((name for name in source.options.sheets if name not in names), None):
        raise source.error(unknown("sheet", stray, names))
    sheets: dict[str, Sheet] = {}
    cells = size = 0
    for name in dict.fromkeys(source.options.sheets) or names:
        sheets[name] = []
        for row, written in zip(_rows(values[name]), _rows(formulas[name])):
            sheets[name].append([_text(cell, formula) for cell, formula in zip(row, written)])
            cells, size = cells + len(row) + 1, size + sum(map(len, sheets[name][-1]))
            if cells > MAX_CELLS or size > MAX_BYTES:
                raise source.error(f"passes the limit of {MAX_CELLS:,} cells, or that of size; save the fronts alone")
        width = max(map(len, sheets[name]), default=0)
        if width * len(sheets[name]) > MAX_CELLS:
            raise source.error(f"sheet '{name}' spans more than {MAX_CELLS:,} cells; save the fronts alone")
        sheets[name] = [row + [""] * (width - len(row)) if any(row) else [] for row in sheets[name]]
    return sheets


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs declare too few rows, and the rest would be lost
    return sheet.iter_rows()


def _text(cell: Any, written: Any) -> str:
    if cell.value is None:
        gave_empty_text = cell.data_type == "str"
        return UNCOMPUTED if written.data_type == "f" and not gave_empty_text else ""
    text = " ".join(plain_typography(str(cell.value)).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _chosen(source: Source, sheets: dict[str, Sheet]) -> list[str]:
    """The sheets that the user named, the only one with points, or those that are called run 1, run 2, ..."""
    if source.options.sheets or len(sheets) == 1:
        return list(sheets)

    def has_points(sheet: Sheet) -> bool:
        return any(sum(is_number(cell) or cell == UNCOMPUTED for cell in row) >= source.n_obj for row in sheet)

    names = [name for name, sheet in sheets.items() if has_points(sheet)]
    stems = {re.sub(r"\d+", "", name) for name in names}
    if len(names) > 1 and not (len(stems) == 1 and role_of(*stems) is Role.RUN):
        cure = source.cure("name one with --sheet, which may be given again for each run", "keep one of them")
        raise source.error(f"any of the sheets {listing(names)} could hold the front; {cure}")
    if names and (others := [name for name, sheet in sheets.items() if name not in names and any(sheet)]):
        source.tell(f"read from the sheet {listing(names)}; there are no points in {listing(others)}")
    return names
