"""Claims about a model: a closed form for R(t), for all rates, or a requirement such as R(1000) >= 0.999."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from typing import Any

from formal import kernel as k
from formal.circuits.budget import Budget, Exhausted, Meter
from formal.claims.evaluation import ARITHMETIC, Evaluation, Point
from formal.claims.nodes import ClaimError, Node, Question, conjuncts, denominators, number, walk
from formal.claims.notation import restated, typed
from formal.claims.numbers import Undetermined, raised
from formal.claims.reader import read_question
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Model, Parameter, load, override, parameter
from formal.models.errors import suggestion
from formal.models.nodes import law_values
from formal.models.overrides import parse_overrides, targets
from formal.tactics import Proof, real
from formal.tactics.numerics import bounds
from theories.analysis import System
from theories.analysis.expressions import real_term, symbol, t
from theories.analysis.leaves import settled
from theories.claims.deciding import Background
from theories.claims.reports import advice_of
from theories.claims.solving import conclude
from theories.claims.translation import Translation, node_of
from theories.claims.verdicts import Verdict, judge

#: Reliability and failure probability; for a repairable system, availability and unavailability.
_WORKS = {"R": True, "F": False, "A": True, "U": False}
_MEASURES = dict.fromkeys(_WORKS, 1)
_HIGHEST_SHAPE = 10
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
    question = read_question(claim, assumptions, names, _MEASURES)
    explained = set(walk(*question.assumptions, *question.having("measure")))
    for node in question.having("time", "event", "real"):
        if node.value not in names and (node.op != "real" or node not in explained):
            source = next(each for each in (claim, *assumptions) if node.value in each)
            place = re.search(rf"(?<![\w.]){re.escape(node.value)}(?!\w)", source)
            cause = f"the model has no parameter, rate or probability named {node.value}"
            cause += suggestion(node.value, names)
            raise ClaimError(cause, source, place.start() + 1 if place else 0)
    if not question.having("measure"):
        raise ClaimError("the claim says nothing of the model: use R(t), F(t), A(t) or U(t)")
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
    model.require_data()
    names = _names(model)
    question = _read(claim, assumptions, names)
    written = {names[each]: each for each in question.names("real") if each in names}
    model, tied = _generalised(model, written, fixed)
    model = _with_equal_symbols(model, question, names)
    written = {**{name: _written(name) for name in model.symbols}, **written}
    nodes = {symbol(name): Node("real", value=form) for name, form in written.items()}
    try:
        system = System(model, top, Meter(Budget(seconds)))
        given = [node_of(each, nodes) for each in _ranges(system)]
        given += [node_of(symbol(name) == real_term(value), nodes) for name, value in tied.items()]
        times = {each.args[0]: _time(each.args[0]) for each in question.having("measure")}
        given += [Node(">=", (time, _ZERO)) for time, value in times.items() if value is None]
        for value in filter(None, times.values()):
            model.check_at(value)
        own, question = (
            question,
            replace(question, assumptions=tuple(dict.fromkeys([*given, *question.assumptions]))),
        )
        if system.reason:
            reason = f"the model's figures are computed and not proved, because of {system.reason}"
            return Verdict("undecided", restated(question), reason=reason)
        by_bounds = not system.symbols and None not in times.values() and not question.having("==", "!=")
        for enclosed in (True, False) if by_bounds else (False,):
            verdict = judge(question, seconds, _Measures(system, question, nodes, times, enclosed).background)
            if verdict.status != "undecided":
                break
        if verdict.warnings and given and own.assumptions:
            needs = ", ".join(map(typed, given))
            reason = f"the assumptions cannot hold together with what the model needs: {needs}"
            return Verdict("undecided", verdict.claim, reason=reason)
        return verdict
    except Exhausted as exhausted:
        return Verdict("undecided", restated(question), reason=advice_of(exhausted))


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


def _whole_powers(facts: Sequence[Theorem], given: Sequence[Term]) -> list[Theorem]:
    """A Weibull lifetime's power, where its shape is whole, as the product that a claim's `**` is."""
    found = []
    for term in k.subterms(*[each.conclusion for each in facts]):
        if (
            str(term.head) == "rpow"
            and term.args[1].head == "number"
            and term.args[1].data in range(1, _HIGHEST_SHAPE + 1)
        ):
            from theories.foundations.calculus.powers import rpow, rpow_add, rpow_one, zero_rpow

            base, count, x = term.args[0], int(term.args[1].data), k.Var("x", k.REAL)
            proof = Proof(k.IMPLIES(x >= 0, rpow(x, count) == x**count))
            proof.by(rpow_one(), zero_rpow(y=count), *[rpow_add(y=n, z=1) for n in range(1, count)])
            with suppress(k.Unproved):
                sign = conclude(base >= 0, map(k.assume, given), effort=1)
                found.append(k.modus_ponens(k.instantiate(proof.qed(), {x: base}), sign))
    return found


class _Measures:
    """The theorem behind each measure in a question: its bounds if `enclosed`, and else its closed form."""

    def __init__(
        self,
        system: System,
        question: Question,
        nodes: Mapping[Term, Node],
        times: Mapping[Node, Fraction | None],
        enclosed: bool,
    ) -> None:
        self._system, self._nodes = system, dict(nodes)
        self._nodes |= {k.Var(name, k.REAL): Node("real", value=name) for name in question.names("real")}
        terms = {node: term for term, node in nodes.items()}
        self._facts: dict[Node, Theorem] = {}
        for node in question.having("measure"):
            time, works = times[node.args[0]], _WORKS[node.value]
            if enclosed:
                fact = (system.reliability if works else system.failure)(time).theorem
                assert fact is not None
                terms[node] = fact.conclusion.args[0].args[1]
            else:
                fact = self._exactly(works, time, Translation(terms)(node.args[0]))
                terms[node] = fact.conclusion.args[0]
            self._facts[node] = fact
        facts = list(self._facts.values())
        facts += _whole_powers(facts, list(map(Translation(terms), question.assumptions)))
        self.background = Background(terms, facts, self._value)

    def _exactly(self, works: bool, time: Fraction | None, moment: Term) -> Theorem:
        general = self._system.formula_theorem() if works else self._system.failure_equation()
        moment = moment if time is None else real(time)
        return settled(k.instantiate(general, {t: moment}), moment >= 0)

    def _value(self, node: Node, reals: Mapping[str, Fraction], make: Callable[[Fraction], Any]) -> Any:
        fact = self._facts[node]
        if fact.conclusion.head is k.AND:
            lower, upper = map(make, bounds(fact))
            if not hasattr(lower, "union"):
                raise Undetermined
            return lower.union(upper)
        value: dict[Term, Any] = {}
        for part in k.subterms(fact.conclusion.args[1]):
            args, name = [value[each] for each in part.args], str(part.head)
            if part.head in ("number", "var"):
                value[part] = make(part.data if part.head == "number" else reals[self._nodes[part].value])
            elif part.head is k.NEG or part.head is k.EXP:
                value[part] = -args[0] if part.head is k.NEG else args[0].exp()
            elif name in ARITHMETIC or name == "rpow":
                value[part] = ARITHMETIC.get(name, raised)(*args)
            else:
                raise Undetermined
        return value[fact.conclusion.args[1]]
