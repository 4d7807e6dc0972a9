"""The spans of time within which a formula has no cases, and the theorem that it is smooth there."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real
from formal.tools.analysis.expressions import t

_Line = tuple[Fraction, Fraction]  # the slope, and the value at the time 0
_TESTS = (k.LT, k.LE, k.EQ)
(_start, _end, _interval), _n = Vars("start end interval", k.REAL), k.Var("n", k.INT)
_FLOOR = derived.chain(
    k.And(_interval > 0, k.TO_REAL(_n) * _interval <= _start, _end <= (k.TO_REAL(_n) + 1) * _interval),
    k.And(_start < t, t < _end),
    k.TO_REAL(k.FLOOR(t / _interval)) == k.TO_REAL(_n),
)


class NotSmooth(Exception):
    """The formula has a case that does not turn on a rational time."""


def _line(part: Term, lines: dict[Term, _Line]) -> _Line | None:
    if part is t or part.head == "number":
        return (Fraction(1), Fraction(0)) if part is t else (Fraction(0), Fraction(part.data))
    if not part.args or not all(each in lines for each in part.args):
        return None
    (a, b), (c, d) = lines[part.args[0]], lines[part.args[-1]]
    if part.head is k.MUL and not (a and c):
        return a * d + b * c, b * d
    if part.head is k.DIV and d and not c:
        return a / d, b / d
    sums: dict[object, _Line] = {
        k.ADD: (a + c, b + d),
        k.SUB: (a - c, b - d),
        k.NEG: (-a, -b),
        k.TO_REAL: (a, b),
    }
    return sums.get(part.head)


@dataclass
class Piece:
    """Strictly between the two times, each `floor` has one value and each `If` one branch."""

    start: Fraction
    end: Fraction
    floors: dict[Term, int] = field(default_factory=dict)
    tests: dict[Term, bool] = field(default_factory=dict)
    is_smooth: bool = True

    @property
    def within(self) -> Term:
        return k.And(real(self.start) < t, t < self.end)

    def _tests_so_far(self, count: Term, inside: Theorem) -> Theorem | None:
        """The value of ⌊t/interval⌋, the commonest case, without a call of the solver."""
        quotient = count.args[0].args[0]
        if quotient.head is not k.DIV or quotient.args[0] is not t or quotient.args[1].head != "number":
            return None
        values = {_start: real(self.start), _end: real(self.end), _interval: quotient.args[1]}
        rule = k.instantiate(derived.evident(_FLOOR), {**values, _n: k.to_term(self.floors[count.args[0]])})
        with suppress(k.KernelError):
            return derived.apply(rule, k.calculate(rule.conclusion.args[0]), inside)
        return None

    def smoothed(self, formula: Term, keep_powers: bool = False) -> tuple[Theorem, Term, dict[Term, Term]]:
        """start < t < end ⊢ formula = a term without cases; that term with a variable for each floor; and
        the variables' values. Pieces that differ only in their floors thus share one term."""
        from theories.foundations.calculus.powers import rpow, rpow_of_pos

        if not self.is_smooth:
            raise NotSmooth
        inside, done, values = k.assume(self.within), dict[Term, Theorem](), dict[Term, Term]()
        general: dict[Term, Term] = {}

        def fact(claim: Term) -> Theorem:
            return k.solve(claim, [inside])

        def operands(part: Term) -> Sequence[Term]:
            if part.head is k.ITE and part.args[0] in self.tests:
                return [part.args[1 if self.tests[part.args[0]] else 2]]
            return () if part.head is k.TO_REAL and part.args[0] in self.floors else part.args

        for part in k.subterms(formula, children=operands):
            below = operands(part)
            if part.head is k.TO_REAL and not below:
                general[part] = name = k.Var(f"floor {len(values)}", k.REAL)
                values[name] = real(self.floors[part.args[0]])
                done[part] = self._tests_so_far(part, inside) or fact(part == values[name])
            elif len(below) < len(part.args):
                general[part] = general.get(below[0], below[0])
                rest = [done[below[0]]] if below[0] in done else []
                done[part] = derived.transitive(fact(part == below[0]), *rest)
            elif (is_power := part.head is rpow and not keep_powers) or not done.keys().isdisjoint(below):
                assert isinstance(part.head, k.Symbol)
                done[part] = derived.congruence(part, [done.get(x) or derived.reflexive(x) for x in below])
                general[part] = part.head(*[general.get(each, each) for each in below])
                if is_power:
                    base, power = done[part].conclusion.args[1].args
                    by_logarithm = k.modus_ponens(rpow_of_pos(x=base, y=power), fact(base > 0))
                    done[part] = derived.transitive(done[part], by_logarithm)
                    general[part] = k.EXP(general[part].args[1] * k.LN(general[part].args[0]))
        return done.get(formula) or derived.reflexive(formula), general.get(formula, formula), values


def _piece_from(parts: Sequence[Term], start: Fraction, end: Fraction) -> Piece:
    piece, lines = Piece(start, end), dict[Term, _Line]()

    def stop_at(level: Fraction | int, slope: Fraction, offset: Fraction) -> None:
        if slope and start < (time := (level - offset) / slope) < piece.end:
            piece.end = time

    for part in parts:
        is_linear = all(each in lines for each in part.args)
        if part.head is k.FLOOR and is_linear:
            slope, offset = lines[part.args[0]]
            here = slope * start + offset
            piece.floors[part] = whole = math.ceil(here) - 1 if slope < 0 else math.floor(here)
            lines[part] = Fraction(0), Fraction(whole)
            stop_at(whole + (slope > 0), slope, offset)
        elif part.head in _TESTS and is_linear:
            slope, offset = (a - b for a, b in zip(lines[part.args[0]], lines[part.args[1]], strict=True))
            sign = slope * start + offset or slope
            piece.tests[part] = (
                sign < 0 if part.head is k.LT else sign <= 0 if part.head is k.LE else not sign
            )
            stop_at(0, slope, offset)
        elif part.head is k.ITE and part.args[0] in piece.tests:
            if (branch := part.args[1 if piece.tests[part.args[0]] else 2]) in lines:
                lines[part] = lines[branch]
        elif part.head in (k.FLOOR, k.ITE):
            piece.is_smooth = False
        elif line := _line(part, lines):
            lines[part] = line
    return piece


def pieces(formulas: Sequence[Term], end: Fraction, start: Fraction = Fraction(0)) -> Iterator[Piece]:
    """From the start to the end, cut wherever a formula changes its case.

    >>> [str(piece.end) for piece in pieces([k.TO_REAL(k.FLOOR(t / 2)), k.ITE(t < 3, t, 2 * t)], Fraction(5))]
    ['2', '3', '4', '5']
    """
    parts = list(k.subterms(*formulas))
    while start < end:
        yield (piece := _piece_from(parts, start, end))
        start = piece.end
