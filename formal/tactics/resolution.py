"""Applying lemmas word for word, without the solver, for tactics that take thousands of like steps.

The examples take this lemma.

>>> from formal.tactics import REAL, Theory, Vars
>>> x, y = Vars("x y", REAL)
>>> sum_pos = Theory("Signs").theorem(given=[x > 0, y > 0], shows=x + y > 0, name="sum_pos")(lambda _: None)
>>> concluding(sum_pos, y + y > 0)
⊢ y > 0 ∧ y > 0 ⟹ y + y > 0
>>> given_that(sum_pos, 2 * y > 0)
⊢ 2·y > 0 ∧ y > 0 ⟹ 2·y + y > 0
>>> positive = k.assume(x > 0)
>>> forward(sum_pos, positive, positive)
x > 0 ⊢ x + x > 0
>>> backward(x + (x + x) > 0, lambda claim: concluding(sum_pos, claim), {x > 0: positive})
x > 0 ⊢ x + (x + x) > 0
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.statements import Lemma, unfold_once


def _instance(theorem: Theorem, *pairs: tuple[Term, Term]) -> Theorem:
    """The theorem at the values that make each pattern the term beside it. A misfit shows on use."""
    values, pending = {}, list(pairs)
    while pending:
        pattern, term = pending.pop()
        if pattern.head == "var":
            values[pattern] = term
        elif pattern.head is term.head:
            pending += zip(pattern.args, term.args, strict=True)
    return k.instantiate(theorem, values)


def concluding(lemma: Lemma, claim: Term) -> Theorem:
    """The instance of a lemma whose conclusion is the claim."""
    return _instance(lemma.theorem, (lemma.shows, claim))


def given_that(lemma: Lemma, claim: Term) -> Theorem:
    """The instance of a lemma that has the claim as its first hypothesis of that form."""
    return _instance(lemma.theorem, (next(each for each in lemma.given if each.head is claim.head), claim))


@cache
def _one_by_one(lemma: Lemma) -> Theorem:
    """A ⟹ B ⟹ C for A ∧ B ⟹ C, which saves joining the premises at each use."""
    conclusion = derived.apply(lemma.theorem, *map(k.assume, lemma.given))
    return reduce(lambda theorem, given: k.discharge(given, theorem), reversed(lemma.given), conclusion)


def forward(lemma: Lemma, *premises: Theorem, **values: Term) -> Theorem:
    """A lemma's conclusion from theorems of its hypotheses; `values` are for its other variables."""
    pairs = zip(lemma.given, (each.conclusion for each in premises), strict=True)
    named = ((each, values[each.data]) for each in lemma.variables if each.data in values)
    return reduce(k.modus_ponens, premises, _instance(_one_by_one(lemma), *pairs, *named))


def unfolding(claim: Term, position: int | None = None) -> Theorem:
    """⊢ (the claim with its own definition unfolded, or that of its argument at a position) ⟹ claim."""
    term = claim if position is None else claim.args[position]
    found = unfold_once(term)
    if found is None or found[1].conclusion.args[0] is not term:
        raise k.KernelError(f"no rule shows {claim}")
    equation = found[1]
    if position is not None:
        each = [equation if at == position else derived.reflexive(arg) for at, arg in enumerate(claim.args)]
        equation = derived.congruence(claim, each)
    body = equation.conclusion.args[1]
    return k.discharge(body, derived.transport(derived.symmetric(equation), k.assume(body)))


def _premises(rule: Theorem, claim: Term) -> Sequence[Term]:
    if rule.conclusion is claim:
        return ()
    if rule.conclusion.head is not k.IMPLIES or rule.conclusion.args[1] is not claim:
        raise k.KernelError(f"no rule shows {claim}")
    given = rule.conclusion.args[0]
    return given.args if given.head is k.AND else (given,)


def backward(claim: Term, rule: Callable[[Term], Theorem], known: dict[Term, Theorem]) -> Theorem:
    """Prove a claim from what is `known`, which grows. `rule` gives a goal, or an implication of it."""
    rules, pending = dict[Term, Theorem](), [claim]
    while pending:  # a stack, since terms may be nested deeper than Python's own allows
        goal = pending.pop()
        if goal is k.TRUE:
            known[goal] = derived.evident(goal)
        if goal not in known:
            if goal not in rules:
                rules[goal] = k.discharge(goal, k.assume(goal)) if goal.head is k.AND else rule(goal)
            premises = _premises(rules[goal], goal)
            if missing := [each for each in premises if each not in known]:
                pending += [goal, *missing]
            else:
                known[goal] = derived.apply(rules[goal], *map(known.__getitem__, premises))
    return known[claim]
