"""All that the audit is told of the library, in one place."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain, combinations
from typing import Any

from formal.audit.evaluator import Evaluator
from formal.audit.values import EVENT, INT, Shape, Solver, Vocabulary
from formal.tools.library.instances import analysis, groups, laws, repairs, spaces
from formal.tools.library.instances.recipes import RECIPES

__all__ = ["VOCABULARY"]


def _sublists(evaluator: Evaluator, items: tuple[Any, ...]) -> tuple[Sequence[Any], bool]:
    """All of them for up to six items, and a sample of each length for more."""
    if len(items) <= 6:
        return list(chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))), True
    random, places = evaluator.sampler.random, range(len(items))
    sizes = [len(items), 0, 1, *[2] * 6, *(random.randrange(3, len(items)) for _ in range(8))]
    return [tuple(items[each] for each in sorted(random.sample(places, size))) for size in sizes], False


VOCABULARY = Vocabulary(
    meanings={"pos_fn_integral": spaces.lebesgue_integral, "prob_space": spaces.is_prob_space},
    shortcuts={**analysis.SHORTCUTS, **laws.SHORTCUTS, **repairs.SHORTCUTS},
    solvers={
        "is_sublist": [Solver(0, _sublists)],
        "mem": [Solver(0, lambda _, items: (items, True))],
        **analysis.SOLVERS,
        **groups.SOLVERS,
    },
    wishes={
        "exp_dist": spaces.wish_exponential,
        "uniform_dist": spaces.wish_uniform,
        "weibull_dist": spaces.wish_weibull,
        "erlang_dist": spaces.wish_erlang,
        **laws.WISHES,
        "avail_exp_at": spaces.wish_availability,
        "unavail_exp_at": spaces.wish_availability,
    },
    recipes={**RECIPES, **groups.RECIPES, **repairs.RECIPES},
    makers={
        spaces.SPACE: spaces.sample_space,
        spaces.TIME: partial(spaces.sample_variable, extended=True),
        spaces.QUANTITY: partial(spaces.sample_variable, extended=False),
        spaces.COMPONENT: spaces.Component,
        Shape("Fun", (INT, EVENT)): spaces.sample_events,
    },
    trivial={
        spaces.SPACE: lambda _: False,
        spaces.TIME: spaces.is_constant,
        spaces.COMPONENT: lambda cycles: spaces.is_constant(cycles(0).fields[0]),
        spaces.QUANTITY: spaces.is_constant,
    },
    probabilities=frozenset({"prob", "CDF", "Reliability", "Rel", "survival_function"}),
)
