"""The expansion of a small model's reliability, checked by neither sympy nor the solver.

To import either takes longer than this whole proof. Each side is brought to a normal form, one term at a
time, by instances of a few schemas that the checked library keeps, and by exact arithmetic on the numbers.

A normal form is c·x + (d·y + (… + 0)), with numbers other than 0, and monomials in a fixed order.
A monomial is t·(t·…·e^(r·t)) for a negative number r, or the same with 1 in place of the exponential.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import reduce

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC, NoNormalForm, operands
from formal.tactics import Term, Theorem, Vars, derived, exp, real, recalling
from formal.tactics.derived import chain
from theories.foundations.axioms import exp_add

#: Beyond these, sympy is worth its import.
MOST_TERMS, _MOST_STEPS = 100, 2000

_0, _1 = real(0), real(1)
a, b, c, d, g, h, t, x, y, z, P, S, T, U, V = _NAMES = Vars("a b c d g h t x y z P S T U V", k.REAL)
_VARIABLES = {each.data: each for each in _NAMES}

# Products of monomials.
_ONE_TIMES, _TIMES_ONE = _1 * y == y, x * _1 == x
_LEFT_POWER, _RIGHT_POWER = chain(x * y == z, t * x * y == t * z), chain(x * y == z, x * (t * y) == t * z)
_DECAYS = chain(exp(a * t + b * t) == x * y, a + b == c, x * y == exp(c * t))
# c·x·S + T, by the first terms of S and T.
_REST = c * x * S + T == U
_NO_TERM, _OLD_TERM = c * x * _0 + T == T, chain(_REST, c * x * S + (a + T) == a + U)
_NEW_TERM = chain(c * d == g, x * y == z, _REST, c * x * (d * y + S) + T == g * z + U)
_LIKE_TERMS = chain(c * d + h == g, x * y == z, _REST, c * x * (d * y + S) + (h * z + T) == g * z + U)
_OPPOSITE_TERMS = chain(c * d + h == _0, x * y == z, _REST, c * x * (d * y + S) + (h * z + T) == U)
# P·S, by the first term of P.
_NO_FACTOR, _NEXT_FACTOR = _0 * S == _0, chain(P * S == T, _REST, (c * x + P) * S == U)
# The normal form of a term, from those of its parts.
_NUMBER, _MONOMIAL, _TIME = chain(a == c, a == c * _1 + _0), x == _1 * x + _0, t == _1 * (t * _1) + _0
_SUM = chain(a == S, b == T, _1 * _1 * S + T == U, a + b == U)
_DIFFERENCE = chain(a == T, b == S, real(-1) * _1 * S + T == U, a - b == U)
_NEGATIVE = chain(a == S, real(-1) * _1 * S + _0 == U, -a == U)
_PRODUCT = chain(a == P, b == S, P * S == U, a * b == U)
_QUOTIENT = chain(a == S, b * c == _1, c * _1 * S + _0 == U, a / b == U)
_EXPONENTIAL = chain(a == c * (t * _1) + _0, exp(a) == _1 * exp(c * t) + _0)
_DECAY = chain(-a == c, exp(-(a * t)) == _1 * exp(c * t) + _0)
# The solver would lose itself in a conjunction with the others.
derived.together(
    *(_ONE_TIMES, _TIMES_ONE, _NO_TERM, _OLD_TERM, _NO_FACTOR, _NEXT_FACTOR, _NUMBER, _MONOMIAL, _TIME),
    *(_SUM, _DIFFERENCE, _NEGATIVE, _PRODUCT, _EXPONENTIAL, _DECAY),
)


def small_expansion(expansion: Term, formula: Term, time: Term) -> Theorem | None:
    """⊢ expansion = formula. None unless both are small polynomials in the time and in e^(−number·time).

    >>> small_expansion(3 * exp(-t) - 3 * exp(-3 * t), 3 * exp(-t) * (1 - exp(-2 * t)), t)
    ⊢ 3·e^(−t) − 3·e^((−3)·t) = 3·e^(−t)·(1 − e^((−2)·t))
    >>> small_expansion(exp(-2 * t * t), exp(-t * t) ** 2, t)
    """

    def prove() -> Theorem:
        left, right = _Normaliser(time).equations(expansion, formula)
        return derived.transitive(left, derived.symmetric(right))

    with suppress(NoNormalForm, ZeroDivisionError, k.KernelError):
        return recalling.derivation(expansion == formula, (), prove)
    return None


def _by(schema: Term, *premises: Theorem, **values: Term) -> Theorem:
    rule = k.instantiate(derived.evident(schema), {_VARIABLES[name]: each for name, each in values.items()})
    return reduce(k.modus_ponens, premises, rule)


def _value(equation: Theorem) -> Term:
    return equation.conclusion.args[1]


def _number(term: Term) -> Fraction:
    value: dict[Term, Fraction] = {}
    for part in k.subterms(term):
        value[part] = ARITHMETIC[part.head](*map(value.get, part.args)) if part.args else part.data
    return value[term]


def _inside(term: Term) -> tuple[Term, ...]:
    """The parts whose normal forms give this one's. The usual exponents need none."""
    if term.head is not exp:
        return operands(term)
    exponent = term.args[0].args[0] if term.args[0].head is k.NEG else term.args[0]
    is_usual = exponent.head is k.MUL and exponent.args[0].head == "number" and exponent.args[1].head == "var"
    return () if is_usual else term.args


class _Normaliser:
    def __init__(self, time: Term) -> None:
        self._time, self._steps_left = time, _MOST_STEPS
        self._rank: dict[Term, tuple[Fraction, int]] = {_1: (Fraction(0), 0), time * _1: (Fraction(0), 1)}
        self._products: dict[tuple[int, int], Theorem] = {}
        self._numbers: dict[Term, Theorem] = {}

    def equations(self, *terms: Term) -> list[Theorem]:
        """⊢ term = its normal form, for each."""
        varying = {self._time}
        for part in k.subterms(*terms):
            if part.head is k.DIV and part.args[1] in varying:
                raise NoNormalForm("the time occurs in a denominator")
            if not varying.isdisjoint(part.args):
                varying.add(part)
            elif part.head != "number" and part is not self._time and not operands(part):
                raise NoNormalForm("it has a parameter, or a number that is not rational")
        done: dict[Term, Theorem] = {}
        for part in k.subterms(*terms, children=lambda each: _inside(each) if each in varying else ()):
            if part in varying:
                done[part] = self._of_varying(part, [done[each] for each in _inside(part)])
            else:
                number = _value(exact := self._exactly(part))
                done[part] = _by(_NUMBER, exact, a=part, c=number) if number.data else exact
        return [done[each] for each in terms]

    def _exactly(self, term: Term) -> Theorem:
        if term not in self._numbers:
            self._numbers[term] = k.calculate(term == real(_number(term)))
        return self._numbers[term]

    def _of_varying(self, term: Term, parts: list[Theorem]) -> Theorem:
        if term is self._time:
            return _by(_TIME, t=term)
        if term.head is exp:
            return self._of_exponential(term, parts)
        if not parts:
            raise NoNormalForm("it has another function of the time")
        first, last, written = _value(parts[0]), _value(parts[-1]), {"a": term.args[0], "b": term.args[-1]}
        if term.head is k.MUL:
            found = self._product(first, last)
            return _by(_PRODUCT, *parts, found, P=first, S=last, U=_value(found), **written)
        if term.head is k.DIV:
            inverse = _value(self._exactly(1 / term.args[1]))
            found, unit = self._added(inverse, _1, first, _0), self._exactly(term.args[1] * inverse)
            return _by(_QUOTIENT, parts[0], unit, found, S=first, c=inverse, U=_value(found), **written)
        schema, sign, scaled, kept = {
            k.ADD: (_SUM, 1, first, last),
            k.SUB: (_DIFFERENCE, -1, last, first),
            k.NEG: (_NEGATIVE, -1, first, _0),
        }[term.head]  # type: ignore[index]
        found = self._added(real(sign), _1, scaled, kept)
        return _by(schema, *parts, found, S=scaled, T=kept, U=_value(found), **written)

    def _of_exponential(self, term: Term, parts: list[Theorem]) -> Theorem:
        (exponent,), time = term.args, self._time
        if parts:
            if (line := _value(parts[0])) is _0:
                raise NoNormalForm("an exponent is 0")
            slope = line.args[0].args[0]
            theorem = _by(_EXPONENTIAL, *parts, a=exponent, c=slope, t=time)
        elif exponent.head is k.NEG:
            slope = _value(opposite := self._exactly(-(rate := exponent.args[0].args[0])))
            theorem = _by(_DECAY, opposite, a=rate, c=slope, t=time)
        else:
            slope, theorem = exponent.args[0], _by(_MONOMIAL, x=term)
        if slope.data >= 0:
            raise NoNormalForm("an exponential does not decay")
        self._rank[exp(slope * time)] = (-slope.data, 0)
        return theorem

    def _product(self, first: Term, second: Term) -> Theorem:
        """⊢ P·S = U. The last term of P comes first, so that each next one adds near the start of U."""
        tails = []
        while first is not _0:
            tails.append(first)
            first = first.args[1]
        theorem = _by(_NO_FACTOR, S=second)
        for leading, rest in (each.args for each in reversed(tails)):
            (number, monomial), so_far = leading.args, _value(theorem)
            found = self._added(number, monomial, second, so_far)
            values = {"c": number, "x": monomial, "P": rest, "S": second, "T": so_far, "U": _value(found)}
            theorem = _by(_NEXT_FACTOR, theorem, found, **values)
        return theorem

    def _added(self, number: Term, monomial: Term, scaled: Term, kept: Term) -> Theorem:
        """⊢ c·x·S + T = U, by merging the two sorted sums."""
        steps: list[tuple[Term, tuple[Theorem, ...], dict[str, Term]]] = []
        while scaled is not _0:
            (coefficient, factor), rest = scaled.args[0].args, scaled.args[1]
            product = _value(merged := self._times(monomial, factor))
            other = None if kept is _0 else kept.args[0].args[1]
            if other is not None and other is not product and self._rank[other] < self._rank[product]:
                first, kept = kept.args
                steps.append((_OLD_TERM, (), {"a": first, "S": scaled, "T": kept}))
                continue
            values, scaled = {"d": coefficient, "y": factor, "z": product}, rest
            if other is product:
                values["h"], kept = kept.args[0].args[0], kept.args[1]
                total = self._exactly(number * coefficient + values["h"])
                schema = _OPPOSITE_TERMS if _value(total) is _0 else _LIKE_TERMS
            else:
                schema, total = _NEW_TERM, self._exactly(number * coefficient)
            steps.append((schema, (total, merged), {**values, "g": _value(total), "S": scaled, "T": kept}))
        self._steps_left -= len(steps) + 1
        if self._steps_left < 0:
            raise NoNormalForm("expanding it takes too many steps")
        theorem = _by(_NO_TERM, c=number, x=monomial, T=kept)
        for schema, premises, values in reversed(steps):
            theorem = _by(schema, *premises, theorem, c=number, x=monomial, U=_value(theorem), **values)
        return theorem

    def _times(self, first: Term, second: Term) -> Theorem:
        """⊢ x·y = z, for monomials."""
        if (key := (id(first), id(second))) not in self._products:
            theorem = self._products[key] = self._monomial_product(first, second)
            (rate, degree), (other_rate, other_degree) = self._rank[first], self._rank[second]
            self._rank[_value(theorem)] = (rate + other_rate, degree + other_degree)
        return self._products[key]

    def _monomial_product(self, first: Term, second: Term) -> Theorem:
        time = self._time
        if first is _1 or second is _1:
            return _by(_ONE_TIMES if first is _1 else _TIMES_ONE, x=first, y=second)
        if first.head is k.MUL or second.head is k.MUL:
            schema = _LEFT_POWER if first.head is k.MUL else _RIGHT_POWER
            first, second = (first.args[1], second) if schema is _LEFT_POWER else (first, second.args[1])
            lower = self._monomial_product(first, second)
            return _by(schema, lower, x=first, y=second, z=_value(lower), t=time)
        one, other = first.args[0].args[0], second.args[0].args[0]
        law, slope = exp_add(x=first.args[0], y=second.args[0]), self._exactly(one + other)
        return _by(_DECAYS, law, slope, a=one, b=other, c=_value(slope), x=first, y=second, t=time)
