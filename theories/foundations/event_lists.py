"""Lists of events: their intersection, union, complements and probabilities.

The empty intersection is the whole space, and the empty union is the empty set.
Main definitions: `all_events`, `inter_list`, `union_list`, `compl_list`, `list_prob`.
Main result: `compl_union_list` (De Morgan).
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.render.layout import PREFIX, RELATION, set_notation
from theories.foundations import probability
from theories.foundations.lists import REALS, append, one_minus_list
from theories.foundations.probability import EVENT, NOTHING, SPACE, A, compl, is_event, p, p_space, prob
from theories.foundations.probability import prob_compl, prob_space

theory = Theory("Lists of events", uses=[probability.theory])

EVENTS = List(EVENT)
L, M = Vars("L M", EVENTS)

all_events = theory.recursive(
    "all_events",
    [SPACE, EVENTS, BOOL],
    lambda each: [each(p, []) == TRUE, each(p, cons(A, L)) == And(is_event(A), each(p, L))],
    "Every set in the list is an event.",
)
inter_list = theory.recursive(
    "inter_list",
    [SPACE, EVENTS, EVENT],
    lambda inter: [inter(p, []) == p_space(p), inter(p, cons(A, L)) == A & inter(p, L)],
    "All the events happen.",
)
union_list = theory.recursive(
    "union_list",
    [EVENTS, EVENT],
    lambda union: [union([]) == NOTHING, union(cons(A, L)) == A | union(L)],
    "Some event happens.",
)
compl_list = theory.recursive(
    "compl_list",
    [SPACE, EVENTS, EVENTS],
    lambda each: [each(p, []) == [], each(p, cons(A, L)) == cons(compl(p, A), each(p, L))],
    "The complement of each event.",
)
list_prob = theory.recursive(
    "list_prob",
    [SPACE, EVENTS, REALS],
    lambda each: [each(p, []) == [], each(p, cons(A, L)) == cons(prob(p, A), each(p, L))],
    "The probability of each event.",
)
set_notation(all_events, "{1} ⊆ events", RELATION)
set_notation(inter_list, "⋂{1}", PREFIX)
set_notation(union_list, "⋃{0}", PREFIX)
set_notation(compl_list, "[¬A | A ∈ {1}]")
set_notation(list_prob, "[P(A) | A ∈ {1}]")


@theory.theorem(shows=all_events(p, append(L, M)) == And(all_events(p, L), all_events(p, M)), automatic=True)
def all_events_append(proof: Proof) -> None:
    """Two lists of events, joined."""
    proof.by_induction(L)


@theory.theorem(shows=inter_list(p, L) <= p_space(p), automatic=True)
def inter_list_subset_space(proof: Proof) -> None:
    """An intersection lies within the space."""
    proof.by_induction(L)


listed_events = theory.section(prob_space(p), all_events(p, L))


@listed_events.theorem(shows=is_event(inter_list(p, L)), automatic=True, triggers=[inter_list(p, L)])
def inter_list_is_event(proof: Proof) -> None:
    """A finite intersection of events is an event."""
    proof.by_induction(L)


@listed_events.theorem(
    shows=is_event(union_list(L)), automatic=True, triggers=[(union_list(L), prob_space(p))]
)
def union_list_is_event(proof: Proof) -> None:
    """A finite union of events is an event."""
    proof.by_induction(L)


@listed_events.theorem(shows=all_events(p, compl_list(p, L)), automatic=True, triggers=[compl_list(p, L)])
def all_events_compl_list(proof: Proof) -> None:
    """Complements of events are events."""
    proof.by_induction(L)


@theory.theorem(shows=inter_list(p, append(L, M)) == inter_list(p, L) & inter_list(p, M), automatic=True)
def inter_list_append(proof: Proof) -> None:
    """The intersection of two lists joined."""
    proof.by_induction(L)


@theory.theorem(shows=union_list(append(L, M)) == union_list(L) | union_list(M), automatic=True)
def union_list_append(proof: Proof) -> None:
    """The union of two lists joined."""
    proof.by_induction(L)


@theory.theorem(shows=list_prob(p, append(L, M)) == append(list_prob(p, L), list_prob(p, M)), automatic=True)
def list_prob_append(proof: Proof) -> None:
    """The probabilities of two lists joined."""
    proof.by_induction(L)


@theory.theorem(
    shows=compl(p, union_list(L)) == inter_list(p, compl_list(p, L)),
    triggers=[(union_list(L), prob_space(p)), compl_list(p, L)],
)
def compl_union_list(proof: Proof) -> None:
    """De Morgan: none happens exactly if each fails to happen."""
    proof.by_induction(L)


@listed_events.theorem(
    shows=list_prob(p, compl_list(p, L)) == one_minus_list(list_prob(p, L)), automatic=True
)
def list_prob_compl_list(proof: Proof) -> None:
    """The probabilities of the complements."""
    proof.by_induction(L, prob_compl)
