"""A smallest set of inputs that makes a circuit true."""

from __future__ import annotations

import math

from formal.circuits.diagram import Diagram


def fewest_failures(diagram: Diagram) -> list[int]:
    """The positions of the inputs that are true, all others being false. The circuit must be satisfiable.

    >>> from formal import kernel as k
    >>> from formal.circuits.budget import Meter
    >>> from formal.circuits.diagram import diagram_of
    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> fewest_failures(diagram_of((A & B) | (C - A), U, [A, B, C], Meter()))
    [2]
    """
    fewest = {0: math.inf, 1: 0.0}

    def options(edge: int) -> list[list[int]]:
        """For the variable false, and true: the edges that must then be made true."""
        level, low, high = diagram.nodes[edge >> 1]
        module = diagram.modules.get(level)
        return [
            [branch ^ edge & 1, *([] if module is None else [module ^ sign])]
            for branch, sign in ((low, 1), (high, 0))
        ]

    def costs(edge: int) -> list[float]:
        low, high = (sum(fewest[each] for each in edges) for edges in options(edge))
        return [low, high + (diagram.nodes[edge >> 1][0] in diagram.inputs)]

    for index in diagram.live:
        for edge in (2 * index, 2 * index + 1):
            fewest[edge] = min(costs(edge))
    chosen, to_do = [], [diagram.root]
    while to_do:
        if (edge := to_do.pop()) > 1:
            low, high = costs(edge)
            to_do += options(edge)[high < low]
            if high < low and (level := diagram.nodes[edge >> 1][0]) in diagram.inputs:
                chosen.append(diagram.inputs[level])
    return sorted(chosen)
