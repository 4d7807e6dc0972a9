"""Claims about models: a closed form for R(t), a requirement such as R(1000) >= 0.999, or a comparison."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from os import PathLike
from types import MappingProxyType
from typing import Any

from formal.circuits.budget import Budget, Exhausted, Meter
from formal.kernel import Term
from formal.models import Component, Expr, Model, ModelError, Parameter, Repairable, load, override, parameter
from formal.models.errors import suggestion
from formal.models.expr import watched
from formal.models.nodes import NEGATING_KINDS, Chain, ProofTested, law_values
from formal.models.overrides import apply_overrides, parse_overrides, targets
from formal.tools.analysis.expressions import real_term, symbol
from formal.tools.analysis.system import System
from formal.tools.claims.ambiguity import SECONDS_FOR_A_READING, model_warnings
from formal.tools.claims.comparisons import compares_designs
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.deciding.translation import node_of
from formal.tools.claims.language.binding import loose, substituted
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import (
    ClaimError,
    Node,
    Question,
    conjuncts,
    number,
    walk,
)
from formal.tools.claims.language.notation import restated, typed
from formal.tools.claims.language.numbers import Undetermined
from formal.tools.claims.language.reader import read_question
from formal.tools.claims.language.readings import constants
from formal.tools.claims.model_measures import MEASURES, Design, Measured, kind_of
from formal.tools.claims.reports import advice_of
from formal.tools.claims.verdicts import Verdict, answer_of, judge

_ZERO = number(0)
_IMPOSSIBLE = "the assumptions cannot hold together with what the model needs"


def _written(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name != "t" else f"`{name}`"


def _main_field(component: Component) -> str | None:
    return next((field for field in ("rate", "probability") if field in law_values(component.law)), None)


def _names(model: Model) -> dict[str, str]:
    """What may be named in a claim, by how it is written: parameters, and components for their rates."""
    names = [*(name for name, each in model.components.items() if _main_field(each)), *model.parameters]
    return {form: name for name in names for form in (f"`{name}`", _written(name))}


def _with_limits(question: Question) -> Question:
    """A(inf) is the limit as t → ∞, and U(inf) is 1 − A(inf)."""
    limits = {}
    for each in question.having("measure"):
        if each.args and each.args[0].op == "infinity":
            works = each.value.replace("F", "R").replace("U", "A")
            limit = Node("measure", (Node("infinity"),), works)
            limits[each] = limit if works == each.value else Node("sum", (number(1), limit), "+-")
    claim, *assumptions = (substituted(each, limits) for each in (question.claim, *question.assumptions))
    return Question(claim, tuple(assumptions))


def _read(
    claim: str, assumptions: Sequence[str], names: Mapping[str, str], suffixes: Sequence[str]
) -> Question:
    measures = {name + each: count for each in suffixes for name, count in MEASURES.items()}
    if not suffixes[0] and compares_designs(claim) and not set(re.findall(r"MTTF\d+", claim)) & set(names):
        raise ClaimError("R1(t), R2(t) and the like speak of several models: give --model once for each")
    question = _with_limits(read_question(claim, assumptions, names, measures))
    if bound := next(filter(loose, question.having("measure")), None):
        raise ClaimError(
            f"{typed(bound)} cannot stand under a sum, an integral, a derivative or a limit. "
            "Prove a formula for it first, and put that in its place"
        )
    explained = set(walk(*question.assumptions, *question.having("measure")))
    for node in question.having("time", "event", "real"):
        if node.value not in names and (node.op != "real" or node not in explained):
            source = next(each for each in (claim, *assumptions) if node.value in each)
            place = re.search(rf"(?<![\w.]){re.escape(node.value)}(?!\w)", source)
            cause = f"the model has no parameter, rate or probability named {node.value}"
            cause += suggestion(node.value, names)
            raise ClaimError(cause, source, place.start() + 1 if place else 0)
    if not question.having("measure"):
        usable = "R(t), F(t), A(t), U(t) or MTTF" + (
            ", with the number of a model, as in R1(t)" * bool(suffixes[0])
        )
        raise ClaimError(f"the claim says nothing of the model: use {usable}")
    return question


def _value(model: Model, name: str) -> Expr:
    if name in model.parameters:
        return model.parameters[name].value or parameter(name)
    return law_values(model.components[name].law)[str(_main_field(model.components[name]))]


def _generalised(
    model: Model, named: Collection[str], fixed: Collection[str]
) -> tuple[Model, dict[str, Expr]]:
    """The model with the named values as symbols, and the values of those that are tied to others."""

    def value(name: str) -> Expr:
        return _value(model, name)

    tied = {}
    order = {name: len(model.resolve(value(name)).parameters) + len(value(name).parameters) for name in named}
    for name in sorted(named, key=lambda each: (each not in model.parameters, order[each])):
        now = model.resolve(value(name))
        if now.uses_time:
            raise ClaimError(f"{name} varies with time, so it cannot be named in a claim")
        if watched(now):
            raise ClaimError(f"{name} depends on what has failed, so it cannot be named in a claim")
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
                if value.parameters and not value.uses_time and not watched(value):
                    term = real_term(value)
                    found += [term >= 0, term <= 1] if field in ("probability", "dormancy") else [term > 0]
    return list(dict.fromkeys(found))


def _overridden(
    sources: Sequence[Model | str | PathLike[str]], overrides: Mapping[str, Any] | Sequence[str]
) -> tuple[list[Model], set[str]]:
    """Each override goes to the models that have its name. Also returns the names that are set."""
    models = [each if isinstance(each, Model) else load(each, require_data=False) for each in sources]
    entries = parse_overrides(overrides)
    known = [[each for each in entries if any(targets(model, each.target))] for model in models]
    strays = [each for each in entries if not any(each in own for own in known)]
    models = [apply_overrides(model, [*own, *strays]) for model, own in zip(models, known, strict=True)]
    for model in models:
        model.require_data()
    return models, {name for model in models for each in entries for name, _ in targets(model, each.target)}


def prove_of_model(
    source: Model | str | PathLike[str] | Sequence[Model | str | PathLike[str]],
    top: str | None,
    overrides: Mapping[str, Any] | Sequence[str],
    claim: str,
    assumptions: Sequence[str],
    seconds: float,
) -> Verdict:
    """Each parameter or component that the claim names stands for all its values, unless it is overridden."""
    sources = [source] if isinstance(source, Model | str | PathLike) else list(source)
    if not sources:
        raise ClaimError("the list of models is empty")
    models, fixed = _overridden(sources, overrides)
    decided = partial(_verdict, models, top, fixed, claim)
    verdict = (
        _compared(models, fixed, partial(decided, assumptions), seconds)
        if models[1:]
        else decided(assumptions, seconds)
    )
    reading = constants([claim, *assumptions], _all_names(models), exact=False)
    if verdict or not reading.added:
        return verdict
    try:
        other = decided([*assumptions, *reading.added], min(seconds, SECONDS_FOR_A_READING))
    except ClaimError:
        return verdict
    if other.warnings:  # the assumptions rule the constant out
        return verdict
    return replace(verdict, warnings=model_warnings(reading, answer_of(verdict), answer_of(other)))


def _all_names(models: Sequence[Model]) -> dict[str, str]:
    return {form: name for model in models for form, name in _names(model).items()}


def _common_values(models: Sequence[Model], fixed: Collection[str]) -> dict[str, Fraction]:
    """The names whose value is a plain number, and the same in each model that has them."""
    found: dict[str, set[Fraction | None]] = {}
    for model in models:
        for name in set(_names(model).values()) - set(fixed):
            found.setdefault(name, set()).add(_value(model, name).value)
    return {
        name: value for name, (value, *others) in sorted(found.items()) if value is not None and not others
    }


def _compared(
    models: Sequence[Model], fixed: Collection[str], decided: Callable[..., Verdict], seconds: float
) -> Verdict:
    """A comparison is first tried for all rates, since that theorem covers the models' own."""
    general = None
    if values := _common_values(models, fixed):
        with suppress(ClaimError, ModelError):
            general = decided(seconds / 2, values)
    if general and not general.warnings:
        return replace(
            general, notes=(*general.notes, "it holds for all these values, and not only for the models' own")
        )
    verdict = decided(seconds / 2 if values else seconds)
    if not verdict or general is None:
        return verdict
    note = "it is proved at the models' own values of what the claim does not name; for all values it is "
    if general.counterexample:
        return replace(verdict, notes=(*verdict.notes, f"{note}false, {general.counterexample.lines()[0]}"))
    return replace(verdict, notes=(*verdict.notes, f"{note}undecided"))


def _verdict(
    models: Sequence[Model],
    top: str | None,
    fixed: Collection[str],
    claim: str,
    assumptions: Sequence[str],
    seconds: float,
    freed: Mapping[str, Fraction] = MappingProxyType({}),
) -> Verdict:
    """The `freed` names stand for all values too, as long as those include the ones that are given."""
    names, suffixes = _all_names(models), [str(i) for i in range(1, len(models) + 1)] if models[1:] else [""]
    question = _read(claim, assumptions, names, suffixes)
    named = {names[each]: each for each in question.names("real") if each in names}
    freed = {name: value for name, value in freed.items() if name not in named}
    written = {**{name: _written(name) for name in freed}, **named}
    designs, tied, meter = dict[Node, Design](), [], Meter(Budget(seconds))
    try:
        for suffix, model in zip(suffixes, models, strict=True):
            own = set(_names(model).values())
            model, values = _generalised(model, [each for each in (*named, *freed) if each in own], fixed)
            model = _with_equal_symbols(model, question, names)
            written = {**{name: _written(name) for name in model.symbols}, **written}
            tied += [symbol(name) == real_term(each) for name, each in values.items()]
            if used := [each for each in question.having("measure") if each.value == kind_of(each) + suffix]:
                designs |= dict.fromkeys(used, Design(System(model, model.asked(top), meter), suffix))
        nodes = {symbol(name): Node("real", value=form) for name, form in written.items()}
        point = Point(reals={written[name]: value for name, value in freed.items()})
        return _judged(designs, question, nodes, tied, seconds, point)
    except Exhausted as exhausted:
        return Verdict("undecided", restated(question), reason=advice_of(exhausted))
    except Undecided as undecided:
        return Verdict("undecided", restated(question), reason=str(undecided))


def _needs(design: Design, measures: Sequence[Node]) -> list[Term]:
    """The conditions on the symbols under which the model has these measures."""
    system = design.system
    parts = system.model.below(system.top)
    if system.wiring and _may_cease(system):  # a repaired trigger brings its dependents back
        parts += [system.wiring.nodes[name] for name in system.wiring.influencing([system.root])]
    repaired = [x.name for x in parts if isinstance(x, Component) and _is_repaired(x)]
    if repaired and {"R", "F"} & set(map(kind_of, measures)):
        raise ClaimError(
            f"{repaired[0]} is repaired, so what is proved of this model is its availability A(t) and its "
            "unavailability U(t). These are not its reliability R(t) and its failure probability F(t)"
        )
    is_timed = any(each.args and each.args[0].op != "infinity" for each in measures)
    if system.reason and (is_timed or not any(leaf.part for leaf in system.leaves)):
        raise Undecided(f"the model's figures are computed and not proved, because of {system.reason}")
    found = _ranges(system)
    for each in measures:
        if not each.args or each.args[0].op == "infinity":
            found += (design.long_run(exact=False) if each.args else design.mean_life)[1]
        elif value := _time(each.args[0]):
            system.model.check_at(value)
    return found


def _is_repaired(node: Component) -> bool:
    return isinstance(node.law, Repairable | ProofTested) or (
        isinstance(node.law, Chain) and node.law.recovers
    )


def _may_cease(system: System) -> bool:
    return any(leaf.recovers for leaf in system.leaves) or any(
        getattr(each, "kind", "") in NEGATING_KINDS for each in system.model.below(system.top)
    )


def _require_covered(given: Sequence[Node], covered: Point) -> None:
    for each in given:
        names = {part.value for part in walk(each) if part.op == "real"}
        if names & set(covered.reals):
            with suppress(Undetermined):
                if Evaluation(covered).holds(each):
                    continue
            raise Undecided(f"the models' own values need not meet {typed(each)}")


def _judged(
    designs: Mapping[Node, Design],
    own: Question,
    nodes: Mapping[Term, Node],
    tied: list[Term],
    seconds: float,
    covered: Point,
) -> Verdict:
    each_design = {design: [m for m in designs if designs[m] is design] for design in designs.values()}
    needs = [each for design, measures in each_design.items() for each in _needs(design, measures)]
    given = [node_of(each, nodes) for each in dict.fromkeys([*needs, *tied])]
    _require_covered(given, covered)
    times = {time: _time(time) for each in designs for time in each.args if time.op != "infinity"}
    symbolic = any(each.system.symbols for each in each_design)
    by_bounds = not symbolic and None not in times.values() and not own.having("==", "!=")
    timed = (each.system for measure, each in designs.items() if times.keys() & set(measure.args))
    chain = next((leaf.name for system in timed for leaf in system.leaves if leaf.part), "")
    if chain and not by_bounds:
        raise Undecided(f"{chain} is a Markov chain, of which only bounds at given times are proved")
    for enclosed in (True,) if chain else (True, False) if by_bounds else (False,):
        measured = Measured(designs, Question(own.claim, (*given, *own.assumptions)), nodes, times, enclosed)
        needed = [*given, *(Node(">=", (time, _ZERO)) for time in measured.unsigned)]
        question = Question(own.claim, tuple(dict.fromkeys([*needed, *own.assumptions])))
        verdict = judge(question, seconds, measured.background)
        if verdict.status != "undecided":
            break
    if verdict.warnings and needed:
        raise Undecided(f"{_IMPOSSIBLE}: {', '.join(map(typed, dict.fromkeys(needed)))}")
    if any(kind_of(measure) in ("R", "F") and _may_cease(each.system) for measure, each in designs.items()):
        note = (
            "this top event can cease to hold; R(t) and F(t) are about the instant t, not the time up to it"
        )
        return replace(verdict, notes=(*verdict.notes, note))
    return verdict


def _time(node: Node) -> Fraction | None:
    """The time at which a measure is taken, if it is a rational number."""
    try:
        is_open = any(each.op in ("real", "whole", "measure") for each in walk(node))
        value = None if is_open else Evaluation(Point()).rational(node)
    except Undetermined:
        raise ClaimError(f"the time {typed(node)} divides by 0") from None
    if value is not None and value < 0:
        raise ClaimError(f"the time {typed(node)} is negative")
    return value
