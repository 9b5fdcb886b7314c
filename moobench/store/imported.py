"""Fronts from other tools, kept beside an experiment's own runs as further columns."""

import json
import logging
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moobench.digests import digest, digest_bytes
from moobench.errors import InputError
from moobench.experiment.sweeps import require_label
from moobench.formats.fronts import is_binary, read_fronts
from moobench.formats.saving import read_versioned, write_atomically
from moobench.indicators.plain import clean_rows
from moobench.store.lock import claim
from moobench.store.record import ProblemRecord, read_record
from moobench.store.runs import encode

FORMAT = 1
FILE_NAME = "imported.json"

log = logging.getLogger("moobench")


class Import(NamedTuple):
    algorithm: str
    problem: str  # the label it had; `identity` decides
    identity: str
    key: str
    runs: int


def problem_identity(problem: ProblemRecord) -> str:
    """Without the source of a user's file: an edit there must not orphan fronts that cannot be run again."""
    return digest(problem.name, {name: value for name, value in problem.parameters.items() if value is not None})


def import_folder(folder: Path, key: str) -> Path:
    return folder / "imported" / Path(key).name


def import_name(number: int) -> str:
    return f"run-{number}.npz"


def read_imports(folder: Path) -> list[Import]:
    path, cure = folder / FILE_NAME, "delete it and import the fronts again"
    if not path.exists():
        return []
    try:
        return [Import(**item) for item in read_versioned(path, FORMAT, cure)["imports"]]
    except (KeyError, TypeError):
        raise InputError(f"{path}: damaged; {cure}") from None


def _files(paths: Sequence[Path]) -> list[Path]:
    """Folders give their files in natural order; of jMetal's output, the FUN files alone."""
    files = []
    for path in paths:
        inside = [p for p in path.iterdir() if p.is_file() and p.name[0] != "."] if path.is_dir() else [path]
        inside = [p for p in inside if p.name.upper().startswith("FUN")] or inside
        if not inside:
            raise InputError(f"{path}: holds no files; name the front files")
        files += sorted(inside, key=lambda p: re.sub(r"\d+", lambda digits: digits[0].zfill(20), p.name))
    return list({file.resolve(): file for file in files}.values())


def import_fronts(
    paths: Sequence[Path], label: str, problem_name: str, folder: Path, one_run: bool = False, replace: bool = False
) -> tuple[str, list[tuple[Path, int, int]]]:
    """Store every run in the files, or none. Returns the problem's label, and each file's runs and points kept."""
    record, label = read_record(folder), " ".join(label.split())
    problems = {problem.label: problem for problem in record.problems}
    problem = problems[require_label("problem", problem_name, problems)]
    if label in [algorithm.label for algorithm in record.algorithms] or not label or not label.isprintable():
        raise InputError(f"--algorithm {label!r} is empty or names one of the experiment's own; choose another label")
    signs, fronts, summary = np.where(problem.maximize, -1.0, 1.0), [], []
    for path in _files(paths):
        runs = read_fronts(path, problem.n_obj)
        if len(runs) > 1 and not one_run and not is_binary(path):
            log.warning("%s: blank or # lines part it into %d runs; with --one-run it is one", path, len(runs))
        runs = [F[clean_rows(F * signs)] for F in ([np.vstack(runs)] if one_run else runs)]
        fronts += [(path.name, F) for F in runs]
        summary.append((path, len(runs), sum(map(len, runs))))
    identity = problem_identity(problem)
    key = digest(label, identity, [digest_bytes(F.tobytes()) for _, F in fronts])
    with claim(folder.resolve()):
        imports = read_imports(folder)
        old = next((item for item in imports if (item.algorithm, item.identity) == (label, identity)), None)
        if old and old.key != key and not replace:
            raise InputError(
                f"{folder}: already has other fronts for '{label}' on {problem.label}; name all its files in one "
                "command with --replace, or choose another label"
            )
        for number, (name, F) in enumerate(fronts, 1):
            meta = {"key": key, "algorithm": label, "problem": problem.label, "seed": number, "imported_from": name}
            data = encode(F, np.empty((len(F), 0)), meta | dict.fromkeys(("budget", "evaluations", "seconds")))
            write_atomically(import_folder(folder, key) / import_name(number), data, sync=True)
        new = Import(label, problem.label, identity, key, len(fronts))
        imports = [new if item is old else item for item in imports] if old else [*imports, new]
        content = {"format": FORMAT, "imports": [item._asdict() for item in imports]}
        write_atomically(folder / FILE_NAME, json.dumps(content, indent=1).encode(), sync=True)
        if old and old.key != key:
            shutil.rmtree(import_folder(folder, old.key), ignore_errors=True)
    return problem.label, summary
