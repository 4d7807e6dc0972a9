"""An integral, a derivative or a limit of measures, by way of their closed forms."""

from __future__ import annotations

from typing import NamedTuple

from formal import kernel as k
from formal.tactics import Lambda, Term, Theorem, derived
from formal.tactics.resolution import forward
from formal.tools.claims.analytic.context import Context
from formal.tools.claims.analytic.prover import use
from formal.tools.claims.analytic.values import existence_of, value_of
from formal.tools.claims.deciding.replacing import replaced
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.language.nodes import Node, number
from formal.tools.claims.language.notation import typed
from theories.claims import estimates
from theories.foundations.calculus import derivatives, improper, integrals, limits

_ZERO = number(0)


class Range(NamedTuple):
    """The open interval in which the value of an integral, a derivative or a limit is determined."""

    low: Node
    high: Node | None

    @staticmethod
    def of(node: Node) -> Range:
        """That of the node.

        >>> from formal.tools.claims.language.reader import read_expression
        >>> [typed(each) for each in Range.of(read_expression("diff(t, t)")[0])]
        ['0', 't + 1']
        """
        if node.op == "integral":
            return Range(node.args[1], None if node.args[2].op == "infinity" else node.args[2])
        if node.op == "derivative":
            return Range(_ZERO, Node("sum", (node.args[1], number(1)), "++"))
        if node.op == "limit" and node.args[1].op == "infinity":
            return Range(_ZERO, None)
        raise Undecided(
            f"{typed(node)} is not decided for a measure; write the measure's formula in its place"
        )

    def holding(self, x: Node) -> Node:
        above = Node("<", (self.low, x))
        return Node("and", (above, Node("<", (x, self.high)))) if self.high else above


def evaluated(context: Context, term: Term, x: Term, within: Term, same: Theorem) -> tuple[Theorem, Theorem]:
    """⊢ term = a closed form, and that it exists. By `same`, the body is a formula for x `within`."""
    given, *places = term.args
    plain = Lambda(x, same.conclusion.args[1])
    assert isinstance(term.head, k.Symbol)
    value = value_of(context, term.head(plain, *places))
    exists = existence_of(context, value.conclusion.args[0])
    known = derived.transport(replaced(exists.conclusion, {value.conclusion.args[0]: value}), exists)
    limit, start = value.conclusion.args[1], within.args[0]
    if term.head is estimates.derivative:
        ends = {"b": start.args[0], "c": within.args[1].args[1]}
        rule = derivatives.derivative_congr_on(f=plain, g=given, a=places[0], l=limit, **ends)
        unique = estimates.derivative_eq
    elif term.head is estimates.integral_to_infinity:
        rule = improper.has_integral_to_infinity_congr(f=plain, g=given, a=places[0], l=limit)
        unique = estimates.integral_to_infinity_eq
    elif len(places) == 2:
        rule = integrals.has_integral_congr(f=plain, g=given, a=places[0], b=places[1], l=limit)
        unique = integrals.integral_eq
    else:
        rule, unique = estimates.tends_to_of_eq_beyond(f=given, g=plain, l=limit, b=start), limits.limit_eq
    for each in (same, derived.symmetric(same)):
        context.remember(k.generalise(x, k.discharge(within, each)))
    context.remember(known)
    found = use(context, rule)
    return forward(unique, found), found
