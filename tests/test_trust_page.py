"""The figures on the trust page that are cheap to count are the current ones."""

import ast
import io
import tokenize
from pathlib import Path

from formal.tools.library.index import library

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/trust.md").read_text(encoding="utf-8")


def code_lines(source):
    """Lines with code on them, less docstrings, imports and `__all__`."""
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    lines = {token.start[0] for token in tokens if token.string.strip() and token.type != tokenize.COMMENT}
    for node in ast.walk(ast.parse(source)):
        docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        exports = isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "__all__"
        if docstring or exports or isinstance(node, ast.Import | ast.ImportFrom):
            lines -= set(range(node.lineno, node.end_lineno + 1))
    return len(lines)


def test_the_size_of_the_kernel():
    size = sum(code_lines(path.read_text(encoding="utf-8")) for path in (ROOT / "formal/kernel").glob("*.py"))
    assert f"| trusted code | {size:,} lines" in PAGE


def test_the_axioms():
    assert all(f"`{name}`" in PAGE for name in library().axioms)
    assert f"| axioms | {len(library().axioms)}," in PAGE
