"""Powers with a real exponent, and square roots.

Main definitions: `rpow`, `sqrt`.
"""

from formal.tactics import REAL, If, Theory, Vars, exp, ln, real
from theories.foundations import exponential

theory = Theory("Real powers", uses=[exponential.theory])

x, y, z = Vars("x y z", REAL)

rpow = theory.definition(
    "rpow",
    [x, y],
    If(x == 0, If(y == 0, real(1), 0), exp(y * ln(x))),
    "A power with a real exponent. 0⁰ is 1, any other power of 0 is 0, and a negative base is unspecified.",
    opaque=True,
    notation="{0}^{1}",
)
sqrt = theory.definition("sqrt", [x], rpow(x, real("1/2")), "The square root.", opaque=True, notation="√({0})")
