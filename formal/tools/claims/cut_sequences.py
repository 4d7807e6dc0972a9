"""A failure time with order gates, as a sum of cut sequences.

A history says which names have failed, in which order and with which ties. A cut sequence is a product of
names and of orders between two names, and it is a set of histories in all of which the top has failed. The
search looks only at which histories those are, so equal expressions get the same form.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache, reduce
from itertools import combinations, permutations
from typing import Any

import numpy

from formal.tools.claims.boolean_forms import Forms, TooLong, natural_order
from formal.tools.claims.language.nodes import Node, joined, walk

MAX_NAMES = 7
_NEVER = MAX_NAMES + 1


def _when(holds: Any, time: Any) -> Any:
    return numpy.where(holds, time, _NEVER)


def _after(x: Any, y: Any) -> Any:
    return _when(x > y, x)


_MEANING: Mapping[str, Callable[..., Any]] = {
    "series": lambda *times: reduce(numpy.minimum, times),
    "parallel": lambda *times: reduce(numpy.maximum, times),
    "hsp": numpy.maximum, "after": _after, "csp": lambda main, spare: _after(spare, main),
    "wsp": lambda main, active, dormant: numpy.minimum(_after(active, main), _after(main, dormant)),
    "simult": lambda x, y: _when(x == y, x), "incl_after": lambda x, y: _when(x >= y, x),
    "before": lambda x, y: _when(x < y, x), "incl_before": lambda x, y: _when(x <= y, x),
    "pand": lambda *times: reduce(lambda earlier, later: _when(earlier <= later, later), times),
    "por": lambda *times: _when(times[0] == reduce(numpy.minimum, times), times[0]),
}  # fmt: skip


def cut_sequences(root: Node, check: Callable[[], object], strict: str = "before") -> tuple[Node, bool]:
    """The sum, and whether it is the canonical one. `strict` is the gate that says "strictly earlier".

    With too many names for that, each minimal cut set over the order gates is expanded on its own.

    >>> from formal.tools.claims.language.notation import typed
    >>> from formal.tools.claims.language.reader import read_texts
    >>> typed(cut_sequences(*read_texts(["pand(A * B, C)"]), lambda: None)[0])
    '(C + incl_before(A, C)) * (C + incl_before(B, C))'
    """
    is_small = len(_names(root)) <= MAX_NAMES
    if is_small:
        parts = [root]
    else:
        forms = Forms(root, check)
        parts = [forms.as_sum([each]) for each in forms.primes()]
    products = list(dict.fromkeys(product for part in parts for product in _products(part, check, strict)))
    kept = [each for each in products if not any(set(other) < set(each) for other in products)]
    terms = [joined("parallel", each) if each else Node("always") for each in kept]
    return joined("series", terms) if terms else Node("never"), is_small


def _names(root: Node) -> list[Node]:
    return sorted((each for each in walk(root) if each.op == "time"), key=natural_order)


@cache
def _histories(size: int) -> Any:
    """Each row has the step, from 1, at which each name fails. Short rows without ties come first."""

    def extended(steps: tuple[int, ...], step: int) -> Iterator[tuple[int, ...]]:
        yield steps
        waiting = [i for i, each in enumerate(steps) if each == _NEVER]
        for together in (group for n in range(len(waiting)) for group in combinations(waiting, n + 1)):
            yield from extended(
                tuple(step if i in together else each for i, each in enumerate(steps)), step + 1
            )

    def simplicity(steps: tuple[int, ...]) -> tuple[object, ...]:
        failed = [each for each in steps if each != _NEVER]
        return len(failed), -len(set(failed)), steps

    return numpy.array(sorted(extended((_NEVER,) * size, 1), key=simplicity), dtype=numpy.int8)


def _times(root: Node, columns: Mapping[Node, Any], rows: int) -> Any:
    time = dict(columns)
    for node in walk(root):
        args = [time[each] for each in node.args]
        if node.op == "vote":
            ranked = [numpy.zeros(rows), *numpy.sort(args, axis=0), numpy.full(rows, _NEVER)]
            time[node] = ranked[min(node.value, len(args) + 1)]
        elif node.op in _MEANING:
            time[node] = _MEANING[node.op](*args)
        elif node not in time:
            time[node] = numpy.full(rows, 0 if node.op == "always" else _NEVER)
    return time[root]


def _products(root: Node, check: Callable[[], object], strict: str) -> list[tuple[Node, ...]]:
    names = _names(root)
    ordered = [
        each for each in walk(root) if each.args and each.op not in ("series", "parallel", "vote", "hsp")
    ]
    if any(each.op not in _MEANING or Node("always") in walk(each) for each in ordered):
        raise TooLong(
            "cut sequences are of names alone, so an order gate cannot hold ALWAYS, a number or standby"
        )
    if not ordered and len(names) > MAX_NAMES:
        return [tuple(names)]  # a minimal cut set, as it came
    if len(names) > MAX_NAMES:
        raise TooLong(f"a cut sequence may have at most {MAX_NAMES} names, and one here has {len(names)}")
    rows = _histories(len(names))
    top = _times(root, dict(zip(names, rows.T, strict=True)), len(rows))
    for name in names[::-1]:
        silenced = {
            **dict(zip(names, _histories(len(names)).T, strict=True)),
            name: numpy.full(len(rows), _NEVER),
        }
        if (_times(root, silenced, len(rows)) == top).all():
            return _products(_without(root, name), check, strict)
    return _Cover(names, rows, strict).products(_as_set(top), check)


def _without(node: Node, name: Node) -> Node:
    return (
        Node("never")
        if node == name
        else Node(node.op, tuple(_without(each, name) for each in node.args), node.value)
    )


def _as_set(times: Any) -> int:
    """The histories by whose end it has failed, as the bits of an integer."""
    return int.from_bytes(numpy.packbits(times < _NEVER, bitorder="little").tobytes(), "little")


class _Cover:
    def __init__(self, names: list[Node], rows: Any, strict: str) -> None:
        pairs, columns = list(permutations(names, 2)), dict(zip(names, rows.T, strict=True))
        literals = [*(Node(op, pair) for op in (strict, "incl_before") for pair in pairs), *names]
        self._sets = {each: _as_set(_times(each, columns, len(rows))) for each in literals}
        self._every = (1 << len(rows)) - 1

    def _histories(self, literals: list[Node]) -> int:
        return reduce(operator.and_, (self._sets[each] for each in literals), self._every)

    def products(self, failed: int, check: Callable[[], object]) -> list[tuple[Node, ...]]:
        found: list[list[Node]] = []
        uncovered = failed
        while uncovered:
            check()
            first = uncovered & -uncovered
            found.append(self._widest([each for each, holds in self._sets.items() if holds & first], failed))
            uncovered &= ~self._histories(found[-1])
        sets = [self._histories(each) for each in found]
        for i in reversed(range(len(found))):
            check()
            if reduce(operator.or_, [*sets[:i], *sets[i + 1 :]], 0) == failed:
                del found[i], sets[i]
        return [_tidied(each) for each in found]

    def _widest(self, literals: list[Node], failed: int) -> list[Node]:
        """Drop what truly widens the product first, since an implied literal may be the one to keep."""
        for must_widen in (True, False):
            size = None
            while size != len(literals):
                size = len(literals)
                for literal in list(literals):
                    rest = [each for each in literals if each is not literal]
                    wider = self._histories(rest)
                    if not wider & ~failed and not (must_widen and wider == self._histories(literals)):
                        literals = rest
        return literals


def _tidied(literals: list[Node]) -> tuple[Node, ...]:
    tidy = set(literals)
    for each in literals:
        if each.op == "incl_before" and {each, mirror := Node(each.op, each.args[::-1])} <= tidy:
            tidy = tidy - {each, mirror} | {Node("simult", each.args)}
    return tuple(sorted(tidy, key=natural_order))
