"""Brings a goal and the facts to a form in which equal values are, as far as possible, equal polynomials."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC, NoNormalForm
from formal.tactics import Term, Theorem, Vars, derived, exp, ln
from formal.tools.claims.analytic import events, functions, sums, values
from formal.tools.claims.analytic.algebra import canonical_integer, field_of, offset
from formal.tools.claims.analytic.context import Context, Stuck, schema
from formal.tools.claims.analytic.terms import EXISTENCE
from formal.tools.claims.deciding.pointwise import SPACE
from theories.claims.families import range_inter, range_union
from theories.claims.ranges import range_prod, range_sum
from theories.claims.steps import unfolded
from theories.foundations.calculus.gamma import gamma_cdf, gamma_fn
from theories.foundations.calculus.powers import rpow, sqrt
from theories.foundations.calculus.sums import factorial
from theories.foundations.numbers import absolute, power
from theories.foundations.probability import compl, prob, prob_compl

_ROUNDS = 4
_a, _b, _c, _d, _e = Vars("a b c d e", k.REAL)
_SOLVED = k.IMPLIES(k.And(_a == _b, _e != 0, _c == _d + (_a - _b) / _e), _c == _d)


def _of_probability(form: Normaliser, term: Term) -> Theorem | None:
    space, event = term.args
    if not events.is_of_names(event):
        return None
    if event.head is compl:
        return derived.apply(prob_compl(A=event.args[1]), SPACE, events.Events().is_event(event.args[1]))
    plainer = events.plainer_event(form.context, event)
    return plainer and derived.congruence(term, [derived.reflexive(space), plainer])


_RULES: dict[object, Callable[[Normaliser, Term], Theorem | None]] = {
    exp: functions.of_exp, ln: functions.of_ln, rpow: functions.of_rpow, sqrt: functions.of_sqrt,
    power: functions.of_power, factorial: functions.of_factorial, gamma_fn: functions.of_gamma,
    gamma_cdf: functions.of_gamma_cdf, k.TO_REAL: functions.of_conversion, prob: _of_probability,
    absolute: lambda _, term: unfolded(term),
    **dict.fromkeys((range_sum, range_prod, range_union, range_inter), sums.of_range),
    **dict.fromkeys(EXISTENCE, lambda form, term: values.value_of(form.context, term)),
}  # fmt: skip
#: An equation is not solved for these, since the solver has more use for it as it stands.
_KEPT = ("number", exp, ln, sqrt, rpow, k.ITE, k.TO_REAL, *ARITHMETIC)


class Normaliser:
    """With `logarithms`, a power of a positive base is an exponential; `closing` asks for closed sums."""

    def __init__(self, context: Context, logarithms: bool = False, closing: bool = False) -> None:
        self.context: Context = context
        self.logarithms, self.closing = logarithms, closing
        #: The first indices of the sums with each body.
        self.starts: dict[Term, dict[Term, None]] = {}
        self._lowest: dict[tuple[object, ...], Fraction] = {}
        self._values: dict[Term, Theorem] = {}
        self._done: dict[Term, Theorem | None] = {}

    def is_above_lowest(self, kind: tuple[object, ...], count: Term, natural: bool = True) -> bool:
        """Whether a like term with a smaller count has been met, as x^n is for x^(n + 1)."""
        rest, added = offset(count)
        key = (*map(id, kind), id(rest))
        if key not in self._lowest:
            self.context.memory["alive", key] = kind, rest
            self._lowest[key] = (
                Fraction(0) if natural and added > 0 and self.context.holds(rest >= 0) else added
            )
        self._lowest[key] = min(self._lowest[key], added)
        return 0 < added - self._lowest[key] <= functions.MOST_STEPS

    def equation(self, term: Term) -> Theorem:
        """⊢ term = its normal form."""
        return self._changed(term) or derived.reflexive(term)

    def _changed(self, term: Term) -> Theorem | None:
        if term not in self._done:
            self._done[term] = self._step(term)
        return self._done[term]

    def _step(self, term: Term) -> Theorem | None:
        found = self._values.get(term)
        if found is None and term.args and term.head not in ("lambda", k.FORALL, *EXISTENCE.values()):
            inner = list(map(self._changed, term.args))
            if any(inner):
                same = [new or derived.reflexive(old) for new, old in zip(inner, term.args, strict=True)]
                found = derived.congruence(term, same)
                if term.head in ARITHMETIC and term.sort is k.REAL:
                    return found
            else:
                found = self._rewritten(term)
        further = found and self._changed(found.conclusion.args[1])
        return derived.transitive(found, further) if found and further else found

    def _rewritten(self, term: Term) -> Theorem | None:
        if term.sort is k.INT and term.head in ARITHMETIC:
            return None if (tidy := canonical_integer(term)) is term else k.ring(term, tidy)
        if term.head in (k.APPLY, prob):
            for fact in self.context.instances(term):
                claim = fact.conclusion
                if claim.head is k.EQ and claim.args[0] is term and not _occurs(term, claim.args[1], True):
                    return fact
        if term.head in _RULES:
            self.context.budget.left()
            with suppress(Stuck, NoNormalForm):
                return _RULES[term.head](self, term)
        return None

    def _solved(self, fact: Theorem) -> Theorem | None:
        """The equation with an atom alone on its left."""
        left, right = fact.conclusion.args
        sides = [(left, right, False), (right, left, True)]
        for atom, value, flipped in sorted(sides, key=lambda each: each[0].head == "var"):
            is_unknown = atom.head in ("var", range_union, range_inter) or atom.sort is k.REAL
            if is_unknown and atom.head not in _KEPT and not _occurs(atom, value):
                return derived.symmetric(fact) if flipped else fact
        if left.sort is not k.REAL:
            return None
        field = field_of(left - right)
        for atom in field.mentions(ratio := field.ratio(left - right)):
            slope, rest = field.linear(ratio, atom)
            if atom.head in _KEPT or atom.head == "var" or atom in set(field.mentions(slope)):
                continue
            with suppress(Stuck, NoNormalForm):
                value, factor = field.term(-rest / slope), field.term(slope)
                if not _occurs(atom, value):
                    given = (
                        self.context.require(factor != 0),
                        self.context.ring(atom, value + (left - right) / factor),
                    )
                    return schema(
                        _SOLVED, {_a: left, _b: right, _c: atom, _d: value, _e: factor}, fact, *given
                    )
        return None

    def _fact(self, fact: Theorem) -> Theorem:
        change = self._changed(fact.conclusion)
        return derived.transport(change, fact) if change else fact

    def _round(self, facts: list[Theorem], goal: Term) -> tuple[list[Theorem], Theorem]:
        self._values, self._done, others = {}, {}, []
        for fact in sorted(facts, key=lambda each: each.conclusion.head is k.EQ):
            normal, solved = self._fact(fact), None
            if normal.conclusion.head is k.EQ and normal.conclusion.args[0].sort is not k.BOOL:
                with suppress(NoNormalForm):
                    solved = self._solved(normal)
            if solved:
                self._values[solved.conclusion.args[0]], self._done = solved, {}
            else:
                others.append(normal)
                self.context.learn(normal)
        others = list(map(self._fact, others))
        for each in others:
            self.context.learn(each)
        return others, self.equation(goal)

    def run(self, goal: Term) -> tuple[list[Theorem], Theorem]:
        """The facts in normal form, less the equations that have been used up, and the goal's equation."""
        facts = self.context.given
        for _ in range(_ROUNDS):
            before = dict(self._lowest), sum(map(len, self.starts.values()))
            found = self._round(facts, goal)
            if before == (self._lowest, sum(map(len, self.starts.values()))):
                break
        return found


def normalised(
    context: Context, term: Term, *, logarithms: bool = False, closing: bool = False
) -> tuple[list[Theorem], Theorem]:
    """One run of a new `Normaliser`."""
    return Normaliser(context, logarithms, closing).run(term)


def _occurs(atom: Term, value: Term, or_its_family: bool = False) -> bool:
    names = {each for each in k.free_variables(atom) if each.sort.name == "Fun"} if or_its_family else set()
    return any(each is atom or each in names for each in k.subterms(value))
