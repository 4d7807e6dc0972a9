"""The probability of an event built from independent events, by conditioning on one at a time.

`apart(p, H, L)` says that H is independent of every combination of the independent events L. It holds of Ω
and of ∅. If it holds of H and G for a list that begins with A, then it holds of "H if A happens, and G if
not" for the rest of the list. This gives the probability of each node of a binary decision diagram from
those of its children. The list may be reordered, and an event that is independent of it may be added to it,
which shows that separate groups of events are independent.

Main definition: `apart`. Main results: `apart_branch`, which is Shannon's expansion, and `apart_space_cons`.
"""

from collections.abc import Callable

from theories.prelude import *
from formal.kernel import solve
from formal.tactics.arithmetic import conclude
from formal.tactics.derived import congruence, evident, reflexive, split, transport
from theories.claims.steps import same_prob, same_probs, unfolded
from theories.foundations import event_lists
from theories.foundations.independence import S

theory = Theory("Branching on independent events", uses=[event_lists.theory])

H, G = Vars("H G", EVENT)
space = theory.section(prob_space(p))
with_event = space.section(is_event(A))


def branch(condition: Term, then: Term, otherwise: Term) -> Term:
    """The event `then` where the condition happens, and `otherwise` elsewhere."""
    return (condition & then) | (otherwise - condition)


def branch_prob(condition: Term, then: Term, otherwise: Term) -> Term:
    return prob(p, condition) * prob(p, then) + (1 - prob(p, condition)) * prob(p, otherwise)


def indep_pair(first: Term, second: Term) -> Term:
    return prob(p, first & second) == prob(p, first) * prob(p, second)


def _multiplies(event: Term, chosen: Term, factor: Term | None = None) -> Term:
    meet, factor = inter_list(p, chosen), prob(p, event) if factor is None else factor
    return And(is_event(meet), prob(p, event & meet) == factor * list_prod(list_prob(p, chosen)))


def _first_apart(rest: Term) -> list[Theorem]:
    """The intersection and the product of the list that has A before the rest."""
    chances = unfolded(list_prob(p, cons(A, rest)))
    return [unfolded(inter_list(p, cons(A, rest))), chances, unfolded(list_prod(chances.conclusion.args[1]))]


apart = theory.definition(
    "apart",
    [p, H, L],
    And(is_event(H), ForAll(S, Implies(is_sublist(S, L), _multiplies(H, S)))),
    "The event multiplies with the events of every sub-list.",
)


def _show_apart(proof: Proof) -> Proof:
    """Unfold the goal, and return the proof for one sub-list S."""
    proof.rewrite(apart)
    _, multiplies = proof.parts()
    multiplies.fix(S)
    multiplies.assume()
    return multiplies


@theory.theorem(given=[apart(p, H, L)], shows=is_event(H), automatic=True, triggers=[apart(p, H, L)])
def is_event_of_apart(proof: Proof) -> None:
    """Only an event is apart from others."""
    proof.by(conjunct(proof.unfolded(apart(p, H, L)), 0))


@theory.theorem(given=[apart(p, H, L), is_sublist(S, L)], shows=_multiplies(H, S))
def multiplies_of_apart(proof: Proof) -> None:
    """The event multiplies with one sub-list."""
    proof.use(at(conjunct(proof.unfolded(apart(p, H, L)), 1), S))


@theory.theorem(
    given=[apart(p, H, cons(A, L)), is_sublist(S, L)],
    shows=And(
        _multiplies(H, S),
        prob(p, H & (A & inter_list(p, S))) == prob(p, H) * (prob(p, A) * list_prod(list_prob(p, S))),
    ),
)
def multiplies_with_head(proof: Proof) -> None:
    """The event multiplies with a sub-list, with and without the first event."""
    proof.have(And(is_sublist(S, cons(A, L)), is_sublist(cons(A, S), cons(A, L))))
    facts = [proof.use(multiplies_of_apart, S=chosen) for chosen in (S, cons(A, S))]
    proof.by(solve(proof.goal, [*facts, *_first_apart(S)]))


@theory.theorem(given=[all_events(p, L), is_sublist(S, L)], shows=all_events(p, S))
def all_events_of_sublist(proof: Proof) -> None:
    """Events that are chosen from a list of events."""
    _, step = proof.induct(L, A, generalising=[S])
    step.by(at(step.hypothesis, S), at(step.hypothesis, TL(S)), all_events(p, cons(A, TL(S))))


@space.theorem(given=[all_events(p, L), mutual_indep(p, L)], shows=apart(p, p_space(p), L))
def apart_space(proof: Proof) -> None:
    """The certain event is apart from any independent events."""
    independent = proof.unfolded(mutual_indep(p, L))
    _show_apart(proof).by(at(independent, S), all_events_of_sublist)


@space.theorem(given=[all_events(p, L)], shows=apart(p, NOTHING, L))
def apart_empty(proof: Proof) -> None:
    """The impossible event is apart from any events."""
    _show_apart(proof).by(all_events_of_sublist)


@theory.theorem(given=[apart(p, H, cons(A, L))], shows=apart(p, H, L))
def apart_tail(proof: Proof) -> None:
    """The first event may be forgotten."""
    proof.use(is_event_of_apart)
    _show_apart(proof).use(multiplies_of_apart)


@with_event.theorem(
    given=[is_event(H), is_event(G), is_event(C)],
    shows=prob(p, branch(A, H, G) & C) == prob(p, H & (A & C)) + prob(p, G & C) - prob(p, G & (A & C)),
)
def prob_branch_inter(proof: Proof) -> None:
    """Within A a branch is its first arm, and outside A its second."""
    whole = branch(A, H, G) & C
    facts = [proof.use(prob_split(A=each, B=A)) for each in (whole, G & C)]
    facts += same_probs(whole & A == H & (A & C), whole - A == (G & C) - A, (G & C) & A == G & (A & C))
    proof.by(conclude(proof.goal, facts))


_SCALES = ForAll(S, Implies(is_sublist(S, L), _multiplies(H, S, c)))


@space.theorem(given=[is_event(H), _SCALES], shows=And(apart(p, H, L), prob(p, H) == c))
def apart_of_factor(proof: Proof) -> None:
    """A factor that serves for every sub-list serves for the empty one, so it is the event's probability."""
    scales = proof.fact(_SCALES)
    nothing_chosen = proof.use(at(scales, []))
    is_factor = proof.have(prob(p, H) == c, nothing_chosen, depth=0)
    is_apart, _ = proof.parts()
    multiplies = _show_apart(is_apart)
    multiplies.by(conclude(multiplies.goal, [is_factor, multiplies.use(at(scales, S))]))


def _scales(proof: Proof, event: Term, factor: Term, facts: Callable[[Proof], list[Theorem]]) -> None:
    """Know that the event is apart from L and has this probability, from facts about one sub-list."""
    with proof.claim(_multiplies(event, S, factor), fixing=[S], given=[is_sublist(S, L)]) as within:
        within.by(conclude(within.goal, facts(within)))
    proof.use(apart_of_factor(H=event, c=factor))


@with_event.theorem(
    given=[apart(p, H, cons(A, L)), apart(p, G, cons(A, L))],
    shows=And(apart(p, branch(A, H, G), L), prob(p, branch(A, H, G)) == branch_prob(A, H, G)),
)
def apart_branch(proof: Proof) -> None:
    """Shannon's expansion: a branch on A has the mean of its arms' probabilities, and is apart from L."""

    def facts(within: Proof) -> list[Theorem]:
        arms = [part for arm in (H, G) for part in split(within.use(multiplies_with_head(H=arm)))]
        return [*arms, within.use(prob_branch_inter(C=inter_list(p, S)), *arms)]

    for arm in (H, G):
        proof.use(is_event_of_apart, H=arm)
    _scales(proof, branch(A, H, G), branch_prob(A, H, G), facts)


@with_event.theorem(given=[apart(p, H, cons(A, L))], shows=And(apart(p, H & A, L), indep_pair(H, A)))
def apart_with_head(proof: Proof) -> None:
    """The first event may join the event that is apart."""

    def facts(within: Proof) -> list[Theorem]:
        meet = inter_list(p, S)
        return [within.use(multiplies_with_head), *same_probs((H & A) & meet == H & (A & meet))]

    proof.use(is_event_of_apart)
    _scales(proof, H & A, prob(p, H) * prob(p, A), facts)


@with_event.theorem(
    given=[apart(p, H, L), apart(p, H & A, L), indep_pair(H, A)], shows=apart(p, H, cons(A, L))
)
def apart_cons(proof: Proof) -> None:
    """A sub-list leaves the first event out, or begins with it."""
    proof.use(is_event_of_apart())
    left_out, chosen = _show_apart(proof).cases(is_sublist(S, L))
    left_out.use(multiplies_of_apart)
    rest, meet = TL(S), inter_list(p, TL(S))
    starts_with_head = chosen.have(And(S == cons(A, rest), is_sublist(rest, L)), depth=0)
    facts = [*split(starts_with_head), chosen.derive(indep_pair(H, A))]
    facts += [chosen.use(multiplies_of_apart(H=H & A, S=rest)), chosen.derive(is_event(A & meet))]
    facts += [*same_probs((H & A) & meet == H & (A & meet)), *_first_apart(rest)]
    chosen.by(solve(chosen.goal, facts))


def _moves_forward(before: Term, after: Term) -> Term:
    return ForAll(H, Implies(apart(p, H, before), apart(p, H, cons(B, after))))


@with_event.theorem(given=[is_event(B), _moves_forward(L, M)], shows=_moves_forward(cons(A, L), cons(A, M)))
def apart_move_forward(proof: Proof) -> None:
    """An event that may be moved to the front of a list may be moved past one more."""
    moves = proof.fact(_moves_forward(L, M))
    proof.fix(H)
    proof.assume()
    proof.use(apart_tail())
    products = [conjunct(proof.use(apart_with_head), 1)]
    for context in (H, H & A):
        proof.use(at(moves, context))
        proof.use(apart_tail, L=M)
        products.append(conjunct(proof.use(apart_with_head), 1))
    swapped = evident((H & A) & B == (H & B) & A)
    same = congruence(apart(p, (H & A) & B, M), [reflexive(p), swapped, reflexive(M)])
    proof.know(transport(same, proof.derive(same.conclusion.args[0])))
    proof.know(conclude(indep_pair(H & B, A), [*products, same_prob(swapped)]))
    for context in (H, H & B):
        proof.use(apart_cons(H=context, L=M))
    proof.use(apart_cons)


@space.theorem(given=[apart(p, p_space(p), L), apart(p, H, L)], shows=apart(p, p_space(p), cons(H, L)))
def apart_space_cons(proof: Proof) -> None:
    """An event that is apart from independent events is one more of them."""
    proof.use(is_event_of_apart)
    within = proof.have(p_space(p) & H == H)
    proof.have(And(apart(p, p_space(p) & H, L), indep_pair(p_space(p), H)), within, depth=0)
    proof.use(apart_cons)


@space.theorem(given=[apart(p, p_space(p), L)], shows=mutual_indep(p, L))
def mutual_indep_of_apart(proof: Proof) -> None:
    """Events that the certain event is apart from are independent."""
    proof.rewrite(mutual_indep)
    proof.fix(S)
    proof.assume()
    proof.use(multiplies_of_apart(H=p_space(p)))
