"""What a model does when its components fail at given times. It checks the findings of `equiv`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import inf

from formal.models import Gate, Model
from formal.tools.claims.language.evaluation import Time


class Failures:
    """`failed` says whether each node has failed `now`, and `time` when, unless it is above a negation.

    >>> from formal.models import build, component, failure_logic, gate
    >>> in_order = failure_logic(build(gate("pand", component("A", rate=1), component("B", rate=1))))
    >>> Failures(in_order, "top", {"A": Fraction(2), "B": Fraction(1)}, now=Fraction(3)).time["top"]
    inf
    """

    def __init__(self, logic: Model, top: str, times: Mapping[str, Time], now: Fraction) -> None:
        self.time: dict[str, Time] = dict(times)
        self.failed: dict[str, bool] = {}
        self.taken_into_use: dict[str, Time] = {}
        for node in logic.below(top):
            if isinstance(node, Gate):
                self.time.pop(node.name, None)  # the other model may have a component of this name
                if node.kind in ("not", "xor") or any(name not in self.time for name in node.inputs):
                    self.failed[node.name] = _fails(node, sum(self.failed[name] for name in node.inputs))
                    continue
                self.time[node.name] = self._time(node, [self.time[name] for name in node.inputs])
            self.failed[node.name] = self.time[node.name] <= now

    def _time(self, gate: Gate, inputs: list[Time]) -> Time:
        if gate.kind == "spare":
            self.taken_into_use |= {name: max(inputs[:i]) for i, name in enumerate(gate.inputs) if i}
        if gate.kind == "pand":
            return inputs[-1] if inputs == sorted(inputs) else inf
        if gate.kind == "por":
            return inputs[0] if inputs[0] == min(inputs) else inf
        if gate.kind == "after":
            return inputs[0] if inputs[0] > inputs[1] else inf
        return next(
            (time for count, time in enumerate([Fraction(0), *sorted(inputs)]) if _fails(gate, count)), inf
        )


def _fails(gate: Gate, failed: int) -> bool:
    everything = failed == len(gate.inputs)
    return {
        "true": True, "false": False, "or": failed > 0, "and": everything, "spare": everything,
        "atleast": failed >= gate.k, "not": failed == 0, "xor": failed % 2 == 1,
    }[gate.kind]  # fmt: skip
