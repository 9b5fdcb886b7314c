"""Run what an experiment's folder lacks."""

import logging
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from moobench.core.seeding import seeded
from moobench.digests import digest, digest_bytes, digest_code
from moobench.errors import InputError, counted
from moobench.experiment.grid import Cell, Experiment, Setting
from moobench.formats.saving import NewerFormat, write_atomically
from moobench.kernels.compiling import on_compile
from moobench.store import folder as layout
from moobench.store.ledger import Ledger
from moobench.store.lock import claim
from moobench.store.record import FILE_NAME, Record, read_record, record_of, write_record
from moobench.store.runs import Unreadable
from moobench.tracebacks import user_errors
from moobench.workers.crew import Failure
from moobench.workers.notices import announce_compiling, progress_bar
from moobench.workers.parallel import in_workers

_SHOWN_REASONS = 10

log = logging.getLogger("moobench")
on_compile(announce_compiling)


@dataclass
class Outcome:
    """What `run` did. It can stand for its folder, as in `scores(run(...))`."""

    folder: Path
    ran: int = 0
    reused: int = 0
    failed: list[str] = field(default_factory=list)
    # The experiment as it was run. A later one of the same name takes its place in the folder.
    _record: Record | None = field(default=None, repr=False, compare=False)

    def __fspath__(self) -> str:
        return str(self.folder)


def _recognise_earlier_keys(experiment: Experiment, folder: Path) -> None:
    """moobench 0.1.0 named a cell by every letter of a user's file. The record carries that name on."""
    try:
        recorded = {cell.own_key: cell.key for cell in read_record(folder).cells}
    except InputError:
        recorded = {}
    stored = layout.names_in(folder / "runs")
    earlier = {
        cell.own_key: next((key for key in (recorded.get(cell.own_key), cell.first_key) if key in stored), None)
        for cell in experiment.cells
        if (cell.algorithm.folder or cell.problem.folder) and cell.own_key not in stored
    }
    claims = Counter(earlier.values())  # two folders with the same text shared a key, and the runs may be either's
    for cell in experiment.cells:
        if (key := earlier.get(cell.own_key)) and claims[key] == 1:
            cell.stored_key = key


def missing_runs(experiment: Experiment, folder: Path, force: bool, tidy: bool) -> list[tuple[Cell, np.ndarray]]:
    """The seeds that each distinct cell lacks. With `tidy`, unreadable files are moved out of the way."""
    _recognise_earlier_keys(experiment, folder)
    missing = []
    for cell in {cell.key: cell for cell in experiment.cells}.values():
        ledger = Ledger(layout.run_folder(folder, cell.key))
        present, seeds = layout.names_in(ledger.folder), []
        for seed in experiment.seeds:
            stored = (name := layout.run_name(seed)) in present
            try:
                if stored:
                    ledger.refresh(name)
            except Unreadable as error:
                stored = False
                if tidy:
                    aside = next(
                        p for n in range(len(present) + 1) if (p := f"{name}.unreadable-{n + 1}") not in present
                    )
                    os.replace(ledger.folder / name, ledger.folder / aside)
                    log.warning("%s; moved to %s, and the run is done again", error, aside)
            if force or not stored:
                seeds.append(seed)
        if tidy:
            ledger.save()
        missing.append((cell, np.array(seeds, np.int64)))
    return missing


def _reference(setting: Setting, folder: Path) -> str | None:
    """Store the problem's front for reports, unless it is there. A user's may change without notice."""
    component = setting.component
    name = f"{digest(component.identity, setting.front_points, digest_code('problems'))}.npy"
    try:
        if not component.source and len(layout.read_reference(folder, name)):
            return name
    except InputError:
        pass
    try:
        with component.imports(), user_errors("computing its front"), seeded(0):
            front = setting.problem.pareto_front(setting.front_points)
    except InputError as error:
        raise InputError(f"{component.label}: {error}") from None
    if front is None:
        return None
    name = f"{digest_bytes(front.tobytes())}.npy" if component.source else name
    layout.write_reference(folder, name, front)
    return name


def _prepare(experiment: Experiment, folder: Path) -> Record:
    if (folder / FILE_NAME).exists():
        try:
            read_record(folder)
        except NewerFormat:
            raise
        except InputError:
            os.replace(folder / FILE_NAME, folder / f"{FILE_NAME}.unreadable")
    fronts = {setting.component.label: _reference(setting, folder) for setting in experiment.problems}
    write_record(folder, record := record_of(experiment, folder, fronts))
    return record


def run_grid(
    experiment: Experiment, out: Path, jobs: int | None = None, force: bool = False, scheduler: str | None = None
) -> Outcome:
    outcome = Outcome(out / experiment.name)
    with claim(outcome.folder):
        missing = missing_runs(experiment, outcome.folder, force, tidy=True)
        outcome._record = _prepare(experiment, outcome.folder)
        total = sum(len(seeds) for _, seeds in missing)
        outcome.reused = len(missing) * len(experiment.seeds) - total
        if not total:
            return outcome
        calls: Iterator = (((i, int(s)), (cell, int(s))) for i, (cell, seeds) in enumerate(missing) for s in seeds)
        reasons: set[str] = set()
        with (
            in_workers("moobench.runner.task:perform", calls, jobs, experiment.file.timeout, scheduler) as results,
            progress_bar(total, experiment.name) as bar,
        ):
            for (index, seed), result in results:
                _keep(outcome, missing[index][0], seed, result, reasons)
                bar.update()
    return outcome


def _keep(outcome: Outcome, cell: Cell, seed: int, result: bytes | Failure, reasons: set[str]) -> None:
    folder = layout.run_folder(outcome.folder, cell.key)
    if not isinstance(result, Failure):
        write_atomically(folder / layout.run_name(seed), result)
        (folder / layout.failure_name(seed)).unlink(missing_ok=True)
        outcome.ran += 1
        return
    write_atomically(folder / layout.failure_name(seed), f"{result.reason}\n".encode(errors="replace"))
    outcome.failed.append(f"{cell.algorithm.label} on {cell.problem.label}, {cell.budget}, seed {seed}")
    # The same traceback with other numbers in its message is the same fault.
    fault = "\n".join(line for line in result.reason.split("\n") if line.startswith("  File")) or result.reason
    if fault not in reasons and len(reasons) < _SHOWN_REASONS:
        reasons.add(fault)
        log.error("%s failed:%s%s", outcome.failed[-1], "\n" if "\n" in result.reason else " ", result.reason)


def failure_summary(outcome: Outcome) -> str:
    seeds: dict[str, list[str]] = {}
    for name in outcome.failed:
        cell, _, seed = name.rpartition(", seed ")
        seeds.setdefault(cell, []).append(seed)
    lines = [
        f"  {cell}, seed{'s' * (len(own) > 1)} {', '.join(sorted(own, key=int)[:50])}{', ...' * (len(own) > 50)}"
        for cell, own in sorted(seeds.items())
    ]
    return "\n".join([f"{counted(len(outcome.failed), 'run')} failed, and will be tried again next time:", *lines])
