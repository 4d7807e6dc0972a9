"""What can be said of two models whose components depend on each other, for which `equiv` has no proof."""

from __future__ import annotations

from collections.abc import Sequence

from formal.circuits.budget import Exhausted, Meter
from formal.models import Component, Model
from formal.models.coupling import couplings_in_words
from formal.tools.analysis.markov.parts import is_plain
from formal.tools.analysis.markov.races import Races
from formal.tools.analysis.markov.semantics import Machine
from formal.tools.analysis.markov.solving import is_memoryless
from formal.tools.analysis.markov.wiring import Wiring


def obstacle(models: Sequence[tuple[Model, str]], meter: Meter) -> str:
    """Why two tops are no functions of their components' failure times; empty if both are.

    >>> from formal.models import build, component, spare
    >>> a, b, c = map(component, "ABC")
    >>> obstacle([(build(a & b), "top"), (build(spare(a, c) & spare(b, c)), "top")], Meter())
    'the second model has the shared spare C, so it is no function of independent failure times'
    """
    wirings = [(Wiring(logic), top) for logic, top in models]
    for which, (wiring, top) in zip(("first", "second"), wirings, strict=True):
        features = list(couplings_in_words(wiring.logic))
        if features and not is_plain(wiring, top):
            inside = set(wiring.influencing([top]))
            feature = next((what for name, what, _ in features if name in inside), features[0][1])
            reason = f"the {which} model has {feature}, so it is no function of independent failure times"
            return reason + _by_chains([Machine(*each) for each in wirings], meter)
    return ""


def _by_chains(machines: list[Machine], meter: Meter) -> str:
    components: list[Component] = [node for machine in machines for node in machine.components]
    if not all(map(is_memoryless, components)):
        return ""
    try:
        first, second = (Races(machine).fingerprint(meter) for machine in machines)
    except Exhausted:
        return "; and their Markov chains are too large to compare"
    verdict = "the same probability at all times" if first == second else "different probabilities"
    return f"; with their data, their Markov chains are down with {verdict} (computed, not proved)"
