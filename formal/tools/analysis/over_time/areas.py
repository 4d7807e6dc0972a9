"""Proved areas under the reliability of Weibull and exponential parts, which have no closed form.

The formula is multiplied out into terms e^(−H), and the kernel encloses the area under each by the series of
`theories.analysis.wear`. Floats only choose where that series is cut.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import add, mul, sub
from typing import Any, NamedTuple

import flint

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, Lemma, Proof, ProofError, Vars, derived, exp, ln, real, recalling
from formal.tactics.resolution import forward
from formal.tools.analysis.expressions import evaluate, t
from formal.tools.analysis.over_time.shared import NoTheorem, replaced
from theories.foundations.calculus import improper, integrals
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.steps import by_ring, rewritten, side_condition
from theories.foundations.exponential import exp_of_parts

MAX_TERMS, MAX_MOMENTS = 1000, 12_000
_MOST_PRODUCTS, _MOST_WEAR, _BATCH = 3_000_000, 300, 100
_r = k.Var("r", k.REAL)
_OPERATIONS: dict[object, Callable[[Any, Any], Any]] = {k.ADD: add, k.SUB: sub, k.MUL: mul}


class _Atom(NamedTuple):
    """The term e^(−(t/scale)^shape), or with no scale e^(−rate·t)."""

    term: Term
    shape: Fraction
    scale: Term | None
    rate: Term

    def wear_at(self, end: Fraction) -> Term:
        return self.rate * end if self.scale is None else exp(real(self.shape) * ln(real(end) / self.scale))


_Product = list[tuple[_Atom, int]]


def _atom(part: Term) -> _Atom:
    wear = part.args[0].args[0] if part.head is exp and part.args[0].head is k.NEG else t
    if wear.head is k.MUL and wear.args[1] is t and not k.free_variables(wear.args[0]):
        return _Atom(part, Fraction(1), None, wear.args[0])
    if wear.head is rpow and wear.args[1].head == "number" and wear.args[0].head is k.DIV:
        time, scale = wear.args[0].args
        if time is t and not k.free_variables(scale):
            return _Atom(part, Fraction(wear.args[1].data), scale, real(0))
    raise NoTheorem("a part is neither exponential nor Weibull, or has an irrational value")


def _multiplied_out(formula: Term) -> list[tuple[Fraction, _Product]]:
    operations = (*_OPERATIONS, k.NEG)
    parts = list(k.subterms(formula, children=lambda part: part.args if part.head in operations else ()))
    atoms = [_atom(part) for part in parts if part.head not in operations and part.head != "number"]
    ring = flint.fmpq_mpoly_ctx.get(("e", max(len(atoms), 1)))
    value: dict[Term, Any] = {atom.term: each for atom, each in zip(atoms, ring.gens(), strict=False)}
    work = 0
    for part in parts:
        if part.head == "number":
            value[part] = ring.constant(flint.fmpq(part.data.numerator, part.data.denominator))
        elif part not in value:
            a, b = value[part.args[0]], value[part.args[-1]]
            work += len(a) * len(b) if part.head is k.MUL else len(a) + len(b)
            if max(len(a), len(b)) > MAX_TERMS or work > _MOST_PRODUCTS:
                raise NoTheorem(f"multiplied out, its formula is past the limit of {MAX_TERMS:,} terms")
            value[part] = -a if part.head is k.NEG else _OPERATIONS[part.head](a, b)
    return [
        (Fraction(int(c.p), int(c.q)), [(atom, int(n)) for atom, n in zip(atoms, powers, strict=False) if n])
        for powers, c in value[formula].terms()
    ]


def _by_halves(join: Callable[[Theorem, Theorem], Theorem], parts: Sequence[Theorem]) -> Theorem:
    half = len(parts) // 2
    return join(_by_halves(join, parts[:half]), _by_halves(join, parts[half:])) if half else parts[0]


def _times(first: Theorem, second: Theorem) -> Theorem:
    """From ⊢ e^x = a and ⊢ e^y = b to ⊢ e^(x + y) = a·b."""
    (left, a), (right, b) = first.conclusion.args, second.conclusion.args
    x, y = left.args[0], right.args[0]
    return derived.apply(exp_of_parts(z=x + y, x=x, y=y, a=a, b=b), derived.reflexive(x + y), first, second)


@cache
def _power(atom: Term, n: int) -> Theorem:
    return derived.reflexive(atom) if n == 1 else _times(_power(atom, n // 2), _power(atom, n - n // 2))


def _applied(proof: Proof, lemma: Lemma, *premises: Theorem, **values: Term | int) -> Theorem:
    """The lemma's conclusion. Each hypothesis that is not among the premises is a sign."""
    rule, known = lemma(**values), {each.conclusion: each for each in premises}
    wanted = rule.conclusion.args[0].args if len(lemma.given) > 1 else rule.conclusion.args[:1]
    return derived.apply(rule, *[known.get(each) or side_condition(proof, each) for each in wanted])


def _orders(pulls: dict[Fraction, float], least: float, most: int) -> dict[Fraction, bool]:
    """The orders of the moments that the first needs, rising; and whether each needs higher ones in turn."""
    weights, waiting, found = {Fraction(0): 1.0}, [Fraction(0)], dict[Fraction, bool]()
    while waiting:
        order = heapq.heappop(waiting)
        found[order] = weights[order] > least
        for shape, pull in pulls.items() if found[order] else ():
            if (higher := order + shape) not in weights:
                heapq.heappush(waiting, higher)
            weights[higher] = weights.get(higher, 0) + weights[order] * pull / (float(order) + 1)
        if len(found) > most:
            raise NoTheorem(f"its series is past the limit of {MAX_MOMENTS:,} terms")
    return found


def _end_of_tail(wears: list[tuple[float, float]], tolerance: float) -> Fraction:
    """A time after which the area is negligible, for parts with these shapes and scales."""
    end = min(scale for _, scale in wears) / 100
    while end < 1e200:
        hazards = [(shape, (end / scale) ** shape) for shape, scale in wears]
        pull = sum(shape * each for shape, each in hazards)
        if pull > 2 and end * math.exp(-sum(each for _, each in hazards)) < tolerance:
            return Fraction(f"{end:.6g}")
        end *= 1 + 0.05 / max(1, *(shape for shape, _ in wears))
    raise NoTheorem("its tail is too long")


class _Term:
    """One product of atoms, with the end up to which its series runs."""

    def __init__(self, product: _Product, end: Fraction | None, tolerance: float, room: int) -> None:
        self.product, self.is_whole = product, end is None
        self.is_exact = not product or (self.is_whole and all(atom.scale is None for atom, _ in product))
        self.orders: dict[Fraction, bool] = {}
        if self.is_exact:
            self.end = end or Fraction(0)
            return
        wears = []
        for atom, n in product:
            size = float(evaluate([atom.rate if atom.scale is None else atom.scale])[0])
            scale = size if atom.scale is not None else 1 / size if size else 1e300
            wears.append((float(atom.shape), scale / n ** (1 / float(atom.shape))))
        self.end = end or _end_of_tail(wears, tolerance)
        pulls = dict.fromkeys((atom.shape for atom, _ in product), 0.0)
        for (atom, _), (shape, scale) in zip(product, wears, strict=True):
            pulls[atom.shape] += shape * (float(self.end) / scale) ** shape
        if sum(pull / shape for shape, pull in pulls.items()) > _MOST_WEAR:
            raise NoTheorem("its series would start with terms that are too large")
        self.orders = _orders(pulls, tolerance / float(self.end) / 300, room)


class _Areas:
    def __init__(self, meter: Meter) -> None:
        self._meter, self._proof, self._later = meter, Proof(k.TRUE), Proof(k.TRUE)
        self._later.know(k.assume(t > 0))
        self._numbers: dict[tuple[Fraction, Fraction | None], Theorem] = {}
        #: For each area that has only a name: ⊢ it = a term that ball arithmetic can evaluate.
        self.values: dict[Term, Theorem] = {}

    def of(self, term: _Term) -> Theorem:
        """⊢ the integral of the product."""
        if not term.product:
            return _applied(self._proof, integrals.has_integral_const, a=0, b=real(term.end), c=1)
        as_product = _by_halves(_times, [_power(atom.term, n) for atom, n in term.product])
        exponent = as_product.conclusion.args[0].args[0]
        if term.is_exact:
            rate = sum((n * atom.rate for atom, n in term.product), real(0))
            area, same = _applied(self._proof, improper.exp_integral, r=rate), derived.reflexive(exponent)
        else:
            area, same = self._by_series(term), rewritten([exponent], dict(self._rescaled(term)))[exponent]
        curve = area.conclusion.args[0](t)
        ring = by_ring(self._proof, curve.args[0], same.conclusion.args[1])
        exponents = derived.transitive(ring, derived.symmetric(same))
        return restated(area, derived.transitive(derived.congruence(curve, [exponents]), as_product))

    def _rescaled(self, term: _Term) -> Iterator[tuple[Term, Theorem]]:
        from theories.analysis import wear

        for atom, _ in term.product:
            if atom.scale is None:
                found = _applied(self._later, wear.rescaled_time, b=real(term.end))
            else:
                values = {"b": real(term.end), "scale": atom.scale, "r": real(atom.shape)}
                found = _applied(self._later, wear.rescaled_power, **values)
            yield found.conclusion.args[0], found

    def _by_series(self, term: _Term) -> Theorem:
        from theories.analysis import wear

        proof, end, sizes = self._proof, real(term.end), dict[Fraction, Term]()
        for atom, n in term.product:
            size = n * atom.wear_at(term.end)
            sizes[atom.shape] = sizes[atom.shape] + size if atom.shape in sizes else size
        wears = wear.wears_zero.theorem
        for shape, size in sizes.items():
            H, D = wears.conclusion.args
            wears = _applied(proof, wear.wears_add, wears, H=H, D=D, b=end, c=size, r=real(shape))
        H, D = wears.conclusion.args
        own, natural = {"H": H, "D": D, "b": end}, k.assume(_r >= 0)
        higher = _applied(proof, wear.weighed_zero, H=H, b=end, r=_r)
        so_far = real(0)
        for shape, size in sizes.items():
            values = {
                "g": Lambda(t, so_far),
                "l": higher.conclusion.args[3],
                "c": size * shape,
                "shape": real(shape),
            }
            higher = _applied(proof, wear.weighed_add, wears, natural, higher, **own, **values, r=_r)
            so_far = so_far + size * shape * rpow(t / end, real(shape))
        step = _applied(
            proof, wear.wear_moment_by_parts, wears, natural, higher, **own, r=_r, l=higher.conclusion.args[3]
        )
        ones = [_applied(proof, wear.power_at_end, b=end, r=real(shape)) for shape in sizes]
        at_end = {each.conclusion.args[0]: each for each in ones}
        crude = _applied(proof, wear.wear_moment_bounds, wears, natural, **own, r=_r)
        first = self._first_moment(term, list(sizes), replaced(step, at_end), crude)
        known = {first.conclusion.args[0]: first}
        if not term.is_whole:
            self.values |= known
            return _applied(proof, wear.has_first_wear_moment, wears, **own)
        pull = rewritten([D(end)], at_end)[D(end)]
        steep = derived.congruence(D(end) > 1, [derived.reflexive(real(1)), pull])
        steep = derived.transport(derived.symmetric(steep), side_condition(proof, steep.conclusion.args[1]))
        area, value = derived.split(_applied(proof, wear.whole_area_bounds, wears, steep, **own))
        self.values[value.conclusion.args[0]] = replaced(value, at_end | known)
        return area

    def _first_moment(self, term: _Term, shapes: list[Fraction], step: Theorem, crude: Theorem) -> Theorem:
        """From the highest moment down, each as a term in the crude bounds."""
        moment = Lambda(_r, step.conclusion.args[0])
        orders, values = (Vars(" ".join(f"{x}{i}" for i in range(len(shapes) + 1)), k.REAL)[1:] for x in "sx")
        equations = {}
        for shape, order, value in zip(shapes, orders, values, strict=True):
            here = moment(_r + shape)
            same = [*map(derived.reflexive, here.args[:2]), k.assume(_r + shape == order)]
            equations[here] = derived.transitive(
                derived.congruence(here, same), k.assume(moment(order) == value)
            )
        rule = replaced(step, equations)
        for shape, order, value in reversed(list(zip(shapes, orders, values, strict=True))):
            rule = k.discharge(_r + shape == order, k.discharge(moment(order) == value, rule))
        rule, crude = k.discharge(_r >= 0, rule), k.discharge(_r >= 0, crude)
        self._prove_sums(term, shapes)
        found: dict[Fraction, Theorem] = {}
        for r, goes_on in reversed(term.orders.items()):
            natural = self._numbers[r, None]
            put, premises = {_r: natural.conclusion.args[1]}, [natural]
            for shape, order, value in zip(shapes, orders, values, strict=True) if goes_on else ():
                total, higher = self._numbers[r, shape], found[r + shape]
                put |= {order: total.conclusion.args[1], value: higher.conclusion.args[1]}
                premises += [total, higher]
            found[r] = reduce(k.modus_ponens, premises, k.instantiate(rule if goes_on else crude, put))
        return found[Fraction(0)]

    def _prove_sums(self, term: _Term, shapes: list[Fraction]) -> None:
        """That each order is not negative, and what it adds up to with each shape."""
        keys = [(r, shape) for r, goes_on in term.orders.items() for shape in (None, *shapes * goes_on)]
        keys, number = [key for key in keys if key not in self._numbers], cache(real)
        for batch in (keys[at : at + _BATCH] for at in range(0, len(keys), _BATCH)):
            self._meter.check("integrating the reliability")
            claims = [
                k.LE(number(0), number(r))
                if shape is None
                else number(r) + number(shape) == number(r + shape)
                for r, shape in batch
            ]
            self._numbers |= zip(batch, derived.evident_at_once(claims), strict=True)


def restated(area: Theorem, equation: Theorem) -> Theorem:
    """The integral with another integrand, from t > 0 ⊢ the old = the new."""
    f, a, *rest = area.conclusion.args
    values = {"f": f, "g": Lambda(t, equation.conclusion.args[1]), "a": a, "l": rest[-1]}
    if len(rest) == 1:
        rule, within = improper.has_integral_to_infinity_congr(**values), t > 0
    else:
        rule, within = integrals.has_integral_congr(**values, b=rest[0]), k.And(t > 0, t < rest[0])
        equation = derived.cut(derived.conjunct(k.assume(within), 0), equation)
    return derived.apply(rule, area, k.generalise(t, k.discharge(within, equation)))


def area_under(formula: Term, end: Fraction | None, estimate: float, meter: Meter) -> tuple[Theorem, Theorem]:
    """⊢ the integral of the formula from 0 to the end, or to ∞, is l; and ⊢ l = a term that can be enclosed.

    `estimate` is about l, and says how exact each term must be. Raises `NoTheorem` past its limits.

    >>> from formal.tactics.numerics import bounds
    >>> _, value = area_under(exp(-rpow(t / 2, 2)), None, 2.0, Meter())
    >>> [f"{float(each):.14f}" for each in bounds(k.enclose(value.conclusion.args[1]))]
    ['1.77245385090552', '1.77245385090552']
    """
    products, terms, room = _multiplied_out(formula), [], MAX_MOMENTS
    if not products or (end is None and not all(product for _, product in products)):
        raise NoTheorem("the reliability does not fall to 0, or is 0 throughout")
    scale, join = (
        (improper.has_integral_to_infinity_scale, improper.has_integral_to_infinity_add)
        if end is None
        else (integrals.has_integral_scale, integrals.has_integral_add)
    )
    prover, areas = _Areas(meter), []
    try:
        for size, product in products:
            terms.append(_Term(product, end, estimate * 1e-19 / len(products) / abs(size), room))
            room -= len(terms[-1].orders)
        for (size, _), term in zip(products, terms, strict=True):
            meter.check("integrating the reliability")
            areas.append(forward(scale, prover.of(term), c=real(size)))
    except (ProofError, OverflowError, ZeroDivisionError):
        raise NoTheorem("a rate is 0, or a value is extreme") from None
    total = _by_halves(lambda first, second: forward(join, first, second), areas)
    total = restated(total, recalling.ring(total.conclusion.args[0](t), formula))
    return total, replaced(derived.reflexive(total.conclusion.args[-1]), prover.values)
