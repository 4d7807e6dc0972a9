"""The signs of a goal's atoms. Those of a sum or a product take a proof about each of its terms."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from formal import kernel as k
from formal.tactics import Term, Theorem, derived, exp, ln
from formal.tools.claims.analytic import events
from formal.tools.claims.analytic.algebra import having
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.facts import of_atom
from formal.tools.claims.analytic.prover import use
from theories.claims import ranges
from theories.fault_trees.voting import binomial
from theories.foundations.calculus.gamma import gamma_fn
from theories.foundations.calculus.powers import rpow, sqrt
from theories.foundations.calculus.sums import factorial
from theories.foundations.numbers import power


def _of_range(context: Context, term: Term, indices: Sequence[Term]) -> list[Theorem]:
    values = dict(zip("sKN", term.args, strict=True))
    found: list[Theorem] = []
    with_member = ranges.range_sum_nonneg if term.head is ranges.range_sum else ranges.range_prod_le_one
    with suppress(Stuck):
        for index in dict.fromkeys([term.args[1], *indices]):
            *bounds, member = derived.split(use(context, with_member(**values, j=index)))
            found += [*bounds, *filter(None, [context.granted(member)])]
    for lemma in (ranges.range_prod_pos, ranges.range_prod_nonneg) if term.head is ranges.range_prod else ():
        with suppress(Stuck):
            return [*found, use(context, lemma(**values))]
    return found


def signs(context: Context, goal: Term, known: Sequence[Term]) -> list[Theorem]:
    """The signs of the atoms of the goal and of what is known, and the values of those that are closed."""
    indices = [each.args[1] for each in having([goal], k.APPLY) if each.args[1].sort is k.INT]
    found: list[Theorem] = []
    for atom in having([goal], ranges.range_sum, ranges.range_prod):
        if (key := ("bounds", atom, *indices)) not in context.memory:
            context.memory[key] = _of_range(context, atom, indices)
        found += context.memory[key]
    claims = [goal, *(each.conclusion for each in found)]
    found += context.instances(*claims) + events.probability_facts(context, [*claims, *known])
    for atom in having([*claims, *known], exp, ln, sqrt, rpow, gamma_fn, power, factorial, binomial):
        found += filter(None, of_atom(context, atom))
    return found
