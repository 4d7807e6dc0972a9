"""Curves and bar charts, as images that a page holds within itself."""

from __future__ import annotations

import base64
import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

__all__ = ["Curve", "bars", "curves"]

_COLOURS = ("#1f5fa8", "#c8551b", "#1b7f5a", "#8a4fa3", "#a8801a", "#2a97b5", "#b83d6e", "#666666", "#222222")
_DASHES = ("-", "--", "-.")
_STYLE = {
    "svg.fonttype": "none",  # text stays text, in the browser's fonts
    "svg.hashsalt": "formal",
    "text.parse_math": False,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e3e6ea",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_LABEL = 28
_WIDTH = 4.5


@dataclass(frozen=True)
class Curve:
    """A line through `points`, with a dot at each of `marked`."""

    label: str
    points: Sequence[tuple[float, float]]
    marked: Sequence[tuple[float, float]] = ()


def _figure_text(value: float, digits: int = 7, as_power: bool = False) -> str:
    written = f"{value:.{digits - 1}e}" if as_power and value else f"{value:.{digits}g}"
    mantissa, _, exponent = written.partition("e")
    mantissa = f"{float(mantissa):.{digits}g}"
    power = f"10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    return power if power and mantissa == "1" else "×".join(filter(None, [mantissa, power]))


def _label(name: str) -> str:
    """A thin space in front keeps matplotlib from dropping a name that begins with an underscore."""
    return "\N{HAIR SPACE}" + (name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…")


@contextmanager
def _axes(height: float) -> Iterator[Axes]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # only its width is estimated from our font
        yield Figure((_WIDTH, height), layout="constrained").add_subplot()


def _image(axes: Axes, description: str) -> Markup:
    svg = io.BytesIO()
    figure: Any = axes.figure
    figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
    return Markup('<img class="plot" alt="{}" src="{}">').format(description, source)


def _is_wide(values: Sequence[float]) -> bool:
    positive = [value for value in values if value > 0]
    return bool(positive) and max(positive) > 300 * min(positive)


def _crowds(values: Sequence[float]) -> bool:
    ranked = sorted(values)
    return ranked[0] > 0 and ranked[-1] >= 100 * ranked[0] and ranked[len(ranked) // 2] < ranked[-1] / 4


def _scale(axis: Any, logarithmic: bool) -> None:
    if not logarithmic:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    low, high = sorted(map(abs, axis.get_view_interval()))
    as_power = low < 1e-4 if logarithmic else high < 1e-3  # so that one axis has one way to write numbers
    digits = 1 if logarithmic else 12
    axis.set_major_formatter(FuncFormatter(lambda value, _: _figure_text(value, digits, as_power)))
    axis.set_minor_formatter(NullFormatter())


def curves(
    lines: Sequence[Curve], across: str, up: str, *, may_be_logarithmic: bool = False, is_sweep: bool = False
) -> Markup:
    """Curves over time. The scale is logarithmic where it may be, and most would otherwise lie on the axis.

    In a sweep, either scale is logarithmic if its values are positive and crowd at the low end.

    >>> curves([Curve("pump", [(0, 1), (1, 0.5)])], "time", "reliability")
    Markup('<img class="plot" alt="reliability against time: pump" src="data:image/svg+xml;base64,...">')
    """
    peaks = sorted(max(y for _, y in line.points) for line in lines)
    logarithmic = may_be_logarithmic and peaks[(len(peaks) - 1) // 2] < peaks[-1] / 50 and _is_wide(peaks)
    columns = 3 if max(len(line.label) for line in lines) < 12 else 1 + (len(lines) > 2)
    with _axes(3 + 0.2 * math.ceil(len(lines) / columns) * (len(lines) > 1)) as axes:
        for i, line in enumerate(lines):
            look: Any = {"color": _COLOURS[i % len(_COLOURS)], "linestyle": _DASHES[i % len(_DASHES)]}
            axes.plot(
                [x for x, _ in line.points], [y for _, y in line.points], label=_label(line.label), **look
            )
            dots = [x for x, _ in line.marked], [y for _, y in line.marked]
            axes.plot(*dots, "o", color=look["color"], markersize=4.5, clip_on=not dots[0])
        if logarithmic:
            axes.set_yscale("log", nonpositive="mask")
            axes.set_ylim(min(filter(None, peaks)) / 1000, peaks[-1] * 2)
        xs, ys = ([point[at] for line in lines for point in line.points] for at in (0, 1))
        if is_sweep and _crowds(ys):
            axes.set_yscale("log")
            axes.set_ylim(min(ys) / 2, max(ys) * 2)
        if is_sweep and _crowds(xs):
            axes.set_xscale("log")
        _scale(axes.xaxis, axes.get_xscale() == "log")
        _scale(axes.yaxis, axes.get_yscale() == "log")
        axes.set(xlabel=across, ylabel=up)
        axes.margins(x=0)
        if not is_sweep:
            axes.set_xlim(left=0)
        axes.grid()
        if len(lines) > 1:
            axes.figure.legend(loc="outside lower center", ncols=columns, frameon=False)
        return _image(axes, f"{up} against {across}: {', '.join(line.label for line in lines)}")


def bars(rows: Sequence[tuple[str, float]], across: str) -> Markup:
    """One bar for each name, with its value written beside it."""
    values = [value for _, value in rows]
    logarithmic = _is_wide(values)
    with _axes(0.7 + 0.26 * len(rows)) as axes:
        axes.barh(range(len(rows)), values, color=_COLOURS[0], height=0.62)
        axes.set_yticks(range(len(rows)), [_label(name) for name, _ in rows])
        axes.set_ylim(len(rows) - 0.4, -0.6)
        figures = axes.secondary_yaxis("right")
        figures.set_ticks(range(len(rows)), [_figure_text(value, 3) for value in values])
        figures.tick_params(length=0)
        figures.spines["right"].set_visible(False)
        if logarithmic:
            axes.set_xscale("log")
        _scale(axes.xaxis, logarithmic)
        axes.locator_params(axis="x", **{"numticks" if logarithmic else "nbins": 4})  # type: ignore[arg-type]
        axes.set_xlabel(across + " (logarithmic scale)" * logarithmic)
        axes.grid(axis="x")
        return _image(axes, f"{across} of {', '.join(name for name, _ in rows)}")
