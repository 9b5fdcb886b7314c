"""The modules of installed packages that some code reaches, found by reading their imports. Nothing is imported."""

import ast
import importlib.util
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import EXTENSION_SUFFIXES
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypedDict

from moobench.digests import digest_bytes
from moobench.experiment.provenance.memo import remembered
from moobench.plugins.user_code import IMPORTERS, imported_by, is_library, is_reserved, tree_digest

# The ground that all code stands on, ours too, and what only shows or spreads work. Their releases change no method.
_UNCOUNTED = frozenset({"numpy", "numba", "pandas", "matplotlib", "joblib", "tqdm", "typing_extensions", "__main__"})
_MOST_MODULES = 500  # a larger library counts by its version
_ABOUT_MODULES = ("version", "_version", "__version__", "__about__")
_ABOUT_NAMES = ("__version__", "__version_info__", "__author__", "__date__", "__copyright__", "__license__")
_ENDINGS = (*EXTENSION_SUFFIXES, ".py")  # in the order in which Python looks
_LONGEST_WORD = 40


class Summary(TypedDict):
    digest: str
    imports: list[str]
    words: list[str]  # its names, attributes and short strings
    computes_imports: bool


def summary(source: bytes, package: list[str]) -> Summary:
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError):  # it may never be imported, and so need not be sound
        return _opaque(digest_bytes(source))
    tree.body = [node for node in tree.body if not _is_about(node)]
    nodes = list(ast.walk(tree))
    imports = sorted({module for node in nodes for module in imported_by(node, package)})
    words = {word for node in nodes if (word := _word(node))}
    computes = any(map(_computes_import, nodes))
    return {"digest": tree_digest(tree), "imports": imports, "words": sorted(words), "computes_imports": computes}


def _opaque(digest: str) -> Summary:
    return {"digest": digest, "imports": [], "words": [], "computes_imports": False}


def _is_about(node: ast.stmt) -> bool:
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    return any(isinstance(target, ast.Name) and target.id in _ABOUT_NAMES for target in targets)


def _word(node: ast.AST) -> str:
    match node:
        case ast.Name(word) | ast.Attribute(attr=word) | ast.alias(word) | ast.Constant(str(word)):
            return word if len(word) <= _LONGEST_WORD else ""
    return ""


def _computes_import(node: ast.AST) -> bool:
    match node:
        case ast.Call(func, [ast.Constant(str(module)), *_]):
            return _word(func) in IMPORTERS and module.startswith(".")
        case ast.Call(func):
            return _word(func) in IMPORTERS
    return False


class Package(NamedTuple):
    places: list[Path]  # its folders, or its one file
    is_library: bool  # installed for good, and not from a working copy
    version: str  # of a library too large to read


class Packages:
    """Each package and module as it was when first asked for."""

    def __init__(self) -> None:
        self.paths: dict[str, Path] = {}
        self._packages: dict[str, Package | None] = {}
        self._summaries: dict[str, Summary | None] = {}

    def find(self, top: str) -> Package | None:
        if top not in self._packages:
            self._packages[top] = _find(top)
        return self._packages[top]

    def reach(self, modules: Iterable[str], counts: Callable[[str, str], bool]) -> dict[str, Summary]:
        """The modules that these lead to; `top.*` is all. `counts(package, importer)` says which packages to enter."""
        reached: dict[str, Summary] = {}
        pending, whole = [(module, "") for module in modules], set()
        while pending:
            dotted, importer = pending.pop()
            top, *below = dotted.split(".")
            if not counts(top, importer) or not (package := self.find(top)):
                continue
            if package.version:
                reached[top] = _opaque(package.version)
                continue
            if below == ["*"] and top not in whole:
                whole.add(top)
                pending += [(other, "") for other in _modules_in(top, package.places)]
            for module in (".".join([top, *below[:depth]]) for depth in range(len(below) + 1)):
                if module not in reached and (found := self._summary(module, package)):
                    reached[module] = found
                    pending += [(imported, top) for imported in found["imports"]]
                    pending += [(f"{top}.*", "")] * found["computes_imports"]
        return reached

    def _summary(self, module: str, package: Package) -> Summary | None:
        if module not in self._summaries:
            *above, last = parts = module.split(".")
            path = None if above and last in _ABOUT_MODULES else _file_of(parts[1:], package.places)
            self.paths |= {module: path} if path else {}
            self._summaries[module] = _read(path, parts if path.name == "__init__.py" else above) if path else None
        return self._summaries[module]


def _read(path: Path, package: list[str]) -> Summary:
    source = path.read_bytes()
    return remembered(summary, source, package) if path.suffix == ".py" else _opaque(digest_bytes(source))


def _find(top: str) -> Package | None:
    if not top.isidentifier() or is_reserved(top) or top in _UNCOUNTED:
        return None
    try:
        spec = importlib.util.find_spec(top)
    except (ImportError, ValueError):
        return None
    named = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
    if not (places := [Path(place) for place in named if place and os.path.exists(place)]):
        return None
    installed = is_library(str(places[0]))
    is_large = installed and any(islice(_modules_in(top, places), _MOST_MODULES, None))
    return Package(places, installed, _version(top) if is_large else "")


def _version(top: str) -> str:
    from importlib import metadata

    try:
        return metadata.version(top)
    except metadata.PackageNotFoundError:  # it is installed under another name, as sklearn is
        return " ".join(sorted(map(metadata.version, set(metadata.packages_distributions().get(top, [])))))


def _file_of(below: list[str], places: list[Path]) -> Path | None:
    for place in places:
        base = place.joinpath(*below)
        files = [base / "__init__.py", *(Path(f"{base}{ending}") for ending in _ENDINGS)] if below else []
        for path in files or [place / "__init__.py", place]:
            if path.is_file() and path.name in os.listdir(path.parent):  # imports heed case, even if the disk does not
                return path
    return None


def _modules_in(top: str, places: list[Path]) -> Iterator[str]:
    for place in places:
        for folder, below, files in os.walk(place):
            below[:] = [name for name in below if name.isidentifier() and name != "__pycache__"]
            package = [top, *Path(folder).relative_to(place).parts]
            for name in (name for name in files if name.endswith(_ENDINGS)):
                yield ".".join(package if name == "__init__.py" else [*package, name.partition(".")[0]])
