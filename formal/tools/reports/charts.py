"""The report's pictures of a sweep, of importance, and of the probabilities within a tree."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import flint
from markupsafe import Markup

from formal.circuits.budget import Exhausted, Meter
from formal.models import Gate, Model, ModelError, failure_logic
from formal.render.html.plots import Curve, bars, curves
from formal.tools.analysis.results import Figure, Importance, SequenceResult, TopResult, short
from formal.tools.analysis.sweeps import settings_text
from formal.tools.analysis.system import Leaves, System
from formal.tools.reports.wording import headed, measures_of

_MOST_LINES, _MOST_BARS, _MOST_DOTS, _MOST_GATES, _SECONDS_FOR_GATES = 9, 15, 30, 200, 10


def _figures(row: TopResult | SequenceResult, model: Model) -> dict[str, Figure]:
    if isinstance(row, SequenceResult):
        return {model.measure(row.initiating_event): row.probability}
    found = measures_of(row, model.unit)
    return {headed(each.name, each.unit): each.figure for each in found if each.key != "reliability"}


def sweep_plots(model: Model, rows: Sequence[TopResult | SequenceResult]) -> list[Markup]:
    """Each measure against whatever takes the most values, with a line for each choice of the rest."""
    clock = headed("time", model.unit)
    places = [{**(row.settings or {}), **({} if row.time is None else {clock: row.time})} for row in rows]
    counts = {name: len({place[name] for place in places}) for name in places[0]}
    across = max(counts, key=counts.__getitem__)
    plots: dict[str, dict[str, list[tuple[float, float]]]] = {}
    for row, place in zip(rows, places, strict=True):
        rest = settings_text({name: x for name, x in place.items() if name != across and counts[name] > 1})
        label = ", ".join(filter(None, [getattr(row, "sequence", ""), rest]))
        for name, figure in _figures(row, model).items():
            if figure.value is not None and figure.value.is_finite():
                plots.setdefault(name, {}).setdefault(label, []).append((float(place[across]), float(figure)))
    return [
        curves(
            [Curve(label, sorted(xy), xy * (len(xy) <= _MOST_DOTS)) for label, xy in lines.items()][
                :_MOST_LINES
            ],
            across,
            name + f", first {_MOST_LINES} lines" * (len(lines) > _MOST_LINES),
            may_be_logarithmic=True,
            is_sweep=True,
        )
        for name, lines in plots.items()
    ]


def importance_plots(rows: Sequence[Importance], moment: str = "") -> list[Markup]:
    """The events that contribute most, and those whose failure would raise the risk most."""
    plots = []
    for key, name in (("fussell_vesely", "Fussell-Vesely"), ("risk_achievement", "risk achievement")):
        values = [
            (row.event, float(x)) for row in rows if (x := getattr(row, key)) is not None and x.is_finite()
        ]
        if ranked := sorted(values, key=lambda each: -each[1])[:_MOST_BARS]:
            plots.append(bars(ranked, name + moment + f", top {_MOST_BARS}" * (len(values) > _MOST_BARS)))
    return plots


def with_gate_probabilities(model: Model, top: str, time: Fraction | None, meter: Meter) -> Model:
    """For drawing: each gate's label has its probability, from the top down while time lasts.

    A gate within a dynamic part has none, since it would behave otherwise on its own.
    """
    nodes, has_network = dict(model.nodes), any(gate.network for gate in model.gates.values())
    with (
        suppress(Exhausted, ModelError),
        meter.share(min(0.5, _SECONDS_FOR_GATES / max(meter.seconds_left(), 1))),
    ):
        logic = failure_logic(model)
        leaves, names = Leaves(logic, [top], meter), [top]
        for name in names:  # grows as it is read
            if (
                not isinstance(gate := nodes[name], Gate)
                or not gate.inputs
                or (has_network and gate.anonymous)
            ):
                continue
            system = System(logic, name, meter, leaves)
            if time is None and system.needs_time:
                break
            with flint.ctx.workprec(1200):
                chance = f"P = {short(Decimal(float(1 - system.survival()(time or Fraction(0)))), 3)}"
            nodes[name] = replace(gate, label=f"{chance}\n{gate.label}".rstrip())
            if not (leaves.wiring or name in leaves.dynamic or gate.network):
                inner = [each for each in gate.inputs if each in model.gates and each not in names]
                names += inner[: _MOST_GATES - len(names)]
    return model if nodes == model.nodes else model.replace(nodes=nodes.values())
