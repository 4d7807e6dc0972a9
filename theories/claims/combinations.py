"""Linear relations between probabilities, read off a truth table.

A combination c₁·A₁ + … + cₙ·Aₙ of events has a score in each outcome: the sum of the cᵢ whose events
happen. If the score always lies between two bounds, so does c₁·P(A₁) + … + cₙ·P(Aₙ). Inclusion-exclusion,
the union bound and every other linear relation between probabilities are cases of this, whatever the
dependence between the events.

Main definitions: `score`, `weighted_prob`. Main result: `weighted_prob_between`.
"""

from theories.prelude import *
from formal.kernel import constructors
from formal.tactics.arithmetic import conclude
from formal.tactics.derived import congruence, reflexive
from theories.claims.steps import same_probs, unfolded
from theories.foundations import probability

theory = Theory("Linear relations between probabilities", uses=[probability.theory])
space = theory.section(prob_space(p))

COMBINATION = datatype(
    "Combination",
    lambda rest: {
        "no_terms": {},
        "plus_term": {"weight": REAL, "weighted_event": EVENT, "other_terms": rest},
    },
)
no_terms, plus_term = (each.make for each in constructors(COMBINATION))
W = Var("W", COMBINATION)
low, high = Vars("low high", REAL)
_NONE, _MORE = no_terms(), plus_term(c, A, W)

over_events = theory.recursive(
    "over_events",
    [SPACE, COMBINATION, BOOL],
    lambda over: [over(p, _NONE) == TRUE, over(p, _MORE) == And(is_event(A), over(p, W))],
    "Every set in the combination is an event.",
)
score = theory.recursive(
    "score",
    [OUTCOME, COMBINATION, REAL],
    lambda score: [
        score(omega, _NONE) == 0,
        score(omega, _MORE) == If(member(omega, A), c, 0) + score(omega, W),
    ],
    "The total weight of the events that happen in this outcome.",
)
weighted_prob = theory.recursive(
    "weighted_prob",
    [SPACE, COMBINATION, REAL],
    lambda total: [total(p, _NONE) == 0, total(p, _MORE) == c * prob(p, A) + total(p, W)],
    "The weighted sum of the probabilities.",
)
weighted_prob_within = theory.recursive(
    "weighted_prob_within",
    [SPACE, EVENT, COMBINATION, REAL],
    lambda total: [total(p, C, _NONE) == 0, total(p, C, _MORE) == c * prob(p, C & A) + total(p, C, W)],
    "The weighted sum of the probabilities of the events' parts within C.",
)


def between(value: Term, scale: Term | None = None) -> Term:
    """low ≤ value ≤ high, with the bounds multiplied by the scale if there is one."""
    return (
        And(low <= value, value <= high)
        if scale is None
        else And(low * scale <= value, value <= high * scale)
    )


def _score_between(context: Term) -> Term:
    return ForAll(omega, Implies(member(omega, context), between(score(omega, W))))


def _first_term_apart(context: Term) -> Theorem:
    return unfolded(weighted_prob_within(p, context, _MORE))


@space.theorem(
    given=[is_event(C), is_event(B), over_events(p, W)],
    shows=weighted_prob_within(p, C, W)
    == weighted_prob_within(p, C & B, W) + weighted_prob_within(p, C - B, W),
)
def weighted_prob_split(proof: Proof) -> None:
    """The context may be split by any event."""
    _, step = proof.induct(W, c, A)
    facts = [step.use(step.hypothesis), step.use(prob_split(A=C & A))]
    facts += same_probs((C & A) & B == (C & B) & A, (C & A) - B == (C - B) & A)
    step.by(conclude(step.goal, [*facts, *map(_first_term_apart, (C, C & B, C - B))]))


@space.theorem(
    given=[is_event(C), over_events(p, W), _score_between(C)],
    shows=between(weighted_prob_within(p, C, W), prob(p, C)),
)
def weighted_prob_within_between(proof: Proof) -> None:
    """Bounds on the score within a context bound the weighted sum there."""
    empty, step = proof.induct(W, c, A, generalising=[C, low, high])
    nothing, something = empty.cases(C == NOTHING)
    nothing.by(prob(p, NOTHING))
    something.obtain(omega, member(omega, C))
    something.have(And(low <= 0, high >= 0))
    facts = [
        step.use(at(step.hypothesis, C & A, low - c, high - c)),
        step.use(at(step.hypothesis, C - A, low, high)),
        step.use(prob_split, B=A),
        step.use(weighted_prob_split(B=A)),
        _first_term_apart(C),
    ]
    whole = facts[2]
    facts += [congruence(end * whole.conclusion.args[0], [reflexive(end), whole]) for end in (low, high)]
    step.by(conclude(step.goal, [each for each in facts if each is not whole]))


@space.theorem(given=[over_events(p, W)], shows=weighted_prob_within(p, p_space(p), W) == weighted_prob(p, W))
def weighted_prob_within_space(proof: Proof) -> None:
    """The whole space is no restriction."""
    proof.by_induction(W)


@space.theorem(given=[over_events(p, W), _score_between(p_space(p))], shows=between(weighted_prob(p, W)))
def weighted_prob_between(proof: Proof) -> None:
    """Bounds that hold of the score in every outcome hold of the weighted sum of the probabilities."""
    proof.by(weighted_prob_within_between(C=p_space(p)), weighted_prob_within_space, depth=0)
