"""The components of a sweep, with a symbol in the place of each value that varies."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from formal.models import Component, Expr, failed
from formal.models.expr import ONE, ZERO, apply, parameter, watched
from formal.models.graph import FreshNames
from formal.models.nodes import law_values, map_law

#: A component's name, a field of it, and whether each node that the field's value watches is down.
_Slot = tuple[str, str, tuple[Expr, ...]]


def _fields(node: Component) -> dict[str, Expr]:
    return {**law_values(node.law), "dormancy": node.dormancy, "switch": node.switch}


def _slots(components: Iterable[Component]) -> Iterator[tuple[_Slot, Expr]]:
    for node in components:
        for key, value in _fields(node).items():
            if not value.parameters:
                yield (node.name, key, ()), value
                continue
            states = [failed(name).name for name in watched(value)]
            for downs in product((ONE, ZERO), repeat=len(states)):
                case = value.substitute(dict(zip(states, downs, strict=True))) if states else value
                yield (node.name, key, downs), case


class Opening:
    """Leaves open the values of the `first` components that differ in the `second`, or in `further` ones.

    Values that move together get one symbol, which is none of the `taken` names.

    >>> from formal.models import Exponential, expression
    >>> def pumps(*rates):
    ...     return [Component(name, Exponential(expression(x))) for name, x in zip("ABC", rates)]
    >>> opening = Opening(pumps(1, 1, 1), pumps(2, 2, 1))
    >>> [each.law.rate.name for each in opening.components]
    ['A.rate', 'A.rate', '']
    >>> opening.values(pumps(3, 3, 1)), opening.values(pumps(3, 4, 1))
    ({'A.rate': expression('3')}, None)
    """

    def __init__(
        self,
        first: Sequence[Component],
        second: Sequence[Component],
        taken: Container[str] = (),
        further: Sequence[Sequence[Component]] = (),
    ) -> None:
        tables, fresh = [dict(_slots(each)) for each in (first, second, *further)], FreshNames(taken)
        self._first = tables[0]
        courses = {slot: tuple(each.get(slot) for each in tables) for slot in self._first}
        alike: dict[tuple[Expr | None, ...], str] = {}
        for (name, key, _), course in courses.items():
            if course not in alike and len({*course}) > 1:
                is_free = (word := f"{name}.{key}") not in taken and word not in alike.values()
                alike[course] = word if is_free else fresh("value")
        self._open = {slot: alike[course] for slot, course in courses.items() if course in alike}
        self.symbols = list(alike.values())
        self.components = list(map(self._opened, first))

    def _opened(self, node: Component) -> Component:
        def cases(key: str, names: list[str], downs: tuple[Expr, ...] = ()) -> Expr:
            if names:
                both = (cases(key, names[1:], (*downs, each)) for each in (ONE, ZERO))
                return apply("ite", failed(names[0]), *both)
            slot = (node.name, key, downs)
            return parameter(self._open[slot]) if slot in self._open else self._first[slot]

        varying = {key for name, key, _ in self._open if name == node.name}
        fields = _fields(node).items()
        *values, dormancy, switch = (cases(key, watched(x)) if key in varying else x for key, x in fields)
        return replace(node, law=map_law(node.law, lambda _: values.pop(0)), dormancy=dormancy, switch=switch)

    def values(self, components: Iterable[Component]) -> dict[str, Expr] | None:
        """Those of the symbols, unless no values make these components of the opened ones."""
        values, slots = dict[str, Expr](), dict(_slots(components))
        if slots.keys() != self._first.keys():
            return None
        for slot, value in slots.items():
            expected = values.setdefault(self._open[slot], value) if slot in self._open else self._first[slot]
            if value is not expected and value != expected:
                return None
        return values
