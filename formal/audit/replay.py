"""A solver obligation, decided again by cvc5.

It is confirmed if cvc5 finds it, or some of its formulas, unsatisfiable. It is contradicted only if
cvc5 finds all of it satisfiable: that a part of it is satisfiable says nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import z3

from formal import kernel as k
from formal.audit.obligations import Obligation
from formal.audit.second_solver import SecondSolver
from formal.audit.smtlib import has_binder, smtlib
from formal.kernel import Term

_STRICT = {"strict-parsing": "true"}
_HARDER = (
    {"nl-ext": "none", "nl-cov": "true", "nl-cov-force": "true"},
    {"nl-ext-tplanes": "true", "nl-cov": "false", "enum-inst": "true"},
    {"enum-inst": "true", "user-pat": "use", "simplification": "none"},
)


class Replayed(NamedTuple):
    """`verdict` is "confirmed", "undecided" or "contradicted"; `method` says which attempt gave it."""

    verdict: str
    method: str


class Form(NamedTuple):
    """A script for an obligation, and what cvc5 made of exactly that script."""

    script: str
    verdict: str
    premises: str = "all"
    is_standard: bool = True


class _Attempt(NamedTuple):
    method: str
    script: str
    whole: bool
    options: dict[str, str]
    seconds: float


def _needed(formulas: Sequence[Term]) -> list[Term]:
    """The formulas that z3 needed. This is a hint: a wrong one can only leave the obligation undecided."""
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=4_000_000, timeout=60_000, mbqi=False)
    solver.set("core.minimize", True)
    asserted = list(z3.parse_smt2_string(k.Script(formulas).text, ctx=solver.ctx))
    labels = [z3.FreshBool(ctx=solver.ctx) for _ in formulas]
    solver.add(*asserted[: -len(formulas)], *map(z3.Implies, labels, asserted[-len(formulas) :]))
    if solver.check(*labels) != z3.unsat:
        return list(formulas)
    core = {each.get_id() for each in solver.unsat_core()}
    return [formula for formula, label in zip(formulas, labels, strict=True) if label.get_id() in core]


def _in_finite_sets(formulas: Sequence[Term]) -> str | None:
    """Without binders a set can be cut down to the finitely many points that tell the sets apart."""
    has_sets = any(k.is_set(each.sort) for each in k.subterms(*formulas))
    return smtlib(formulas, finite_sets=True) if has_sets and not has_binder(formulas) else None


def _attempts(obligation: Obligation) -> Iterator[_Attempt]:
    yield _Attempt("as exported", obligation.script, True, _STRICT | {"rlimit-per": "60000"}, 2)
    if finite := _in_finite_sets(obligation.formulas):
        yield _Attempt("with cvc5's own sets", finite, True, {"rlimit-per": "100000"}, 2)
    needed = _needed(obligation.formulas)
    scripts = list(filter(None, [_in_finite_sets(needed), smtlib(needed)]))
    whole = len(needed) == len(obligation.formulas)
    for script in scripts:
        yield _Attempt("with more time" if whole else "with fewer premises", script, whole, {}, 2)
    for options in _HARDER:
        yield _Attempt("with other options", scripts[0], whole, options, 2)


def replay(obligation: Obligation, solver: SecondSolver) -> Replayed:
    """Try a few ways, each within a limit, until one decides."""
    note = "no attempt decided"
    for attempt in _attempts(obligation):
        answer = solver.check(attempt.script, attempt.options, attempt.seconds)
        if answer == "unsat":
            return Replayed("confirmed", attempt.method)
        if answer == "sat" and attempt.whole:
            return Replayed("contradicted", attempt.method)
        if answer not in ("sat", "unknown"):
            note = answer
    return Replayed("undecided", note)


def _forms(obligation: Obligation) -> Iterator[Form]:
    """Standard scripts come first, since every solver reads them."""
    yield Form(obligation.script, "undecided")
    needed = _needed(obligation.formulas)
    premises = "all" if len(needed) == len(obligation.formulas) else "needed"
    standard = Form(smtlib(needed), "undecided", premises)
    if premises != "all":
        yield standard
    if finite := _in_finite_sets(obligation.formulas):
        yield Form(finite, "undecided", is_standard=False)
    fewest = standard
    if finite := _in_finite_sets(needed):
        fewest = Form(finite, "undecided", premises, is_standard=False)
        if premises != "all":
            yield fewest
    for options in _HARDER:
        lines = "".join(f"(set-option :{name} {value})\n" for name, value in options.items())
        yield fewest._replace(script=lines + fewest.script, is_standard=False)


def confirmed_form(obligation: Obligation, solver: SecondSolver) -> Form:
    """The first script that cvc5 decides as it stands, with no setting from outside; else the whole one."""
    for form in _forms(obligation):
        answer = solver.check(form.script, {"rlimit-per": "400000"}, 2)
        if answer == "unsat":
            return form._replace(verdict="confirmed")
        if answer == "sat" and form.premises == "all":
            return form._replace(verdict="contradicted")
    return Form(obligation.script, "undecided")
