"""Boole's inequality, for a top event that is a union too large for one diagram.

Where failures are rare it is far nearer than the upper bound of a truncated diagram.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from formal import kernel as k
from formal.circuits.budget import TooLarge
from formal.circuits.diagram import Diagram
from formal.kernel import Term, Theorem
from formal.tactics import And, Implies, Vars, derived, real
from formal.tactics.numerics import bounds
from formal.tactics.syntax import replace
from theories.analysis.counting import prob_union_le_of_le
from theories.foundations.probability import p, prob, prob_space

_GROUPS, _STEPS_FOR_GROUP, _STEPS_FOR_OPERAND = 12, 20_000, 400_000
_LONGEST_NUMBER = 12_000  # in bits, that the solver is given


def _operands(union: Term) -> list[Term]:
    parts = k.subterms(union, children=lambda part: part.args if part.head is k.UNION else ())
    return [part for part in parts if part.head is not k.UNION]


class UnionBound:
    """The operands of a circuit's topmost union in groups, each with a diagram of its own.

    `build` gives the diagram of a circuit within so many steps, or raises `TooLarge`. So does this, if one
    operand is too large.
    """

    def __init__(self, circuit: Term, build: Callable[[Term, int], Diagram]) -> None:
        operands = _operands(circuit)
        if len(operands) < 2:
            raise TooLarge
        size = -(-len(operands) // _GROUPS)
        to_do = [operands[at : at + size] for at in range(0, len(operands), size)]
        self.diagrams: list[Diagram] = []
        groups = []
        while to_do:
            union = reduce(k.UNION, group := to_do.pop())
            try:
                self.diagrams.append(build(union, _STEPS_FOR_GROUP if group[1:] else _STEPS_FOR_OPERAND))
                groups.append(union)
            except TooLarge:
                if not group[1:]:
                    raise
                to_do += group[: len(group) // 2], group[len(group) // 2 :]
        names = {each: k.Var(f"A{at}", circuit.sort) for at, each in enumerate(operands)}
        try:
            regrouped = k.solve(replace(circuit == reduce(k.UNION, groups), names))
        except k.Unproved:
            raise TooLarge from None
        self._regrouped = k.instantiate(regrouped, {name: each for each, name in names.items()})

    def tightened(
        self, enclosure: Theorem, of_groups: Sequence[Theorem], events: dict[Term, Term]
    ) -> Theorem:
        """From ⊢ lower ≤ P(top) ≤ upper to the same with the sum of the groups' bounds, if that is less.

        `of_groups` are ⊢ G ∈ events ∧ P(G) ≤ x, and `events` take the places of the circuit's variables.
        """
        lower, upper = bounds(enclosure)
        total = sum(each.conclusion.args[1].args[1].data for each in of_groups)
        if total >= upper or (total + lower).denominator.bit_length() > _LONGEST_NUMBER:
            return enclosure
        summed = derived.conjunct(reduce(_joined, of_groups), 1)
        regrouped = k.instantiate(self._regrouped, events)
        top, union = Vars("A B", regrouped.conclusion.args[0].sort)
        known = And(real(lower) <= prob(p, top), top == union, prob(p, union) <= summed.conclusion.args[1])
        rule = k.solve(Implies(known, And(real(lower) <= prob(p, top), prob(p, top) <= total)))
        rule = k.instantiate(rule, dict(zip((top, union), regrouped.conclusion.args, strict=True)))
        return derived.apply(rule, derived.conjunct(enclosure, 0), regrouped, summed)


def _joined(first: Theorem, second: Theorem) -> Theorem:
    (of_a, x), (of_b, y) = (each.conclusion.args[1].args for each in (first, second))
    rule = prob_union_le_of_le(A=of_a.args[1], B=of_b.args[1], x=x, y=y)
    return derived.apply(rule, k.assume(prob_space(p)), *derived.split(first), *derived.split(second))
