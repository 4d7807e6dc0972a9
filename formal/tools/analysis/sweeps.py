"""One analysis for each value of some parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from formal.circuits.budget import Exhausted
from formal.models import Model, ModelError
from formal.models.errors import excerpt
from formal.models.numbers import number_text
from formal.models.ranges import MAX_VALUES, numbers
from formal.tools.analysis.results import Analysis, Settings, Unfinished

Sweep = Mapping[str, Any] | Iterable[str]
#: With fewer values or times than this, one theorem for them all costs more than it saves.
FEWEST = 5


def setting_text(value: Fraction | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else number_text(value)


def settings_text(settings: Settings | None) -> str:
    return ", ".join(f"{name} = {setting_text(value)}" for name, value in (settings or {}).items())


def _values(given: Any) -> list[Fraction | bool]:
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    values: list[Fraction | bool] = []
    for item in items:
        word = str(item).strip().lower()
        values += [word == "true"] if word in ("true", "false") else numbers(item)
        if len(values) > MAX_VALUES:
            break
    return list(dict.fromkeys(values))


def combinations(sweep: Sweep) -> list[Settings]:
    """Every combination of the values, with the last name changing fastest.

    >>> [settings_text(each) for each in combinations(["x=1:2:3", "on=true"])]
    ['x = 1, on = true', 'x = 1.5, on = true', 'x = 2, on = true']
    """
    pairs = list(sweep.items()) if isinstance(sweep, Mapping) else []
    for text in () if isinstance(sweep, Mapping) else [sweep] if isinstance(sweep, str) else sweep:
        name, _, values = (part.strip() for part in text.rpartition("="))
        if not name or not values:
            raise ModelError(f"expected NAME=A,B,C or NAME=FROM:TO:COUNT but found {excerpt(text)}")
        pairs.append((name, values))
    axes: dict[str, list[Fraction | bool]] = {}
    for name, given in pairs:
        try:
            if name in axes or not axes.setdefault(name, _values(given)):
                raise ModelError("give it one list of values")
        except ModelError as error:
            raise ModelError(f"cannot sweep {name}: {error.cause}") from None
    if math.prod(map(len, axes.values())) > MAX_VALUES:
        raise ModelError(f"the sweep is past the limit of {MAX_VALUES:,} combinations of values")
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def swept(model: Model, wanted: Sequence[Settings], analysed: Callable[[Settings], Analysis]) -> Analysis:
    """The rows of each top event or tree stay together. It ends with the first value that is cut short."""
    parts: list[tuple[Settings, Analysis]] = []
    unfinished: list[Unfinished] = []
    for settings in wanted:
        try:
            part = analysed(settings)
        except ModelError as error:
            raise ModelError(f"with {settings_text(settings)}: {error.cause}", error.place) from None
        except Exhausted as error:
            part = Analysis(model, (), (), (Unfinished("the model", str(error)),))
        parts.append((settings, part))
        if part.unfinished:
            where, left = settings_text(settings), len(wanted) - len(parts)
            unfinished = [Unfinished(f"{name} with {where}", reason) for name, reason in part.unfinished]
            unfinished += [Unfinished(f"{left:,} more of the sweep", unfinished[0].reason)] * (left > 0)
            break
    results = [replace(row, settings=settings) for settings, part in parts for row in part.results]
    sequences = [replace(row, settings=settings) for settings, part in parts for row in part.sequences]
    names = [*(row.top for row in results), *(row.initiating_event for row in sequences)]
    place = {name: at for at, name in enumerate(dict.fromkeys(names))}
    return Analysis(
        model.noted(note for _, part in parts for note in part.model.notes),
        tuple(sorted(results, key=lambda row: place[row.top])),
        tuple(sorted(sequences, key=lambda row: place[row.initiating_event])),
        tuple(unfinished),
    )
