"""The leaf of each component, by its law.

A theory is imported only when a component needs it, so that a small model is quick.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.models import (
    Component,
    Erlang,
    Exponential,
    Expr,
    Fixed,
    Model,
    ModelError,
    Repairable,
    Varying,
    Weibull,
)
from formal.models.certain import simplest
from formal.models.expr import ONE, ZERO, apply
from formal.models.nodes import law_values, map_law
from formal.tactics import derived, exp, ln, real
from formal.tactics.resolution import forward
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.leaf import Leaf, assumed, settled, stated
from theories.foundations import random_variables
from theories.foundations.probability import EVENT, p, prob
from theories.foundations.random_variables import X, c, fail_event, prob_fail_of_exp_dist

if TYPE_CHECKING:
    from formal.tools.analysis.markov.wiring import Wiring

_shape, _scale, _repair = (k.Var(name, k.REAL) for name in ("shape", "scale", "repair"))


def _positive(*values: Expr) -> tuple[Term, ...]:
    return tuple(real_term(value) > 0 for value in values if value.parameters)


def _in_the_end(rate: Expr) -> Expr:
    return ZERO if rate == ZERO else ONE


@cache
def _exponential_schema() -> Theorem:
    return assumed(prob_fail_of_exp_dist.theorem)


def _exponential(name: str, law: Exponential) -> Leaf:
    fact = k.instantiate(_exponential_schema(), {X: k.Var(name, X.sort), c: real_term(law.rate)})
    return Leaf(name, fact, prob_fail_of_exp_dist.name, _in_the_end(law.rate), conditions=_positive(law.rate))


def _varying(name: str, probability: Expr) -> Leaf:
    from formal.tools.analysis.recovery import Course, course_of

    event = k.Var(name, k.Fun(k.REAL, EVENT))

    def at(time: Fraction) -> Theorem:
        return stated(event(real(time)), probability.substitute(time=time))

    # Typical values of the symbols tell what to call the figures, but they do not earn an MTTF.
    symbols = sorted(probability.parameters)
    course = course_of(probability.substitute({each: ONE / (3 + i) for i, each in enumerate(symbols)}))
    if course is not Course.LIFETIME:
        doubt = f"the probability of {name} {course.value}"
    else:
        doubt = f"whether {name} can recover depends on {', '.join(symbols)}" if symbols else ""
    recovers = course in (Course.LEVELS_OFF, Course.MAY_FALL)
    fact, in_the_end = stated(event(t), probability), None if doubt else ONE
    return Leaf(name, fact, "hypothesis", in_the_end, recovers, special=at, formula=probability, doubt=doubt)


@cache
def _erlang_schema(phases: int) -> Theorem:
    from theories.lifetimes import erlang_series as series
    from theories.lifetimes.distributions import erlang_dist

    counts = [k.to_term(each) for each in range(phases, -1, -1)]
    last, *earlier = derived.evident_at_once([k.And(n >= 0, j == n + 1) for j, n in pairwise(counts)])
    rest = forward(series.series_rest_last, last, x=c * t)
    for step in earlier:
        rest = forward(series.series_rest_step, step, rest)
    law = k.assume(erlang_dist(p, X, phases, c))
    return forward(series.prob_fail_of_series_rest, law, k.assume(t >= 0), rest)


def _erlang(name: str, law: Erlang) -> Leaf:
    fact = k.instantiate(_erlang_schema(law.phases), {X: k.Var(name, X.sort), c: real_term(law.rate)})
    return Leaf(name, fact, "prob_fail_of_erlang_dist", _in_the_end(law.rate), conditions=_positive(law.rate))


@cache
def _weibull_schema(at_zero: bool) -> Theorem:
    from theories.foundations.calculus.powers import rpow
    from theories.lifetimes.distributions import prob_fail_of_weibull_dist, weibull_dist

    power = real(0) if at_zero else exp(_shape * ln(t / _scale))
    given = [weibull_dist(p, X, _shape, _scale), _shape > 0, _scale > 0, t <= 0 if at_zero else t > 0, t >= 0]
    proof = random_variables.theory.start(prob(p, fail_event(p, X, t)) == 1 - exp(-power), given)
    proof.have(rpow(t / _scale, _shape) == power, rpow)
    proof.by(prob_fail_of_weibull_dist())
    return assumed(proof.qed())


def _weibull(name: str, law: Weibull) -> Leaf:
    from theories.lifetimes.distributions import prob_fail_of_weibull_dist as lemma

    values = {X: k.Var(name, X.sort), _shape: real_term(law.shape), _scale: real_term(law.scale)}

    def after_start() -> Theorem:
        return settled(k.instantiate(_weibull_schema(False), values), values[_shape] > 0, values[_scale] > 0)

    def at(time: Fraction) -> Theorem:
        fact = k.instantiate(_weibull_schema(time == 0), {**values, t: real(time)})
        return settled(fact, values[_shape] > 0, values[_scale] > 0, real(time) > 0, real(time) <= 0)

    fact = k.instantiate(assumed(lemma.theorem), values)
    conditions = _positive(law.shape, law.scale)
    return Leaf(name, fact, lemma.name, ONE, conditions=conditions, special=at, after_start=after_start)


@cache
def _repairable_schema() -> tuple[Theorem, Term]:
    from theories.availability import cycles, renewal

    return assumed(renewal.prob_down_of_exp_cycles(r=_repair)), cycles.X


def _repairable(name: str, law: Repairable) -> Leaf:
    schema, unit = _repairable_schema()
    rate, repair = real_term(law.rate), real_term(law.repair)
    fact = k.instantiate(schema, {unit: k.Var(name, unit.sort), c: rate, _repair: repair})
    share = apply("div", law.rate, law.rate + law.repair)
    conditions = _positive(law.rate, law.repair)
    return Leaf(name, settled(fact, rate + repair > 0), "prob_down_of_exp_cycles", share, True, conditions)


def in_simplest_terms(component: Component) -> Component:
    """The component with each value that is rational in disguise, as a rate of 0 may be, as a number."""
    if not any(value.args for value in (*law_values(component.law).values(), component.dormancy)):
        return component
    return replace(component, law=map_law(component.law, simplest), dormancy=simplest(component.dormancy))


def component_leaf(component: Component) -> Leaf:
    """A component whose parameters' values have been put in.

    >>> from formal.models import expression
    >>> component_leaf(Component("pump", Exponential(expression("0.002")))).fact
    exp_dist(pump, 0.002), t ≥ 0 ⊢ P({pump ≤ t}) = 1 − e^(−0.002·t)
    """
    name = component.name
    match law := in_simplest_terms(component).law:
        case Fixed():
            fact = stated(k.Var(name, EVENT), law.probability)
            return Leaf(name, fact, "hypothesis", law.probability, constant=True)
        case Varying():
            return _varying(name, law.probability)
        case Exponential():
            return _exponential(name, law)
        case Repairable() if ZERO in (law.rate, law.repair):
            return _exponential(name, Exponential(law.rate))
        case Repairable():
            return _repairable(name, law)
        case Erlang():
            return _erlang(name, law)
        case Weibull():
            return _weibull(name, law)
    if law is not None:
        from formal.tools.analysis.further_leaves import further_leaf

        return further_leaf(in_simplest_terms(component))
    raise ModelError(f"the basic event {name} has no probability or failure rate", component.place)


class ComponentLeaves:
    """The leaves of a model: the `dynamic` parts that are put in, and each component when first asked for."""

    def __init__(self, logic: Model, meter: Meter | None = None) -> None:
        self.logic, self._meter = logic, meter or Meter()
        #: Where components depend on each other: how, and the nodes that stand for dependent ones.
        self.wiring: Wiring | None = None
        self.names: dict[str, str] = {}
        self.dynamic: dict[str, Leaf] = {}
        self._components: dict[str, Leaf] = {}

    def __getitem__(self, name: str) -> Leaf:
        if name not in self.dynamic and name not in self._components:
            self._components[name] = component_leaf(self.logic.components[name])
            if len(self._components) % 1000 == 0:
                self._meter.check("stating the components' laws")
        return self.dynamic.get(name) or self._components[name]
