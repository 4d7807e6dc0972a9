"""Chooses how each part of a model with dependent components is solved."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from formal.circuits.budget import Meter
from formal.models import ModelError
from formal.tools.analysis.dynamic.part import Part, TooLarge
from formal.tools.analysis.dynamic_leaves import dynamic_leaves, solved_leaf
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import ComponentLeaves
from formal.tools.analysis.markov.cases import Cases
from formal.tools.analysis.markov.parts import Parts, is_plain
from formal.tools.analysis.markov.solving import MarkovPart, is_memoryless, small_enough
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.analysis.static_system import StaticSystem

#: With more static components than this, a part's one chain is first tried within so many states.
_FEW_OUTSIDE, _MOST_JOINT_STATES = 8, 100_000
_MOST_STATES_BEFORE_QUADRATURE = 100_000


def part_leaves(wiring: Wiring, tops: Sequence[str], meter: Meter) -> dict[str, Leaf]:
    """The outermost independent parts beneath the tops that are not static, by name."""
    names = list(dict.fromkeys(name for top in tops for name in Parts(wiring, top).outermost))
    return leaves_of(wiring, names, meter)


def leaves_of(wiring: Wiring, names: Sequence[str], meter: Meter) -> dict[str, Leaf]:
    """These independent parts, by name."""
    plain = [name for name in names if is_plain(wiring, name)]
    found = dynamic_leaves(wiring.logic, plain, meter, partial(unsolved_leaf, wiring, meter)) if plain else {}
    return found | {name: chain_leaf(MarkovPart(wiring, name, meter)) for name in names if name not in plain}


def unsolved_leaf(wiring: Wiring, meter: Meter, name: str, part: Part) -> Leaf:
    """A dynamic part without a closed form: by its chain, or by integration where that is too large."""
    chain = MarkovPart(wiring, name, meter)
    if part.otherwise and not small_enough(chain, _MOST_STATES_BEFORE_QUADRATURE):
        with suppress(TooLarge, ModelError):
            return solved_leaf(name, part.otherwise())
    return chain_leaf(chain)


def chain_leaf(part: MarkovPart) -> Leaf:
    """By one chain if that gives a theorem, and else in cases if they help."""

    def system_of(wiring: Wiring, top: str) -> StaticSystem:
        leaves = ComponentLeaves(wiring.logic, part.meter)
        leaves.wiring, leaves.dynamic = wiring, part_leaves(wiring, [top], part.meter)
        return StaticSystem(wiring.logic, wiring.logic.top(top), part.meter, leaves)

    cases = Cases(part, system_of)
    if cases.outside:
        is_few = len(cases.outside) <= _FEW_OUTSIDE and all(map(is_memoryless, cases.outside))
        if not (is_few and not part.worn and part.is_numeric) and not small_enough(part, _MOST_JOINT_STATES):
            with suppress(TooLarge, ModelError):  # a race may show in a case, and not in their sum
                return cases.leaf()
        part.otherwise = cases
    return part.leaf()
