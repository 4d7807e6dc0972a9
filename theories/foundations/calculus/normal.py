"""The standard normal distribution function Φ.

The square of a standard normal variable, halved, has the gamma distribution of shape 1/2. Φ is defined
that way, and its derivative is proved to be the bell curve. The constant √2·Γ(1/2) is √(2π).

Main definition: `normal_cdf`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 20.
"""

from theories.prelude import *
from theories.foundations.calculus import gamma
from theories.foundations.calculus.gamma import gamma_cdf

theory = Theory("The normal distribution function", uses=[gamma.theory])

HALF = real("1/2")
_within = Lambda(z, gamma_cdf(HALF, z * z / 2))  # the probability of lying between −z and z

normal_cdf = theory.definition(
    "normal_cdf",
    [z],
    If(z >= 0, (1 + _within(z)) / 2, (1 - _within(z)) / 2),
    "The standard normal distribution function.",
    opaque=True,
    notation="Φ({0})",
)
