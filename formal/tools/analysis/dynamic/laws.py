"""The lifetimes of components as the dynamic gates need them."""

from collections.abc import Iterable
from fractions import Fraction
from math import factorial

from formal.algebra.rational_functions import FactoredField, balanced_sum, product
from formal.kernel import Term
from formal.models import Component, Erlang, Exponential, Fixed, Gate, Weibull
from formal.models.expr import ONE
from formal.models.nodes import Gamma, LogNormal, Node, law_values
from formal.tactics import Lambda, exp, real
from formal.tools.analysis.dynamic.part import Convert
from theories.foundations.random_variables import t


def phase_law(component: Component) -> Fixed | Erlang | None:
    """The law as a probability at time 0 or as exponential phases; None if it is neither."""
    law = component.law
    if isinstance(law, Exponential):
        return Erlang(1, law.rate)
    if isinstance(law, Weibull) and law.shape.value == 1:
        return Erlang(1, ONE / law.scale)
    return law if isinstance(law, Fixed | Erlang) else None


def is_constant(node: Node) -> bool:
    """Whether a node has failed from the start or never fails. It is then independent even of itself."""
    if isinstance(node, Gate):
        return not node.inputs
    law = phase_law(node)
    return (
        law.probability.value in (0, 1) if isinstance(law, Fixed) else law is not None and law.rate.value == 0
    )


def field_of(nodes: Iterable[Node], convert: Convert) -> FactoredField:
    """The coefficients that the components' rates, probabilities and dormancies generate."""
    components = [node for node in nodes if isinstance(node, Component)]
    values = [
        value for each in components for value in (*law_values(phase_law(each)).values(), each.dormancy)
    ]
    return FactoredField(*map(convert, values))


def distribution(law: Fixed | Erlang, convert: Convert) -> Term:
    """The distribution function from time 0 on."""
    if isinstance(law, Fixed):
        return Lambda(t, convert(law.probability))
    age = convert(law.rate) * t
    weights = ((False, product([real(Fraction(1, factorial(i))), age**i])) for i in range(law.phases))
    return Lambda(t, 1 - product([exp(-age), balanced_sum(weights)]))


def law_name(component: Component) -> str:
    """For a lifetime that is not made of phases."""
    return {LogNormal: "log-normal", Gamma: "gamma"}.get(type(component.law), "Weibull")


def in_words(component: Component) -> str:
    """The hypothesis about a component's lifetime."""
    law, name = phase_law(component), component.name
    if isinstance(law, Fixed):
        return f"{name} has failed at time 0 with probability {law.probability}, and otherwise never fails."
    if law is None and not isinstance(component.law, Weibull):
        values = " and ".join(f"{key} {value}" for key, value in law_values(component.law).items())
        return f"{name} has a {law_name(component)} lifetime of {values}."
    if law is None:
        assert isinstance(component.law, Weibull)
        return (
            f"{name} has a Weibull lifetime of shape {component.law.shape} and scale {component.law.scale}."
        )
    if law.phases == 1:
        return f"{name} has an exponential lifetime of rate {law.rate}."
    return f"{name} has an Erlang lifetime of {law.phases} phases, each of rate {law.rate}."
