"""An experiment as the user gave it, before it is checked: plain values, and the means to say where a fault lies."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.experiment.components import Component
from moobench.formats.text import MEGABYTE

MAX_BYTES = MEGABYTE
MAX_DEPTH = 30

Place = tuple[str | int, ...]


class Document(ABC):
    def __init__(self, path: Path, text: str) -> None:
        self.path, self.text = path, text  # names in it count from the path's folder
        self.data: Any = {}
        self.objects: dict[str, Component] = {}  # by the names that stand for them in `data`
        self.arrays: dict[str, Floats] = {}  # reference sets, likewise

    @abstractmethod
    def where(self, place: Place) -> str: ...

    def error(self, place: Place, message: str) -> InputError:
        return InputError(f"{self.where(place)}: {message}")

    @contextmanager
    def at(self, place: Place, subject: str = "") -> Iterator[None]:
        """Give errors raised within this place, or its key that they blame."""
        try:
            yield
        except InputError as error:
            raise self.error((*place, error.key or ""), f"{subject}: {error}" if subject else str(error)) from None
