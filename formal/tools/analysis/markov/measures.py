"""Measures that take one chain of the whole system: the MTTF, the steady state and the failure frequency."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from formal.circuits.budget import Exhausted
from formal.kernel import Theorem
from formal.models import expression
from formal.tools.analysis import chains
from formal.tools.analysis.chains import Chain, Enclosure, Incomplete, Infinite, StateSpace
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.markov.solving import MarkovPart
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.analysis.results import INFINITY, Figure, Step, Unavailable

if TYPE_CHECKING:
    from formal.tools.analysis.system import System

_MOST_NODES = 2000
#: The states of a whole system's chain: at most, and where its parts could give a computed figure instead.
_MOST_STATES, _MOST_IF_IN_PARTS = 1_000_000, 200_000


def whole_part(system: System, measure: str) -> MarkovPart:
    """The whole system as one Markov part, which this measure needs."""
    own = system.leaves[0].part if len(system.leaves) == 1 else None
    if isinstance(own, MarkovPart) and own.name == system.root:
        return own
    wiring = system.wiring or Wiring(system.logic)
    if len(wiring.influencing([system.root])) > _MOST_NODES:
        raise Unavailable(f"no {measure}: it takes one Markov chain, of at most {_MOST_NODES:,} nodes")
    return (system.as_one_part and system.as_one_part()) or MarkovPart(wiring, system.root, system.meter)


def _require_rates(part: MarkovPart, measure: str) -> None:
    if part.worn:
        raise Unavailable(f"no {measure}: it takes a Markov chain, and {part.worn.name} has no constant rate")
    if not part.symbols and not part.is_numeric:
        raise Unavailable(f"no {measure}: a rate or probability is outside 1e-98 to 1e98")


def _complete(part: MarkovPart, chain: Chain, most: int, measure: str) -> StateSpace:
    space = part.whole(most) if chain is part.chain else part.explored(chain, most)
    if space is None or not space.complete:
        raise Unavailable(
            f"no {measure}: the Markov chain of {part.name} is past {most:,} states, or the budget"
        )
    part.meter.report(f"solving the Markov chain of {part.name}: {space.found:,} states")
    return space


def _steps(title: str, *theorems: Theorem | None) -> tuple[Step, ...]:
    return tuple(Step(title, "the explore rule", each) for each in theorems if each)


def _figure(find: Callable[[], Enclosure | Infinite], measure: str) -> Figure:
    try:
        found = find()
    except Incomplete as error:
        raise Unavailable(f"no {measure}: {error}") from None
    if isinstance(found, Infinite):
        return Figure(INFINITY, theorem=found.theorem, steps=_steps(f"the {measure}", found.theorem))
    steps = _steps(f"the {measure}", found.exists, found.theorem)
    return Figure.between(max(found.lower, Fraction(0)), found.upper, theorem=found.theorem, steps=steps)


def _formula(part: MarkovPart, found: chains.Formula | None, measure: str) -> Figure:
    if found is None:
        raise Unavailable(f"no {measure} as a formula: give {', '.join(part.symbols)} values with --set")
    steps = _steps(f"the {measure}", found.theorem)
    return Figure(term=found.term, theorem=found.theorem, steps=steps, conditions=part.conditions)


def mean_time(system: System) -> Figure | None:
    """The mean time to the first failure. None if nothing is repaired, and the chain does not give it.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> a, b = (component(name, rate=0.001, repair=0.1) for name in "AB")
    >>> mean_time(System(build(a & b)))
    <51500, proved>
    """
    recovers = any(leaf.recovers for leaf in system.leaves)
    try:
        with system.meter.share(1 if recovers else 0.5):
            return _mean_time(system, recovers)
    except (Unavailable, Exhausted):
        if recovers or any(leaf.part and isinstance(leaf.part.closed, str) for leaf in system.leaves):
            raise
    return None


def _mean_time(system: System, recovers: bool) -> Figure:
    part = whole_part(system, "MTTF")
    is_simulated = any(getattr(leaf.part, "worn", None) for leaf in system.leaves)
    if is_simulated and not recovers and part.name not in part.wiring.recovering and not system.symbols:
        return _simulated(part)
    _require_rates(part, "MTTF")
    chain = part.until_it_fails if part.name in part.wiring.recovering else part.chain
    if part.symbols:
        return _formula(part, chains.mean_time_formula(chain, part.conditions), "MTTF")
    most = _MOST_STATES if recovers or len(system.leaves) == 1 else _MOST_IF_IN_PARTS
    return _figure(_complete(part, chain, most, "MTTF").mean_time, "MTTF")


def _simulated(part: MarkovPart) -> Figure:
    from formal.tools.analysis.markov.simulation import METHOD

    if bounds := part.simulation.mean_time():
        return Figure.between(*bounds, reason=f"it was {METHOD}")
    return Figure(INFINITY, reason="in a simulated run, the system reached a state in which it cannot fail")


def steady_state(system: System) -> Figure | None:
    """The availability in the long run, of a system with a Markov part; None if it cannot be found.

    >>> from formal.models import build, component, crew
    >>> from formal.tools.analysis.system import System
    >>> a, b = (component(name, rate=1, repair=1) for name in "AB")
    >>> steady_state(System(build(a & b, crew("fitter", a, b))))
    <0.6, proved>
    """
    measure = "steady state"
    with suppress(Unavailable, Exhausted), system.meter.share(0.5):
        part = whole_part(system, measure)
        _require_rates(part, measure)
        if part.symbols:
            return _formula(part, chains.long_run_formula(part.working, part.conditions), measure)
        most = _MOST_STATES if len(system.leaves) == 1 else _MOST_IF_IN_PARTS // 10
        return _figure(_complete(part, part.working, most, measure).long_run_probability, measure)
    if len(system.leaves) > 1:
        with suppress(Unavailable, Exhausted):
            return system.with_leaves([_in_the_long_run(leaf) for leaf in system.leaves]).steady_state()
    return None


def _in_the_long_run(leaf: Leaf) -> Leaf:
    part, measure = leaf.part, "steady state"
    if not isinstance(part, MarkovPart) or part.symbols:
        return replace(leaf, part=None)
    _require_rates(part, measure)
    figure = _figure(_complete(part, part.chain, _MOST_STATES, measure).long_run_probability, measure)
    return replace(leaf, part=None, long_run=expression(figure.value or 0))


def failure_frequency(system: System, time: Fraction | None) -> Figure:
    """How often the system goes down per unit of time: at this time, or with None in the long run.

    It works for any system of constant rates, and raises `Unavailable` for others.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> failure_frequency(System(build(component("A", rate=1, repair=3))), None)
    <0.75, proved>
    """
    measure = "failure frequency"
    part = whole_part(system, measure)
    _require_rates(part, measure)
    if part.symbols:
        raise Unavailable(f"no {measure}: give {', '.join(part.symbols)} values with --set")
    space = _complete(part, part.chain, _MOST_STATES, measure)
    if time is None:
        return _figure(space.long_run_frequency, measure)
    return _figure(lambda: space.frequency([time], system.meter.seconds_left() / 2)[0], measure)
