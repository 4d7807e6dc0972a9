"""Dynkin's π-λ theorem, and the independence of generated σ-algebras.

The events that are independent of a given one need not form a σ-algebra, but they do form a Dynkin system.
A Dynkin system that holds a family closed under intersections holds the σ-algebra of that family too.
So independence, once known of such a family, extends to all that the family decides.

Main definitions: `pi_system`, `dynkin_system`.
Main results: `sigma_subset_dynkin`, `indep_sigma_of_pi_system`, `indep_sigma_union`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, Theorems 3.2 and 4.2.
"""

from theories.prelude import *
from theories.foundations import monotone_events
from theories.foundations.countable import exists_of_mem_big_union, mem_big_union
from theories.foundations.monotone_events import prob_continuous_from_below, rising
from theories.foundations.numbers import SEQUENCE
from theories.foundations.probability import F, all_terms_are_events
from theories.independence import families
from theories.independence.families import indep_families, indep_families_mono, indep_families_symm
from theories.independence.families import indep_of_indep_families, separate
from theories.independence.sigma_algebras import FAMILY, OMEGA, G, H, S, all_terms_in, decided
from theories.independence.sigma_algebras import inter_mem_sigma, sigma, sigma_algebra, sigma_closed
from theories.independence.sigma_algebras import sigma_mono, sigma_subset, sigma_subset_events, subset_sigma

theory = Theory("Dynkin's theorem", uses=[families.theory, monotone_events.theory])

D, (E, E2) = Var("D", FAMILY), Vars("E E2", EVENT)
u, v = Vars("u v", SEQUENCE)
N, N2 = Vars("N N2", INT)

pi_system = theory.definition(
    "pi_system",
    [G],
    ForAll([A, B], Implies([member(A, G), member(B, G)], member(A & B, G))),
    "The family is closed under intersections of two.",
)
dynkin_system = theory.definition(
    "dynkin_system",
    [p, D],
    And(
        member(OMEGA, D),
        ForAll([A, B], Implies([member(A, D), member(B, D), B <= A], member(A - B, D))),
        ForAll(F, Implies([all_terms_in(F, D), rising(F)], member(big_union(F), D))),
    ),
    "The family holds the whole space, and is closed under nested differences and rising unions.",
)
dynkin_hull = theory.definition(
    "dynkin_hull",
    [p, G],
    Lambda(A, ForAll(D, Implies([dynkin_system(p, D), G <= D], member(A, D)))),
    "The least Dynkin system that holds the family.",
)
union_up_to = theory.recursive(
    "union_up_to",
    [F.sort, INT, EVENT],
    lambda union: [union(F, 0) == NOTHING, union(F, n + 1) == union(F, n) | F(n)],
    "The union of the first n sets of a sequence.",
)
_HULL = dynkin_hull(p, G)


def _closure(proof: Proof, family: Term, index: int) -> Theorem:
    return conjunct(proof.unfolded(dynkin_system(p, family)), index)


def _show_dynkin(proof: Proof) -> list[Proof]:
    """The proofs about the whole space, about B within A, and about a rising sequence F."""
    proof.rewrite(dynkin_system)
    whole, differences, unions = proof.parts()
    differences.fix(A, B)
    differences.assume()
    unions.fix(F)
    unions.assume()
    return [whole, differences, unions]


@theory.theorem(given=[dynkin_system(p, D), G <= D], shows=_HULL <= D)
def dynkin_hull_subset(proof: Proof) -> None:
    """The hull lies within every Dynkin system that holds the family."""
    with proof.claim(member(A, D), fixing=[A], given=[member(A, _HULL)]) as block:
        block.use(at(block.rewritten(block.fact(member(A, _HULL)), dynkin_hull), D))


@theory.theorem(shows=G <= _HULL)
def subset_dynkin_hull(proof: Proof) -> None:
    """The hull holds the family."""
    with proof.claim(member(A, _HULL), fixing=[A], given=[member(A, G)]) as block:
        block.rewrite(dynkin_hull)


@theory.theorem(shows=dynkin_system(p, _HULL))
def dynkin_system_hull(proof: Proof) -> None:
    """The hull is a Dynkin system."""
    for index, (part, values) in enumerate(zip(_show_dynkin(proof), [(), (A, B), (F,)], strict=True)):
        part.rewrite(dynkin_hull)
        part.fix(D)
        part.assume()
        part.use(dynkin_hull_subset())
        part.use(at(_closure(part, D, index), *values))


_WITHIN_E = Lambda(n, F(n) & E)


@theory.theorem(shows=big_union(_WITHIN_E) == big_union(F) & E)
def big_union_inter(proof: Proof) -> None:
    """An intersection distributes over a countable union."""
    proof.ext(omega)
    for part, (source, target) in zip(proof.parts(), [(_WITHIN_E, F), (F, _WITHIN_E)], strict=True):
        part.assume()
        part.obtain(n, And(n >= 0, member(omega, source(n))), exists_of_mem_big_union(F=source))
        part.use(mem_big_union(F=target))


_MEETING_E = Lambda(A, member(A & E, D))


@theory.theorem(given=[dynkin_system(p, D), member(OMEGA & E, D)], shows=dynkin_system(p, _MEETING_E))
def dynkin_system_inter(proof: Proof) -> None:
    """The sets whose part within E is in a Dynkin system form one."""
    _, differences, unions = _show_dynkin(proof)
    differences.use(at(_closure(differences, D, 1), A & E, B & E))
    differences.have((A - B) & E == (A & E) - (B & E), alone=True)
    unions.have(rising(_WITHIN_E), only=[rising(F)])
    unions.use(at(_closure(unions, D, 2), _WITHIN_E))
    unions.by(big_union_inter())


@theory.theorem(
    given=[
        E <= OMEGA,
        member(E, _HULL),
        ForAll(A, Implies(member(A, G), member(A & E, _HULL))),
        member(B, _HULL),
    ],
    shows=member(B & E, _HULL),
)
def inter_mem_dynkin_hull(proof: Proof) -> None:
    """If a set of the hull meets each set of the family within the hull, it so meets each set of the hull."""
    meeting = Lambda(A, member(A & E, _HULL))
    proof.have(OMEGA & E == E, only=[E <= OMEGA])
    proof.use(dynkin_system_inter(D=_HULL), dynkin_system_hull())
    proof.use(dynkin_hull_subset(D=meeting))
    proof.by(only=[_HULL <= meeting, member(B, _HULL)])


@theory.theorem(shows=big_union(Lambda(n, union_up_to(F, n))) == big_union(F))
def big_union_of_partial_unions(proof: Proof) -> None:
    """A countable union is the union of its rising partial unions."""
    partial = Lambda(n, union_up_to(F, n))
    proof.ext(omega)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(n, And(n >= 0, member(omega, partial(n))), exists_of_mem_big_union(F=partial))
    forward.by_induction(n, mem_big_union())
    backward.assume()
    backward.obtain(n, And(n >= 0, member(omega, F(n))), exists_of_mem_big_union())
    backward.use(mem_big_union(F=partial, n=n + 1))


space = theory.section(prob_space(p))


@space.theorem(given=[dynkin_system(p, D), pi_system(D), D <= events(p)], shows=sigma_algebra(p, D))
def sigma_algebra_of_dynkin(proof: Proof) -> None:
    """A Dynkin system that is closed under intersections is a σ-algebra."""
    whole, difference, union = (_closure(proof, D, index) for index in range(3))
    meet, partial = proof.unfolded(pi_system(D)), Lambda(n, union_up_to(F, n))
    proof.know(whole)
    with proof.claim(member(OMEGA - A, D), fixing=[A], given=[member(A, D)]) as outside:
        outside.by(at(difference, OMEGA, A), subset_and_nonneg_of_event())
    proof.rewrite(sigma_algebra)
    _, _, unions = proof.parts()
    (complement,) = unions.forget(outside.qed())
    with unions.claim(member(A | B, D), fixing=[A, B], given=[member(A, D), member(B, D)]) as either:
        neither = (OMEGA - A) & (OMEGA - B)
        either.have(A | B == OMEGA - neither, subset_and_nonneg_of_event(), subset_and_nonneg_of_event(A=B))
        either.by(*(at(complement, each) for each in (A, B, neither)), at(meet, OMEGA - A, OMEGA - B))
    unions.forget(either.qed())
    unions.fix(F)
    each = unions.assume()
    with unions.claim(member(partial(n), D), fixing=[n], given=[n >= 0]) as block:
        first, step = block.induct(n)
        first.by(at(complement, OMEGA))
        step.by(at(each, n), at(either.qed(), partial(n), F(n)))
    unions.have(rising(partial), alone=True)
    unions.use(at(union, partial))
    unions.by(big_union_of_partial_unions())


@space.theorem(shows=dynkin_system(p, events(p)))
def dynkin_system_events(proof: Proof) -> None:
    """The events form a Dynkin system."""
    _show_dynkin(proof)[2].use(big_union_is_event())


@space.theorem(given=[pi_system(G), G <= events(p), dynkin_system(p, D), G <= D], shows=sigma(p, G) <= D)
def sigma_subset_dynkin(proof: Proof) -> None:
    """Dynkin's π-λ theorem: a Dynkin system that holds a π-system holds the σ-algebra that it generates."""
    meet, within = proof.unfolded(pi_system(G)), subset_and_nonneg_of_event
    proof.use(dynkin_hull_subset())
    proof.use(dynkin_hull_subset(D=events(p)), dynkin_system_events())
    proof.know(subset_dynkin_hull())
    with proof.claim(pi_system(_HULL)) as closed:
        closed.rewrite(pi_system)
        closed.fix(C, E)
        closed.assume()
        with closed.claim(member(B & E, _HULL), fixing=[B], given=[member(B, G)]) as mixed:
            with mixed.claim(member(A & B, _HULL), fixing=[A], given=[member(A, G)]) as block:
                block.by(at(meet, A, B))
            mixed.use(inter_mem_dynkin_hull(E=B, B=E), within(A=B))
            mixed.have(B & E == E & B, alone=True)
        closed.use(inter_mem_dynkin_hull(B=C), within(A=E))
    proof.use(sigma_algebra_of_dynkin(D=_HULL), dynkin_system_hull())
    proof.use(sigma_subset(S=_HULL))


@theory.theorem(
    given=[converges(u, a), converges(v, b), ForAll(n, Implies(n >= 0, v(n) == c * u(n))), c >= 0, c <= 1],
    shows=b == c * a,
)
def limit_of_share(proof: Proof) -> None:
    """A fixed share of a sequence tends to that share of its limit."""
    share = proof.fact(ForAll(n, Implies(n >= 0, v(n) == c * u(n))))
    proof.contradiction()
    proof.let(eps, absolute(b - c * a) / 2)
    near = [
        proof.obtain(
            start,
            ForAll(n, Implies(n >= start, absolute(terms(n) - limit) < eps)),
            at(proof.unfolded(converges(terms, limit)), eps),
        )
        for start, terms, limit in [(N, u, a), (N2, v, b)]
    ]
    late = proof.let(k, If(N > 0, N, 0) + If(N2 > 0, N2, 0))
    close = [proof.use(at(each, k), only=[late]) for each in (*near, share)]
    scaled = proof.derive(absolute(c * u(k) - c * a) < eps, only=[close[0], c >= 0, c <= 1])
    proof.by(only=[*close[1:], scaled, eps == absolute(b - c * a) / 2])


_FREE_OF_E = Lambda(A, And(is_event(A), indep(p, A, E)))


@space.theorem(given=[is_event(E)], shows=dynkin_system(p, _FREE_OF_E))
def dynkin_system_indep(proof: Proof) -> None:
    """The events that are independent of a given one form a Dynkin system."""
    whole, differences, unions = _show_dynkin(proof)
    whole.have(OMEGA & E == E)
    differences.have(
        And(A & B == B, (A & E) & (B & E) == B & E, (A & E) - (B & E) == (A - B) & E), only=[B <= A]
    )
    differences.by(prob_split(), prob_split(A=A & E, B=B & E))
    each = unions.fact(all_terms_in(F, _FREE_OF_E))
    unions.have(rising(_WITHIN_E), only=[rising(F)])
    shares = ForAll(n, Implies(n >= 0, prob(p, F(n) & E) == prob(p, E) * prob(p, F(n))))
    for claim in all_terms_are_events(F), all_terms_are_events(_WITHIN_E), shares:
        with unions.claim(claim) as block:
            block.fix(n)
            block.by(at(each, n), only=[prob_space(p), is_event(E)])
    union = unions.use(big_union_is_event())
    u_, a_ = unions.use(prob_continuous_from_below()).conclusion.args
    v_, b_ = unions.use(prob_continuous_from_below(F=_WITHIN_E)).conclusion.args
    unions.have(And(prob(p, E) >= 0, prob(p, E) <= 1), prob_le_one(A=E), only=[prob_space(p), is_event(E)])
    limit = unions.use(limit_of_share(u=u_, a=a_, v=v_, b=b_, c=prob(p, E)))
    unions.by(big_union_inter(), only=[union, limit])


two_families = space.section(G <= events(p), H <= events(p))


@two_families.theorem(given=[pi_system(G), indep_families(p, G, H)], shows=indep_families(p, sigma(p, G), H))
def indep_sigma_of_pi_system(proof: Proof) -> None:
    """What is independent of a π-system is independent of all that it decides."""
    proof.rewrite(indep_families)
    proof.fix(B, E)
    proof.assume()
    with proof.claim(member(A, _FREE_OF_E), fixing=[A], given=[member(A, G)]) as block:
        block.by(indep_of_indep_families(B=E))
    proof.use(dynkin_system_indep())
    proof.use(sigma_subset_dynkin(D=_FREE_OF_E))
    proof.by(only=[sigma(p, G) <= _FREE_OF_E, decided(B, G)])


@two_families.theorem(given=[pi_system(G), pi_system(H), indep_families(p, G, H)], shows=separate(G, H))
def separate_of_pi_systems(proof: Proof) -> None:
    """Independent π-systems generate independent σ-algebras."""
    proof.use(indep_sigma_of_pi_system())
    proof.use(sigma_subset_events())
    proof.use(indep_families_symm(G=sigma(p, G)))
    proof.use(indep_sigma_of_pi_system(G=H, H=sigma(p, G)))
    proof.use(indep_families_symm(G=sigma(p, H), H=sigma(p, G)))


_IS_MEET = And(decided(A, S), decided(B, G), C == A & B)
meets = theory.definition(
    "meets",
    [p, S, G],
    Lambda(C, Exists([A, B], _IS_MEET)),
    "The intersections of an event that S decides with one that G decides.",
)
_MEETS = meets(p, S, G)


def _obtain_meet(proof: Proof, event: Term, first: Term, second: Term) -> None:
    claim = substitute(_IS_MEET, {A: first, B: second, C: event})
    proof.obtain(first, Exists(second, claim), proof.rewritten(proof.fact(member(event, _MEETS)), meets))
    proof.obtain(second, claim)


@theory.theorem(given=[_IS_MEET], shows=member(C, _MEETS))
def mem_meets(proof: Proof) -> None:
    """Each such intersection is among them."""
    proof.rewrite(meets)
    proof.witness(A, B)


@space.theorem(
    given=[S <= events(p), G <= events(p)], shows=And(pi_system(_MEETS), S | G <= _MEETS, _MEETS <= events(p))
)
def pi_system_meets(proof: Proof) -> None:
    """Those intersections are a π-system of events that holds both families."""
    A2, B2 = Vars("A2 B2", EVENT)
    closed, holds, within = proof.parts()
    closed.rewrite(pi_system)
    closed.fix(E, E2)
    closed.assume()
    _obtain_meet(closed, E, A, B)
    _obtain_meet(closed, E2, A2, B2)
    closed.use(inter_mem_sigma(G=S, B=A2))
    closed.use(inter_mem_sigma(A=B, B=B2))
    closed.use(mem_meets(A=A & A2, B=B & B2, C=E & E2))
    with holds.claim(member(C, _MEETS), fixing=[C], given=[member(C, S | G)]) as block:
        block.have(And(C == C & OMEGA, C == OMEGA & C), subset_and_nonneg_of_event(A=C))
        facts = subset_sigma(), subset_sigma(G=S), sigma_closed(), sigma_closed(G=S)
        block.by(*facts, mem_meets(A=C, B=OMEGA), mem_meets(A=OMEGA, B=C))
    with within.claim(is_event(C), fixing=[C], given=[member(C, _MEETS)]) as block:
        _obtain_meet(block, C, A, B)
        block.by(sigma_subset_events(), sigma_subset_events(G=S), inter_is_event())


@two_families.theorem(given=[S <= events(p), separate(S, G | H), separate(G, H)], shows=separate(S | G, H))
def indep_sigma_union(proof: Proof) -> None:
    """If S is independent of G and H together, and G of H, then S and G together are independent of H."""
    with proof.claim(indep_families(p, _MEETS, sigma(p, H))) as block:
        block.rewrite(indep_families)
        block.fix(C, E)
        block.assume()
        _obtain_meet(block, C, A, B)
        wider = sigma_mono(H=G | H), sigma_mono(G=H, H=G | H)
        block.have(And(decided(B, G | H), decided(E, G | H)), *wider, only=[decided(B, G), decided(E, H)])
        block.use(inter_mem_sigma(G=G | H, A=B, B=E))
        products = [
            block.use(indep_of_indep_families(G=sigma(p, S), H=sigma(p, G | H), B=each))
            for each in (B, B & E)
        ]
        products.append(block.use(indep_of_indep_families(G=sigma(p, G), H=sigma(p, H), A=B, B=E)))
        same = block.derive(C & E == A & (B & E), only=[C == A & B])
        block.by(only=[*products, same, C == A & B])
    proof.use(pi_system_meets())
    proof.use(sigma_subset_events(G=H))
    proof.use(indep_sigma_of_pi_system(G=_MEETS, H=sigma(p, H)))
    proof.use(sigma_mono(G=S | G, H=_MEETS))
    proof.use(indep_families_mono(G=sigma(p, _MEETS), H=sigma(p, H), G2=sigma(p, S | G), H2=sigma(p, H)))
