"""A chain of nearly a million states, as a theorem, once the general theorems are proved.

Run from the project's root: python tests/benchmarks/chains.py

Twenty units with different rates go down at the twelfth failure: 910,596 states and 8.6 million moves.
The targets are 20 s and 2 GB. The peer is the product formula for independent units in 40-digit floating
point, which must lie within the bounds.
"""

import resource
import sys
import time
from fractions import Fraction
from pathlib import Path

import mpmath

sys.path.insert(0, str(Path(__file__).parents[2]))

from formal.tools.analysis.chains import Chain, Command, explore, variable


def chain_of(rates, failures):
    units = [variable(i) for i in range(len(rates))]
    commands = [Command(units[i] == 0, rate, {i: 1}) for i, rate in enumerate(rates)]
    return Chain(commands, sum(units[1:], units[0]) >= failures).stopped()


def by_products(rates, failures, hours):
    mpmath.mp.dps, counts = 40, [mpmath.mpf(1)]
    for rate in rates:
        chance = -mpmath.expm1(-mpmath.mpf(rate.numerator) / rate.denominator * hours)
        counts = [a * (1 - chance) + b * chance for a, b in zip([*counts, 0], [0, *counts], strict=True)]
    return Fraction(str(sum(counts[failures:])))


def main():
    rates = [Fraction(10 + i, 10_000) for i in range(20)]
    explore(chain_of(rates[:2], 2)).probability([1])
    start = time.process_time()
    space = explore(chain_of(rates, 12))
    explored = time.process_time()
    (found,) = space.probability([10])
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    width = float((found.upper - found.lower) / found.lower)
    print(
        f"{space.found:,} states explored in {explored - start:.1f} s, {seconds:.1f} s in all, {peak:.2f} GB"
    )
    print(f"probability {float(found.lower):.12e}, relative width {width:.1e}")
    return not (found.lower <= by_products(rates, 12, 10) <= found.upper and seconds <= 20 and peak <= 2)


if __name__ == "__main__":
    sys.exit(main())
