"""Values of Φ and of the gamma distribution function at many points, each only as exact as is needed."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import lru_cache, reduce

import flint

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tools.analysis.expressions import evaluate, t
from formal.tools.analysis.leaf import settled
from formal.tools.analysis.over_time.conditions import assuming
from formal.tools.analysis.over_time.shared import replaced
from theories.foundations.calculus import special_values as values
from theories.foundations.calculus.gamma import gamma_cdf, gamma_fn
from theories.foundations.calculus.normal import HALF, normal_cdf

_SPECIAL = (gamma_fn, gamma_cdf, normal_cdf)


def special_parts(term: Term) -> list[Term]:
    return [part for part in k.subterms(term) if part.head in _SPECIAL]


@lru_cache(maxsize=256)
def _whole(shape: Term, bits: int) -> Theorem:
    return values.enclosable(gamma_fn(shape), bits)


@lru_cache(maxsize=1024)
def _schema(shape: Term, count: int | None, bits: int) -> Theorem:
    """⊢ gamma_cdf(shape, t) = so many terms of its series, or with None 1 but for the tail."""
    whole = _whole(shape, bits)
    own = {"r": shape, "t": t, "c": whole.conclusion.args[1]}
    if count is None:
        return assuming(values.gamma_cdf_near_one, whole, **own)
    series = derived.apply(values.partial_series(shape, t, count), k.assume(shape > 0), k.assume(t > 0))
    found = assuming(values.gamma_cdf_of_series, series, whole, **own, y=series.conclusion.args[1])
    if shape.head != "number":
        return found
    late = next(each for each in series.hypotheses if each.args[0] is t)  # a long sum, to add up only once
    return derived.cut(k.solve(late, [k.assume(t < shape.data + count)]), found)


def series_length(order: float, point: float, bits: float) -> int | None:
    """How many terms give gamma_cdf to within 2^−bits; None if it is that near to 1."""
    if values.tail_bits(order, point) > max(bits, 1):
        return None
    if point < order:  # the first term is the largest, and may be negligible itself
        bits += (order * math.log(point) - point - math.lgamma(order + 1)) / math.log(2)
    return -(-values.series_length(order, point, bits) // 4) * 4  # few lengths, so that schemas are shared


def _value(part: Term, bits: float, precision: int) -> Theorem:
    if part.head is gamma_fn:
        return _whole(part.args[0], precision)
    shape, point = part.args if part.head is gamma_cdf else (HALF, part.args[0] * part.args[0] / 2)
    with flint.ctx.workprec(128):
        order, reach, argument = map(float, evaluate([shape, point, part.args[-1]]))
    if reach < (1e-300 if part.head is gamma_cdf else 1e-20):
        return values.enclosable(part, precision)
    found = k.instantiate(_schema(shape, series_length(order, reach, bits), precision), {t: point})
    if part.head is gamma_cdf:
        return found
    lemma = values.normal_cdf_of_nonneg if argument > 0 else values.normal_cdf_of_nonpos
    return assuming(lemma, found, z=part.args[0], y=found.conclusion.args[1])


def _settled(theorem: Theorem) -> Theorem:
    return settled(theorem, *theorem.hypotheses)


class Evaluable:
    """A term with variables, which at any numbers is made one that the kernel can enclose.

    >>> equation = Evaluable(1 - normal_cdf(t)).at({t: HALF}, bits=40, precision=128)
    >>> round(float(evaluate([equation.conclusion.args[1]])[0]), 10)
    0.3085375387
    """

    def __init__(self, term: Term) -> None:
        self.names = {part: k.Var(f"value {at}", k.REAL) for at, part in enumerate(special_parts(term))}
        given = {part: k.assume(part == name) for part, name in self.names.items()}
        equation = replaced(derived.reflexive(term), given)
        #: The term, with one of the `names` for each special value.
        self.abstract = equation.conclusion.args[1]
        self._rule = reduce(
            lambda rule, x: k.discharge(x.conclusion, rule), reversed(given.values()), equation
        )

    def at(self, numbers: Mapping[Term, Term], bits: float, precision: int) -> Theorem:
        """⊢ the term at these numbers = one whose special values are each known to within 2^−bits."""
        found = {
            name: _settled(_value(k.substitute(part, numbers), bits, precision))
            for part, name in self.names.items()
        }
        put = {name: each.conclusion.args[1] for name, each in found.items()}
        return reduce(k.modus_ponens, found.values(), k.instantiate(self._rule, {**numbers, **put}))
