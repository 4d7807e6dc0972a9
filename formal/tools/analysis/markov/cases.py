"""A part that is mostly static, as a sum over the states of the few nodes that move together.

Each case is a small chain beneath a static tree, where one chain of the whole would be too large, or
would have to hold lifetimes that are not exponential.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import flint

from formal import kernel as k
from formal.algebra.rational_functions import balanced_sum
from formal.kernel import Theorem
from formal.models import Gate
from formal.models.graph import FreshNames
from formal.tactics import real
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.markov.parts import Parts, extended
from formal.tools.analysis.markov.solving import MarkovPart, by_formula, probability_of, within
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.analysis.results import midpoint
from formal.tools.analysis.static_system import StaticSystem

_MOST_CASES = 256


def _decided(gate: Gate, inputs: list[bool | None]) -> bool | None:
    """Whether a static gate has failed, if the inputs that are known settle that."""
    if gate.kind in ("not", "xor"):
        return None if None in inputs else (inputs.count(True) % 2 == 1) == (gate.kind == "xor")
    least = {"and": len(inputs), "true": 0, "or": 1, "false": 1}.get(gate.kind, gate.k)
    return (
        True if inputs.count(True) >= least else False if len(inputs) - inputs.count(False) < least else None
    )


class Cases:
    """The cases of a part's first cluster with several outputs. `outside` are its static components.

    >>> from formal.models import build, component, spare
    >>> from formal.tools.analysis.system import System
    >>> a, b, c, d = (component(name, rate=1) for name in "ABCD")
    >>> system = System(build(spare(a, c) & (spare(b, c) | d)))
    >>> [node.name for node in system.leaves[0].part.otherwise.outside]
    ['D']
    """

    def __init__(self, part: MarkovPart, system_of: Callable[[Wiring, str], StaticSystem]) -> None:
        self._part, self._system_of, nodes = part, system_of, part.wiring.nodes
        parts = Parts(part.wiring, part.name)
        self._outputs = next((each for each in parts.outputs.values() if len(each) > 1), [])
        timed = {name for each in parts.outputs.values() for name in each}
        self._gates = [
            node for name in parts.static if name not in timed and isinstance(node := nodes[name], Gate)
        ]
        inside = set(part.wiring.influencing(self._outputs))
        self.outside = [node for node in part.machine.components if node.name not in inside and self._outputs]

    def _known(self, case: dict[str, bool]) -> dict[str, bool]:
        known = dict(case)
        for gate in self._gates:
            if (value := _decided(gate, [known.get(name) for name in gate.inputs])) is not None:
                known[gate.name] = value
        return known

    @cached_property
    def _cases(self) -> list[dict[str, bool]]:
        """States of some outputs, after which the others do not matter, and in which the part can be down."""
        root, found, pending = self._part.name, [], [dict[str, bool]()]
        while pending:
            known, read = self._known(case := pending.pop()), {root}
            for gate in reversed(self._gates):
                read.update(gate.inputs if gate.name in read and gate.name not in known else ())
            if name := next((each for each in self._outputs if each in read and each not in case), None):
                pending += [{**case, name: True}, {**case, name: False}]
            elif known.get(root, True):
                found.append(case)
            if len(found) > _MOST_CASES:
                raise TooLarge(f"{root} falls into more than {_MOST_CASES} cases")
        return found

    @cached_property
    def _systems(self) -> list[StaticSystem]:
        wiring, root, tops, added = self._part.wiring, self._part.name, [], list[Gate]()
        fresh = FreshNames(wiring.nodes)

        def add(gate: Gate) -> str:
            added.append(replace(gate, name=fresh(root), anonymous=True))
            return added[-1].name

        for case in self._cases:
            known = self._known(case)
            copies = {name: add(Gate("", "true" if value else "false")) for name, value in known.items()}
            for gate in self._gates:
                if gate.name not in known and not copies.keys().isdisjoint(gate.inputs):
                    copies[gate.name] = add(
                        replace(gate, inputs=tuple(copies.get(n, n) for n in gate.inputs))
                    )
            state = [name if down else add(Gate("", "not", (name,))) for name, down in case.items()]
            tops.append(
                add(Gate("", "and", (add(Gate("", "and" if state else "true", tuple(state))), copies[root])))
            )
        whole = extended(wiring, added)
        return [self._system_of(whole, top) for top in tops]

    def _bounds(self, time: Fraction) -> tuple[Fraction, Fraction]:
        figures = [system.failure(time) for system in self._systems]
        return Fraction(sum(x.lower or 0 for x in figures)), Fraction(sum(x.upper or 0 for x in figures))

    @property
    def _reason(self) -> str:
        inner = next((f"; in one, {system.reason}" for system in self._systems if system.reason), "")
        outputs = ", ".join(self._outputs)
        cases = inner or ", of cases that are proved"
        return f"it is a sum, outside the kernel, over the states of {outputs}{cases}"

    @cached_property
    def closed(self) -> Leaf | str:
        """The leaf with a formula in t or a smooth function of it, or why there is none."""
        name, systems = self._part.name, [system.in_closed_form() for system in self._systems]
        leaves = [leaf for system in systems for leaf in system.leaves]
        if all(leaf.fact for leaf in leaves):
            total = balanced_sum((False, each.failure_equation().conclusion.args[1]) for each in systems)
            conditions = tuple(dict.fromkeys(each for system in systems for each in system.conditions))
            return by_formula(name, total, conditions, self._reason)
        if self.symbols or any(leaf.part and not leaf.fact for leaf in leaves):
            return "one of its cases has no formula"
        survivals = [system.survival() for system in systems]

        def at(time: Fraction) -> Theorem:
            with flint.ctx.workprec(max(256, flint.ctx.prec)):
                value = real(midpoint(sum((1 - each(time) for each in survivals), flint.arb(0))))
            return k.assume(probability_of(name, real(time)) == value)

        tolerance = max(system.tolerance for system in systems)
        return Leaf(name, None, "computation", reason=self._reason, special=at, tolerance=tolerance)

    @cached_property
    def symbols(self) -> list[str]:
        return sorted({name for system in self._systems for name in system.symbols})

    @property
    def shortfall(self) -> str:
        return next((each for system in self._systems if (each := system.shortfall)), "")

    def expect(self, times: Sequence[Fraction]) -> None:
        for leaf in (leaf for system in self._systems for leaf in system.leaves):
            if leaf.part:
                leaf.part.expect(times)

    @cached_property
    def _survivals(self) -> list[Callable[[Fraction], Any]]:
        return [system.survival() for system in self._systems]

    def roughly(self, time: Fraction) -> float:
        return sum(float(1 - survival(time)) for survival in self._survivals)

    def leaf(self) -> Leaf:
        """May raise `TooLarge`."""
        found = within(self._part.name, self._bounds, self._reason)
        if self.symbols:
            closed = self.closed
            found = closed if isinstance(closed, Leaf) else Leaf(found.name, None, found.by, reason=closed)
        return replace(found, recovers=self._part.recovers, part=self)
