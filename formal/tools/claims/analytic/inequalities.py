"""Inequalities with exp and ln: by Taylor bounds, by monotonicity, and by bisection in ball arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from formal import kernel as k
from formal.algebra.rational_functions import product
from formal.tactics import Lambda, Term, Theorem, Vars, derived, exp, ln, real
from formal.tactics.syntax import with_arguments
from formal.tools.claims.analytic import facts
from formal.tools.claims.analytic.algebra import atoms_of, canonical, factors, having, separated, varies
from formal.tools.claims.analytic.calculus import slope_of
from formal.tools.claims.analytic.context import Context, Stuck, schema
from formal.tools.claims.analytic.prover import DEAD_ENDS, Inapplicable, by_arithmetic, by_cases, show, use
from formal.tools.claims.analytic.samples import bounds_on, truth_at, value_at
from formal.tools.claims.analytic.signs import signs
from formal.tools.claims.language.numbers import Undetermined
from theories.claims.estimates import le_of_slope, lt_of_slope
from theories.claims.lemmas import exp_against_exp
from theories.foundations.exponential import ln_tangent
from theories.foundations.numbers import power

_HALVINGS = 12
_a, _b, _c, _d = Vars("a b c d", k.REAL)


def _curved(goal: Term, *heads: object) -> list[Term]:
    found = [each for each in having([goal], *heads) if k.free_variables(each)]
    if not found or goal.head not in (k.LE, k.LT):
        raise Inapplicable
    return found


def by_taylor(context: Context, goal: Term, depth: int) -> Theorem:
    _curved(goal, exp)
    return by_arithmetic(context, goal, *facts.taylor_bounds(goal, list(context.facts)))


def _cores(context: Context, gap: Term, x: Term) -> Iterator[tuple[Term, Term]]:
    """Ways to write the gap as a positive factor times a core, whose derivative may be simpler."""
    number, found = factors(gap)
    positive, kept = [], [real(1 if number > 0 else -1)]
    for factor, count in found:
        sign = next((s for s in (1, -1) if context.holds(canonical(s * factor) > 0)), 0)
        if not sign:
            kept += [factor if count > 0 else 1 / factor] * abs(count)
        kept += [real(-1)] * (sign < 0 and count % 2 == 1)
    core = canonical(product(kept))
    for _, part in separated(core, x):
        positive.append(product(each**n for each, n in factors(part)[1] if each.head is exp and n > 0))
    for divisor in dict.fromkeys([*sorted(positive, key=lambda each: each is not real(1))]):
        yield canonical(gap / core) * divisor, core if divisor is real(1) else core / divisor
    if canonical(gap / core).head != "number":
        yield real(1), gap


def _seems_to_grow(context: Context, core: Term, x: Term, anchor: Term) -> bool:
    """Whether, at the samples, the core is not negative at the anchor, and rises from there towards x."""
    for sample in context.samples_for(core + anchor):
        try:
            start = value_at(anchor, sample)
            values = [
                value_at(core, {**sample, x: start + (sample[x] - start) * step / 4}) for step in range(5)
            ]
        except Undetermined:
            return False
        if values[0] < 0 or any(later < earlier for earlier, later in pairwise(values)):
            return False
    return True


def _from_anchor(context: Context, claim: Term, x: Term, anchor: Term, depth: int) -> Theorem:
    """⊢ 0 ≤ core or 0 < core, since it is so at the anchor and the core rises from there."""
    core, rising = claim.args[1], context.holds(anchor <= x)
    if not rising and not context.holds(x <= anchor):
        sides = [anchor <= x, x <= anchor]
        return by_cases(context, sides, lambda case: _from_anchor(case, claim, x, anchor, depth))
    there, (low, high) = k.substitute(core, {x: anchor}), (anchor, x) if rising else (x, anchor)
    strictly = claim.head is k.LT and any(
        truth_at(there > 0, each) is not True for each in context.samples_for(there)
    )
    start = show(context, there >= 0 if strictly else with_arguments(claim, [real(0), there]), depth - 1)
    function, point = Lambda(x, core if rising else -core), context.variable(k.REAL)
    between = k.And(low <= point, point <= high)
    slope = slope_of(context.assuming(between), function, point)
    context.remember(k.generalise(point, k.discharge(between, slope)))
    rate = Lambda(point, slope.conclusion.args[2])
    growth = use(
        context, (lt_of_slope if strictly else le_of_slope)(f=function, g=rate, a=low, b=high), depth - 1
    )
    ends = (_a, _b) if rising else (-_b, -_a)
    given = k.And(with_arguments(start.conclusion, [real(0), _a]), with_arguments(growth.conclusion, ends))
    return schema(
        k.IMPLIES(given, with_arguments(claim, [real(0), _b])), {_a: there, _b: core}, start, growth
    )


def by_slope(context: Context, goal: Term, depth: int) -> Theorem:
    """The two sides compare at one point, and draw apart from there."""
    curved, (left, right) = _curved(goal, exp, ln, power), goal.args
    variables = [each for each in k.free_variables(*curved) if each.sort is k.REAL]
    for x in sorted(variables, key=lambda each: -sum(varies(atom, each) for atom in atoms_of(left, right))):
        lower, upper = bounds_on(x, list(context.facts))
        for factor, core in _cores(context, right - left, x):
            for anchor in dict.fromkeys(
                [*lower, *upper, real(0), real(1), *(v for v in variables if v is not x)]
            ):
                if varies(core, x) and _seems_to_grow(context, core, x, anchor):
                    with suppress(*DEAD_ENDS):
                        given = context.require(factor > 0), context.ring(right - left, factor * core)
                        sign = _from_anchor(context, with_arguments(goal, [real(0), core]), x, anchor, depth)
                        premises = k.And(_c > 0, _b - _a == _c * _d, with_arguments(goal, [real(0), _d]))
                        rule = k.IMPLIES(premises, with_arguments(goal, [_a, _b]))
                        return schema(rule, {_a: left, _b: right, _c: factor, _d: core}, *given, sign)
    raise Stuck("no side draws away from the other")


def _tangents(atoms: list[Term], cut: Term, point: Fraction) -> list[Theorem]:
    """Bounds from both sides on each atom whose argument is a multiple of the cut, when that is the point."""
    found = []
    for atom in atoms:
        ratio = canonical(atom.args[0] / cut)
        there = real(ratio.data * point) if ratio.head == "number" else None
        if there is None or (atom.head is ln and there.data <= 0):
            continue
        for x, y in ((atom.args[0], there), (there, atom.args[0])):
            found.append(
                ln_tangent(x=x, y=y) if atom.head is ln else derived.conjunct(exp_against_exp(x=x, y=y), 2)
            )
        found.append(k.enclose(with_arguments(atom, [there]), 32))
    return found


def _middle(low: Fraction | None, high: Fraction | None) -> Fraction:
    """Where to cut an interval; one without an end is cut twice as far out each time."""
    if low is None:
        return Fraction(0) if high is None else 2 * high - 1
    return 2 * low + 1 if high is None else (low + high) / 2


def by_bisection(context: Context, goal: Term, depth: int) -> Theorem:
    """Halves the range of an argument of exp or ln, until tangents at enclosed points settle each piece."""
    atoms = _curved(goal, exp, ln)
    cut = atoms[0].args[0]
    if any(canonical(each.args[0] / cut).head != "number" for each in atoms):
        raise Inapplicable
    known = list(context.facts.values())
    known += signs(context, goal, list(context.facts))

    def piece(low: Fraction | None, high: Fraction | None, left: int) -> Theorem:
        ends = [
            *([real(low) <= cut] if low is not None else []),
            *([cut <= real(high)] if high is not None else []),
        ]
        middle = _middle(low, high)
        bounds = [
            fact for each in (low, middle, high) if each is not None for fact in _tangents(atoms, cut, each)
        ]
        if found := context.solve(goal, [*known, *map(k.assume, ends), *bounds]):
            return found
        if not left or abs(middle) > 100:
            raise Stuck("bisection does not settle it")
        sides = [cut <= real(middle), real(middle) <= cut]
        halves = [piece(low, middle, left - 1), piece(middle, high, left - 1)]
        either = schema(k.OR(_a <= _b, _b <= _a), {_a: cut, _b: real(middle)})
        return derived.by_cases(either, [k.discharge(*pair) for pair in zip(sides, halves, strict=True)])

    return piece(None, None, _HALVINGS)
