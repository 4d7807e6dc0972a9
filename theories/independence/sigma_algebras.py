"""The σ-algebra that a family of events generates: all that those events decide.

`generated(p, G)` is the probability space p with only the events of σ(G). It is a probability space again,
so every theorem that shows a set to be an event, or a function to be a random variable, holds in it too.
"Y is a function of the group G" is therefore written `random_variable(generated(p, G), Y)`.

Main definitions: `sigma_algebra`, `sigma`, `generated`, `time_events`.
Main results: `sigma_subset`, `sigma_mono`, `prob_space_generated`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 2 and 20.
"""

from theories.prelude import *
from formal.kernel import constructors
from theories.foundations import random_variables
from theories.foundations.probability import F, all_terms_are_events

theory = Theory("Generated σ-algebras", uses=[random_variables.theory])

FAMILY = Set(EVENT)
G, H, S = Vars("G H S", FAMILY)
OMEGA = p_space(p)


def all_terms_in(sequence: Term, family: Term) -> Term:
    """Each of sequence(0), sequence(1), … belongs to the family."""
    return ForAll(n, Implies(n >= 0, member(sequence(n), family)))


sigma_algebra = theory.definition(
    "sigma_algebra",
    [p, S],
    And(
        member(OMEGA, S),
        ForAll(A, Implies(member(A, S), member(OMEGA - A, S))),
        ForAll(F, Implies(all_terms_in(F, S), member(big_union(F), S))),
    ),
    "The family holds the whole space, and is closed under complements and countable unions.",
)
sigma = theory.definition(
    "sigma",
    [p, G],
    Lambda(A, ForAll(S, Implies([sigma_algebra(p, S), G <= S], member(A, S)))),
    "The least σ-algebra that holds the family.",
    notation="σ({1})",
)
_SPACE = constructors(SPACE)[0]
generated = theory.definition(
    "generated",
    [p, G],
    _SPACE.make(OMEGA, sigma(p, G), _SPACE.selectors[2](p)),
    "The same probability space, with only those events that the family decides.",
    opaque=True,
)
time_events = theory.definition(
    "time_events",
    [p, X],
    Lambda(A, Exists(t, A == fail_event(p, X, t))),
    "The events {X ≤ t}, for all times t. The family is written as X itself.",
    notation="{1}",
)
just = theory.definition(
    "just",
    [A],
    Lambda(B, B == A),
    "The family of one event, written as that event.",
    opaque=True,
    notation="{0}",
)


def decided(event: Term, family: Term) -> Term:
    """event ∈ σ(family)."""
    return member(event, sigma(p, family))


def closure(proof: Proof, family: Term, index: int) -> Theorem:
    """One of the three conditions on a known σ-algebra."""
    return conjunct(proof.unfolded(sigma_algebra(p, family)), index)


@theory.theorem(given=[sigma_algebra(p, S), G <= S], shows=sigma(p, G) <= S)
def sigma_subset(proof: Proof) -> None:
    """σ(G) lies within every σ-algebra that holds G."""
    with proof.claim(member(A, S), fixing=[A], given=[decided(A, G)]) as block:
        block.use(at(block.rewritten(block.fact(decided(A, G)), sigma), S))


@theory.theorem(shows=G <= sigma(p, G))
def subset_sigma(proof: Proof) -> None:
    """σ(G) holds G."""
    with proof.claim(decided(A, G), fixing=[A], given=[member(A, G)]) as block:
        block.rewrite(sigma)


def _in_any_algebra(proof: Proof) -> None:
    """To show that a set is in σ(G), take any σ-algebra S that holds G."""
    proof.rewrite(sigma)
    proof.fix(S)
    proof.assume()
    proof.use(sigma_subset())


@theory.theorem(shows=sigma_algebra(p, sigma(p, G)))
def sigma_algebra_sigma(proof: Proof) -> None:
    """σ(G) is a σ-algebra."""
    proof.rewrite(sigma_algebra)
    whole, complements, unions = proof.parts()
    _in_any_algebra(whole)
    whole.by(closure(whole, S, 0))
    complements.fix(A)
    complements.assume()
    _in_any_algebra(complements)
    complements.use(at(closure(complements, S, 1), A))
    unions.fix(F)
    unions.assume()
    _in_any_algebra(unions)
    unions.use(at(closure(unions, S, 2), F))


@theory.theorem(given=[G <= sigma(p, H)], shows=sigma(p, G) <= sigma(p, H))
def sigma_subset_sigma(proof: Proof) -> None:
    """What is decided by events that H decides, H decides."""
    proof.use(sigma_subset(S=sigma(p, H)), sigma_algebra_sigma(G=H))


@theory.theorem(given=[G <= H], shows=sigma(p, G) <= sigma(p, H))
def sigma_mono(proof: Proof) -> None:
    """More events decide more."""
    proof.use(sigma_subset_sigma(), subset_sigma(G=H))


@theory.theorem(
    shows=And(
        decided(OMEGA, G),
        Implies(decided(A, G), decided(OMEGA - A, G)),
        Implies([decided(A, G), decided(B, G)], decided(A | B, G)),
    )
)
def sigma_closed(proof: Proof) -> None:
    """σ(G) holds the whole space, complements, and unions of two."""
    proof.know(sigma_algebra_sigma())
    whole, complement, union = (closure(proof, sigma(p, G), index) for index in range(3))
    both = at(union, Lambda(i, If(i == 0, A, If(i == 1, B, NOTHING))))
    proof.by(whole, at(complement, A), at(complement, OMEGA), both, big_union_of_two())


space = theory.section(prob_space(p))
some_events = space.section(G <= events(p))


@some_events.theorem(shows=sigma(p, G) <= events(p))
def sigma_subset_events(proof: Proof) -> None:
    """What events decide is an event."""
    with proof.claim(sigma_algebra(p, events(p))) as block:
        block.rewrite(sigma_algebra)
        _, _, unions = block.parts()
        unions.fix(F)
        unions.assume()
        unions.use(big_union_is_event())
    proof.use(sigma_subset(S=events(p)))


@some_events.theorem(given=[decided(A, G), decided(B, G)], shows=decided(A & B, G))
def inter_mem_sigma(proof: Proof) -> None:
    """σ(G) is closed under intersections."""
    proof.use(sigma_subset_events())
    either = (OMEGA - A) | (OMEGA - B)
    proof.have(A & B == OMEGA - either, subset_and_nonneg_of_event(), subset_and_nonneg_of_event(A=B))
    proof.by(
        sigma_closed(), sigma_closed(A=B), sigma_closed(A=OMEGA - A, B=OMEGA - B), sigma_closed(A=either)
    )


_PART = generated(p, G)


@theory.theorem(
    shows=And(p_space(_PART) == OMEGA, events(_PART) == sigma(p, G)), automatic=True, triggers=[_PART]
)
def generated_parts(proof: Proof) -> None:
    """The generated space has the same outcomes, and the events of σ(G)."""
    proof.by(generated, p_space, events)


@theory.theorem(shows=prob(_PART, A) == prob(p, A), automatic=True)
def prob_generated(proof: Proof) -> None:
    """The generated space has the same probabilities."""
    proof.by(generated, prob)


@theory.theorem(shows=fail_event(_PART, X, t) == fail_event(p, X, t), automatic=True)
def fail_event_generated(proof: Proof) -> None:
    """The generated space has the same failure events."""
    proof.rewrite(fail_event, generated_parts)


@some_events.theorem(shows=prob_space(_PART))
def prob_space_generated(proof: Proof) -> None:
    """The generated space is a probability space."""
    proof.use(sigma_subset_events())
    proof.know(sigma_algebra_sigma())
    proof.rewrite(prob_space)
    proof.rewrite(generated_parts, prob_generated)
    whole, complements, unions, additive = proof.parts()
    whole.by(sigma_closed())
    complements.fix(A)
    complements.by(sigma_closed(), subset_and_nonneg_of_event())
    unions.by(closure(unions, sigma(p, G), 2))
    additive.fix(F)
    additive.assume()
    additive.have(all_terms_are_events(F), only=[sigma(p, G) <= events(p), all_terms_in(F, sigma(p, G))])
    additive.use(prob_countably_additive())


@theory.theorem(shows=member(fail_event(p, X, t), time_events(p, X)))
def mem_time_events(proof: Proof) -> None:
    """Each {X ≤ t} is among the events of X."""
    proof.rewrite(time_events)
    proof.witness(t)


@theory.theorem(shows=(time_events(p, X) <= events(p)) == random_variable(p, X))
def time_events_subset_iff(proof: Proof) -> None:
    """To be a random variable is to have only events among the sets {X ≤ t}."""
    forward, backward = proof.parts()
    forward.assume()
    forward.rewrite(random_variable)
    forward.fix(t)
    forward.by(mem_time_events())
    backward.assume()
    with backward.claim(is_event(A), fixing=[A], given=[member(A, time_events(p, X))]) as block:
        block.obtain(t, A == fail_event(p, X, t), block.equation(member(A, time_events(p, X)), time_events))


@theory.theorem(given=[time_events(p, X) <= G], shows=random_variable(_PART, X))
def random_variable_generated(proof: Proof) -> None:
    """A failure time is a function of any family that holds its events."""
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.by(mem_time_events(), subset_sigma())


@theory.theorem(given=[random_variable(_PART, X)], shows=decided(fail_event(p, X, t), G))
def fail_event_mem_sigma(proof: Proof) -> None:
    """A family decides whether a function of it has failed."""
    proof.by(fail_event_is_event(p=_PART))


@theory.theorem(given=[random_variable(_PART, X)], shows=time_events(p, X) <= sigma(p, G))
def time_events_subset_sigma(proof: Proof) -> None:
    """A family decides all the events of a function of it."""
    proof.by(proof.rewritten(time_events_subset_iff(p=_PART), time_events, fail_event_generated), time_events)


@theory.theorem(given=[G <= H, random_variable(_PART, X)], shows=random_variable(generated(p, H), X))
def random_variable_generated_mono(proof: Proof) -> None:
    """A function of a family is a function of any larger one."""
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.by(fail_event_mem_sigma(), sigma_mono())


@some_events.theorem(given=[random_variable(_PART, X)], shows=random_variable(p, X))
def random_variable_of_generated(proof: Proof) -> None:
    """A function of a family of events is a random variable."""
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.by(fail_event_mem_sigma(), sigma_subset_events())
