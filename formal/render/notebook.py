"""How objects show in Jupyter. Nothing more is imported until a notebook asks for a display."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar

__all__ = ["displayed", "instead_of_traceback"]

_Class = TypeVar("_Class", bound=type)


def displayed(macro: str, *, latex: bool = False) -> Callable[[_Class], _Class]:
    """Show a class's objects by this macro of html/templates/notebook.html.

    With `latex` they have a LaTeX form too, which a notebook's export to PDF takes.

    >>> from formal.tactics import REAL, Var
    >>> (1 / Var("x", REAL))._repr_latex_()
    '$\\\\displaystyle \\\\frac{1}{x}$'
    """

    def as_html(value: object) -> str:
        from formal.render.html import notebook_display

        return notebook_display(macro, value)

    def as_latex(value: Any) -> str:
        from formal.render.latex import statement_latex

        return rf"$\displaystyle {statement_latex(value)}$"

    def attach(cls: _Class) -> _Class:
        hooks = {"_repr_html_": as_html, **({"_repr_latex_": as_latex} if latex else {})}
        for name, hook in hooks.items():
            setattr(cls, name, hook)
        return cls

    return attach


def instead_of_traceback(error: Any) -> list[str]:
    """For `_render_traceback_`, which only IPython calls: typeset the goal, and say the reason once."""
    from formal.render.html import notebook_display

    lines = str(error).splitlines()
    goal = [each for each in lines if each.startswith(("  known ", "  goal ", "  at "))]
    bundle = {"text/html": notebook_display("open_goal", error), "text/plain": "\n".join(goal)}
    sys.modules["IPython"].display.display(bundle, raw=True)
    return [f"{type(error).__name__}: {lines[0]}", *(each for each in lines[1:] if each not in goal)]
