"""The project's own code, parsed."""

import ast
from functools import cache
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
_LEFT_OUT = {"_moves.py", "_released", "_released.py", "__main__.py"}


@cache
def trees(*folders):
    """By module name, without what serves only released paths."""
    paths = sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
            path.read_text("utf-8")
        )
        for path in paths
        if _LEFT_OUT.isdisjoint(path.relative_to(ROOT).parts)
    }


@cache
def calls():
    """Each call in robot/ of a global name or of its attribute: where it is, what it calls, and its node."""
    found = []
    for name, tree in trees("robot").items():
        module = import_module(name)
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and (called := _value(module, node.func)) is not None:
                found.append((f"{name}:{node.lineno}", called, node))
    return found


def _value(module, node):
    if isinstance(node, ast.Name):
        return vars(module).get(node.id)
    if isinstance(node, ast.Attribute):
        return getattr(_value(module, node.value), node.attr, None)
    if isinstance(node, ast.Call) and len(node.args) == 1 and isinstance(node.args[0], ast.Constant):
        made = _value(module, node.func)
        return made(node.args[0].value) if getattr(made, "__name__", "") == "Catalogue" else None
    return None


def texts(node):
    """The strings that an expression can give, as far as they are written out."""
    if isinstance(node, ast.IfExp):
        return texts(node.body) + texts(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []
