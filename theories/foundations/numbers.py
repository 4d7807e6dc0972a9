"""Absolute values, powers, finite sums and the limit of a sequence.

The natural numbers are the integers from 0 on, so a statement about them assumes `n ≥ 0`.
Main definitions: `absolute`, `power`, `partial_sum`, `converges`. Main result: `strong_induction`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.render.layout import PRODUCT, SUM, set_notation
from theories.foundations import lists

theory = Theory("Numbers and sequences", uses=[lists.theory])

SEQUENCE = Fun(INT, REAL)
m, N = Vars("m N", INT)
s, Q = Var("s", SEQUENCE), Var("Q", Set(INT))

absolute = theory.definition("absolute", [x], If(x >= 0, x, -x), "The absolute value.", notation="|{0}|")
power = theory.recursive(
    "power",
    [REAL, INT, REAL],
    lambda power: [power(x, 0) == 1, power(x, n + 1) == x * power(x, n)],
    "A power with a natural exponent. 0⁰ is 1.",
)
partial_sum = theory.recursive(
    "partial_sum",
    [SEQUENCE, INT, REAL],
    lambda total: [total(s, 0) == 0, total(s, n + 1) == total(s, n) + s(n)],
    "The sum of the first n terms, s(0) + … + s(n − 1).",
)
converges = theory.definition(
    "converges",
    [s, l],
    ForAll(eps, Implies(eps > 0, Exists(N, ForAll(n, Implies(n >= N, absolute(s(n) - l) < eps))))),
    "The sequence tends to the limit.",
)
set_notation(power, "{0}^{1}")
set_notation(partial_sum, "∑_({0.bound} < {1}) {0.body}", SUM - 1, PRODUCT)


@theory.theorem(
    given=[ForAll(n, Implies([n >= 0, ForAll(m, Implies(And(m >= 0, m < n), Q(m)))], Q(n)))],
    shows=ForAll(n, Implies(n >= 0, Q(n))),
    paper="fta.lemma2.induction",
)
def strong_induction(proof: Proof) -> None:
    """What holds of a natural number whenever it holds of all smaller ones, holds of all."""
    with proof.claim(ForAll(m, Implies(And(m >= 0, m < N), Q(m))), fixing=[N], given=[N >= 0]) as below:
        below.by_induction(N)
    proof.fix(n)
    proof.by(at(below.qed(), n + 1))


@theory.theorem(
    given=[converges(s, l), eps > 0],
    shows=Exists(n, And(n >= m, absolute(s(n) - l) < eps, absolute(s(n + 1) - l) < eps)),
)
def late_terms_near_limit(proof: Proof) -> None:
    """However late, two terms in a row lie near the limit."""
    proof.use(at(proof.unfolded(converges(s, l)), eps))
    near = proof.obtain(N, ForAll(n, Implies(n >= N, absolute(s(n) - l) < eps)))
    late = If(N >= m, N, m)
    proof.witness(late)
    proof.by(at(near, late), at(near, late + 1))


@theory.theorem(
    given=[converges(s, l), ForAll(n, Implies(n >= m, s(n) == x))],
    shows=l == x,
)
def limit_of_eventually_constant(proof: Proof) -> None:
    """A sequence that stays at a value has no other limit."""
    proof.contradiction()
    gap = absolute(x - l)
    proof.obtain(i, And(i >= m, absolute(s(i) - l) < gap), late_terms_near_limit(eps=gap))


@theory.theorem(given=[converges(Lambda(n, partial_sum(Lambda(i, x), n)), l)], shows=x == 0)
def eq_zero_of_constant_summable(proof: Proof) -> None:
    """The only constant that can be added up for ever is 0."""
    proof.contradiction()
    sums, gap = Lambda(n, partial_sum(Lambda(i, x), n)), absolute(x) / 2
    near = And(m >= 0, absolute(sums(m) - l) < gap, absolute(sums(m + 1) - l) < gap)
    proof.obtain(m, near, late_terms_near_limit(s=sums, eps=gap, m=0))
