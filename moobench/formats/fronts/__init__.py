"""Fronts that other tools wrote. A file is known by what it holds, and every point that is left out is counted."""

from pathlib import Path

import numpy as np

from moobench.arrays import Floats, Mask
from moobench.errors import InputError, counted
from moobench.formats.fronts.coco import archive_runs, is_coco_file
from moobench.formats.fronts.matrices import matrix_runs
from moobench.formats.fronts.moea import is_result_file, result_runs
from moobench.formats.fronts.reading import MAX_BYTES, MISSING, Front, Source, left_out, listing, require_one_order
from moobench.formats.fronts.runs import text_runs
from moobench.formats.fronts.workbook import workbook_runs
from moobench.formats.packed import read_unpacked, require_small_members, zip_members
from moobench.formats.text import decode

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_TAR_MARK = slice(257, 262)


def read_runs(path: Path, source: Source) -> list[Front]:
    """The runs in a file, each with a column of finite numbers for each objective."""
    fronts = _by_kind(path, source, read_unpacked(path, MAX_BYTES))
    if not fronts:
        raise source.error(f"holds no points; it needs rows of {counted(source.n_obj, 'number')}")
    for front in fronts:
        front.keep(np.isfinite(front.F).all(axis=1), MISSING)
    return fronts


def read_fronts(path: Path, n_obj: int, maximize: Mask | bool = False) -> list[Floats]:
    """The parts of a reference front. Of a search's or a study's record, only the points that none dominates."""
    source = Source(str(path), np.where(maximize, -1.0, np.ones(n_obj)))
    fronts = read_runs(path, source)
    require_one_order(source, fronts, {})
    if len(problems := dict.fromkeys(front.problem for front in fronts)) > 1:
        raise source.error(f"holds several problems ({listing(problems)}); keep one problem's rows")
    F = np.vstack([front.F for front in fronts])
    if not len(F):
        raise source.error(f"holds no points that can be used; {left_out(fronts) or 'it is empty'}")
    if any(front.is_record for front in fronts):
        best = np.split(_non_dominated(F * source.signs), np.cumsum([len(front.F) for front in fronts]))
        for front, rows in zip(fronts, best):
            front.keep(rows, "dominated")
    if lost := left_out(fronts):
        source.warn(lost)
    return [front.F for front in fronts]


def _non_dominated(F: Floats) -> Mask:
    import moocore

    return F[:, 0] == F.min() if F.shape[1] == 1 else moocore.is_nondominated(F, keep_weakly=True)


def _by_kind(path: Path, source: Source, data: bytes) -> list[Front]:
    members = zip_members(data)
    if any(member.filename.startswith("xl/") for member in members):
        require_small_members(path, members, MAX_BYTES)
        return workbook_runs(source, data)
    if source.options.sheets:
        raise source.error("is no .xlsx workbook; leave --sheet out")
    suffix = path.suffix.lower()
    is_numpy = data.startswith(b"\x93NUMPY") or any(member.filename.endswith(".npy") for member in members)
    is_matlab = not is_numpy and (suffix == ".mat" or (data.startswith(b"MATLAB") and b"MAT-file" in data[:20]))
    if is_numpy or is_matlab or suffix in (".npy", ".npz"):
        return matrix_runs(source, path, data, is_matlab)
    if data.startswith(_OLD_OFFICE) or any(member.filename == "mimetype" for member in members):
        raise InputError(f"{path}: an .xls, .ods or locked workbook; save it as .xlsx or CSV, with no password")
    if members or data[_TAR_MARK] == b"ustar":
        raise InputError(f"{path}: an archive of files; unpack it, and name the fronts in it")
    if suffix == ".xlsx" and data.startswith(b"PK"):
        raise InputError(f"{path}: damaged or cut short; copy or save it again")
    text = decode(path, data)
    if is_coco_file(text):
        return archive_runs(source, text)
    return result_runs(source, text) if is_result_file(text) else text_runs(source, text)
