"""Inequalities of products and quotients, stated once so that later proofs need only linear arithmetic.

Main results: `scaled_le`, `products_ordered`, `quotient_le_iff`.
"""

from theories.prelude import *

theory = Theory("Inequalities of products and quotients")


@theory.theorem(given=[d >= 0, r <= x], shows=d * r <= d * x)
def scaled_le(proof: Proof) -> None:
    """A non-negative factor keeps an order."""


@theory.theorem(given=[a >= 0, a <= b, c >= 0, c <= d], shows=And(a * c >= 0, a * c <= b * d))
def products_ordered(proof: Proof) -> None:
    """Inequalities between non-negative numbers may be multiplied."""


@theory.theorem(given=[r >= 0, r <= x], shows=And(r**2 >= 0, r**2 <= x**2, x**2 - r**2 <= 2 * x * (x - r)))
def squares_near(proof: Proof) -> None:
    """Squaring keeps the order of non-negative numbers, and stretches their distance by at most 2x."""


@theory.theorem(given=[d > 0], shows=And((r / d <= x) == (r <= d * x), (x < r / d) == (d * x < r)))
def quotient_le_iff(proof: Proof) -> None:
    """A comparison with a fraction may be multiplied out."""


@theory.theorem(given=[d > 0, r <= x], shows=r / d <= x / d)
def quotient_le_quotient(proof: Proof) -> None:
    """Dividing by a positive number keeps an order."""


@theory.theorem(given=[x >= 0, r > 0, r <= d], shows=x / d <= x / r)
def quotient_le_of_larger_divisor(proof: Proof) -> None:
    """A larger divisor gives a smaller quotient."""
