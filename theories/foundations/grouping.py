"""Events built from separate groups of independent events are independent.

`stands_for(p, E, L)` says that E may take the place of the group L at the head of any independent
list. It holds of one event and is kept by complement, intersection and union, which is all that a
nesting of gates or blocks needs.

Main results: `stands_for_inter`, `stands_for_union`, `mutual_indep_regroup`.
"""

from theories.prelude import *
from theories.foundations import independence
from theories.foundations.event_lists import EVENTS

theory = Theory("Grouping independent events", uses=[independence.theory])

E = Var("E", EVENT)
N = Var("N", EVENTS)


def _replaces(event: Term, group: Term) -> Term:
    given = [is_event(C), all_events(p, N), indep_given(p, C, append(group, N))]
    return Implies(given, indep_given(p, C, cons(event, N)))


stands_for = theory.definition(
    "stands_for",
    [p, E, L],
    And(is_event(E), ForAll([C, N], _replaces(E, L))),
    "The event may replace the group at the head of an independent list.",
)


def _show_stands_for(proof: Proof) -> Proof:
    """Unfold the goal, and return the proof that the event can replace its group."""
    proof.rewrite(stands_for)
    _, replaces = proof.parts()
    replaces.fix(C, N)
    replaces.assume()
    return replaces


@theory.theorem(
    given=[stands_for(p, E, L)], shows=is_event(E), automatic=True, triggers=[stands_for(p, E, L)]
)
def is_event_of_stands_for(proof: Proof) -> None:
    """Only an event stands for a group."""
    proof.by(conjunct(proof.unfolded(stands_for(p, E, L)), 0))


@theory.theorem(given=[stands_for(p, E, L)], shows=_replaces(E, L))
def indep_given_of_stands_for(proof: Proof) -> None:
    """The event replaces its group."""
    proof.by(at(conjunct(proof.unfolded(stands_for(p, E, L)), 1), C, N))


@theory.theorem(given=[is_event(A)], shows=stands_for(p, A, [A]))
def stands_for_self(proof: Proof) -> None:
    """An event stands for itself."""
    _show_stands_for(proof)


space = theory.section(prob_space(p))


@space.theorem(shows=stands_for(p, p_space(p), L))
def stands_for_space(proof: Proof) -> None:
    """The certain event stands for any group."""
    _show_stands_for(proof).by(indep_given, indep_given_of_append)


@space.theorem(given=[stands_for(p, E, L)], shows=stands_for(p, compl(p, E), L))
def stands_for_compl(proof: Proof) -> None:
    """The complement stands for the same group."""
    _show_stands_for(proof).by(indep_given_of_stands_for(), indep_given_compl_head)


@space.theorem(shows=stands_for(p, NOTHING, L))
def stands_for_empty(proof: Proof) -> None:
    """The impossible event stands for any group."""
    proof.by(stands_for_space, stands_for_compl(E=p_space(p)))


separate = theory.section(*independent_events(append(L, M)), stands_for(p, A, L), stands_for(p, B, M))


@separate.theorem(shows=indep(p, A, B), triggers=[(stands_for(p, A, L), stands_for(p, B, M), append(L, M))])
def indep_of_stands_for(proof: Proof) -> None:
    """Events that stand for separate groups are independent."""
    proof.use(indep_given_of_stands_for(E=A, C=p_space(p), N=M), mutual_indep_iff_indep_given)
    proof.use(indep_given_of_stands_for, indep_given, C=p_space(p) & A, N=[])
    proof.by(indep_given)


@separate.theorem(shows=stands_for(p, A & B, append(L, M)))
def stands_for_inter(proof: Proof) -> None:
    """An intersection stands for both groups."""
    proof.use(indep_of_stands_for)
    step = _show_stands_for(proof)
    step.use(indep_given_of_stands_for(E=A, N=append(M, N)), append_assoc)
    step.use(indep_given_of_stands_for, indep_given, E=B)
    step.use(indep_given_of_stands_for, indep_given, C=C & A)
    step.by(indep_given, depth=1)


@separate.theorem(shows=stands_for(p, A | B, append(L, M)))
def stands_for_union(proof: Proof) -> None:
    """A union stands for both groups, by De Morgan."""
    neither = compl(p, A) & compl(p, B)
    proof.use(stands_for_inter(A=compl(p, A), B=compl(p, B)), stands_for_compl)
    proof.by(stands_for_compl(E=neither, L=append(L, M)))


@separate.theorem(
    shows=And(
        prob(p, A & B) == prob(p, A) * prob(p, B),
        prob(p, A | B) == 1 - (1 - prob(p, A)) * (1 - prob(p, B)),
    ),
    triggers=[(stands_for(p, A, L), stands_for(p, B, M), append(L, M))],
)
def prob_of_stands_for(proof: Proof) -> None:
    """The probabilities of the intersection and the union, for separate groups."""
    proof.by(indep_of_stands_for, prob_union)


@theory.theorem(
    given=independent_events(L),
    shows=And(stands_for(p, inter_list(p, L), L), stands_for(p, union_list(L), L)),
)
def stands_for_lists(proof: Proof) -> None:
    """The intersection of a group stands for it, and so does its union."""
    empty, step = proof.induct(L, A)
    empty.by(stands_for_space, stands_for_empty)
    step.use(mutual_indep_of_append(L=[A], M=L))
    step.use(stands_for_inter(L=[A], B=inter_list(p, L), M=L), stands_for_self)
    step.use(stands_for_union(L=[A], B=union_list(L), M=L), stands_for_self)


@theory.theorem(
    given=[*independent_events(append(L, M)), stands_for(p, E, L)], shows=mutual_indep(p, cons(E, M))
)
def mutual_indep_regroup(proof: Proof) -> None:
    """An independent list stays so when its first group is replaced by an event that stands for it."""
    proof.by(mutual_indep_iff_indep_given, indep_given_of_stands_for)
