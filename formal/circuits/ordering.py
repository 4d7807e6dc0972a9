"""The modules of a circuit, and orders of its variables that are worth trying."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator

from formal import kernel as k
from formal.kernel import Term


def arguments(gate: Term) -> list[Term]:
    """The sets that a gate of a circuit joins."""
    if gate.head is not k.AT_LEAST:
        return list(gate.args)
    cells = k.subterms(gate.args[2], children=lambda cell: cell.args[1:])
    return [cell.args[0] for cell in cells if cell.args][::-1]


class Shape:
    """A circuit as gates with many `operands`, and the `variables` of its diagrams: inputs and modules.

    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> shape = Shape(((A | B) & C) | (U - C), U)
    >>> (A | B) in shape.variables, ((A | B) & C) in shape.variables
    (True, False)
    """

    def __init__(self, circuit: Term, universe: Term) -> None:
        self.circuit = circuit
        parts = {part: arguments(part) for part in k.subterms(circuit, children=arguments)}
        constants = {universe, k.EMPTY(sort=universe.sort)}
        below = {part: [x for x in args if x not in constants] for part, args in parts.items()}
        self.uses = Counter(part for args in below.values() for part in args)
        self.variables = _modules(circuit, below) - constants
        self.operands: dict[Term, list[Term]] = {}
        for gate, args in below.items():
            own = self.operands[gate] = []
            for part in args:
                nested = part.head is gate.head and gate.head in (k.UNION, k.INTER)
                if not nested or self.uses[part] > 1 or part in self.variables:
                    own.append(part)
                elif own:
                    own += self.operands.pop(part)
                else:  # taken over whole, so that a long chain costs linear time
                    own = self.operands[gate] = self.operands.pop(part)

    def depth_first(self, key: Callable[[Term], object] | None = None, backwards: bool = False) -> list[Term]:
        """The variables in the order that a search meets them, which takes operands sorted by `key`."""

        def children(gate: Term) -> list[Term]:
            operands = self.operands[gate][::-1] if backwards else self.operands[gate]
            return sorted(operands, key=key) if key else operands  # type: ignore[arg-type]

        return [part for part in k.subterms(self.circuit, children=children) if part in self.variables]

    def orders(self) -> Iterator[list[Term]]:
        """No one rule suits all trees: these differ by factors of a thousand, and each is best on some."""
        yield self.depth_first(lambda part: -self.uses[part])
        size: dict[Term, float] = {}
        for gate, operands in self.operands.items():
            size[gate] = 1 if gate in self.variables else sum(size[part] for part in operands)
        yield self.depth_first(backwards=True)
        yield self.depth_first(size.get)
        yield self.depth_first(lambda part: -size[part])
        yield self.depth_first(lambda part: (part not in self.variables, -size[part], -self.uses[part]))


def _modules(circuit: Term, below: dict[Term, list[Term]]) -> set[Term]:
    """The parts whose descendants have no parent elsewhere: the parents are numbered within their span."""
    number: dict[Term, int] = {}
    start: dict[Term, int] = {}
    stack = [circuit]
    while stack:
        part = stack[-1]
        if part in start:
            number.setdefault(stack.pop(), len(number))
        else:
            start[part] = len(number)
            stack += [each for each in below[part] if each not in start]
    last_parent = {part: number[gate] for gate in number for part in below[gate]}
    earliest: dict[Term, int] = {}
    latest: dict[Term, int] = {}
    for gate, own in number.items():
        earliest[gate] = min([own, *[earliest[part] for part in below[gate]]])
        latest[gate] = max([own, *[max(latest[part], last_parent[part]) for part in below[gate]]])
    return {gate for gate, own in number.items() if earliest[gate] >= start[gate] and latest[gate] == own}
