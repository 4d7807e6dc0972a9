"""Supplies the solver with bounds and comparisons for the exponentials in a claim."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived, exp, real
from formal.tactics.arithmetic import atoms, conclude, is_linear
from formal.tactics.syntax import replace as replace_terms
from formal.tools.claims.deciding.identities import Algebra, exponentials_in
from formal.tools.claims.deciding.solving import Budget, DeferredProofs, Undecided, find_model
from theories.claims.lemmas import exp_against_exp, x, y
from theories.foundations.exponential import exp_pos, exp_zero

HIGHEST_POWER_FOR_SOLVER = 12
MAX_PAIRED_EXPONENTIALS = 12


class ExponentialFacts:
    def __init__(self, algebra: Algebra, deferred: DeferredProofs) -> None:
        self._algebra, self._deferred = algebra, deferred

    def decaying(self, claim: Term, known: Sequence[Theorem], budget: Budget) -> list[Theorem]:
        """⊢ 0 < exp(u) ≤ 1 for each exponential of the claim whose u is easily seen not to be positive."""
        plain, found = [each for each in known if is_linear(each.conclusion)], []
        for each in atoms(claim):
            if each.head is k.EXP:
                denial = [each.args[0] > 0, *(fact.conclusion for fact in plain)]
                with suppress(Undecided):
                    if find_model(denial, Budget(budget.left(), quick=True)) is None:
                        in_unit = k.And(each > 0, each <= 1)
                        found.append(
                            self._deferred.defer(in_unit, partial(self._in_unit, in_unit, each, plain))
                        )
        return found

    def _in_unit(self, fact: Term, exponential: Term, known: Sequence[Theorem]) -> Theorem:
        (exponent,) = exponential.args
        order = derived.conjunct(self._against(exponential, exp(0)), 1)
        facts = [conclude(exponent <= 0, known), order, exp_pos(x=exponent), exp_zero.theorem]
        return conclude(fact, facts)

    def general(self, exponentials: Sequence[Term]) -> list[Theorem]:
        """How they are made of each other, their signs, and their order."""
        if not exponentials:
            return []
        facts = self._algebra.exponentials(exponentials, HIGHEST_POWER_FOR_SOLVER)
        everything = exponentials_in(*exponentials, *[f.conclusion for f in facts])
        facts += [exp_zero.theorem, *(exp_pos(x=each.args[0]) for each in everything)]
        facts += [self._against(each, exp(0)) for each in everything]
        facts += [k.enclose(each) for each in everything if not k.free_variables(each) and _is_modest(each)]
        if len(exponentials) <= MAX_PAIRED_EXPONENTIALS:
            pairs = combinations([each for each in exponentials if k.free_variables(each)], 2)
            facts += [derived.conjunct(self._against(*pair), i) for pair in pairs for i in (0, 1)]
            closed = [each for each in exponentials if not k.free_variables(each)]
            facts += [self._against(a, b) for a in exponentials if k.free_variables(a) for b in closed]
        return facts

    def _against(self, first: Term, second: Term) -> Theorem:
        values = {x: first.args[0], y: second.args[0]}
        fact = k.substitute(exp_against_exp.statement, values)
        return self._deferred.defer(fact, lambda: k.instantiate(exp_against_exp.theorem, values))

    def tangents(self, exponentials: Sequence[Term], values: Mapping[Term, Any]) -> list[Theorem]:
        """What exp really is near the exponents at which the solver has made up its values."""
        facts = []
        for each in exponentials:
            with suppress(k.KernelError):
                numbers = {
                    part: real(Fraction(values.get(part, 0)))
                    for part in [*atoms(each.args[0]), *k.free_variables(each)]
                    if part.sort is k.REAL
                }
                exponent = k.enclose(replace_terms(each.args[0], numbers), 16).conclusion.args[0].args[0]
                if k.free_variables(each) and abs(exponent.data) < 200:
                    facts += [k.enclose(exp(exponent), 32), self._against(each, exp(exponent))]
        return facts


def _is_modest(closed: Term) -> bool:
    """Whether the bounds of a closed exponential are short enough for the solver."""
    try:
        return bool(abs(k.enclose(closed.args[0], 16).conclusion.args[0].args[0].data) < 2000)
    except k.KernelError:
        return False
