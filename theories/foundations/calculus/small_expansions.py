"""The expansion of a small model's reliability, checked so that other rates can recall most of the work.

To import sympy for the ring rule takes longer than all the rest of such a model's analysis. So that rule only
multiplies out the formula's shape, with a variable for each number and each exponential, and the checked
library keeps its theorem. What depends on the rates is then linear, and goes to the solver.
"""

from __future__ import annotations

from contextlib import suppress
from functools import reduce

from formal import kernel as k
from formal.algebra.rational_functions import Field, Limits, NoNormalForm, arithmetic, as_fraction, operands
from formal.algebra.rational_functions import product
from formal.tactics import Term, Theorem, derived, exp, real, recalling
from formal.tactics.syntax import replace
from theories.foundations.exponential import exp_of_parts

#: Beyond this, to merge like terms first, as `exp_equation` does, is quicker.
MOST_TERMS = 64
_MOST_FACTORS = 24


def small_expansion(expansion: Term, formula: Term, time: Term) -> Theorem | None:
    """⊢ expansion = formula. None unless the formula is a small polynomial in exponentials of number·time.

    >>> t = k.Var("t", k.REAL)
    >>> small_expansion(3 * exp(-t) - 3 * exp(-3 * t), 3 * exp(-t) * (1 - exp(-2 * t)), t)
    ⊢ 3·e^(−t) − 3·e^((−3)·t) = 3·e^(−t)·(1 − e^((−2)·t))
    >>> small_expansion(exp(-2 * t * t), exp(-t * t) ** 2, t)
    """
    with suppress(NoNormalForm, k.KernelError):
        parts = list(arithmetic(formula))
        leaves = [each for each in parts if not operands(each)]
        if any(each.head is k.DIV for each in parts) or not all(_is_plain(each, time) for each in leaves):
            return None
        varying = [each for each in leaves if each is not real(0) and each is not real(1)]
        names = {each: k.Var(f"factor′{i}", k.REAL) for i, each in enumerate(varying)}
        values, shape = {name: each for each, name in names.items()}, replace(formula, names)
        field = Field(shape, limits=Limits(2 * MOST_TERMS))
        polynomial = field.ratio(shape).top
        if not 0 < len(polynomial) <= MOST_TERMS or polynomial.total_degree() > _MOST_FACTORS:
            return None
        terms = []
        for powers, c in polynomial.terms():
            factors = [x for x, n in zip(field.atoms, powers, strict=False) for _ in range(n)]
            numbers = [x for x in factors if values[x].head == "number"]
            terms.append(([real(as_fraction(c)), *numbers], [x for x in factors if values[x].head is exp]))
        total = reduce(k.ADD, [product(numbers) * product(decays) for numbers, decays in terms])
        multiplied = k.instantiate(recalling.ring(total, shape), values)
        products = [[values[x] for x in decays] for _, decays in terms if decays]
        return derived.transitive(_collected(expansion, multiplied.conclusion.args[0], products), multiplied)
    return None


def _is_plain(leaf: Term, time: Term) -> bool:
    if leaf.head is not exp:
        return bool(leaf.head == "number")
    field = Field(leaf.args[0], time)
    return len(field.atoms) == 1 and bool((field.ratio(leaf.args[0]) / field.ratio(time)).number)


def _collected(expansion: Term, total: Term, products: list[list[Term]]) -> Theorem:
    """⊢ expansion = total, a sum of multiples of these products. Each is hidden from the solver."""
    proved: dict[Term, Theorem] = {}
    merged = {x.conclusion.args[1]: x for x in (_merged(factors, proved) for factors in products)}
    names = {each: k.Var(f"product′{i}", k.REAL) for i, each in enumerate(merged)}
    given = [merged[each].conclusion.args[0] == name for each, name in names.items()]
    rule = recalling.solve(derived.chain(*given, expansion == replace(total, names)))
    rule = k.instantiate(rule, {name: each for each, name in names.items()})
    return reduce(k.modus_ponens, merged.values(), rule)


def _merged(factors: list[Term], proved: dict[Term, Theorem]) -> Theorem:
    """⊢ e^(x + y + …) = e^x·e^y·…"""
    theorem = derived.reflexive(factors[0])
    for factor in factors[1:]:
        (whole, so_far), y = theorem.conclusion.args, factor.args[0]
        if (longer := so_far * factor) not in proved:
            x = whole.args[0]
            rule = exp_of_parts(z=x + y, x=x, y=y, a=so_far, b=factor)
            proved[longer] = derived.apply(rule, derived.reflexive(x + y), theorem, derived.reflexive(factor))
        theorem = proved[longer]
    return theorem
