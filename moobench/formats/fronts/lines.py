"""Delimited text, sorted into headers, titles, comments and rows. Blank and comment lines part the rows into blocks."""

import bisect
import itertools
import re
from collections import Counter
from typing import NamedTuple

from moobench.errors import counted
from moobench.formats.delimited import cells_of, filled, has_decimals, is_number, records, split
from moobench.formats.fronts import first_line
from moobench.formats.fronts.names import Role, role_of
from moobench.formats.fronts.reading import Source, listing
from moobench.formats.fronts.splitting import (
    COMMENT,
    HASH,
    SPREADSHEET_ERROR,
    count_numbers,
    find_delimiter,
    sample_of,
    split_point,
)
from moobench.formats.fronts.table import UNCOMPUTED, Row, Table

_ERROR_CELL = re.compile(rf"#{SPREADSHEET_ERROR}|{re.escape(UNCOMPUTED)}")


class _Rank(NamedTuple):
    """Of several lines that could be the header, the highest is."""

    has_chosen: bool = False
    has_objectives: bool = False
    has_roles: bool = False
    is_no_comment: bool = False
    is_settled: bool = False


_SETTLED = _Rank(True, True, True, True, True)


class _Header(NamedTuple):
    rank: _Rank
    line: int
    names: list[str]
    may_be_prose: bool = False


def read_tables(source: Source, text: str) -> list[Table]:
    delimiter = "\t" if source.is_sheet else find_delimiter(text, source.n_obj)
    return _Sorter(source, delimiter, list(records(text, delimiter))).tables()


class _Sorter:
    def __init__(self, source: Source, delimiter: str, lines: list[tuple[int, str]]) -> None:
        self._source, self._delimiter, self._n_obj, self._lines = source, delimiter, source.n_obj, lines
        sample = [self._split(line) for line in sample_of([line for _, line in lines]) if not COMMENT.match(line)]
        points = [filled(cells) for cells in reversed(sample) if count_numbers(cells) >= self._n_obj]
        points.sort(key=lambda cells: any(cell and not is_number(cell) for cell in cells))  # to win a tie
        self._width = Counter(map(len, points)).most_common(1)[0][0] if points else 0
        self._starts_with_text = not points or 2 * sum(not is_number(next(filter(None, c))) for c in points) > len(
            points
        )
        self._starts_with_labels = 2 * sum(is_number(cells[0]) for cells in points) <= len(points)
        self._tables: list[Table] = []
        self._header = _Header(_Rank(), 0, [])
        self._block, self._in_block, self._last_row = 0, False, 0
        self._titles: list[int] = []
        self._commented_out: list[int] = []
        self._marked: list[int] = []

    def tables(self) -> list[Table]:
        for number, line in self._lines:
            if mark := COMMENT.match(line.expandtabs(1) if self._delimiter == " " else line):
                self._comment(number, line, line[mark.end() :])
            else:
                self._plain(number, line)
        self._say_what_was_passed_over()
        return self._tables

    def _split(self, line: str, width: int = 0) -> list[str]:
        return split_point(line, self._delimiter, self._n_obj, width)

    def _comment(self, number: int, line: str, text: str) -> None:
        """It may also be a row whose name starts with the mark, a row that was commented out, or the header."""
        names, is_spaced = self._header.names, self._delimiter == " "
        whole, cells = cells_of(line, self._delimiter), filled(self._split(text, len(names)))
        fills_header = len(whole) == len(names) and count_numbers(whole) >= self._n_obj
        if fills_header and names[0] and self._starts_with_labels and not text.startswith(" "):
            self._marked.append(number)
            self._add(number, whole)
        elif (fills_header and not is_spaced) or (
            len(cells) == self._width
            and count_numbers(cells) >= self._n_obj
            and any(map(has_decimals, cells))
            and (self._starts_with_labels or is_number(cells[0]))
        ):
            self._commented_out.append(number)
        else:
            self._in_block = False
            self._offer(number, [text] if is_spaced else [text.strip(), line], plain=False)

    def _plain(self, number: int, line: str) -> None:
        names = self._header.names
        cells = self._split(line, len(names))
        if not any(cells):
            if len(cells) == len(names) > 1 and names[0] == "0" and self._in_block:
                self._add(number, cells)  # pandas' row of NaN
            else:
                self._in_block = False
        elif filled(cells) == names and (self._last_row or not count_numbers(cells)):  # files that were joined
            self._in_block = False
        elif self._in_block or self._source.options.header is False:
            self._add(number, cells)
        elif names.count("values") > 1:  # Optuna's header in two lines
            joined = ["_".join(filter(None, pair)) for pair in zip(names, cells + [""] * len(names))]
            self._header = self._header._replace(names=joined)
        elif self._is_first_header(Row(number, cells)):
            self._header = _Header(_SETTLED, number, filled(cells))
        elif self._is_point(cells):
            self._add(number, cells)
        else:
            self._titles.append(number)
            self._offer(number, [line, HASH.split(line)[0]], plain=True)

    def _is_first_header(self, row: Row) -> bool:
        """The line that the user called the header, or one of numbered columns that proves to be it."""
        names, told = self._header.names, self._source.options.header
        if self._last_row or self._header.rank.is_settled:
            return False
        if told:
            return True
        has_header = any(self._header.rank) and len(set(names)) == len(names)
        if has_header or not first_line.numbered_columns(row.cells, self._n_obj) or not self._is_point(row.cells):
            return False
        rest = [Row(at, self._split(line)) for at, line in self._lines if at > row.line]
        return first_line.is_header(self._source, row, rest, self._delimiter)

    def _is_point(self, cells: list[str]) -> bool:
        """Perhaps one with a label or a slip in it, as opposed to a header or a title."""
        if is_number(next(filter(None, cells))) or any(map(_ERROR_CELL.fullmatch, cells)):
            return True
        width, decimals, numbers = len(filled(cells)), sum(map(has_decimals, cells)), count_numbers(cells)
        has_values = decimals > 0 or (numbers >= self._n_obj and (numbers > 1 or self._starts_with_text))
        one_word = sum(map(bool, cells)) == numbers + 1
        if (decimals and width == self._n_obj) or (
            has_values and width == self._width and (self._starts_with_text or one_word)
        ):
            return True
        if self._delimiter == " ":
            return bool(self._header.names) and self._starts_with_text and decimals >= self._n_obj
        return has_values and len(cells) >= len(self._header.names) > 0

    def _offer(self, number: int, texts: list[str], plain: bool) -> None:
        """Take a title or comment for the header, if it fits the rows and no better line does."""
        if self._source.options.header is False:
            return
        for text, delimiter in itertools.product(texts, dict.fromkeys(self._delimiter + ", ")):
            names, is_own = split(text.lstrip(" "), delimiter), delimiter == self._delimiter
            if count_numbers(names) or not self._fits(number, names, is_own) or (COMMENT.match(text) and not is_own):
                continue
            rank, old = self._rank(names, plain), self._header
            is_evident = rank.has_chosen or rank.has_objectives
            if self._last_row > old.line:  # between blocks, a line of words is mostly a title
                accepted = is_evident or sorted(names) == sorted(old.names)
            elif not plain and sum(bool(name.strip("#%/")) for name in names) < min(2, self._n_obj):
                accepted = False
            else:
                is_likely = is_own or is_evident or (rank.has_roles and len(names) > self._n_obj)
                accepted = is_likely and (
                    not old.names or rank > old.rank or (rank == old.rank and not plain and number > old.line)
                )
            if accepted:
                self._header = _Header(rank, number, names, delimiter == " " and not is_evident)

    def _rank(self, names: list[str], plain: bool) -> _Rank:
        chosen = {name.casefold() for name in self._source.options.columns if not name.isdigit()}
        roles = set(map(role_of, names)) - {None}
        return _Rank(
            bool(chosen) and chosen <= set(map(str.casefold, names)), Role.OBJECTIVE in roles, bool(roles), plain
        )

    def _fits(self, number: int, names: list[str], is_own_delimiter: bool) -> bool:
        if len(names) < self._n_obj:
            return False
        if len(names) == self._width or (is_own_delimiter and self._delimiter != " " and len(names) > self._width):
            return True
        if sum(role_of(name) is Role.OBJECTIVE for name in names) < self._n_obj or not is_own_delimiter:
            return False
        return self._delimiter != " " or len(names) + 1 == self._width or len(names) == self._width_below(number)

    def _width_below(self, number: int) -> int:
        below = bisect.bisect(self._lines, number, key=lambda line: line[0])
        return len(self._split(self._lines[below][1])) if below < len(self._lines) else 0

    def _add(self, number: int, cells: list[str]) -> None:
        if not self._in_block:
            self._block, self._in_block = self._block + 1, True
            self._titles = [line for line in self._titles if line != self._header.line]
        if not self._tables or self._tables[-1].header != self._header.names:
            self._tables.append(Table(self._header.names, [], self._delimiter, self._header.may_be_prose))
        self._tables[-1].rows.append(Row(number, cells, self._block))
        self._last_row = number

    def _say_what_was_passed_over(self) -> None:
        unit = "row" if self._source.is_sheet else "line"
        if self._titles and self._tables:
            self._source.tell(
                f"read as text, not as points: {counted(len(self._titles), unit)} ({listing(self._titles)})"
            )
        if self._commented_out:
            count, lines = counted(len(self._commented_out), "point"), listing(self._commented_out)
            self._source.warn(f"left out {count} in comments ({unit} {lines})")
        if self._marked:
            message = "read as a point whose name starts with a comment's mark; a space after the mark leaves it out"
            self._source.tell(message, self._marked[0])
