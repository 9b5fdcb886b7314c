"""One of our own source files as its definitions: a digest of each, and the names that it uses.

Only what can change a result is kept. Comments, docstrings, types, descriptions and messages are not.
"""

import ast
import re
from collections import defaultdict
from typing import Any, TypedDict

from moobench.plugins.user_code import imported_by, tree_digest

LOOSE = ""  # stands for the statements that define no name, which count for whatever uses the module
_DECLARATIONS = ("algorithm", "problem", "metric")  # decorators that only describe
_PROSE = re.compile(r"(?<!\S)[^\W\d_]{2,}[,.:;]? [^\W\d_]{2,}")


class Definition(TypedDict):
    digest: str
    names: list[str]  # with the attributes taken of them, as in `operators.sbx`
    attributes: list[str]  # of anything, since any may be a method of one of our classes


class Outline(TypedDict):
    definitions: dict[str, Definition]  # a method is one of its own, called `Class.method`
    imports: dict[str, str]  # a name here: the dotted name that it stands for


class _Essence(ast.NodeTransformer):
    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        node.returns = None
        node.decorator_list = [
            decorator
            for decorator in node.decorator_list
            if not (isinstance(decorator, ast.Call) and _dotted(decorator.func) in _DECLARATIONS)
        ]
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> Any:
        return ast.arg(node.arg)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        return self.generic_visit(ast.Assign([node.target], node.value or ast.Constant(...)))

    def visit_Raise(self, node: ast.Raise) -> Any:
        return ast.Raise(node.exc.func if isinstance(node.exc, ast.Call) else node.exc)

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        """Words that are split or joined are data."""
        return node if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_Constant(self, node: ast.Constant) -> Any:
        return ast.Constant("") if isinstance(node.value, str) and _PROSE.search(node.value) else node


def outline(source: bytes) -> Outline:
    tree = _Essence().visit(ast.parse(source))
    statements: dict[str, list[ast.stmt]] = defaultdict(list)
    for node in tree.body:
        if isinstance(node, ast.ClassDef):
            for method in filter(_is_called_by_name, node.body):
                statements[f"{node.name}.{method.name}"].append(method)  # type: ignore[attr-defined]
            node.body = [member for member in node.body if not _is_called_by_name(member)]
        for name in _defined_by(node):
            statements[name].append(node)
    imports = _imports(ast.parse(source))
    return {"definitions": {name: _definition(own) for name, own in statements.items()}, "imports": imports}


def _is_called_by_name(member: ast.stmt) -> bool:
    return isinstance(member, ast.FunctionDef) and not member.name.startswith("__")


def _defined_by(node: ast.stmt) -> set[str]:
    match node:
        case ast.Import() | ast.ImportFrom() | ast.Expr(ast.Constant()) | ast.If(ast.Name("TYPE_CHECKING")):
            return set()
        case ast.FunctionDef(name) | ast.ClassDef(name):
            return {name}
    stored = {part.id for part in ast.walk(node) if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)}
    is_plain = isinstance(node, ast.Assign) and all(isinstance(one, ast.Name | ast.Tuple) for one in node.targets)
    return stored if is_plain else stored | {LOOSE}


def _imports(tree: ast.AST) -> dict[str, str]:
    imports = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias, origin in zip(node.names, imported_by(node, [])):
                name = alias.asname or alias.name.partition(".")[0]
                imports[name] = name if isinstance(node, ast.Import) and not alias.asname else origin
    return imports


def _definition(statements: list[ast.stmt]) -> Definition:
    tree = ast.Module(statements, [])
    nodes = list(ast.walk(tree))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    inner = {id(node.value) for node in attributes}
    names = {_dotted(node) for node in nodes if id(node) not in inner} - {""}
    return {"digest": tree_digest(tree), "names": sorted(names), "attributes": sorted({a.attr for a in attributes})}


def _dotted(node: ast.AST) -> str:
    """`a.b.c` as text, and nothing for any other expression."""
    if isinstance(node, ast.Attribute):
        return (base := _dotted(node.value)) and f"{base}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""
