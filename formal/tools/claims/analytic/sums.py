"""Rewrite rules for sums, products, unions and intersections over a range."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.algebra.rational_functions import product
from formal.tactics import Lambda, Term, Theorem, Vars, derived, exp, real, to_real
from formal.tools.claims.analytic import events, oracle
from formal.tools.claims.analytic.algebra import (
    atoms_of,
    canonical,
    canonical_integer,
    constant,
    factors,
    having,
    offset,
    separated,
    varies,
)  # fmt: skip
from formal.tools.claims.analytic.context import Context, Stuck, schema
from formal.tools.claims.analytic.functions import MOST_STEPS, then
from formal.tools.claims.analytic.prover import simplified, use
from theories.claims import binomials, families, ranges
from theories.claims.ranges import range_prod, range_sum
from theories.fault_trees.voting import binomial
from theories.foundations.numbers import power

if TYPE_CHECKING:
    from formal.tools.claims.analytic.normal_form import Normaliser

_LAWS = {
    range_sum: ("s", ranges.range_sum_empty, ranges.range_sum_step),
    range_prod: ("s", ranges.range_prod_empty, ranges.range_prod_step),
    families.range_union: ("F", families.range_union_empty, families.range_union_step),
    families.range_inter: ("F", families.range_inter_empty, families.range_inter_step),
}
_a, _b, _c = Vars("a b c", k.REAL)


def of_range(form: Normaliser, term: Term) -> Theorem | None:
    """A short range is written out. Otherwise the body is made simple, and the ends those of like ranges."""
    assert isinstance(term.head, k.Symbol)
    context, (body, first, last, *_), (name, empty, step) = form.context, term.args, _LAWS[term.head]
    values = {name: body, "K": first, "N": last}
    if (length := constant(last - first)) is not None and length <= MOST_STEPS:
        return context.granted((empty if length < 0 else step)(**values))
    if term.head in (range_sum, range_prod):
        if not context.recalled(("simple", body)):
            if (key := ("apart", term, form.logarithms)) not in context.memory:
                context.memory[key] = (_sum_apart if term.head is range_sum else _product_apart)(form, term)
            if found := context.memory[key]:
                return found  # type: ignore[no-any-return]
        if term.head is range_sum and (found := _of_simple_sum(form, term)):
            return found
    elif found := events.by_de_morgan(term):
        return found
    if form.is_above_lowest((term.head, body), last, natural=False):
        return context.granted(step(**values))
    return None


def _simple(context: Context, index: Term, body: Term) -> Term:
    function = Lambda(index, body)
    context.memory["simple", function] = True
    return function


def _sum_apart(form: Normaliser, term: Term) -> Theorem | None:
    context, (body, first, last) = form.context, term.args
    index, inner = context.in_range(first, last)
    normal = simplified(inner, body(index), form.logarithms, merged=False)
    ends, turn = {"K": first, "N": last}, offset(last)[0]
    if turn.head == "var" and varies(normal, turn) and not having([normal], binomial):
        turned = simplified(inner, k.substitute(normal, {index: turn - index}), merged=False)
        if not any(varies(part, turn) for _, part in separated(turned, index)) and varies(normal, index):
            return use(context, ranges.range_sum_reflect(s=body, u=Lambda(index, turned), j=turn, **ends))
    pairs = separated(normal, index) or [(real(0), real(1))]
    if len(pairs) == 1 and pairs[0][0] is real(1) and _simple(context, index, pairs[0][1]) is body:
        return None
    return _linear(context, body, [(c, _simple(context, index, part)) for c, part in pairs], ends)


def _linear(
    context: Context, body: Term, pairs: Sequence[tuple[Term, Term]], ends: dict[str, Term]
) -> Theorem:
    (weight, part), *rest = pairs
    if not rest:
        return use(context, ranges.range_sum_scale(s=body, c=weight, u=part, **ends))
    index = context.variable(k.INT)
    others = Lambda(index, reduce(k.ADD, [c * each(index) for c, each in rest]))
    found = use(context, ranges.range_sum_linear(s=body, c=weight, u=part, v=others, **ends))
    total = found.conclusion.args[1]
    inside = [derived.reflexive(total.args[0]), _linear(context, others, rest, ends)]
    return derived.transitive(found, derived.congruence(total, inside))


def _product_apart(form: Normaliser, term: Term) -> Theorem | None:
    context, (body, first, last) = form.context, term.args
    index, inner = context.in_range(first, last)
    normal, values = (
        simplified(inner, body(index), form.logarithms, merged=False),
        {"s": body, "K": first, "N": last},
    )
    if not varies(normal, index):
        return use(context, ranges.range_prod_const(c=normal, **values))
    number, found = factors(normal)
    if number == 1 and all(each.head is exp for each, _ in found):
        exponent = reduce(k.ADD, [count * each.args[0] for each, count in found])
        return use(context, ranges.range_prod_exp(u=Lambda(index, exponent), **values))
    simple = _simple(context, index, normal)
    return None if simple is body else use(context, ranges.range_prod_congr(u=simple, **values))


def _as_difference(context: Context, body: Term, first: Term, middle: Term, last: Term, part: int) -> Theorem:
    """One of the two parts of a sum that is split before `middle`, as the whole less the other."""
    split = use(context, ranges.range_sum_split(s=body, K=first, j=middle, N=last))
    whole, both = split.conclusion.args
    rule = k.IMPLIES(_a == _b + _c, (_c == _a - _b) if part else (_b == _a - _c))
    return schema(rule, {_a: whole, _b: both.args[0], _c: both.args[1]}, split)


def _of_simple_sum(form: Normaliser, term: Term) -> Theorem | None:
    context, (body, first, last) = form.context, term.args
    index = context.variable(k.INT)
    values, part = {"s": body, "K": first, "N": last}, body(index)
    with suppress(Stuck):
        if part is real(1):
            return use(context, ranges.range_sum_telescope(u=Lambda(index, to_real(index)), **values))
        tops = [each.args[0] for each in having([part], binomial) if each.args[1] is index]
        if len(tops) == 1 and not varies(tops[0], index):
            return _of_binomial_sum(context, term, tops[0])
        if form.closing:
            inner = context.in_range(first, last)[1]
            closed = oracle.antidifference(simplified(inner, part, merged=False), index, context.budget)
            return use(context, ranges.range_sum_telescope(u=Lambda(index, closed), **values))
    starts = form.starts.setdefault(body, {})
    starts[first] = None
    for start in list(starts):
        if start is not first and not context.holds(first <= start):
            with suppress(Stuck):
                return _as_difference(context, body, start, first, last, 1)
    return None


def _of_binomial_sum(context: Context, term: Term, top: Term) -> Theorem | None:
    body, first, last = term.args
    if first is not k.to_term(0):
        return _as_difference(context, body, k.to_term(0), first, last, 1)
    if last is not top:
        if constant(top - last) is None:
            return None
        same = [*map(derived.reflexive, (body, first)), k.ring(last, last + 1 - 1)]
        return then(derived.congruence(term, same), _as_difference(context, body, first, last + 1, top, 0))
    index = context.variable(k.INT)
    raised = [each for each in atoms_of(body(index)) if each.head is power]
    x, y = (
        product(each.args[0] for each in raised if each.args[1] is count)
        for count in (index, canonical_integer(top - index))
    )
    weight = real(1)
    for each, count in factors(body(index))[1]:
        if each.head is exp:  # of what is linear in the index, it is a power too
            start = k.substitute(each.args[0], {index: k.to_term(0)})
            x *= exp(canonical(count * (k.substitute(each.args[0], {index: k.to_term(1)}) - start)))
            weight *= exp(canonical(count * start))
    degree = next((n for each, n in factors(body(index))[1] if each is to_real(index)), 0)
    if degree == 0:
        closed = use(context, binomials.binomial_theorem(x=x, y=y, n=top))
    else:
        moments = binomials.binomial_moments(x=x, y=y, n=top, a=0, b=int(degree == 1), c=int(degree == 2))
        found = use(context, moments)
        (square, total), value = found.conclusion.args[0].args, found.conclusion.args[1]
        rule = k.IMPLIES(k.And(_a * _b == _c, _a != 0), _b == _c / _a)
        closed = schema(rule, {_a: square, _b: total, _c: value}, found, context.require(square != 0))
    weighted = closed.conclusion.args[0].args[0]
    scaled = use(context, ranges.range_sum_scale(s=body, c=weight, u=weighted, K=first, N=last))
    return then(scaled, derived.congruence(scaled.conclusion.args[1], [derived.reflexive(weight), closed]))
