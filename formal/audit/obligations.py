"""The steps beneath a theorem, and what each solver step among them claims."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from formal import kernel as k
from formal.audit.smtlib import smtlib
from formal.kernel import Term, Theorem


def steps_beneath(theorem: Theorem, seen: set[Theorem]) -> Iterator[Theorem]:
    """Each step that is not yet among those `seen`, after its premises.

    >>> x = k.Var("x", k.REAL)
    >>> [each.rule for each in steps_beneath(k.solve(x > 0, [k.assume(x > 1)]), set())]
    ['assume', 'solver']
    """
    waiting = [(theorem, False)]
    while waiting:
        step, ready = waiting.pop()
        if ready:
            yield step
        elif step not in seen:
            seen.add(step)
            waiting += [(step, True), *((each, False) for each in reversed(step.premises))]


@dataclass(frozen=True, eq=False)
class Obligation:
    """The claim that the premises and the negated goal, which comes last, cannot all hold."""

    formulas: tuple[Term, ...]
    script: str

    @staticmethod
    def of(step: Theorem) -> Obligation:
        formulas = (*(each.conclusion for each in step.premises), k.NOT(step.conclusion))
        return Obligation(formulas, smtlib(formulas))
