"""The runs that an import is to store: those of one problem, each under its column's label, and non-dominated."""

import logging
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError, counted
from moobench.experiment.components import catalogue
from moobench.experiment.sweeps import find_label
from moobench.formats.fronts import read_runs
from moobench.formats.fronts.columns import NAMED_PROBLEM
from moobench.formats.fronts.reading import Front, Options, Source, left_out, listing, require_one_order
from moobench.indicators.plain import clean_rows
from moobench.store.record import ProblemRecord, Record

_DOMINATED_KEPT = 200  # of a run; with a wrong sign nearly all rows are dominated, and only they can show it

log = logging.getLogger("moobench")


class FrontFile(NamedTuple):
    path: Path
    fronts: list[Front]
    left_out: str  # in words


def gather(
    paths: Sequence[Path],
    record: Record,
    problem: ProblemRecord,
    algorithm: str | None,
    options: Options,
    one_run: bool,
) -> list[FrontFile]:
    if options.columns and len(options.columns) != problem.n_obj:
        raise InputError(
            f"--columns names {counted(len(options.columns), 'column')}, but {problem.label} has "
            f"{counted(problem.n_obj, 'objective')}; name one for each, with commas between them"
        )
    signs = np.where(problem.maximize, -1.0, 1.0)

    def is_problem(name: str) -> bool:
        label = find_label("problem", name, [other.label for other in record.problems])
        return label == problem.label if label else bool(find_label("problem", name, [problem.name]))

    read: dict[Path, list[Front]] = {}
    orders: dict[frozenset[str], tuple[str, ...]] = {}
    for path in _files(paths):
        source = Source(str(path), signs, options, can_ask=True, is_problem=is_problem)
        read[path] = read_runs(path, source)
        require_one_order(source, read[path], orders)
    if NAMED_PROBLEM not in options.ignore:
        _require_one_problem(read, record, problem)
    labels = _labels(read, algorithm, [own.label for own in record.algorithms])
    files = [_prepared(path, fronts, labels, signs, one_run) for path, fronts in read.items()]
    if not any(len(front.F) for file in files for front in file.fronts):
        cure = "if a column was misjudged, name it with --ignore"
        raise InputError(f"{files[0].path}: no point is left to import ({files[0].left_out or 'it is empty'}); {cure}")
    return files


def _files(paths: Sequence[Path]) -> list[Path]:
    """Folders give their files in natural order; of jMetal's output, the FUN files alone."""
    files = []
    for path in paths:
        inside = [path]
        if path.is_dir():  # Excel keeps a ~$ file beside an open workbook
            inside = [p for p in path.iterdir() if p.is_file() and not p.name.startswith((".", "~$"))]
        inside = [p for p in inside if p.name.upper().startswith("FUN")] or inside
        if not inside:
            raise InputError(f"{path}: holds no files; name the front files")
        files += sorted(inside, key=lambda p: re.sub(r"\d+", lambda digits: digits[0].zfill(20), p.name))
    return list({file.resolve(): file for file in files}.values())


def _require_one_problem(read: dict[Path, list[Front]], record: Record, problem: ProblemRecord) -> None:
    """A file may have a name of its own for the problem, but not that of another, and not a second one."""
    names = {front.problem: path for path, fronts in read.items() for front in fronts if front.problem}
    known, cure = catalogue("problem"), f"if that is {problem.label}, add --ignore {NAMED_PROBLEM}"
    for name, path in names.items():
        parts, ours = [name, *name.split(", ")], [other.label for other in record.problems]
        is_built_in = known.find(problem.name) and any(map(known.find, parts))
        if is_built_in or any(find_label("problem", part, ours) for part in parts):
            raise InputError(f"{path}: holds fronts of {name}; name the right problem or files or, {cure}")
    if len(names) > 1:
        raise InputError(
            f"the files hold fronts of several problems ({listing(names)}); name the files of one or, if they are all "
            f"{problem.label}, add --ignore {NAMED_PROBLEM}"
        )
    for name, path in names.items():
        log.info("%s: calls its problem %s, which is taken for %s", path, name, problem.label)


def _labels(read: dict[Path, list[Front]], wanted: str | None, own: list[str]) -> dict[str, str]:
    """The column for each algorithm that is to be imported, by its name in the files; "" where they give none."""
    names = list(dict.fromkeys(front.algorithm for fronts in read.values() for front in fronts if front.algorithm))
    _require_one_spelling(names)
    if wanted is None:
        if path := next((path for path, fronts in read.items() if not all(f.algorithm for f in fronts)), None):
            raise InputError(f"{path}: has no column that names the algorithm; give it a label with --algorithm")
        labels = {name: name for name in names}
    else:
        wanted = " ".join(wanted.split())
        picked = find_label("algorithm", wanted, names)
        if not picked and len(names) > 1:
            raise InputError(
                f"--algorithm {wanted!r} is none of those in the files ({listing(names)}); name one of them, or leave "
                "it out for a column each. If they are not algorithms, name their column with --ignore"
            )
        if not wanted or not wanted.isprintable() or (wanted in own and not picked):
            raise InputError(
                f"--algorithm {wanted!r} is empty or names one of the experiment's own; choose another label"
            )
        labels = dict.fromkeys(["", picked] if picked else ["", *names], wanted)
    if odd := next((label for label in labels.values() if not label.isprintable()), None):
        raise InputError(f"the algorithm {odd!r} has a character that cannot be shown; retype it in the file")
    return {name: f"{label} (imported)" if label in own else label for name, label in labels.items()}


def _require_one_spelling(names: list[str]) -> None:
    spellings: dict[str, str] = {}
    for name in names:
        first = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if first != name:
            raise InputError(f"the algorithms {first!a} and {name!a} may be one; spell them alike, or further apart")


def _prepared(path: Path, fronts: list[Front], labels: dict[str, str], signs: Floats, one_run: bool) -> FrontFile:
    columns = defaultdict(list)
    passed_over = Front(np.empty((0, len(signs))))
    for front in fronts:
        if front.algorithm in labels:
            front.algorithm = labels[front.algorithm]
            columns[front.algorithm].append(front)
        else:
            passed_over.left_out["of other algorithms"] += len(front.F) + front.left_out.total()
    kept = []
    for label, runs in columns.items():
        if one_run:
            runs = [Front(np.vstack([run.F for run in runs]), sum((run.left_out for run in runs), Counter()), label)]
        elif len(runs) > 1 and any(run.is_block for run in runs):
            log.warning("%s: blank or # lines part it into %d runs; with --one-run it is one", path, len(runs))
        for run in runs:
            first = np.unique(run.F, axis=0, return_index=True)[1]
            run.keep(np.isin(np.arange(len(run.F)), first), "repeated")
            dominated = run.F[~(is_kept := clean_rows(run.F * signs))]
            run.dominated = dominated[:: max(1, -(-len(dominated) // _DOMINATED_KEPT))].tolist()
            run.keep(is_kept, "dominated")
        kept += runs
    return FrontFile(path, kept, left_out([*kept, passed_over]))
