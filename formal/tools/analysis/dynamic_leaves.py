"""Spares and ordered failures as leaves: each independent dynamic part is one event of the circuit."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import flint

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Model, exact
from formal.tactics import real
from formal.tools.analysis.dynamic import Part, dynamic_parts
from formal.tools.analysis.dynamic.quadrature import TOLERANCE, Quadrature
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.leaves import Leaf, in_simplest_terms
from formal.tools.analysis.results import midpoint
from theories.foundations.probability import EVENT, p, prob


def _leaf(name: str, part: Part) -> Leaf:
    conditions = tuple(part.conditions)
    if part.theorem is not None:
        return Leaf(name, part.theorem, "the closed form of a dynamic part", conditions=conditions)
    event = k.Var(name, k.Fun(k.REAL, EVENT))
    if part.probability is not None:
        fact = k.assume(prob(p, event(t)) == part.probability)
        return Leaf(name, fact, "computation", conditions=conditions, reason=part.reason or "")

    def at(time: Fraction) -> Theorem:
        with flint.ctx.workprec(max(128, flint.ctx.prec)):
            return k.assume(prob(p, event(real(time))) == midpoint(part.value(time)))

    tolerance = exact(TOLERANCE if isinstance(part.numerically, Quadrature) else 0)
    return Leaf(name, None, "computation", reason=part.reason or "", special=at, tolerance=tolerance)


def dynamic_leaves(logic: Model, tops: Sequence[str], meter: Meter) -> dict[str, Leaf]:
    """The outermost independent parts that hold a dynamic gate, by name."""

    def convert(value: Expr) -> Term:
        meter.check("solving the dynamic parts")  # each part converts its rates, so this keeps the watch
        return real_term(value)

    nodes = [
        in_simplest_terms(each) if isinstance(each, Component) else each for each in logic.nodes.values()
    ]
    if nodes != list(logic.nodes.values()):
        logic = logic.replace(nodes=nodes)
    return {name: _leaf(name, part) for name, part in dynamic_parts(logic, tops, convert).items()}
