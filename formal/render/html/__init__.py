"""Pages and notebook displays, from Jinja2 templates. Whatever is not `Markup` is escaped."""

from __future__ import annotations

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from formal.display import MODULES
from formal.render.html.filters import FILTERS

__all__ = ["asset", "notebook_display", "page"]


@cache
def asset(name: str) -> Markup:
    """A style sheet or script of static/."""
    return Markup((files(__name__) / "static" / name).read_text(encoding="utf-8"))


class _AttributesFirst(Environment):
    """A result is also a mapping of plain numbers, which `map(attribute=…)` would take for its figures."""

    def getitem(self, obj: Any, argument: Any) -> Any:
        if isinstance(argument, str) and not isinstance(obj, dict) and hasattr(obj, argument):
            return getattr(obj, argument)
        return super().getitem(obj, argument)


@cache
def _environment() -> Environment:
    environment = _AttributesFirst(
        loader=PackageLoader(__name__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.filters.update(FILTERS)
    environment.globals["asset"] = asset
    environment.globals.update(MODULES)
    return environment


def page(template: str, **values: object) -> str:
    """One of templates/, filled in."""
    return _environment().get_template(template).render(values)


def notebook_display(macro: str, value: object) -> str:
    """A fragment for a notebook's output cell, by a macro of templates/notebook.html.

    >>> from formal.kernel import REAL, Var
    >>> "<mi>x</mi>" in notebook_display("term", Var("x", REAL))
    True
    """
    macros = vars(_environment().get_template("notebook.html").module)
    return str(macros["cell"](macros[macro](value)))
