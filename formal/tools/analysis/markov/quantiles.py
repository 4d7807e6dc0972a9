"""The time by which a system with a Markov part has failed with a given probability, from one chain."""

from __future__ import annotations

import decimal
from fractions import Fraction

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.kernel.chains import STATE
from formal.tactics import derived, real
from formal.tactics.arithmetic import conclude
from formal.tools.analysis.chains import Chain, Enclosure, StateSpace
from formal.tools.analysis.markov.measures import whole_part
from formal.tools.analysis.results import Figure, Step, Unavailable, rounded
from formal.tools.analysis.system import System
from theories.markov import first_failure

_MOST_STATES, _TOLERANCE = 200_000, 1e-13
_MOST_ROUNDS = 8


def _stops(chain: Chain) -> Theorem:
    """⊢ in a down state no command is enabled, for a stopped chain."""
    rests: list[Term] = [chain.terms["commands"](STATE)]
    while rests[-1].args:
        rests.append(rests[-1].args[1])
    found = k.instantiate(first_failure.disabled_nil(stopped=chain.down), {}, {k.ALPHA: STATE.sort})
    one, other = k.Var("one", k.BOOL), k.Var("other", k.BOOL)
    excluded = derived.evident(k.IMPLIES(other, k.NOT(k.AND(one, k.NOT(other)))))
    for whole in reversed(rests[:-1]):
        (guard, rest), moves = whole.args[0].args, whole.args[1]
        rule = first_failure.disabled_cons(stopped=chain.down, guard=guard, rest=rest, moves=moves)
        found = derived.apply(rule, found, k.instantiate(excluded, {one: guard.args[0], other: chain.down}))
    return k.generalise(STATE, found)


def _bracket(
    space: StateSpace, level: Fraction, time: Fraction, seconds: float
) -> list[tuple[Fraction, Enclosure]]:
    """Two close times, at which the probability is shown to be below the level and above it."""
    spread = Fraction(1, 10**8)
    for _ in range(_MOST_ROUNDS):
        ends = [
            Fraction(rounded(time * (1 + side * spread), way))
            for side, way in ((-1, decimal.ROUND_FLOOR), (1, decimal.ROUND_CEILING))
        ]
        before, after = space.probability(ends, seconds)
        rise, width = after.lower - before.upper, max(each.upper - each.lower for each in (before, after))
        if rise <= 0:
            spread = min(100 * spread, Fraction(1, 2))
            continue
        needed = max(4 * spread * width / rise, Fraction(1, 10**17))
        if before.upper < level <= after.lower and spread < 10 * needed:
            return list(zip(ends, (before, after), strict=True))
        share = (2 * level - before.lower - before.upper) / (
            after.lower + after.upper - before.lower - before.upper
        )
        time, spread = max(ends[0] + share * (ends[1] - ends[0]), time / 2), max(needed, spread**2)
    raise Unavailable("the bounds of its Markov chain could not be told from the level")


def quantile(system: System, level: Fraction, roughly: Fraction) -> Figure:
    """A proved quantile near this time, of a system that fails for good. May raise `Unavailable`.

    >>> from formal.models import build, component, seq
    >>> a, b = (component(name, rate=1) for name in "AB")
    >>> quantile(System(build(a & b, seq(a, b))), Fraction(1, 2), Fraction("1.678346990017"))
    <1.67834699001666, proved>
    """
    part = whole_part(system, "theorem")
    if not part.is_numeric:
        raise Unavailable("the system is no Markov chain")
    chain = part.until_it_fails
    space = part.explored(chain, _MOST_STATES, horizon=2 * roughly, tolerance=_TOLERANCE)
    (low, before), (high, after) = _bracket(space, level, roughly, part.meter.seconds_left() / _MOST_ROUNDS)
    below, above = (
        conclude(before.term < level, [before.theorem]),
        conclude(after.term >= level, [after.theorem]),
    )
    ordered = k.solve(k.And(real(0) <= low, real(low) <= high))
    lemma = first_failure.reaches_between_of_stops
    theorem = chain.conclude(lemma, _stops(chain), ordered, below, above, q=level, a=low, b=high)
    steps = (
        Step("just before, the level is not reached", "the explore rule", below),
        Step("just after, it is", "the explore rule", above),
        Step("a failure probability never falls", lemma.name, theorem),
    )
    return Figure.between(low, high, theorem=theorem, steps=steps)
