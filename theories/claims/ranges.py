"""Sums and products over a range of integers, both ends included. A range that runs backwards is empty.

Main definitions: `members`, `range_sum`, `range_prod`. Main results: `range_induction`, `range_sum_linear`,
`range_sum_split`, `range_prod_exp`.
"""

from theories.prelude import *
from formal.kernel import ALPHA, subterms
from formal.tactics import derived
from formal.render.layout import PRODUCT, SUM, set_notation
from theories.foundations.numbers import SEQUENCE, Q

theory = Theory("Sums and products over a range", uses=imported_theories())

m, K, N = Vars("m K N", INT)
s, u, v = Vars("s u v", SEQUENCE)
_F = Var("F", Fun(INT, ALPHA))

first_members = theory.recursive(
    "first_members",
    [_F.sort, INT, INT, List(ALPHA)],
    lambda first: [first(_F, m, 0) == nil(ALPHA), first(_F, m, n + 1) == cons(_F(m + n), first(_F, m, n))],
    "The n members of a family from the index m on, the last first.",
    opaque=True,
)
members = theory.definition(
    "members",
    [_F, K, N],
    first_members(_F, K, If(N < K, 0, N - K + 1)),
    "The members of a family with indices from K to N, the last first.",
    opaque=True,
    notation="[{0.body} | {0.bound} = {1}, …, {2}]",
)
range_sum = theory.definition(
    "range_sum", [s, K, N], list_sum(members(s, K, N)), "The sum s(K) + … + s(N).", opaque=True
)
range_prod = theory.definition(
    "range_prod", [s, K, N], list_prod(members(s, K, N)), "The product s(K)·…·s(N).", opaque=True
)
set_notation(range_sum, "∑_({0.bound} = {1})^{2} {0.body}", SUM - 1, PRODUCT)
set_notation(range_prod, "∏_({0.bound} = {1})^{2} {0.body}", SUM - 1, PRODUCT)


def in_range(claim: Term, first: Value = K, last: Value = N) -> Term:
    """The claim about i holds throughout the range."""
    return ForAll(i, Implies([to_term(first) <= i, i <= last], claim))


@theory.theorem(given=[N < K], shows=members(_F, K, N) == nil(ALPHA))
def members_empty(proof: Proof) -> None:
    """A range that runs backwards has no members."""
    proof.have(members(_F, K, N) == first_members(_F, K, 0), members)
    proof.by(first_members)


@theory.theorem(given=[K <= N], shows=members(_F, K, N) == cons(_F(N), members(_F, K, N - 1)))
def members_step(proof: Proof) -> None:
    """The last member, and the others."""
    proof.have(members(_F, K, N) == first_members(_F, K, N - K + 1), members)
    proof.have(members(_F, K, N - 1) == first_members(_F, K, N - K), members)
    proof.by(first_members)


@theory.theorem(
    given=[Q(K), ForAll(m, Implies([K <= m, Q(m)], Q(m + 1))), K <= N],
    shows=Q(N),
)
def induction_from(proof: Proof) -> None:
    """Induction may start at any integer."""
    step = proof.forget(ForAll(m, Implies([K <= m, Q(m)], Q(m + 1))))[0]
    with proof.claim(Q(K + n), fixing=[n], given=[n >= 0]) as shifted:
        _, later = shifted.induct(n)
        later.by(at(step, K + n))
    proof.by(at(shifted.qed(), N - K))


@theory.theorem(
    given=[ForAll(m, Implies(m < K, Q(m))), ForAll(m, Implies([K <= m, m <= N, Q(m - 1)], Q(m)))],
    shows=Q(N),
)
def range_induction(proof: Proof) -> None:
    """What holds of the empty ranges, and is kept by one more member, holds of a range."""
    proof.use(induction_from(Q=Lambda(m, Implies(m <= N, Q(m))), K=If(N < K, N, K - 1)))


def by_range_induction(proof: Proof, start: Value = K) -> tuple[Proof, Proof]:
    """The proofs for an empty range and for one more member, both with m for the last index N."""
    rule = range_induction(Q=Lambda(N, proof.goal), K=start)
    ranged = [each for each in proof.known if each.conclusion.head is in_range(TRUE).head]
    cases = [proof.subproof(each) for each in rule.conclusion.args[0].args]
    for case in cases:
        case.forget(*ranged)
        case.fix(m)
        case.assume()
    for each in ranged:
        cases[1].know(at(each, m))
    proof.close(lambda: derived.apply(rule, *[case.qed() for case in cases]))
    return cases[0], cases[1]


@theory.theorem(given=[N < K], shows=range_sum(s, K, N) == 0)
def range_sum_empty(proof: Proof) -> None:
    """The sum of nothing."""
    proof.rewrite(range_sum, members_empty)


@theory.theorem(
    given=[K <= N],
    shows=range_sum(s, K, N) == range_sum(s, K, N - 1) + s(N),
    triggers=[range_sum(s, K, N)],
)
def range_sum_step(proof: Proof) -> None:
    """The last term leaves a sum."""
    proof.by(range_sum, members_step(F=s))


@theory.theorem(given=[N < K], shows=range_prod(s, K, N) == 1)
def range_prod_empty(proof: Proof) -> None:
    """The product of nothing."""
    proof.rewrite(range_prod, members_empty)


@theory.theorem(given=[K <= N], shows=range_prod(s, K, N) == range_prod(s, K, N - 1) * s(N))
def range_prod_step(proof: Proof) -> None:
    """The last factor leaves a product."""
    proof.by(range_prod, members_step(F=s))


@theory.theorem(given=[n >= 1], shows=power(x, n) == x * power(x, n - 1))
def power_step(proof: Proof) -> None:
    """One factor leaves a power."""
    proof.have(power(x, n - 1 + 1) == x * power(x, n - 1))


def by_terms(proof: Proof, *facts: Fact, start: Value = K) -> None:
    """Close a goal by induction on N, taking the last term out of each sum and product that ends there."""
    laws = {range_sum: (range_sum_empty, range_sum_step), range_prod: (range_prod_empty, range_prod_step)}
    for place, case in enumerate(by_range_induction(proof, start)):
        parts = [each for each in subterms(case.goal) if each.head in laws and each.args[2] is m]
        steps = [laws[each.head][place](s=each.args[0], K=each.args[1], N=m) for each in parts]  # type: ignore[index]
        case.by(*steps, *facts)


_S, _P = range_sum(s, K, N), range_prod(s, K, N)


@theory.theorem(
    given=[in_range(s(i) == c * u(i) + v(i))], shows=_S == c * range_sum(u, K, N) + range_sum(v, K, N)
)
def range_sum_linear(proof: Proof) -> None:
    """A sum is linear in its terms."""
    by_terms(proof)


@theory.theorem(given=[in_range(s(i) == c * u(i))], shows=_S == c * range_sum(u, K, N))
def range_sum_scale(proof: Proof) -> None:
    """A constant factor leaves a sum."""
    by_terms(proof)


@theory.theorem(given=[in_range(s(i) == u(i + 1) - u(i))], shows=Implies(K <= N + 1, _S == u(N + 1) - u(K)))
def range_sum_telescope(proof: Proof) -> None:
    """A sum of differences."""
    by_terms(proof)


@theory.theorem(given=[K <= j], shows=Implies(j <= N + 1, _S == range_sum(s, K, j - 1) + range_sum(s, j, N)))
def range_sum_split(proof: Proof) -> None:
    """A sum splits at any index."""
    by_terms(proof, start=j)


@theory.theorem(given=[in_range(s(i) == u(i + j))], shows=_S == range_sum(u, K + j, N + j))
def range_sum_shift(proof: Proof) -> None:
    """The index may be shifted."""
    shifted = {"s": u, "K": K + j, "N": m + j}
    by_terms(proof, range_sum_empty(**shifted), range_sum_step(**shifted))


@theory.theorem(given=[in_range(s(i) == u(j - i))], shows=_S == range_sum(u, j - N, j - K))
def range_sum_reflect(proof: Proof) -> None:
    """The terms may be added in reverse order."""
    empties = range_sum_empty(s=u, K=j - m, N=j - K), range_sum_empty(s=u, K=j - m, N=j - m - 1)
    first = range_sum_split(s=u, K=j - m, j=j - m + 1, N=j - K), range_sum_step(s=u, K=j - m, N=j - m)
    by_terms(proof, *empties, *first)


def _member(claim: Term) -> Term:
    return Implies([K <= j, j <= N], claim)


@theory.theorem(given=[in_range(s(i) >= 0)], shows=And(_S >= 0, _member(s(j) <= _S)))
def range_sum_nonneg(proof: Proof) -> None:
    """A sum of terms that are not negative is at least each of them."""
    by_terms(proof)


@theory.theorem(given=[in_range(s(i) == u(i))], shows=_P == range_prod(u, K, N))
def range_prod_congr(proof: Proof) -> None:
    """Equal factors have equal products."""
    by_terms(proof)


@theory.theorem(given=[in_range(s(i) == c)], shows=Implies(K <= N + 1, _P == power(c, N + 1 - K)))
def range_prod_const(proof: Proof) -> None:
    """A product of equal factors is a power."""
    by_terms(proof, proof.derive(power(c, 0) == 1), power_step(x=c, n=m + 1 - K))


@theory.theorem(given=[in_range(s(i) == exp(u(i)))], shows=_P == exp(range_sum(u, K, N)))
def range_prod_exp(proof: Proof) -> None:
    """A product of exponentials is the exponential of a sum."""
    by_terms(proof, exp_zero, exp_of_sum(x=range_sum(u, K, m - 1), y=u(m), z=range_sum(u, K, m)))


@theory.theorem(given=[in_range(s(i) > 0)], shows=_P > 0)
def range_prod_pos(proof: Proof) -> None:
    """A product of positive factors is positive."""
    by_terms(proof)


@theory.theorem(given=[in_range(s(i) >= 0)], shows=_P >= 0)
def range_prod_nonneg(proof: Proof) -> None:
    """A product of factors that are not negative is not negative."""
    by_terms(proof)


@theory.theorem(given=[in_range(And(s(i) >= 0, s(i) <= 1))], shows=And(_P >= 0, _P <= 1, _member(_P <= s(j))))
def range_prod_le_one(proof: Proof) -> None:
    """A product of probabilities is at most each of them."""
    by_terms(proof)
