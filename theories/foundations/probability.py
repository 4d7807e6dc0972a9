"""Probability spaces, by Kolmogorov's conditions, and the rules that follow from them.

Events are sets of outcomes: `A & B`, `A | B` and `A - B`. `prob_space(p)` is a definition, and a
hypothesis of every theorem; nothing here rests on an axiom. That finite unions, intersections and
differences of events are events is known to every later proof.

Main definitions: `p_space`, `events`, `prob`, `prob_space`, `compl`.
Main results: `prob_add_of_disjoint`, `prob_compl`, `prob_split`, `prob_union`, `prob_mono`.
Reference: A. N. Kolmogorov, "Foundations of the Theory of Probability", 1933.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.kernel import constructors, new_sort
from formal.render.layout import PREFIX, set_notation
from theories.foundations import numbers
from theories.foundations.numbers import converges, eq_zero_of_constant_summable, limit_of_eventually_constant
from theories.foundations.numbers import partial_sum

theory = Theory("Probability spaces", uses=[numbers.theory])

OUTCOME = new_sort("Outcome")
EVENT = Set(OUTCOME)
SPACE = datatype(
    "Space", lambda _: {"space": {"carrier": EVENT, "measurable": Set(EVENT), "measure": Fun(EVENT, REAL)}}
)
_carrier, _measurable, _measure = constructors(SPACE)[0].selectors
p, omega, F = Var("p", SPACE), Var("omega", OUTCOME), Var("F", Fun(INT, EVENT))
A, B = Vars("A B", EVENT)
m = Var("m", INT)
NOTHING = empty(OUTCOME)

p_space = theory.definition("p_space", [p], _carrier(p), "All the outcomes.", opaque=True, notation="Ω")
events = theory.definition(
    "events", [p], _measurable(p), "The sets that have a probability.", opaque=True, notation="events"
)
prob = theory.definition(
    "prob", [p, A], _measure(p)(A), "The probability of an event.", opaque=True, notation="P({1})"
)
compl = theory.definition("compl", [p, A], p_space(p) - A, "The event that A does not happen.")
big_union = theory.definition(
    "big_union",
    [F],
    Lambda(omega, Exists(n, And(n >= 0, member(omega, F(n))))),
    "The union of the sets F(0), F(1), …",
)
set_notation(compl, "¬{1}", PREFIX)
set_notation(big_union, "⋃_({0.bound} ∈ ℕ) {0.body}", 49, PREFIX)


def is_event(event: Term, space: Term = p) -> Term:
    """event ∈ events(space)."""
    return member(event, events(space))


def all_terms_are_events(sequence: Term) -> Term:
    """Each of sequence(0), sequence(1), … is an event."""
    return ForAll(n, Implies(n >= 0, is_event(sequence(n))))


def terms_are_disjoint(sequence: Term) -> Term:
    """No two of sequence(0), sequence(1), … meet."""
    return ForAll([m, n], Implies([m >= 0, m < n], sequence(m) & sequence(n) == NOTHING))


def sums_to_union(sequence: Term) -> Term:
    """The probabilities of sequence(0), sequence(1), … add up to that of their union."""
    return converges(Lambda(n, partial_sum(Lambda(i, prob(p, sequence(i))), n)), prob(p, big_union(sequence)))


_CONDITIONS = (
    And(is_event(p_space(p)), prob(p, p_space(p)) == 1),
    ForAll(A, Implies(is_event(A), And(A <= p_space(p), is_event(p_space(p) - A), prob(p, A) >= 0))),
    ForAll(F, Implies(all_terms_are_events(F), is_event(big_union(F)))),
    ForAll(F, Implies([all_terms_are_events(F), terms_are_disjoint(F)], sums_to_union(F))),
)
prob_space = theory.definition(
    "prob_space",
    [p],
    And(*_CONDITIONS),
    "The events form a σ-algebra, on which P is non-negative, countably additive and 1 in all.",
)


def _condition(proof: Proof, index: int) -> Theorem:
    return conjunct(proof.unfolded(prob_space(p)), index)


space = theory.section(prob_space(p))
one_event = space.section(is_event(A))
two_events = one_event.section(is_event(B))


@space.theorem(shows=_CONDITIONS[0], automatic=True, triggers=[prob_space(p)])
def prob_univ(proof: Proof) -> None:
    """The whole space is an event, and is certain."""
    proof.by(_condition(proof, 0))


@one_event.theorem(
    shows=And(A <= p_space(p), prob(p, A) >= 0), automatic=True, triggers=[is_event(A), prob(p, A)]
)
def subset_and_nonneg_of_event(proof: Proof) -> None:
    """An event lies within the space, and its probability is not negative."""
    proof.use(at(_condition(proof, 1), A))


@one_event.theorem(shows=is_event(p_space(p) - A))
def compl_is_event(proof: Proof) -> None:
    """The complement of an event is an event."""
    proof.use(at(_condition(proof, 1), A))


@space.theorem(given=[all_terms_are_events(F)], shows=is_event(big_union(F)))
def big_union_is_event(proof: Proof) -> None:
    """A countable union of events is an event."""
    proof.use(at(_condition(proof, 2), F))


@space.theorem(given=[all_terms_are_events(F), terms_are_disjoint(F)], shows=sums_to_union(F))
def prob_countably_additive(proof: Proof) -> None:
    """The probabilities of disjoint events add up to that of their union."""
    proof.use(at(_condition(proof, 3), F))


@space.theorem(shows=is_event(NOTHING), automatic=True)
def empty_is_event(proof: Proof) -> None:
    """The empty set is an event."""
    proof.use(compl_is_event(A=p_space(p)))


_two_then_nothing = Lambda(i, If(i == 0, A, If(i == 1, B, NOTHING)))


@theory.theorem(shows=big_union(_two_then_nothing) == A | B)
def big_union_of_two(proof: Proof) -> None:
    """A union of two is a countable union: A, B, ∅, ∅, …"""
    proof.ext(omega)
    proof.rewrite(big_union)
    _, backward = proof.parts()
    backward.assume()
    backward.witness(If(member(omega, A), 0, 1))


@two_events.theorem(shows=is_event(A | B), automatic=True)
def union_is_event(proof: Proof) -> None:
    """A union of two events is an event."""
    proof.use(big_union_is_event(F=_two_then_nothing), empty_is_event())
    proof.by(big_union_of_two)


@two_events.theorem(shows=is_event(A - B), automatic=True)
def diff_is_event(proof: Proof) -> None:
    """A difference of events is an event."""
    proof.use(compl_is_event())
    proof.use(compl_is_event(A=(p_space(p) - A) | B))


@two_events.theorem(shows=is_event(A & B), automatic=True)
def inter_is_event(proof: Proof) -> None:
    """An intersection of two events is an event."""
    proof.have(is_event(A - (A - B)))


@space.theorem(shows=prob(p, NOTHING) == 0, automatic=True)
def prob_empty(proof: Proof) -> None:
    """The impossible event has probability 0: it is the disjoint union of endless copies of itself."""
    proof.use(prob_countably_additive(F=Lambda(i, NOTHING)))
    proof.by(eq_zero_of_constant_summable)


@two_events.theorem(given=[A & B == NOTHING], shows=prob(p, A | B) == prob(p, A) + prob(p, B))
def prob_add_of_disjoint(proof: Proof) -> None:
    """Finite additivity, from countable additivity on A, B, ∅, ∅, …"""
    sums = Lambda(n, partial_sum(Lambda(i, prob(p, _two_then_nothing(i))), n))
    total = prob(p, A) + prob(p, B)
    proof.use(prob_countably_additive(F=_two_then_nothing), empty_is_event())
    with proof.claim(Implies(n >= 2, sums(n) == total), fixing=[n], given=[n >= 0]) as settled:
        _, step = settled.induct(n)
        step.by(sums(1), sums(2), prob_empty)
    proof.use(limit_of_eventually_constant, l=prob(p, big_union(_two_then_nothing)), m=2, x=total)
    proof.by(big_union_of_two)


@two_events.theorem(shows=prob(p, A) == prob(p, A & B) + prob(p, A - B), triggers=[A - B])
def prob_split(proof: Proof) -> None:
    """An event is the part of it within B, and the part outside."""
    proof.by(prob_add_of_disjoint(A=A & B, B=A - B))


@one_event.theorem(shows=prob(p, compl(p, A)) == 1 - prob(p, A), triggers=[compl(p, A)])
def prob_compl(proof: Proof) -> None:
    """The probability of the complement."""
    proof.by(prob_split)


@two_events.theorem(shows=prob(p, A | B) == prob(p, A) + prob(p, B) - prob(p, A & B))
def prob_union(proof: Proof) -> None:
    """Inclusion-exclusion for two events."""
    proof.by(prob_add_of_disjoint(A=A - B), prob_split)


@two_events.theorem(given=[A <= B], shows=prob(p, A) <= prob(p, B))
def prob_mono(proof: Proof) -> None:
    """A larger event is at least as probable."""
    rest = proof.use(subset_and_nonneg_of_event(A=B - A))
    proof.by(proof.use(prob_split(A=B, B=A)), rest, only=[A <= B])


@one_event.theorem(shows=prob(p, A) <= 1)
def prob_le_one(proof: Proof) -> None:
    """No probability exceeds 1."""
    proof.by(prob_mono)
