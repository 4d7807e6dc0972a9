"""The extended reals, in which a failure time may be ∞: the part never fails.

Main definitions: the sort `EXTREAL` with `NegInf`, `Normal` and `PosInf`; `ext_le`, `ext_lt`,
`ext_min`, `ext_max`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.kernel import constructors
from formal.render.layout import RELATION, set_notation
from theories.foundations import numbers

theory = Theory("Extended reals", uses=[numbers.theory])

EXTREAL = datatype("ExtReal", lambda _: {"NegInf": {}, "Normal": {"real_part": REAL}, "PosInf": {}})
_bottom, _normal, _top = constructors(EXTREAL)
NegInf, Normal, PosInf = _bottom.make(), _normal.make, _top.make()
is_finite, (real_part,) = _normal.test, _normal.selectors
a, b = Vars("a b", EXTREAL)  # here they may be infinite

ext_le = theory.definition(
    "ext_le",
    [a, b],
    Or(a == NegInf, b == PosInf, And(is_finite(a), is_finite(b), real_part(a) <= real_part(b))),
    "The order of the extended reals.",
)
ext_lt = theory.definition("ext_lt", [a, b], ~ext_le(b, a), "The strict order of the extended reals.")
ext_min = theory.definition(
    "ext_min", [a, b], If(ext_le(a, b), a, b), "The earlier of two times.", notation="min({0}, {1})"
)
ext_max = theory.definition(
    "ext_max", [a, b], If(ext_le(a, b), b, a), "The later of two times.", notation="max({0}, {1})"
)
set_notation(_bottom.make, "−∞")
set_notation(_top.make, "∞")
set_notation(Normal, "{0}")
set_notation(is_finite, "{0} ∈ ℝ", RELATION)
set_notation(ext_le, "{0} ≤ {1}", RELATION)
set_notation(ext_lt, "{0} < {1}", RELATION)
