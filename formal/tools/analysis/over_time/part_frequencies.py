"""How often each leaf of a system fails, as a theorem from its law."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import And, Lambda, Lemma, Proof, ProofError, derived, real
from formal.tactics.resolution import forward
from formal.tools.analysis.counts import for_all_times
from formal.tools.analysis.expressions import t
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.over_time.conditions import assuming
from formal.tools.analysis.over_time.derivatives import derivative_at
from formal.tools.analysis.over_time.pieces import NotSmooth, Piece, pieces
from formal.tools.analysis.over_time.shared import NoTheorem
from theories.analysis import frequencies as rules
from theories.foundations.exponential import exp_zero
from theories.foundations.probability import is_event, p
from theories.foundations.random_variables import fail_event, random_variable
from theories.independence.tactics import Independence

_x = k.Var("x", k.REAL)


class Part(NamedTuple):
    """A leaf, its fact at the variable t, and the tactic for the line of independence that it is in."""

    leaf: Leaf
    fact: Theorem
    line: Independence

    @property
    def event(self) -> Term:
        return self.fact.conclusion.args[0].args[1]

    @property
    def history(self) -> Term:
        return Lambda(t, self.event)

    @property
    def always_event(self) -> Theorem:
        return k.generalise(t, self.line.prove(is_event(self.event)))

    def law(self, name: str) -> Term | None:
        """The hypothesis of this name about the leaf's own variable."""
        laws = (each for each in self.fact.hypotheses if str(each.head) == name)
        return next(
            (each for each in laws if self.event.args[1:2] and each.args[1] is self.event.args[1]), None
        )


def constant_rate(part: Part) -> Theorem | None:
    """⊢ whenever the part works, it fails at one rate; or None if its law is of another kind."""
    if part.leaf.constant:
        return assuming(rules.fails_at_rate_const, A=part.event)
    if (law := part.law("exp_dist")) is not None:
        random = part.line.prove(random_variable(p, law.args[1]))
        return assuming(rules.fails_at_rate_of_exp_dist, random, X=law.args[1], c=law.args[2])
    if (law := part.law("exp_cycles")) is not None:
        from theories.analysis.repair_frequency import fails_at_rate_of_exp_cycles

        rate, repair = law.args[2].args
        return assuming(fails_at_rate_of_exp_cycles, X=law.args[1], c=rate, r=repair)
    return None


def at_a_time(part: Part, time: Fraction) -> tuple[Theorem, Theorem]:
    """⊢ the part's probability of being down at the time, and ⊢ its frequency then. May raise `NoTheorem`."""
    if rate := constant_rate(part):
        down = k.instantiate(part.fact, {t: real(time)})
        values = {"history": part.history, "c": rate.conclusion.args[2], "y": down.conclusion.args[1]}
        return down, assuming(rules.fails_at_of_rate, rate, down, t=real(time), **values)
    if (law := part.law("tested_exp_dist")) is not None and part.event.args[2].head == "number":
        return _tested(part, law, time)
    if part.event.head is not fail_event:
        raise NoTheorem(f"a formula in t does not say how often {part.leaf.name} fails")
    try:
        return _of_lifetime(part, time)
    except (NotSmooth, ProofError, k.KernelError):
        raise NoTheorem(f"no rule gives the density of {part.leaf.name} at that time") from None


def _tested(part: Part, law: Term, time: Fraction) -> tuple[Theorem, Theorem]:
    from theories.analysis.starting_frequencies import fails_at_between_tests
    from theories.lifetimes.maintained import prob_hidden_failure_between_tests

    interval = part.event.args[2]
    values = {"lives": law.args[1], "c": law.args[2], "interval": interval, "t": real(time)}
    values["n"] = k.to_term(math.floor(time / interval.data))
    return (
        assuming(prob_hidden_failure_between_tests, **values),
        assuming(fails_at_between_tests, part.always_event, **values),
    )


class _FromItsStart(Piece):
    @property
    def within(self) -> Term:
        return And(real(self.start) <= t, t < self.end)


def _of_lifetime(part: Part, time: Fraction) -> tuple[Theorem, Theorem]:
    fact, now = for_all_times(part.fact), real(time)
    piece = next(pieces([fact.conclusion.args[1]], time + 1, start=time))
    soon = And(real(0) < _x, _x < piece.end - time)

    def then(equation: Theorem, when: Term, given: list[Theorem]) -> Theorem:
        """The equation at a time, of which the conditions on t follow from what is given."""
        conditions = [each for each in equation.hypotheses if t in k.free_variables(each)]
        equation = k.instantiate(equation, {t: when})
        for each in conditions:
            equation = derived.cut(k.solve(k.substitute(each, {t: when}), given), equation)
        return equation

    same = piece.smoothed(fact.conclusion.args[1])[0]
    later = then(derived.transitive(fact, same), now + _x, [k.assume(soon)])
    slope = None
    with suppress(ProofError, k.Unproved):
        closed = _FromItsStart(piece.start, piece.end, piece.floors, piece.tests, piece.is_smooth)
        down = then(derived.transitive(fact, closed.smoothed(fact.conclusion.args[1])[0]), now, [])
        slope = forward(rules.right_slope_of_derivative, derivative_at(same.conclusion.args[1], now))
    if slope is None:
        slope, down = _at_its_start(part), then(fact, now, [])
        down = derived.transitive(down, _starts_at_zero(down.conclusion.args[1]))
    law, start = slope.conclusion.args[0](_x).args[0].args
    later = derived.transitive(later, k.solve(later.conclusion.args[1] == law))
    known = (
        part.line.prove(random_variable(p, part.event.args[1])),
        k.generalise(_x, k.discharge(soon, later)),
    )
    values = {
        "X": part.event.args[1],
        "t": now,
        "delta": real(piece.end - time),
        "g": Lambda(_x, law),
        "y": start,
    }
    return down, assuming(
        rules.fails_at_of_lifetime, *known, down, slope, w=slope.conclusion.args[2], **values
    )


def _starts_at_zero(value: Term) -> Theorem:
    from theories.foundations.calculus.gamma import gamma_cdf
    from theories.foundations.calculus.powers import rpow

    used = [each for each in (rpow, gamma_cdf) if any(part.head is each for part in k.subterms(value))]
    return Proof(k.TRUE).derive(value == 0, exp_zero, *used)


def _at_its_start(part: Part) -> Theorem:
    """⊢ the slope of the part's law at the age 0."""
    from theories.analysis import starting_frequencies as starts

    def by_shape(flat: Lemma, even: Lemma, shape: Term, **values: Term) -> Theorem:
        if shape is real(1):
            return assuming(even, **values)
        if shape.head == "number" and shape.data < 1:
            raise NoTheorem(f"the density of {part.leaf.name} is infinite at that time")
        return assuming(flat, shape=shape, **values)

    for name in ("weibull_dist", "shifted_weibull_dist"):
        if (law := part.law(name)) is not None:
            return by_shape(
                starts.weibull_starts_flat, starts.weibull_starts_evenly, law.args[2], scale=law.args[3]
            )
    if (law := part.law("gamma_dist")) is not None:
        return by_shape(starts.gamma_starts_flat, starts.gamma_starts_evenly, law.args[2], c=law.args[3])
    if (law := part.law("lognormal_dist")) is not None:
        return assuming(starts.lognormal_starts_flat, mu=law.args[2], sigma=law.args[3])
    raise NotSmooth
