"""The average unavailability of a system with a Markov part, from its chain with one random inspection."""

from __future__ import annotations

import decimal
from fractions import Fraction

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.kernel.chains import STATE
from formal.tactics import derived, real
from formal.tools.analysis.chains import Chain, Command, variable
from formal.tools.analysis.markov.measures import whole_part
from formal.tools.analysis.results import Figure, Step, Unavailable, rounded
from formal.tools.analysis.system import System
from theories.markov import inspected_commands as rules

#: The states of the whole system's chain: at most, and where its parts give a computed figure sooner.
_MOST_STATES, _MOST_IF_IN_PARTS = 200_000, 20_000
#: The relative width at which exploration stops, and the digits below which quadrature does better.
_TOLERANCE, _FEWEST_DIGITS = 1e-13, 10
#: The chance of an inspection within the mission, which is also the relative error that it brings.
_CHANCE = Fraction(1, 10**17)
_RATES = Fraction(1, 10**98), 10**98  # that the kernel takes


def _inspected(chain: Chain, note: int, rate: Fraction) -> Chain:
    """At this rate it notes whether it is down, in one more variable, and then stops."""
    look = Command(k.TRUE, real(rate), {note: k.ITE(chain.down, 2, 1)})
    commands = [
        each._replace(guard=k.AND(each.guard, variable(note) == 0)) for each in (look, *chain.commands)
    ]
    return Chain(commands, variable(note) == 2, chain.starts, chain.name)


def _tails(listed: Term) -> list[Term]:
    """The tails of a written list that are not empty, the shortest first."""
    found = []
    while listed.args:
        found.append(listed)
        listed = listed.args[1]
    return found[::-1]


def _guarded(inspected: Chain, note: int) -> Theorem:
    """⊢ the inspected chain has the look and the chain's own moves while it runs, and none afterwards."""
    runs = variable(note) == 0
    found, plain = rules.guarded_nil(runs=runs), k.to_term([], rules.moves.sort)
    for tail in _tails(inspected.terms["commands"](STATE)):
        (both, rest), others = tail.args[0].args, tail.args[1]
        rule = rules.guarded_cons(runs=runs, guard=both.args[0], rest=rest, moves=plain, others=others)
        found, plain = k.modus_ponens(rule, found), k.CONS(k.PAIR(both.args[0], rest), plain)
    return k.generalise(STATE, found)


def _untouched(moves: Term, base: Term, note: int, earlier: list[Theorem]) -> Theorem:
    """⊢ each move leaves the note as it is in the `base` state. `earlier` has ⊢ i < note for each i."""
    found = rules.targets_nil(n=note, j=base(note))
    for tail in _tails(moves):
        guard, rest = tail.args[0].args
        rate, target = rest.args
        same = rules.unassigned_nil(s=base, n=note)
        for changes in _tails(target.args[1]):
            (number, value), later = changes.args[0].args, changes.args[1]
            rule = rules.unassigned_cons(s=base, n=note, k=base(note), i=number, j=value, changes=later)
            same = derived.apply(rule, same, earlier[int(number.data)])
        rule = rules.targets_cons(n=note, j=base(note), guard=guard, r=rate, u=target, moves=tail.args[1])
        found = derived.apply(rule, found, same)
    return found


def average(system: System, time: Fraction) -> Figure:
    """The proved mean of the probability of being down, up to this time. May raise `Unavailable`.

    >>> from formal.models import build, component, crew
    >>> a, b = (component(name, rate=1, repair=1) for name in "AB")
    >>> average(System(build(a & b, crew("fitter", a, b))), Fraction(2))
    <0.214737895036111, proved>
    """
    part, rate = whole_part(system, "theorem"), _CHANCE / time
    if part.worn:
        raise Unavailable(f"{part.worn.name} has no constant rate, so the system is no Markov chain")
    if not part.is_numeric or not _RATES[0] < rate < _RATES[1]:
        raise Unavailable("a rate, a probability or the time is too large or too small for the kernel")
    chain = part.chain
    note = max(chain.width, part.program.width)
    inspected = _inspected(chain, note, rate)
    limits = {"horizon": time, "tolerance": _TOLERANCE, "ended": variable(note) != 0}
    most = _MOST_STATES if len(system.leaves) == 1 else _MOST_IF_IN_PARTS
    space = part.explored(inspected, most, **limits)
    part.meter.report(f"averaging over the Markov chain of {part.name}: {space.explored:,} states")
    (noted,) = space.transient([time], part.meter.seconds_left() / 2)
    a, b = (end.data for end in noted.conclusion.args[-2:])
    low = Fraction(rounded(a / _CHANCE, decimal.ROUND_FLOOR))
    high = Fraction(rounded(b / _CHANCE / (1 - _CHANCE), decimal.ROUND_CEILING))
    if Figure.between(low, high).digits < _FEWEST_DIGITS:
        cause = "could not be solved closely" if space.complete else f"is past {most:,} states, or the budget"
        raise Unavailable(f"the Markov chain of the whole system {cause}")
    values = {"n": note, "eps": rate, "t": time, "a": a, "b": b, "low": low, "high": high}
    rule = rules.time_average_between(**chain.terms, inspected=inspected.terms["commands"], **values)
    earlier = derived.evident_at_once([k.to_term(i) < note for i in range(note)])
    starts, zeros = chain.terms["starts"], k.Lambda(k.Var("i", k.INT), 0)
    theorem = derived.apply(
        rule,
        k.assume(chain.hypothesis),
        _guarded(inspected, note),
        _untouched(starts, zeros, note, earlier),
        k.generalise(STATE, _untouched(chain.terms["commands"](STATE), STATE, note, earlier)),
        noted,
        k.solve(rule.conclusion.args[0].args[-1]),
    )
    steps = (
        Step("the chance of being down at a random inspection", "the explore rule", noted),
        Step("the average", rules.time_average_between.name, theorem),
    )
    return Figure.between(max(low, Fraction(0)), high, theorem=theorem, steps=steps)
