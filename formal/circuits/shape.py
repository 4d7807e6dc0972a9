"""A circuit regrouped into wide gates and as many modules as brackets can make. The kernel checks both."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from functools import reduce

from formal import kernel as k
from formal.circuits.ordering import Body
from formal.kernel import Term

_JOINS = (k.UNION, k.INTER)
_ROUNDS = 6
_WIDE, _BRACKET = 32, 8


def arguments(gate: Term) -> list[Term]:
    """The sets that a gate of a circuit joins."""
    if gate.head is not k.AT_LEAST:
        return list(gate.args)
    cells = k.subterms(gate.args[2], children=lambda cell: cell.args[1:])
    return [cell.args[0] for cell in cells if cell.args][::-1]


class Shape:
    """Each part's `operands`, and the `variables` of the diagrams, which are the inputs and the modules.

    `gates` are the terms that the model names. Any other ∪ within a ∪ is only a bracket.

    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> shape = Shape((A | C | B) & (U - C), U, ())
    >>> (A | B) in shape.variables, (A | C | B) in shape.variables
    (True, False)
    """

    def __init__(self, circuit: Term, universe: Term, gates: Container[Term]) -> None:
        self.circuit, self._constants = circuit, {universe, k.EMPTY(sort=universe.sort)}
        self.operands: dict[Term, list[Term]] = {}
        self._open(arguments, gates)
        uses = Counter(part for operands in self.operands.values() for part in operands)
        self._open(self.operands.copy().__getitem__, {part for part, count in uses.items() if count > 1})
        self.variables = self._modules()
        for _ in range(_ROUNDS):
            if not self._group():
                break
            self.variables = self._modules()

    @property
    def regrouped(self) -> dict[Term, list[Term]]:
        """The operands of each ∪ and ∩ that has others than its two arguments."""
        joins = ((gate, operands) for gate, operands in self.operands.items() if gate.head in _JOINS)
        return {gate: operands for gate, operands in joins if set(operands) != set(gate.args)}

    def in_brackets(self, order: Sequence[Term]) -> dict[Term, list[Term]]:
        """New operands for each gate over very many gates: brackets of those that end near each other.

        Joined one by one, each would take a pass over all that has been joined so far.
        """
        inner = {
            gate: [part for part in operands if part not in self.variables and self.operands[part]]
            for gate, operands in self.operands.items()
            if len(operands) > _WIDE and gate.head in _JOINS
        }
        if all(len(parts) <= _WIDE for parts in inner.values()):
            return {}
        last = {part: level for level, part in enumerate(order)}
        for part in k.subterms(self.circuit, children=self.operands.__getitem__):
            last.setdefault(part, max([last[each] for each in self.operands[part]], default=0))
        found: dict[Term, list[Term]] = {}
        for gate, parts in inner.items():
            if len(parts) > _WIDE:
                bracketed = set(parts)
                parts.sort(key=lambda part: -last[part])
                while len(parts) > _BRACKET:
                    runs = [parts[at : at + _BRACKET] for at in range(0, len(parts), _BRACKET)]
                    parts = [reduce(gate.head, run) for run in runs]  # type: ignore[arg-type]
                    new = zip(parts, runs, strict=True)
                    found |= {part: run for part, run in new if run[1:] and part not in self.operands}
                if gate not in set(parts):
                    found[gate] = [*(part for part in self.operands[gate] if part not in bracketed), *parts]
        return found

    def bodies(self) -> Iterator[Body]:
        """Each module's own gates and variables."""

        def within(part: Term) -> list[Term]:
            return [] if part in self.variables else self._varying(part)

        for module in self.operands:
            if module in self.variables and self._varying(module):
                parts = list(k.subterms(*self._varying(module), children=within))
                number = {part: at for at, part in enumerate(parts)}
                below = [*map(within, parts), self._varying(module)]
                yield Body([*parts, module], [[number[each] for each in operands] for operands in below])

    def _varying(self, gate: Term) -> list[Term]:
        operands = self.operands[gate]
        return operands and [part for part in operands if part not in self._constants]

    def _open(self, below: Callable[[Term], list[Term]], whole: Container[Term]) -> None:
        """Take each ∪ within a ∪, and each ∩ within a ∩, into the outer gate, unless it is to stay whole."""
        self.operands, to_do = {}, [self.circuit]
        while to_do:
            if (gate := to_do.pop()) not in self.operands:
                self.operands[gate] = _opened(gate, below, whole) if gate.head in _JOINS else below(gate)
                to_do += self.operands[gate]

    def _group(self) -> bool:
        """Bracket together the variables that feed just the same gates, if those are all of one kind."""
        users: dict[Term, list[Term]] = defaultdict(list)
        for gate, operands in self.operands.items():
            for part in operands:
                users[part].append(gate)
        groups: dict[frozenset[Term], list[Term]] = defaultdict(list)
        for part, gates in users.items():
            if part in self.variables and gates[0].head in _JOINS and len({each.head for each in gates}) == 1:
                groups[frozenset(gates)].append(part)
        group_of: dict[Term, Term] = {}
        for members in groups.values():
            gates = users[members[0]]
            whole = next((each for each in gates if len(self.operands[each]) == len(members)), None)
            if len(members) > 1 and (whole is None or len(gates) > 1):
                group = reduce(gates[0].head, members) if whole is None else whole  # type: ignore[arg-type]
                self.operands.setdefault(group, members)
                group_of |= dict.fromkeys(members, group)
        for gate in {gate for part in group_of for gate in users[part]}:
            grouped = [
                part if group_of.get(part) is gate else group_of.get(part, part)
                for part in self.operands[gate]
            ]
            self.operands[gate] = list(dict.fromkeys(grouped))
        return bool(group_of)

    def _modules(self) -> set[Term]:
        """The parts whose descendants have no parent elsewhere: a search numbers all within their span."""
        below = {gate: self._varying(gate) for gate in self.operands}
        number: dict[Term, int] = {}
        start: dict[Term, int] = {}
        stack = [self.circuit]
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
            earliest[gate] = latest[gate] = own
            if parts := below[gate]:
                earliest[gate] = min(map(earliest.__getitem__, parts))
                latest[gate] = max(own, *map(latest.__getitem__, parts), *map(last_parent.__getitem__, parts))
        found = {
            gate for gate, own in number.items() if earliest[gate] >= start[gate] and latest[gate] == own
        }
        return found - self._constants


def _opened(gate: Term, below: Callable[[Term], list[Term]], whole: Container[Term]) -> list[Term]:
    def is_open(part: Term) -> bool:
        return part.head is gate.head and part not in whole

    if not any(map(is_open, operands := below(gate))):
        return list(dict.fromkeys(operands))
    found = k.subterms(*operands, children=lambda part: below(part) if is_open(part) else ())
    return [part for part in found if not is_open(part)]
