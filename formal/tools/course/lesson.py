"""A lesson, read from its one source in lessons/.

The source is Markdown, in which `{{ expression }}` is a value of the cells so far. Its fences are:

| Fence | Holds |
|---|---|
| `setup` | the imports and letters that the cells, the exercises and the answers share |
| `python` | a cell; in `python proved` or `python refuted`, its last value must have that status |
| `exercise` | an expression that makes a `Task` |
| `solution` | an answer to the exercise before it, which no page and no notebook shows |
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, NamedTuple

from formal.circuits.budget import Meter
from formal.models import Model
from formal.render.spelling import did_you_mean
from formal.tactics.exercise import Mark
from formal.tools.analysis.system import System
from formal.tools.course import exercises
from formal.tools.course.exercises import Task
from formal.tools.library.index import InputError

_FOLDER = files("formal.tools.course") / "lessons"
_FENCE = re.compile(r"^```(\w+) ?(\w*)\n(.*?)\n```$", re.MULTILINE | re.DOTALL)
_POINTS = 80


class Block(NamedTuple):
    """Prose or a fence, and the line of the source at which it begins."""

    kind: str
    text: str
    line: int
    status: str = ""


@dataclass(frozen=True)
class Plot:
    html: str

    def __repr__(self) -> str:
        return "<a plot>"

    def _repr_html_(self) -> str:
        return self.html


def lesson_names() -> list[str]:
    return sorted(each.name.removesuffix(".md") for each in _FOLDER.iterdir() if each.name.endswith(".md"))


@cache
def lesson(name: str) -> Lesson:
    """A lesson of the course, which checks the answers to its exercises.

    >>> lesson("probability").check("either_alarm", 0.5)
    either_alarm: failed
      0.5 is not the value, to four significant digits
    """
    if name not in lesson_names():
        raise InputError(f"there is no lesson {name!r}. The lessons are {', '.join(lesson_names())}")
    return Lesson(name, (_FOLDER / f"{name}.md").read_text(encoding="utf-8"))


class Lesson:
    def __init__(self, name: str, source: str) -> None:
        self.name, self._source = name, source
        self.notebook_file, self.solutions_file = f"lesson-{name}.ipynb", f"solutions-{name}.py"

    def __repr__(self) -> str:
        return f"<Lesson {self.name}: {', '.join(self.exercises)}>"

    def _blocks(self) -> list[Block]:
        blocks, source, start = [], self._source, 0
        for fence in _FENCE.finditer(source):
            blocks.append(Block("prose", source[start : fence.start()], source.count("\n", 0, start) + 1))
            blocks.append(Block(fence[1], fence[3], source.count("\n", 0, fence.start(3)) + 1, fence[2]))
            start = fence.end()
        blocks.append(Block("prose", source[start:], source.count("\n", 0, start) + 1))
        return [each._replace(text=each.text.strip()) for each in blocks if each.text.strip()]

    @property
    def blocks(self) -> list[Block]:
        """All but the solutions."""
        return [each for each in self._blocks() if each.kind != "solution"]

    @cached_property
    def exercises(self) -> dict[str, Task]:
        """By name, in the lesson's order. No cell is run for them."""
        names: dict[str, Any] = {**vars(exercises), "__name__": f"<{self.name}>"}
        tasks = []
        for block in self.blocks:
            if block.kind == "setup":
                exec(block.text, names)
            elif block.kind == "exercise":
                tasks.append(eval(block.text, names))  # the package's own source, and never a user's text
        return {each.name: each for each in tasks}

    def solutions(self) -> str:
        """A file of answers that passes every exercise."""
        parts = [each.text for each in self._blocks() if each.kind in ("setup", "solution")]
        title = f'"""Solutions. `formal mark {self.solutions_file} --lesson {self.name}` checks them."""'
        return "\n\n\n".join([title, *parts]) + "\n"

    def check(self, name: str, answer: object) -> Mark:
        """Mark the answer to one exercise."""
        if name not in self.exercises:
            raise InputError(f"the lesson has no exercise {name!r}.{did_you_mean(name, self.exercises)}")
        return self.exercises[name].mark(answer)

    def plot(
        self,
        lines: Mapping[str, Model | Callable[[float], float]],
        to: float,
        up: str = "R(t)",
        across: str = "t (hours)",
    ) -> Plot:
        """Curves from 0 `to` a value: of a function, or of a model's reliability or availability."""
        from formal.render.html.plots import Curve, curves

        places = [Fraction(str(to)) * i / _POINTS for i in range(_POINTS + 1)]
        floats = list(map(float, places))

        def values(line: Model | Callable[[float], float]) -> list[float]:
            if isinstance(line, Model):
                return System(line, None, Meter()).curve(places)
            return [float(line(each)) for each in floats]

        drawn = [Curve(label, list(zip(floats, values(line), strict=True))) for label, line in lines.items()]
        return Plot(str(curves(drawn, across, up)))
