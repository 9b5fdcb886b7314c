"""The kinds of file that a command will not pretend to write."""

from pathlib import Path

from moobench.errors import InputError

_NOT_TEXT = (
    *(".xlsx", ".xlsm", ".xls", ".ods", ".docx", ".doc", ".odt", ".rtf", ".pptx", ".pdf"),
    *(".png", ".jpg", ".jpeg", ".svg", ".eps", ".gif", ".tif", ".tiff"),
    *(".zip", ".gz", ".xz", ".bz2", ".tar", ".7z"),
    *(".parquet", ".feather", ".npz", ".npy", ".mat", ".h5", ".pkl", ".sqlite", ".db"),
)
_OTHER_TEXT = (".json", ".jsonl", ".tsv", ".xml", ".yaml", ".yml", ".toml", ".ipynb", ".rst", ".typ")


def refuse_other_formats(path: Path, offer: str, as_asked: bool = True) -> None:
    """Any other ending, as of a log, takes text. With `as_asked`, the user has named the format besides."""
    ending = path.suffix.lower()
    if ending in _NOT_TEXT or (ending in _OTHER_TEXT and not as_asked):
        raise InputError(f"{path}: this command cannot write {ending}; {offer}")
