"""Mutual independence of a list of events.

`mutual_indep` is the papers' form: every sub-list multiplies. It goes by position, so an event that
is listed twice must have probability 0 or 1. Proofs use the recursive `indep_given`, which carries a
context event C and so suits induction; `mutual_indep_iff_indep_given` shows that the two agree.

Main results: `prob_inter_list_of_indep`, `mutual_indep_compl_list`, `indep_given_compl_head`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from theories.foundations import event_lists
from theories.foundations.event_lists import EVENTS, L, M, all_events, compl_list, inter_list, list_prob
from theories.foundations.lists import append, is_sublist, list_prod
from theories.foundations.probability import EVENT, SPACE, A, B, compl, is_event, p, p_space, prob, prob_compl
from theories.foundations.probability import prob_space, prob_split

theory = Theory("Independence", uses=[event_lists.theory])

C, D = Vars("C D", EVENT)
S = Var("S", EVENTS)

indep = theory.definition(
    "indep", [p, A, B], prob(p, A & B) == prob(p, A) * prob(p, B), "Two events are independent."
)
mutual_indep = theory.definition(
    "mutual_indep",
    [p, L],
    ForAll(S, Implies(is_sublist(S, L), prob(p, inter_list(p, S)) == list_prod(list_prob(p, S)))),
    "The probability of every sub-list's intersection is the product of its probabilities.",
)
indep_given = theory.recursive(
    "indep_given",
    [SPACE, EVENT, EVENTS, BOOL],
    lambda given: [
        given(p, C, []) == TRUE,
        given(p, C, cons(A, L)) == And(indep(p, C, A), given(p, C, L), given(p, C & A, L)),
    ],
    "The events multiply within C: they are independent of each other and of C, unless C is null.",
    opaque=True,  # on a list of n events it would unfold to 2ⁿ equations
)


def independent_events(events: Term) -> list[Term]:
    """The usual hypotheses: a probability space, and mutually independent events in it."""
    return [prob_space(p), all_events(p, events), mutual_indep(p, events)]


def _multiplies(context: Term, chosen: Term) -> Term:
    return prob(p, context & inter_list(p, chosen)) == prob(p, context) * list_prod(list_prob(p, chosen))


@theory.theorem(given=[C <= p_space(p), indep_given(p, C, L), is_sublist(S, L)], shows=_multiplies(C, S))
def multiplies_of_indep_given(proof: Proof) -> None:
    """Within the context, every sub-list multiplies."""
    _, step = proof.induct(L, A, generalising=[C, S])
    left_out, chosen = step.cases(is_sublist(S, L))
    left_out.by(indep_given, at(step.hypothesis, C, S))
    chosen.have(S == cons(A, TL(S)))
    chosen.by(indep_given, at(step.hypothesis, C & A, TL(S)))


space = theory.section(prob_space(p))
in_context = space.section(is_event(C))


@space.theorem(
    given=[all_events(p, L), C <= p_space(p), ForAll(S, Implies(is_sublist(S, L), _multiplies(C, S)))],
    shows=indep_given(p, C, L),
)
def indep_given_of_multiplies(proof: Proof) -> None:
    """If every sub-list multiplies within the context, the recursive form holds."""
    empty, step = proof.induct(L, A, generalising=[C])
    empty.by(indep_given)
    all_multiply = step.fact(ForAll(S, Implies(is_sublist(S, cons(A, L)), _multiplies(C, S))))
    alone = step.use(at(all_multiply, [A]), only=[])
    same = step.derive(C & (A & p_space(p)) == C & A, only=[C <= p_space(p)])
    step.have(indep(p, C, A), step.rewritten(step.rewritten(alone, unfold=True), same), alone=True)
    step.forget(alone)
    with step.claim(_multiplies(C & A, S), fixing=[S], given=[is_sublist(S, L)]) as within:
        product = within.use(at(all_multiply, cons(A, S)), only=[is_sublist(S, L)])
        same = within.derive(C & (A & inter_list(p, S)) == C & A & inter_list(p, S), alone=True)
        product = within.rewritten(within.rewritten(product, unfold=True), same)
        within.rewrite(within.unfolded(indep(p, C, A)))
        within.by(product, alone=True)
    step.use(at(step.hypothesis, C))
    step.use(at(step.hypothesis, C & A))
    step.by(indep_given, depth=1)


@space.theorem(
    given=[all_events(p, L)],
    shows=mutual_indep(p, L) == indep_given(p, p_space(p), L),
    triggers=[mutual_indep(p, L)],
)
def mutual_indep_iff_indep_given(proof: Proof) -> None:
    """The papers' form and the recursive form agree."""
    forward, backward = proof.parts()
    forward.assume()
    forward.use(indep_given_of_multiplies, forward.unfolded(mutual_indep(p, L)))
    backward.assume()
    backward.rewrite(mutual_indep)
    backward.fix(S)
    backward.by(multiplies_of_indep_given)


@theory.theorem(shows=is_sublist(L, L))
def is_sublist_refl(proof: Proof) -> None:
    """No item need be left out."""
    proof.by_induction(L)


@theory.theorem(
    given=[mutual_indep(p, L)],
    shows=prob(p, inter_list(p, L)) == list_prod(list_prob(p, L)),
    triggers=[inter_list(p, L)],
)
def prob_inter_list_of_indep(proof: Proof) -> None:
    """Independent events all happen with the product of their probabilities."""
    proof.by(at(proof.unfolded(mutual_indep(p, L)), L), is_sublist_refl)


@in_context.theorem(
    given=[is_event(D), all_events(p, L), indep_given(p, C, L), indep_given(p, C & D, L)],
    shows=indep_given(p, C - D, L),
)
def indep_given_diff(proof: Proof) -> None:
    """Independence within C and within a part of it gives independence within the rest."""
    empty, step = proof.induct(L, A, generalising=[C])
    empty.by(indep_given)
    step.have(indep(p, C - D, A), indep_given, prob_split, prob_split(A=C & A, B=D), depth=1)
    step.by(indep_given, at(step.hypothesis, C), at(step.hypothesis, C & A), depth=1)


@in_context.theorem(
    given=[is_event(A), all_events(p, L), indep_given(p, C, cons(A, L))],
    shows=indep_given(p, C, cons(compl(p, A), L)),
)
def indep_given_compl_head(proof: Proof) -> None:
    """The first event may be replaced by its complement."""
    proof.by(indep_given, indep_given_diff(D=A), prob_split, prob_compl)


@in_context.theorem(
    given=[all_events(p, L), all_events(p, M), indep_given(p, C, append(L, M))],
    shows=indep_given(p, C, append(compl_list(p, L), M)),
)
def indep_given_compl_list(proof: Proof) -> None:
    """Any first few events may be replaced by their complements."""
    _, step = proof.induct(L, A, generalising=[C])
    step.use(indep_given_compl_head(L=append(L, M)))
    step.by(indep_given, at(step.hypothesis, C), at(step.hypothesis, C & compl(p, A)), depth=1)


@theory.theorem(given=independent_events(append(L, M)), shows=mutual_indep(p, append(compl_list(p, L), M)))
def mutual_indep_compl_append(proof: Proof) -> None:
    """Independent events stay so when the first few are complemented."""
    proof.by(mutual_indep_iff_indep_given, indep_given_compl_list)


@theory.theorem(
    given=independent_events(L), shows=mutual_indep(p, compl_list(p, L)), triggers=[compl_list(p, L)]
)
def mutual_indep_compl_list(proof: Proof) -> None:
    """The complements of independent events are independent."""
    proof.by(mutual_indep_compl_append(M=[]))


@theory.theorem(
    given=[indep_given(p, C, append(L, M))],
    shows=And(indep_given(p, C, L), indep_given(p, C, M)),
    triggers=[indep_given(p, C, append(L, M))],
)
def indep_given_of_append(proof: Proof) -> None:
    """Both parts of an independent list are independent."""
    proof.by_induction(L, indep_given, generalising=[C])


@theory.theorem(
    given=independent_events(append(L, M)),
    shows=And(mutual_indep(p, L), mutual_indep(p, M)),
    triggers=[mutual_indep(p, append(L, M))],
)
def mutual_indep_of_append(proof: Proof) -> None:
    """Both parts of an independent list are independent."""
    proof.by(mutual_indep_iff_indep_given, indep_given_of_append)
