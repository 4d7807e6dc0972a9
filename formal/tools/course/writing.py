"""Running a lesson, and writing it as the body of a page and as a notebook."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup, escape

from formal.models import Model
from formal.render.html import page
from formal.render.html.filters import drawing, number
from formal.render.text import text
from formal.tools.course.exercises import Prove, Refute, Task
from formal.tools.course.lesson import Block, Lesson

_DIGITS = 4
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class LessonError(Exception):
    """A cell of a lesson fails, or has another verdict than the lesson says."""


class Piece(NamedTuple):
    """Prose in Markdown, a cell with what it displays, or an exercise with its number."""

    kind: str
    text: str = ""
    output: Markup = Markup()
    task: Task | None = None
    number: int = 0


@dataclass(frozen=True)
class Written:
    """`body` is HTML, in which each `name` is still to be `linked`; `notebook` is the file's text."""

    body: str
    notebook: str

    @property
    def words(self) -> str:
        """The headings and the terms that it introduces, for the book's search."""
        return " ".join(words for _, words in re.findall(r"<(h2|em)>([^<]*)</\1>", self.body))

    def linked(self, links: Mapping[str, str]) -> Markup:
        def link(found: re.Match[str]) -> str:
            return f'<a href="{escape(links[found[1]])}">{found[0]}</a>' if found[1] in links else found[0]

        return Markup(re.sub(r"<code>(\w+_\w+)</code>", link, self.body))


def _in_prose(value: Any) -> str:
    """A number has four digits, or as many more as it takes to tell it from 1."""
    if isinstance(value, str | int):
        return str(value)
    exact = Decimal(f"{float(value):.13g}")  # without the rounding errors of a sum
    nines = -(1 - exact).adjusted() - 2 if 0 < exact < 1 else 0
    return str(number(exact, max(_DIGITS + max(nines, 0), exact.adjusted() + 1)))


def _last_value(code: str, names: dict[str, Any]) -> Any:
    """Run one of the package's own cells as a notebook does."""
    tree = ast.parse(code)
    last = tree.body[-1]
    if isinstance(last, ast.Expr):
        tree.body.pop()
    exec(compile(tree, "<cell>", "exec"), names)
    return (
        eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
        if isinstance(last, ast.Expr)
        else None
    )


def _displayed(value: Any) -> Markup:
    if value is None:
        return Markup()
    if isinstance(value, Model):
        return drawing(value)
    if hasattr(value, "_repr_html_"):  # the page has the style sheet already
        return Markup(re.sub(r"<style>.*?</style>", "", value._repr_html_(), count=1, flags=re.DOTALL))
    return Markup("<pre>{}</pre>").format(repr(value))


def _pieces(lesson: Lesson) -> Iterator[Piece]:
    names: dict[str, Any] = {"__name__": f"<{lesson.name}>"}
    prose = Environment(undefined=StrictUndefined, finalize=_in_prose)
    tasks = enumerate(lesson.exercises.values(), 1)

    def run(block: Block) -> Piece:
        if block.kind == "prose":
            return Piece("prose", prose.from_string(block.text).render(names))
        if block.kind == "exercise":
            place, task = next(tasks)
            return Piece("exercise", task=task, number=place)
        value = _last_value(block.text, names)
        if block.status and value.status != block.status:
            raise ValueError(f"the lesson says {block.status}, and the verdict is {value!r}")
        return Piece(block.kind, block.text, _displayed(value))

    for block in lesson.blocks:
        try:
            yield run(block)
        except Exception as error:
            raise LessonError(f"{lesson.name}.md:{block.line}: {type(error).__name__}: {error}") from error


def _asked(task: Task, place: int) -> str:
    stated = ""
    if isinstance(task, Prove):
        stated = f"```text\n{text(task.exercise.statement)}\n```\n\n"
    elif isinstance(task, Refute):
        stated = f"> {task.stated}\n\n"
    words = " ".join(task.words.split())
    return f"### Exercise {place}. {task.kind} {'★' * task.stars}\n\n{words}\n\n{stated}{task.form}"


def _cells(pieces: list[Piece], title: str) -> Iterator[tuple[str, str]]:
    yield (
        "markdown",
        f"# {title}\n\nRun the cells in order. Each exercise has a cell that checks your answer.",
    )
    for piece in pieces:
        if task := piece.task:
            yield "markdown", _asked(task, piece.number)
            yield "code", f'{task.blank}\n\nlesson.check("{task.name}", {task.name})'
        else:
            yield "markdown" if piece.kind == "prose" else "code", piece.text


def _notebook(pieces: list[Piece], title: str) -> str:
    cells: list[dict[str, Any]] = [
        {"cell_type": kind, "id": f"cell-{i}", "metadata": {}, "source": source}
        | ({"execution_count": None, "outputs": []} if kind == "code" else {})
        for i, (kind, source) in enumerate(_cells(pieces, title))
    ]
    whole = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": _KERNEL}, "cells": cells}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


def write(lesson: Lesson, title: str) -> Written:
    """Run the lesson. Raises `LessonError` with the line of the source at which it fails.

    >>> write(Lesson("sums", "```python\\nx = 1/3\\n```\\nIt is {{ x }}."), "Sums").body
    '...<p>It is 0.3333.</p>...'
    """
    pieces = list(_pieces(lesson))
    markdown = MarkdownIt().enable("table")
    body = page(
        "book/lesson.html",
        pieces=pieces,
        markdown=lambda words: Markup(markdown.render(words)),
        inline=lambda words: Markup(markdown.renderInline(" ".join(words.split()))),
    )
    return Written(body, _notebook(pieces, title))
