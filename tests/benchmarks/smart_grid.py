"""All nine classes of the smart grid as proved enclosures, once the general theorems are proved.

Run from the project's root: python tests/benchmarks/smart_grid.py

The target is 2 s. The paper reports 2.1 s for its table, evaluated in SML on its own machine, which
cannot be rerun here. The peer in this run is the plain sum over the 256 paths in 40-digit floating
point, which proves nothing; the two must agree to 15 digits.
"""

import sys
import time
from itertools import product
from math import prod
from pathlib import Path

import mpmath

sys.path.insert(0, str(Path(__file__).parents[2]))

from case_studies import smart_grid
from theories.block_diagrams.lifetimes import list_prob_working_events_of_exp
from theories.cause_consequence.classes import prob_class_of_indep_blocks

TARGET = 2.0


def cpu_seconds(work):
    start = time.process_time()
    return work(), time.process_time() - start


def by_enumeration():
    mpmath.mp.dps = 40
    wind, solar = (1 - mpmath.exp(mpmath.mpf("-0.13"))) ** 5, 1 - mpmath.exp(mpmath.mpf("-0.55"))
    classes = [mpmath.mpf(0)] * 9
    for down in product([0, 1], repeat=8):
        classes[sum(down)] += prod(
            q if no else 1 - q for no, q in zip(down, [wind] * 4 + [solar] * 4, strict=True)
        )
    return classes


def enclosure(theorem):
    """The two ends of the first enclosure in a theorem's conclusion."""
    claim = theorem.conclusion.args[1]
    below, above = (claim if claim.args[0].head is not claim.head else claim.args[0]).args
    return [mpmath.mpf(end.numerator) / end.denominator for end in (below.args[0].data, above.args[1].data)]


def main():
    _, general = cpu_seconds(
        lambda: (prob_class_of_indep_blocks.theorem, list_prob_working_events_of_exp.theorem)
    )
    theorems, proved = cpu_seconds(lambda: [each.theorem for each in smart_grid.CLASSES])
    sums, enumerated = cpu_seconds(by_enumeration)
    agree = True
    for down, (theorem, value) in enumerate(zip(theorems, sums, strict=True)):
        lower, upper = enclosure(theorem)
        agree &= lower <= value <= upper
        middle, summed = (mpmath.nstr(each, 15) for each in ((lower + upper) / 2, value))
        print(f"{down * 12.5:5g}% shed  proved {middle:>22}  summed {summed:>22}")
    print(f"general theorems, from the definitions up  {general:.2f} CPU s")
    print(f"the grid for all rates, and nine classes   {proved:.2f} CPU s (target {TARGET:g})")
    print(f"256 paths in floating point, unproved      {enumerated:.2f} CPU s")
    return 0 if agree and proved <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
