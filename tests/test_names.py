"""One meaning for each name of a type."""

import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parent.parent


def type_names(tree):
    """Classes, and aliases: the names in CapWords that a module assigns, type variables aside."""
    yield from (node.name for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    for node in tree.body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            name = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
            is_cap_words = name.lstrip("_")[:1].isupper() and not name.isupper()
            if is_cap_words and "TypeVar(" not in ast.unparse(node):
                yield name


def test_no_type_name_is_defined_twice():
    places = defaultdict(list)
    for layer in ("domain", "application", "infrastructure", "cli"):
        for path in (ROOT / layer).rglob("*.py"):
            for name in type_names(ast.parse(path.read_text(encoding="utf-8"))):
                places[name.lstrip("_")].append(str(path.relative_to(ROOT)))
    assert {"Product", "Hint"} <= places.keys()
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}
