"""Spares and ordered failures as leaves: each independent dynamic part is one event of the circuit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

import flint

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Model, exact
from formal.tactics import real
from formal.tools.analysis.dynamic import Part, dynamic_parts
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import in_simplest_terms
from formal.tools.analysis.results import midpoint
from theories.foundations.probability import EVENT, p, prob


def solved_leaf(name: str, part: Part) -> Leaf:
    """The leaf of a part that has a closed form, or is integrated numerically."""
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

    from formal.tools.analysis.dynamic.quadrature import TOLERANCE, Quadrature

    tolerance = exact(TOLERANCE if isinstance(part.numerically, Quadrature) else 0)
    return Leaf(name, None, "computation", reason=part.reason or "", special=at, tolerance=tolerance)


def simplified(logic: Model) -> Model:
    """The model in which each value that is rational in disguise is a number."""
    nodes = [in_simplest_terms(n) if isinstance(n, Component) else n for n in logic.nodes.values()]
    return logic if nodes == list(logic.nodes.values()) else logic.replace(nodes=nodes)


def dynamic_leaves(
    logic: Model, tops: Sequence[str], meter: Meter, unsolved: Callable[[str, Part], Leaf]
) -> dict[str, Leaf]:
    """The outermost independent parts that hold a dynamic gate, by name. No coupling may reach them.

    `unsolved` gives the leaf of a part that has neither a closed form nor a quick integral.
    """

    def convert(value: Expr) -> Term:
        meter.check("solving the dynamic parts")  # each part converts its rates, so this keeps the watch
        return real_term(value)

    def leaf(name: str, part: Part) -> Leaf:
        is_solved = part.probability is not None or part.numerically
        return solved_leaf(name, part) if is_solved else unsolved(name, part)

    return {name: leaf(name, part) for name, part in dynamic_parts(logic, tops, convert).items()}
