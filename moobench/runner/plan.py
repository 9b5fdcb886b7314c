"""What each cell of an experiment needs: the seeds that it lacks, or all of them, so that it never mixes code."""

import logging
import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from moobench.errors import InputError, counted, listing
from moobench.experiment.former_defaults import LAST_FORMAT
from moobench.experiment.grid import Cell, Experiment, Setting
from moobench.formats.saving import patiently
from moobench.store import folder as layout
from moobench.store.front_index import FrontIndex
from moobench.store.ledger import Ledger, Line
from moobench.store.record import read_record
from moobench.store.runs import UNKNOWN_CODE, Unreadable

Redo = Literal["all", "other code", None]  # what --force and --refresh ask for

log = logging.getLogger("moobench")


@dataclass
class Work:
    cell: Cell
    seeds: np.ndarray  # to be run
    codes: list[dict[str, str]]  # the distinct ones of the stored runs
    starts_anew: bool  # the stored runs give way
    reason: str  # why, unless the user asked for it
    found_under: str  # the key of the stored runs


def redo_of(force: bool, refresh: bool) -> Redo:
    return "all" if force else "other code" if refresh else None


def plan_of(experiment: Experiment, folder: Path, redo: Redo, tidy: bool) -> list[Work]:
    """The work of each distinct cell. With `tidy`, unreadable files are moved out of the way."""
    _recognise_earlier_keys(experiment, folder)
    settings, index = {setting.component.label: setting for setting in experiment.problems}, FrontIndex(folder)
    plan = []
    for cell in {cell.key: cell for cell in experiment.cells}.values():
        lines, setting = _stored_runs(layout.run_folder(folder, cell.key), tidy), settings[cell.problem.label]
        codes = list({str(line["code"]): line["code"] or UNKNOWN_CODE for line in lines.values()}.values())
        lacking = [seed for seed in experiment.seeds if layout.run_name(seed) not in lines]
        is_foreign = any(code != cell.code for code in codes)
        cannot_stay = is_foreign and (
            bool(lacking) or len(codes) > 1 or not _can_be_scored(setting, lines, index, folder)
        )
        anew = bool(lines) and (redo == "all" or cannot_stay or (is_foreign and redo == "other code"))
        reason = _what_differs(cell, codes) if anew and redo != "all" else ""
        seeds = np.array(experiment.seeds if anew else lacking, np.int64)
        plan.append(Work(cell, seeds, codes, anew, reason, cell.key))
    # New runs are made with today's defaults, so they must not pass for runs with the former ones.
    outgrown = {work.found_under for work in plan if len(work.seeds) and work.cell.former_defaults}
    for cell in experiment.cells:
        if cell.stored_key in outgrown:
            cell.stored_key = ""
    return plan


def reasons_to_redo(plan: list[Work]) -> list[str]:
    cells = defaultdict(list)
    for work in plan:
        if work.reason:
            cells[work.reason].append(f"{work.cell.algorithm.label} on {work.cell.problem.label}")
    return [
        f"{reason}, and a cell never mixes code, so all runs of {counted(len(own), 'cell')} are done again: "
        f"{listing(own, 4)}."
        for reason, own in cells.items()
    ]


def _what_differs(cell: Cell, codes: list[dict[str, str]]) -> str:
    if UNKNOWN_CODE in codes:
        return "The code of runs that an earlier moobench stored is unknown"
    if any(code["problem"] != cell.problem.fingerprint for code in codes):
        return f"The code of the problem {cell.problem.label} has changed"
    return f"The code of {cell.algorithm.label} has changed"


def _can_be_scored(setting: Setting, lines: dict[str, Line], index: FrontIndex, folder: Path) -> bool:
    """Runs of a problem that has changed need its front as it was, and the objectives that it still has."""
    line = next(iter(lines.values()))
    if line["maximize"] != setting.problem.maximize.tolist():
        return False
    if (code := (line["code"] or UNKNOWN_CODE)["problem"]) in ("", setting.component.fingerprint):
        return True
    names = index.fronts(setting, code).values()
    return bool(names) and all(name is None or layout.has_reference(folder, name) for name in names)


def _stored_runs(cell_folder: Path, tidy: bool) -> dict[str, Line]:
    """Seeds that the experiment no longer names count too: it may name them again."""
    ledger, present, lines = Ledger(cell_folder), layout.names_in(cell_folder), {}
    for name in sorted(filter(layout.is_run_name, present)):
        try:
            ledger.refresh(name)
            lines[name] = ledger.lines[name]
        except Unreadable as error:
            if tidy:
                aside = next(p for n in range(len(present) + 1) if (p := f"{name}.unreadable-{n + 1}") not in present)
                patiently(os.replace, cell_folder / name, cell_folder / aside)
                log.warning("%s; moved to %s, and the run is done again", error, aside)
    if tidy:
        ledger.save()
    return lines


def _recognise_earlier_keys(experiment: Experiment, folder: Path) -> None:
    """Earlier releases had other defaults, and 0.1.0 named a cell by every letter of a user's file.

    The record carries such a name on.
    """
    try:
        record = read_record(folder)
        recorded, has_former_defaults = {cell.own_key: cell.key for cell in record.cells}, record.format <= LAST_FORMAT
    except InputError:
        recorded, has_former_defaults = {}, False

    def candidates(cell: Cell) -> Iterator[str | None]:
        yield recorded.get(cell.own_key)
        if has_former_defaults and cell.former_defaults:
            cell = cell.as_formerly
            yield from (cell.own_key, recorded.get(cell.own_key))
        if cell.algorithm.folder or cell.problem.folder:
            yield cell.first_key

    stored, taken = layout.names_in(folder / "runs"), {cell.own_key for cell in experiment.cells}
    free = stored - taken
    earlier = {
        cell.own_key: next((key for key in candidates(cell) if key in free), None)
        for cell in experiment.cells
        if free and cell.own_key not in stored
    }
    claims = Counter(earlier.values())  # two folders with the same text shared a key, and the runs may be either's
    for cell in experiment.cells:
        if (key := earlier.get(cell.own_key)) and claims[key] == 1:
            cell.stored_key = key
