"""An independent part of a model, with the theorem that gives its failure probability."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Protocol

from formal import kernel as k
from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.models import (
    Expr,
    ModelError,
)
from formal.tactics import derived, real, recalling
from formal.tactics.numerically import numerically
from formal.tactics.numerics import bounds
from formal.tools.analysis.expressions import real_term, t
from theories.foundations.exponential import exp_zero
from theories.foundations.probability import p, prob


class Solver(Protocol):
    """What else can be asked of a Markov part, whose fact is known only at given times."""

    @property
    def symbols(self) -> list[str]:
        """The parameters without a value on which it depends."""

    @property
    def closed(self) -> Leaf | str:
        """A computed leaf that is a smooth function of t, or why there is none."""

    @property
    def shortfall(self) -> str:
        """Why the bounds so far are wide, if they are."""

    def expect(self, times: Sequence[Fraction]) -> None:
        """Take note of times that will be asked about, as one solution passes through them all."""

    def roughly(self, time: Fraction) -> float:
        """The probability of being down, for plots."""


@frozen
class Leaf:
    """`fact` is ⊢ P(the part has failed at t) = a term, under the part's law and perhaps t ≥ 0.

    If there is a `reason`, the fact is merely assumed, or missing. `special` stands in for it at a given
    time. `long_run` is the probability as t → ∞, if known. `formula` is the probability in t, if the model
    gives it so, and `doubt` says why that may be no lifetime's. `tolerance` is the relative error of a
    probability that was integrated numerically.
    """

    name: str
    fact: Theorem | None
    by: str
    long_run: Expr | None = None
    recovers: bool = False
    conditions: tuple[Term, ...] = ()
    reason: str = ""
    constant: bool = False
    special: Callable[[Fraction], Theorem] | None = None
    formula: Expr | None = None
    doubt: str = ""
    tolerance: Fraction = Fraction(0)
    part: Solver | None = None
    #: That it has failed at a time, if only `special` says how likely that is.
    event: Callable[[Term], Term] | None = None
    #: If it has an `event`: ⊢ lower ≤ P(that) ≤ upper at a time, which `special` restates as an equation.
    between: Callable[[Fraction], Theorem] | None = None
    #: The fact for t > 0 in a form that ball arithmetic can evaluate, if `fact` is not in one.
    after_start: Callable[[], Theorem] | None = None

    @property
    def title(self) -> str:
        """That of the step which gives its probability."""
        legend = "" if self.reason else getattr(self.part, "legend", "")
        return f"the probability of {self.name}" + (legend and f", whose state has the variables {legend}")

    def at(self, time: Fraction | None) -> Theorem:
        """The fact at a time, in a form that ball arithmetic can evaluate."""
        if time is not None and self.special:
            return self.special(time)
        if self.fact is None:
            raise ModelError(f"{self.name} has no closed form: {self.reason or 'it is a Markov chain'}")
        if time is None or self.constant:
            return self.fact
        fact = k.instantiate(self.fact, {t: real(time)})
        return fact if time else _at_the_start(fact)


def _at_the_start(fact: Theorem) -> Theorem:
    """Terms such as c − c·e⁰ come to exactly 0, which balls can only come near."""
    value = fact.conclusion.args[1]
    with suppress(k.KernelError):
        lower, upper = bounds(k.enclose(value))
        if lower < 0 < upper:
            rule = recalling.solve(k.IMPLIES(exp_zero.theorem.conclusion, value == 0))
            return derived.transitive(fact, k.modus_ponens(rule, exp_zero.theorem))
    return fact


def stated(event: Term, probability: Expr) -> Theorem:
    """The hypothesis that an event has this probability."""
    return k.assume(prob(p, event) == real_term(probability))


def assumed(rule: Theorem) -> Theorem:
    """From ⊢ A ∧ B ⟹ C to A, B ⊢ C."""
    given = rule.conclusion.args[0]
    return derived.apply(rule, *map(k.assume, given.args if given.head is k.AND else [given]))


def settled(theorem: Theorem, *claims: Term) -> Theorem:
    """The theorem without those of these hypotheses that are facts about numbers."""
    for claim in claims:
        if claim in theorem.hypotheses and not k.free_variables(claim):
            theorem = derived.cut(numerically(claim), theorem)
    return theorem
