"""What the library says about the atoms of a goal: their signs, their order and their bounds."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations, permutations

from formal import kernel as k
from formal.tactics import Term, Theorem, derived, exp, ln
from formal.tools.claims.analytic.algebra import atoms_of, canonical, having, unknowns_of
from formal.tools.claims.analytic.context import Context
from formal.tools.claims.deciding.identities import Algebra
from formal.tools.claims.deciding.solving import DeferredProofs
from theories.claims.binomials import binomial_nonneg, power_bounds
from theories.claims.estimates import exp_sign, exp_taylor, ln_sign
from theories.claims.lemmas import exp_against_exp
from theories.claims.steps import unfolded
from theories.fault_trees.voting import binomial
from theories.foundations.axioms import exp_ln, one_add_le_exp
from theories.foundations.calculus.gamma import gamma_fn, gamma_fn_pos
from theories.foundations.calculus.powers import rpow, rpow_nonneg, rpow_pos, sqrt, sqrt_mul_self
from theories.foundations.calculus.special_values import enclose_special
from theories.foundations.calculus.sums import factorial, one_le_factorial, power_le_power
from theories.foundations.exponential import (
    exp_le_of_le,
    exp_lt_of_lt,
    exp_of_opposite,
    exp_pos,
    exp_zero,
    ln_tangent,
)
from theories.foundations.numbers import absolute, power

_HIGHEST_POWER = 12
_MOST_PAIRED = 6


def of_atom(context: Context, atom: Term) -> list[Theorem | None]:
    """Its sign, and its value if it is closed. None stands for a fact whose condition is not shown."""
    head, args = atom.head, atom.args
    found: list[Theorem | None] = []
    if head in (exp, ln, gamma_fn) and not k.free_variables(atom):
        with suppress(k.KernelError):
            found.append(enclose_special(atom, 64))
    if head is exp:
        found.append(exp_sign(x=args[0]))
    elif head is ln:
        found.append(ln_sign(x=args[0]))
    elif head is sqrt:
        found.append(sqrt_mul_self(x=args[0]))
    elif head is rpow:
        found += [lemma(x=args[0], y=args[1]) for lemma in (rpow_pos, rpow_nonneg)]
    elif head is gamma_fn:
        found.append(gamma_fn_pos(r=args[0]))
    elif head is power:
        found += [context.granted(power_bounds(x=args[0], n=args[1])), context.holds(args[1] >= 1)]
    elif head is factorial:
        found.append(context.granted(one_le_factorial(n=args[0])))
    elif head is binomial:
        found.append(context.granted(binomial_nonneg(n=args[0], k=args[1])))
    return found


def of_functions(context: Context, claims: Sequence[Term]) -> list[Theorem]:
    """The facts about roots, logarithms and the like, for a procedure that knows only algebra and exp."""
    found = [
        fact for atom in having(list(claims), ln, sqrt, rpow, gamma_fn) for fact in of_atom(context, atom)
    ]
    return [*filter(None, found), *map(unfolded, having(list(claims), absolute))]


def basis(context: Context, exponentials: Sequence[Term], highest: int | None = None) -> list[Theorem]:
    """Equations that write these exponentials by independent ones."""
    if len(exponentials) < 2:
        return []
    deferred = DeferredProofs()
    equations = Algebra(deferred, context.require).exponentials(exponentials, highest)
    return [deferred.discharge(each, context.budget) for each in equations]


def _order(context: Context, first: Term, second: Term) -> list[Theorem]:
    """How two exponentials compare, if their exponents do."""
    for low, high in ((first, second), (second, first)):
        x, y = low.args[0], high.args[0]
        if found := context.granted(exp_lt_of_lt(x=x, y=y)) or context.granted(exp_le_of_le(x=x, y=y)):
            return [found]
    return []


def by_exponentials(context: Context, goal: Term) -> Theorem | None:
    """With the order of the exponents settled first, which leaves the solver far fewer unknowns."""
    exponentials = [each for each in atoms_of(*goal.args) if each.head is exp]
    logarithms = having([goal, *context.facts], ln)
    if not exponentials or len(exponentials) + len(logarithms) > _MOST_PAIRED:
        return None
    found = basis(context, exponentials, _HIGHEST_POWER)
    made = {each.conclusion.args[0] for each in found}
    free = [
        each for each in atoms_of(*exponentials, *(f.conclusion.args[1] for f in found)) if each not in made
    ]
    landmarks = {exp(0): exp_zero.theorem}
    for each in logarithms:
        if undone := context.granted(exp_ln(x=each.args[0])):
            opposite = exp_of_opposite(z=-each, x=each, a=each.args[0])
            landmarks |= {
                exp(each): undone,
                exp(-each): derived.apply(opposite, derived.reflexive(-each), undone),
            }
    for first, second in [*combinations(free, 2), *((a, b) for a in free for b in landmarks)]:
        orders = _order(context, first, second)
        found += [*orders, landmarks[second]] if orders and second in landmarks else orders
    found += [exp_pos(x=each.args[0]) for each in free]
    unknowns = set(unknowns_of(goal, *[each.conclusion for each in found]))
    return context.solve(
        goal, found + [f for c, f in context.facts.items() if set(unknowns_of(c)) <= unknowns]
    )


def relations(context: Context, claims: Sequence[Term]) -> list[Theorem]:
    """How the exponentials, logarithms and powers of the claims compare, and their tangents at 0 and 1."""
    logarithms, exponentials = having(list(claims), ln), having(list(claims), exp)
    undone = [exp_ln(x=each.args[0]) for each in logarithms] if exponentials else []
    inverses = [exp(sign) for each in logarithms for sign in (each, canonical(-each))] if exponentials else []
    found = undone + basis(context, list(dict.fromkeys([*inverses, *exponentials])), _HIGHEST_POWER)
    made = [each for each in having([f.conclusion for f in found], exp) if each not in set(exponentials)]
    found += [exp_sign(x=each.args[0]) for each in made] + [one_add_le_exp(x=e.args[0]) for e in exponentials]
    pairs = [*combinations(exponentials, 2), *((a, b) for a in exponentials for b in inverses if a is not b)]
    for first, second in pairs if len(exponentials) + len(logarithms) <= _MOST_PAIRED else ():
        found += derived.split(exp_against_exp(x=first.args[0], y=second.args[0]))[:2]
    arguments = [each.args[0] for each in logarithms[:_MOST_PAIRED]]
    found += [ln_tangent(x=a, y=b) for a, b in permutations(arguments, 2)]
    found += [ln_tangent(x=each, y=1) for each in arguments] + [ln_sign(x=1)] * bool(arguments)
    for first, second in permutations(having(list(claims), power)[:_MOST_PAIRED], 2):
        if first.args[1] is second.args[1]:
            rule = power_le_power(x=first.args[0], y=second.args[0], n=first.args[1])
            found += filter(None, [context.granted(rule)])
    return found


def taylor_bounds(goal: Term, known: Sequence[Term]) -> list[Theorem]:
    """Bounds of the degrees 1 to 3 on each exponential, and its tangent at each that is known of."""
    own = [each.args[0] for each in having([goal], exp) if k.free_variables(each)]
    others = [each.args[0] for each in having(list(known), exp)][:_MOST_PAIRED]
    pairs = [(a, b) for x in own for y in others if x is not y for a, b in ((x, y), (y, x))]
    return [exp_taylor(x=x) for x in own] + [derived.conjunct(exp_against_exp(x=x, y=y), 2) for x, y in pairs]
