"""A function or a problem that was handed over as an object: packed once, and unpacked afresh for every run."""

import copy
import io
import pickle
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from types import ModuleType
from typing import Any

import cloudpickle

from moobench.digests import digest
from moobench.errors import InputError
from moobench.plugins.fingerprints import GLOBAL_GENERATORS, Fingerprint, is_own, own_files_digest

_CACHED = type(cache(abs))
_DEPTH = 5000  # of calls; a fingerprint takes a few for each level of an object


class UserObject:
    def __init__(self, thing: Any, name: str) -> None:
        self.name = name  # its own, whatever it is labelled
        self._original = thing
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, _DEPTH))
        try:
            fingerprint = Fingerprint(thing)
            self._packed, self.digest = _pack(thing, name, fingerprint)
            self.imports, self.words = fingerprint.imports, fingerprint.words
        except RecursionError:
            raise InputError(f"{name} is nested too deeply to send to a worker; put it in a file") from None
        finally:
            sys.setrecursionlimit(limit)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_original": None, "imports": None, "words": None}

    def load(self) -> Any:
        """Unpickling at home would rebind the methods of the user's classes, so there it is copied."""
        if self._original is None:
            return pickle.loads(self._packed)
        try:
            return copy.deepcopy(self._original)
        except TypeError:  # it holds a module, say; nothing is evaluated at home
            return self._original


def _pack(thing: Any, name: str, fingerprint: Fingerprint) -> tuple[bytes, str]:
    """The user's modules go as they are in memory, as the fingerprint has them; failing that, from the disk."""
    try:
        with _by_value(fingerprint.modules.values()):
            return _pickled(thing), fingerprint.digest
    except (TypeError, ValueError, AttributeError, NotImplementedError, pickle.PicklingError):
        pass
    try:
        packed = _pickled(thing)
    except (TypeError, ValueError, AttributeError, NotImplementedError, pickle.PicklingError) as error:
        cause = f"it uses {fingerprint.unsendable[0]}" if fingerprint.unsendable else str(error)
        raise InputError(
            f"{name} cannot be sent to a worker process: {cause}. Make that inside the function, or put the code in "
            "a file and name it as file.py:name"
        ) from None
    return packed, digest(fingerprint.digest, [own_files_digest(module) for module in sorted(fingerprint.modules)])


@contextmanager
def _by_value(modules: Iterable[ModuleType]) -> Iterator[None]:
    added = [module for module in modules if module.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _cached(function: Any, settings: dict[str, Any]) -> Any:
    return lru_cache(**settings)(function)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if find := GLOBAL_GENERATORS.get(id(value)):  # a copy would give every seed the same numbers
            return find, ()
        if type(value) is _CACHED and is_own(value.__module__):  # it would go by a name that workers lack
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _pickled(thing: Any) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream).dump(thing)
    return stream.getvalue()
