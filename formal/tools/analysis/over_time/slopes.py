"""How fast a system that fails for good is failing: its failure density, and its hazard rate."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted
from formal.circuits.sensitivity import ball_of
from formal.kernel import Theorem
from formal.tactics import Lambda, ProofError, derived, real
from formal.tactics.resolution import forward
from formal.tools.analysis.expressions import t
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.over_time.derivatives import derivative_at
from formal.tools.analysis.over_time.pieces import NotSmooth, pieces
from formal.tools.analysis.over_time.shared import NoTheorem
from formal.tools.analysis.results import INFINITY, Figure, Step, Unavailable, midpoint
from formal.tools.analysis.system import System
from theories.analysis import time_measures as rules
from theories.foundations.calculus.derivatives import derivative_congr_on

_MOST_PIECES = 5000
_HAS_FAILED = "no hazard rate: the system has failed by then, for certain or all but"


def _slope(system: System, time: Fraction) -> tuple[Theorem, Theorem, Theorem]:
    """The formula of R; ⊢ R has a derivative at the time; and ⊢ R there = a closed term."""
    equation, now = shared.formula_of(system, working=True), real(time)
    works, formula = equation.conclusion.args
    spans = islice(pieces(shared.leaf_formulas(system), 2 * time), _MOST_PIECES)
    if (piece := next((each for each in spans if each.start < time < each.end), None)) is None:
        raise NoTheorem("the reliability may have a corner there, so the slope is that just after the time")
    try:
        smooth = derived.transitive(equation, piece.smoothed(formula)[0])
        slope = derivative_at(smooth.conclusion.args[1], now)
    except (NotSmooth, ProofError, k.Unproved):
        raise NoTheorem("no rule gives the derivative of its formula") from None
    f, _, value = slope.conclusion.args
    rule = derivative_congr_on(
        f=f, g=Lambda(t, works), a=now, l=value, b=real(piece.start), c=real(piece.end)
    )
    ends = k.calculate(real(piece.start) < now), k.calculate(now < piece.end)
    agree = shared.throughout(piece.within, smooth)
    here = derived.symmetric(k.modus_ponens(k.specialise(agree, now), derived.conjoin(*ends)))
    return equation, derived.apply(rule, slope, *ends, agree), here


def _proved(system: System, time: Fraction, relative: bool) -> Figure:
    equation, slope, here = _slope(system, time)
    f, now, value = slope.conclusion.args
    if relative:
        rule = rules.hazard_rate_eq(f=f, t=now, d=value, y=here.conclusion.args[1])
        exists, found = derived.split(derived.apply(rule, slope, here))
    else:
        exists, found = derived.split(forward(rules.failure_density_eq, slope))
    steps = (
        Step("the reliability at any time", "count", equation),
        Step("its derivative", "differentiate", slope),
    )
    return shared.proved(shared.enclosed(found), *steps, statement=exists)


def _exactly(system: System, time: Fraction) -> Any:
    """The slope just after the time, by differences so small that only a limit of 0 or ∞ tells them apart."""
    survival = system.survival()
    with flint.ctx.workprec(8192):
        steps = [(time or 1) * Fraction(1, 2**bits) for bits in (500, 1000)]
        coarse, fine = ((survival(time + h) - survival(time + 2 * h)) / ball_of(h) for h in steps)
        if not fine.is_finite():
            raise Unavailable(f"the reliability of {system.top} has no slope at that time")
        if abs(fine - coarse) < abs(fine) / 10**18:
            return fine
        return flint.arb.pos_inf() if fine > 2 * coarse and fine > 0 else flint.arb(0)


def _roughly(system: System, time: Fraction) -> tuple[Any, Fraction]:
    """By central differences of the eighth order, for values that have about 12 digits."""
    if not time:
        raise Unavailable(f"at the time 0, the slope of {system.top} cannot be found numerically")
    down, noise = shared.failing(system), shared.noise(system, time)

    def slope(h: Fraction) -> Any:
        steps = enumerate((672, -168, 32, -3), 1)
        return sum(w * (down(time + i * h) - down(time - i * h)) for i, w in steps) / ball_of(840 * h)

    coarse, fine = slope(time / 40), slope(time / 50)
    error = abs(fine - coarse) + down(time) * ball_of(104 * noise / time)
    if not fine > error:
        raise Unavailable(f"the slope of {system.top} is too small to be found numerically")
    return fine.mid(), midpoint(error / fine)


def failure_density(system: System, time: Fraction, relative: bool = False) -> Figure:
    """−R′ at the time, or if it is `relative` −R′/R."""
    with suppress(NoTheorem):
        return _proved(system, time, relative)
    try:
        from formal.tools.analysis.over_time.birnbaum import proved_frequency

        with system.meter.share(0.5):
            density = proved_frequency(system, time)
        return _over_reliability(density, system, time) if relative else density
    except (NoTheorem, Exhausted) as obstacle:
        reason = f"it is differentiated numerically, since {obstacle}"
    if any(leaf.part for leaf in system.leaves) and (found := _of_the_chain(system, time, relative)):
        return found
    system = system.in_closed_form()
    with flint.ctx.workprec(192):
        slope, error = (
            _roughly(system, time) if shared.noise(system) else (_exactly(system, time), Fraction(0))
        )
        works = shared.failing(system, working=True)(time) if relative else flint.arb(1)
        if not works > 0:
            raise Unavailable(_HAS_FAILED)
        if not slope.is_finite():
            return Figure(INFINITY, reason=reason)
        return shared.computed(slope / works, error + shared.noise(system, time) / midpoint(works), reason)


def _over_reliability(density: Figure, system: System, time: Fraction) -> Figure:
    try:
        return shared.quotient(density, system.reliability(time))
    except Unavailable:
        raise Unavailable(_HAS_FAILED) from None


def _of_the_chain(system: System, time: Fraction, relative: bool) -> Figure | None:
    """A chain that fails for good goes down once, so its failure frequency is its density."""
    from formal.tools.analysis.markov.measures import failure_frequency

    try:
        density = failure_frequency(system, time)
    except Unavailable:
        return None
    return _over_reliability(density, system, time) if relative else density


def hazard_rate(system: System, time: Fraction) -> Figure:
    """The rate at which the system fails at the time, given that it has lasted until then.

    >>> from formal.models import build, component
    >>> hazard_rate(System(build(component("bearing", shape=2, scale=5000))), Fraction(1000))
    <8e-5, proved>
    """
    shared.require_numbers(system, "hazard rate")
    if cause := shared.recovery(system):
        raise Unavailable(
            f"no hazard rate: {cause}, so R(t) is not known; --frequency says how often it fails"
        )
    return failure_density(system, time, relative=True)
