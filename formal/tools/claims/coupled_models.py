"""`equiv` for models whose components depend on each other: a proof, a checked difference, or the reason."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from formal.circuits.budget import Exhausted, Meter
from formal.models import (
    Chain,
    Component,
    Crew,
    Exponential,
    Expr,
    Model,
    ModelError,
    Parameter,
    Repairable,
    expression,
    failure_logic,
    parameter,
)
from formal.models.coupling import couplings_in_words
from formal.models.expr import ONE, named_parameters, watched
from formal.models.nodes import Law, ProofTested, Varying, law_values, map_law
from formal.tools.analysis.markov.parts import is_plain
from formal.tools.analysis.markov.races import Races
from formal.tools.analysis.markov.semantics import Machine
from formal.tools.analysis.markov.solving import is_memoryless
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.claims.chain_differences import different_figures, failure_sequence
from formal.tools.claims.reports import listed
from formal.tools.claims.same_chains import same_up_to_order

_SAMPLE = Fraction(1, 2)  # a valid rate, probability and dormancy
_Models = Sequence[tuple[Model, str]]


def coupling_of(models: _Models) -> str:
    """Which model has what feature that takes a Markov chain; empty if neither top needs one.

    >>> from formal.models import build, component, spare
    >>> a, b, c = map(component, "ABC")
    >>> coupling_of([(build(a & b), "top"), (build(spare(a, c) & spare(b, c)), "top")])
    'the second model has the shared spare C'
    """
    for which, (logic, top) in zip(("first", "second"), models, strict=True):
        features, wiring = list(couplings_in_words(logic)), Wiring(logic)
        if features and not is_plain(wiring, top):
            inside = set(wiring.influencing([top]))
            feature = next((what for name, what, _ in features if name in inside), features[0][1])
            return f"the {which} model has {feature}"
    return ""


def _by_chains(machines: list[Machine], meter: Meter) -> str:
    components: list[Component] = [node for machine in machines for node in machine.components]
    if not all(map(is_memoryless, components)):
        return ""
    try:
        first, second = (Races(machine).fingerprint(meter) for machine in machines)
    except Exhausted:
        return "; and their Markov chains are too large to compare"
    verdict = "the same probability at all times" if first == second else "different probabilities"
    return f"; with their data, their Markov chains are down with {verdict} (computed, not proved)"


def _shape(law: Law | None) -> object:
    """A law without its values."""
    if isinstance(law, Chain):
        return law.start, set(law.down), set(law_values(law))
    return map_law(law, lambda _: ONE)


def _is_lifetime(law: Law) -> bool:
    """Whether it only says when a component fails for good, so that any other such law may take its place."""
    is_watching = any(map(watched, law_values(law).values()))
    return not is_watching and not isinstance(law, Chain | Repairable | ProofTested | Varying)


def _alike(models: _Models, open_value: Callable[[str, Expr | None], Expr]) -> list[tuple[Model, str]]:
    """The models with one value wherever a component's data differ or are missing.

    `open_value` is given the name of such a value, and what the first model has for it.
    """
    members = {x for logic, _ in models for c in logic.couplings if isinstance(c, Crew) for x in c.members}

    def common(name: str, field: str, own: Expr, values: list[Expr]) -> Expr:
        if any(map(watched, values)):  # what a rate looks at is structure, and the rest of it is data
            return values[0] if watched(own) == watched(values[0]) else own
        is_kept = len(set(values)) == 1 or (field == "switch" and ONE in values)
        return own if is_kept else open_value(f"{name}.{field}", values[0])

    def changed(node: Component) -> Component:
        name, twins = node.name, [x for logic, _ in models if (x := logic.components.get(node.name))]
        laws = [each.law for each in twins if each.law]
        law = node.law if node.law and not all(map(_is_lifetime, laws)) else next(iter(laws), None)
        if law is None:
            rate = open_value(f"{name}.rate", None)
            law = (
                Repairable(rate, open_value(f"{name}.repair", None)) if name in members else Exponential(rate)
            )
        others = [law_values(each.law) for each in twins if _shape(each.law) == _shape(law)]
        own = law_values(law).items()
        new = iter([common(name, key, x, [each[key] for each in others] or [x]) for key, x in own])
        fields: dict[str, Any] = {
            key: common(name, key, getattr(node, key), [getattr(each, key) for each in twins])
            for key in ("dormancy", "switch")
        }
        return replace(node, law=map_law(law, lambda _: next(new)), **fields)

    found = []
    for logic, top in models:
        nodes = [changed(node) if isinstance(node, Component) else node for node in logic.nodes.values()]
        data = (node for node in nodes if isinstance(node, Component))
        values = (x for node in data for x in (*law_values(node.law).values(), node.dormancy, node.switch))
        added = {name: Parameter(name) for value in values for name in named_parameters(value)}
        found.append((logic.replace(nodes=nodes, parameters=(dict(logic.parameters) | added).values()), top))
    return found


def _with_numbers(models: _Models) -> list[tuple[Model, str]]:
    """Both with the first model's values, and with a sample for each that is missing or a symbol."""
    found = []
    for logic, top in _alike(models, lambda _, first: expression(_SAMPLE) if first is None else first):
        given = (
            replace(x, value=expression(_SAMPLE)) if x.value is None else x for x in logic.parameters.values()
        )
        found.append((failure_logic(logic.replace(parameters=given)), top))
    return found


def _of_another_kind(models: _Models) -> list[str]:
    """The components whose data alone may tell the figures apart, such as one that only one model repairs."""
    first, second = (logic.components for logic, _ in models)
    kinds = {name: {type(first[name].law), type(second[name].law)} for name in first if name in second}
    return [name for name, both in kinds.items() if len(both) > 1 and Chain not in both]


def compared(models: _Models, meter: Meter) -> dict[str, Any]:
    """The fields of an `Equivalence` that say how two coupled models compare. May raise `Exhausted`.

    >>> from formal.models import build, component, spare
    >>> a, b, c = map(component, "ABC")
    >>> compared([(build(spare(a, c) | spare(b, c)), "top"), (build(a & b & c), "top")], Meter())["failures"]
    ('A', 'C')
    """
    general = _alike(models, lambda name, _: parameter(name))
    same = same_up_to_order(general, meter)
    if same.theorem:
        note = "each Markov part gives the same guarded commands in both, once they are put in one order"
        worn = f"the theorem has any event for the part that holds {listed(same.worn)}, with no constant rate"
        return {"status": "proved", "theorem": same.theorem, "notes": (note, *[worn] * bool(same.worn))}
    with suppress(Exhausted), meter.share(0.3):
        if found := failure_sequence(general, meter):
            times = {name: found.times.get(name, inf) for logic, _ in models for name in logic.components}
            fields = {"counterexample": times, "failures": tuple(found.times), "reason": found.words}
            return {"status": "refuted", **fields}
    with suppress(Exhausted, ModelError), meter.share(0.6):
        numeric = _with_numbers(models)
        if not _of_another_kind(numeric) and (apart := different_figures(numeric, meter)):
            changed = any(
                a.components != b.components for (a, _), (b, _) in zip(models, numeric, strict=True)
            )
            note = "for those figures both have the first model's values, and 0.5 where it has no number"
            return {"status": "refuted", "theorem": apart[0], "reason": apart[1], "notes": (note,) * changed}
    reason = "their Markov parts are the same, but the gates above them differ in states that may never occur"
    if same.unmatched:
        reason = f"the Markov part of {listed(same.unmatched)} is not the same in both, up to order"
    machines = [Machine(Wiring(logic), top) for logic, top in models]
    found_none = "no order of failures and no proved figure was found that tells them apart"
    return {"reason": f"{reason}, and {found_none}{_by_chains(machines, meter)}"}
