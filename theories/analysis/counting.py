"""The probability of any circuit of independent events is its weighted count.

`counts(U, w, L, E, x)` is Shannon's expansion: split E on the first set A of L, weigh the two halves
by w(A) and 1 − w(A), and go on with the rest of L until only U and ∅ are left. The kernel defines it,
and its count rule evaluates it for a concrete circuit. An event may occur in E any number of times.

Main results: `prob_of_counts`, `prob_bounds_of_counts`, `empty_of_counts_zero`.
Reference: R. E. Bryant, "Graph-Based Algorithms for Boolean Function Manipulation", 1986.
"""

from theories.prelude import *
from formal import kernel
from formal.tactics.arithmetic import conclude
from formal.tactics.derived import congruence, reflexive, split
from formal.tactics.statements import DEFINITIONS, Definition
from theories.foundations import independence

theory = Theory("Counting circuits", uses=[independence.theory])
space = theory.section(prob_space(p))

counts, at_least_of = kernel.COUNTS, kernel.AT_LEAST
for _symbol, _equations, _doc in (
    (at_least_of, kernel.AT_LEAST_EQUATIONS, "At least k of the listed sets, within the universe U."),
    (counts, kernel.COUNTS_EQUATIONS, "Expanded on each set of L in turn, with the weights w, E comes to x."),
):
    DEFINITIONS[_symbol] = Definition(_symbol, _equations, _doc, opaque=True)
    theory.entries.append(DEFINITIONS[_symbol])

E, E1, E0 = Vars("E E1 E0", EVENT)
x1, x0, lower, upper = Vars("x1 x0 lower upper", REAL)
OMEGA = p_space(p)
BY_PROBABILITY = Lambda(A, prob(p, A))
BY_HALVES = Lambda(A, real("1/2"))


def _know_parts(proof: Proof, theorem: Theorem) -> None:
    for part in split(theorem):
        proof.know(part)


def _expand(step: Proof, weight: Term) -> None:
    """Name the two halves E1 and E0 of E, and their counts x1 and x0."""
    step.forget(step.hypothesis)  # it is used by hand: matching would find it no end of instances
    _know_parts(step, step.derive(And(A <= OMEGA, is_event(A), all_events(p, L))))
    known = kernel.modus_ponens(
        step.unfolded(counts(OMEGA, weight, cons(A, L), E, x)), step.derive(A <= OMEGA)
    )
    for variable in (E1, E0, x1, x0):
        known = step.obtain(variable, known.conclusion.args[0](variable), known)


def _has_share(context: Term, event: Term, share: Term) -> Term:
    return And(is_event(event), prob(p, context & event) == prob(p, context) * share)


_HALVES = ((C & A, E1, x1), (C & A, E0, x0), (C, E0, x0))


@space.theorem(
    given=[
        *(is_event(A), is_event(C), indep(p, C, A)),
        *(E == (A & E1) | (E0 - A), x == prob(p, A) * x1 + (1 - prob(p, A)) * x0),
        *(_has_share(*half) for half in _HALVES),
    ],
    shows=_has_share(C, E, x),
)
def prob_inter_of_branches(proof: Proof) -> None:
    """Shannon's step, for an event that is E1 within A and E0 outside it."""
    within, outside = C & A & E1, (C & E0) - A
    halves, share = prob_inter_of_branches.given[4:6]
    measured = [prob_space(p), *map(is_event, (A, C, E1, E0))]
    union = proof.use(prob_add_of_disjoint(A=within, B=outside), only=measured)
    parts = proof.use(prob_split(A=C & E0, B=A))
    same = [
        proof.derive(C & E == within | outside, only=[halves]),
        proof.derive(C & E0 & A == C & A & E0, alone=True),
    ]
    equal = [congruence(prob(p, each.conclusion.args[0]), [reflexive(p), each]) for each in same]
    measurable, value = proof.parts()
    measurable.rewrite(proof.fact(halves))
    facts = [union, parts, *equal]
    facts += [
        proof.rewritten(proof.fact(_has_share(*half).args[1]), proof.unfolded(indep(p, C, A)))
        for half in _HALVES
    ]
    value.rewrite(proof.fact(share))
    value.close(lambda: conclude(value.goal, facts, 1))


@space.theorem(
    given=[all_events(p, L), is_event(C), indep_given(p, C, L), counts(OMEGA, BY_PROBABILITY, L, E, x)],
    shows=_has_share(C, E, x),
)
def prob_inter_of_counts(proof: Proof) -> None:
    """Within a context that is independent of the inputs, the circuit has the share x."""
    empty, step = proof.induct(L, A, generalising=[C, E, x])
    empty.by(empty.unfolded(counts(OMEGA, BY_PROBABILITY, [], E, x)), prob(p, NOTHING))
    _expand(step, BY_PROBABILITY)
    _know_parts(step, step.unfolded(indep_given(p, C, cons(A, L))))
    step.use(inter_is_event, A=C)
    for half in _HALVES:
        _know_parts(step, step.use(at(step.hypothesis, *half)))
    step.use(prob_inter_of_branches())


@theory.theorem(
    given=[*independent_events(L), counts(OMEGA, BY_PROBABILITY, L, E, x)],
    shows=And(is_event(E), prob(p, E) == x),
)
def prob_of_counts(proof: Proof) -> None:
    """Over independent events, the probability of a circuit is its count, weighted by probabilities."""
    proof.use(indep_given_of_multiplies(C=OMEGA), proof.unfolded(mutual_indep(p, L)))
    proof.use(prob_inter_of_counts)


_ENCLOSED = And(counts(OMEGA, BY_PROBABILITY, L, E, x), And(lower <= x, x <= upper))


@theory.theorem(
    given=[*independent_events(L), Exists(x, _ENCLOSED)],
    shows=And(
        And(lower <= prob(p, E), prob(p, E) <= upper),
        And(prob(p, E) >= 0, prob(p, E) <= 1, prob(p, OMEGA - E) == 1 - prob(p, E)),
    ),
)
def prob_bounds_of_counts(proof: Proof) -> None:
    """Bounds on the count are bounds on the probability, and so on that of the complement."""
    proof.obtain(x, _ENCLOSED)
    proof.use(prob_of_counts)
    proof.by(prob_compl(A=E))


@theory.theorem(
    given=[*independent_events(L), Exists(x, _ENCLOSED)], shows=And(is_event(E), prob(p, E) <= upper)
)
def prob_le_of_counts(proof: Proof) -> None:
    """A circuit with a count is an event, whose probability is at most the count's upper bound."""
    proof.obtain(x, _ENCLOSED)
    proof.use(prob_of_counts)
    proof.by()


_NEAR = And(counts(OMEGA, BY_PROBABILITY, L, E, x), And(lower <= x - y, x - y <= upper))


@theory.theorem(
    given=[*independent_events(L), Exists(x, _NEAR)],
    shows=And(And(lower <= prob(p, E) - y, prob(p, E) - y <= upper), prob(p, OMEGA - E) == 1 - prob(p, E)),
)
def prob_near_of_counts(proof: Proof) -> None:
    """The probability is as near to y as the count is. In a sweep, y is a polynomial in what varies."""
    proof.obtain(x, _NEAR)
    proof.use(prob_of_counts)
    proof.by(prob_compl(A=E))


@theory.theorem(
    given=[*independent_events(L), counts(OMEGA, BY_PROBABILITY, L, E, x)],
    shows=And(And(prob(p, E) - x >= 0, prob(p, E) - x <= 0), prob(p, OMEGA - E) == 1 - prob(p, E)),
)
def prob_near_of_exact_counts(proof: Proof) -> None:
    """The same for a count that is known exactly."""
    proof.use(prob_of_counts)
    proof.by(prob_compl(A=E))


@space.theorem(
    given=[is_event(A), prob(p, A) <= x, is_event(B), prob(p, B) <= y],
    shows=And(is_event(A | B), prob(p, A | B) <= x + y),
)
def prob_union_le_of_le(proof: Proof) -> None:
    """Boole's inequality, in the form that adds up the bounds on the parts of a large union."""
    proof.by(prob_union)


@space.theorem(
    given=[all_events(p, L), counts(OMEGA, BY_HALVES, L, E, x)],
    shows=And(x >= 0, Implies(x <= 0, E == NOTHING)),
)
def empty_of_counts_zero(proof: Proof) -> None:
    """With all weights ½ the count is the share of failing states, so a circuit of count 0 never fails."""
    empty, step = proof.induct(L, A, generalising=[E, x])
    empty.by(empty.unfolded(counts(OMEGA, BY_HALVES, [], E, x)))
    _expand(step, BY_HALVES)
    step.use(at(step.hypothesis, E1, x1))
    step.use(at(step.hypothesis, E0, x0))
