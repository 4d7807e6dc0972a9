"""The exact solution of a part's Markov chain, for parts whose gates share inputs. It is not a proof.

A state holds the phases that each component has been through and the fate of each gate, with all that
can no longer matter left out. Nothing is repaired, so the chain has no cycle, and its solution is a sum
of terms c·tⁿ·exp(−r·t) with exact coefficients.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import product as combinations
from math import prod
from typing import TypeAlias

from formal.algebra.rational_functions import Coefficient, balanced_sum, product
from formal.kernel import Term
from formal.models import Component, Erlang, Fixed, Gate
from formal.models.nodes import Node
from formal.tactics import exp
from formal.tools.analysis.dynamic.laws import field_of, phase_law
from formal.tools.analysis.dynamic.part import Convert, TooLarge
from theories.foundations.random_variables import t

# A node has failed for good, never will, or is open: a gate at 0, a component at its number of phases past.
FAILED, SAFE, OPEN = -1, -2, 0
State: TypeAlias = tuple[int, ...]
Solution: TypeAlias = dict[tuple[Coefficient, int], Coefficient]  # (r, n) to c

MAX_STEPS = 10_000_000
_TERM_COST = 100  # building a term
_SYMBOLIC_COST = 2000  # an operation on rational functions, in operations on numbers


def _voted(needed: int, inputs: Sequence[int]) -> int:
    return (
        FAILED
        if inputs.count(FAILED) >= needed
        else SAFE
        if len(inputs) - inputs.count(SAFE) < needed
        else OPEN
    )


def _fate(gate: Gate, inputs: Sequence[int], before: Sequence[int]) -> int:
    """What becomes of an open gate, as its inputs change at one instant from how they were before."""
    failed = [each == FAILED for each in inputs]
    match gate.kind:
        case "or" | "false":
            return _voted(1, inputs)
        case "atleast":
            return _voted(gate.k, inputs)
        case "not" | "xor":
            decided = FAILED if sum(failed) % 2 == (gate.kind == "xor") else SAFE
            return decided if max(inputs) < OPEN else OPEN
        case "pand" if failed != sorted(failed, reverse=True):
            return SAFE
        case "por":
            return FAILED if failed[0] else SAFE if any(failed) or inputs[0] == SAFE else OPEN
        case "after" if failed[0] and before[1] != FAILED:
            return SAFE
    return _voted(len(inputs), inputs)


class Chain:
    """The chain of the last of the nodes, each of which follows its inputs.

    `outside` has the probabilities at time t of the components whose time of failure does not matter,
    as no dynamic gate is above them. They are split into cases, and add nothing to the chain.
    """

    def __init__(self, nodes: Sequence[Node], convert: Convert, outside: Mapping[str, Term]) -> None:
        nodes = [Component(node.name) if node.name in outside else node for node in nodes]
        self._outside = {i: outside[node.name] for i, node in enumerate(nodes) if node.name in outside}
        self.field, self._nodes, self._steps = field_of(nodes, convert), nodes, 0
        index = {node.name: i for i, node in enumerate(nodes)}
        self._inputs = [[index[name] for name in node.inputs] for node in nodes]
        self._gates = [(i, node) for i, node in enumerate(nodes) if isinstance(node, Gate)]
        self._ahead = {
            inputs[place]: inputs[:place]
            for i, gate in self._gates
            if gate.kind == "spare"
            for inputs in [self._inputs[i]]
            for place in range(1, len(inputs))
        }
        self._chances: dict[int, Coefficient] = {}
        self._clocks: dict[int, tuple[int, Coefficient, Coefficient]] = {}
        for i, node in enumerate(nodes):
            law = phase_law(node) if isinstance(node, Component) else None
            if isinstance(law, Fixed):
                self._chances[i] = self.field.of(convert(law.probability))
            elif isinstance(law, Erlang) and isinstance(node, Component):
                rate = self.field.of(convert(law.rate))
                self._clocks[i] = law.phases, rate, rate * self.field.of(convert(node.dormancy))

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise TooLarge(f"its Markov chain takes more than {MAX_STEPS:,} steps to solve")

    def _settled(self, before: State, changes: dict[int, int]) -> State:
        """The state once the gates have reacted to what the components did."""
        self._spend(3 * len(before))
        state = [changes.get(i, each) for i, each in enumerate(before)]
        for i, gate in self._gates:
            if state[i] == OPEN:
                state[i] = _fate(
                    gate, [state[j] for j in self._inputs[i]], [before[j] for j in self._inputs[i]]
                )
        matters = {len(state) - 1}
        for i, _ in reversed(self._gates):
            if i in matters and state[i] == OPEN:
                matters.update(self._inputs[i])
        return tuple(each if i in matters else SAFE for i, each in enumerate(state))

    def _starts(self) -> Iterator[tuple[State, Coefficient]]:
        """The states at time 0, when the components with a fixed probability fail all at once."""
        never = {i: SAFE for i, (_, rate, _) in self._clocks.items() if not rate}
        options = [
            [(i, fate, weight) for fate, weight in ((FAILED, chance), (SAFE, 1 - chance)) if weight]
            for i, chance in self._chances.items()
        ]
        self._spend(min(prod(map(len, options)), MAX_STEPS + 1))
        for chosen in combinations(*options):
            state = self._settled((OPEN,) * len(self._nodes), never | {i: fate for i, fate, _ in chosen})
            yield state, prod((weight for _, _, weight in chosen), start=self.field.one)

    def _cases(self) -> dict[State, Term]:
        """The probability of each state at time 0, once it is settled what is down outside at time t."""
        chances: dict[State, Coefficient] = {}
        for state, chance in self._starts():
            chances[state] = chances.get(state, 0) + chance
        weights = {state: self.field.term(chance) for state, chance in chances.items()}
        for i, down in self._outside.items():
            ways: dict[State, list[Term]] = defaultdict(list)
            for state, weight in weights.items():
                if state[i] != OPEN:
                    ways[state].append(weight)
                    continue
                self._spend(_TERM_COST)
                for fate, factor in (FAILED, down), (SAFE, 1 - down):
                    ways[self._settled(state, {i: fate})].append(product([weight, factor]))
            weights = {state: balanced_sum((False, each) for each in terms) for state, terms in ways.items()}
        return weights

    def _moves(self, state: State) -> dict[State, Coefficient]:
        moves: dict[State, Coefficient] = {}
        for i, (phases, active, dormant) in self._clocks.items():
            rate = active if all(state[j] == FAILED for j in self._ahead.get(i, ())) else dormant
            if state[i] >= OPEN and rate:
                after = self._settled(state, {i: FAILED if state[i] + 1 == phases else state[i] + 1})
                moves[after] = moves.get(after, 0) + rate
        return moves

    def _is_down(self, state: State) -> bool:
        """An open gate has not failed yet, unless it negates."""
        down = [each == FAILED for each in state]
        for i, gate in self._gates:
            if state[i] == OPEN and gate.kind in ("and", "or", "atleast", "not", "xor"):
                now = [FAILED if down[j] else SAFE for j in self._inputs[i]]
                down[i] = _fate(gate, now, now) == FAILED
        return down[-1]

    def _add(self, total: Solution, solution: Solution, weight: Coefficient) -> None:
        self._spend(len(solution) * (_SYMBOLIC_COST if self.field.atoms else 2))
        for key, factor in solution.items():
            total[key] = total.get(key, 0) + weight * factor

    def _from(self, state: State, moves: dict[State, Coefficient], solved: dict[State, Solution]) -> Solution:
        """Solve F′ = ∑ rate·(F of the next state − F), where F(0) is whether the part is down."""
        leaving = sum(moves.values(), 0 * self.field.one)
        inflow: Solution = {}
        for after, rate in moves.items():
            self._add(inflow, solved[after], rate)
        solution: Solution = {}
        for (rate, degree), factor in inflow.items():
            if rate == leaving:
                self._add(solution, {(rate, degree + 1): factor}, self.field.one / (degree + 1))
                continue
            for power in range(degree, -1, -1):
                factor = factor / (leaving - rate)
                self._add(solution, {(rate, power): factor}, 1)
                factor = -factor * power
        at_start = sum(factor for (_, degree), factor in solution.items() if degree == 0)
        solution[leaving, 0] = self.field.one * int(self._is_down(state)) - at_start
        return {key: factor for key, factor in solution.items() if factor}

    def probability(self) -> Term:
        """The probability that the part is down at time t."""
        starts = self._cases()
        moves: dict[State, dict[State, Coefficient]] = {}
        pending = list(starts)
        while pending:
            if (state := pending.pop()) not in moves:
                moves[state] = self._moves(state)
                pending += moves[state]
        solved: dict[State, Solution] = {}
        for state in TopologicalSorter(moves).static_order():
            solved[state] = self._from(state, moves[state], solved)
        self._spend(_TERM_COST * sum(len(solved[state]) for state in starts))
        return balanced_sum(
            (
                False,
                product(
                    [weight, balanced_sum(self._term(*key, factor) for key, factor in solved[state].items())]
                ),
            )
            for state, weight in starts.items()
            if solved[state]
        )

    def _term(self, rate: Coefficient, degree: int, factor: Coefficient) -> tuple[bool, Term]:
        negative, size = self.field.signed(factor)
        decay = [exp(-product([self.field.term(rate), t]))] if rate else []
        return negative, product([size, *[t] * degree, *decay])
