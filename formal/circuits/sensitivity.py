"""How the count of a diagram depends on each input, for all inputs in one pass back from the root."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from formal.circuits.budget import Meter
from formal.circuits.diagram import Diagram

_PRIME = 2**64 - 59
_PRECISIONS = (192, 768, 3072, 12288, 49152)


class Sensitivity(NamedTuple):
    """The count, and for one input: its slope, and its values when the input is true and is false."""

    total: Any
    slope: Any
    if_true: Any
    if_false: Any


def ball_of(value: Fraction) -> Any:
    """A rational as a ball at the working precision."""
    return flint.arb(flint.fmpq(value.numerator, value.denominator))


def _residue(value: Fraction) -> Any:
    return flint.nmod(value.numerator, _PRIME) / flint.nmod(value.denominator % _PRIME or 1, _PRIME)


def _in_ring(diagram: Diagram, weights: Sequence[Fraction], lift: Callable[[Fraction], Any]) -> list[Any]:
    lifted, one = [lift(each) for each in weights], lift(Fraction(1))
    value, weight = diagram.values(lifted, one)
    by_edge: dict[int, Any] = defaultdict(lambda: value[0], {diagram.root: one})
    by_input = [value[0]] * len(weights)
    for index in reversed(diagram.live):
        level, low, high = diagram.nodes[index]
        here = by_edge[2 * index] - by_edge[2 * index + 1]
        by_edge[high] += here * weight[level]
        by_edge[low] += here * (one - weight[level])
        if level in diagram.modules:
            by_edge[diagram.modules[level]] += here * (value[high] - value[low])
        else:
            by_input[diagram.inputs[level]] += here * (value[high] - value[low])
    total = value[diagram.root]
    pairs = zip(lifted, by_input, strict=True)
    return [x for q, slope in pairs for x in (total, slope, total + (one - q) * slope, total - q * slope)]


def sensitivities(diagram: Diagram, weights: Sequence[Fraction], meter: Meter) -> list[Sensitivity]:
    """Balls that are right to 20 digits, or exactly zero.

    No ball shows that a difference is zero, so the same sums are also taken modulo a large prime.

    >>> from formal import kernel as k
    >>> from formal.circuits.diagram import diagram_of
    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> diagram = diagram_of(A & B, U, [A, B], Meter())
    >>> [float(x) for x in sensitivities(diagram, [Fraction(1, 10), Fraction(1, 5)], Meter())[0]]
    [0.02, 0.2, 0.2, 0.0]
    """
    residues = _in_ring(diagram, weights, _residue)
    for bits in _PRECISIONS:
        meter.check("computing importance")
        with flint.ctx.workprec(bits):
            pairs = zip(_in_ring(diagram, weights, ball_of), residues, strict=True)
            found = [ball if residue else flint.arb(0) for ball, residue in pairs]
        if all(ball.rel_accuracy_bits() > 70 for ball in found):
            break
    return [Sensitivity(*found[at : at + 4]) for at in range(0, len(found), 4)]
