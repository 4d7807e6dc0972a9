"""A decision diagram's count at many vectors of weights at once, in floating point. It proves nothing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from formal.circuits.diagram import Diagram

_MOST_HELD = 20_000_000  # numbers in memory at one time
_LONGEST_BATCH = 16_384  # longer vectors leave the processor's cache


class Vectorised:
    """An edge and its complement are counted apart, so nothing is subtracted and small values keep digits."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        needed, steps = {diagram.root}, []
        for index in reversed(diagram.live):
            level, low, high = diagram.nodes[index]
            module = None if level in diagram.inputs else diagram.modules[level]
            # An input's weight and its complement are kept under negative keys, beside the edges.
            yes = -2 - 2 * diagram.inputs[level] if module is None else module
            for edge in (2 * index, 2 * index + 1):
                if edge in needed:
                    products = [(yes, high ^ (edge & 1)), (yes ^ 1, low ^ (edge & 1))]
                    # A true branch goes last, where its weight is added as it is.
                    products = sorted((each for each in products if each[1]), key=lambda each: each[1] == 1)
                    last_used = {key for each in products for key in each if key > 1} - needed
                    needed |= last_used
                    steps.append((edge, products, tuple(last_used)))
        self._steps = steps[::-1]
        held = peak = 1
        for *_, freed in self._steps:
            held += 1 - len(freed)
            peak = max(peak, held)
        self._batch = max(16, min(_LONGEST_BATCH, _MOST_HELD // peak))

    def count(self, weights: Sequence[tuple[Any, Any]], size: int, check: Callable[[], None]) -> Any:
        """Each input has its weight and the complement: numbers, or arrays of this size."""
        counts = np.empty(size)
        for start in range(0, size, self._batch):
            part = slice(start, start + self._batch)
            value: dict[int, Any] = {0: 0.0, 1: 1.0}
            for at in self._diagram.inputs.values():
                value[-2 - 2 * at], value[-1 - 2 * at] = (x[part] if np.ndim(x) else x for x in weights[at])
            for done, (edge, products, freed) in enumerate(self._steps):
                weight, branch = products[0]
                total = value[weight] * value[branch]
                for weight, branch in products[1:]:
                    total += value[weight] if branch == 1 else value[weight] * value[branch]
                value[edge] = total
                for key in freed:
                    del value[key]
                if not done % 10_000:
                    check()
            counts[part] = value[self._diagram.root]
        return counts
