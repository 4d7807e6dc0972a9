"""Families of events over a range of integers: their union and intersection, if independent or disjoint.

Main definitions: `range_union`, `range_inter`, `range_disjoint`. Main results: `prob_range_of_indep`,
`prob_range_of_disjoint`.
"""

from theories.prelude import *
from formal.render.layout import PRODUCT, SUM, set_notation
from theories.claims.ranges import K, N, by_range_induction, m, members, members_empty, members_step
from theories.claims.ranges import range_prod, range_prod_empty, range_prod_step, range_sum, range_sum_empty
from theories.claims.ranges import range_sum_step

theory = Theory("Unions and intersections over a range", uses=imported_theories())

F = Var("F", Fun(INT, EVENT))

range_union = theory.definition(
    "range_union", [F, K, N], union_list(members(F, K, N)), "One of F(K), …, F(N) happens.", opaque=True
)
range_inter = theory.definition(
    "range_inter", [F, K, N, p], inter_list(p, members(F, K, N)), "All of F(K), …, F(N) happen.", opaque=True
)
range_disjoint = theory.definition(
    "range_disjoint",
    [F, K, N],
    ForAll([i, j], Implies([K <= i, i < j, j <= N], F(i) & F(j) == NOTHING)),
    "No two of F(K), …, F(N) share an outcome.",
)
set_notation(range_union, "⋃_({0.bound} = {1})^{2} {0.body}", SUM - 1, PRODUCT)
set_notation(range_inter, "⋂_({0.bound} = {1})^{2} {0.body}", SUM - 1, PRODUCT)

_UNION, _INTER, _OPPOSITES = range_union(F, K, N), range_inter(F, K, N, p), Lambda(i, compl(p, F(i)))


@theory.theorem(given=[N < K], shows=_UNION == NOTHING)
def range_union_empty(proof: Proof) -> None:
    """The union of no events is impossible."""
    proof.rewrite(range_union, members_empty)


@theory.theorem(given=[K <= N], shows=_UNION == range_union(F, K, N - 1) | F(N))
def range_union_step(proof: Proof) -> None:
    """The last event leaves a union."""
    proof.by(range_union, members_step(F=F))


@theory.theorem(given=[N < K], shows=_INTER == p_space(p))
def range_inter_empty(proof: Proof) -> None:
    """The intersection of no events is certain."""
    proof.rewrite(range_inter, members_empty)


@theory.theorem(given=[K <= N], shows=_INTER == range_inter(F, K, N - 1, p) & F(N))
def range_inter_step(proof: Proof) -> None:
    """The last event leaves an intersection."""
    proof.by(range_inter, members_step(F=F))


def _by_members(proof: Proof, *facts: Fact) -> None:
    empty, step = by_range_induction(proof)
    for case, law in ((empty, members_empty), (step, members_step)):
        for family in (F, _OPPOSITES):
            case.use(law(F=family, N=m))
    for sequence in (Lambda(i, prob(p, F(i))), Lambda(i, 1 - prob(p, F(i)))):
        empty.use(range_prod_empty(s=sequence, N=m))
        step.use(range_prod_step(s=sequence, N=m))
    empty.by(*facts)
    step.by(*facts)


family = theory.section(prob_space(p), ForAll(i, is_event(F(i))))
_LIST = members(F, K, N)
_ALL, _NONE = (range_prod(Lambda(i, each), K, N) for each in (prob(p, F(i)), 1 - prob(p, F(i))))


@family.theorem(
    shows=And(
        all_events(p, _LIST),
        compl_list(p, _LIST) == members(_OPPOSITES, K, N),
        list_prod(list_prob(p, _LIST)) == _ALL,
        list_prod(list_prob(p, compl_list(p, _LIST))) == _NONE,
    )
)
def members_as_list(proof: Proof) -> None:
    """What the operations on lists of events give for the members of a family."""
    _by_members(proof, prob_compl)


@family.theorem(shows=And(is_event(_UNION), is_event(_INTER)))
def range_is_event(proof: Proof) -> None:
    """The union and the intersection of a range of events are events."""
    proof.use(members_as_list())
    proof.by(range_union, range_inter, union_list_is_event(L=_LIST), inter_list_is_event(L=_LIST))


@family.theorem(
    given=[mutual_indep(p, _LIST)],
    shows=And(
        prob(p, _INTER) == _ALL, prob(p, _UNION) == 1 - _NONE, mutual_indep(p, members(_OPPOSITES, K, N))
    ),
)
def prob_range_of_indep(proof: Proof) -> None:
    """The AND gate and the OR gate of any number of independent events."""
    proof.use(members_as_list())
    proof.use(range_is_event())
    proof.forget(ForAll(i, is_event(F(i))))
    proof.use(mutual_indep_compl_list(L=_LIST))
    proof.use(prob_inter_list_of_indep(L=_LIST))
    proof.use(prob_inter_list_of_indep(L=compl_list(p, _LIST)))
    proof.use(prob_compl(A=_UNION))
    proof.by(range_union, range_inter, compl_union_list(L=_LIST))


@theory.theorem(
    given=[ForAll(i, Implies([K <= i, i <= N], F(i) & B == NOTHING))], shows=_UNION & B == NOTHING
)
def range_union_disjoint(proof: Proof) -> None:
    """What meets no member does not meet the union."""
    empty, step = by_range_induction(proof)
    empty.by(range_union_empty(N=m))
    step.by(range_union_step(N=m))


_WITHIN = Lambda(i, prob(p, B & F(i)))


@family.theorem(
    given=[is_event(B), range_disjoint(F, K, N)], shows=prob(p, B & _UNION) == range_sum(_WITHIN, K, N)
)
def prob_range_of_disjoint(proof: Proof) -> None:
    """The law of total probability."""
    apart, each_event = proof.unfolded(range_disjoint(F, K, N)), proof.fact(ForAll(i, is_event(F(i))))
    empty, step = by_range_induction(proof)
    empty.have(B & range_union(F, K, m) == NOTHING, range_union_empty(N=m))
    empty.by(range_sum_empty(s=_WITHIN, N=m), prob_empty)
    earlier = range_union(F, K, m - 1)
    with step.claim(F(i) & F(m) == NOTHING, fixing=[i], given=[K <= i, i <= m - 1]) as pair:
        pair.by(at(apart, i, m))
    step.use(range_union_disjoint(N=m - 1, B=F(m)))
    step.forget(pair.qed())
    step.use(range_is_event(N=m - 1), each_event)
    step.use(prob_add_of_disjoint(A=B & earlier, B=B & F(m)), inter_is_event)
    step.have(B & range_union(F, K, m) == (B & earlier) | (B & F(m)), range_union_step(N=m))
    step.by(range_sum_step(s=_WITHIN, N=m))


@theory.theorem(
    given=[prob_space(p), is_event(A), is_event(B)],
    shows=And(
        prob(p, A | B) == prob(p, A) + prob(p, B) - prob(p, A & B),
        prob(p, A - B) == prob(p, A) - prob(p, A & B),
        prob(p, A & B) == prob(p, B & A),
        prob(p, A & B) >= 0,
        prob(p, A & B) <= prob(p, A),
        prob(p, A & B) <= prob(p, B),
        prob(p, A | B) <= 1,
    ),
)
def prob_of_pair(proof: Proof) -> None:
    """All that relates the probabilities of two events, of their union and of their intersection."""
    proof.use(inter_is_event())
    proof.use(union_is_event())
    proof.have(A & B == B & A)
    bounds = prob_mono(A=A & B, B=A), prob_mono(A=A & B), prob_le_one(A=A | B)
    proof.by(prob_union(), prob_split(), subset_and_nonneg_of_event(A=A & B), *bounds)


@family.theorem(
    shows=And(
        range_inter(_OPPOSITES, K, N, p) == compl(p, _UNION),
        range_union(_OPPOSITES, K, N) == compl(p, _INTER),
    )
)
def compl_range(proof: Proof) -> None:
    """De Morgan's laws for any number of events."""
    proof.forget(ForAll(i, is_event(F(i))))
    laws = (range_union_empty, range_inter_empty), (range_union_step, range_inter_step)
    for case, both in zip(by_range_induction(proof), laws, strict=True):
        case.by(*[law(F=each, N=m) for law in both for each in (F, _OPPOSITES)])
