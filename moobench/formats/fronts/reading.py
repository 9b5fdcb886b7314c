"""What every reader of fronts is given, and what it gives back."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats
from moobench.errors import InputError, counted
from moobench.formats.text import MEGABYTE

MAX_BYTES = 100 * MEGABYTE  # packed or unpacked
MOST_LISTED = 12

MISSING = "with a missing, NaN or infinite value"
INFEASIBLE = "infeasible"
EARLIER = "of earlier snapshots"

log = logging.getLogger("moobench")


class Options(NamedTuple):
    """What the user said about the files."""

    columns: Sequence[str] = ()
    ignore: Sequence[str] = ()
    sheets: Sequence[str] = ()
    header: bool | None = None


@dataclass(frozen=True)
class Source:
    """A file or sheet that is being read for a problem, and the means to talk about it."""

    name: str
    signs: Floats  # -1 for a maximised objective
    options: Options = field(default_factory=Options)
    can_ask: bool = False  # whether the user has the command's options to answer with
    is_problem: Callable[[str], bool] = lambda name: False
    is_sheet: bool = False

    @property
    def n_obj(self) -> int:
        return len(self.signs)

    def _at(self, line: int, message: str) -> str:
        place = f", {'row' if self.is_sheet else 'line'} {line}" if line else ""
        return f"{self.name}{place}: {message}"

    def error(self, message: str, line: int = 0) -> InputError:
        return InputError(self._at(line, message))

    def warn(self, message: str, line: int = 0) -> None:
        log.warning("%s", self._at(line, message))

    def tell(self, message: str, line: int = 0) -> None:
        log.info("%s", self._at(line, message))

    def cure(self, with_options: str, without: str) -> str:
        return with_options if self.can_ask else without

    def how_to_ignore(self, column: str) -> str:
        return self.cure(f'add --ignore "{column}"', "rename that column")

    def wrong_width(self, found: int, what: str = "") -> str:
        cure = "keep the objective values alone, a row a point"
        if found > self.n_obj:
            cure = self.cure("pick the objectives with --columns, by name or by number from 1", cure)
        return (
            f"has {counted(found, 'column')}{what}, but the problem has {counted(self.n_obj, 'objective')}; "
            f"{cure}{self.cure(', or name the right problem', '')}"
        )


@dataclass
class Front:
    """One run."""

    F: Floats
    left_out: Counter[str] = field(default_factory=Counter)  # points, by the reason
    algorithm: str = ""
    problem: str = ""  # what the file calls it, if that is not the problem's own name
    is_block: bool = False  # only blank or comment lines set it apart
    is_record: bool = False  # of a search or a study, so that dominated points are to be expected
    names: tuple[str, ...] = ()  # of the objectives' columns, if the user did not choose them
    dominated: list[list[float]] = field(default_factory=list)  # some of the rows that were left out as that

    def keep(self, rows: ArrayLike, reason: str) -> None:
        """Keep the marked rows, and count the others."""
        kept = self.F[np.asarray(rows, bool)]
        self.left_out += Counter({reason: len(self.F) - len(kept)})
        self.F = kept


def left_out(fronts: Iterable[Front]) -> str:
    """What the fronts lost, in words; empty if nothing."""
    reasons = sum((front.left_out for front in fronts), Counter())
    details = ", ".join(f"{count:,} {reason}" for reason, count in reasons.items())
    return f"left out {counted(reasons.total(), 'point')}: {details}" if reasons else ""


def require_one_order(source: Source, fronts: Iterable[Front], orders: dict[frozenset[str], tuple[str, ...]]) -> None:
    """Objectives are read from left to right, so the same names must come in the same order. Adds to `orders`."""
    for names in (front.names for front in fronts):
        if (first := orders.setdefault(frozenset(names), names)) != names:
            cure = source.cure("give the problem's order with --columns", "put them in the problem's order")
            raise source.error(f"has the columns {listing(names)}, after {listing(first)}; {cure}")


def listing(names: Iterable[object]) -> str:
    shown = [" ".join(str(name).split())[:40] for name in names]
    return ", ".join(shown[:MOST_LISTED]) + (", ..." if len(shown) > MOST_LISTED else "")
