"""The probability of a chain without repair as a formula in t, for symbolic rates and `--formula`.

It is a sum of terms c·tⁿ·exp(−r·t) with exact coefficients, worked out on the states that the kernel
explored. It is not a proof.
"""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from formal.algebra.rational_functions import Coefficient, FactoredField, balanced_sum, product
from formal.circuits.budget import Meter
from formal.kernel import Term, free_variables
from formal.tactics import exp, real
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.expressions import real_term, t
from formal.tools.analysis.markov.commands import Program

Solution: TypeAlias = dict[tuple[Coefficient, int], Coefficient]  # (r, n) to c

MAX_STEPS, _MOST_STATES = 10_000_000, 50_000
_TERM_COST = 100  # building a term
_SYMBOLIC_COST = 2000  # an operation on rational functions, in operations on numbers


class ClosedForm:
    """The `probability` of being down at t, which holds under the `conditions`. May raise `TooLarge`.

    >>> from formal.models import build, component, spare
    >>> from formal.tools.analysis.markov.semantics import Machine
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> pair = build(spare(component("A", rate="x"), component("B", rate="x", dormancy=0), name="G"))
    >>> ClosedForm(Program(Machine(Wiring(pair), "G"), Meter()), Meter()).probability
    1 − x·t·e^(−x·t) − e^(−x·t)
    """

    def __init__(self, program: Program, meter: Meter) -> None:
        # The states do not depend on the values, so long as different ones stay different.
        stand_ins = {weight: real(i) for i, weight in enumerate(program.weights, 1)}
        chain = program.chain(stand_ins.__getitem__)
        space = program.explored(chain, meter.seconds_left() / 2, max_states=_MOST_STATES)
        if not space.complete:
            raise TooLarge(f"its Markov chain has more than {_MOST_STATES:,} states")
        self._field, self._steps = FactoredField(*map(real_term, stand_ins)), 0
        value = {term: self._field.of(real_term(weight)) for weight, term in stand_ins.items()}
        moves: dict[int, dict[int, Coefficient]] = {i: defaultdict(int) for i in range(len(space.down))}
        for source, command, target in zip(*(each.tolist() for each in space.moves), strict=True):
            moves[source][target] += value[chain.commands[command].rate]
        solved: dict[int, Solution] = {}
        try:
            for state in TopologicalSorter(moves).static_order():
                meter.check(f"deriving the formula of {program.machine.root}")
                solved[state] = self._from(bool(space.down[state]), moves[state], solved)
        except CycleError:
            raise TooLarge("its Markov chain can return to a state, so no sum of terms is exact") from None
        total: Solution = {}
        for (chance, _), state in zip(program.starts, space.starts, strict=True):
            self._add(total, solved[state], value[stand_ins[chance]])
        self._spend(_TERM_COST * len(total))
        self.probability = balanced_sum(self._term(*key, factor) for key, factor in total.items() if factor)
        self.conditions = tuple(each != 0 for each in self._field.divisors if free_variables(each))

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise TooLarge(f"its Markov chain takes more than {MAX_STEPS:,} steps to solve as a formula")

    def _add(self, total: Solution, solution: Solution, weight: Coefficient) -> None:
        self._spend(len(solution) * (_SYMBOLIC_COST if self._field.atoms else 2))
        for key, factor in solution.items():
            total[key] = total.get(key, 0) + weight * factor

    def _from(self, is_down: bool, moves: dict[int, Coefficient], solved: dict[int, Solution]) -> Solution:
        """Solve F′ = ∑ rate·(F of the next state − F), where F(0) is whether the part is down."""
        one = self._field.one
        leaving = sum(moves.values(), 0 * one)
        inflow: Solution = {}
        for after, rate in moves.items():
            self._add(inflow, solved[after], rate)
        solution: Solution = {}
        for (rate, degree), factor in inflow.items():
            if rate == leaving:
                self._add(solution, {(rate, degree + 1): factor}, one / (degree + 1))
                continue
            for power in range(degree, -1, -1):
                factor = factor / (leaving - rate)
                self._add(solution, {(rate, power): factor}, 1)
                factor = -factor * power
        at_start = sum(factor for (_, degree), factor in solution.items() if degree == 0)
        solution[leaving, 0] = one * int(is_down) - at_start
        return {key: factor for key, factor in solution.items() if factor}

    def _term(self, rate: Coefficient, degree: int, factor: Coefficient) -> tuple[bool, Term]:
        negative, size = self._field.signed(factor)
        decay = [exp(-product([self._field.term(rate), t]))] if rate else []
        return negative, product([size, *[t] * degree, *decay])
