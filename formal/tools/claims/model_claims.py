"""Claims about a model: a closed form for R(t), for all rates, or a requirement such as R(1000) >= 0.999."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from typing import Any

from formal.circuits.budget import Budget, Exhausted, Meter
from formal.kernel import Term
from formal.models import Component, Expr, Model, Parameter, Repairable, load, override, parameter
from formal.models.errors import suggestion
from formal.models.nodes import NEGATING_KINDS, law_values
from formal.models.overrides import parse_overrides, targets
from formal.tools.analysis.expressions import real_term, symbol
from formal.tools.analysis.system import System
from formal.tools.claims.ambiguity import SECONDS_FOR_A_READING, model_warnings
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.deciding.translation import node_of
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import (
    ClaimError,
    Node,
    Question,
    conjuncts,
    denominators,
    number,
    walk,
)
from formal.tools.claims.language.notation import restated, typed
from formal.tools.claims.language.numbers import Undetermined
from formal.tools.claims.language.reader import read_question
from formal.tools.claims.language.readings import constants
from formal.tools.claims.model_measures import MEASURES, Measured, mean_life
from formal.tools.claims.reports import advice_of
from formal.tools.claims.verdicts import Verdict, answer_of, judge

_ZERO = number(0)


def _written(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name != "t" else f"`{name}`"


def _main_field(component: Component) -> str | None:
    return next((field for field in ("rate", "probability") if field in law_values(component.law)), None)


def _names(model: Model) -> dict[str, str]:
    """What may be named in a claim, by how it is written: parameters, and components for their rates."""
    names = [*(name for name, each in model.components.items() if _main_field(each)), *model.parameters]
    return {form: name for name in names for form in (f"`{name}`", _written(name))}


def _read(claim: str, assumptions: Sequence[str], names: Mapping[str, str]) -> Question:
    question = read_question(claim, assumptions, names, MEASURES)
    explained = set(walk(*question.assumptions, *question.having("measure")))
    for node in question.having("time", "event", "real"):
        if node.value not in names and (node.op != "real" or node not in explained):
            source = next(each for each in (claim, *assumptions) if node.value in each)
            place = re.search(rf"(?<![\w.]){re.escape(node.value)}(?!\w)", source)
            cause = f"the model has no parameter, rate or probability named {node.value}"
            cause += suggestion(node.value, names)
            raise ClaimError(cause, source, place.start() + 1 if place else 0)
    if not question.having("measure"):
        raise ClaimError("the claim says nothing of the model: use R(t), F(t), A(t), U(t) or MTTF")
    return question


def _generalised(
    model: Model, named: Collection[str], fixed: Collection[str]
) -> tuple[Model, dict[str, Expr]]:
    """The model with the named values as symbols, and the values of those that are tied to others."""

    def value(name: str) -> Expr:
        if name in model.parameters:
            return model.parameters[name].value or parameter(name)
        return law_values(model.components[name].law)[str(_main_field(model.components[name]))]

    tied = {}
    order = {name: len(model.resolve(value(name)).parameters) + len(value(name).parameters) for name in named}
    for name in sorted(named, key=lambda each: (each not in model.parameters, order[each])):
        now = model.resolve(value(name))
        if now.uses_time:
            raise ClaimError(f"{name} varies with time, so it cannot be named in a claim")
        if name in model.symbols:
            continue
        if now.parameters or name in fixed or (name in model.parameters and model.parameters[name].settled):
            tied[name] = now
            continue
        nodes = dict(model.nodes)
        if name not in model.parameters:
            component = model.components[name]
            law = replace(component.law, **{str(_main_field(component)): parameter(name)})  # type: ignore[type-var]
            nodes[name] = replace(component, law=law)
        model = model.replace(
            nodes=nodes.values(), parameters={**model.parameters, name: Parameter(name)}.values()
        )
    return model, {name: model.resolve(value(name)) for name in tied}


def _with_equal_symbols(model: Model, question: Question, names: Mapping[str, str]) -> Model:
    """Equal rates have a closed form of their own, so symbols that are assumed equal become one."""
    for claim in conjuncts(*question.assumptions):
        if claim.op == "==" and all(each.op == "real" and each.value in names for each in claim.args):
            kept, other = (
                model.resolve(parameter(names[each.value])) if names[each.value] in model.parameters else None
                for each in claim.args
            )
            if kept and other and kept != other and {kept.name, other.name} <= set(model.symbols):
                model = override(model, {f"{other.name}.value": kept})
    return model


def _ranges(system: System) -> list[Term]:
    """What the model takes its symbols to satisfy."""
    found = list(system.conditions)
    for node in system.model.below(system.top):
        if isinstance(node, Component):
            values = {**law_values(node.law), "dormancy": node.dormancy}
            for field, value in ((field, system.model.resolve(each)) for field, each in values.items()):
                if value.parameters and not value.uses_time:
                    term = real_term(value)
                    found += [term >= 0, term <= 1] if field in ("probability", "dormancy") else [term > 0]
    return list(dict.fromkeys(found))


def prove_of_model(
    source: Model | str | PathLike[str],
    top: str | None,
    overrides: Mapping[str, Any] | Sequence[str],
    claim: str,
    assumptions: Sequence[str],
    seconds: float,
) -> Verdict:
    """Each parameter or component that the claim names stands for all its values, unless it is overridden."""
    model = override(source if isinstance(source, Model) else load(source, require_data=False), overrides)
    fixed = {name for each in parse_overrides(overrides) for name, _ in targets(model, each.target)}
    model.require_independent("a claim about a model")
    model.require_data()
    verdict = _verdict(model, top, fixed, claim, assumptions, seconds)
    reading = constants([claim, *assumptions], _names(model), exact=False)
    if verdict or not reading.added:
        return verdict
    try:
        budget = min(seconds, SECONDS_FOR_A_READING)
        other = _verdict(model, top, fixed, claim, [*assumptions, *reading.added], budget)
    except ClaimError:
        return verdict
    if other.warnings:  # the assumptions rule the constant out
        return verdict
    return replace(verdict, warnings=model_warnings(reading, answer_of(verdict), answer_of(other)))


def _verdict(
    model: Model,
    top: str | None,
    fixed: Collection[str],
    claim: str,
    assumptions: Sequence[str],
    seconds: float,
) -> Verdict:
    names = _names(model)
    question = _read(claim, assumptions, names)
    written = {names[each]: each for each in question.names("real") if each in names}
    model, tied = _generalised(model, written, fixed)
    model = _with_equal_symbols(model, question, names)
    written = {**{name: _written(name) for name in model.symbols}, **written}
    nodes = {symbol(name): Node("real", value=form) for name, form in written.items()}
    try:
        system = System(model, top, Meter(Budget(seconds)))
        return _judged(
            system, question, nodes, [symbol(name) == real_term(each) for name, each in tied.items()], seconds
        )
    except Exhausted as exhausted:
        return Verdict("undecided", restated(question), reason=advice_of(exhausted))
    except Undecided as undecided:
        return Verdict("undecided", restated(question), reason=str(undecided))


def _judged(
    system: System, own: Question, nodes: Mapping[Term, Node], tied: list[Term], seconds: float
) -> Verdict:
    measures = {each.value for each in own.having("measure")}
    parts = system.model.below(system.top)
    repaired = [each.name for each in parts if isinstance(getattr(each, "law", None), Repairable)]
    if repaired and measures & {"R", "F"}:
        raise ClaimError(
            f"{repaired[0]} is repaired, so what is proved of this model is its availability A(t) and its "
            "unavailability U(t). These are not its reliability R(t) and its failure probability F(t)"
        )
    if system.reason:
        raise Undecided(f"the model's figures are computed and not proved, because of {system.reason}")
    mean, conditions = mean_life(system) if "MTTF" in measures else (None, ())
    times = {time: _time(time) for each in own.having("measure") for time in each.args}
    for value in filter(None, times.values()):
        system.model.check_at(value)
    given = [node_of(each, nodes) for each in dict.fromkeys([*_ranges(system), *conditions, *tied])]
    given += [Node(">=", (time, _ZERO)) for time, value in times.items() if value is None]
    question = Question(own.claim, tuple(dict.fromkeys([*given, *own.assumptions])))
    by_bounds = not system.symbols and None not in times.values() and not question.having("==", "!=")
    for enclosed in (True, False) if by_bounds else (False,):
        verdict = judge(
            question, seconds, Measured(system, question, nodes, times, mean, enclosed).background
        )
        if verdict.status != "undecided":
            break
    if verdict.warnings and given and own.assumptions:
        needs = ", ".join(map(typed, given))
        raise Undecided(f"the assumptions cannot hold together with what the model needs: {needs}")
    if measures & {"R", "F"} and (
        any(leaf.recovers for leaf in system.leaves)
        or any(getattr(each, "kind", "") in NEGATING_KINDS for each in parts)
    ):
        note = (
            "this top event can cease to hold; R(t) and F(t) are about the instant t, not the time up to it"
        )
        return replace(verdict, notes=(*verdict.notes, note))
    return verdict


def _time(node: Node) -> Fraction | None:
    """The time at which a measure is taken, if it is a rational number."""
    if any(each.op == "measure" for each in walk(node)) or any(
        each.op != "number" for each in denominators(node)
    ):
        raise ClaimError(
            f"the time {typed(node)} must not hold a measure, or divide by anything but a number"
        )
    try:
        value = None if any(each.op == "real" for each in walk(node)) else Evaluation(Point()).rational(node)
    except Undetermined:
        raise ClaimError(f"the time {typed(node)} divides by 0") from None
    if value is not None and value < 0:
        raise ClaimError(f"the time {typed(node)} is negative")
    return value
