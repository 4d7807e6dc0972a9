"""The reliability as a formula in t, and its integral, the mean time to failure.

The calculus is imported only when one of them is asked for, so that other analyses start quickly.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.circuits.budget import Exhausted
from formal.kernel import Theorem
from formal.models import Gate, ModelError
from formal.models.nodes import NEGATING_KINDS
from formal.render.layout import MAX_NODES
from formal.tactics import Lambda, derived
from formal.tactics.numerics import bounds
from formal.tools.analysis.counts import for_all_times
from formal.tools.analysis.expressions import t, written_size
from formal.tools.analysis.results import DIGITS, INFINITY, Figure, Formula, Step, Unavailable
from formal.tools.analysis.static_system import MAX_FORMULA_NODES
from formal.tools.analysis.system import System

if TYPE_CHECKING:
    from theories.foundations.calculus.closed_form import ClosedForm

__all__ = ["Unavailable", "formula", "mean_time_to_failure"]

_MOST_TERMS_SHOWN = 100
_PRECISIONS = (4096, 32768)
#: A closed form with symbols takes as long as some tens with numbers, and longer still in a larger diagram.
_FEWEST_VALUES, _MOST_OPEN_NODES = 20, 100


def formula(system: System) -> Formula:
    """R(t), or A(t) for a repairable system: expanded where that is short enough, and otherwise factored.

    >>> from formal.models import build, component, parallel
    >>> pumps = System(build(parallel(component("A", rate=0.001), component("B", rate=0.001))))
    >>> formula(pumps)
    2·e^(−0.001·t) − e^(−0.002·t)
    """
    from theories.foundations.calculus import closed_form

    system = system.in_closed_form()
    if unsolved := next((leaf for leaf in system.leaves if leaf.part and not leaf.fact), None):
        raise Unavailable(f"no formula: {unsolved.name}: {unsolved.part and unsolved.part.closed}")
    try:
        theorem = for_all_times(system.formula_theorem())
    except (Exhausted, ModelError) as error:
        system.meter.check("deriving the formula")
        raise Unavailable(f"no formula: {error}") from None
    system.meter.check("expanding the formula")
    factored = theorem.conclusion.args[1]
    expanded = closed_form.expand(factored, t, system.conditions, most_terms=_MOST_TERMS_SHOWN)
    # Without the time there are no exponentials to collect, and expanding must earn its place.
    room = MAX_NODES if system.needs_time else min(MAX_NODES, written_size(factored))
    if expanded and written_size(expanded.theorem.conclusion.args[1]) <= room:
        theorem = derived.transitive(theorem, expanded.theorem)
    term = theorem.conclusion.args[1]
    if written_size(term) > MAX_NODES:
        raise Unavailable(f"no formula: written out, it would pass the limit of {MAX_NODES:,} signs")
    return Formula(term, None if system.reason else theorem, system.conditions, system.reason)


def mean_time_to_failure(system: System) -> Figure:
    """The expected lifetime of the system: the integral from 0 to ∞ of the probability that it works.

    >>> from formal.models import build, component, parallel
    >>> mean_time_to_failure(System(build(parallel(component("A", rate=2), component("B", rate=2)))))
    <0.75, proved>
    """
    is_repaired = any(leaf.recovers for leaf in system.leaves)
    if any(leaf.part for leaf in system.leaves) or is_repaired:
        from formal.tools.analysis.markov.measures import mean_time

        if not any(leaf.formula for leaf in system.leaves) and (found := mean_time(system)):
            return found
        system = system.in_closed_form()
        if unsolved := next((leaf for leaf in system.leaves if leaf.part and not leaf.fact), None):
            raise Unavailable(
                f"no MTTF: {unsolved.name} has no formula, and the system is no one Markov chain"
            )
    for leaf in system.leaves:
        if leaf.recovers:
            cause = f"{leaf.doubt}; if it can recover," if leaf.doubt else f"{leaf.name} can recover, so"
            raise Unavailable(f"no MTTF: {cause} its state at a time does not tell when it first failed")
        if leaf.doubt:
            raise Unavailable(f"no MTTF: {leaf.doubt}")
    gates = (node for node in system.model.below(system.top) if isinstance(node, Gate))
    if negating := next((gate.name for gate in gates if gate.kind in NEGATING_KINDS), None):
        raise Unavailable(f"no MTTF: {negating} negates its inputs, so the top event may cease to hold")
    if (found := _of_a_sweep(system)) is not None or (found := _in_closed_form(system)) is not None:
        return found
    system.meter.check("integrating the reliability")
    reason = "the reliability is not a sum of exponentials, or has too many terms"
    if system.symbols:
        raise Unavailable(
            f"no MTTF as a formula: {reason}; give {', '.join(system.symbols)} values with --set"
        )
    from formal.tools.analysis.quadrature import mean_by_quadrature

    if system.reason:
        return mean_by_quadrature(system, system.reason)
    rough = mean_by_quadrature(system, f"it is integrated numerically, since {reason}", roughly=True)
    if not rough.value or not rough.value.is_finite():
        return rough
    from formal.tools.analysis.over_time.shared import NoTheorem

    try:
        return _enclosed(system, float(rough))
    except (NoTheorem, Exhausted) as obstacle:
        return mean_by_quadrature(system, f"it is integrated numerically, since {obstacle}")


def _in_closed_form(system: System) -> Figure | None:
    from theories.foundations.calculus import closed_form

    with suppress(Exhausted, ModelError):  # the caller reports a spent budget
        equation = for_all_times(system.formula_theorem())
        system.meter.check("integrating the reliability")
        if mean := closed_form.mttf(equation.conclusion.args[1], t, system.conditions):
            return _figure(system, equation, mean)
    return None


def _of_a_sweep(system: System) -> Figure | None:
    """An instance of the closed form with symbols for the values that vary."""
    if system.instances is None or len(system.reduced.live) > _MOST_OPEN_NODES:
        return None
    from formal.tools.analysis.open_measures import in_general, worked_out

    general = in_general(system, _FEWEST_VALUES, _in_closed_form)
    if general is None or general.theorem is None or general.term is None:
        return None
    if (found := worked_out(general.theorem, general.term, system.values)) is None:
        return None
    theorem, mean = found
    return Figure.between(
        mean, mean, theorem=theorem, steps=(*general.steps, Step("its value", "calculate", theorem))
    )


def _whole_area(system: System, estimate: float) -> tuple[Theorem, Theorem, Theorem]:
    """The formula of R, its integral, and that as a term to enclose: by a series, or else by quadrature."""
    from formal.tools.analysis.over_time import shared
    from formal.tools.analysis.over_time.areas import area_under

    equation = shared.formula_of(system, working=True, most_nodes=MAX_FORMULA_NODES)
    with suppress(shared.NoTheorem):
        return equation, *area_under(equation.conclusion.args[1], None, estimate, system.meter)
    from formal.tools.analysis.over_time.gauss.areas import whole_area

    return equation, *whole_area(system, equation, estimate)


def _enclosed(system: System, estimate: float) -> Figure:
    """The proved mean where there is no closed form. The estimate says how exact each step must be."""
    from formal.tools.analysis.expectation import expected_lifetime
    from formal.tools.analysis.over_time import shared

    with system.meter.share(0.5):
        equation, integral, value = _whole_area(system, estimate)
        enclosure = shared.enclosed(value)
    area = _about_the_model(equation, integral)
    last = expected_lifetime(system.event, system.facts(None), area.theorem) or area
    steps = Step("the reliability at any time", "count", equation), area, last
    return shared.proved(enclosure, *dict.fromkeys(steps), statement=last.theorem)


def _about_the_model(equation: Theorem, integral: Theorem) -> Step:
    """From t ≥ 0 ⊢ P(works at t) = R(t), and the integral of R, to the integral of that probability."""
    from theories.foundations.calculus import improper

    formula, start, *value = integral.conclusion.args
    lemma = improper.has_integral_to_infinity_congr if value else improper.has_infinite_integral_congr
    rule = lemma(
        f=formula, g=Lambda(t, equation.conclusion.args[0]), a=start, **({"l": value[0]} if value else {})
    )
    begun = k.modus_ponens(derived.evident(k.IMPLIES(t > 0, t >= 0)), k.assume(t > 0))
    agree = k.generalise(t, k.discharge(t > 0, derived.cut(begun, derived.symmetric(equation))))
    return Step("the area under the reliability", lemma.name, derived.apply(rule, integral, agree))


def _figure(system: System, equation: Theorem, mean: ClosedForm) -> Figure:
    conditions = tuple(dict.fromkeys([*system.conditions, *mean.conditions]))
    if system.reason:
        figure = Figure(reason=system.reason, conditions=conditions)
    else:
        from formal.tools.analysis.expectation import expected_lifetime

        area = _about_the_model(equation, mean.theorem)
        expectation = expected_lifetime(system.event, system.facts(None), area.theorem)
        steps = (
            Step("the reliability at any time", "count", equation),
            Step("its integral, term by term", "gamma_integral", mean.theorem),
            area,
            *([expectation] if expectation else []),
        )
        figure = Figure(theorem=steps[-1].theorem, steps=steps, conditions=conditions)
    if mean.term is None:
        return replace(figure, value=INFINITY)
    if k.free_variables(mean.term):
        return replace(figure, term=mean.term)
    for bits in _PRECISIONS:
        lower, upper = (
            (mean.term.data,) * 2 if mean.term.head == "number" else bounds(k.enclose(mean.term, bits))
        )
        figure = replace(figure, value=Figure.between(lower, upper).value, lower=lower, upper=upper)
        if figure.digits == DIGITS:
            break
    return figure
