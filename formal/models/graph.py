"""Walks over named nodes, without recursion, so that depth is no limit."""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import TypeVar

from .errors import ModelError, Place

_Name = TypeVar("_Name", bound=Hashable)


def inputs_first(
    roots: Iterable[_Name],
    inputs_of: Callable[[_Name], Iterable[_Name]],
    on_cycle: Callable[[list[_Name]], ModelError] | None = None,
) -> list[_Name]:
    """All that the roots reach, depth first and from left to right, each after its inputs.

    A cycle raises what `on_cycle` makes of it; without `on_cycle` its closing edge is passed over.
    """
    finished: dict[_Name, bool] = {}
    order: list[_Name] = []
    trail: list[_Name] = []
    pending = [iter(roots)]
    while pending:
        for name in pending[-1]:
            if name not in finished:
                finished[name] = False
                trail.append(name)
                pending.append(iter(inputs_of(name)))
                break
            if on_cycle and not finished[name]:
                raise on_cycle([*trail[trail.index(name) :], name])
        else:
            pending.pop()
            if trail:
                order.append(trail.pop())
                finished[order[-1]] = True
    return order


def cycle_error(what: str, cycle: Sequence[str], place: Place) -> ModelError:
    shown = cycle if len(cycle) <= 12 else [*cycle[:6], "...", *cycle[-3:]]
    return ModelError(f"the {what} form a cycle: {' -> '.join(shown)}", place)


class FreshNames:
    """Makes up names such as `top/1` that nothing else has."""

    def __init__(self, taken: Container[str]) -> None:
        self._taken = taken
        self._counts: dict[str, int] = {}

    def __call__(self, stem: str) -> str:
        while True:
            self._counts[stem] = self._counts.get(stem, 0) + 1
            if (name := f"{stem}/{self._counts[stem]}") not in self._taken:
                return name
