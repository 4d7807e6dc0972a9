"""How often a system goes down, at a time and in the long run, and the mean time between its failures."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

import flint

from formal.circuits.budget import Exhausted
from formal.circuits.sensitivity import ball_of
from formal.models import Expr, ProofTested, Repairable
from formal.tools.analysis.expressions import evaluate, evaluator, real_term
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.results import INFINITY, Figure, Unavailable
from formal.tools.analysis.system import System

#: The chain of so many independent parts has up to 2 to this power states.
MAX_LEAVES_IN_A_CHAIN = 12
_STEP = Fraction(1, 2**400)


def _ball(value: Expr) -> Any:
    return evaluate([real_term(value)])[0]


def _by_importance(system: System, time: Fraction | None, obstacle: str) -> Figure:
    """The sum over the leaves of how often each fails, times the probability that this fails the top."""
    down, pushed = [], []
    with flint.ctx.workprec(4096):
        for leaf in system.leaves:
            law = getattr(system.logic.components.get(leaf.name), "law", None)
            rate = law.rate if isinstance(law, Repairable | ProofTested) else None
            if leaf.fact is None or (leaf.recovers and rate is None):
                raise Unavailable(f"no failure frequency: nothing says how often {leaf.name} fails")
            if time is not None:
                curve = evaluator([leaf.fact.conclusion.args[1]])
                (now,), (next_,) = curve(time + _STEP), curve(time + 2 * _STEP)
            elif leaf.long_run is not None:
                now = next_ = _ball(leaf.long_run)
            else:
                raise Unavailable(
                    f"no steady-state frequency or MTBF: {leaf.name} has no long-run probability"
                )
            down.append(now)
            pushed.append(next_ if rate is None else now + _ball(rate) * (1 - now) * ball_of(_STEP))
        diagram = system.diagram
        before, after = (diagram.values(each, flint.arb(1))[0][diagram.root] for each in (down, pushed))
        frequency = (after - before) / ball_of(_STEP)
        if not frequency.is_finite():
            raise Unavailable("no failure frequency: a probability cannot be evaluated at that time")
        reason = (
            f"it is the sum of each part's failure frequency times its Birnbaum importance, since {obstacle}"
        )
        return shared.computed(frequency * (frequency > 1e-100), Fraction(0), reason)


def failure_frequency(system: System, time: Fraction | None) -> Figure:
    """The expected number of failures per unit of time: at this time, or with None in the long run.

    >>> from formal.models import build, component
    >>> failure_frequency(System(build(component("A", rate=1, repair=3))), None)
    <0.75, proved>
    """
    shared.require_numbers(system, "failure frequency")
    if not shared.recovery(system):
        from formal.tools.analysis.over_time.slopes import failure_density

        if time is None:
            raise Unavailable("no steady-state frequency or MTBF: nothing is repaired, so it fails only once")
        return failure_density(system, time)
    from formal.tools.analysis.markov import measures

    if any(leaf.part for leaf in system.leaves):
        return measures.failure_frequency(system, time)
    obstacle = f"one Markov chain is made of at most {MAX_LEAVES_IN_A_CHAIN} independent parts"
    if len(system.leaves) <= MAX_LEAVES_IN_A_CHAIN:
        obstacle = "the system is no Markov chain"
        with suppress(Unavailable, Exhausted), system.meter.share(0.5):
            if not any(leaf.formula for leaf in system.leaves):
                return measures.failure_frequency(system, time)
    if gate := shared.negating_gate(system):
        raise Unavailable(f"no failure frequency: {obstacle}, and {gate} negates its inputs")
    from formal.tools.analysis.over_time.birnbaum import proved_frequency

    try:
        with system.meter.share(0.5):
            return proved_frequency(system, time)
    except (shared.NoTheorem, Exhausted) as error:
        return _by_importance(system, time, str(error))


def mean_time_between_failures(long_run: Figure) -> Figure:
    """The reciprocal of the steady-state frequency."""
    if not long_run.value and not long_run.upper:
        return Figure(
            INFINITY, reason="in the long run the failure frequency is 0: it stays up, or stays down"
        )
    if long_run.lower is not None and long_run.lower <= 0:
        raise Unavailable("no MTBF: in the long run the failure frequency is 0, or too small to tell from 0")
    return shared.quotient(None, long_run)
