"""Spares and ordered failures as leaves: each independent dynamic part is one event of the circuit."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

import flint

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Model, ModelError, exact
from formal.tactics import real
from formal.tools.analysis.dynamic import Part, TooLarge, dynamic_parts
from formal.tools.analysis.dynamic.quadrature import TOLERANCE, Quadrature
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.leaves import Leaf, in_simplest_terms
from formal.tools.analysis.results import midpoint
from theories.foundations.probability import EVENT, p, prob

if TYPE_CHECKING:
    from formal.tools.analysis.markov.wiring import Wiring

_MOST_STATES_BEFORE_QUADRATURE = 100_000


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


def simplified(logic: Model) -> Model:
    """The model in which each value that is rational in disguise is a number."""
    nodes = [in_simplest_terms(n) if isinstance(n, Component) else n for n in logic.nodes.values()]
    return logic if nodes == list(logic.nodes.values()) else logic.replace(nodes=nodes)


def dynamic_leaves(
    logic: Model, tops: Sequence[str], meter: Meter, wiring: Wiring | None = None
) -> dict[str, Leaf]:
    """The outermost independent parts that hold a dynamic gate, by name. No coupling may reach them."""

    def convert(value: Expr) -> Term:
        meter.check("solving the dynamic parts")  # each part converts its rates, so this keeps the watch
        return real_term(value)

    def leaf(name: str, part: Part) -> Leaf:
        nonlocal wiring
        if part.probability is not None or part.numerically:
            return _leaf(name, part)
        from formal.tools.analysis.markov import leaves, solving
        from formal.tools.analysis.markov import wiring as wirings

        wiring = wiring or wirings.Wiring(logic)
        chain = solving.MarkovPart(wiring, name, meter)
        if part.otherwise and not solving.small_enough(chain, _MOST_STATES_BEFORE_QUADRATURE):
            with suppress(TooLarge, ModelError):
                return _leaf(name, part.otherwise())
        return leaves.chain_leaf(chain)

    return {name: leaf(name, part) for name, part in dynamic_parts(logic, tops, convert).items()}
