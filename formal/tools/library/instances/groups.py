"""Values for the theorems about countable groups of independent events."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain, permutations
from typing import Any

from formal.audit.evaluator import Evaluator
from formal.audit.outcomes import EVERYTHING, NOTHING, Event
from formal.audit.samples import Sampler
from formal.audit.values import EVENT, Named, Solver, show


def _even_and_odd(later: Event, sampler: Sampler) -> Mapping[str, Any]:
    """Two infinite groups. All but two events of each are null or sure, so that it can be evaluated."""
    first = [sampler.draw(EVENT) for _ in range(4)]
    return {
        "E": Named(f"{show(tuple(first))}, then {show(later)}", lambda i: first[i] if 0 <= i < 4 else later),
        "I": Named("{0, 1, 2, …}", lambda i: i >= 0),
        "groups": Named("{0, 1}", lambda g: g in (0, 1)),
        "members": Named("g ↦ {g, g + 2, g + 4, …}", lambda g: lambda i: i >= g and i % 2 == g),
    }


def _short_lists(_: Evaluator, indices: Callable[[int], bool]) -> tuple[Sequence[Any], bool]:
    """Each order of up to four of the first few indices; random lists would seldom lie within the set."""
    members = [index for index in range(5) if indices(index)]
    return list(chain.from_iterable(permutations(members, size) for size in range(5))), False


_ZIGZAG = Named("i ↦ 2·i, or −2·i − 1 if i < 0", lambda i: 2 * i if i >= 0 else -2 * i - 1)

RECIPES = {
    "indep_countable_unions": partial(_even_and_odd, NOTHING),
    "indep_countable_inters": partial(_even_and_odd, EVERYTHING),
}
SOLVERS = {
    "distinct_in": [Solver(0, _short_lists)],
    "is_numbering": [Solver(0, lambda *_: ([_ZIGZAG], False))],
}
