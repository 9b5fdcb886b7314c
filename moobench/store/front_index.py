"""references/index.json: which front belongs to which version of a problem, for as long as runs of it may be scored."""

import json
from pathlib import Path

from moobench.digests import digest
from moobench.errors import InputError
from moobench.experiment.grid import Setting
from moobench.formats.saving import NewerFormat, read_versioned, write_atomically
from moobench.store.folder import reference_path

FORMAT = 2
FILE_NAME = "index.json"


class FrontIndex:
    def __init__(self, folder: Path) -> None:
        self._path = reference_path(folder, FILE_NAME)
        self._fronts: dict[str, dict[str, str | None]] = {}  # by problem and code, then by front_points
        self._changed = False
        try:
            self._fronts = {key: dict(own) for key, own in read_versioned(self._path, FORMAT, "")["fronts"].items()}
        except NewerFormat:
            raise
        except (InputError, KeyError, TypeError, ValueError, AttributeError):  # none yet, or damaged
            pass

    def fronts(self, setting: Setting, code: str) -> dict[str, str | None]:
        """The files in references/ by their `size_of`. None stands for a problem without a front."""
        return self._fronts.get(digest(setting.component.identity, code), {})

    def enter(self, setting: Setting, code: str, name: str | None) -> None:
        own = self._fronts.setdefault(digest(setting.component.identity, code), {})
        self._changed |= own.get(size_of(setting), "") != name
        own[size_of(setting)] = name

    def save(self) -> None:
        if self._changed:
            write_atomically(self._path, json.dumps({"format": FORMAT, "fronts": self._fronts}).encode(), sync=True)
            self._changed = False


def size_of(setting: Setting) -> str:
    return str(setting.front_points or "usual")
