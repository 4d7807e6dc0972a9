"""A dynamic fault tree as a list of declarations, which both Galileo and Storm's JSON come down to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Literal, cast

from formal.frozen import frozen

from ..errors import ModelError, Place, excerpt, located, suggestion
from ..expr import ONE, ZERO, Expr, apply, expression, quoted
from ..graph import inputs_first
from ..nodes import (
    Component,
    Dependency,
    Gate,
    Kind,
    LogNormal,
    Parameter,
    Repairable,
    Restriction,
    Weibull,
    law_of,
)
from ..validate import repeated
from .source import Draft, Standby

_KINDS = {
    **{kind: kind for kind in ("and", "or", "fdep", "seq", "mutex")},
    **dict.fromkeys(("wsp", "csp", "hsp", "spare"), "spare"),
    **{kind + suffix: kind for kind in ("pand", "por") for suffix in ("", "-incl", "<=", "-excl", "<")},
}
_COUPLINGS = ("fdep", "pdep", "seq", "mutex")
_VOTING = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_UNSUPPORTED = {
    "sand": "SAND (a sequential AND, whose inputs start one after the other)",
    "rdep": "RDEP (a dependency that changes failure rates)",
    **dict.fromkeys(("insp", "inspection"), "an inspection module"),
    **dict.fromkeys(("ru", "ru_f", "ru_p", "ru_nd", "fcfs"), "a repair unit"),
    **dict.fromkeys(("rep", "replacement"), "a replacement module"),
}
_ONLY_ELSEWHERE = ("not", "nand", "nor", "xor", "iff", "imply")
_FIELDS = {"lambda": "rate", "prob": "probability", "phases": "phases", "shape": "shape", "rate": "scale"}
_FIELDS |= {"mean": "median", "stddev": "sigma"}
_LAWS: Sequence[list[str]] = (
    [],
    ["lambda"],
    ["prob"],
    ["lambda", "phases"],
    ["rate", "shape"],
    ["mean", "stddev"],
)
# Attributes that are supported only at the value that gives them no effect.
_WITHOUT_EFFECT = {"repl": ONE, "res": ZERO, "cov": ONE, "interval": ZERO}


@frozen(slots=True)
class Declaration:
    """An element in Galileo's words: a gate of some `kind`, or with no kind a basic event."""

    name: str
    place: Place
    kind: str = ""
    inputs: tuple[str, ...] = ()
    attributes: Mapping[str, str] = field(default_factory=dict)


def is_gate_type(word: str) -> bool:
    return word in _KINDS or bool(_VOTING.fullmatch(word))


def declare(declarations: Sequence[Declaration], symbols: Sequence[Parameter], draft: Draft) -> None:
    """Add the elements to the draft, with a note on each thing that had to be decided."""
    elements: dict[str, Declaration] = {}
    for each in declarations:
        if (first := elements.setdefault(each.name, each)) is not each:
            raise ModelError(f"{each.name} is defined twice (first at {first.place})", each.place)
    names = {symbol.name for symbol in symbols}
    gates: list[Gate] = []
    components: dict[str, Component] = {}
    dependencies: list[Dependency] = []
    for each in declarations:
        with located(each.place, "" if each.kind else each.name):
            if not each.kind:
                components[each.name] = _component(each, names, draft)
            elif each.kind in ("seq", "mutex"):
                kind: Literal["seq", "mutex"] = "seq" if each.kind == "seq" else "mutex"
                draft.couplings.append(Restriction(each.name, kind, each.inputs, each.place))
            elif each.kind not in _COUPLINGS:
                gates.append(_gate(each, elements, draft))
            elif len(each.inputs) < 2:
                raise ModelError(f"the {each.kind.upper()} {each.name} needs a trigger and a dependent event")
            elif each.kind == "pdep" and not each.attributes.get("prob"):
                raise ModelError(f"the PDEP {each.name} needs a probability, as in pdep=0.2")
            else:
                chance = _values(each.attributes, names).get("prob", ONE)
                dependencies.append(Dependency(each.inputs[0], each.inputs[1:], each.place, chance))
    _check_spares(gates, components)
    _check_repairs(gates, components, dependencies)
    _note_laws(list(components.values()), draft)
    draft.parameters += symbols
    draft.dependencies += dependencies
    draft.nodes += [*gates, *components.values()]
    draft.meant_for_use.update(components, (gate.name for gate in gates))


def _gate(element: Declaration, elements: Mapping[str, Declaration], draft: Draft) -> Gate:
    name, kind, place = element.name, element.kind, element.place
    if not is_gate_type(kind):
        raise ModelError(_refusal(name, kind))
    drawn = [each for each in element.inputs if each in elements and elements[each].kind in _COUPLINGS]
    inputs = tuple(each for each in element.inputs if each not in drawn)
    if drawn:
        kinds = {elements[each].kind for each in drawn}
        what = "an FDEP" if kinds == {"fdep"} else "a dependency or restriction"
        draft.note(place, drawn, f"{what} never fails, so it is left out of the inputs of {name}")
    if voting := _VOTING.fullmatch(kind):
        if voting[3] and int(voting[3]) != len(element.inputs):
            raise ModelError(f"the {kind} gate {name} has {len(element.inputs)} inputs")
        return Gate(name, "atleast", inputs, int(voting[1] or voting[2]), place=place)
    if kind in ("and", "or") and (twice := repeated(inputs)):
        draft.note(place, [twice], f"{name} lists it more than once, and it is one event")
        inputs = tuple(dict.fromkeys(inputs))
    if kind.endswith(("-excl", "<")):
        draft.untied.append(name)
    if _KINDS[kind] == "spare":
        draft.standbys.append(Standby(kind, inputs[1:], place, "dorm"))
    return Gate(name, cast(Kind, _KINDS[kind]), inputs, place=place)


def _refusal(name: str, kind: str) -> str:
    """No near spelling is offered: gate types that differ by a letter differ in meaning."""
    if unsupported := _UNSUPPORTED.get(re.sub(r"^[0-9]+|[0-9.]+$", "", kind.partition("=")[0].strip())):
        return f"{unsupported} is not supported: {name}"
    unknown = f"{name} has the unknown gate type {excerpt(kind)}"
    if kind in _ONLY_ELSEWHERE:
        return f"{unknown}; a model that negates can be written in TOML or Open-PSA"
    known = "and, or, votK, KofN, pand, por, wsp, csp, hsp, spare, fdep, pdep=P, seq and mutex"
    return f"{unknown}; the types are {known}"


def _values(attributes: Mapping[str, str], symbols: set[str]) -> dict[str, Expr]:
    values: dict[str, Expr] = {}
    for key, text in attributes.items():
        if key not in (known := [*_FIELDS, "dorm", "repair", *_WITHOUT_EFFECT]):
            raise ModelError(f"unknown attribute {key}{suggestion(key, known)}")
        # Here `t` and `pi` are names like any other.
        values[key] = expression(re.sub(r"\b(t|pi)\b", lambda match: quoted(match[0]), text))
        for symbol in sorted(values[key].parameters - symbols):
            raise ModelError(f"{symbol} is used but not defined; declare it with 'param {symbol};'")
        if values[key] != _WITHOUT_EFFECT.get(key, values[key]):
            raise ModelError(f"the attribute {key} is not supported, except as {key}={_WITHOUT_EFFECT[key]}")
    return values


def _component(element: Declaration, symbols: set[str], draft: Draft) -> Component:
    values = _values(element.attributes, symbols)
    given = sorted(values.keys() & _FIELDS.keys())
    if given not in _LAWS:
        raise ModelError(
            "give exactly one distribution: lambda, prob, lambda with phases, shape with rate, "
            "or mean with stddev"
        )
    fields = {_FIELDS[key]: values[key] for key in given}
    if "median" in fields:
        fields["median"] = apply("exp", fields["median"])
    if values.get("repair", ZERO) != ZERO:
        if given != ["lambda"]:
            raise ModelError("repair is supported only with an exponential lifetime")
        fields["repair"] = values["repair"]
    if "dorm" in values:
        draft.with_dormancy.add(element.name)
    return Component(element.name, law_of(fields), values.get("dorm", ONE), place=element.place)


def _note_laws(components: Sequence[Component], draft: Draft) -> None:
    readings = {
        Weibull: "the Weibull rate is read as Storm reads it, as the scale in 1 − exp(−(t/rate)^shape)",
        LogNormal: "mean and stddev are read as Storm reads them, as those of the lifetime's logarithm",
        Repairable: "repair is a rate and each event has its own crew; the figure is the probability of "
        "being down at the time, not of having failed by then",
    }
    for law, reading in readings.items():
        if found := [each for each in components if type(each.law) is law]:
            draft.note(found[0].place, [each.name for each in found], reading)


def _check_repairs(
    gates: Sequence[Gate], components: Mapping[str, Component], dependencies: Sequence[Dependency]
) -> None:
    """The format does not say whether a dependent event comes back with its trigger, or before it."""
    repaired = {name for name, each in components.items() if isinstance(each.law, Repairable)}
    inputs = {gate.name: gate.inputs for gate in gates}
    for dependency in dependencies if repaired else ():
        for name in inputs_first([dependency.trigger, *dependency.dependents], lambda n: inputs.get(n, ())):
            if name in repaired:
                cause = f"repair is not supported in or beneath a dependency, but one involves {name}"
                raise ModelError(cause, dependency.place)


def _check_spares(gates: list[Gate], components: dict[str, Component]) -> None:
    """Here a spare gate claims its first input like the others, so no two gates can start on one."""
    firsts: dict[str, Gate] = {}
    for gate in gates:
        for position, name in enumerate(gate.inputs if gate.kind == "spare" else ()):
            if not position and (other := firsts.setdefault(name, gate)) is not gate:
                cause = f"the spare gates {other.name} and {gate.name} both start on {name}"
                raise ModelError(f"a primary cannot be shared: {cause}", gate.place)
            unit = components.get(name)
            is_worn = unit and isinstance(unit.law, Weibull | LogNormal)
            if position and unit and is_worn and unit.dormancy not in (ZERO, ONE):
                law = "Weibull" if isinstance(unit.law, Weibull) else "log-normal"
                raise ModelError(f"a warm spare with a {law} lifetime ({name}) is not supported", unit.place)
